"""The files that are made from the models and the tables. `python -m tests.generated` writes them again."""

import json
from pathlib import Path

import marc2zh
from marc2zh.schema import xsd_source
from marc2zh.tables.compiled import Tables
from marc2zh.tables.reference import reference

ROOT = Path(__file__).resolve().parent.parent


def generated():
    tables = Tables.load()
    bath = [tables.level(name, "bath").allowed for name in tables.level_names("bath")]
    in_any_bath_level = {kind: frozenset().union(*(level[kind] for level in bath)) for kind in bath[0]}
    xsds = xsd_source.generate(tables.level("B-1").allowed, in_any_bath_level)
    files = {f"marc2zh/schema/xsd/{name}": content for name, content in xsds.items()}
    files["docs/mapping-reference.md"] = reference(tables).encode()
    files["docs/holdings.schema.json"] = (json.dumps(marc2zh.json_schema(), indent=1) + "\n").encode()
    for sample in sorted((ROOT / "samples").glob("*.mrk")):
        (structure,) = marc2zh.convert(sample)
        files[f"samples/expected/{sample.stem}.xml"] = marc2zh.to_xml(structure, pretty=True)
    return files


if __name__ == "__main__":
    for name, content in generated().items():
        (ROOT / name).parent.mkdir(exist_ok=True)
        (ROOT / name).write_bytes(content)
