"""Run real clients on tilegl and on llvmpipe, and check that their pictures agree."""

import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path

import library
import numpy as np
from library import BLENDER, CHROMIUM, HERE, MUJOCO, VTK, ClientError, Library
from PIL import Image

# A pixel differs when a channel is off by more than this. Filtering and blending round differently by less.
TOLERANCE = 4
# How many pixels of each picture may differ, which is just above how many do. Look at the pictures before raising one.
# A few are always on an edge or a shadow's, where the last bit of a position decides.
MUJOCO_LIMITS = {"color": 8, "depth": 2, "segments": 3}
VTK_LIMITS = {"edges": 2, "peeled": 2, "shadows": 3, "textured": 6, "translucent": 2, "volume": 2}
# llvmpipe's pattern of samples is upside down in a window, which changes every edge.
WINDOW_LIMITS = {"frame": 1500}
WEBGL_LIMITS = {"webgl1": 65, "webgl2": 65}
# Two blank pictures would agree too.
FEWEST_COLORS = 8
BUILD = HERE.parents[1] / "target" / "clients"
NO_SERVER = {"DISPLAY": ""}


@dataclass
class Client:
    # `{}` stands for the directory that gets its pictures, and text files that list what it is offered.
    command: list[str]
    limits: dict[str, int]
    variables: dict[str, str] = field(default_factory=dict)
    preload: bool = False
    # What llvmpipe runs, if it cannot run the same.
    peer_command: list[str] | None = None

    def draw(self, name: str, on: Library) -> Path:
        pictures = BUILD / "pictures" / name / on.name
        shutil.rmtree(pictures, ignore_errors=True)
        pictures.mkdir(parents=True)
        command = self.peer_command if self.peer_command and on.name != "tilegl" else self.command
        on.run([word.replace("{}", str(pictures)) for word in command], self.variables, self.preload)
        return pictures


SAVE = ["--pictures", "{}"]
MUJOCO_EGL = {"MUJOCO_GL": "egl", **NO_SERVER}
VTK_EGL = {"VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow", **NO_SERVER}
VTK_OSMESA = {"VTK_DEFAULT_OPENGL_WINDOW": "vtkOSOpenGLRenderWindow", **NO_SERVER}
VTK_GLX = {"VTK_DEFAULT_OPENGL_WINDOW": "vtkXOpenGLRenderWindow"}
CLIENTS = {
    "mujoco-egl": Client([*MUJOCO, *SAVE], MUJOCO_LIMITS, MUJOCO_EGL),
    "mujoco-osmesa": Client([*MUJOCO, *SAVE], MUJOCO_LIMITS, {"MUJOCO_GL": "osmesa", **NO_SERVER}),
    "mujoco-fork": Client([*MUJOCO, *SAVE, "--fork"], MUJOCO_LIMITS, MUJOCO_EGL, peer_command=[*MUJOCO, *SAVE]),
    "vtk-egl": Client([*VTK, *SAVE], VTK_LIMITS, VTK_EGL),
    "vtk-osmesa": Client([*VTK, *SAVE], VTK_LIMITS, VTK_OSMESA),
    "vtk-glx": Client([*VTK, *SAVE], VTK_LIMITS, VTK_GLX),
    "vtk-surface": Client([*VTK, *SAVE, "--surface"], {"surface": 3}, VTK_GLX),
    # With threads, llvmpipe's own picture has a striped tile now and then.
    "vtk-occlusion": Client([*VTK, *SAVE, "--occlusion"], {"occlusion": 30}, {**VTK_EGL, "LP_NUM_THREADS": "0"}),
    "moderngl": Client([sys.executable, str(HERE / "moderngl_scene.py"), *SAVE], {"cubes": 4}, NO_SERVER),
    "moderngl-compute": Client([sys.executable, str(HERE / "moderngl_compute.py"), *SAVE], {"histogram": 0}, NO_SERVER),
    # Workbench's are the colours of pixels that are fully transparent.
    "blender": Client([*BLENDER, "{}", "workbench", "eevee"], {"workbench": 120, "eevee": 6}, NO_SERVER),
    # The mesh's wide lines have the very depth of the faces that they lie on, so rounding decides which shows.
    "openscad": Client([str(HERE / "openscad"), "{}"], {"mesh": 220, "preview": 4}),
    **{
        name: Client([str(BUILD / name), "{}/frame.ppm"], WINDOW_LIMITS, preload=True)
        for name in ("glfw", "sdl2", "freeglut", "glew")
    },
    "sdl2-es": Client([str(BUILD / "sdl2-es"), "{}/frame.ppm"], {"frame": 4}, preload=True),
    "sdl2-es-egl": Client([str(BUILD / "sdl2-es"), "{}/frame.ppm"], {"frame": 4}, {"SDL_VIDEO_X11_FORCE_EGL": "1"}),
    "weston": Client([sys.executable, str(HERE / "weston_scene.py"), "{}"], {"screen": 0}, NO_SERVER),
    **{
        f"wayland-{name}": Client(
            [sys.executable, str(HERE / "wayland_scene.py"), name, "{}"], {"window": limit}, NO_SERVER
        )
        for name, limit in {"simple-egl": 0, "gtk4": 0, "qt-quick": 0, "sdl2": 6, "glfw": 6}.items()
    },
    **{
        f"chromium-{back_end}": Client([*CHROMIUM, back_end, *SAVE], WEBGL_LIMITS, NO_SERVER)
        for back_end in ("gles-egl", "gl-egl")
    },
    "epoxy": Client([str(BUILD / "epoxy"), "{}/frame.ppm"], {"frame": 6}, preload=True),
}


def count_different(ours: Path, theirs: Path) -> int:
    if not ours.exists():
        raise ClientError(f"it did not write {ours}")
    a, b = (np.asarray(Image.open(path).convert("RGB"), int) for path in (ours, theirs))
    if len(np.unique(b @ [1, 1 << 8, 1 << 16])) < FEWEST_COLORS:
        raise ClientError(f"{theirs} is nearly blank")
    if a.shape != b.shape:
        raise ClientError(f"{ours} has another size than {theirs}")
    return int((abs(a - b).max(axis=2) > TOLERANCE).sum())


def compare(name: str, libraries: list[Library]) -> str:
    limits = CLIENTS[name].limits
    ours, theirs = (CLIENTS[name].draw(name, on) for on in libraries)
    for path in theirs.glob("*.txt"):
        if missing := set(path.read_text().split()) - set((ours / path.name).read_text().split()):
            raise ClientError(f"{path.stem} lacks {', '.join(sorted(missing))}")
    pictures = sorted(path for path in theirs.iterdir() if path.suffix != ".txt")
    counts = {path.stem: count_different(ours / path.name, path) for path in pictures}
    if counts.keys() != limits.keys():
        raise ClientError(f"{theirs} has the pictures {list(counts)}, not {list(limits)}")
    report = ", ".join(f"{picture} {count} (limit {limits[picture]})" for picture, count in counts.items())
    if any(count > limits[picture] for picture, count in counts.items()):
        raise ClientError(f"the pictures in {ours.parent} disagree: {report}")
    return report


def main() -> int:
    args = library.arguments(__doc__, CLIENTS).parse_args()
    names, failed = args.names or list(CLIENTS), 0
    print("Pixels that differ:")
    for name in names:
        try:
            print(f"{name}: {compare(name, library.both(args))}", flush=True)
        except ClientError as error:
            print(f"FAILED: {name}: {error}", flush=True)
            failed += 1
    print(f"{len(names) - failed} passed, {failed} failed")
    return int(failed != 0)


if __name__ == "__main__":
    sys.exit(main())
