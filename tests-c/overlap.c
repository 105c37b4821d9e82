/* Flushes, fences and copies start work and return, and a thread that waits for it lets the other contexts of its group go on.
 * The work is a loop that reads a mapped buffer on every trip, so it ends only when the test says so. */
#include <semaphore.h>

#include "process.h"

static volatile GLuint *gate;
static TileglContext *second;
static GLsync fence;
static GLuint buffer;
static sem_t about_to_wait;

static GLint status_of(GLsync sync) {
    GLint status = 0;
    glGetSynciv(sync, GL_SYNC_STATUS, 1, NULL, &status);
    return status;
}

static void start_held_draw(void) {
    gate[0] = gate[1] = 0;
    glClear(GL_COLOR_BUFFER_BIT);
    cover();
    glFlush();
    fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

static void *open_gate_from_another_context(void *unused) {
    tilegl_make_current(second);
    sem_wait(&about_to_wait);
    usleep(100000);
    for (int i = 0; i < 100; i++) glDeleteBuffers(1, &(GLuint){new_buffer(GL_ARRAY_BUFFER, 4, NULL)});
    CHECK(draws_frame(BLUE));
    CHECK_EQUAL(status_of(fence), GL_UNSIGNALED);
    gate[0] = gate[1] = 1;
    tilegl_make_current(NULL);
    return unused;
}

static void wait_by_finish(void) { glFinish(); }
static void wait_by_fence(void) { CHECK(glClientWaitSync(fence, 0, GL_TIMEOUT_IGNORED) != GL_TIMEOUT_EXPIRED); }
static void wait_by_reading(void) { CHECK_PIXEL(0, 0, GREEN); }

static void wait_by_mapping(void) {
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, NULL);
    CHECK_EQUAL(*(GLuint *)glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY), GREEN);
    glUnmapBuffer(GL_PIXEL_PACK_BUFFER);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

int main(void) {
    const GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    setenv("TILEGL_THREADS", "2", 1);
    setenv("TILEGL_LOOP_BUDGET", "2147483647", 1);
    sem_init(&about_to_wait, 0, 0);
    TileglContext *first = open_context(SIDE, SIDE, 0);
    CHECK_EQUAL(tilegl_create_context(&(TileglOptions){SIDE, SIDE, 0, 0, first}, &second), TILEGL_STATUS_OK);
    glBindBuffer(GL_TEXTURE_BUFFER, 100);
    glBufferStorage(GL_TEXTURE_BUFFER, 8, NULL, flags);
    gate = glMapBufferRange(GL_TEXTURE_BUFFER, 0, 8, flags);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32UI, 100);
    buffer = new_buffer(GL_COPY_READ_BUFFER, 4, NULL);
    use_program(NULL, NULL, GLSL "uniform usamplerBuffer gate; void main() { for (int i = 0; texelFetch(gate, i & 1).x == 0u; i++); gl_FragColor = vec4(0, 1, 0, 1); }");

    start_held_draw();
    CHECK_EQUAL(status_of(fence), GL_UNSIGNALED);
    CHECK_EQUAL(glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0), GL_TIMEOUT_EXPIRED);
    CHECK_EQUAL(glClientWaitSync(fence, 0, 1000000), GL_TIMEOUT_EXPIRED);
    /* Copies of the held picture are started too, and a pass that needs nothing of it is finished meanwhile. */
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    new_texture(GL_TEXTURE_2D, GL_RGBA8, SIDE, SIDE, 0);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, SIDE, SIDE);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &(GLuint){0});
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA8, SIDE, SIDE, 0));
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK(frame_is(RED));
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_EQUAL(status_of(fence), GL_UNSIGNALED);
    gate[0] = gate[1] = 1;
    CHECK(frame_is(GREEN));
    CHECK_EQUAL(glClientWaitSync(fence, 0, 0), GL_ALREADY_SIGNALED);

    void (*const waits[])(void) = {wait_by_finish, wait_by_fence, wait_by_reading, wait_by_mapping};
    for (int i = 0; i < 4; i++) {
        pthread_t thread = start_thread(open_gate_from_another_context, NULL);
        start_held_draw();
        sem_post(&about_to_wait);
        waits[i]();
        CHECK_EQUAL(status_of(fence), GL_SIGNALED);
        pthread_join(thread, NULL);
    }
    return finish();
}
