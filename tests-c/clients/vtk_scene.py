"""VTK, in whichever kind of window VTK_DEFAULT_OPENGL_WINDOW names."""

import os
import re
from collections.abc import Callable, Sequence

import numpy as np
import scene
import vtkmodules.vtkRenderingFreeType
import vtkmodules.vtkRenderingVolumeOpenGL2  # noqa: F401
from vtkmodules import vtkFiltersSources as sources
from vtkmodules import vtkRenderingCore as core
from vtkmodules import vtkRenderingOpenGL2 as opengl
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonComputationalGeometry import vtkParametricRandomHills, vtkParametricTorus
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPiecewiseFunction
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkImagingCore import vtkRTAnalyticSource
from vtkmodules.vtkRenderingVolume import vtkGPUVolumeRayCastMapper


def add(renderer: core.vtkRenderer, source: vtkAlgorithm, color: tuple[float, float, float]) -> core.vtkActor:
    mapper, actor = core.vtkPolyDataMapper(), core.vtkActor()
    mapper.SetInputConnection(source.GetOutputPort())
    mapper.SetScalarRange(0, 3)
    actor.SetMapper(mapper)
    actor.GetProperty().SetColor(*color)
    actor.GetProperty().SetSpecular(0.4)
    actor.GetProperty().SetSpecularPower(30)
    renderer.AddActor(actor)
    return actor


def ball(center: tuple[float, float, float]) -> vtkAlgorithm:
    return sources.vtkSphereSource(center=center, radius=0.6, theta_resolution=32, phi_resolution=32)


def torus(steps: int) -> vtkAlgorithm:
    return sources.vtkParametricFunctionSource(
        parametric_function=vtkParametricTorus(), u_resolution=steps, v_resolution=steps, generate_texture_coordinates=1
    )


def surface(renderer: core.vtkRenderer) -> None:
    """80,000 lit triangles, coloured by their height."""
    source = sources.vtkParametricFunctionSource(
        parametric_function=vtkParametricRandomHills(), u_resolution=200, v_resolution=200
    )
    source.SetScalarModeToZ()
    add(renderer, source, (1, 1, 1)).RotateX(-90)


def volume(renderer: core.vtkRenderer) -> None:
    source, mapper = vtkRTAnalyticSource(), vtkGPUVolumeRayCastMapper()
    mapper.SetInputConnection(source.GetOutputPort())
    # Otherwise the picture depends on how long the last one took.
    mapper.AutoAdjustSampleDistancesOff()
    mapper.SetSampleDistance(0.25)
    colors, opacity = core.vtkColorTransferFunction(), vtkPiecewiseFunction()
    for value, color, alpha in [(90, (0, 0.2, 1), 0), (160, (0.2, 1, 0.4), 0.06), (260, (1, 0.2, 0), 0.9)]:
        colors.AddRGBPoint(value, *color)
        opacity.AddPoint(value, alpha)
    look = core.vtkVolumeProperty(shade=1, interpolation_type=1)
    look.SetColor(colors)
    look.SetScalarOpacity(opacity)
    renderer.AddVolume(core.vtkVolume(mapper=mapper, property=look))


def textured(renderer: core.vtkRenderer) -> None:
    squares = (np.indices((64, 64)) // 4).sum(axis=0) % 2
    image = vtkImageData(dimensions=(64, 64, 1))
    texels = np.array([[240, 220, 60], [40, 60, 200]], np.uint8)[squares.ravel()]
    image.GetPointData().SetScalars(numpy_to_vtk(texels, deep=True))
    texture = core.vtkTexture(interpolate=1, mipmap=True)
    texture.SetInputData(image)
    add(renderer, torus(60), (1, 1, 1)).SetTexture(texture)
    renderer.AddViewProp(core.vtkTextActor(input="Texture and text", position=(8, 8)))


def translucent(renderer: core.vtkRenderer) -> None:
    for center, color in [((0, 0, 0), (1, 0, 0)), ((0.6, 0, 0), (0, 1, 0)), ((0.3, 0.5, 0), (0, 0.4, 1))]:
        add(renderer, ball(center), color).GetProperty().SetOpacity(0.5)


def peeled(renderer: core.vtkRenderer) -> None:
    translucent(renderer)
    renderer.UseDepthPeelingOn()


def shadows(renderer: core.vtkRenderer) -> None:
    add(renderer, sources.vtkCubeSource(x_length=4, y_length=0.1, z_length=4), (0.9, 0.9, 0.9))
    add(renderer, ball((0, 1, 0)), (1, 0.5, 0.2))
    renderer.AddLight(core.vtkLight(position=(2, 6, 3), positional=1, cone_angle=35))
    renderer.UseShadowsOn()


def edges(renderer: core.vtkRenderer) -> None:
    look = add(renderer, torus(10), (0.8, 0.8, 1)).GetProperty()
    look.EdgeVisibilityOn()
    look.SetLineWidth(2)
    dots = add(renderer, sources.vtkSphereSource(radius=2), (1, 0.8, 0)).GetProperty()
    dots.SetRepresentationToPoints()
    dots.SetPointSize(9)
    dots.RenderPointsAsSpheresOn()


def occlusion(renderer: core.vtkRenderer) -> None:
    """Ambient occlusion, set up as pyvista does it. It keeps eye positions in half floats."""
    add(renderer, sources.vtkCubeSource(x_length=8, y_length=0.1, z_length=8), (0.9, 0.9, 0.9))
    for x, z, height in [(-2, -2, 1), (-0.8, -1.8, 2), (1.5, -1, 1.5), (0, 0.5, 0.6), (-2, 1.5, 1.2), (2, 2, 0.8)]:
        add(renderer, sources.vtkCubeSource(center=(x, height / 2, z), y_length=height), (1, 0.8, 0.6))
    steps = opengl.vtkRenderStepsPass()
    renderer.SetPass(opengl.vtkSSAOPass(delegate_pass=steps, radius=0.5, bias=0.005, kernel_size=256, blur=True))


def lay_out(window: core.vtkRenderWindow, rows: Sequence[Sequence[Callable[[core.vtkRenderer], None]]]) -> None:
    for y, row in enumerate(rows):
        for x, fill in enumerate(row):
            renderer = core.vtkRenderer(
                background=(0.1, 0.1, 0.2), background2=(0.4, 0.4, 0.5), gradient_background=True
            )
            renderer.SetViewport(x / len(row), y / len(rows), (x + 1) / len(row), (y + 1) / len(rows))
            fill(renderer)
            renderer.GetActiveCamera().Elevation(35)
            renderer.GetActiveCamera().Azimuth(25)
            renderer.ResetCamera()
            renderer.GetActiveCamera().Zoom(1.3)
            window.AddRenderer(renderer)


def main() -> None:
    cli = scene.arguments(__doc__)
    cli.add_argument("--surface", action="store_true", help="one multisampled surface, in place of six renderers")
    cli.add_argument("--occlusion", action="store_true", help="boxes with ambient occlusion, in their place")
    args = cli.parse_args()
    window = core.vtkRenderWindow(size=args.size)
    assert isinstance(window, opengl.vtkOpenGLRenderWindow)
    # Peers differ in how many samples they offer, and depth peeling wants none.
    window.SetMultiSamples(4 if args.surface else 0)
    rows = [[translucent, peeled, edges], [volume, textured, shadows]]
    if args.surface or args.occlusion:
        rows = [[surface if args.surface else occlusion]]
    lay_out(window, rows)
    window.Render()

    def draw(_: int) -> None:
        for renderer in window.GetRenderers():
            renderer.GetActiveCamera().Azimuth(2)
            renderer.ResetCameraClippingRange()
        window.Render()
        window.WaitForCompletion()

    def pictures() -> scene.Pictures:
        reader = core.vtkWindowToImageFilter(input=window)
        reader.Update()
        pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())
        # One for each renderer, so that a fault in one is not a small share of the whole.
        strips = np.array_split(pixels.reshape(args.size[1], args.size[0], 3)[::-1], len(rows))
        return {
            fill.__name__: part
            for row, strip in zip(reversed(rows), strips)
            for fill, part in zip(row, np.array_split(strip, len(row), axis=1))
        }

    # VTK falls back to another kind of window when it cannot open the one that it was asked for.
    if os.environ.get("VTK_DEFAULT_OPENGL_WINDOW", window.GetClassName()) != window.GetClassName():
        raise SystemExit(f"VTK opened a {window.GetClassName()}")
    scene.play(args, re.findall(r"renderer string: +(.*)", window.ReportCapabilities())[0], draw, pictures)


if __name__ == "__main__":
    main()
