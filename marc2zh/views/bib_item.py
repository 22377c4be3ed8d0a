"""A bibliographic record as actualBibItem: MARCXML, less its holdings, local and private fields."""

from lxml import etree
from pymarc import Record

from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import stands_for

_SLIM = "http://www.loc.gov/MARC21/slim"


def actual_bib_item(record: Record, tables: Tables) -> str:
    root = etree.Element(f"{{{_SLIM}}}record", nsmap={None: _SLIM})
    leader = str(record.leader)
    # Lengths and the character set describe the file that the record came in, not the record.
    etree.SubElement(root, f"{{{_SLIM}}}leader").text = f"00000{leader[5:9]}a2200000{leader[17:20]}4500"
    for field in record.fields:
        tag = stands_for(field)
        if tables.privacy.not_bibliographic.fullmatch(tag) or tag in tables.record.item_tags:
            continue
        if field.control_field:
            etree.SubElement(root, f"{{{_SLIM}}}controlfield", {"tag": field.tag}).text = field.data
        elif not tables.privacy.is_private(tag, field.indicator1):
            public = [
                subfield for subfield in field.subfields if (tag, subfield.code) not in tables.privacy.staff_notes
            ]
            if public:
                attributes = {"tag": field.tag, "ind1": field.indicator1, "ind2": field.indicator2}
                node = etree.SubElement(root, f"{{{_SLIM}}}datafield", attributes)
                for code, value in public:
                    etree.SubElement(node, f"{{{_SLIM}}}subfield", code=code).text = value
    return etree.tostring(root, encoding="unicode")
