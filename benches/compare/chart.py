"""Draws throughput as an SVG bar chart on a logarithmic scale."""

import math
from html import escape

from report import figure
from speed import Row

WIDTH = 820
PLOT_LEFT = 290
PLOT_RIGHT = 740
PLOT_TOP = 44
ROW_HEIGHT = 26
BAR_HEIGHT = 16
# Mid-tones, because an embedded image cannot know whether the page behind it is light or dark.
INK = "#747d88"
COLOURS = {"apib": "#2f81f7", "peer": "#d4762c", "yardstick": "#8b949e"}
TITLE = "MB of API Blueprint per second, one thread (log scale)"


def draw(rows: list[Row]) -> str:
    rows = sorted((row for row in rows if row.throughput > 0), key=lambda row: -row.throughput)
    exponents = [math.log10(row.throughput) for row in rows] or [0]
    # The margin keeps the slowest bar visible when it lies just above a power of ten.
    lowest, highest = math.floor(min(exponents) - 0.1), math.ceil(max(exponents))
    bottom = PLOT_TOP + len(rows) * ROW_HEIGHT

    def x_of(exponent: float) -> float:
        return PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) * (exponent - lowest) / (highest - lowest)

    shapes = [f"<title>{TITLE}</title>", text(PLOT_LEFT, 24, TITLE, bold=True)]
    for exponent in range(lowest, highest + 1):
        x = x_of(exponent)
        shapes.append(f'<path d="M{x:.1f} {PLOT_TOP}V{bottom}" stroke="{INK}" stroke-opacity="0.3"/>')
        shapes.append(text(x, bottom + 18, f"{10**exponent:,.{max(0, -exponent)}f}", anchor="middle"))
    for index, row in enumerate(rows):
        shapes += bar(row, PLOT_TOP + (index + 0.5) * ROW_HEIGHT, x_of(exponents[index]))

    height = bottom + 32
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" '
        f'role="img" font-family="sans-serif" font-size="13" fill="{INK}">'
    )
    return "\n".join((opening, *shapes, "</svg>\n"))


def bar(row: Row, middle: float, right: float) -> list[str]:
    label = f"{row.label} (in process)" if row.kind == "yardstick" and row.label.startswith("apib") else row.label
    box = f'x="{PLOT_LEFT}" y="{middle - BAR_HEIGHT / 2:.1f}" width="{right - PLOT_LEFT:.1f}" height="{BAR_HEIGHT}"'
    baseline, bold = middle + 4.5, row.kind == "apib"
    return [
        text(PLOT_LEFT - 10, baseline, label, anchor="end", bold=bold),
        f'<rect {box} rx="2" fill="{COLOURS[row.kind]}"/>',
        text(right + 6, baseline, figure(row.throughput), bold=bold),
    ]


def text(x: float, y: float, content: str, *, anchor: str = "start", bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{weight}>{escape(content)}</text>'
