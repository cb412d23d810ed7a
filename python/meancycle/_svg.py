"""Lays a drawing out on a circle, for where Graphviz is not installed."""

import cmath
import math
from collections import Counter
from dataclasses import dataclass, field
from html import escape

_RADIUS = 26
_MARGIN = 110


@dataclass
class Sketch:
    title: str
    red: set[int]
    bold: set[int]
    vertices: dict[int, str] = field(default_factory=dict)
    """Those that are shown, with their labels."""
    edges: dict[int, tuple[int, int, str]] = field(default_factory=dict)
    """Likewise, with their ends."""
    order: list[int] = field(default_factory=list)
    """The vertices of the red edges, which come first on the circle."""
    total: int = 0
    """How many vertices the whole graph has."""

    def svg(self) -> str:
        order = [v for v in dict.fromkeys([*self.order, *self.vertices]) if v in self.vertices]
        circle = max(90, 14 * len(order))
        places = {v: cmath.rect(circle, math.tau * k / len(order)) for k, v in enumerate(order)}
        half = circle + _MARGIN
        note = f" (showing {len(order)} of {self.total} vertices)" * (len(order) < self.total)
        parts = [_text(-1j * (half - 15), self.title + note)]
        parallel: Counter[tuple[int, int]] = Counter()
        for edge, (source, target, label) in self.edges.items():
            parallel[source, target] += 1
            parts.append(
                self._edge(edge, places[source], places[target], parallel[source, target], label)
            )
        on_red = set(self.order)
        for vertex, at in places.items():
            colour = "red" if vertex in on_red else "black"
            centre = f'cx="{at.real:.1f}" cy="{at.imag:.1f}"'
            parts.append(f'<circle {centre} r="{_RADIUS}" fill="white" stroke="{colour}"/>')
            parts.append(_text(at, self.vertices[vertex]))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" '
            f'viewBox="{-half} {-half} {2 * half} {2 * half}" '
            f'width="{min(2 * half, 800)}" style="background:white" font-family="sans-serif" '
            f'font-size="12" text-anchor="middle">\n' + "\n".join(parts) + "\n</svg>\n"
        )

    def _edge(self, edge: int, start: complex, end: complex, rank: int, label: str) -> str:
        """A curve that bends further for each parallel edge. Points are complex numbers."""
        if start == end:
            outward = start / abs(start) * (60 + 25 * rank)
            first, second = start + outward * (1 + 0.5j), start + outward * (1 - 0.5j)
        else:
            bend = (end - start) / abs(end - start) * 28j * rank
            first, second = (2 * start + end) / 3 + bend, (start + 2 * end) / 3 + bend
        heading = (end - second) / abs(end - second)
        start, end = start + (first - start) / abs(first - start) * _RADIUS, end - heading * _RADIUS
        head = _points(end, end - heading * (10 + 4j), end - heading * (10 - 4j))
        colour = "red" if edge in self.red else "blue" if edge in self.bold else "gray"
        return (
            f'<path d="M {_points(start)} C {_points(first, second, end)}" fill="none" '
            f'stroke="{colour}" stroke-width="{2.5 if edge in self.bold else 1}"/>'
            f'<polygon points="{head}" fill="{colour}"/>'
            + _text((start + 3 * first + 3 * second + end) / 8, label)
        )


def _points(*points: complex) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)


def _text(at: complex, text: str) -> str:
    shown = escape("".join(c if c.isprintable() else " " for c in text))
    return f'<text x="{at.real:.1f}" y="{at.imag + 4:.1f}">{shown}</text>'
