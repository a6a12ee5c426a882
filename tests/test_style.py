"""What all figures share: panel letters, plain text, and arrows on intervals that leave a panel."""

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from dronelib.workflow import style


def test_panels_are_lettered_in_reading_order_but_not_a_colour_bar():
    figure = Figure()
    lower = figure.add_subplot(2, 1, 2, title="lower")
    right, left = figure.add_subplot(2, 2, 2), figure.add_subplot(2, 2, 1, title="left")
    bar = figure.colorbar(right.pcolormesh([[1, 2]]))
    style.finish(figure, "")
    style.finish(figure, "")
    titles = [
        left.get_title(),
        right.get_title("left"),
        lower.get_title(),
        bar.ax.get_title("left"),
    ]
    assert titles == ["(a) left", "(b)", "(c) lower", ""]


def test_an_interval_that_leaves_the_panel_gets_an_arrow():
    axes = Figure().add_subplot(ylim=(0, 10))
    style.intervals(axes, [1, 2, 3], [1, -4, 2], [5, 6, np.inf], "k")
    assert [line.get_xydata().tolist() for line in axes.lines] == [[[2, 0]], [[3, 10]]]
    assert [ends[:, 1].tolist() for ends in axes.collections[0].get_segments()] == [
        [1, 5],
        [0, 6],
        [2, 10],
    ]


def test_a_reader_s_own_logarithmic_axis_is_typeset_under_our_defaults():
    def width_of_a_tick():
        axes = Figure().add_subplot(xscale="log", xlim=(10, 1000))
        axes.figure.draw_without_rendering()
        label = axes.get_xticklabels()[1]
        return label.get_window_extent().width / label.get_fontsize()

    with mpl.rc_context():
        mpl.rcdefaults()
        typeset = width_of_a_tick()
        style.use()
        assert width_of_a_tick() < 1.5 * typeset  # its source, in dollars, is far wider


def test_dollars_in_a_name_are_not_mathematics():
    name = "$a^$"  # as mathematics, it cannot be drawn
    with mpl.rc_context():
        style.use()
        axes = Figure().add_subplot(title=name)
        axes.barh([name], [1], label=name)
        axes.legend()
        style.finish(axes.figure, name)
        axes.figure.draw_without_rendering()
    assert axes.get_yticklabels()[0].get_text() == name
