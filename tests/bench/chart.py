"""Draw the benchmark's ratios as an SVG bar chart, on a logarithmic axis around 1."""

from html import escape
from math import log10

LABELS, DECADE, ROW, TOP = 430, 130, 20, 34
LOWEST, HIGHEST = -1.3, 1.1  # Powers of ten.


def _x(ratio):
    return round(LABELS + (min(max(log10(ratio), LOWEST), HIGHEST) - LOWEST) * DECADE)


def _text(x, y, text, anchor):
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(text.replace("`", ""))}</text>'


def draw(bars):
    """Each bar is a name, the name of its peer, and a ratio."""
    width, height = _x(10**HIGHEST) + 10, TOP + ROW * len(bars) + 10
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}"'
        ' font-family="sans-serif" font-size="12">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        _text(LABELS - 8, 20, "pyforth ÷ peer: lower is better", "end"),
    ]
    for ratio in (0.1, 1, 10):
        parts.append(f'<path d="M{_x(ratio)} {TOP - 8}V{height - 8}" stroke="#ccc"/>')
        parts.append(_text(_x(ratio), 20, f"{ratio}×", "middle"))
    for index, (name, peer, ratio) in enumerate(bars):
        y = TOP + ROW * index
        left, right = sorted((_x(1), _x(ratio)))
        colour = "#2a7ab0" if ratio <= 1 else "#d9822b"
        parts.append(_text(LABELS - 8, y + 12, f"{name} / {peer}: {ratio:.2f}", "end"))
        parts.append(
            f'<rect x="{left}" y="{y + 2}" width="{max(right - left, 1)}" height="13" fill="{colour}"/>'
        )
    return "\n".join([*parts, "</svg>\n"])
