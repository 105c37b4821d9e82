"""Builds the wheel: for pip, from the source, and for `make dist`, from what that has built.

usage: tilegl_build.py LIBRARY COMMAND DIRECTORY
"""

import base64
import hashlib
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from io import BytesIO
from pathlib import Path
from typing import Dict, List, Optional

ROOT = Path(__file__).resolve().parents[2]
LIBRARY = "libGL.so.1"
COMPILER = os.environ.get("CC", "cc").split()
OLDEST_GLIBC = (2, 17)
SOURCES = "Cargo.lock Cargo.toml LICENSE-* Makefile README.md build.rs crates pyproject.toml python src"
ENTRY_POINTS = "[console_scripts]\ntilegl = tilegl.__main__:main\n\n[pytest11]\ntilegl = tilegl.pytest_plugin\n"
STAND_INS = "Each library here but libGL.so.1 is empty, and loads that one. A wheel cannot hold links.\n"


def first_match(pattern: str, file: str) -> str:
    return str(re.findall(pattern, (ROOT / file).read_text(encoding="utf-8"), re.MULTILINE)[0])


VERSION = first_match(r'^version = "(.*)"', "Cargo.toml")
NAME = "tilegl-" + VERSION


def metadata() -> bytes:
    fields = [
        "Metadata-Version: 2.1",
        "Name: tilegl",
        "Version: " + VERSION,
        "Summary: " + first_match(r'^description = "(.*)"', "Cargo.toml"),
        "License: " + first_match(r'^license = "(.*)"', "Cargo.toml"),
        "Classifier: Framework :: Pytest",
        "Classifier: Typing :: Typed",
        "Requires-Python: >=3.6",
        "Description-Content-Type: text/markdown",
    ]
    return "\n".join(fields).encode() + b"\n\n" + (ROOT / "README.md").read_bytes()


def ask_compiler(option: str) -> str:
    return subprocess.check_output([*COMPILER, option]).decode().strip()


def tool(name: str) -> str:
    """The one of binutils that goes with the compiler, which may be for another processor."""
    return ask_compiler("-print-prog-name=" + name)


def stand_ins() -> Dict[str, bytes]:
    """An empty library for each of the other names. The loader finds their symbols in the one that they need."""
    names = first_match(r"^ALIASES := ((?:.*\\\n)*.*)", "Makefile").replace("\\", "").split()
    with tempfile.TemporaryDirectory() as scratch:

        def link(file: str, name: str, *needed: str) -> bytes:
            empty = [*COMPILER, "-shared", "-nostdlib", "-s", "-x", "c", os.devnull, "-x", "none"]
            subprocess.check_call([*empty, "-Wl,--no-as-needed,-soname," + name, *needed, "-o", file], cwd=scratch)
            return Path(scratch, file).read_bytes()

        # By its bare name, they would get the system's library if that is loaded already.
        link("real.so", "$ORIGIN/" + LIBRARY)
        return {name: link(name, name, "./real.so") for name in names}


def platform_tags(binaries: List[Path]) -> List[str]:
    listing = subprocess.check_output([tool("objdump"), "-p", *map(str, binaries)]).decode(errors="replace")
    versions = [(int(major), int(minor)) for major, minor in re.findall(r"GLIBC_(\d+)\.(\d+)", listing)]
    is_portable = bool(versions) and max(versions) <= OLDEST_GLIBC
    systems = ["manylinux_2_17", "manylinux2014"] if is_portable else ["linux"]
    machine = ask_compiler("-dumpmachine").split("-")[0]
    return [system + "_" + machine for system in systems]


def record(files: Dict[str, bytes], own_name: str) -> bytes:
    def digest(data: bytes) -> str:
        return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")

    lines = ["{},sha256={},{}\n".format(name, digest(data), len(data)) for name, data in files.items()]
    return "".join([*lines, own_name + ",,\n"]).encode()


def stripped(binary: Path) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.check_call([tool("strip"), "-o", os.path.join(scratch, "copy"), str(binary)])
        return Path(scratch, "copy").read_bytes()


def write_wheel(library: Path, command: Path, directory: Path) -> str:
    tags, info = platform_tags([library, command]), NAME + ".dist-info/"
    programs = {"tilegl/tilegl": stripped(command), "tilegl/lib/" + LIBRARY: stripped(library)}
    programs.update(("tilegl/lib/" + name, data) for name, data in stand_ins().items())
    files = {"tilegl/" + path.name: path.read_bytes() for path in sorted(ROOT.glob("python/tilegl/*.*"))}
    files.update(programs)
    files["tilegl/lib/stand-ins.txt"] = STAND_INS.encode()
    files["tilegl/lib/tilegl.json"] = (ROOT / "crates/cli/packaging/tilegl.json").read_bytes()
    files.update((info + path.name, path.read_bytes()) for path in sorted(ROOT.glob("LICENSE-*")))
    files[info + "METADATA"] = metadata()
    files[info + "entry_points.txt"] = ENTRY_POINTS.encode()
    fields = ["Wheel-Version: 1.0", "Generator: tilegl_build", "Root-Is-Purelib: false"]
    files[info + "WHEEL"] = "\n".join([*fields, *("Tag: py3-none-" + tag for tag in tags), ""]).encode()
    files[info + "RECORD"] = record(files, info + "RECORD")
    file = "{}-py3-none-{}.whl".format(NAME, ".".join(tags))
    with zipfile.ZipFile(str(directory / file), "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name in programs else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return file


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: Optional[str] = None) -> str:
    target = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
    build = [os.environ.get("CARGO", "cargo"), "build", "--release", "--locked", "--target-dir", str(target)]
    try:
        subprocess.check_call([*build, "-p", "tilegl", "-p", "tilegl-cli"], cwd=str(ROOT))
    except FileNotFoundError:
        sys.exit(
            "Building tilegl needs Rust's cargo, which is not on the PATH. A wheel from `make dist` needs nothing."
        )
    return write_wheel(target / "release/libtilegl.so", target / "release/tilegl", Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    file, description = NAME + ".tar.gz", tarfile.TarInfo(NAME + "/PKG-INFO")
    description.size = len(metadata())
    with tarfile.open(os.path.join(sdist_directory, file), "w:gz") as archive:
        archive.addfile(description, BytesIO(metadata()))
        for path in sorted(path for pattern in SOURCES.split() for path in ROOT.glob(pattern)):
            archive.add(str(path), NAME + "/" + path.name)
    return file


if __name__ == "__main__":
    write_wheel(*map(Path, sys.argv[1:]))
