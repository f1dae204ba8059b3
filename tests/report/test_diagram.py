from itertools import combinations

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import FancyBboxPatch

from revax.model import builtin_names, load_model, model_from_dict
from revax.report.diagram import flow_diagram

WORDY = {
    "name": "wordy",
    "compartments": ["Susceptible", "in_hospital", "é", "alone"],
    "parameters": {"contact_rate": 1, "beds": 2, "β": 1},
    "flows": [
        {"from": "Susceptible", "to": "é", "rate": "contact_rate * Susceptible * é / (1 + é)"},
        {"from": "é", "to": "in_hospital", "rate": "min(beds, β * é)"},
        {"from": "é", "to": "in_hospital", "per_capita": "0.01"},
        {"from": "in_hospital", "to": "é", "per_capita": "abs(sin(t)) * exp(-β)"},
        {"to": "Susceptible", "rate": "sqrt(beds)"},
    ],
    "initial": {"Susceptible": 1},
}


@pytest.mark.parametrize("name", [*builtin_names(), "wordy"])
def test_nothing_overlaps_as_rendered(name):
    model = model_from_dict(WORDY) if name == "wordy" else load_model(name)
    figure = flow_diagram(model)
    FigureCanvasAgg(figure).draw()
    (axes,) = figure.axes
    boxes = [patch.get_window_extent() for patch in axes.patches if isinstance(patch, FancyBboxPatch)]
    assert len(boxes) == len(model.compartments)
    texts = [text.get_window_extent() for text in axes.texts]
    names, labels = texts[: len(boxes)], texts[len(boxes) :]
    assert all(box.width > text.width for box, text in zip(boxes, names, strict=True))
    assert all(text.get_text().startswith("$") for text in axes.texts[:-1])
    for first, second in combinations(boxes + labels, 2):
        assert not first.overlaps(second)
    for area in boxes + labels:
        assert figure.bbox.count_contains(area.corners()) == 4
        for line in axes.lines:
            assert area.count_contains(axes.transData.transform(line.get_xydata())) == 0


def test_each_flow_is_an_arrow_from_its_source_to_its_target():
    model = load_model("mukhtar")
    (axes,) = flow_diagram(model).axes
    centres = [complex(*text.get_position()) for text in axes.texts[: len(model.compartments)]]

    def box_at(point):
        offsets = [complex(*point) - centre for centre in centres]
        touching = [abs(offset.real) < 0.45 and abs(offset.imag) < 0.35 for offset in offsets]
        return model.compartments[touching.index(True)] if any(touching) else None

    drawn = {
        (box_at(line.get_xydata()[0]), box_at(line.get_xydata()[-1])): (
            label.get_text(),
            line.get_linestyle(),
        )
        for line, label in zip(axes.lines, axes.texts[len(centres) : -1], strict=True)
    }
    assert set(drawn) == {(flow.source, flow.target) for flow in model.system.flows}
    assert drawn["S", "E"] == (r"$\lambda$", "--")
    assert drawn["I", None] == (r"$\mu + \theta$", "-")
