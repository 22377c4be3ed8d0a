"""One holding's runs of a unit become an Extent, in the language of their record."""

from functools import lru_cache

from marc2zh.extent.algebra.display import Display
from marc2zh.extent.vocabulary import Lexicon
from marc2zh.holdings.holding import HeldUnit
from marc2zh.model import Extent, MovingWall
from marc2zh.schema.codes import UnitType
from marc2zh.tables.compiled import Tables
from marc2zh.tables.sources import Fields


def lexicon_of(fields: Fields, tables: Tables) -> Lexicon:
    """Extent is displayed in the language of its record."""
    return tables.vocabulary.lexicon(tables.rows["unit"]["language"].read(fields) or "eng")


def display_of(fields: Fields, tables: Tables) -> Display:
    return Display(lexicon_of(fields, tables))


@lru_cache(8)
def _no_extent(tables: Tables) -> Extent:
    """Most books share this one."""
    return Extent(tables.vocabulary.lexicon())


def extent_of(unit: HeldUnit, tables: Tables, wall: MovingWall | None = None) -> Extent:
    if not unit.has_extent and not wall and unit.key.kind is not UnitType.indexUnit:
        return _no_extent(tables)
    texts = tuple(dict.fromkeys(unit.texts)) if unit.texts else ()
    claims, is_index = unit.claims, unit.key.kind is UnitType.indexUnit
    holdings = (claims,) if claims.stated else ()
    return Extent(
        lexicon_of(unit.fields, tables),
        holdings,
        texts,
        unit.words,
        wall or (claims.wall if claims.claims else None),
        is_index,
    )
