"""Run real clients on tilegl and on llvmpipe, and check that their pictures agree."""

import shutil
import sys
from dataclasses import dataclass, field
from pathlib import Path

import library
import numpy as np
from library import HERE, MUJOCO, VTK, ClientError, Library
from PIL import Image

# Pictures agree when under this share of their pixels has a channel that is off by more than the tolerance.
MOST_DIFFERENT = 0.02
TOLERANCE = 16
# Two blank pictures would agree too.
FEWEST_COLORS = 8
BUILD = HERE.parents[1] / "target" / "clients"
NO_SERVER = {"DISPLAY": ""}


@dataclass
class Client:
    # `{}` stands for the directory that gets its pictures.
    command: list[str]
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
CLIENTS = {
    "mujoco-egl": Client([*MUJOCO, *SAVE], {"MUJOCO_GL": "egl", **NO_SERVER}),
    "mujoco-osmesa": Client([*MUJOCO, *SAVE], {"MUJOCO_GL": "osmesa", **NO_SERVER}),
    "mujoco-fork": Client([*MUJOCO, *SAVE, "--fork"], {"MUJOCO_GL": "egl", **NO_SERVER}, peer_command=[*MUJOCO, *SAVE]),
    "vtk-egl": Client([*VTK, *SAVE], {"VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow", **NO_SERVER}),
    "vtk-osmesa": Client([*VTK, *SAVE], {"VTK_DEFAULT_OPENGL_WINDOW": "vtkOSOpenGLRenderWindow", **NO_SERVER}),
    "vtk-glx": Client([*VTK, *SAVE], {"VTK_DEFAULT_OPENGL_WINDOW": "vtkXOpenGLRenderWindow"}),
    "vtk-surface": Client([*VTK, *SAVE, "--surface"], {"VTK_DEFAULT_OPENGL_WINDOW": "vtkXOpenGLRenderWindow"}),
    "moderngl": Client([sys.executable, str(HERE / "moderngl_scene.py"), *SAVE], NO_SERVER),
    "openscad": Client([str(HERE / "openscad"), "{}"]),
    **{
        name: Client([str(BUILD / name), "{}/frame.ppm"], preload=True)
        for name in ("glfw", "sdl2", "freeglut", "glew", "epoxy")
    },
}


def share_different(ours: Path, theirs: Path) -> float:
    if not ours.exists():
        raise ClientError(f"it did not write {ours}")
    a, b = (np.asarray(Image.open(path).convert("RGB"), int) for path in (ours, theirs))
    if len(np.unique(b @ [1, 1 << 8, 1 << 16])) < FEWEST_COLORS:
        raise ClientError(f"{theirs} is nearly blank")
    return float((abs(a - b).max(axis=2) > TOLERANCE).mean()) if a.shape == b.shape else 1.0


def compare(name: str, libraries: list[Library]) -> str:
    ours, theirs = (CLIENTS[name].draw(name, on) for on in libraries)
    shares = {path.name: share_different(ours / path.name, path) for path in sorted(theirs.iterdir())}
    report = ", ".join(f"{Path(picture).stem} {share:.2%}" for picture, share in shares.items())
    if not shares or max(shares.values()) >= MOST_DIFFERENT:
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
