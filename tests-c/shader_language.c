/* GLSL as it runs: control flow that differs between pixels, dynamic subscripts, and what the language leaves open. */
#include "check.h"

enum { WIDTH = 16 };

/* Draws a row of pixels, each computing `int f(int x)` of its column, and compares them with `expected`. */
static void check_row(const char *code, int (*expected)(int), int line) {
    char source[2048];
    snprintf(source, sizeof source,
             "#version 410 compatibility\nuniform float zero;\n%s\n"
             "void main() { gl_FragColor = vec4(f(int(gl_FragCoord.x)) * 4 / 255.0, 0, 0, 1); }", code);
    glDeleteProgram(use_program(NULL, NULL, source));
    glClear(GL_COLOR_BUFFER_BIT);
    glRecti(-1, -1, 1, 1);
    for (int x = 0; x < WIDTH; x++) {
        int value = expected(x);
        check_rect(x, 0, 1, 1, value < 0 ? CLEAR : (uint32_t)value << 26 | BLACK, __FILE__, line);
    }
}

/* The same text is GLSL and C, so the C compiler says what is right. */
#define TEXT(...) #__VA_ARGS__
#define SAME_AS_C(name, ...) \
    static int name(int x) __VA_ARGS__ \
    static void check_##name(void) { check_row(TEXT(int f(int x) __VA_ARGS__), name, __LINE__); }

SAME_AS_C(loops, {
    int sum = 0, i;
    for (i = 0; i < 5; i++) {
        if (i == x % 4) continue;
        if (i > x) break;
        for (int j = x; j > 0; j /= 3) sum++;
    }
    do {
        if (sum == 6) return 50;
    } while (++sum % 3 != 0);
    return sum + i;
})

SAME_AS_C(switches, {
    int r = 0;
    for (int i = 0; i < 2; i++) {
        switch (x - i) {
        case 1: r += 1; /* fall through */
        default: r += 2; break;
        case 2: case 3: if (i == 1) continue; r += 4; /* fall through */
        case 9: if (x == 3) break; r += 8;
        }
        r++;
    }
    return r;
})

SAME_AS_C(arrays, {
    int small[4], large[40], n = 0;
    for (int i = 0; i < 40; i++) large[i] = i;
    for (int i = 0; i < 4; i++) small[i] = i * 2;
    large[x + 20] -= small[x & 3]++;
    if (x > 7 && n++ == 0) n += 2;
    return large[35 - x / 2] + large[x + 20] / 7 + small[1] + (x < 3 ? n++ : n);
})

static int clamped(int x) { return x < 2 ? 1 + x : 3; }
static int itself(int x) { return x; }
static int even_only(int x) { return x % 2 ? -1 : 10; }
static int swapped(int x) { return x % 3 == 0 ? 27 : 12 + x % 3; }

int main(void) {
    open_context(WIDTH, 1, 0);
    check_loops();
    check_switches();
    check_arrays();
    check_row("uniform int u[3] = int[](1, 2, 3); int f(int x) { return u[x < 8 ? x : x * -100000]; }", clamped, __LINE__);
    /* The array starts one word into the uniforms, and ends with them. */
    check_row("uniform int first = 1; uniform ivec4 u[2] = ivec4[](ivec4(7), ivec4(5, 6, 7, 0));\n"
              "int f(int x) { return x * first + u[min(x + 1, 1)].w; }", itself, __LINE__);
    check_row("int f(int x) { float nan = zero / zero; return int(min(nan, max(x, nan))); }", itself, __LINE__);
    check_row("int f(int x) { if (x % 2 == 1) discard; int i = 0; while (i < 10) i += 1 - x % 2; return i; }", even_only, __LINE__);
    check_row("void swap(inout int a, inout int b) { int t = a; a = b; b = t; }\n"
              "int f(int x) { ivec4 v = ivec4(12, 13, 14, 27); swap(v.wzyx[3 - x % 3], v.w); return x % 3 == 0 ? v.x : v.w; }",
              swapped, __LINE__);
    return finish();
}
