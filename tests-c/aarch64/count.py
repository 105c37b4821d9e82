"""Count the instructions that generated code executes in one frame of each scene, on NEON and on AVX2, under qemu-user."""

import argparse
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


def main() -> None:
    cli = argparse.ArgumentParser(description=__doc__)
    for name in ("plugin", "arm_library", "arm_bench", "library", "bench"):
        cli.add_argument(name)
    args = cli.parse_args()
    print("| Scene | NEON, millions | AVX2, millions | Ratio | Worst routine |\n|---|--:|--:|--:|--:|")
    for scene in subprocess.check_output([args.bench], text=True).split():
        neon = counts(ARM, args.plugin, args.arm_library, args.arm_bench, scene)
        avx2 = counts(X86, args.plugin, args.library, args.bench, scene)
        # Only x86 has two small routines that time its gathers, which are left out with the others that hardly run.
        neon, avx2 = ([count for count in own if count > sum(own) / 5000] for own in (neon, avx2))
        pairs = zip(neon, avx2) if len(neon) == len(avx2) else []
        worst = max((ours / theirs for ours, theirs in pairs if ours > NEGLIGIBLE * sum(neon)), default=float("nan"))
        figures = [sum(neon) / 1e6, sum(avx2) / 1e6, sum(neon) / sum(avx2), worst]
        print(f"| {scene} | {' | '.join(f'{figure:.2f}' for figure in figures)} |", flush=True)


if __name__ == "__main__":
    main()
