"""Which library EGL leads to, for clients that do not say."""

import ctypes
from concurrent.futures import ThreadPoolExecutor

SURFACELESS, OPENGL, GL_RENDERER = 0x31DD, 0x30A2, 0x1F01


def ask() -> str:
    egl, pointer = ctypes.CDLL("libEGL.so.1"), ctypes.c_void_p
    egl.eglGetPlatformDisplay.restype = egl.eglCreateContext.restype = egl.eglGetProcAddress.restype = pointer
    display = pointer(egl.eglGetPlatformDisplay(SURFACELESS, None, None))
    egl.eglInitialize(display, None, None)
    egl.eglBindAPI(OPENGL)
    context = pointer(egl.eglCreateContext(display, None, None, None))
    egl.eglMakeCurrent(display, None, None, context)
    get_string = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint)(egl.eglGetProcAddress(b"glGetString"))
    answer = get_string(GL_RENDERER).decode()
    egl.eglMakeCurrent(display, None, None, None)
    egl.eglDestroyContext(display, context)
    return str(answer)


def name() -> str:
    """It asks on another thread, so that the client's own context stays current."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(ask).result()
