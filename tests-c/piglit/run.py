"""Run piglit on tilegl, and fail on any result that known-failures.txt does not predict."""

import argparse
import os
import re
import shlex
import sys
from collections import Counter
from pathlib import Path

import catalog
from launch import Result, run_tests

SAMPLE_ONE_IN = 5
OUTPUT_TAIL = 1500


def parse_arguments() -> argparse.Namespace:
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("library", type=Path, help="the directory that holds libGL.so.1")
    cli.add_argument("--tier", action="append", choices=catalog.TIERS, help="only this tier; may be repeated")
    cli.add_argument("--match", default="", metavar="REGEX", help="only tests whose name has a match")
    cli.add_argument("--sample", action="store_true", help=f"a fixed one in {SAMPLE_ONE_IN} of every group")
    cli.add_argument("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="tests to run at once")
    return cli.parse_args()


def surprise(result: Result, known: dict[str, str]) -> str | None:
    """A known failure must be a plain one: a crash or a time-out is always news."""
    name = result.test.name
    if result.status in (("fail", "skip") if name in known else ("pass",)):
        return None
    if result.status == "pass":
        return f"--- {name} passes: take it off known-failures.txt"
    return f"--- {result.status}: {name}\n$ {shlex.join(result.test.command)}\n{result.output[-OUTPUT_TAIL:]}"


def print_tables(statuses: dict[str, str], tiers: dict[str, set[str]], wanted: list[str]) -> None:
    print("| Tier | Tests | Pass | Rate | Crashes and time-outs |\n|---|--:|--:|--:|--:|")
    for tier in wanted:
        if counts := Counter(status for name, status in statuses.items() if tier in tiers[name]):
            total, passed, stopped = counts.total(), counts["pass"], counts["crash"] + counts["timeout"]
            print(f"| {tier} | {total:,} | {passed:,} | {passed / total:.2%} | {stopped} |")
    sizes = Counter(map(catalog.group_of, statuses))
    misses = Counter(catalog.group_of(name) for name, status in statuses.items() if status != "pass")
    for group, missed in sorted(misses.items()):
        print(f"{group}: {sizes[group] - missed} of {sizes[group]}")


def main() -> int:
    args = parse_arguments()
    if not catalog.PIGLIT.is_dir():
        sys.exit(f"piglit is not in {catalog.PIGLIT}. On Debian: apt-get install piglit waffle-utils xvfb")
    tiers, known = catalog.tiers_by_test(), catalog.known_failures()
    if unlisted := known.keys() - tiers.keys():
        sys.exit(f"These known failures are in no tier: {', '.join(sorted(unlisted))}")
    wanted = args.tier or list(catalog.TIERS)
    names = [name for name in tiers if tiers[name].intersection(wanted) and re.search(args.match, name)]
    names = catalog.sample(names, SAMPLE_ONE_IN if args.sample else 1)
    if not names:
        sys.exit("No test is selected.")
    tests = catalog.installed_tests(set(names))
    if missing := [name for name in names if name not in tests]:
        sys.exit(f"This piglit lacks {len(missing)} of the tests, such as {missing[0]}. The lists are for Debian 12's.")

    statuses, surprises = {}, 0
    for result in run_tests((tests[name] for name in names), args.library, args.jobs):
        statuses[result.test.name] = result.status
        if news := surprise(result, known):
            surprises += 1
            print(news, flush=True)
    print_tables(statuses, tiers, wanted)
    print(f"{len(names)} tests, {len(known.keys() & statuses.keys())} known failures, {surprises} unexpected results")
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main())
