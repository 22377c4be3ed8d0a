"""An OAI-PMH harvest comes in pages. Each but the last ends in a resumption token, with which the next is asked for."""

import html
import re
from collections.abc import Iterator
from urllib.parse import unquote

from marc2zh.readers.frames import HarvestPage

SIGN = re.compile(rb"<(?:[\w.-]{1,40}:)?(?:OAI-PMH|ListRecords)\b")
_HEADER = re.compile(rb"<(?:[\w.-]{1,40}:)?header\b")
_MARK = re.compile(
    rb"""<(?:[\w.-]{1,40}:)?(?:
        request\s[^<>]{0,2000}?resumptionToken\s*=\s*(?P<quote>["'])(?P<answers>[^<>]{0,4000}?)(?P=quote)
      | resumptionToken(?:\s[^<>]{0,500})?(?<!/)>\s*(?:<!\[CDATA\[)?(?P<continues>[^<]{0,4000}?)(?:\]\]>)?\s*(?=<)
      | error\s[^<>]{0,200}noRecordsMatch
    ) | </(?:[\w.-]{1,40}:)?ListRecords\s*>""",
    re.VERBOSE,
)


def _token(written: bytes) -> str:
    """Some servers echo a token as it stood in the URL."""
    return unquote(html.unescape(written.decode("utf-8", "replace"))).strip()


class Pages:
    """It is given what stands between the records of one file."""

    def __init__(self) -> None:
        self._done: list[HarvestPage] = []
        self._page = HarvestPage("", "")
        self.has_no_records = True  # in any format

    def read(self, envelope: bytes) -> None:
        self.has_no_records = self.has_no_records and not _HEADER.search(envelope)
        for mark in _MARK.finditer(envelope):
            if mark["answers"] is not None:
                self._page = self._page._replace(answers=_token(mark["answers"]))
            elif mark["continues"] is not None:
                self._page = self._page._replace(continues=_token(mark["continues"]))
            else:
                self._done.append(self._page)
                self._page = HarvestPage("", "")

    def __iter__(self) -> Iterator[HarvestPage]:
        yield from self._done
        if self._page.continues:
            yield self._page


def unanswered(pages: list[HarvestPage]) -> HarvestPage | None:
    """The result is a page whose next one is lacking. The files may come in any order."""
    answered = {page.answers for page in pages}
    continued = [page for page in pages if page.continues]
    if any(page.continues in answered for page in continued):
        return next((page for page in continued if page.continues not in answered), None)
    # The server does not say which token it answers, so a last page must do.
    return continued[-1] if pages and len(continued) == len(pages) else None
