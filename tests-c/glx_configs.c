/* What GLX's configs and visuals give a program, and drawables beyond the connection that made them. */
#include "process.h"
#include "glx_window.h"

static void visuals_keep_their_buffers(void) {
    int value;
    XVisualInfo *deep = glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 24, GLX_STENCIL_SIZE, 1, None});
    XVisualInfo *flat = glXChooseVisual(display, 0, (int[]){GLX_RGBA, None}), copy = *deep;
    CHECK(!glXGetConfig(display, deep, GLX_DOUBLEBUFFER, &value) && value);
    CHECK(!glXGetConfig(display, flat, GLX_DOUBLEBUFFER, &value) && !value);
    CHECK(glXMakeCurrent(display, open_window(&copy), glXCreateContext(display, &copy, NULL, True)));
    CHECK(integer(GL_DEPTH_BITS) >= 24 && integer(GL_STENCIL_BITS) == 8);
}

static void a_window_gains_what_a_later_context_needs(void) {
    Window window = open_window(glXGetVisualFromFBConfig(display, choose_config(True, 0)));
    CHECK(glXMakeCurrent(display, window, context_for(choose_config(True, 0))));
    clear_to(0x00ff00);
    CHECK(glXMakeCurrent(display, window, context_for(choose_config(True, 24))));
    CHECK(integer(GL_DEPTH_BITS) >= 24 && pixel_at(0, 0) == GREEN);
    CHECK(glXMakeCurrent(display, window, context_for(choose_config(False, 24))) && !integer(GL_DOUBLEBUFFER));
}

static void lists_that_programs_pass(void) {
    int count, of_a_config[] = {GLX_RENDER_TYPE, GLX_RGBA_BIT, GLX_RED_SIZE, 1, GLX_DOUBLEBUFFER, True, None};
    XVisualInfo *visual = glXChooseVisual(display, 0, of_a_config);
    CHECK(visual && visual->depth == DefaultDepth(display, 0));
    CHECK(!glXChooseVisual(display, 0, (int[]){GLX_BUFFER_SIZE, 8, None}));
    CHECK(glXChooseFBConfig(display, 0, (int[]){GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_X_VISUAL_TYPE, GLX_GRAY_SCALE, None}, &count) != NULL);
    CHECK(!glXChooseFBConfig(display, 0, (int[]){GLX_X_VISUAL_TYPE, GLX_GRAY_SCALE, None}, &count));
}

static void srgb_needs_only_the_enable(void) {
    Window window = use_window(False, 32);
    fill(0.5f, 0, 0, -1);
    glEnable(GL_FRAMEBUFFER_SRGB);
    fill(0.5f, 0, 0, 0);
    glFlush();
    CHECK(shown(window, 0, 0) == 0xbc0000 && shown(window, 0, 31) == 0x800000);
}

static void a_pixmap_shows_its_back_buffer(void) {
    Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 8, 8, 24);
    GLXFBConfig config = choose_config(True, 0);
    CHECK(glXMakeCurrent(display, glXCreatePixmap(display, config, pixmap, NULL), context_for(config)));
    glDrawBuffer(GL_BACK);
    for (int frame = 1; frame < 3; frame++) {
        clear_to(frame);
        glXSwapBuffers(display, glXGetCurrentDrawable());
        CHECK_EQUAL(shown(pixmap, 0, 0), frame);
    }
}

static void any_connection_can_name_a_drawable(void) {
    GLXFBConfig config = choose_config(True, 0);
    Window window = open_window(glXGetVisualFromFBConfig(display, config));
    GLXWindow wrapper = glXCreateWindow(display, config, window, NULL);
    GLXPbuffer pbuffer = glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 4, GLX_PBUFFER_HEIGHT, 4, None});
    CHECK(glXMakeCurrent(display, pbuffer, context_for(config)));
    clear_to(0x0000ff);
    display = XOpenDisplay(NULL);
    CHECK(glXMakeContextCurrent(display, wrapper, pbuffer, context_for(config)) && pixel_at(0, 0) == BLUE);
    clear_to(0x00ff00);
    glXSwapBuffers(display, wrapper);
    CHECK_EQUAL(shown(window, 0, 0), 0x00ff00);
    glXDestroyPbuffer(display, pbuffer);
    CHECK(last_error == 0 && glXMakeCurrent(NULL, None, NULL) && !glXGetCurrentContext());
}

static int frames_mapped(void) {
    char line[512];
    int count = 0;
    FILE *maps = fopen("/proc/self/maps", "r");
    while (fgets(line, sizeof line, maps)) count += strstr(line, "memfd:tilegl") != NULL;
    fclose(maps);
    return count;
}

static void a_glx_window_goes_with_its_x_window(void) {
    GLXFBConfig config = choose_config(True, 0);
    GLXContext context = context_for(config);
    int before = frames_mapped();
    for (int round = 0; round < 10; round++) {
        Window window = open_window(glXGetVisualFromFBConfig(display, config));
        CHECK(glXMakeCurrent(display, glXCreateWindow(display, config, window, NULL), context));
        glXSwapBuffers(display, glXGetCurrentDrawable());
        XDestroyWindow(display, window);
    }
    CHECK(frames_mapped() <= before + 1);
}

static void errors_have_names(void) {
    char text[64];
    glXDestroyContext(display, (GLXContext)8);
    XGetErrorText(display, last_error, text, sizeof text);
    CHECK(!strcmp(text, "GLXBadContext"));
    XGetErrorText(display, last_error + 13, text, 7);
    CHECK(!strcmp(text, "GLXBad"));
    XGetErrorText(display, BadMatch, text, sizeof text);
    CHECK(!strncmp(text, "BadMatch", 8));
}

int main(void) {
    display = XOpenDisplay(NULL);
    XSetErrorHandler(note_error);
    lists_that_programs_pass();
    if (DefaultDepth(display, 0) == 16) {
        Window window = use_window(True, 33);
        clear_to(0xff00ff);
        glXSwapBuffers(display, window);
        CHECK_EQUAL(shown(window, 32, 32), 0xf81f);
        return finish();
    }
    visuals_keep_their_buffers();
    a_window_gains_what_a_later_context_needs();
    srgb_needs_only_the_enable();
    a_pixmap_shows_its_back_buffer();
    any_connection_can_name_a_drawable();
    a_glx_window_goes_with_its_x_window();
    errors_have_names();
    return finish();
}
