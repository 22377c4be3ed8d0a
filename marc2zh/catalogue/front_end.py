"""Zebra's front end is told here which records and CQL indexes there are, and what SRU's explain says of them."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lxml import etree
from lxml.builder import E, ElementMaker

from marc2zh.catalogue import zebra
from marc2zh.catalogue.element_sets import MARC, NAMES, OPAC, OTHER_NAMES, ElementSet, usual
from marc2zh.catalogue.indexes import INDEXES, USE, attributes_for

_EXPLAIN = "http://explain.z3950.org/dtd/2.0/"
_CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
}
_MARCXML = "info:srw/schema/1/marcxml-v1.1"
_RELATIONS = """
relation.eq = 2=3
relation.scr = 2=3
relation.adj = 2=3
relation.exact = 2=3 6=3
relation.all = 2=3
relation.any = 2=3
structure.* = 4=1
position.any = 3=3
truncation.none = 5=100
truncation.right = 5=1
"""


class Address(NamedTuple):
    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def for_clients(self) -> "Address":
        return self._replace(host={"0.0.0.0": "127.0.0.1", "::": "::1"}.get(self.host, self.host))


def _cql_properties() -> str:
    lines = [f"set.{name} = {identifier}" for name, identifier in _CONTEXT_SETS.items()]
    lines.append(f"set = {_CONTEXT_SETS['bath']}")
    for index in INDEXES:
        attributes = {USE: index.use} | attributes_for(index.matching)
        written = " ".join(f"{kind}={value}" for kind, value in attributes.items())
        lines += [f"index.{name} = {written}" for name in index.cql]
    return "\n".join(lines) + _RELATIONS


def _retrievals() -> Iterator[etree._Element]:
    """All names are known, so that the server need not start again when a catalogue gets other element sets."""
    for name, own in ({"F": "F"} | {name: name for name in NAMES} | OTHER_NAMES).items():
        yield E.retrieval(E.backend(syntax="xml", name=own), syntax="xml", name=name)
    yield E.retrieval(E.backend(syntax="xml", name=MARC), syntax="xml", identifier=_MARCXML)
    yield E.retrieval(E.backend(syntax="xml", name=OPAC), syntax="opac")
    as_marc = E.marc(inputformat="xml", outputformat="marc", inputcharset="utf-8", outputcharset="utf-8")
    yield E.retrieval(E.backend(as_marc, syntax="xml", name=MARC), syntax="usmarc")


def _explain(address: Address, chosen: tuple[ElementSet, ...]) -> etree._Element:
    e = ElementMaker(namespace=_EXPLAIN, nsmap={None: _EXPLAIN})
    indexes = []
    for index in INDEXES:
        names = (name.partition(".") for name in index.cql)
        indexes.append(e.index(e.title(index.name), *(e("map", e.name(own, set=context)) for context, _, own in names)))
    published = [each.name for each in chosen]
    schemas = published + [name for name, own in OTHER_NAMES.items() if own in published]
    return e.explain(
        e.serverInfo(e.host(address.host), e.port(str(address.port)), e.database(zebra.DATABASE), protocol="SRU"),
        e.databaseInfo(e.title("Holdings")),
        e.indexInfo(*(e.set(name=name, identifier=uri) for name, uri in _CONTEXT_SETS.items()), *indexes),
        e.schemaInfo(
            *(
                e.schema(e.title(name), name=name, identifier=_MARCXML if name == "marcxml" else name)
                for name in schemas
            )
        ),
        e.configInfo(e.default(usual(chosen).name, type="retrieveSchema")),
    )


def configure(folder: Path, listener: Path, address: Address, chosen: tuple[ElementSet, ...], edition: str) -> Path:
    """The files are written into the folder, and the result is the one that zebrasrv takes."""
    settings, properties, front_end = (folder / name for name in ("zebra.cfg", "cql.properties", "server.xml"))
    settings.write_text(zebra.configuration(edition))
    properties.write_text(_cql_properties())
    server = E.server(
        E.config(str(settings)),
        E.cql2rpn(str(properties)),
        _explain(address.for_clients, chosen),
        E.retrievalinfo(*_retrievals()),
        listenref="relay",
    )
    front_end.write_bytes(etree.tostring(E.yazgfs(E.listen(f"unix:{listener}", id="relay"), server)))
    return front_end
