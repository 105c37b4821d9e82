"""Time real clients on tilegl and on llvmpipe in turn, and print the ratios."""

import re
import statistics
import sys
from collections.abc import Callable

import library
from library import CHROMIUM, MUJOCO, VTK, Library

ROUNDS = 3
HEADLESS = {"MUJOCO_GL": "egl", "VTK_DEFAULT_OPENGL_WINDOW": "vtkEGLRenderWindow", "DISPLAY": ""}
WEBGL = ["--size", "1280x720"]


def glmark2(on: Library, seconds: float, *options: str) -> list[float]:
    """Its score is already a mean over its 33 scenes, so it runs once."""
    output = on.run(["glmark2", "--size", "1280x720", "--benchmark", f":duration={seconds}", *options], {})
    scenes = re.findall(r"^(\[.*): FPS: (\d+)", output, re.MULTILINE)
    print(*(f"{on.name}: {name}: {rate}" for name, rate in scenes), sep="\n", file=sys.stderr)
    return [float(score) for score in re.findall(r"glmark2 Score: (\d+)", output)]


def frame_rates(on: Library, seconds: float, *command: str) -> list[float]:
    outputs = (on.run([*command, "--seconds", str(seconds)], HEADLESS) for _ in range(ROUNDS))
    return [float(re.findall(r"Frames per second: (.*)", output)[0]) for output in outputs]


BENCHMARKS: dict[str, tuple[Callable[..., list[float]], list[str]]] = {
    "glmark2-off-screen": (glmark2, ["--off-screen"]),
    "glmark2-window": (glmark2, []),
    "mujoco-128": (frame_rates, [*MUJOCO, "--size", "128x128"]),
    "mujoco-640": (frame_rates, [*MUJOCO, "--size", "640x480"]),
    "webgl": (frame_rates, [*CHROMIUM, "gles-egl", *WEBGL]),
    "vtk-surface": (frame_rates, [*VTK, "--surface", "--size", "1280x720"]),
}


def main() -> None:
    cli = library.arguments(__doc__, BENCHMARKS)
    cli.add_argument("--seconds", type=float, default=2, help="for each scene")
    args = cli.parse_intermixed_args()
    print("| Client | tilegl, frames/s | llvmpipe, frames/s | Ratio |\n|---|--:|--:|--:|")
    for name in args.names or BENCHMARKS:
        measure, options = BENCHMARKS[name]
        ours, theirs = (statistics.median(measure(on, args.seconds, *options)) for on in library.both(args))
        print(f"| {name} | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} |", flush=True)
        if name == "webgl":
            # Chromium brings this one itself.
            own = Library(".*SwiftShader", args.llvmpipe)
            theirs = statistics.median(frame_rates(own, args.seconds, *CHROMIUM, "swiftshader", *WEBGL))
            print(f"| {name}, against SwiftShader | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
