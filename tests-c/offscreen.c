/* The API of tilegl.h. */
#include <pthread.h>

#include "support/check.h"

static void *take(void *context) {
    TileglStatus status = tilegl_make_current(context);
    if (status == TILEGL_STATUS_OK) {
        glColor3f(1, 0, 0);
        glRectf(-1, 0, 1, 1);
    }
    return (void *)(intptr_t)status;
}

static intptr_t on_another_thread(TileglContext *context) {
    pthread_t thread;
    void *status;
    pthread_create(&thread, NULL, take, context);
    pthread_join(thread, &status);
    return (intptr_t)status;
}

static void framebuffers_are_shared_outside_core(uint32_t flags) {
    GLuint name;
    TileglOptions options = {4, 4, 0, flags, open_context(4, 4, flags)};
    TileglContext *second;
    glGenFramebuffersEXT(1, &name);
    glBindFramebuffer(GL_FRAMEBUFFER, name);
    CHECK(!tilegl_create_context(&options, &second) && !tilegl_make_current(second));
    CHECK_EQUAL(glIsFramebuffer(name), flags != TILEGL_CORE_PROFILE);
    CHECK(!tilegl_destroy_context(options.share) && !tilegl_destroy_context(second));
}

int main(void) {
    framebuffers_are_shared_outside_core(0);
    framebuffers_are_shared_outside_core(TILEGL_CORE_PROFILE);
    TileglContext *context = open_context(4, 2, 0), *other;
    TileglOptions options = {0, 4, 0, 0, context};
    uint8_t pixels[4 * 2 * 4];
    CHECK_EQUAL(tilegl_create_context(&options, &other), TILEGL_STATUS_BAD_ARGUMENT);
    CHECK(other == NULL && strstr(tilegl_error_message(), "0 by 4"));

    CHECK_EQUAL(on_another_thread(context), TILEGL_STATUS_IN_USE);
    tilegl_make_current(NULL);
    CHECK_EQUAL(integer(GL_MAX_LIGHTS), -1);
    CHECK_EQUAL(on_another_thread(context), TILEGL_STATUS_OK);
    CHECK_EQUAL(tilegl_read_pixels(context, pixels, sizeof pixels - 1), TILEGL_STATUS_BAD_ARGUMENT);
    CHECK_EQUAL(tilegl_read_pixels(context, pixels, sizeof pixels), TILEGL_STATUS_OK);
    CHECK(pixels[0] == 255 && pixels[16] == 0);
    CHECK_EQUAL(tilegl_save_png(context, "/"), TILEGL_STATUS_IO_ERROR);

    GLint viewport[4];
    tilegl_make_current(context);
    GLuint list = glGenLists(1);
    CHECK_EQUAL(tilegl_resize(context, 8, 8), TILEGL_STATUS_OK);
    glGetIntegerv(GL_VIEWPORT, viewport);
    CHECK_EQUAL(viewport[2], 4);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_PIXEL(7, 7, GREEN);

    options.width = options.samples = 4;
    CHECK_EQUAL(tilegl_create_context(&options, &other), TILEGL_STATUS_OK);
    CHECK_EQUAL(tilegl_destroy_context(context), TILEGL_STATUS_OK);
    CHECK_EQUAL(tilegl_make_current(context), TILEGL_STATUS_BAD_ARGUMENT);
    tilegl_make_current(other);
    CHECK(glIsList(list) && integer(GL_SAMPLES) == 4);
    CHECK(tilegl_get_proc_address("eglGetError") && tilegl_get_proc_address("glXWaitX"));
    CHECK(tilegl_get_proc_address("OSMesaMakeCurrent") && !tilegl_get_proc_address("glNothing"));
    return finish();
}
