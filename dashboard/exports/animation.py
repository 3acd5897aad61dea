"""A GIF from the frames that the browser has painted."""

import io
from collections.abc import Sequence
from typing import IO

import numpy as np
from PIL import Image

from weaklink.core import WeaklinkError

SIZE = 960, 600
_COLOURS = 127  # With the transparent one, they fit in seven bits.
_SAMPLES = 12  # Frames that choose the colours. With fewer, a piece that is soon broken up loses its own.


def animated_gif(pictures: Sequence[IO[bytes]], delays: Sequence[int]) -> bytes:
    """`pictures` are PNG files, and `delays` their times on screen in milliseconds."""
    if len(pictures) != len(delays):
        raise WeaklinkError("An animation needs one delay for each frame.")
    places = np.unique(np.linspace(0, len(pictures) - 1, _SAMPLES).round().astype(int))
    chooser, colours = _palette([_read(pictures[place]) for place in places])
    frames = [_read(picture).quantize(palette=chooser, dither=Image.Dither.NONE) for picture in pictures]
    for frame in frames:
        frame.putpalette(colours)
    file = io.BytesIO()
    # With one palette, Pillow stores only the pixels that differ from the frame before.
    frames[0].save(
        file, "GIF", save_all=True, append_images=frames[1:], duration=list(delays), loop=0, disposal=1, optimize=True
    )
    return file.getvalue()


def _read(picture: IO[bytes]) -> Image.Image:
    try:
        image = Image.open(picture, formats=["PNG"])
        if image.size == SIZE:  # Known from the header, before anything is unpacked.
            return image.convert("RGB")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise WeaklinkError("A frame of the animation is not a readable PNG file.") from error
    raise WeaklinkError(f"Each frame of an animation must be {SIZE[0]} by {SIZE[1]} pixels.")


def _palette(samples: list[Image.Image]) -> tuple[Image.Image, bytes]:
    """What sorts pixels into groups, and each group's commonest colour, so that flat areas are not a shade off."""
    together = Image.fromarray(np.concatenate([np.asarray(sample)[::2, ::2] for sample in samples]))
    chooser = together.quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    counted = sorted(together.getcolors(together.width * together.height) or [])
    seen = np.array([[colour for _, colour in counted]], dtype=np.uint8)
    groups = np.asarray(Image.fromarray(seen).quantize(palette=chooser, dither=Image.Dither.NONE))
    colours = np.array(chooser.getpalette(), dtype=np.uint8).reshape(-1, 3)
    for group, colour in zip(groups[0], seen[0], strict=True):
        colours[group] = colour
    return chooser, colours.tobytes()
