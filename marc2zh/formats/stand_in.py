"""Make a record of a title's id, name and numbers, for a format that cannot do without a bibliographic record."""

from lxml import etree

from marc2zh.model import Title

SLIM = "http://www.loc.gov/MARC21/slim"


def stand_in(title: Title) -> str:
    record = etree.Element(f"{{{SLIM}}}record", nsmap={None: SLIM})
    etree.SubElement(record, f"{{{SLIM}}}leader").text = f"00000na{'s' if title.issn else 'm'} a2200000uu 4500"
    if title.id:
        etree.SubElement(record, f"{{{SLIM}}}controlfield", {"tag": "001"}).text = title.id
    fields = [("020", " ", number) for number in title.identifiers.isbn]
    fields += [("022", " ", number) for number in title.identifiers.issn]
    fields += [("035", " ", f"(OCoLC){number}") for number in title.identifiers.oclc]
    fields += [("245", "0", title.name)] if title.name else []
    for tag, indicator, text in fields:
        field = etree.SubElement(record, f"{{{SLIM}}}datafield", {"tag": tag, "ind1": indicator, "ind2": indicator})
        etree.SubElement(field, f"{{{SLIM}}}subfield", code="a").text = text
    return etree.tostring(record, encoding="unicode")
