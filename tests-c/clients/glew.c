/* GLEW looks up every function of every version and extension that GL and GLX name. */
#include <GL/glew.h>
#include <GL/glxew.h>

#include "scene.h"

int main(int argc, char **argv) {
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24, GLX_SAMPLES, SAMPLES, None};
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = display ? glXChooseVisual(display, DefaultScreen(display), wanted) : NULL;
    if (argc != 2 || !visual)
        return 2;
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, WIDTH, HEIGHT, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    if (!glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True)) || glewInit() != GLEW_OK)
        return 2;
    /* GLEW counts a version only if it found all of its functions. */
    if (!GLEW_VERSION_4_1 || !GLXEW_VERSION_1_4 || !GLEW_ARB_viewport_array)
        return 3;
    int status = draw_scene(argv[1], SAMPLES);
    glXSwapBuffers(display, window);
    XCloseDisplay(display);
    return status;
}
