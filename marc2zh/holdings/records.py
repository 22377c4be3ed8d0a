"""A record stands among the others of its title, and learns what becomes of it."""

from dataclasses import dataclass, field

from pymarc import Field

from marc2zh.diagnostic_codes import Reason, WarningCode
from marc2zh.readers.frames import Outline, RecordWarning
from marc2zh.schema.declaration import Values
from marc2zh.tables.plans import Plan
from marc2zh.tables.rows import Miss
from marc2zh.tables.sources import Fields

CONVERTED, SKIPPED, REJECTED = "converted", "skipped", "rejected"


@dataclass(slots=True, eq=False)
class TitleRecord:
    leader: str
    fields: list[Field]
    plan: Plan
    outline: Outline
    is_bibliographic: bool
    warnings: list[RecordWarning] = field(default_factory=list)
    is_of_several_titles: bool = False
    host: str = ""  # its own title, if the title that is being read is only bound with that
    outcome: str = CONVERTED
    reason: Reason | None = None
    cause: str = ""
    misses: set[Miss] = field(default_factory=set)

    def read(self, section: str, fields: Fields) -> Values:
        """Return what one table's rows give for some of this record's fields, as far as the level shows it."""
        return self.plan.sections[section].read(fields, self.misses)

    def number_of(self, tag: str) -> int:
        return sum(each.tag == tag for each in self.fields)

    def warn(self, code: WarningCode, tag: str = "", detail: str = "") -> None:
        self.warnings.append(RecordWarning(code, tag, detail))

    def set_aside(self, outcome: str, reason: Reason, cause: str = "") -> None:
        self.outcome, self.reason, self.cause = outcome, reason, cause
