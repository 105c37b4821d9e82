"""The installed wheel, as a user meets it. Each case has a process of its own, since a switch cannot be undone."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import tilegl

ENABLE = "import tilegl; tilegl.enable()\n"
# As `import cv2` does.
LOAD_SYSTEM_GL = "import ctypes; ctypes.CDLL('libGL.so.1', ctypes.RTLD_GLOBAL); ctypes.CDLL('libEGL.so.1')\n"
MODERNGL = """
import moderngl
context = moderngl.create_standalone_context()
frame = context.simple_framebuffer((1, 1))
frame.use()
frame.clear(1, 0, 1)
assert frame.read() == bytes([255, 0, 255])
print(context.info["GL_RENDERER"])
"""
MUJOCO = """
import mujoco
from OpenGL import GL
model = mujoco.MjModel.from_xml_string('<mujoco><worldbody><geom size="1" rgba="1 0 0 1"/></worldbody></mujoco>')
data = mujoco.MjData(model)
mujoco.mj_forward(model, data)
with mujoco.Renderer(model, 32, 32) as renderer:
    renderer.update_scene(data)
    red, green, _ = map(int, renderer.render()[16, 16])
    assert red > green + 50
    print(GL.glGetString(GL.GL_RENDERER).decode())
"""
VTK = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderWindow
window = vtkRenderWindow()
window.Render()
print(window.ReportCapabilities().split("OpenGL renderer string:")[1].strip())
"""


def python(code: str, **variables: str) -> str:
    environment = {**os.environ, "DISPLAY": "", "WAYLAND_DISPLAY": "", **variables}
    return subprocess.check_output([sys.executable, "-c", code], env=environment, text=True, timeout=300)


@pytest.mark.parametrize("before", ["", LOAD_SYSTEM_GL], ids=["first", "after-system-gl"])
@pytest.mark.parametrize("client", [MODERNGL, MUJOCO, VTK], ids=["moderngl", "mujoco", "vtk"])
def test_a_client_needs_no_display(before: str, client: str) -> None:
    assert python(before + ENABLE + client + ENABLE).startswith("tilegl")


@pytest.mark.parametrize("client", [MODERNGL, VTK], ids=["moderngl", "vtk"])
def test_glx_is_switched_after_the_system_gl_was_loaded(client: str) -> None:
    assert python(LOAD_SYSTEM_GL + ENABLE + client, DISPLAY=os.environ["DISPLAY"]).startswith("tilegl")


def test_the_choice_of_the_user_stands() -> None:
    code = ENABLE + MUJOCO + "import os; print(os.environ['PYOPENGL_PLATFORM'])"
    renderer, platform = python(code, MUJOCO_GL="osmesa").splitlines()
    assert renderer.startswith("tilegl") and platform == "osmesa"


def test_a_display_leaves_the_clients_alone() -> None:
    assert python(ENABLE + "import os; print('MUJOCO_GL' in os.environ)", DISPLAY=":0") == "False\n"


def test_children_are_switched() -> None:
    assert python(ENABLE + f"import subprocess, sys; subprocess.run([sys.executable, '-c', {MUJOCO!r}])").startswith(
        "tilegl"
    )


def test_find_library_answers_those_that_imported_it_before() -> None:
    code = "from ctypes.util import find_library\n" + ENABLE + "print(find_library('GLESv2'), find_library('m'))"
    assert python(code).split() == [str(Path(tilegl.__file__).resolve().parent / "lib/libGL.so.1"), "libm.so.6"]


def test_too_late_changes_nothing() -> None:
    code = """
import moderngl, os, pytest, tilegl
moderngl.create_standalone_context(backend="egl")
before = dict(os.environ)
with pytest.raises(tilegl.TooLateError, match="too late"):
    tilegl.enable()
print(before == os.environ)
"""
    assert python(code) == "True\n"


def test_enable_sets_what_the_command_sets() -> None:
    show = "import os; print(sorted(os.environ.items()))"
    variables = {**os.environ, "LD_LIBRARY_PATH": "/kept", "LD_PRELOAD": "libm.so.6", "LC_ALL": "C.UTF-8"}
    by_command = subprocess.check_output(["tilegl", "run", sys.executable, "-c", show], env=variables)
    assert subprocess.check_output([sys.executable, "-c", ENABLE + show], env=variables) == by_command


def test_info_is_that_of_the_command() -> None:
    assert tilegl.info() == subprocess.check_output(["tilegl", "info"], text=True)
    assert "correct" in tilegl.info()


def test_the_command_checks_a_client() -> None:
    done = subprocess.run(["tilegl", "run", "--check", sys.executable, "-c", MODERNGL], capture_output=True, text=True)
    assert done.returncode == 0 and "drew on tilegl" in done.stderr


def test_info_does_not_count_as_drawing() -> None:
    assert subprocess.call(["tilegl", "run", "--check", sys.executable, "-c", "import tilegl; tilegl.info()"]) == 125


def test_pytest_enables_it_before_collecting(tmp_path: Path) -> None:
    (tmp_path / "conftest.py").write_text(MODERNGL + "assert context.info['GL_RENDERER'].startswith('tilegl')")
    (tmp_path / "test_it.py").write_text("def test_it(): pass")
    output = subprocess.check_output(["pytest", "--tilegl"], cwd=tmp_path, env={**os.environ, "DISPLAY": ""}, text=True)
    assert "OpenGL renderer: tilegl" in output and "1 passed" in output
