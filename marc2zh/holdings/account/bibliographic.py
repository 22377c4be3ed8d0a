"""A bibliographic record gives its title a name, identifiers and a public copy of itself."""

from collections.abc import Iterable, Iterator
from unicodedata import normalize

from lxml import etree
from pymarc import Record

from marc2zh.model import Identifiers
from marc2zh.schema.declaration import Values
from marc2zh.tables.compiled import Tables
from marc2zh.tables.rows import Row
from marc2zh.tables.sources import Fields, by_tag, stands_for

_SLIM = "http://www.loc.gov/MARC21/slim"


def public_marcxml(record: Record, tables: Tables, *, is_brief: bool = False) -> str:
    """Write the listed bibliographic fields of a record that has passed the gate."""
    root = etree.Element(f"{{{_SLIM}}}record", nsmap={None: _SLIM})
    leader = str(record.leader)
    # Lengths and the character set describe the file that the record came in, not the record.
    etree.SubElement(root, f"{{{_SLIM}}}leader").text = f"00000{leader[5:9]}a2200000{leader[17:20]}4500"
    for field in record.fields:
        tag = stands_for(field)
        if is_brief and tag not in tables.marc.embedded.bibliographic:
            continue
        if tag not in tables.privacy.bibliographic:
            continue
        if field.control_field:
            etree.SubElement(root, f"{{{_SLIM}}}controlfield", {"tag": field.tag}).text = field.data
        else:
            attributes = {"tag": field.tag, "ind1": field.indicator1, "ind2": field.indicator2}
            node = etree.SubElement(root, f"{{{_SLIM}}}datafield", attributes)
            for code, value in field.subfields:
                etree.SubElement(node, f"{{{_SLIM}}}subfield", code=code).text = value
    return etree.tostring(root, encoding="unicode")


def search_values(fields: Fields, tables: Tables, names: Iterable[str] = ("isbn", "issn", "oclc", "title")) -> Values:
    """Each of the named rows in [search] gives its texts as they are recorded."""
    return {f"search.{name}": tuple(tables.rows["search"][name].values(fields)) for name in names}


def _headings(row: Row, record: Record, tables: Tables) -> Iterator[tuple[str, ...]]:
    """Each comes whole, as its first subfield alone, and as both without an article."""
    for field in record.fields:
        tag = stands_for(field)
        if tag in row.tags and (values := row.values({tag: [field]})):
            forms = [" ".join(values), values[0]]
            if tag in tables.record.nonfiling_tags and field.indicator2 in "123456789":
                # An accent counts as a character.
                forms += [normalize("NFD", form)[int(field.indicator2) :] for form in forms]
            yield tuple(dict.fromkeys(forms))


def headings_of(record: Record, tables: Tables) -> Values:
    """A catalogue finds a title by these, beside its identifiers."""
    title, other, author = (
        tuple(_headings(tables.rows["search"][name], record, tables)) for name in ("title", "otherTitle", "author")
    )
    recorded = search_values(by_tag(record.fields), tables, ("recordedIsbn", "recordedOclc"))
    return recorded | {"search.titles": title + other, "search.authors": author}


def name_in(values: Values) -> str | None:
    return " ".join(values.get("search.title", ())).rstrip(" /:;,=") or None


def identifiers_in(values: Values) -> Identifiers:
    """A number with a wrong check digit is kept, since others may have copied it so."""
    from stdnum import isbn, issn  # imported here, since it takes a tenth of a second

    issns = (issn.format(text) for text in values.get("search.issn", ()))
    isbns = (isbn.compact(text, convert=isbn.is_valid(text)) for text in values.get("search.isbn", ()))
    return Identifiers(*(tuple(dict.fromkeys(some)) for some in (issns, isbns, values.get("search.oclc", ()))))
