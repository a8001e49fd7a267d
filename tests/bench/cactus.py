"""A cactus plot in SVG: how many problems each solver answers within a given time."""
import html
import math
from collections.abc import Iterator

WIDTH, HEIGHT = 720, 400
LEFT, RIGHT, TOP, BOTTOM = 60, 560, 40, 350
SHORTEST = 0.001  # seconds
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ("#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999", "#b8a900")


def label(x: float, y: float, text: str, anchor: str = "middle", colour: str = "#000000") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{html.escape(text)}</text>'


def elements(title: str, times: dict[str, list[float]], total: int, limit: float) -> Iterator[str]:
    longest = max([limit, *(seconds for solved in times.values() for seconds in solved)])

    def x(count: int) -> float:
        return LEFT + (RIGHT - LEFT) * count / total

    def y(seconds: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * math.log(max(seconds, SHORTEST) / SHORTEST, longest / SHORTEST)

    yield f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#ffffff"/>'
    yield label((LEFT + RIGHT) / 2, TOP - 16, title)
    yield label((LEFT + RIGHT) / 2, BOTTOM + 38, f"problems solved, of {total}")
    for power in range(round(math.log10(SHORTEST)), math.floor(math.log10(longest)) + 1):
        yield f'<path d="M{LEFT} {y(10.0**power):.1f}H{RIGHT}" stroke="#dddddd"/>'
        yield label(LEFT - 6, y(10.0**power) + 4, f"{10.0**power:g} s", "end")
    for count in range(0, total + 1, math.ceil(total / 10)):
        yield label(x(count), BOTTOM + 18, str(count))
    yield f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#000000"/>'
    for row, (solver, solved) in enumerate(times.items()):
        colour = COLOURS[row % len(COLOURS)]
        points = " ".join(f"{x(count):.1f},{y(seconds):.1f}" for count, seconds in enumerate(sorted(solved), 1))
        yield f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2" stroke-linecap="round"/>'
        yield label(RIGHT + 16, TOP + 12 + 20 * row, f"{solver} ({len(solved)})", "start", colour)


def plot(title: str, times: dict[str, list[float]], total: int, limit: float) -> str:
    """`times` has, for each solver, its seconds on the problems that it solved."""
    opening = (f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" '
               f'font-family="sans-serif" font-size="13"><title>{html.escape(title)}</title>')
    return "\n".join([opening, *elements(title, times, total, limit), "</svg>\n"])
