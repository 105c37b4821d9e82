"""Run each scene on tilegl and on llvmpipe in turn, check that the pictures agree, and print the ratios."""

import argparse
import statistics
import sys
from pathlib import Path

import chart
from runs import LATENCY_SCENE, MULTIVIEW_SCENE, ROUNDS, SECONDS, Library, scenes

# Pictures agree when under this share of their pixels has a channel that is off by more than the tolerance.
MOST_DIFFERENT = 0.02
TOLERANCE = 16


def share_different(first: Path, second: Path) -> float:
    a, b = (path.read_bytes().split(b"\n", 1)[1] for path in (first, second))
    far = {index // 3 for index, (x, y) in enumerate(zip(a, b, strict=True)) if abs(x - y) > TOLERANCE}
    return 3 * len(far) / len(a)


def print_row(name: str, ours: float, theirs: float, note: str = "") -> float:
    print(f"| {name} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} | {note} |", flush=True)
    return theirs / ours


def compare_multiview(ours: Library) -> bool:
    """llvmpipe has too few views for it, so its rival is our own instanced scene."""
    both = (MULTIVIEW_SCENE, "viewports-instanced")
    rounds = [[ours.run(scene, SECONDS, ours.picture(scene)) for scene in both] for _ in range(ROUNDS)]
    views, instances = (statistics.median(run.frame_ms for run in runs) for runs in zip(*rounds))
    different = share_different(*map(ours.picture, both))
    print_row(f"{both[0]}, against tilegl's {both[1]}", views, instances, f"{different:.3%}")
    return different < MOST_DIFFERENT


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("bench", type=Path)
    cli.add_argument("tilegl", type=Path)
    cli.add_argument("llvmpipe", type=Path)
    cli.add_argument("scenes", nargs="*")
    args = cli.parse_args()
    libraries = [Library(name, getattr(args, name).resolve(), args.bench) for name in ("tilegl", "llvmpipe")]
    libraries[0].picture("").parent.mkdir(exist_ok=True)

    print("| Scene | tilegl, ms | llvmpipe, ms | Ratio | Pixels that differ |\n|---|--:|--:|--:|--:|")
    ratios, agree = {}, True
    groups = {group: scenes(args.bench, group) for group in ("compute", "everyday")}
    for scene in args.scenes or [*scenes(args.bench), *(scene for names in groups.values() for scene in names)]:
        rounds = [[library.run(scene, SECONDS, library.picture(scene)) for library in libraries] for _ in range(ROUNDS)]
        ours, theirs = (statistics.median(run.frame_ms for run in runs) for runs in zip(*rounds))
        different = share_different(*(library.picture(scene) for library in libraries))
        agree &= different < MOST_DIFFERENT
        ratios[scene] = print_row(scene, ours, theirs, f"{different:.3%}")
    if not args.scenes:
        agree &= compare_multiview(libraries[0])
    if ratios.pop(LATENCY_SCENE, None):
        starts = list(zip(*([library.run(LATENCY_SCENE, 0) for library in libraries] for _ in range(11))))
        for name, field in (("whole process", "process_ms"), ("its peak memory, MiB", "peak_mib")):
            ours, theirs = (statistics.median(getattr(run, field) for run in runs) for runs in starts)
            print_row(name, ours, theirs)
    grouped = {group: [ratios.pop(scene) for scene in names if scene in ratios] for group, names in groups.items()}
    if ratios:
        print(f"\nGeometric mean of {len(ratios)} scenes: {statistics.geometric_mean(ratios.values()):.2f}")
        (args.bench.parent / "performance.svg").write_text(chart.draw(ratios))
    for group, own in grouped.items():
        if own:
            print(f"\nGeometric mean of {len(own)} {group} scenes: {statistics.geometric_mean(own):.2f}")
    if not agree:
        print(f"Some pictures disagree. See {libraries[0].picture('').parent}.")
    return 0 if agree else 1


if __name__ == "__main__":
    sys.exit(main())
