/* Work that makes far more than it takes stays within the budget, with few threads or many and with little address space.
 * Stopping at the budget changes nothing: it draws what the same primitives draw a few at a time. */
#include <sys/resource.h>

#include "process.h"
#include "random.h"

#define SCATTER "vec2 at(int i) { uint h = uint(i) * 2654435761u; h = (h ^ h >> 15) * 2246822519u; return vec2(h & 65535u, h >> 16) / 32768.0 - 1.0; }\n"
#define WIDE "out Wide { vec4 a[6]; } o; void widen() { for (int i = 0; i < 6; i++) o.a[i] = gl_Position * float(i + 1); }\n"
#define POINTS GLSL SCATTER "void main() { gl_Position = vec4(at(gl_VertexID), 0, 1); }"
#define TRIANGLES(size, z) \
    GLSL SCATTER WIDE "void main() { int v = gl_VertexID; gl_Position = vec4(at(v / 3) + vec2(v % 3 == 1, v % 3 == 2) * " size ", " z ", 1); widen(); }"
#define SHADE GLSL "in Wide { vec4 a[6]; } o; void main() { gl_FragColor = fract(o.a[0] + o.a[1] * o.a[2] + o.a[3] * o.a[4] - o.a[5]); }"
#define FINE_PATCHES(more) GLSL more "layout(quads) in; void main() { gl_Position = gl_in[0].gl_Position + vec4(gl_TessCoord.xy * 0.02, 0, 0);"

enum { MIB = 1 << 20 };

/* `prepare` sets the state, and `count` vertices are then drawn, at once or `few` at a time. */
typedef struct {
    const char *name;
    void (*prepare)(void);
    GLenum mode;
    int count, few;
} Load;

static void use_patches(const char *evaluation, const char *geometry) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, POINTS);
    attach_shader(program, GL_TESS_EVALUATION_SHADER, evaluation);
    attach_shader(program, GL_GEOMETRY_SHADER, geometry);
    attach_shader(program, GL_FRAGMENT_SHADER, SHADE);
    link_and_use(program);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){64, 64, 64, 64});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){64, 64});
}

static void patches(void) { use_patches(FINE_PATCHES(WIDE) "widen(); }", NULL); }

/* One patch alone makes more than the budget. */
static void patches_and_strips(void) {
    use_patches(FINE_PATCHES("") "}",
                GLSL WIDE "layout(triangles, invocations = 4) in; layout(triangle_strip, max_vertices = 32) out; void main() {"
                          "for (int i = 0; i < 32; i++) { gl_Position = gl_in[i % 3].gl_Position + vec4(i / 3, gl_InvocationID, 0, 0) * 0.004; widen(); EmitVertex(); } }");
}

static void wireframe(void) {
    use_program(TRIANGLES("0.03", "0"), NULL, SHADE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
}

/* Each triangle crosses the near and the far plane. */
static void clipped(void) { use_program(TRIANGLES("0.02", "float(v % 3 - 1) * 3.0"), NULL, SHADE); }

static void stipple(void) {
    use_program(GLSL WIDE "void main() { float t = float(gl_VertexID) * 0.02; gl_Position = vec4(sin(t), cos(t * 1.01), 0, 1); widen(); }", NULL, SHADE);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(1, 0x0f0f);
}

static void feedback_past_its_buffer(void) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, TRIANGLES("0.01", "0"));
    attach_shader(program, GL_FRAGMENT_SHADER, SHADE);
    glTransformFeedbackVaryings(program, 2, (const char *[]){"gl_Position", "Wide.a"}, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 8 * MIB, NULL));
    glBeginTransformFeedback(GL_TRIANGLES);
}

static void selection(void) {
    static GLuint hits[16];
    use_program(TRIANGLES("0.01", "0"), NULL, SHADE);
    glSelectBuffer(16, hits);
    glRenderMode(GL_SELECT);
}

/* A strip cannot be drawn in pieces, since each would restart the pattern. */
static const Load LOADS[] = {
    {"patches", patches, GL_PATCHES, 400, 1},
    {"patches_and_strips", patches_and_strips, GL_PATCHES, 2, 1},
    {"wireframe", wireframe, GL_TRIANGLES, 900000, 300},
    {"clipped", clipped, GL_TRIANGLES, 750000, 300},
    {"stippled_lines", stipple, GL_LINES, 1200000, 500},
    {"stippled_strip", stipple, GL_LINE_STRIP, 900000, 0},
    {"feedback_past_its_buffer", feedback_past_its_buffer, GL_TRIANGLES, 1200000, 300},
    {"selection", selection, GL_TRIANGLES, 3000000, 0},
};

static const Load *load;

static long resident_mib(const char *format) { return read_field("/proc/self/status", format) / 1024; }

/* Of the picture, of the samples that passed, and of what was captured. */
static uint64_t draw(int at_once) {
    static uint32_t pixels[SIDE * SIDE];
    glClear(GL_COLOR_BUFFER_BIT);
    load->prepare();
    GLuint query = begin_query(GL_SAMPLES_PASSED);
    for (int first = 0; first < load->count; first += at_once) {
        glDrawArrays(load->mode, first, at_once);
        if (at_once < load->count) glFinish();
    }
    uint64_t hash = end_query(GL_SAMPLES_PASSED, query);
    if (integer(GL_TRANSFORM_FEEDBACK_BUFFER_ACTIVE)) {
        glEndTransformFeedback();
        hash = hash_bytes(hash, glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY), 8 * MIB);
    }
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    return glRenderMode(GL_RENDER) ? 1 : hash_bytes(hash, pixels, sizeof pixels);
}

static uint64_t draw_within(const char *threads, long most_mib) {
    setenv("TILEGL_THREADS", threads, 1);
    open_context(SIDE, SIDE, 0);
    long before = resident_mib("VmRSS: %lld");
    uint64_t hash = draw(load->count);
    CHECK_NEAR(resident_mib("VmHWM: %lld"), before, most_mib);
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    return hash;
}

static void with_two_threads(void) {
    uint64_t hash = draw_within("2", 70);
    CHECK(load->prepare == selection ? hash == 1 : !frame_is(CLEAR));
    if (load->few) CHECK(draw(load->few) == hash);
}

static void with_many_threads(void) { draw_within("48", 180); }

static void with_little_address_space(void) {
    setenv("TILEGL_THREADS", "4", 1);
    open_context(SIDE, SIDE, 0);
    load->prepare();
    rlim_t limit = 1024 * read_field("/proc/self/status", "VmSize: %lld") + 2 * MIB;
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit}) == 0);
    glDrawArrays(load->mode, 0, load->count);
    glFinish();
    GLenum error = glGetError();
    CHECK(error == GL_NO_ERROR || error == GL_OUT_OF_MEMORY);
}

/* Large and small draws come in a new order each frame, so every spare chunk gets its turn at a large one. */
static void steady_load(void) {
    long early = 0;
    setenv("TILEGL_THREADS", "2", 1);
    open_context(SIDE, SIDE, 0);
    use_program(TRIANGLES("0.01", "0"), NULL, SHADE);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 16, 16);
    for (int frame = 0; frame < 60; frame++) {
        for (int cell = 0; cell < 512; cell++) {
            glClear(GL_COLOR_BUFFER_BIT);
            glDrawArrays(GL_TRIANGLES, 0, below(128) ? 3 : 30000);
        }
        glFlush();
        if (frame == 2) early = resident_mib("VmRSS: %lld");
    }
    CHECK_NEAR(resident_mib("VmRSS: %lld"), early, 40);
}

/* The program runs far ahead, and every frame leaves storage that only its jobs keep alive. */
static void replaced_storage(void) {
    static uint32_t texels[1024 * 1024];
    setenv("TILEGL_THREADS", "2", 1);
    open_context(1024, 1024, 0);
    long before = resident_mib("VmRSS: %lld");
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    for (int frame = 0; frame < 60; frame++) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1024, 1024 - frame % 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        for (int layer = 0; layer < 8; layer++) cover();
        glFlush();
    }
    CHECK_NEAR(resident_mib("VmHWM: %lld"), before, 60);
}

int main(void) {
    for (load = LOADS; load < LOADS + COUNT(LOADS); load++) {
        check_that(child_passes(with_two_threads), load->name, __FILE__, __LINE__);
        check_that(child_passes(with_many_threads), load->name, __FILE__, __LINE__);
        check_that(child_passes(with_little_address_space), load->name, __FILE__, __LINE__);
    }
    CHECK_CHILD(steady_load);
    CHECK_CHILD(replaced_storage);
    return failures != 0;
}
