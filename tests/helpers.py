"""Tiny records in, values out."""

import io
from pathlib import Path

import pymarc
import pytest
from lxml import etree

import marc2zh
from marc2zh.preview.wording import Wording
from marc2zh.tables.compiled import Tables

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "samples"
SHARED = ROOT.parent / "shared"
LEVELS = ["B-1", "B-2", "B-3", "B-4", "C-1", "C-2", "C-3", "C-4"]
BIB = "LDR 00000nas#a2200000#a#4500; 004 -; 852 -; 001 t1; 245 00$aTidewater notes"
BOOK = BIB.replace("00000nas", "00000nam")

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the specifications are not beside the checkout")
_words = Wording(Tables.load())


def rules(names, cases):
    """Parametrizes a test with cases that are named for the rule they show, so that a failure says which broke."""
    return pytest.mark.parametrize(names, cases.values(), ids=cases.keys())


def records(*texts):
    """Each text is one record, with "; " between fields and # for a blank. "852 -" leaves a usual field out."""
    made = []
    for number, text in enumerate(texts, 1):
        given = [line.partition(" ")[::2] for line in text.split("; ") if line]
        usual = {"LDR": "00000ny##a22000004n#4500", "001": f"h{number}", "004": "t1", "852": "##$aLIB$bMAIN"}
        fields = [(tag, body) for tag, body in usual.items() if tag not in dict(given)] + given
        made.append(record := pymarc.Record())
        for tag, body in fields:
            if tag == "LDR":
                record.leader = pymarc.Leader(body.replace("#", " "))
            elif body != "-" and tag < "010":
                record.add_field(pymarc.Field(tag, data=body.replace("#", " ")))
            elif body != "-":
                subfields = [pymarc.Subfield(part[0], part[1:].replace("¤", "$")) for part in body.split("$")[1:]]
                record.add_field(pymarc.Field(tag, pymarc.Indicators(*body[:2].replace("#", " ")), subfields))
    return made


def iso(*texts):
    return b"".join(record.as_marc() for record in records(*texts))


class Converted:
    """A finished run, whose output has been checked against the XSD, its level and the models."""

    def __init__(self, source, level="B-2", converter=None, **options):
        self.diagnostics = []
        converter = converter or marc2zh.Converter(level, **options)
        self.structures = list(converter.convert(source))
        output = io.BytesIO()
        self.report = converter.write(source, output, on_diagnostic=self.diagnostics.append)
        self.xml = output.getvalue()
        assert list(marc2zh.validate(self.xml, level)) == []
        assert [marc2zh.from_xml(marc2zh.to_xml(each)) for each in self.structures] == self.structures
        assert "failed" not in self.codes

    @property
    def codes(self):
        return [diagnostic.code for diagnostic in self.diagnostics]

    @property
    def warnings(self):
        return [diagnostic.code for diagnostic in self.diagnostics if diagnostic.kind == "warning"]

    @property
    def units(self):
        statements = (statement for each in self.structures for statement in each.holdingsStatement)
        return [unit for statement in statements for local in statement.localHoldings for unit in local.bibView]

    def __getitem__(self, name):
        """Every value of the attribute with this name, or the result of an XPath."""
        path = name if "/" in name else f"//@*[substring-before(name(), '-') = '{name}']"
        return etree.fromstring(self.xml).xpath(path)

    @property
    def copies(self):
        """The number of copies at each location, by its path."""
        found = {}
        for statement in (statement for each in self.structures for statement in each.holdingsStatement):
            path, site = [], statement.holdingsSiteLocation
            while site:
                path.append(site.institutionOrSiteId)
                site = site.subLocation
            found["/".join(path)] = statement.numberOfCopies
        return found

    @property
    def barcodes(self):
        """At C-3, those at each location that has any."""
        statements = etree.fromstring(self.xml).iter("holdingsStatement-4")
        found = {"/".join(each.xpath(".//@institutionOrSiteId-27")): each for each in statements}
        return {path: own for path, each in found.items() if (own := " ".join(each.xpath(".//@pieceDesignation-76")))}

    @property
    def summaries(self):
        """In quotation marks if unstructured."""
        found = [unit.childEnumChronSummary for unit in self.units if unit.childEnumChronSummary]
        return [_summary(each) for each in found]

    @property
    def extents(self):
        """The summaries at each location, by its path."""
        statements = (statement for each in self.structures for statement in each.holdingsStatement)
        found = ([unit.childEnumChronSummary for unit in each.localHoldings[0].bibView] for each in statements)
        return {
            path: " | ".join(map(_summary, filter(None, own))) for path, own in zip(self.copies, found, strict=True)
        }

    @property
    def parts(self):
        return [leaf for unit in self.units for leaf in _leaves(unit, [])]


def _summary(summary):
    return _words.value(summary) if summary.childEnumChronSummaryStructured else f'"{_words.value(summary)}"'


def _leaves(part, above):
    for child in part.childBibParts:
        path = [*above, _words.value(child.bibPartEnumeration)] if child.bibPartEnumeration else above
        if child.childBibParts:
            yield from _leaves(child, path)
        elif child.childEnumChronSummary:
            yield f"<{_summary(child.childEnumChronSummary)}>"
        else:
            numbers, dates = ":".join(path), _words.value(child.bibPartChronology)
            yield f"{numbers}({dates})" if numbers and dates else numbers or dates


def convert(*texts, level="B-2", **options):
    return Converted(records(*texts), level, **options)


def shown(runs):
    """A run in doubt has a question mark after it."""
    return ",".join(marc2zh.display([run]) + "?" * run.doubtful for run in runs)


def cited(citation):
    """`v=3 i=2 y=1992` becomes the arguments of holds."""
    return {{"v": "volume", "i": "issue", "y": "year"}[fact[0]]: fact[2:] for fact in citation.split()}
