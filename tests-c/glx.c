/* GLX: windows, the front buffer, resizing, pixmaps, fonts and X errors. */
#include "support/check.h"

#include <GL/glx.h>

static Display *display;
static int last_error;

static int note_error(Display *source, XErrorEvent *event) {
    (void)source;
    last_error = event->error_code;
    return 0;
}

/* As 0xRRGGBB, with y from the top. */
static unsigned long shown(Drawable drawable, int x, int y) {
    XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
    unsigned long pixel = XGetPixel(image, 0, 0) & 0xffffff;
    XDestroyImage(image);
    return pixel;
}

static void fill(GLfloat red, GLfloat green, GLfloat blue, GLfloat bottom) {
    glColor3f(red, green, blue);
    glRectf(-1, bottom, 1, 1);
}

static void window_buffers(Window window) {
    fill(0, 0, 1, -1);
    fill(1, 0, 0, 0);
    glXSwapBuffers(display, window);
    CHECK(shown(window, 0, 0) == 0xff0000 && shown(window, 31, 31) == 0x0000ff);

    glDrawBuffer(GL_FRONT);
    fill(0, 1, 0, 0.5f);
    glFlush();
    CHECK(shown(window, 0, 0) == 0x00ff00 && shown(window, 0, 12) == 0xff0000);
    glDrawBuffer(GL_BACK);

    XResizeWindow(display, window, 300, 400);
    glViewport(0, 0, 300, 400);
    fill(1, 1, 0, -1);
    glXSwapBuffers(display, window);
    CHECK_EQUAL(shown(window, 299, 399), 0xffff00);
}

static void font(void) {
    glXUseXFont(XLoadFont(display, "fixed"), 'L', 1, 100);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 1, 1);
    glWindowPos2i(0, 0);
    glCallList(100);
    CHECK_RECT(0, 0, 4, 1, WHITE);
    CHECK_RECT(0, 0, 1, 8, WHITE);
    CHECK_RECT(2, 2, 3, 6, BLACK);
    CHECK_EQUAL(integer(GL_CURRENT_RASTER_POSITION), 6);
}

static void pixmap(Window window, GLXContext source) {
    int wish[] = {GLX_RGBA, None};
    XVisualInfo *visual = glXChooseVisual(display, 0, wish);
    Pixmap pixmap = XCreatePixmap(display, window, 8, 8, visual->depth);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    glLineWidth(5);
    glXCopyContext(display, source, context, GL_LINE_BIT);
    CHECK(glXMakeCurrent(display, glXCreateGLXPixmap(display, visual, pixmap), context));
    CHECK(integer(GL_LINE_WIDTH) == 5 && !integer(GL_DOUBLEBUFFER));
    XGCValues blue = {.foreground = 0x0000ff};
    XFillRectangle(display, pixmap, XCreateGC(display, pixmap, GCForeground, &blue), 0, 0, 8, 8);
    glXWaitX();
    fill(1, 0, 0, 0);
    glXWaitGL();
    CHECK(shown(pixmap, 0, 0) == 0xff0000 && shown(pixmap, 0, 7) == 0x0000ff);
}

int main(void) {
    int wish[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 2, None}, first_error, samples;
    display = XOpenDisplay(NULL);
    CHECK(glXQueryExtension(display, &first_error, NULL));
    XVisualInfo *visual = glXChooseVisual(display, 0, wish);
    CHECK(glXGetConfig(display, visual, GLX_SAMPLES, &samples) == 0 && samples == 4);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    Window window =
        XCreateWindow(display, root, 0, 0, 32, 32, 0, visual->depth, InputOutput, visual->visual, CWColormap, &attributes);
    XMapWindow(display, window);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    CHECK(glXMakeCurrent(display, window, context));
    window_buffers(window);
    font();
    pixmap(window, context);

    XSetErrorHandler(note_error);
    CHECK(!glXMakeCurrent(display, window, NULL) && last_error == BadMatch);
    glXSwapBuffers(display, window + 1000);
    CHECK_EQUAL(last_error, first_error + 2); /* GLXBadDrawable */
    return finish();
}
