"""Observations as robot learning takes them: dm_control's walker, Gymnasium's ant, or PyBullet's arm and robot."""

import importlib.util
from collections.abc import Callable

import numpy as np
import renderer
import scene
from numpy.typing import NDArray

Camera = Callable[[int], NDArray[np.generic]]


def dm_control(width: int, height: int) -> Camera:
    from dm_control import suite

    physics = suite.load("walker", "walk", task_kwargs={"random": 1}).physics
    physics.forward()
    return lambda _: np.asarray(physics.render(height, width, camera_id=0))


def gymnasium(width: int, height: int) -> Camera:
    from gymnasium import make

    world = make("Ant-v5", render_mode="rgb_array", width=width, height=height)
    world.reset(seed=1)
    return lambda _: np.asarray(world.render())


def pybullet(width: int, height: int) -> Camera:
    import pybullet as bullet
    import pybullet_data

    bullet.connect(bullet.DIRECT)
    plugin = importlib.util.find_spec("eglRenderer")
    assert plugin is not None
    bullet.loadPlugin(plugin.origin, "_eglRendererPlugin")
    bullet.setAdditionalSearchPath(pybullet_data.getDataPath())
    for model, place in [("plane", (0, 0, 0)), ("r2d2", (1, 0, 0.5)), ("kuka_iiwa/model", (0, 0, 0))]:
        bullet.loadURDF(f"{model}.urdf", place)
    lens = bullet.computeProjectionMatrixFOV(60, width / height, 0.1, 100)

    def look(frame: int) -> NDArray[np.generic]:
        view = bullet.computeViewMatrixFromYawPitchRoll((0.5, 0, 0.5), 2.5, 3 * frame, -20, 0, 2)
        picture = bullet.getCameraImage(width, height, view, lens, renderer=bullet.ER_BULLET_HARDWARE_OPENGL)
        return np.reshape(picture[2], (height, width, 4))[..., :3]

    return look


def main() -> None:
    worlds = {world.__name__: world for world in (dm_control, gymnasium, pybullet)}
    cli = scene.arguments(__doc__)
    cli.add_argument("world", choices=worlds)
    args = cli.parse_args()
    camera = worlds[args.world](*args.size)
    first = camera(0)
    scene.play(args, renderer.name(), camera, lambda: {args.world: first})


if __name__ == "__main__":
    main()
