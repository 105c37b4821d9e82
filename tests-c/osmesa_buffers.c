/* When OSMesa fills a program's buffers and when it must not, and a context that moves between threads. */
#include "process.h"

#include <GL/osmesa.h>

static uint32_t pixels[4], others[4];

static OSMesaContext use_new_context(void *buffer, GLenum type) {
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 48, 16, 0, NULL);
    CHECK(OSMesaMakeCurrent(context, buffer, type, 2, 2));
    return context;
}

static void clear_red_to(int red) {
    glClearColor(red / 255.f, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void switches_fill_the_buffer(void) {
    use_new_context(pixels, GL_UNSIGNED_BYTE);
    clear_red_to(1);
    OSMesaContext second = use_new_context(others, GL_UNSIGNED_BYTE);
    clear_red_to(2);
    CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0) && pixels[3] == 1 && others[3] == 2);

    CHECK(OSMesaMakeCurrent(second, others, GL_UNSIGNED_BYTE, 2, 2));
    clear_red_to(3);
    CHECK(OSMesaMakeCurrent(second, pixels, GL_UNSIGNED_BYTE, 2, 2));
    clear_red_to(4);
    OSMesaDestroyContext(second);
    CHECK(others[3] == 2 && pixels[3] == 1);
}

static void *draw_elsewhere(void *context) {
    CHECK(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 2));
    clear_red_to(pixels[0] + 1);
    glFinish();
    return NULL;
}

static void a_context_moves_and_comes_back(void) {
    OSMesaContext context = use_new_context(pixels, GL_UNSIGNED_BYTE);
    for (int red = 10; red < 40; red += 10) {
        clear_red_to(red);
        glFinish();
        pthread_join(start_thread(draw_elsewhere, context), NULL);
        CHECK_EQUAL(pixels[0], red + 1);
        if (red == 20) CHECK(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 2));
    }
}

static void the_depths_follow_the_frames(void) {
    GLint unused, bytes;
    void *depths;
    CHECK(OSMesaGetDepthBuffer(use_new_context(pixels, GL_UNSIGNED_BYTE), &unused, &unused, &bytes, &depths) && bytes == 4);
    for (int depth = 1; depth >= 0; depth--) {
        glClearDepth(depth);
        glClear(GL_DEPTH_BUFFER_BIT);
        glFlush();
        CHECK_EQUAL(((uint32_t *)depths)[3], depth * 0xffffffffu);
    }
}

static void floats_are_clamped_only_on_request(void) {
    static GLfloat floats[16], read[4];
    use_new_context(floats, GL_FLOAT);
    glClearColor(3, -2, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, read);
    CHECK(read[0] == 3 && read[1] == -2);
    use_program(NULL, NULL, "void main() { gl_FragColor = vec4(4, -0.5, 0, 1); }");
    for (int clamps = 0; clamps < 2; clamps++) {
        if (clamps) OSMesaColorClamp(GL_TRUE);
        glRecti(-1, -1, 1, 1);
        glFinish();
        CHECK(floats[0] == (clamps ? 1 : 4) && floats[1] == (clamps ? 0 : -0.5f));
    }
}

int main(void) {
    switches_fill_the_buffer();
    a_context_moves_and_comes_back();
    the_depths_follow_the_frames();
    floats_are_clamped_only_on_request();
    return finish();
}
