"""A fit's figures in Matplotlib. The engine chooses the nodes, the layout and the colours."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, optional_module
from ._outputs import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CHAINS = 8
_MOST_LAYERS = 12
_MOST_NAMED = 40


class Picture:
    """The nodes that are drawn, sorted by mode, group and layer."""

    def __init__(self, frames: Mapping[str, Frame], all_nodes: Frame) -> None:
        self.nodes = {name: np.asarray(values) for name, values in frames["nodes"]}
        self.nodes |= {name: np.asarray(values)[self.nodes["index"]] for name, values in all_nodes}
        self.edges = {name: np.asarray(values) for name, values in frames["edges"]}
        self.outlines = dict(frames["outlines"])
        self.size = len(self.nodes["index"])
        self.nodes.setdefault("mode", np.ones(self.size, dtype=int))
        self.similarity = frames["similarity"][0][1].reshape(self.size, self.size)
        total = len(all_nodes[0][1])
        self.remark = f" ({self.size} of {total} nodes)" if self.size < total else ""

    def keep_relation(self, relation: str) -> None:
        kept = self.edges["relation"] == relation
        if not kept.any():
            known = [name for name in dict.fromkeys(self.edges["relation"].tolist()) if name]
            raise InputError(f"`relation` {relation!r} is not among those with edges: {known}")
        self.edges = {name: values[kept] for name, values in self.edges.items()}
        self.remark = (f": {relation}" if relation else "") + self.remark


def _axes(ax: Axes | None) -> Axes:
    pyplot = optional_module("matplotlib.pyplot", "plot")
    return ax if ax is not None else pyplot.subplots(figsize=(7, 5.5), layout="constrained")[1]


def _add_legend(ax: Axes, picture: Picture, with_modes: bool) -> None:
    from matplotlib.lines import Line2D

    colours = dict(zip(picture.nodes["layer"].tolist(), picture.nodes["colour"], strict=True))
    entries = [(name, colour, "o") for name, colour in colours.items()][:_MOST_LAYERS]
    if len(colours) > _MOST_LAYERS:
        entries.append((f"and {len(colours) - _MOST_LAYERS} more", "none", "o"))
    if with_modes:
        entries += [("mode 1", "grey", "o"), ("mode 2", "grey", "s")]
    handles = [
        Line2D([], [], linestyle="", color=colour, marker=mark) for _, colour, mark in entries
    ]
    legend = ax.legend(
        handles,
        [" "] * len(handles),
        title="Layer",
        frameon=False,
        fontsize=8,
        labelspacing=0.25,
        loc="upper left",
        bbox_to_anchor=(1, 1),
    )
    # Set afterwards, since Matplotlib hides a label that starts with an underscore.
    for text, (name, _, _) in zip(legend.get_texts(), entries, strict=True):
        text.set(text=_shortened(name), parse_math=False)


def _shortened(name: str) -> str:
    return name if len(name) <= 20 else name[:19] + "…"


def _draw_outlines(ax: Axes, outlines: Mapping[str, Any], radius: float) -> None:
    for group in np.unique(outlines["group"]):
        x, y = (outlines[axis][outlines["group"] == group] for axis in "xy")
        for colour, width in (("0.55", 2.6 * radius + 1.5), ("0.94", 2.6 * radius)):
            ax.plot(
                [*x, x[0]],
                [*y, y[0]],
                "o-",
                color=colour,
                linewidth=width,
                markersize=width,
                markeredgewidth=0,
                solid_capstyle="round",
                solid_joinstyle="round",
                zorder=0,
            )
        ax.fill(x, y, color="0.94", zorder=0)
        ax.annotate(
            str(group),
            (x[y.argmax()], y.max()),
            (0, 1.3 * radius + 2),
            textcoords="offset points",
            ha="center",
            va="bottom",
        )


def _draw_edges(ax: Axes, edges: Mapping[str, Any], places: NDArray[np.float64]) -> None:
    from matplotlib.collections import LineCollection

    drawn = edges["is_drawn"] == 1
    starts, ends = places[edges["source"][drawn]], places[edges["target"][drawn]]
    alpha = float(np.clip(6 / np.sqrt(len(starts) + 1), 0.05, 0.6))
    lines = LineCollection(list(np.stack([starts, ends], axis=1)), colors="0.33", zorder=1)
    ax.add_collection(lines).set(linewidth=0.3 + alpha, alpha=alpha)
    steps = ends - starts
    lengths = np.hypot(*steps.T)
    arcs = (edges["is_arc"][drawn] == 1) & (lengths > 0)
    if arcs.any():
        # Short of the target, where the heads of a popular node would hide one another.
        tips = (starts + 0.75 * steps)[arcs]
        head: dict[str, Any] = {
            "scale": 50,
            "width": 0.002,
            "headwidth": 7,
            "headlength": 10,
            "headaxislength": 10,
        }
        ax.quiver(
            *tips.T, *steps[arcs].T / lengths[arcs], pivot="tip", color="0.33", alpha=alpha, **head
        )


def _draw_network(ax: Axes, picture: Picture) -> None:
    nodes = picture.nodes
    radius = float(np.clip(60 / np.sqrt(picture.size), 4, 9))
    _draw_outlines(ax, picture.outlines, radius)
    _draw_edges(ax, picture.edges, np.column_stack([nodes["x"], nodes["y"]]))
    for mode, marker in ((1, "o"), (2, "s")):
        x, y, colours = (nodes[name][nodes["mode"] == mode] for name in ("x", "y", "colour"))
        ax.scatter(x, y, radius**2, colours.tolist(), marker=marker, linewidths=0, zorder=2)
    ax.set(xlim=(-0.06, 1.06), ylim=(-0.06, 1.1), aspect="equal")
    ax.set_axis_off()
    _add_legend(ax, picture, with_modes=nodes["mode"].max() == 2)


def _mark_side(ax: Axes, nodes: Mapping[str, Any], is_across: bool, margin: float) -> None:
    """Draws a strip of the layers' colours, and lines between the groups, which it numbers."""
    count = len(nodes["group"])
    bar, line = (ax.bar, ax.axvline) if is_across else (ax.barh, ax.axhline)
    bar(np.arange(count), margin, 1, -0.5 - 1.3 * margin, color=nodes["colour"], linewidth=0)
    starts = np.flatnonzero(np.diff(nodes["group"], prepend=0))
    for start in starts[1:]:
        line(start - 0.5, color="0.45", linewidth=0.5)
    sizes = np.diff(starts, append=count)
    has_room = sizes >= count / 28
    axis = ax.xaxis if is_across else ax.yaxis
    if count <= _MOST_NAMED and not is_across:
        axis.set_ticks(range(count), map(_shortened, nodes["node"]), parse_math=False, fontsize=7)
    else:
        axis.set_ticks(
            (starts + sizes / 2 - 0.5)[has_room],
            map(str, nodes["group"][starts][has_room]),
            fontsize=8,
        )
        axis.set_label_text("Nodes, by group")


def _draw_matrix(
    ax: Axes, picture: Picture, cells: NDArray[Any], label: str, by_mode: bool
) -> None:
    """Unobserved pairs are grey, and negative weights red."""
    from matplotlib import colormaps

    lowest, highest = np.nanmin(cells), np.nanmax(abs(cells)) or 1
    has_two_sides = by_mode and picture.nodes["mode"].max() == 2
    down = picture.nodes["mode"] == 1 if has_two_sides else np.full(picture.size, True)
    across = ~down if has_two_sides else down
    image = ax.imshow(
        cells[np.ix_(down, across)],
        cmap=colormaps["RdBu" if lowest < 0 else "Blues"].with_extremes(bad="0.7"),
        vmin=-highest if lowest < 0 else 0,
        vmax=highest,
        interpolation="nearest",
        aspect="auto" if has_two_sides else "equal",
    )
    for own, other, is_across in ((across, down, True), (down, across, False)):
        nodes = {name: values[own] for name, values in picture.nodes.items()}
        _mark_side(ax, nodes, is_across, other.sum() / 50)
    ax.set(
        xlim=(-0.5 - 0.026 * across.sum(), across.sum() - 0.5),
        ylim=(down.sum() - 0.5, -0.5 - 0.026 * down.sum()),
    )
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    ax.figure.colorbar(image, cax=ax.inset_axes((1.04, 0, 0.03, 0.3)), label=label)
    _add_legend(ax, picture, with_modes=False)


def _adjacency(picture: Picture) -> NDArray[np.float64]:
    edges = picture.edges
    cells = np.zeros((picture.size, picture.size))
    cells[edges["source"], edges["target"]] = edges["weight"]
    mutual = edges["is_arc"] == 0
    cells[edges["target"][mutual], edges["source"][mutual]] = edges["weight"][mutual]
    return cells


def plot_nodes(kind: str, picture: Picture, relation: str | None, ax: Axes | None) -> Axes:
    titles = {
        "network": "The network and its groups",
        "similarity": "Posterior similarity",
        "adjacency": "The edges",
    }
    if kind not in titles:
        raise InputError(f"`kind` must be network, similarity, adjacency or trace, not {kind!r}")
    if relation is None and kind == "adjacency" and len(picture.edges["relation"]) > 0:
        relation = str(picture.edges["relation"][0])
    if relation is not None and kind != "similarity":
        picture.keep_relation(str(relation))
    ax = _axes(ax)
    if kind == "network":
        _draw_network(ax, picture)
    elif kind == "similarity":
        _draw_matrix(ax, picture, picture.similarity, "P(same group)", by_mode=False)
    else:
        _draw_matrix(ax, picture, _adjacency(picture), "Weight", by_mode=True)
    ax.set_title(titles[kind] + picture.remark, parse_math=False)
    return ax


def plot_trace(
    warmup: Mapping[str, NDArray[Any]], traces: Mapping[str, NDArray[Any]], ax: Axes | None
) -> Axes:
    name, label = (
        ("log_likelihood", "Log-likelihood") if "log_likelihood" in traces else ("groups", "Groups")
    )
    kept = traces[name]
    before = warmup.get(name, kept[:, :0])
    ax = _axes(ax)
    draws = np.arange(1 - before.shape[1], kept.shape[1] + 1)
    ax.plot(draws, np.hstack([before, kept])[:_MOST_CHAINS].T, linewidth=0.4, alpha=0.7)
    if before.size > 0:
        ax.axvspan(draws[0], 0, color="0.92", zorder=0)
        # The climb from the start would flatten the rest.
        spread = max(float(np.ptp(kept)), 1)
        ax.set_ylim(kept.min() - 0.3 * spread, kept.max() + 0.1 * spread)
    shown = f"{_MOST_CHAINS} of {len(kept)}" if len(kept) > _MOST_CHAINS else str(len(kept))
    ax.set(
        xlabel="Draw" + (", with the burn-in shaded" if before.size else ""),
        ylabel=label,
        title=f"Traces of {shown} chain{'s' * (len(kept) > 1)}",
    )
    return ax
