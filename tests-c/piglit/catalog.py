"""The installed piglit's tests, and the project's lists about them."""

import platform
import ast
import gzip
import zlib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
PIGLIT = Path(f"/usr/lib/{platform.machine()}-linux-gnu/piglit")
PROFILES = ("quick_gl", "quick_shader", "glslparser")
TIERS = ("viewport", "gl21", "gl33", "gl41", "gl46", "winsys", "beyond")


@dataclass(frozen=True)
class Test:
    name: str
    command: list[str]
    needs_window: bool


def group_of(name: str) -> str:
    first, *rest = name.split("@")
    return rest[0] if first == "spec" else first


def parse_test(node: ElementTree.Element) -> Test:
    options = {option.attrib["name"]: ast.literal_eval(option.attrib["value"]) for option in node.findall("option")}
    name, kind = node.attrib["name"], node.attrib["type"]
    program, *arguments = options.get("command") or ["asmparsertest", options["type_"], options["filename"]]
    offscreen = options.get("run_concurrent", False)
    if kind == "gl_builtin":
        arguments[0] = f"tests/{arguments[0]}"
    if kind not in ("glsl_parser", "asm_parser"):
        arguments += ["-auto", "-fbo"] if offscreen else ["-auto"]
    needs_window = not offscreen or name.startswith(("glx@", "spec@egl")) or "require_platforms" in options
    return Test(name, [str(PIGLIT / "bin" / program), *arguments], needs_window)


def installed_tests(names: set[str]) -> dict[str, Test]:
    tests = {}
    for profile in PROFILES:
        with gzip.open(PIGLIT / "tests" / f"{profile}.xml.gz") as file:
            nodes = ElementTree.parse(file).getroot()
        tests.update({node.attrib["name"]: parse_test(node) for node in nodes if node.attrib["name"] in names})
    return tests


def tiers_by_test() -> dict[str, set[str]]:
    with gzip.open(HERE / "tiers.tsv.gz", "rt") as file:
        rows = (line.rstrip("\n").split("\t") for line in file)
        return {name: set(tiers.split(",")) for name, tiers in rows}


def known_failures() -> dict[str, str]:
    """Each test's reason. A paragraph of the file is its reason in `#` lines, and then the names that it covers."""
    reasons = {}
    for paragraph in (HERE / "known-failures.txt").read_text().strip().split("\n\n"):
        lines = paragraph.splitlines()
        reason = " ".join(line.removeprefix("# ") for line in lines if line.startswith("#"))
        names = [line for line in lines if not line.startswith("#")]
        if not reason or not names:
            raise ValueError(f"a known failure needs a reason and a name:\n{paragraph}")
        reasons.update(dict.fromkeys(names, reason))
    return reasons


def sample(names: Iterable[str], one_in: int) -> list[str]:
    """One test in `one_in` of each group, rounded up. The choice depends on the names alone."""
    groups = defaultdict(list)
    for name in sorted(names, key=lambda name: zlib.crc32(name.encode())):
        groups[group_of(name)].append(name)
    return sorted(name for group in groups.values() for name in group[::one_in])
