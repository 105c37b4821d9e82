"""Run the matrix of short cases on tilegl and on llvmpipe in turn, and print the worst ratios first."""

import argparse
import re
import statistics
import sys
from pathlib import Path

from compare import MOST_DIFFERENT, share_different
from runs import Library, scenes

ROUNDS = 3
SECONDS = 0.05


def main() -> int:
    cli = argparse.ArgumentParser(description=__doc__)
    for name in ("bench", "tilegl", "llvmpipe"):
        cli.add_argument(name, type=Path)
    cli.add_argument("pattern", nargs="?", default="", help="a regular expression that picks some cases")
    args = cli.parse_args()
    libraries = [Library(name, getattr(args, name).resolve(), args.bench) for name in ("tilegl", "llvmpipe")]
    libraries[0].picture("").parent.mkdir(exist_ok=True)

    rows = []
    for case in filter(re.compile(args.pattern).search, scenes(args.bench, "matrix")):
        rounds = [[library.run(case, SECONDS, library.picture(case)) for library in libraries] for _ in range(ROUNDS)]
        ours, theirs = (statistics.median(run.frame_ms for run in runs) for runs in zip(*rounds))
        pictures = [library.picture(case) for library in libraries]
        different = share_different(*pictures)
        rows.append((theirs / ours, case, ours, theirs, different))
        for picture in pictures if different < MOST_DIFFERENT else ():
            picture.unlink()

    print("| Case | tilegl, ms | llvmpipe, ms | Ratio | Pixels that differ |\n|---|--:|--:|--:|--:|")
    for ratio, case, ours, theirs, different in sorted(rows):
        print(f"| {case} | {ours:.2f} | {theirs:.2f} | {ratio:.1f} | {different:.3%} |")
    print("\n| Cases | Count | Geometric mean | Worst |\n|---|--:|--:|--:|")
    for family in [*dict.fromkeys(row[1].split("/")[0] for row in rows), ""]:
        ratios = [row[0] for row in rows if row[1].startswith(family)]
        print(f"| {family or 'all'} | {len(ratios)} | {statistics.geometric_mean(ratios):.1f} | {min(ratios):.1f} |")
    disagree = [row[1] for row in rows if row[4] >= MOST_DIFFERENT]
    if disagree:
        print(f"\nThe pictures of {', '.join(disagree)} disagree. See {libraries[0].picture('').parent}.")
    return int(bool(disagree))


if __name__ == "__main__":
    sys.exit(main())
