/* A GLX window with a context, and the X errors that calls raise. */
#ifndef GLX_WINDOW_H
#define GLX_WINDOW_H

#include "x11.h"

#include <GL/glx.h>

static int last_error;

static inline int note_error(Display *source, XErrorEvent *event) {
    (void)source;
    last_error = event->error_code;
    return 0;
}

static inline GLXFBConfig choose_config(int double_buffered, int depth_bits) {
    int wish[] = {GLX_DOUBLEBUFFER, double_buffered, GLX_DEPTH_SIZE, depth_bits, None}, count;
    return *glXChooseFBConfig(display, 0, wish, &count);
}

static inline GLXContext context_for(GLXFBConfig config) { return glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True); }

/* It has a depth buffer, and a new context draws to it. */
static inline Window use_window(int double_buffered, int side) {
    GLXFBConfig config = choose_config(double_buffered, 24);
    Window window = open_window(glXGetVisualFromFBConfig(display, config));
    XResizeWindow(display, window, side, side);
    CHECK(glXMakeCurrent(display, window, context_for(config)));
    return window;
}

/* As 0xRRGGBB. */
static inline void clear_to(unsigned long color) {
    glClearColor((color >> 16) / 255.f, (color >> 8 & 255) / 255.f, (color & 255) / 255.f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

#endif
