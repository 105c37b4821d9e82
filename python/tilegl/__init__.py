"""OpenGL and OpenGL ES for machines with no GPU. Call `enable()` before anything makes a GL context."""

import ctypes
import os
import subprocess

from . import _headless, _loader
from ._loader import COMMAND, LIBRARY

__all__ = ["TooLateError", "enable", "info"]


class TooLateError(RuntimeError):
    """Another GL driver is at work in this process already."""


def enable() -> None:
    """Make tilegl the GL of this process, and of the processes that it starts. Calling it again changes nothing.

    With no display, this also sets MuJoCo, PyOpenGL, VTK and moderngl to draw through EGL, unless the environment has made
    their choice. It raises `TooLateError`, and changes nothing, if another driver has been started.
    """
    driver = _loader.other_driver()
    if driver:
        raise TooLateError(
            "it is too late to switch to tilegl: {} was loaded to make a context or open a display. Call tilegl.enable() "
            "before that, or start Python with `tilegl run`. A notebook needs its kernel restarted.".format(driver)
        )
    _loader.set_variables()
    ctypes.CDLL(LIBRARY, ctypes.RTLD_GLOBAL)
    _loader.answer_find_library()
    if not os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY"):
        _headless.choose_back_ends()


def info() -> str:
    """Return what `tilegl info` prints. It draws a test frame, in a process of its own."""
    # That frame must not satisfy `tilegl run --check`.
    variables = {name: value for name, value in os.environ.items() if name != "TILEGL_REPORT"}
    return os.fsdecode(subprocess.check_output([COMMAND, "info"], env=variables))
