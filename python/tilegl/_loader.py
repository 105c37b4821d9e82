"""Sends every way of loading GL to the library in this package."""

import ctypes.util
import os
import re
import sys
from typing import Optional

HOME = os.path.dirname(os.path.realpath(__file__))
COMMAND = os.path.join(HOME, "tilegl")
DIRECTORY = os.path.join(HOME, "lib")
LIBRARY = os.path.join(DIRECTORY, "libGL.so.1")

NAMES = ("GL", "EGL", "GLX", "OpenGL", "GLESv2", "GLESv1_CM", "OSMesa")
# The vendors of libglvnd, and Mesa's drivers. libglvnd itself, which cv2 and Qt load, does no harm.
DRIVER = re.compile(r"libEGL_|libGLX_|libOSMesa|.*_dri\.so")

_find_elsewhere = ctypes.util.find_library


def other_driver() -> Optional[str]:
    """The file of a driver that this process has loaded."""
    with open("/proc/self/maps", "rb") as maps:
        files = {os.fsdecode(line[line.index(b"/") :].rstrip()) for line in maps if b"/" in line}
    for file in sorted(files):
        directory, name = os.path.split(file)
        is_ours = "_tilegl." in name or directory == DIRECTORY
        if DRIVER.match(name) and not is_ours:
            return file
    return None


def _add_to_list(variable: str, entry: str, first: bool) -> None:
    entries = [known for known in os.environ.get(variable, "").split(":") if known and known != entry]
    os.environ[variable] = ":".join([entry] + entries if first else entries + [entry])


def set_variables() -> None:
    """They are those of `tilegl run`. libglvnd reads its own when it first needs a driver, and the rest serve children."""
    _add_to_list("LD_LIBRARY_PATH", DIRECTORY, first=True)
    _add_to_list("LD_PRELOAD", os.path.basename(LIBRARY) if " " in LIBRARY else LIBRARY, first=False)
    _add_to_list("ASAN_OPTIONS", "verify_asan_link_order=0", first=True)
    os.environ["__EGL_VENDOR_LIBRARY_FILENAMES"] = os.path.join(DIRECTORY, "tilegl.json")
    os.environ["__GLX_VENDOR_LIBRARY_NAME"] = "tilegl"
    for name in [name for name in os.environ if name.startswith("__GLX_FORCE_VENDOR_")]:
        del os.environ[name]


def find_library(name: str) -> Optional[str]:
    return LIBRARY if name in NAMES else _find_elsewhere(name)


def answer_find_library() -> None:
    """The real one knows only the system's libraries. Modules that have imported it by name get ours too."""
    for module in list(sys.modules.values()):
        names = getattr(module, "__dict__", {})
        if names.get("find_library") is _find_elsewhere:
            names["find_library"] = find_library
