"""Take a screenshot of one client's window under a headless Weston, once the window has grown.

usage: wayland_scene.py CLIENT DIRECTORY
"""

import os
import re
import signal
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

from library import HERE
from PIL import Image, ImageChops

BUILD = HERE.parents[1] / "target" / "clients"
SCREEN = (1024, 768)
WINDOW = (400, 300)
DESKTOP = (1, 2, 3)
SETTINGS = f"""[core]
modules={BUILD}/seat.so
idle-time=0
[shell]
panel-position=none
startup-animation=none
background-color=0xff010203
"""
TRIES = 60
GLFW = Path(sysconfig.get_path("platlib"), "glfw/wayland/libglfw.so")
# Each one's command, and the size that its window grows to.
CLIENTS = {
    # It grows to the screen's size. With the clock stopped, its triangle stands still.
    "simple-egl": (["faketime", "--exclude-monotonic", "-f", "2020-01-01 00:00:00", "weston-simple-egl", "-f"], SCREEN),
    "gtk4": ([str(BUILD / "wayland-gtk4")], WINDOW),
    "qt-quick": (["/usr/lib/qt6/bin/qml", str(HERE / "wayland.qml")], WINDOW),
    "sdl2": ([str(BUILD / "wayland-sdl2")], WINDOW),
    # Debian's two builds of GLFW cannot both be installed.
    "glfw": (["env", f"LD_PRELOAD={GLFW}", str(BUILD / "wayland-glfw")], WINDOW),
}
# GTK and Qt would leave GL aside on a renderer that they know to be software.
VARIABLES = {
    "GSK_RENDERER": "gl",
    "GTK_A11Y": "none",
    "QSG_INFO": "1",
    "QSG_RHI_BACKEND": "opengl",
    "QT_QPA_PLATFORM": "wayland",
    "SDL_VIDEODRIVER": "wayland",
}


def steady_window(home: Path, size: tuple[int, int]) -> Image.Image:
    """What covers the desktop, once that has the size and is the same twice running."""
    before, seen = b"", None
    for _ in range(TRIES):
        time.sleep(0.3)
        subprocess.run(["weston-screenshooter"], cwd=home, check=False)
        for path in home.glob("wayland-screenshot*.png"):
            screen = Image.open(path).convert("RGB")
            path.unlink()
            seen = ImageChops.difference(screen, Image.new("RGB", SCREEN, DESKTOP)).getbbox()
            window = screen.crop(seen)
            if window.size == size and window.tobytes() == before and not window.getcolors(1):
                return window
            before = window.tobytes()
    sys.exit(f"the window never settled at {size}; it was last {seen}")


def renderer(output: str) -> str:
    """A client that does not say has no other way to draw than the GL that EGL gives it."""
    said = re.search(r"RENDERER: (.*)", output)
    return (
        said[1]
        if said
        else subprocess.check_output(["wflinfo", "-p", "wayland", "-a", "gles2"], text=True).split("renderer string: ")[
            1
        ]
    )


def main() -> None:
    command, size = CLIENTS[sys.argv[1]]
    with tempfile.TemporaryDirectory() as directory, tempfile.TemporaryFile("w+") as output:
        home = Path(directory)
        os.environ.update(VARIABLES, XDG_RUNTIME_DIR=directory, WAYLAND_DISPLAY="scene")
        (home / "weston.ini").write_text(SETTINGS)
        options = [f"--width={SCREEN[0]}", f"--height={SCREEN[1]}", f"--config={home}/weston.ini", "--socket=scene"]
        # Only --debug lets a client take screenshots.
        with subprocess.Popen(
            ["weston", "--backend=headless-backend.so", "--use-pixman", "--debug", *options]
        ) as weston:
            try:
                while not (home / "scene").exists() and weston.poll() is None:
                    time.sleep(0.05)
                client = subprocess.Popen(command, stdout=output, stderr=output, start_new_session=True)
                try:
                    steady_window(home, size).save(Path(sys.argv[2], "window.png"))
                finally:
                    os.killpg(client.pid, signal.SIGKILL)
                    client.wait()
                    output.seek(0)
                    said = output.read()
                    print(said)
                print("GL_RENDERER:", renderer(said))
            finally:
                weston.terminate()


if __name__ == "__main__":
    main()
