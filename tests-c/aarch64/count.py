"""Count the instructions that generated code executes in one frame of each scene, on NEON and on AVX2, under qemu-user."""

import argparse
import math
import os
import re
import subprocess
import sys

ARM = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]
X86 = ["qemu-x86_64", "-cpu", "max"]
# The share of a frame's instructions below which a routine cannot be the worst.
NEGLIGIBLE = 0.01


def counts(emulator: list[str], plugin: str, library: str, bench: str, scene: str) -> list[int]:
    """By routine. Both back ends make the same ones in the same order."""
    command = [*emulator, "-plugin", plugin, "-E", f"LD_LIBRARY_PATH={library}", bench, scene, "0"]
    env = {**os.environ, "TILEGL_THREADS": "1"}
    output = subprocess.check_output(command, env=env, stderr=subprocess.STDOUT, text=True)
    if not re.match(r"tilegl \((neon|avx2),", output):
        sys.exit(f"this is another back end: {output}")
    return [int(count) for count in re.findall(r"^executed (\d+)", output, re.MULTILINE)]


def without_races(avx2: list[int], neon: list[int]) -> list[int]:
    """Only x86 has routines that time its gathers. They come together, and the rest match best without them."""
    choices = (avx2[:start] + avx2[start + len(avx2) - len(neon) :] for start in range(len(neon) + 1))
    return min(choices, key=lambda rest: sum(abs(math.log((a + 1) / (b + 1))) for a, b in zip(rest, neon)))


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    for name in ("plugin", "arm_library", "arm_bench", "library", "bench"):
        cli.add_argument(name)
    args = cli.parse_args()
    print("| Scene | NEON, millions | AVX2, millions | Ratio | Worst routine |\n|---|--:|--:|--:|--:|")
    for scene in subprocess.check_output([args.bench], text=True).split():
        neon = counts(ARM, args.plugin, args.arm_library, args.arm_bench, scene)
        avx2 = counts(X86, args.plugin, args.library, args.bench, scene)
        avx2 = without_races(avx2, neon)
        worst = max(ours / theirs for ours, theirs in zip(neon, avx2, strict=True) if ours > NEGLIGIBLE * sum(neon))
        figures = [sum(neon) / 1e6, sum(avx2) / 1e6, sum(neon) / sum(avx2), worst]
        print(f"| {scene} | {' | '.join(f'{figure:.2f}' for figure in figures)} |", flush=True)


if __name__ == "__main__":
    main()
