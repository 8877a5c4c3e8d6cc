"""Capture docs/repl.svg from the real REPL: `python tests/repl_picture.py`."""

import tempfile
from html import escape
from itertools import groupby
from pathlib import Path

from screen import Screen
from support import ROOT

COLUMNS, WIDTH, HEIGHT, MARGIN = 84, 8.4, 19, 14
BACKGROUND, TEXT = "#1c2028", "#d8dee9"
PALETTE = {
    "cyan": "#6cc7d9",
    "magenta": "#d392e8",
    "brown": "#e8c675",
    "green": "#9bd17f",
    "brightblack": "#8690a2",
    "red": "#f0757f",
}
LINES = [
    (": average ( a b -- n ) + 2/ ;", "ok"),
    ("10 20 average .", "ok"),
    (": counter ( n -- xt ) << n >> [[: 1 +to n  n ;]] ;", "ok"),
    ("41 counter execute .( the answer is ) .", "ok"),
    ("2 4 avrage", "avrage"),
    ("6 7 [: dup * ;] 1.5e", "ok"),
]


def capture(folder):
    repl = Screen(folder, columns=COLUMNS, rows=30)
    try:
        repl.wait_for_prompt()
        for line, answer in LINES:
            repl.enter(line, answer)
        repl.send("execute 2d\t")
        repl.wait(lambda: "2dup" in "".join(repl.lines) and repl.bottom.endswith("interpreting"))
        return [[repl.screen.buffer[y][x] for x in range(COLUMNS)] for y in range(len(repl.lines))]
    finally:
        repl.close()


def shapes(row, y):
    x = MARGIN
    for (colour, bold, reverse), cells in groupby(row, lambda cell: (cell.fg, cell.bold, cell.reverse)):
        text = "".join(cell.data for cell in cells)
        if reverse:
            yield f'<rect x="{x:g}" y="{y}" width="{len(text) * WIDTH:g}" height="{HEIGHT}" fill="{TEXT}"/>'
        if shown := text.strip():
            fill = BACKGROUND if reverse else PALETTE.get(colour, TEXT)
            weight = ' font-weight="bold"' * bold
            left = x + text.index(shown) * WIDTH
            yield (
                f'<text x="{left:g}" y="{y + 14}" textLength="{len(shown) * WIDTH:g}"'
                f' fill="{fill}"{weight}>{escape(shown).replace(" ", "&#160;")}</text>'
            )
        x += len(text) * WIDTH


def picture(rows):
    size = f'width="{COLUMNS * WIDTH + 2 * MARGIN:g}" height="{len(rows) * HEIGHT + 2 * MARGIN}"'
    font = 'font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
        f'<rect {size} rx="8" fill="{BACKGROUND}"/>',
        *(shape for y, row in enumerate(rows) for shape in shapes(row, MARGIN + y * HEIGHT)),
        "</svg>\n",
    ]
    return "\n".join(parts)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        (ROOT / "docs" / "repl.svg").write_text(picture(capture(Path(folder))), encoding="utf-8")
