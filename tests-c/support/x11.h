/* What the snippets that use an X server share. */
#ifndef X11_H
#define X11_H

#include <X11/Xlib.h>
#include <X11/Xutil.h>

#include "check.h"

static Display *display;

/* As 0xRRGGBB, with y from the top. */
static inline unsigned long shown(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0) & 0xffffff;
    XDestroyImage(image);
    return pixel;
}

/* It is mapped, and 32 pixels square. */
static inline Window open_window(const XVisualInfo *visual) {
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window = XCreateWindow(display, root, 0, 0, 32, 32, 0, visual->depth, InputOutput, visual->visual,
                                  CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, window);
    return window;
}

static inline void paint_blue_with_x(Drawable drawable) {
    XGCValues blue = {.foreground = 0x0000ff};
    XFillRectangle(display, drawable, XCreateGC(display, drawable, GCForeground, &blue), 0, 0, 1000, 1000);
}

/* From `bottom` to the top of the viewport. */
static inline void fill(GLfloat red, GLfloat green, GLfloat blue, GLfloat bottom) {
    glColor3f(red, green, blue);
    glRectf(-1, bottom, 1, 1);
}

#endif
