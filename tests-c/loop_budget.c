/* Each invocation has a budget for loops of its own, in every stage. */
#include "objects.h"

/* Of sixteen invocations, each does its work at another turn of the outer loop. Together they take 16 budgets. */
#define TAKES_TURNS                                                                                   \
    "uniform int turns = 16, work;\n"                                                                 \
    "float finishes(int me) { int done = 0;"                                                          \
    "  for (int i = 0; i < turns; i++) if (i == me) for (int j = 0; j < work; j++) done++;"           \
    "  return float(done == work); }\n"
#define PLACE "vec4 place(int i) { return vec4((vec2(i % 4, i / 4) + 0.5) / 2.0 - 1.0, 0, 1); }\n"
#define NOTHING GLSL "void main() {}"
#define SHOW GLSL "in float ok; void main() { gl_FragColor = vec4(ok); }"
#define ONE_PATCH GLSL "layout(isolines, point_mode) in; out float ok;\n" PLACE
#define LEVELS "gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1.0;"

enum { BUDGET = 4096 };

static int is_reported(void) {
    GLenum type = 0;
    glFinish();
    while (glGetDebugMessageLog(1, 0, NULL, &type, NULL, NULL, NULL, NULL)) {}
    return type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR;
}

static void draw(const char *name, int value, GLenum mode) {
    glUniform1i(glGetUniformLocation(integer(GL_CURRENT_PROGRAM), name), value);
    glClear(GL_COLOR_BUFFER_BIT);
    if (mode == GL_QUADS) glRectf(-1, -1, 1, 1);
    else glDrawArrays(mode, 0, 16);
}

static void check_stage(GLenum mode) {
    draw("work", BUDGET - 20, mode);
    CHECK_RECT(0, 0, 4, 4, WHITE);
    CHECK(!is_reported());
    draw("work", BUDGET + 20, mode);
    CHECK(is_reported());
}

static void use_tessellation(const char *control, const char *evaluation) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, NOTHING);
    attach_shader(program, GL_TESS_CONTROL_SHADER, control);
    attach_shader(program, GL_TESS_EVALUATION_SHADER, evaluation);
    attach_shader(program, GL_FRAGMENT_SHADER, SHOW);
    link_and_use(program);
}

static void tessellation(void) {
    const char *passes_on = ONE_PATCH "patch in float result; void main() { ok = result; gl_Position = place(gl_PrimitiveID); }";
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    use_tessellation(GLSL TAKES_TURNS "layout(vertices = 1) out; patch out float result;"
                     "void main() { result = finishes(gl_PrimitiveID);" LEVELS "}", passes_on);
    check_stage(GL_PATCHES);

    /* A barrier does not renew the budget. */
    use_tessellation(GLSL TAKES_TURNS "layout(vertices = 2) out; patch out float result;"
                     "void main() { float first = finishes(gl_PrimitiveID); barrier(); result = first * finishes(gl_PrimitiveID);" LEVELS "}",
                     passes_on);
    draw("work", BUDGET / 2 - 40, GL_PATCHES);
    CHECK_RECT(0, 0, 4, 4, WHITE);
    CHECK(!is_reported());
    draw("work", BUDGET / 2 + 40, GL_PATCHES);
    CHECK(is_reported());

    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){1, 15, 1, 1});
    use_tessellation(NULL, ONE_PATCH TAKES_TURNS
                     "void main() { int i = int(round(gl_TessCoord.x * 15.0)); ok = finishes(i); gl_Position = place(i); }");
    check_stage(GL_PATCHES);
}

/* One of two neighbours never ends its first loop. The other then has all of its second, which they run in step. */
static void beside_an_endless_one(void) {
    use_program(NULL, NULL,
                GLSL "uniform int work, zero; void main() { int n = 0, done = 0; if (gl_FragCoord.x < 1.0) while (n != 1) n += 2 + zero;"
                     "for (int j = 0; j < work; j++) done++; gl_FragColor = vec4(done == work && n == 0); }");
    glViewport(0, 0, 2, 1);
    draw("work", BUDGET - 20, GL_QUADS);
    CHECK_PIXEL(1, 0, WHITE);
    CHECK(is_reported());
}

/* Draws that differ only in a vertex attribute share their state, and their pixels share a tile. */
static void beside_an_endless_draw(void) {
    use_program(NULL, NULL, GLSL "void main() { float t = 0.0; while (t < 1.0) t += gl_Color.r; gl_FragColor = vec4(t); }");
    glViewport(0, 0, 4, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnableClientState(GL_VERTEX_ARRAY);
    glVertexPointer(2, GL_FLOAT, 0, (float[]){-0.75f, 0, -0.25f, 0, 0.25f, 0});
    for (int i = 0; i < 3; i++) {
        glColor3f(i == 1 ? 0 : 0.25f, 0, 0);
        glDrawArrays(GL_POINTS, 2 - i, 1);
    }
    CHECK_PIXEL(0, 0, WHITE);
    CHECK_PIXEL(2, 0, WHITE);
    CHECK(is_reported());
}

int main(void) {
    setenv("TILEGL_LOOP_BUDGET", "4096", 1);
    open_context(4, 4, TILEGL_DEBUG);
    use_program(NULL, NULL, GLSL TAKES_TURNS "void main() { gl_FragColor = vec4(finishes(int(gl_FragCoord.x) + 4 * int(gl_FragCoord.y))); }");
    check_stage(GL_QUADS);
    use_program(GLSL TAKES_TURNS PLACE "out float ok; void main() { ok = finishes(gl_VertexID); gl_Position = place(gl_VertexID); }", NULL, SHOW);
    check_stage(GL_POINTS);
    use_program(NOTHING,
                GLSL TAKES_TURNS PLACE "layout(points) in; layout(points, max_vertices = 1) out; out float ok;"
                     "void main() { ok = finishes(gl_PrimitiveIDIn); gl_Position = place(gl_PrimitiveIDIn); EmitVertex(); }",
                SHOW);
    check_stage(GL_POINTS);
    tessellation();
    beside_an_endless_one();
    beside_an_endless_draw();
    return finish();
}
