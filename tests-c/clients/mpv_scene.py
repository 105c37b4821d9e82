"""mpv plays an uncompressed 960x540 film in an X window, as fast as it can. The rate includes its start."""

import argparse
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

WIDTH, HEIGHT, FRAMES, PLAYS = 960, 540, 30, 8
OPTIONS = ["--no-config", "--vo=gpu", "--gpu-context=x11egl", "--gpu-sw", "--untimed", "--opengl-swapinterval=0"]


def write_film(path: Path) -> None:
    with path.open("wb") as film:
        film.write(f"YUV4MPEG2 W{WIDTH} H{HEIGHT} F30:1 C420\n".encode())
        for frame in range(FRAMES):
            film.write(b"FRAME\n")
            for step, wave in [(1, 9), (2, 40), (2, 70)]:
                y, x = np.indices((HEIGHT // step, WIDTH // step))
                film.write((128 + 100 * np.sin((x + 4 * frame) / wave) * np.cos(y / wave)).astype(np.uint8).tobytes())


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("--size", default="1280x720", help="of the window")
    args = cli.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_film(film := Path(folder, "film.y4m"))
        command = [
            "mpv",
            *OPTIONS,
            "--msg-level=vo=v",
            f"--geometry={args.size}",
            f"--loop-file={PLAYS - 1}",
            str(film),
        ]
        start = time.perf_counter()
        log = subprocess.check_output(command, stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT, text=True)
        elapsed = time.perf_counter() - start
    print("GL_RENDERER:", re.findall(r"GL_RENDERER='(.*)'", log)[0])
    print(f"Frames per second: {FRAMES * PLAYS / elapsed:.2f}")


if __name__ == "__main__":
    main()
