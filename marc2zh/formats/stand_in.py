"""Where a format cannot do without a bibliographic record, a leader and the title's id stand in for one."""

from lxml import etree

SLIM = "http://www.loc.gov/MARC21/slim"


def stand_in(title_id: str | None) -> str:
    record = etree.Element(f"{{{SLIM}}}record", nsmap={None: SLIM})
    etree.SubElement(record, f"{{{SLIM}}}leader").text = "00000nam a2200000uu 4500"
    if title_id:
        etree.SubElement(record, f"{{{SLIM}}}controlfield", {"tag": "001"}).text = title_id
    return etree.tostring(record, encoding="unicode")
