/* GLX: windows, the front buffer, resizing, pixmaps, pbuffers, fonts, extensions and X errors. */
#define GLX_GLXEXT_PROTOTYPES
#include "glx_window.h"

/* Runs the call, and checks the X error that it raises. */
#define CHECK_X_ERROR(call, code) (last_error = 0, (void)(call), CHECK_EQUAL(last_error, code))

/* The errors of GLX, counted from the extension's first. */
enum { BAD_CONTEXT, BAD_CONTEXT_STATE, BAD_DRAWABLE, BAD_FB_CONFIG = 9, BAD_PBUFFER };

static int first_error;

static void window_buffers(Window window) {
    fill(0, 0, 1, -1);
    fill(1, 0, 0, 0);
    glXSwapBuffers(display, window);
    CHECK(shown(window, 0, 0) == 0xff0000 && shown(window, 31, 31) == 0x0000ff);

    glDrawBuffer(GL_FRONT);
    fill(0, 1, 0, 0.5f);
    glFlush();
    CHECK(shown(window, 0, 0) == 0x00ff00 && shown(window, 0, 12) == 0xff0000);

    /* Output 0 goes to both buffers, though only gl_FragColor goes to every draw buffer. */
    glDrawBuffer(GL_FRONT_AND_BACK);
    use_program(NULL, NULL, "#version 130\nout vec4 color; void main() { color = vec4(0, 1, 1, 1); }");
    glRecti(-1, -1, 1, 1);
    glUseProgram(0);
    glFlush();
    CHECK(shown(window, 0, 0) == 0x00ffff && pixel_at(0, 0) == (GREEN | BLUE));

    /* Both are draw buffer 0, for masks and for blending. */
    glColorMaski(1, 0, 0, 0, 0);
    fill(0, 0, 1, -1);
    glEnablei(GL_BLEND, 0);
    glBlendFunc(GL_SRC1_COLOR, GL_ONE);
    use_program(NULL, NULL, "#version 330\nlayout(location = 0) out vec4 color; layout(location = 0, index = 1) out vec4 share;"
                            "void main() { color = vec4(1); share = vec4(1, 0, 0, 0); }");
    glRecti(-1, -1, 1, 1);
    glUseProgram(0);
    glFlush();
    CHECK(shown(window, 0, 0) == 0xff00ff && pixel_at(0, 0) == (RED | BLUE));
    glDisable(GL_BLEND);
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
    paint_blue_with_x(pixmap);
    glXWaitX();
    fill(1, 0, 0, 0);
    glXWaitGL();
    CHECK(shown(pixmap, 0, 0) == 0xff0000 && shown(pixmap, 0, 7) == 0x0000ff);
}

static GLXFBConfig single_buffered_config(void) {
    int wish[] = {GLX_DOUBLEBUFFER, False, GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT | GLX_PBUFFER_BIT, None}, count;
    return *glXChooseFBConfig(display, 0, wish, &count);
}

static void single_buffer_and_pbuffer(void) {
    int size[] = {GLX_PBUFFER_WIDTH, 16, GLX_PBUFFER_HEIGHT, 8, None};
    unsigned height;
    GLXFBConfig config = single_buffered_config();
    GLXContext context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
    GLXPbuffer pbuffer = glXCreatePbuffer(display, config, size);
    glXQueryDrawable(display, pbuffer, GLX_HEIGHT, &height);
    CHECK(glXMakeCurrent(display, pbuffer, context) && height == 8);
    fill(1, 0, 0, -1);

    Window window = open_window(glXGetVisualFromFBConfig(display, config));
    CHECK(glXMakeContextCurrent(display, glXCreateWindow(display, config, window, NULL), pbuffer, context));
    CHECK(glXGetCurrentReadDrawable() == pbuffer && !integer(GL_DOUBLEBUFFER));
    glViewport(0, 0, 32, 32);
    fill(0, 1, 0, -1);
    CHECK_RECT(0, 0, 16, 8, RED);
    glCopyPixels(0, 0, 16, 8, GL_COLOR);
    glFlush();
    CHECK(shown(window, 15, 24) == 0xff0000 && shown(window, 16, 24) == 0x00ff00 && shown(window, 0, 23) == 0x00ff00);
}

static void extensions(Window window) {
    unsigned values[2];
    glXSwapIntervalEXT(display, window, 2);
    glXQueryDrawable(display, window, GLX_SWAP_INTERVAL_EXT, values);
    CHECK(values[0] == 2 && glXSwapIntervalSGI(0) == GLX_BAD_VALUE);
    CHECK(glXSwapIntervalMESA(1) == 0 && glXGetSwapIntervalMESA() == 1);

    CHECK(glXQueryCurrentRendererIntegerMESA(GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA, values));
    CHECK(values[0] == 4 && values[1] == 6);
    CHECK(!strcmp(glXQueryRendererStringMESA(display, 0, 0, GLX_RENDERER_DEVICE_ID_MESA), (char *)glGetString(GL_RENDERER)));
    CHECK(!glXQueryRendererIntegerMESA(display, 0, 1, GLX_RENDERER_ACCELERATED_MESA, values));

    /* A program may link the functions of extensions that are not offered. */
    CHECK(!glXImportContextEXT(display, 1) && glXGetVideoSyncSGI(values) == GLX_NO_EXTENSION);
    CHECK(!glXGetProcAddress((const GLubyte *)"glXGetVideoSyncSGI"));
}

static void errors(Window window, GLXContext context) {
    int too_new[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 4, GLX_CONTEXT_MINOR_VERSION_ARB, 7, None};
    int no_error[] = {GLX_CONTEXT_OPENGL_NO_ERROR_ARB, True, None};
    GLXFBConfig config = single_buffered_config();
    XSetErrorHandler(note_error);
    CHECK_X_ERROR(glXMakeCurrent(display, window, NULL), BadMatch);
    CHECK_X_ERROR(glXSwapBuffers(display, window + 1000), first_error + BAD_DRAWABLE);
    CHECK_X_ERROR(glXDestroyPbuffer(display, window), first_error + BAD_PBUFFER);
    CHECK_X_ERROR(glXCreatePixmap(display, config, window, NULL), BadPixmap);
    CHECK_X_ERROR(glXSwapIntervalEXT(display, window, -1), BadValue);
    CHECK_X_ERROR(glXCreateContextAttribsARB(display, config, NULL, True, too_new), BadMatch);
    CHECK_X_ERROR(glXCreateContextAttribsARB(display, config, context, True, no_error), BadMatch);
    CHECK_X_ERROR(glXUseXFont(window, 'L', 1, 1), BadFont);
    glNewList(1, GL_COMPILE);
    CHECK_X_ERROR(glXUseXFont(XLoadFont(display, "fixed"), 'L', 1, 2), first_error + BAD_CONTEXT_STATE);
    glEndList();
    glXDestroyContext(display, context);
    CHECK_X_ERROR(glXMakeCurrent(display, window, context), first_error + BAD_CONTEXT);
}

/* Every config could encode sRGB, which OpenGL ES would do without being asked. */
static void opengl_es(void) {
    GLXFBConfig config = choose_config(True, 0);
    Window window = open_window(glXGetVisualFromFBConfig(display, config));
    for (int major = 1; major <= 4; major++) {
        int wish[] = {GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT, GLX_CONTEXT_MAJOR_VERSION_ARB, major, None};
        GLXContext context = glXCreateContextAttribsARB(display, config, NULL, True, wish);
        CHECK(!context == (major == 4));
        if (!context) break;
        CHECK(glXMakeCurrent(display, window, context));
        CHECK(strstr((const char *)glGetString(GL_VERSION), major == 1 ? "OpenGL ES-CM 1.1" : "OpenGL ES 3.2") != NULL);
        clear_to(0x406080 + major);
        glXSwapBuffers(display, window);
        CHECK_EQUAL(shown(window, 1, 1), 0x406080 + major);
    }
}

int main(void) {
    int wish[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 2, None}, samples;
    display = XOpenDisplay(NULL);
    CHECK(glXQueryExtension(display, &first_error, NULL));
    XVisualInfo *visual = glXChooseVisual(display, 0, wish);
    CHECK(glXGetConfig(display, visual, GLX_SAMPLES, &samples) == 0 && samples == 4);
    Window window = open_window(visual);
    GLXContext context = glXCreateContext(display, visual, NULL, True);
    CHECK(glXMakeCurrent(display, window, context));
    window_buffers(window);
    font();
    extensions(window);
    pixmap(window, context);
    single_buffer_and_pbuffer();
    errors(window, context);
    opengl_es();
    return finish();
}
