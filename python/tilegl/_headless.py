"""Has the usual clients draw without a display."""

import importlib
import os
import sys
import warnings

# Each of these chooses its way to GL when it is imported.
CHOOSERS = {"mujoco": "MUJOCO_GL", "OpenGL.platform": "PYOPENGL_PLATFORM"}


def _set_default(variable: str, value: str) -> None:
    os.environ[variable] = os.environ.get(variable) or value


def choose_back_ends() -> None:
    chosen = [os.environ.get(variable, "").lower() for variable in CHOOSERS.values()]
    for module, variable in CHOOSERS.items():
        if module in sys.modules and not os.environ.get(variable):
            message = "{} was imported before tilegl.enable(), and may look for a display".format(module)
            warnings.warn(message, RuntimeWarning, stacklevel=3)
        # MuJoCo insists that the two agree.
        _set_default(variable, "osmesa" if "osmesa" in chosen else "egl")
    _set_default("VTK_DEFAULT_OPENGL_WINDOW", "vtkEGLRenderWindow")
    _set_default("PYVISTA_OFF_SCREEN", "true")
    try:
        glcontext = importlib.import_module("glcontext")
    except ImportError:
        return
    # moderngl has no variable for this. A back end that the program names still counts.
    vars(glcontext)["default_backend"] = lambda: glcontext.get_backend_by_name("egl")
