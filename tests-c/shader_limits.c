/* On a thread with a 256 KB stack, a shader just inside a limit compiles and draws, and one past it gets an error that names it. */
#include "process.h"

static char *source, *end;

/* Appends `format` `count` times. It may print the number of the repeat, from 1, and then the one before. */
static void repeat(int count, const char *format) {
    for (int i = 1; i <= count; i++) end += sprintf(end, format, i, i - 1);
}

static void add(const char *text) { end = stpcpy(end, text); }

static void start(void) { end = stpcpy(source, "#version 130\nuniform float one = 1.0; float x = 0.0;\n"); }

/* `main` calls `run`, which must leave `x` at `value`. */
static void check_draws(int value, int line) {
    end += sprintf(end, "\nvoid main() { run(); gl_FragColor = vec4(0, x == %d.0, 0, 1); }", value);
    glClear(GL_COLOR_BUFFER_BIT);
    GLuint program = use_program(NULL, NULL, source);
    cover();
    check_rect(0, 0, 1, 1, GREEN, __FILE__, line);
    glDeleteProgram(program);
}

static void check_refused(const char *limit) {
    char log[1024] = "";
    add("\nvoid main() { run(); gl_FragColor = vec4(x); }");
    GLuint program = glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, (const char *[]){source});
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    check_that(strstr(log, limit) != NULL, limit, __FILE__, __LINE__);
    glDeleteProgram(program);
}

static void nest(int depth, const char *open, const char *inner, const char *close) {
    start();
    add("void run() { ");
    repeat(depth, open);
    add(inner);
    repeat(depth, close);
    add("; }");
}

static void nesting(void) {
    const char *const WAYS[][3] = {
        {"(", "x = one", ")"},
        {"x = ", "one", ""},
        {"{", "x++;", "}"},
        {"if (gl_FragCoord.x < %d.0) ", "x++", ""},
        {"if (gl_FragCoord.x == %d.0) x--; else ", "x++", ""},
        {"while (x < gl_FragCoord.x) ", "x++", ""},
    };
    for (size_t i = 0; i < sizeof WAYS / sizeof *WAYS; i++) {
        nest(2000, WAYS[i][0], WAYS[i][1], WAYS[i][2]);
        check_draws(1, __LINE__);
        nest(50000, WAYS[i][0], WAYS[i][1], WAYS[i][2]);
        check_refused("nesting is past the limit of 2048");
    }
}

static void sums(void) {
    nest(8000, "", "x = x", " + one");
    check_draws(8000, __LINE__);
    nest(200000, "", "x = x", " + one");
    check_refused("depth is past the limit of 8192");
}

static void calls(int count, const char *function) {
    start();
    add("void f0() { x += one; }\n");
    repeat(count, function);
    end += sprintf(end, "void run() { f%d(); }", count);
}

static void inlining(void) {
    const char *chain = "void f%d() { if (gl_FragCoord.x > x) f%d(); }\n", *doubling = "void f%1$d() { f%2$d(); f%2$d(); }\n";
    calls(2000, chain);
    check_draws(1, __LINE__);
    calls(20000, chain);
    check_refused("nesting is past the limit of 16384");
    calls(13, doubling);
    check_draws(8192, __LINE__);
    calls(40, doubling);
    check_refused("once calls are inlined");
}

static void macros(int count) {
    start();
    add("#define M0 x += one;\n");
    repeat(count, "#define M%1$d M%2$d M%2$d\n");
    end += sprintf(end, "void run() { M%d }", count);
}

static void sizes(void) {
    macros(13);
    check_draws(8192, __LINE__);
    macros(40);
    check_refused("macro expansion is past the limit");
    start();
    add("float a[250000]; void run() { a[int(gl_FragCoord.x) + 249999] = one; x = a[249998 + int(one)]; }");
    check_draws(1, __LINE__);
    start();
    add("float a[1000000000];");
    check_refused("size is past the limit of 262144 words");
    start();
    end = memset(end, ' ', 16 << 20) + (16 << 20);
    check_refused("source size is past the limit");
}

static void *run(void *unused) {
    TileglContext *context = open_context(2, 2, 0);
    nesting();
    sums();
    inlining();
    sizes();
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    tilegl_destroy_context(context);
    return unused;
}

int main(void) {
    pthread_t thread;
    pthread_attr_t attributes;
    source = malloc(17 << 20);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 256 << 10);
    CHECK(pthread_create(&thread, &attributes, run, NULL) == 0);
    pthread_join(thread, NULL);
    return finish();
}
