/* Short shaders that expand to a great deal either draw or give GL_OUT_OF_MEMORY, whatever the cap on address space. */
#include <stdarg.h>
#include <sys/resource.h>

#include "process.h"

enum { MIB = 1 << 20 };
enum Step { COMPILE, LINK, DRAW, STEPS };

static char source[1 << 19];
static size_t length;

static void add(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    length += vsnprintf(source + length, sizeof source - length, format, arguments);
    va_end(arguments);
}

/* Defines M0 to M<levels>, each twice the last. */
static void macros(const char *leaf, int levels) {
    add("#define M0 %s\n", leaf);
    for (int i = 1; i <= levels; i++) add("#define M%d M%d M%d\n", i, i - 1, i - 1);
}

static void calls(const char *leaf, int levels) {
    add("void f0() { %s }\n", leaf);
    for (int i = 1; i <= levels; i++) add("void f%d() { f%d(); f%d(); }\n", i, i - 1, i - 1);
}

/* Each defines `run`, which leaves `x` at zero. */
static void many_tokens(void) { macros("x += u; x -= (u); x *= ((u));", 15), add("void run() { M15 }"); }
static void many_calls(void) { calls("x = x * u + u;", 17), add("void run() { f17(); }"); }
static void many_branches(void) { calls("if (x > u) x = x * u + 1.0;", 15), add("void run() { f15(); }"); }
static void many_fetches(void) { calls("x *= texture(t, vec2(x, u)).r;", 11), add("void run() { f11(); }"); }
static void large_arrays(void) { add("void run() { float a[200000]; a[int(x)] = u; x = a[int(x) + 1]; }"); }

static void large_constants(void) {
    add("struct S0 { mat4 a, b; }; const S0 c0 = S0(mat4(0), mat4(0));\n");
    for (int i = 1; i <= 12; i++) add("struct S%d { S%d a, b; }; const S%d c%d = S%d(c%d, c%d);\n", i, i - 1, i, i, i, i - 1, i - 1);
    macros("x += float(c12 != c12);", 4);
    add("void run() { M4 }");
}

static void deep_branches(void) {
    add("void run() { float a[600];");
    for (int i = 0; i < 1500; i++) add("if (u > %d.0) ", i);
    add("{");
    for (int i = 0; i < 600; i++) add("a[%d] = u + %d.0;", i, i);
    add("}");
    for (int i = 0; i < 600; i++) add("x += a[%d];", i);
    add("}");
}

static void many_uniforms(void) {
    add("struct S { float m%0900d; };\n", 0);
    for (int i = 0; i < 24; i++) add("layout(std140) uniform B%d { S s%d[4000]; };\n", i, i);
    add("void run() {}");
}

static GLuint shader, program;

static GLenum take(enum Step step) {
    if (step == COMPILE) glCompileShader(shader);
    if (step == LINK) glLinkProgram(program);
    if (step == DRAW) glUseProgram(program), glRectf(-1, -1, 1, 1), glFinish();
    return glGetError();
}

static void cap_address_space(long spare) {
    struct rlimit limit;
    getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = spare < 0 ? limit.rlim_max : (rlim_t)(1024 * read_field("/proc/self/status", "VmSize: %lld") + spare);
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

/* Each step is tried with more and more room, in the same context, until it is done. */
static void sweep(void) {
    int refusals = 0;
    open_context(4, 4, 0);
    shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    glShaderSource(shader, 1, (const char *[]){source}, NULL);
    glAttachShader(program, shader);
    for (enum Step step = COMPILE; step < STEPS; step++) {
        GLenum error = GL_OUT_OF_MEMORY;
        for (long spare = 0; error == GL_OUT_OF_MEMORY && spare < 4096L * MIB; spare = 2 * spare + 3 * MIB) {
            cap_address_space(spare);
            error = take(step);
            refusals += error == GL_OUT_OF_MEMORY;
            cap_address_space(-1);
        }
        CHECK_EQUAL(error, GL_NO_ERROR);
    }
    CHECK_PIXEL(0, 0, GREEN);
    CHECK(refusals > 0);
}

static int survives(void (*kind)(void)) {
    length = 0;
    add(GLSL "uniform float u; uniform sampler2D t; float x;\n");
    kind();
    add("\nvoid main() { x = u * gl_FragCoord.x; run(); gl_FragColor = vec4(x, 1, 0, 1); }");
    return child_passes(sweep);
}

int main(void) {
    setenv("TILEGL_THREADS", "1", 1);
    CHECK(survives(many_tokens));
    CHECK(survives(many_calls));
    CHECK(survives(many_branches));
    CHECK(survives(many_fetches));
    CHECK(survives(large_arrays));
    CHECK(survives(large_constants));
    CHECK(survives(deep_branches));
    CHECK(survives(many_uniforms));
    return failures != 0;
}
