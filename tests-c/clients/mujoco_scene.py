"""MuJoCo's renderer, through whichever door MUJOCO_GL names: colour, depth and segmentation."""

import multiprocessing
from pathlib import Path

import mujoco
import numpy as np
import scene
from numpy.typing import NDArray
from OpenGL import GL

WORKER_SECONDS = 120


class World:
    def __init__(self, width: int, height: int) -> None:
        self.model = mujoco.MjModel.from_xml_path(str(Path(__file__).with_suffix(".xml")))
        self.model.vis.global_.offwidth, self.model.vis.global_.offheight = width, height
        self.data = mujoco.MjData(self.model)
        mujoco.mj_forward(self.model, self.data)
        self.camera = mujoco.MjvCamera()
        self.camera.lookat, self.camera.distance, self.camera.elevation = (0, 0, 0.4), 3.5, -20
        self.renderer = mujoco.Renderer(self.model, height, width)

    def draw(self, frame: int) -> NDArray[np.generic]:
        self.camera.azimuth = 100 + 3 * frame
        self.renderer.update_scene(self.data, self.camera)
        return np.asarray(self.renderer.render())

    def every_mode(self) -> scene.Pictures:
        color = self.draw(0)
        self.renderer.enable_depth_rendering()
        depth = np.clip(self.draw(0).astype(float) * 40, 0, 255)
        self.renderer.enable_segmentation_rendering()
        segments = (self.draw(0).astype(int)[..., :1] + 1) * [53, 101, 197] % 256
        self.renderer.disable_segmentation_rendering()
        return {"color": color, "depth": depth, "segments": segments}


def draw_in_worker(own_context: bool) -> NDArray[np.generic]:
    return (World(*args.size) if own_context else world).draw(0)


def every_mode_after_forking() -> scene.Pictures:
    """Workers that inherit the parent's context, and workers that make their own, must draw the parent's picture."""
    expected = world.draw(0)
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        frames = pool.map_async(draw_in_worker, [False, True, False, True], chunksize=1).get(WORKER_SECONDS)
    if not all(np.array_equal(frame, expected) for frame in frames):
        raise SystemExit("a worker's picture is not its parent's")
    return world.every_mode()


if __name__ == "__main__":
    cli = scene.arguments(__doc__)
    cli.add_argument("--fork", action="store_true", help="also draw in forked workers")
    args = cli.parse_args()
    world = World(*args.size)
    pictures = every_mode_after_forking if args.fork else world.every_mode
    scene.play(args, GL.glGetString(GL.GL_RENDERER).decode(), world.draw, pictures)
    world.renderer.close()
