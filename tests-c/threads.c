/* Eight threads with a context each draw the right pictures while all of them create and delete objects. */
#include "process.h"

enum { THREADS = 8, ROUNDS = 15 };

static TileglContext *first;
static GLuint shared_texture, shared_list;

static void draw_with_new_objects(uint32_t color) {
    char source[256];
    GLuint texture = new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    GLuint buffer = new_buffer(GL_PIXEL_UNPACK_BUFFER, sizeof color, &(uint32_t){color & ~0xffu});
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL);
    snprintf(source, sizeof source,
             "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0)) + vec4(0, 0, 0, %u.0 / 255.0); }",
             color & 0xff);
    GLuint program = use_program(NULL, NULL, source);
    start_frame(WHITE);
    glUseProgram(0);
    glDeleteProgram(program);
    glDeleteBuffers(1, &buffer);
    glDeleteTextures(1, &texture);
    CHECK(frame_is(color));
}

static void draw_with_shared_objects(void) {
    glBindTexture(GL_TEXTURE_2D, shared_texture);
    glEnable(GL_TEXTURE_2D);
    glCallList(shared_list);
    glDisable(GL_TEXTURE_2D);
    CHECK(frame_is(GREEN));
}

/* Odd threads share with the first context. Each replaces its context now and then. */
static void *work(void *argument) {
    uint32_t index = (uintptr_t)argument;
    TileglContext *context = NULL;
    for (uint32_t round = 0; round < ROUNDS; round++) {
        if (round % 5 == 0) {
            CHECK_EQUAL(tilegl_destroy_context(context), TILEGL_STATUS_OK);
            CHECK_EQUAL(tilegl_create_context(&(TileglOptions){SIDE, SIDE, 0, 0, index % 2 ? first : NULL}, &context), TILEGL_STATUS_OK);
            CHECK_EQUAL(tilegl_make_current(context), TILEGL_STATUS_OK);
        }
        draw_with_new_objects(index << 28 | round << 16 | 0x8000 | (round + index));
        if (index % 2) draw_with_shared_objects();
        CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    }
    tilegl_destroy_context(context);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    setenv("TILEGL_THREADS", "4", 1);
    first = open_context(SIDE, SIDE, 0);
    shared_texture = new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){GREEN});
    glNewList(shared_list = glGenLists(1), GL_COMPILE);
    start_frame(WHITE);
    glEndList();
    for (uintptr_t i = 0; i < THREADS; i++) threads[i] = start_thread(work, (void *)i);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    draw_with_shared_objects();
    return finish();
}
