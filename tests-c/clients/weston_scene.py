"""Take a screenshot of a headless Weston that composites with OpenGL ES: a turned desktop under a translucent window."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

SETTINGS = "[core]\nidle-time=0\n[shell]\npanel-position=none\nstartup-animation=none\nbackground-image={}\n"
TRIES = 100


def write_pattern(path: Path, size: int, alpha: int) -> None:
    y, x = np.mgrid[:size, :size] * 255 // size
    Image.fromarray(np.dstack([x, y, x ^ y, np.full_like(x, alpha)]).astype(np.uint8)).save(path)


def steady_screenshot(home: Path, unlike: bytes = b"") -> Image.Image:
    """One that has more than a colour, and is the same twice running."""
    before = b""
    for _ in range(TRIES):
        time.sleep(0.3)
        subprocess.run(["weston-screenshooter"], cwd=home, check=False)
        for path in home.glob("wayland-screenshot*.png"):
            picture = Image.open(path).convert("RGB")
            path.unlink()
            if picture.tobytes() == before != unlike and not picture.getcolors(1):
                return picture
            before = picture.tobytes()
    sys.exit("Weston's picture never settled")


def main() -> None:
    with tempfile.TemporaryDirectory() as directory:
        home = Path(directory)
        os.environ.update(XDG_RUNTIME_DIR=directory, WAYLAND_DISPLAY="scene")
        write_pattern(home / "desktop.png", 200, 255)
        write_pattern(home / "window.png", 256, 160)
        (home / "weston.ini").write_text(SETTINGS.format(home / "desktop.png"))
        options = ["--width=640", "--height=480", "--transform=rotate-90", f"--config={home}/weston.ini"]
        # Only --debug lets a client take screenshots.
        command = ["weston", "--backend=headless-backend.so", "--use-gl", "--debug", "--socket=scene", *options]
        with subprocess.Popen(command) as weston:
            try:
                desktop = steady_screenshot(home)
                with subprocess.Popen(["weston-image", "window.png"], cwd=home) as window:
                    picture = steady_screenshot(home, desktop.tobytes())
                    window.terminate()
            finally:
                weston.terminate()
    picture.save(Path(sys.argv[1], "screen.png"))


if __name__ == "__main__":
    main()
