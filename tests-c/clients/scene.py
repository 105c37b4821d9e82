"""What the Python clients share: their arguments, and saving pictures or timing frames."""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pictures = dict[str, NDArray[np.generic]]
WARM_UP_FRAMES = 3


def arguments(description: str | None) -> argparse.ArgumentParser:
    cli = argparse.ArgumentParser(description=description)
    cli.add_argument("--pictures", type=Path, metavar="DIR", help="save the first frame here")
    cli.add_argument("--seconds", type=float, help="draw for this long, and print the frame rate")
    cli.add_argument("--size", type=lambda text: tuple(map(int, text.split("x"))), default=(640, 480), help="WxH")
    return cli


def play(
    args: argparse.Namespace, renderer: str, draw: Callable[[int], object], pictures: Callable[[], Pictures]
) -> None:
    """`draw` finishes the frame with the given number, and `pictures` shows the first one."""
    print(f"GL_RENDERER: {renderer}")
    if args.pictures:
        for name, pixels in pictures().items():
            Image.fromarray(pixels.astype(np.uint8)).save(args.pictures / f"{name}.png")
    if args.seconds:
        for frame in range(WARM_UP_FRAMES):
            draw(frame)
        frames, start = 0, time.perf_counter()
        while (elapsed := time.perf_counter() - start) < args.seconds:
            draw(frames)
            frames += 1
        print(f"Frames per second: {frames / elapsed:.2f}")
