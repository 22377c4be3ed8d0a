"""The ESN B1 restriction of HoldingsSchema7 has institutions, the bibliographic record and a URL."""

from marc2zh.errors import TitleRejected, UsageError
from marc2zh.formats.writer import WriterOptions
from marc2zh.formats.zig.writer import ZigWriter
from marc2zh.schema.declaration import B1_NAMESPACE
from marc2zh.schema.models import HoldingsStructure


class EsnB1Writer(ZigWriter):
    namespace = B1_NAMESPACE
    default_level = "B-1"

    def __init__(self, options: WriterOptions) -> None:
        super().__init__(options)
        if options.level != self.default_level:
            raise UsageError("the format zig-b1 has only the level B-1")
        if not options.remote_url:
            raise UsageError("the format zig-b1 needs --remote-url, such as z39.50r://host/database?{id}")

    def title(self, structure: HoldingsStructure) -> bytes:
        if structure.bibItemInfo.actualBibItem is None:
            raise TitleRejected("zig-b1 needs the bibliographic record, which is neither in the input nor in --bib")
        if not structure.remoteHoldingsData:
            raise TitleRejected("the title has no id for --remote-url")
        return super().title(structure)
