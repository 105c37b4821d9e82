"""One run of the benchmark's binary on one library."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROUNDS = 7
SECONDS = 0.3
LATENCY_SCENE = "new-shader"
MULTIVIEW_SCENE = "multiview"
OVERLAP_SCENE = "overlap"


@dataclass
class Run:
    frame_ms: float
    process_ms: float
    peak_mib: float
    idle_ms: float


@dataclass
class Library:
    name: str
    directory: Path
    bench: Path

    def picture(self, scene: str) -> Path:
        return self.bench.parent / "pictures" / f"{scene.replace('/', '-')}-{self.name}.ppm"

    def run(self, scene: str, seconds: float, *picture: Path, **settings: str) -> Run:
        env = {**os.environ, "LD_LIBRARY_PATH": str(self.directory), "MESA_SHADER_CACHE_DISABLE": "true", **settings}
        start = time.perf_counter()
        output = subprocess.check_output([self.bench, scene, str(seconds), *picture], env=env, text=True)
        elapsed = time.perf_counter() - start
        renderer, frame_ms, peak_kib, idle_ms = output.split("\t")
        if self.name not in renderer:
            sys.exit(f"{self.directory} gave {renderer}, not {self.name}")
        return Run(float(frame_ms), 1000 * elapsed, int(peak_kib) / 1024, float(idle_ms))


def scenes(bench: Path, *group: str) -> list[str]:
    return subprocess.check_output([bench, *group], text=True).split()
