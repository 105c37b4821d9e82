/* Under a cap on address space, whatever does not fit gives GL_OUT_OF_MEMORY, and the context lives on. */
#include <limits.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "process.h"

enum { MIB = 1 << 20, PLENTY = 256 * MIB };

/* Valid for reading and writing, and it takes no memory until it is written. */
static void *plenty;

static void cap_address_space(long spare) {
    struct rlimit limit;
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = 1024 * read_field("/proc/self/status", "VmSize: %lld") + spare;
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static void storage(void) {
    TileglContext *context;
    GLuint kept = new_buffer(GL_ARRAY_BUFFER, 4, "abc");
    CHECK_ERROR(new_buffer(GL_ARRAY_BUFFER, PLENTY, NULL), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glBufferData(GL_ARRAY_BUFFER, LONG_MAX, NULL, GL_STATIC_DRAW), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 8192, 8192, 0, GL_RGBA, GL_UNSIGNED_BYTE, plenty), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 0, 0, 16384, 16384, 0), GL_OUT_OF_MEMORY);
    CHECK_ERROR(new_texture(GL_TEXTURE_3D, GL_RGBA32F, 2048, 2048, 2048), GL_OUT_OF_MEMORY);
    CHECK_ERROR(new_texture(GL_TEXTURE_2D, GL_COMPRESSED_RED_RGTC1, 16384, 16384, 0), GL_OUT_OF_MEMORY);
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    CHECK_ERROR(glRenderbufferStorageMultisample(GL_RENDERBUFFER, 8, GL_RGBA8, 4096, 4096), GL_OUT_OF_MEMORY);
    CHECK_EQUAL(tilegl_create_context(&(TileglOptions){16384, 16384, 0, 0, NULL}, &context), TILEGL_STATUS_OUT_OF_MEMORY);
    glBindBuffer(GL_ARRAY_BUFFER, kept);
    CHECK(!strcmp(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY), "abc"));
    glDeleteBuffers(1, &kept);
}

static void names_and_text(void) {
    CHECK_ERROR(glGenTextures(PLENTY / 4, plenty), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glGenLists(INT_MAX), GL_OUT_OF_MEMORY);
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    CHECK_ERROR(glShaderSource(shader, 1, (const char *[]){plenty}, (GLint[]){PLENTY}), GL_OUT_OF_MEMORY);
    glShaderSource(shader, 1, (const char *[]){memset(plenty, ';', 8 * MIB)}, (GLint[]){8 * MIB});
    CHECK_ERROR(glCompileShader(shader), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glSpecializeShader(shader, "main", PLENTY / 4, plenty, plenty), GL_OUT_OF_MEMORY);
    glDeleteShader(shader);
    memset(plenty, 0, 8 * MIB);
    CHECK_ERROR(glProgramStringARB(GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, PLENTY, plenty), GL_INVALID_OPERATION);
}

static void draws(void) {
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glVertexPointer(4, GL_FLOAT, 0, plenty);
    glEnableClientState(GL_VERTEX_ARRAY);
    CHECK_ERROR(glDrawArrays(GL_POINTS, 0, PLENTY / 16), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glMultiDrawArrays(GL_POINTS, plenty, plenty, PLENTY / 4), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glDrawPixels(8192, 8192, GL_RGBA, GL_UNSIGNED_BYTE, plenty), GL_OUT_OF_MEMORY);
    /* These two would not fit whole, and are drawn in pieces. */
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(1);
    CHECK_ERROR(glDrawElements(GL_TRIANGLE_STRIP, 24 * MIB, GL_UNSIGNED_BYTE, plenty), GL_NO_ERROR);
    glDisable(GL_PRIMITIVE_RESTART);
    glFeedbackBuffer(1, GL_2D, plenty);
    glRenderMode(GL_FEEDBACK);
    CHECK_ERROR(glDrawArraysInstanced(GL_POINTS, 0, 4000, 1000), GL_NO_ERROR);
    glRenderMode(GL_RENDER);
    glDisableClientState(GL_VERTEX_ARRAY);
}

/* Each works on more than the reserve could hold. It may fit or not, but must not end the process. */
static void large_images(void) {
    enum { LARGE = 3200 };
    cap_address_space(PLENTY);
    TileglContext *context = open_context(LARGE, LARGE, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, LARGE, LARGE, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    GLuint buffer = new_buffer(GL_COPY_READ_BUFFER, 4 * LARGE * LARGE, NULL);
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    cap_address_space(0);
    glPixelTransferf(GL_RED_SCALE, 0.5f);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, LARGE, LARGE, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, plenty);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, LARGE, LARGE);
    glReadPixels(0, 0, LARGE, LARGE, GL_LUMINANCE, GL_UNSIGNED_BYTE, plenty);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_ALPHA, GL_UNSIGNED_BYTE, plenty);
    glPixelTransferf(GL_RED_SCALE, 1);
    glGenerateMipmap(GL_TEXTURE_2D);
    glCopyPixels(0, 0, LARGE, LARGE, GL_COLOR);
    glBitmap(16384, 4096, 0, 0, 0, 0, plenty);
    glAccum(GL_LOAD, 1);
    glBlitFramebuffer(0, 0, LARGE, LARGE, 1, 1, LARGE, LARGE, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glClearBufferData(GL_COPY_READ_BUFFER, GL_R8, GL_RED, GL_UNSIGNED_BYTE, plenty);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG_RGTC2, 8192, 8192, 0, 64 * MIB, plenty);
    glNewList(1, GL_COMPILE);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, LARGE, LARGE, GL_RGBA, GL_FLOAT, plenty);
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG_RGTC2, 8192, 8192, 0, 64 * MIB, plenty);
    glCallLists(PLENTY / 4, GL_INT, plenty);
    glDrawElements(GL_POINTS, PLENTY / 4, GL_UNSIGNED_BYTE, plenty);
    glUniform4fv(0, PLENTY / 16, plenty);
    glEndList();
    CHECK_EQUAL(glGetError(), GL_OUT_OF_MEMORY);
    CHECK_EQUAL(tilegl_save_png(context, "/dev/null"), TILEGL_STATUS_IO_ERROR);
    glDeleteBuffers(1, &buffer);
    tilegl_destroy_context(context);
    open_context(SIDE, SIDE, 0);
}

/* One draw makes far more triangles than there is memory for. */
static void fine_tessellation(void) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, GLSL "void main() {}");
    attach_shader(program, GL_TESS_EVALUATION_SHADER, GLSL "layout(quads) in; void main() { gl_Position = vec4(gl_TessCoord.xy * 2.0 - 1.0, 0, 1); }");
    link_and_use(program);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){64, 64, 64, 64});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){64, 64});
    cap_address_space(PLENTY / 2);
    CHECK_ERROR(glDrawArrays(GL_PATCHES, 0, 3 * 500), GL_NO_ERROR);
    glUseProgram(0);
}

/* Draws that are waiting keep what they read alive, so they must not pile up. */
static void streaming(void) {
    const GLuint far_apart[] = {0, MIB / 8};
    glVertexPointer(4, GL_FLOAT, 0, plenty);
    glEnableClientState(GL_VERTEX_ARRAY);
    for (int i = 0; i < 100; i++) glDrawElements(GL_POINTS, 2, GL_UNSIGNED_INT, far_apart);
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    new_buffer(GL_ARRAY_BUFFER, 0, NULL);
    glVertexPointer(4, GL_FLOAT, 0, NULL);
    for (int i = 0; i < 100; i++) {
        glBufferData(GL_ARRAY_BUFFER, 2 * MIB, NULL, GL_STREAM_DRAW);
        glDrawArrays(GL_POINTS, 0, 1);
    }
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    glEnable(GL_TEXTURE_2D);
    for (int i = 0; i < 100; i++) {
        GLuint texture = new_texture(GL_TEXTURE_2D, GL_RGBA8, 1024, 512, 0);
        glDrawArrays(GL_POINTS, 0, 1);
        glDeleteTextures(1, &texture);
    }
    glDisable(GL_TEXTURE_2D);
}

static void vertices_without_end(void) {
    glNewList(1, GL_COMPILE);
    for (int i = 0; i < 8 * MIB; i++) glColor3f(i, 0, 0);
    CHECK_ERROR(glEndList(), GL_OUT_OF_MEMORY);
    glEnable(GL_RASTERIZER_DISCARD);
    /* A long block is drawn in pieces, so it needs no more memory than a short one. */
    glBegin(GL_POINTS);
    for (int i = 0; i < 6 * MIB; i++) glVertex4f(i, 0, 0, 1);
    glEnd();
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    glDisable(GL_RASTERIZER_DISCARD);
}

static void many_small_objects(void) {
    GLuint first = glCreateProgram(), last = first;
    while (glGetError() == GL_NO_ERROR) last += glCreateProgram() != 0;
    CHECK(last - first > 1000);
    while (first <= last) glDeleteProgram(first++);
}

/* It leaves not a byte, in the middle of a frame. */
static void the_host_takes_the_rest(void) {
    void **taken = NULL;
    start_frame(BLUE);
    for (size_t size = MIB; size >= sizeof taken; size /= 4) {
        for (void **block; (block = malloc(size)); taken = block) *block = taken;
    }
    for (int round = 0; round < 20; round++) {
        glEnable(GL_LIGHT0 + round % 8);
        (round % 2 ? glDisable : glEnable)(GL_LIGHTING);
        start_frame(GREEN);
        glFinish();
    }
    GLenum error = glGetError();
    while (taken) free(__atomic_exchange_n(&taken, *taken, __ATOMIC_RELAXED));
    CHECK(error == GL_OUT_OF_MEMORY || frame_is(GREEN));
    glDisable(GL_LIGHTING);
}

static void (*trial)(void);

static void *allocate_once(void *unused) {
    void *volatile block = malloc(1);
    free(block);
    return unused;
}

static void *sleep_for_good(void *unused) {
    pause();
    return unused;
}

/* With threads about, glibc answers a failed malloc by setting 64 MiB aside. */
static void refusals_take_no_room(void) {
    setenv("TILEGL_THREADS", "1", 1);
    start_thread(sleep_for_good, NULL);
    open_context(SIDE, SIDE, 0);
    cap_address_space(PLENTY - 32 * MIB);
    CHECK_ERROR(new_buffer(GL_ARRAY_BUFFER, PLENTY, NULL), GL_OUT_OF_MEMORY);
    CHECK_ERROR(glGenTextures(PLENTY / 4, plenty), GL_OUT_OF_MEMORY);
    CHECK_ERROR(new_buffer(GL_ARRAY_BUFFER, PLENTY - 48 * MIB, NULL), GL_NO_ERROR);
}

static void run_trial(void) {
    /* This leaves a heap for the worker. If it made its own, that might be after the cap, and take all that is spare. */
    pthread_join(start_thread(allocate_once, NULL), NULL);
    open_context(SIDE, SIDE, 0);
    CHECK(draws_frame(RED));
    cap_address_space(64 * MIB);
    trial();
    CHECK(draws_frame(GREEN));
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
}

#define CHECK_TRIAL(name) (trial = name, check_that(child_passes(run_trial), #name, __FILE__, __LINE__))

int main(void) {
    setenv("TILEGL_THREADS", "2", 1);
    plenty = mmap(NULL, PLENTY, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK_CHILD(refusals_take_no_room);
    CHECK_TRIAL(storage);
    CHECK_TRIAL(names_and_text);
    CHECK_TRIAL(draws);
    CHECK_TRIAL(large_images);
    CHECK_TRIAL(fine_tessellation);
    CHECK_TRIAL(streaming);
    CHECK_TRIAL(vertices_without_end);
    CHECK_TRIAL(many_small_objects);
    CHECK_TRIAL(the_host_takes_the_rest);
    return finish();
}
