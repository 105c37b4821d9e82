"""Viewers over VTK: a volume or a cloud of points in pyvista, or a model with f3d's effects."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import renderer
import scene
from numpy.typing import NDArray

Camera = Callable[[int], NDArray[np.generic]]


def orbit(size: tuple[int, int], fill: Callable[[Any, Any], None]) -> Camera:
    import pyvista

    plotter = pyvista.Plotter(off_screen=True, window_size=list(size))
    fill(pyvista, plotter)
    plotter.show(auto_close=False)

    def look(frame: int) -> NDArray[np.generic]:
        plotter.camera.azimuth = 3 * frame
        plotter.render()
        return np.asarray(plotter.image)

    return look


def volume(size: tuple[int, int]) -> Camera:
    def fill(pyvista: Any, plotter: Any) -> None:
        x, y, z = np.indices((128, 128, 128), np.float32) / 12
        grid = pyvista.ImageData(dimensions=x.shape)
        grid["density"] = (np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x)).ravel()
        mapper = plotter.add_volume(grid, opacity="sigmoid_10", mapper="gpu").mapper
        # Otherwise a slow library takes fewer samples.
        mapper.AutoAdjustSampleDistancesOff()

    return orbit(size, fill)


def points(size: tuple[int, int]) -> Camera:
    def fill(_: Any, plotter: Any) -> None:
        places = np.random.default_rng(1).normal(size=(1_000_000, 3)).astype(np.float32)
        plotter.add_points(places, scalars=places[:, 2], point_size=2)

    return orbit(size, fill)


def f3d(size: tuple[int, int]) -> Camera:
    from f3d import Engine

    turn, around = np.indices((300, 60)).reshape(2, -1) * [[2 * np.pi / 300], [2 * np.pi / 60]]
    reach = 1 + (0.35 + 0.08 * np.sin(9 * turn)) * np.cos(around)
    corners = np.stack([reach * np.cos(turn), reach * np.sin(turn), 0.35 * np.sin(around)], 1)
    index = 1 + np.arange(len(corners)).reshape(300, 60)
    faces = np.stack([np.roll(index, step, (0, 1)).ravel() for step in [(0, 0), (1, 0), (1, 1), (0, 1)]], 1)
    engine = Engine.create_egl()
    engine.window.size = size
    # As the f3d command shows a file.
    effects = {
        "render.grid.enable": True,
        "render.effect.tone_mapping": True,
        "render.effect.antialiasing.mode": "fxaa",
    }
    engine.options.update(effects)
    with tempfile.TemporaryDirectory() as folder:
        lines = [f"{kind} {' '.join(map(str, row))}" for kind, rows in [("v", corners), ("f", faces)] for row in rows]
        (model := Path(folder, "ring.obj")).write_text("\n".join(lines))
        engine.scene.add(model)

    def look(_: int) -> NDArray[np.generic]:
        engine.window.camera.azimuth(3)
        return np.frombuffer(engine.window.render_to_image().content, np.uint8).reshape(size[1], size[0], -1)[::-1]

    return look


def main() -> None:
    viewers = {viewer.__name__: viewer for viewer in (volume, points, f3d)}
    cli = scene.arguments(__doc__)
    cli.add_argument("viewer", choices=viewers)
    args = cli.parse_args()
    camera = viewers[args.viewer](args.size)
    first = camera(0)
    scene.play(args, renderer.name(), camera, lambda: {args.viewer: first})


if __name__ == "__main__":
    main()
