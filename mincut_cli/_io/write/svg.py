"""A picture of the cactus. It has no background, and its colours read on light and dark pages."""

import math
from collections import Counter
from collections.abc import Iterator
from html import escape
from itertools import pairwise
from typing import IO

from mincut_cli._io.forward import Forward
from mincut_cli._io.numbers import counted, decimal_text
from mincut_cli._io.write.curves import control_point
from mincut_cli._io.write.labels import LINE, Item, describe, label_items, text_width
from mincut_cli._io.write.layout import Arc, lay_out
from mincut_cli._io.write.markup import (
    BLUE,
    CAPTION,
    GREY,
    ORANGE,
    number,
    opening,
    point,
    tag,
    text_at,
)
from mincut_cli._native.augment import Links
from mincut_cli._native.core import Context
from mincut_cli._native.layouts import Document
from mincut_cli._native.names import Names
from mincut_cli._native.writers import sketch

_BUDGETS = (200, 130, 80, 50, 30)  # of items
_MOST_NAMED_NODES = 120
_LARGEST = complex(1700, 1150)
_MARGIN = 28
_CAPTION_FONT, _LEGEND_FONT = 14, 13
_MOST_CURVES = 150  # of links; more would hide the cactus
_MOST_AVOIDED = 40  # discs, by each curve; a fuller picture has no way round them all

_CUT, _LINK, _DARK = "#f0386b", "#1aa260", "#1b2330"
# For the larger side, then the smaller.
_FILL, _INK, _PALE = (BLUE, ORANGE), ("#fff", _DARK), ("#d6e4fb", "#fde9c4")


def write_svg(
    context: Context, stream: IO[bytes], document: Document, links: Links | None = None
) -> None:
    cactus, names, decimals, _ = document
    # The fullest picture that is small enough.
    attempts = [(_MOST_NAMED_NODES, True)] * (cactus.nodes <= _MOST_NAMED_NODES)
    for budget, named in attempts + [(budget, False) for budget in _BUDGETS]:
        items, blocks, item_of = sketch(context, document, budget)
        picture = _Picture([Item(*item) for item in items], blocks, names, named)
        if picture.size.real <= _LARGEST.real and picture.size.imag <= _LARGEST.imag:
            break
    if links:
        picture.links.update(links.count_between(cactus, item_of, len(items)))
    facts = [f"λ = {decimal_text(cactus.lambda_, decimals)}"]
    if cuts := cactus.count_cuts():
        facts += [counted(cuts, "minimum cut", "minimum cuts"), f"{cactus.nodes:,} cactus nodes"]
    else:
        facts += [f"{cactus.nodes:,} components"]
    facts += [f"{cactus.n:,} vertices"]
    Forward(stream).write("\n".join([*picture.document("  ·  ".join(facts)), ""]).encode())


def _path(route: list[Arc]) -> str:
    commands = f"M{point(route[0].start)}"
    for arc in route:
        if arc.bend < 0.01:
            commands += f"L{point(arc.end)}"
        else:
            radius = number(arc.length / arc.bend)
            commands += f"A{radius},{radius} 0 {arc.bend > math.pi:d} 1 {point(arc.end)}"
    return commands


def _crossing(
    route: list[Arc], hidden_before: float, hidden_after: float
) -> tuple[complex, complex]:
    """The middle of what shows of an edge, and the direction from there into its ring."""
    way = (sum(arc.length for arc in route) + hidden_before - hidden_after) / 2
    for arc in route:
        if way <= arc.length:
            break
        way -= arc.length
    return arc.at(way / arc.length), 1j * arc.heading(way / arc.length)


def _pill(at: complex, half_width: float, on_side: bool) -> str:
    box = {"x": at.real - half_width, "y": at.imag - 9, "width": 2 * half_width, "height": 18}
    return tag("rect", None, **box, rx=9, fill=_PALE[on_side], stroke=_FILL[on_side])


def _cut_line(path: str) -> str:
    return tag("path", d=path, fill="none", stroke=_CUT, stroke_width=2.5, stroke_dasharray="6 5")


class _Picture:
    def __init__(
        self, items: list[Item], blocks: list[list[int]], names: Names, named: bool
    ) -> None:
        self.items, self.blocks, self.names, self.named = items, blocks, names, named
        self.labels = label_items(items, names, named)
        drawing = lay_out([label.radius for label in self.labels], blocks)
        low, high = drawing.bounds()
        self.size = high - low
        self.places, self.routes, _ = drawing.moved(-low)
        self.links: Counter[tuple[int, int]] = Counter()  # between each two items

    def document(self, facts: str) -> Iterator[str]:
        legend, legend_width = self.legend()
        width = max(self.size.real, legend_width, text_width(facts, _CAPTION_FONT)) + 2 * _MARGIN
        caption = self.size.imag + 2 * _MARGIN + 6
        height = caption + (48 if legend else 24)
        yield opening(width, height)
        yield tag("title", f"The cactus of all minimum cuts: {facts}")
        yield f'<g transform="translate({point(complex((width - self.size.real) / 2, _MARGIN))})">'
        for block in self.blocks:
            yield from self.block(block)
        yield from (self.link(*ends, count) for ends, count in self.shown_links())
        yield from map(self.item, range(len(self.items)))
        yield "</g>"
        yield text_at(
            facts, complex(width / 2, caption), _CAPTION_FONT, fill=CAPTION, font_weight="bold"
        )
        corner = complex((width - legend_width) / 2, caption + 26)
        yield tag("g", "".join(legend), transform=f"translate({point(corner)})")
        yield "</svg>"

    def route(self, x: int, y: int) -> list[Arc]:
        return self.routes.get((x, y)) or [Arc(self.places[x], self.places[y], 0)]

    def block(self, block: list[int]) -> Iterator[str]:
        edges = list(pairwise(block if len(block) == 2 else [*block, block[0]]))
        if len(edges) > 1:
            outline = _path([arc for x, y in edges for arc in self.route(x, y)])
            sides = {self.items[x].on_side for x in block}
            tint = _FILL[sides.pop()] if len(sides) == 1 else GREY
            yield tag("path", class_="cycle", d=f"{outline}Z", fill=tint, fill_opacity="0.13")
        crossings = []
        for x, y in edges:
            route = self.route(x, y)
            style: dict[str, str | float] = {"stroke": GREY, "stroke_width": 2}
            if self.items[x].on_side != self.items[y].on_side:
                style = {"class_": "cut", "stroke": _CUT, "stroke_width": 4.5}
                crossings.append(_crossing(route, self.labels[x].radius, self.labels[y].radius))
            elif self.items[x].is_fold or self.items[y].is_fold:
                style["stroke_dasharray"] = "0.1 4.5"
            yield tag("path", None, d=_path(route), fill="none", **style)
        if len(crossings) == 1:
            at, across = crossings[0]
            yield _cut_line(f"M{point(at - 13 * across)}L{point(at + 13 * across)}")
        elif crossings:  # in through one edge of the ring and out through the other
            (a, into_a), (b, into_b) = crossings
            depth = abs(a - b) * (0.4 + 0.4 * max((into_a / into_b).real, 0))
            curve = " ".join(map(point, (a + depth * into_a, b + depth * into_b, b)))
            yield _cut_line(
                f"M{point(a - 18 * into_a)}L{point(a)}C{curve}L{point(b - 18 * into_b)}"
            )

    def shown_links(self) -> list[tuple[tuple[int, int], int]]:
        between = [(ends, count) for ends, count in self.links.most_common() if ends[0] != ends[1]]
        return between[:_MOST_CURVES]

    def link(self, x: int, y: int, count: int) -> str:
        a, b, margin = self.places[x], self.places[y], complex(_MARGIN, _MARGIN)
        discs = [(self.places[i], label.radius) for i, label in enumerate(self.labels)]
        largest = sorted(discs, key=lambda disc: -disc[1])[:_MOST_AVOIDED]
        control = control_point(a, b, largest, -margin, self.size + margin)
        return tag(
            "path",
            tag("title", counted(count, "new link")),
            class_="link",
            d=f"M{point(a)}Q{point(control)} {point(b)}",
            fill="none",
            stroke=_LINK,
            stroke_width=min(2 + math.log2(count), 6),
            stroke_opacity="0.8",
        )

    def item(self, x: int) -> str:
        item, label, at = self.items[x], self.labels[x], self.places[x]
        if item.is_fold:
            shape, ink = _pill(at, label.radius, item.on_side), _DARK
        else:
            fill = _FILL[item.on_side] if item.vertices else GREY
            shape = tag("circle", cx=at.real, cy=at.imag, r=label.radius, fill=fill)
            ink = _INK[item.on_side]
        parts = [tag("title", escape(describe(item, self.names), quote=False)), shape]
        for i, line in enumerate(label.lines):
            down = (i - (len(label.lines) - 1) / 2) * LINE * label.font
            parts.append(text_at(line, at + 1j * down, label.font, fill=ink))
        return tag("g", "".join(parts), class_="fold" if item.is_fold else "node")

    def legend(self) -> tuple[list[str], float]:
        """Its elements, from the origin to the right, and its width."""
        parts: list[str] = []
        x = 0.0

        def entry(symbol: str, width: float, words: str) -> None:
            nonlocal x
            symbol += text_at(words, width + 7, _LEGEND_FONT, fill=CAPTION, text_anchor="start")
            parts.append(tag("g", symbol, transform=f"translate({number(x)})"))
            x += width + 7 + text_width(words, _LEGEND_FONT) + 22

        if any(item.on_side for item in self.items):
            if self.blocks:
                entry(_cut_line("M0,0h28"), 28, "chosen cut")
            for on_side, name in ((True, "one side"), (False, "the other")):
                size = sum(item.vertices for item in self.items if item.on_side == on_side)
                dot = tag("circle", cx=7, r=7, fill=_FILL[on_side])
                entry(dot, 14, f"{name}: {counted(size, 'vertex', 'vertices')}")
        if total := self.links.total():
            hidden = total - sum(count for _, count in self.shown_links())
            words = counted(total, "new link") + (f", {hidden:,} not shown" if hidden else "")
            entry(tag("path", d="M0,0h28", stroke=_LINK, stroke_width=2.5), 28, words)
        if not self.named and any(label.is_count for label in self.labels):
            dot = tag("circle", cx=9, r=9, fill=_FILL[0])
            entry(dot + text_at("k", 9, 11, fill=_INK[0]), 18, "k vertices")
        if any(item.vertices == 0 for item in self.items):
            entry(tag("circle", cx=4, r=4, fill=GREY), 8, "empty node")
        if any(item.is_fold for item in self.items):
            entry(_pill(14, 14, False) + text_at("+k", 14, 11, fill=_DARK), 28, "k more nodes")
        return parts, max(x - 22, 0)
