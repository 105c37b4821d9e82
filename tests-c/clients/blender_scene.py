"""Blender with no window: a monkey, a ball and a floor under a sun, rendered by Workbench or by Eevee."""

import argparse
from pathlib import Path
from typing import Any

import bpy
import renderer

ENGINES = {"workbench": "BLENDER_WORKBENCH", "eevee": "BLENDER_EEVEE"}


def paint(color: tuple[float, float, float, float], roughness: float) -> None:
    material = bpy.data.materials.new("paint")
    material.diffuse_color = color
    inputs = material.node_tree.nodes["Principled BSDF"].inputs
    inputs["Base Color"].default_value, inputs["Roughness"].default_value = color, roughness
    bpy.context.object.data.materials.append(material)


def build() -> Any:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_plane_add(size=12, location=(0, 0, -1))
    paint((0.6, 0.6, 0.6, 1), 0.8)
    bpy.ops.mesh.primitive_monkey_add(location=(-1, 0, 0))
    paint((0.8, 0.3, 0.1, 1), 0.5)
    bpy.ops.mesh.primitive_uv_sphere_add(location=(1.5, 0.5, 0))
    bpy.ops.object.shade_smooth()
    paint((0.1, 0.3, 0.8, 1), 0.2)
    bpy.ops.object.light_add(type="SUN", rotation=(0.7, 0.3, 0.4))
    bpy.context.object.data.energy = 3
    bpy.ops.object.camera_add(location=(0, -8, 3), rotation=(1.2, 0, 0))
    scene = bpy.context.scene
    scene.camera = bpy.context.object
    scene.render.resolution_x, scene.render.resolution_y, scene.render.dither_intensity = 640, 480, 0
    scene.eevee.taa_render_samples = 16
    return scene


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("pictures", type=Path, metavar="DIR")
    cli.add_argument("engines", nargs="+", choices=ENGINES)
    args, scene = cli.parse_args(), build()
    print(f"GL_RENDERER: {renderer.name()}", flush=True)
    for name in args.engines:
        scene.render.engine, scene.render.filepath = ENGINES[name], str(args.pictures / f"{name}.png")
        bpy.ops.render.render(write_still=True)


if __name__ == "__main__":
    main()
