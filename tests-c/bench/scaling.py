"""Print how tilegl's time grows with the work, and shrinks with a second thread and with simulated cores."""

import argparse
import statistics
import tempfile
from pathlib import Path

from runs import LATENCY_SCENE, OVERLAP_SCENE, ROUNDS, SECONDS, Library, Run, scenes
from simulate import CORES, Graph, read

TENFOLD = ["million-triangles", "small-draws"]


def in_turn(library: Library, first: tuple[str, int], second: tuple[str, int]) -> tuple[Run, Run]:
    """Each is a scene and a thread count. Neighbours meet the same load, so it gives the pair of median ratio."""

    def run(scene: str, threads: int) -> Run:
        return library.run(scene, SECONDS, TILEGL_THREADS=str(threads))

    pairs = [(run(*first), run(*second)) for _ in range(ROUNDS)]
    return sorted(pairs, key=lambda pair: pair[0].frame_ms / pair[1].frame_ms)[ROUNDS // 2]


def traced(library: Library, scene: str) -> Graph:
    with tempfile.NamedTemporaryFile() as trace:
        library.run(scene, SECONDS, TILEGL_THREADS="1", TILEGL_TRACE=trace.name)
        return Graph(read(Path(trace.name), 1e6 * SECONDS))


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("bench", type=Path)
    cli.add_argument("tilegl", type=Path)
    args = cli.parse_args()
    library, idle = Library("tilegl", args.tilegl.resolve(), args.bench), []

    simulated = " | ".join(f"Simulated on {cores}" for cores in CORES)
    print(f"| Scene | 1 thread, ms | 2 threads, ms | Gain | {simulated} | Not shared |")
    print("|---|" + "--:|" * (3 + len(CORES)) + "---|")
    for scene in [*(scene for scene in scenes(args.bench) if scene != LATENCY_SCENE), OVERLAP_SCENE]:
        one, two = in_turn(library, (scene, 1), (scene, 2))
        idle.append(two.idle_ms)
        graph = traced(library, scene)
        figures = [one.frame_ms, two.frame_ms, one.frame_ms / two.frame_ms, *graph.gains()]
        print(f"| {scene} | {' | '.join(f'{it:.2f}' for it in figures)} | {graph.serial_parts()} |", flush=True)

    print("\n| Ten times the | Time, ms | Growth | Peak memory, MiB |\n|---|--:|--:|--:|")
    for scene in TENFOLD:
        once, tenfold = in_turn(library, (scene, 2), (f"tenfold-{scene}", 2))
        growth = tenfold.frame_ms / once.frame_ms
        print(f"| {scene} | {tenfold.frame_ms:.1f} | {growth:.1f} | {once.peak_mib:.0f} to {tenfold.peak_mib:.0f} |")
    print(f"\nCPU time in 100 ms of idling: {statistics.median(idle):.2f} ms")


if __name__ == "__main__":
    main()
