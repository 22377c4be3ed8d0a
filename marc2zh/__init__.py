"""marc2zh converts MARC 21 Holdings records to Z39.50 Holdings Schema XML."""

from marc2zh.api.cataloguing import check, recode
from marc2zh.api.converter import Conversion, Converter, convert, read_holdings
from marc2zh.api.documents import from_xml, json_schema, read_xml, to_json, to_xml, validate
from marc2zh.api.statements import display, explain, holds, parse_statement
from marc2zh.batch.report import Diagnostic, Report
from marc2zh.checking.findings import Finding
from marc2zh.errors import InputError, Marc2zhError, TableError, TitleRejected, UsageError, WorkerError
from marc2zh.extent.algebra.citations import Answer
from marc2zh.extent.runs import Run
from marc2zh.formats.writer import Writer
from marc2zh.model import Copy, Extent, Link, Location, Note, Piece, Title, Unit
from marc2zh.schema.models import HoldingsStructure

__version__ = "1.2.0"

__all__ = [
    "Answer",
    "Conversion",
    "Converter",
    "Copy",
    "Diagnostic",
    "Extent",
    "Finding",
    "HoldingsStructure",
    "InputError",
    "Link",
    "Location",
    "Marc2zhError",
    "Note",
    "Piece",
    "Report",
    "Run",
    "TableError",
    "Title",
    "TitleRejected",
    "Unit",
    "UsageError",
    "WorkerError",
    "Writer",
    "check",
    "convert",
    "display",
    "explain",
    "from_xml",
    "holds",
    "json_schema",
    "parse_statement",
    "read_holdings",
    "read_xml",
    "recode",
    "to_json",
    "to_xml",
    "validate",
]
