"""Draws the Gaston table of the benchmark page:

    python3 test/bench/chart.py < doc/benchmarks.md > doc/benchmarks.svg
"""

import re
import sys

ROW = re.compile(r"^\| (\w+) \| (\d+) \|.* \| ([\d.]+)× \|$", re.MULTILINE)
LEFT, UNIT, PITCH, TOP = 160, 70, 26, 34


def text(x: float, y: float, anchor: str, words: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}">{words}</text>'


def chart(speed_ups: list[tuple[str, float]]) -> str:
    width = LEFT + round(UNIT * max(value for _, value in speed_ups)) + 60
    bottom = TOP + PITCH * len(speed_ups)
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{bottom + 26}" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(LEFT, 20, "start", "Speed of mine_frequent over Gaston, one thread")]
    for row, (name, value) in enumerate(speed_ups):
        y = TOP + PITCH * row
        lines += [text(LEFT - 8, y + 14, "end", name),
                  f'<rect x="{LEFT}" y="{y}" width="{UNIT * value:g}" height="19" fill="#6b9ac4"/>',
                  text(LEFT + UNIT * value + 6, y + 14, "start", f"{value:.1f}×")]
    lines += [f'<path d="M{LEFT + UNIT} {TOP - 4}V{bottom}" stroke="black" stroke-dasharray="3"/>',
              text(LEFT + UNIT, bottom + 16, "middle", "Gaston"), "</svg>"]
    return "\n".join(lines)


if __name__ == "__main__":
    table = next(block for block in sys.stdin.read().split("\n\n") if "| Gaston |" in block
                 and ROW.search(block))
    print(chart([(f"{data} at {count}", float(value))
                 for data, count, value in ROW.findall(table)]))
