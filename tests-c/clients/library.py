"""Running a client on tilegl or on llvmpipe."""

import argparse
import os
import re
import subprocess
import sys
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
MUJOCO = [sys.executable, str(HERE / "mujoco_scene.py")]
VTK = [sys.executable, str(HERE / "vtk_scene.py")]
CHROMIUM = [sys.executable, str(HERE / "chromium.py")]
BLENDER = [str(HERE / "python"), "--blender", str(HERE / "blender_scene.py")]
TIME_LIMIT_SECONDS = 900


class ClientError(Exception):
    pass


@dataclass
class Library:
    name: str
    directory: Path

    def run(self, command: Sequence[str], variables: Mapping[str, str], preload: bool = False) -> str:
        """Returns the client's output, which must name this library as its renderer."""
        loader = {"LD_LIBRARY_PATH": str(self.directory)}
        if preload and self.name == "tilegl":
            loader = {"LD_PRELOAD": str(self.directory / "libGL.so.1")}
        env = {**os.environ, **loader, **variables, "MESA_SHADER_CACHE_DISABLE": "true"}
        try:
            done = subprocess.run(
                command, env=env, capture_output=True, text=True, timeout=TIME_LIMIT_SECONDS, check=False
            )
        except subprocess.TimeoutExpired as error:
            raise ClientError(f"it did not finish on {self.name}") from error
        output = done.stdout + done.stderr
        if done.returncode != 0:
            raise ClientError(f"it ended with status {done.returncode} on {self.name}:\n{output}")
        if not re.search(rf"GL.RENDERER: +{self.name}", output, re.IGNORECASE):
            raise ClientError(f"its renderer is not {self.name}:\n{output}")
        return output


def arguments(description: str | None, names: Collection[str]) -> argparse.ArgumentParser:
    def known(name: str) -> str:
        if name not in names:
            raise argparse.ArgumentTypeError(f"{name} is not one of {', '.join(names)}")
        return name

    cli = argparse.ArgumentParser(description=description)
    cli.add_argument("tilegl", type=Path, help="its library directory")
    cli.add_argument("llvmpipe", type=Path, help="its library directory")
    cli.add_argument("names", nargs="*", type=known, help=f"some of {', '.join(names)}")
    return cli


def both(args: argparse.Namespace) -> list[Library]:
    return [Library(name, getattr(args, name).resolve()) for name in ("tilegl", "llvmpipe")]
