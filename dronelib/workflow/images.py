"""A figure as PNG or GIF. It is laid out and drawn once, where `savefig` would do each twice."""

import io
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, PngImagePlugin

MARGIN = 8
"""Pixels of white around the picture."""


def _laid_out(figure: Figure, dpi: float) -> FigureCanvasAgg:
    plt.close(figure)
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine("none")
    return canvas


def _drawn(canvas: FigureCanvasAgg) -> np.ndarray:
    canvas.draw()
    return np.array(canvas.buffer_rgba())


def _cropped(figure: Figure) -> np.ndarray:
    canvas = _laid_out(figure, plt.rcParams["savefig.dpi"])
    if all(axes.get_aspect() == "auto" for axes in figure.axes):
        pixels = _drawn(canvas)
        inked = pixels.view(np.uint32)[..., 0] != 0xFFFFFFFF
        rows, columns = (np.flatnonzero(inked.any(axis=axis)) for axis in (1, 0))
        if rows.size and not inked[[0, 1, -2, -1]].any() and not inked[:, [0, 1, -2, -1]].any():
            pixels = pixels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
            return np.pad(pixels, [(MARGIN, MARGIN)] * 2 + [(0, 0)], constant_values=255)
    # The layout can push text off the edge, above all around a map of fixed shape.
    whole, plain = io.BytesIO(), {"compress_level": 0}
    figure.savefig(whole, format="png", bbox_inches="tight", pad_inches=0.06, pil_kwargs=plain)
    return np.array(Image.open(whole))


def png(figure: Figure, notes: dict[str, str]) -> bytes:
    """The figure without its empty margins, with `notes` as its metadata. It is closed."""
    pixels = _cropped(figure)
    file, metadata = io.BytesIO(), PngImagePlugin.PngInfo()
    for key, text in notes.items():
        metadata.add_text(key, text)
    Image.fromarray(pixels).convert("RGB").save(file, "png", pnginfo=metadata, compress_level=5)
    return file.getvalue()


def gif(figure: Figure, show: Callable[[int], None], frames: int) -> bytes:
    """An animation whose frame i is the figure after `show(i)`. The figure is closed."""
    canvas, drawn, file = _laid_out(figure, 80), [], io.BytesIO()
    for frame in range(frames):
        show(frame)
        drawn.append(
            Image.fromarray(_drawn(canvas))
            .convert("RGB")
            .quantize(method=Image.Quantize.FASTOCTREE)
        )
    drawn[0].save(file, "gif", save_all=True, append_images=drawn[1:], duration=333, loop=0)
    return file.getvalue()
