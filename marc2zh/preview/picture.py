"""Coverage is drawn as inline SVG."""

from lxml import etree
from lxml.html.builder import E

from marc2zh.preview.coverage import GAP, HELD, OPEN, PARTLY, Coverage, Stretch
from marc2zh.text import printable

_WIDTH, _MARGIN, _ROW, _BAR, _AXIS = 900, 30, 46, 20, 22
_MOST_TICKS = 12
_STATES = {HELD: "held", PARTLY: "partly held", GAP: "gap", OPEN: "continuing"}


def _shape(tag: str, *content: str | etree._Element, **attributes: float | str) -> etree._Element:
    return E(
        tag,
        *content,
        {
            name.rstrip("_"): f"{value:.1f}" if isinstance(value, float) else str(value)
            for name, value in attributes.items()
        },
    )


def picture(coverage: Coverage) -> etree._Element:
    count = coverage.last - coverage.first + 1
    cell = min((_WIDTH - 2 * _MARGIN) / count, 70.0)
    height = _ROW * len(coverage.rows) + _AXIS

    def x(number: float) -> float:
        return _MARGIN + (number - coverage.first) * cell

    def name(number: int) -> str:
        return printable(f"{coverage.caption}{number}")

    def words(stretch: Stretch) -> str:
        ends = dict.fromkeys((name(stretch.first), name(stretch.last)))
        return _STATES[stretch.state] + (f": {'-'.join(ends)}" if stretch.state != OPEN else "")

    svg = _shape("svg", viewBox=f"0 0 {_WIDTH} {height}", role="img")
    spoken = (f"{place}: " + ", ".join(map(words, sorted(stretches)[:40])) for place, stretches in coverage.rows)
    svg.set("aria-label", printable("; ".join(spoken)))
    step = next(
        size * 10**power for power in range(13) for size in (1, 2, 5) if count <= size * 10**power * _MOST_TICKS
    )
    inner = range(-(-coverage.first // step) * step, coverage.last + 1, step)
    ticks = [number for number in inner if min(number - coverage.first, coverage.last - number) * cell > 55]
    for number in {coverage.first, *ticks, coverage.last}:
        svg.append(_shape("line", x1=x(number + 0.5), x2=x(number + 0.5), y1=height - _AXIS, y2=height - _AXIS + 5))
        svg.append(_shape("text", name(number), x=x(number + 0.5), y=height - 4, class_="tick"))
    for row, (place, stretches) in enumerate(coverage.rows):
        top = row * _ROW + _ROW - _BAR - 2
        svg.append(_shape("text", printable(place[:100]), x=_MARGIN, y=top - 6))
        for stretch in stretches:
            left, width = x(stretch.first), max((stretch.last - stretch.first + 1) * cell, 2.0)
            title = _shape("title", words(stretch))
            if stretch.state == OPEN:
                right, middle = left + max(width, 12), top + _BAR / 2
                corners = (left, top), (right - 10, top), (right, middle), (right - 10, top + _BAR), (left, top + _BAR)
                points = " ".join(f"{across:.1f},{down}" for across, down in corners)
                svg.append(_shape("polygon", title, points=points, class_=OPEN))
                continue
            svg.append(_shape("rect", title, x=left, y=top, width=width, height=_BAR, class_=stretch.state))
            if stretch.state == GAP and width > 30:
                svg.append(_shape("text", "gap", x=left + width / 2, y=top + 14, class_="tick gap-label"))
    legend = [E.span(E.i({"class": state}), label) for state, label in _STATES.items()]
    return E.figure(svg, E.figcaption(*legend))
