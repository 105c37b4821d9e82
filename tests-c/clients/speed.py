"""Time real clients on tilegl and on llvmpipe in turn, and print the ratios and the peaks of memory."""

import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass

import library
from library import BLENDER, CHROMIUM, HERE, MUJOCO, VTK, Library

HEADLESS = {"MUJOCO_GL": "egl", "VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow", "DISPLAY": ""}
LARGE = ["--size", "1280x720"]
CONTROL, VIEWER, MPV = (
    [str(HERE / "python"), "--speed", str(HERE / f"{name}_scene.py")] for name in ("control", "viewer", "mpv")
)


@dataclass
class Result:
    rate: float
    peak_mib: float


def run(on: Library, command: list[str], variables: dict[str, str], rate: Callable[[str], float]) -> Result:
    """The peak is that of the client's largest process."""
    output = on.run(["time", "--format", "Peak KiB: %M", *command], variables)
    return Result(rate(output), max(map(int, re.findall(r"Peak KiB: (\d+)", output))) / 1024)


def frame_rate(output: str) -> float:
    return float(re.findall(r"Frames per second: (.*)", output)[0])


def frames(on: Library, seconds: float, *command: str) -> Result:
    return run(on, [*command, "--seconds", str(seconds)], HEADLESS, frame_rate)


def film(on: Library, _: float, *command: str) -> Result:
    return run(on, list(command), {}, frame_rate)


def blender(on: Library, _: float, *engines: str) -> Result:
    with tempfile.TemporaryDirectory() as pictures:
        start = time.perf_counter()
        return run(on, [*BLENDER, pictures, *engines], HEADLESS, lambda _: len(engines) / (time.perf_counter() - start))


def glmark2(on: Library, seconds: float, *options: str) -> Result:
    def score(output: str) -> float:
        scenes = re.findall(r"^(\[.*): FPS: (\d+)", output, re.MULTILINE)
        print(*(f"{on.name}: {name}: {rate}" for name, rate in scenes), sep="\n", file=sys.stderr)
        return float(re.findall(r"glmark2 Score: (\d+)", output)[0])

    return run(on, ["glmark2", *LARGE, "--benchmark", f":duration={seconds}", *options], {}, score)


BENCHMARKS: dict[str, tuple[Callable[..., Result], list[str]]] = {
    "dm_control-84": (frames, [*CONTROL, "dm_control", "--size", "84x84"]),
    "dm_control-256": (frames, [*CONTROL, "dm_control", "--size", "256x256"]),
    "gymnasium-84": (frames, [*CONTROL, "gymnasium", "--size", "84x84"]),
    "gymnasium-256": (frames, [*CONTROL, "gymnasium", "--size", "256x256"]),
    "pybullet": (frames, [*CONTROL, "pybullet"]),
    "pyvista-volume": (frames, [*VIEWER, "volume"]),
    "pyvista-points": (frames, [*VIEWER, "points", *LARGE]),
    "f3d": (frames, [*VIEWER, "f3d", *LARGE]),
    "mpv": (film, [*MPV, *LARGE]),
    "blender": (blender, ["workbench", "eevee"]),
    "webgl": (frames, [*CHROMIUM, "gles-egl", *LARGE]),
    "mujoco-640": (frames, MUJOCO),
    "vtk-surface": (frames, [*VTK, "--surface", *LARGE]),
    "glmark2": (glmark2, ["--off-screen"]),
}
# These take a minute, and already add up many scenes.
RUN_ONCE = ("blender", "glmark2")


def print_row(name: str, rounds: list[list[Result]]) -> float:
    ours, theirs = (statistics.median(result.rate for result in results) for results in zip(*rounds))
    peaks = " | ".join(f"{max(result.peak_mib for result in results):.0f}" for results in zip(*rounds))
    print(f"| {name} | {ours:.4g} | {theirs:.4g} | {ours / theirs:.1f} | {peaks} |", flush=True)
    return float(ours / theirs)


def main() -> None:
    cli = library.arguments(__doc__, BENCHMARKS)
    cli.add_argument("--seconds", type=float, default=2, help="for each scene")
    cli.add_argument("--rounds", type=int, default=1, help="to take the median of")
    args = cli.parse_intermixed_args()
    print("| Client | tilegl, frames/s | llvmpipe, frames/s | Ratio | tilegl, MiB | llvmpipe, MiB |")
    print("|---|--:|--:|--:|--:|--:|")
    ratios = []
    for name in args.names or BENCHMARKS:
        measure, options = BENCHMARKS[name]
        count = 1 if name in RUN_ONCE else args.rounds
        rounds = [[measure(on, args.seconds, *options) for on in library.both(args)] for _ in range(count)]
        ratios.append(print_row(name, rounds))
        if name == "webgl":
            # Chromium brings this one itself.
            own, command = Library(".*SwiftShader", args.llvmpipe), [*CHROMIUM, "swiftshader", *LARGE]
            print_row("webgl, against SwiftShader", [[ours, frames(own, args.seconds, *command)] for ours, _ in rounds])
    print(f"\nGeometric mean of {len(ratios)} clients: {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
