"""Box plots and convergence curves, with a small panel for each instance."""

import io
import math
import warnings
from collections.abc import Callable

import numpy as np
from matplotlib import figure, style
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray
from PIL import Image

from hybridss.experiment.record import Run
from hybridss.experiment.report.document import Figure
from hybridss.experiment.samples import Sample, Samples, title
from validator.text import printable

COLUMNS = 4
MOST_PANELS = 60
CURVE_POINTS = 200
# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = {"ss": "#777777", "ssv1": "#E69F00", "ssv2": "#0072B2", "hybrid": "#009E73"}
SPARE_COLOURS = ("#D55E00", "#CC79A7", "#56B4E9", "#000000", "#F0E442")
STYLE = {
    "font.size": 8,
    "text.parse_math": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
}

Draw = Callable[[Axes, dict[str, Sample], dict[str, str]], None]


def box_plots(samples: Samples, set_name: str) -> Figure:
    caption = f"{title(set_name)}: the penalties of the feasible runs, which are counted below."
    return _figure(samples, set_name, "penalties", caption, _boxes)


def convergence(samples: Samples, set_name: str) -> Figure:
    caption = (
        f"{title(set_name)}: the median run's best penalty against seconds. "
        "A curve starts once most runs are feasible."
    )
    return _figure(samples, set_name, "convergence", caption, _curves)


def median_curve(runs: list[Run], times: NDArray[np.float64]) -> NDArray[np.float64]:
    """A run counts as infinitely bad until it is feasible, and keeps its best once it has ended."""
    curves = []
    for run in runs:
        moments = [seconds for seconds, _ in run.history]
        penalties = np.array([math.inf, *(penalty for _, penalty in run.history)])
        curves.append(penalties[np.searchsorted(moments, times, side="right")])
    return np.median(curves, axis=0)


def _figure(samples: Samples, set_name: str, kind: str, caption: str, draw: Draw) -> Figure:
    names = samples.sets[set_name]
    if len(names) > MOST_PANELS:
        names, caption = names[:MOST_PANELS], f"{caption} The first {MOST_PANELS} are shown."
    methods = samples.methods(names)
    spare = [method for method in samples.methods() if method not in COLOURS]
    colours = COLOURS | {
        name: SPARE_COLOURS[n % len(SPARE_COLOURS)] for n, name in enumerate(spare)
    }
    columns, rows = min(len(names), COLUMNS), math.ceil(len(names) / COLUMNS)
    with style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        size = (max(2.4 * columns, 4.8), 1.7 * rows + 0.4)
        canvas = figure.Figure(size, dpi=100, layout="constrained")
        for place, name in enumerate(names, 1):
            axes = canvas.add_subplot(rows, columns, place)
            axes.set_title(printable(name)[:30])
            axes.yaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
            if place % columns == 1 % columns:
                axes.set_ylabel("penalty")
            draw(axes, {method: samples[name, method] for method in methods}, colours)
        keys = [Patch(color=colours[method], label=method) for method in methods]
        canvas.legend(handles=keys, loc="outside upper center", ncols=2 * columns, frameon=False)
        drawn, packed = io.BytesIO(), io.BytesIO()
        canvas.savefig(drawn, format="png")
    # A palette makes the file a third of the size.
    Image.open(drawn).convert("RGB").quantize(dither=Image.Dither.NONE).save(packed, "png")
    return Figure(f"{set_name}-{kind}", caption, packed.getvalue())


def _boxes(axes: Axes, by_method: dict[str, Sample], colours: dict[str, str]) -> None:
    for place, (method, sample) in enumerate(by_method.items()):
        if sample.penalties:
            colour = colours[method]
            axes.boxplot(
                sample.penalties,
                positions=[place],
                widths=0.6,
                patch_artist=True,
                manage_ticks=False,
                boxprops={"facecolor": (colour, 0.35), "edgecolor": colour},
                medianprops={"color": colour, "linewidth": 2},
                whiskerprops={"color": colour},
                capprops={"color": colour},
                flierprops={"markeredgecolor": colour, "markersize": 3},
            )
    counts = [f"{len(sample.penalties)}/{len(sample.runs)}" for sample in by_method.values()]
    axes.set_xticks(range(len(counts)), counts)
    axes.set_xlim(-0.6, len(counts) - 0.4)
    _frame(axes, [penalty for sample in by_method.values() for penalty in sample.penalties])


def _curves(axes: Axes, by_method: dict[str, Sample], colours: dict[str, str]) -> None:
    ends = [run.seconds or 0 for sample in by_method.values() for run in sample.finished]
    times = np.linspace(0, max(ends, default=0) or 1, CURVE_POINTS)
    shown: list[float] = []
    for method, sample in by_method.items():
        if sample.finished:
            curve = median_curve(sample.finished, times)
            axes.step(times, curve, where="post", color=colours[method])
            late = curve[CURVE_POINTS // 10 :]  # the first plunge would flatten all that follows
            shown += late[np.isfinite(late)].tolist()
    axes.set_xlim(0, times[-1])
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.xaxis.set_major_formatter("{x:g} s")
    _frame(axes, shown)


def _frame(axes: Axes, values: list[float]) -> None:
    if not values:
        axes.set_yticks([])
        axes.text(0.5, 0.5, "nothing feasible", ha="center", transform=axes.transAxes)
        return
    margin = max(0.08 * (max(values) - min(values)), 0.5)
    axes.set_ylim(min(values) - margin, max(values) + margin)
