"""A unit is named by its own fields' $o, by 844, or by the $3 of its 852."""

from marc2zh.holdings.holding import HeldUnit, Holding


def names_of(holding: Holding, unit: HeldUnit) -> list[str]:
    """The most exact comes first. 844 and 852 $3 name the main unit, but not a $3 that gives parts or a copy."""
    rows = holding.record.plan.rows
    row = rows["unit"]["unitName"]
    names: list[str | None] = [unit.key.name]
    if unit.family is holding.main_unit.family:
        names += [choice.read(unit.fields, None) for choice in row.choices]
        if not any(names):
            names.append(row.default)
    if not any(names):
        return []
    not_a_name = None if holding.materials.words else rows["location"]["materials"].read(holding.fields)
    return [name for name in dict.fromkeys(names) if name and name != not_a_name]
