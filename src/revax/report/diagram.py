"""A model's flow diagram, laid out from its declaration alone."""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import TYPE_CHECKING

import numpy as np
import sympy
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from matplotlib.textpath import text_to_path

from revax.model.expression import symbol
from revax.model.latex import expression_latex
from revax.report.diagram_grid import Heading, arrange
from revax.report.diagram_routes import Arrow, Sheet
from revax.report.style import COLOURS, new_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from revax.model import Model

_NAME_POINTS, _LABEL_POINTS, _NOTE_POINTS = 13, 11, 9
# More exits at one rate than this are stated in a note, where arrows would crowd out the rest.
_MOST_EQUAL_EXITS = 8
_WIDEST_LABEL_INCHES = 3.0
_TOO_LONG = r"$\ast$"

_Ends = tuple[str | None, str | None]


def flow_diagram(model: Model) -> Figure:
    """Boxes for compartments and labelled arrows for flows, with infection running left to right."""
    per_person, totals = _rates(model)
    notes = ["Labels are rates per person, and totals for inflows. Dashed arrows are new infections."]
    if any(source for source, _ in totals):
        notes.append("Square brackets hold the total rate of a flow that is not proportional to its source.")
    notes += _extract_common_exit(model, per_person)
    names = [_maths(expression_latex(model, state)) for state in model.system.states]
    box = max(0.6, *(_size(name, _NAME_POINTS).real + 0.24 for name in names)) + 0.44j
    arrows = _arrows(model, per_person, totals)
    if any(arrow.label == _TOO_LONG for arrow in arrows):
        notes.append(f"{_TOO_LONG} marks a rate too long to show; see the equations.")
    cells = arrange(len(names), _links(arrows))
    inner = [arrow for arrow in arrows if arrow.inner]
    widest = max((arrow.label_size.real for arrow in inner), default=0.0)
    for spacing in (1.0, 1.2, 1.5, 2.0):
        width, height = spacing * (box.real + np.clip(widest + 0.45, 1.0, 1.6)), spacing * 1.3
        sheet = Sheet(cells.real * width + 1j * cells.imag * height, box, arrows)
        if sheet.settle():
            break
    return _draw(model, sheet, names, "\n".join(notes))


def _rates(model: Model) -> tuple[dict[_Ends, list[sympy.Expr]], dict[_Ends, list[sympy.Expr]]]:
    """The rates between each pair of ends: per person where the source is a factor, otherwise in total."""
    per_person, totals = defaultdict(list), defaultdict(list)
    for flow in model.system.flows:
        ends = (flow.source, flow.target)
        if flow.per_capita is not None:
            per_person[ends].append(flow.per_capita)
        elif flow.source and symbol(flow.source) in sympy.Mul.make_args(flow.written_rate):
            per_person[ends].append(flow.written_rate / symbol(flow.source))
        else:
            totals[ends].append(flow.written_rate)
    return per_person, totals


def _extract_common_exit(model: Model, per_person: dict[_Ends, list[sympy.Expr]]) -> list[str]:
    """Take a rate at which many compartments empty out of `per_person`, and return it as a note."""
    exits = {source: rates for (source, target), rates in per_person.items() if target is None}
    for rate, count in Counter(rate for rates in exits.values() for rate in set(rates)).most_common(1):
        spared = [name for name in model.compartments if rate not in exits.get(name, [])]
        if count > _MOST_EQUAL_EXITS and len(spared) <= 4:
            for name in set(model.compartments) - set(spared):
                exits[name].remove(rate)
            listed = ", ".join(_maths(expression_latex(model, name)) for name in spared)
            exception = f" except {listed}" if spared else ""
            label = _maths(expression_latex(model, rate))
            return [f"Not drawn: people leave every compartment{exception} at rate {label}."]
    return []


def _arrows(
    model: Model, per_person: dict[_Ends, list[sympy.Expr]], totals: dict[_Ends, list[sympy.Expr]]
) -> list[Arrow]:
    """One arrow for all the flows between the same two ends."""
    infections = {(flow.source, flow.target) for flow in model.system.flows if flow.infection}
    arrows = []
    for ends in per_person | totals:
        parts = []
        if per_person.get(ends):
            parts.append(expression_latex(model, sympy.Add(*per_person[ends])))
        if totals.get(ends):
            total = expression_latex(model, sympy.Add(*totals[ends]))
            parts.append(rf"\left[{total}\right]" if ends[0] else total)
        if parts:
            label = _maths(" + ".join(parts))
            if _size(label, _LABEL_POINTS).real > _WIDEST_LABEL_INCHES:
                label = _TOO_LONG
            source, target = (model.compartments.index(name) if name else None for name in ends)
            size = _size(label, _LABEL_POINTS)
            arrows.append(Arrow(source, target, label, size, ends in infections, np.empty(0, complex)))
    return arrows


def _links(arrows: list[Arrow]) -> list[tuple[int, int, Heading]]:
    """Moves between susceptible classes, and others at the same rate, are taken as changes of stratum."""
    susceptible = {arrow.source for arrow in arrows if arrow.infection}
    inner = [
        (arrow.source, arrow.target, arrow.label)
        for arrow in arrows
        if arrow.source is not None and arrow.target is not None
    ]
    stratum_rates = {label for source, target, label in inner if {source, target} <= susceptible} - {
        _TOO_LONG
    }
    links: dict[frozenset[int], tuple[int, int, Heading]] = {}
    for source, target, label in inner:
        if label in stratum_rates:
            heading = Heading.ACROSS
        else:
            heading = Heading.BACK if target in susceptible else Heading.ONWARD
        pair = frozenset((source, target))
        if pair not in links or links[pair][2] is Heading.BACK:
            links[pair] = (source, target, heading)
    return list(links.values())


def _maths(latex: str) -> str:
    """Text for Matplotlib; a declared symbol that it cannot typeset is shown as typed."""
    text = "$" + latex.replace(r"\frac", r"\dfrac") + "$"
    try:
        _size(text, _LABEL_POINTS)
    except ValueError:
        return latex
    return text


def _size(text: str, points: float) -> complex:
    """Width + 1j * height in inches. Matplotlib makes no line shorter than its font."""
    width, height, _ = text_to_path.get_text_width_height_descent(
        text, FontProperties(size=points), ismath="$" in text
    )
    return complex(width, max(height, points) + 2) / 72


def _draw(model: Model, sheet: Sheet, names: list[str], note: str) -> Figure:
    corners = [sheet.centres - sheet.box / 2, sheet.centres + sheet.box / 2]
    for arrow in sheet.arrows:
        corners += [arrow.curve, arrow.label_centre + np.array([-0.5, 0.5]) * arrow.label_size]
    points = np.concatenate(corners)
    lines = note.split("\n")
    width = max(np.ptp(points.real), *(_size(line, _NOTE_POINTS).real for line in lines)) + 0.4
    middle = (points.real.min() + points.real.max()) / 2
    bottom, top = points.imag.min() - 0.35 - 0.18 * len(lines), points.imag.max() + 0.2
    figure, axes = new_figure(size=(width, top - bottom))
    # One unit of data is one inch, so that labels take the room that was measured for them.
    figure.set_layout_engine("none")
    axes.set(position=(0, 0, 1, 1), xlim=(middle - width / 2, middle + width / 2), ylim=(bottom, top))
    axes.set_axis_off()
    for compartment, name, centre in zip(model.compartments, names, sheet.centres, strict=True):
        colour = COLOURS["infected" if compartment in model.infected else "uninfected"]
        _draw_box(axes, name, centre, sheet.box, colour)
    for arrow in sheet.arrows:
        _draw_arrow(axes, arrow)
    axes.text(middle, bottom + 0.1, note, size=_NOTE_POINTS, ha="center", va="bottom", color="#555555")
    return figure


def _draw_box(axes: Axes, name: str, centre: complex, size: complex, colour: str) -> None:
    corner = centre - size / 2
    box = FancyBboxPatch((corner.real, corner.imag), size.real, size.imag, "round,pad=0,rounding_size=0.07")
    box.set(facecolor=to_rgba(colour, 0.35), edgecolor=colour, linewidth=1.4)
    axes.add_patch(box)
    axes.text(centre.real, centre.imag, name, size=_NAME_POINTS, ha="center", va="center")


def _draw_arrow(axes: Axes, arrow: Arrow) -> None:
    colour = "#222222" if arrow.inner else "#777777"
    # The head is drawn apart from the line, so that it is never dashed.
    shaft = arrow.curve[:-1]
    axes.plot(
        shaft.real, shaft.imag, "--" if arrow.infection else "-", color=colour, linewidth=1.1, snap=False
    )
    tip = arrow.curve[[-4, -1]]
    head = Path(np.column_stack([tip.real, tip.imag]))
    axes.add_patch(FancyArrowPatch(path=head, arrowstyle="-|>", mutation_scale=13, color=colour, snap=False))
    centre = arrow.label_centre
    axes.text(centre.real, centre.imag, arrow.label, size=_LABEL_POINTS, ha="center", va="center")
