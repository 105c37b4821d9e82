/* Which invocations of a draw run and may store, in what order draws see stores, and the values that only shaders see. */
#include "capture.h"
#include "effects.h"

enum { SIDE = 100 };

#define COUNT_AT(word) "atomicAdd(words[" #word "], 1u);"
#define PASS_ON "gl_Position = gl_Vertex;"

/* A triangle with ragged blocks and quads along its edges. */
static void draw_ragged(float depth) {
    glBegin(GL_TRIANGLES);
    glVertex3f(-0.93f, -0.8f, depth), glVertex3f(0.9f, -0.51f, depth), glVertex3f(0.1f, 0.97f, depth);
    glEnd();
}

static GLuint fragments_counted(const char *source, float depth) {
    new_words(GL_SHADER_STORAGE_BUFFER, 1);
    use_program(NULL, NULL, source);
    draw_ragged(depth);
    return words_of(GL_SHADER_STORAGE_BUFFER)[0];
}

static void fragments(void) {
    GLuint query = begin_query(GL_SAMPLES_PASSED);
    draw_ragged(0);
    GLuint covered = end_query(GL_SAMPLES_PASSED, query);
    CHECK(covered > 2000);
    CHECK_EQUAL(fragments_counted(EFFECTS WORDS "void main() {" COUNT_AT(0) "}", 0), covered);
    CHECK_EQUAL(fragments_counted(EFFECTS WORDS "void main() {" COUNT_AT(0) "gl_FragColor = dFdx(gl_FragCoord); }", 0), covered);
    CHECK_EQUAL(fragments_counted(EFFECTS WORDS "uniform bool on = true; void main() {" COUNT_AT(0) "if (on) discard;" COUNT_AT(0) "}", 0), covered);

    /* What is hidden is shaded all the same, unless the shader asks for the tests to come first. */
    glEnable(GL_DEPTH_TEST);
    glClearDepth(0.5);
    glClear(GL_DEPTH_BUFFER_BIT | GL_COLOR_BUFFER_BIT);
    CHECK_EQUAL(fragments_counted(EFFECTS WORDS "void main() {" COUNT_AT(0) "gl_FragColor = vec4(1); }", 0.5f), covered);
    const char *early = EFFECTS WORDS "layout(early_fragment_tests) in; uniform bool on = true;\n"
                        "void main() {" COUNT_AT(0) "gl_FragDepth = 0.0; gl_FragColor = vec4(1); if (on) discard; }";
    CHECK_EQUAL(fragments_counted(early, 0.5f), 0);
    query = begin_query(GL_SAMPLES_PASSED);
    CHECK_EQUAL(fragments_counted(early, -0.5f), covered);
    CHECK_EQUAL(end_query(GL_SAMPLES_PASSED, query), covered);
    CHECK_NEAR(depth_at(50, 50), 0.25, 1e-4);
    CHECK_PIXEL(50, 50, CLEAR);
    glDisable(GL_DEPTH_TEST);
}

static void earlier_stages(void) {
    const GLubyte indices[] = {0, 2, 4, 4, 2, 0};
    new_words(GL_SHADER_STORAGE_BUFFER, 6);
    use_program(EFFECTS WORDS "void main() { atomicAdd(words[gl_VertexID], 1u); gl_Position = vec4(0); }", NULL, NULL);
    glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, indices);
    CHECK_WORDS(6, i % 2 == 0);

    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, EFFECTS WORDS "void main() {" COUNT_AT(0) PASS_ON "}");
    attach_shader(program, GL_TESS_CONTROL_SHADER, EFFECTS WORDS "layout(vertices = 2) out; void main() {" COUNT_AT(1) "barrier();\n"
                  "gl_TessLevelOuter[0] = 1.0; gl_TessLevelOuter[1] = 4.0; }");
    attach_shader(program, GL_TESS_EVALUATION_SHADER, EFFECTS WORDS "layout(isolines) in; void main() {" COUNT_AT(2) "gl_Position = vec4(0); }");
    attach_shader(program, GL_GEOMETRY_SHADER, EFFECTS WORDS "layout(lines, invocations = 3) in; layout(points, max_vertices = 1) out;\n"
                  "void main() {" COUNT_AT(3) "}");
    link_and_use(program);
    new_words(GL_SHADER_STORAGE_BUFFER, 4);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_PATCHES, 0, 3 * 1001);
    glDisable(GL_RASTERIZER_DISCARD);
    CHECK_WORDS(4, 1001 * ((GLuint[]){3, 2, 5, 4 * 3})[i]);
}

/* Of points that fall on one pixel, the last one shows, so their order is llvmpipe's. */
static void order_of_tessellated_points(void) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, GLSL "void main() {}");
    attach_shader(program, GL_TESS_EVALUATION_SHADER, GLSL "layout(triangles, point_mode) in; flat out ivec3 at; void main() { at = ivec3(gl_TessCoord); }");
    start_capture(program, "at", GL_POINTS);
    glDrawArrays(GL_PATCHES, 0, 3);
    glEndTransformFeedback();
    CHECK(CAPTURED(0, 1, 0, 0, 0, 1, 1, 0, 0));
}

/* Each draw reads what the one before stored from the opposite tile. */
static void barriers_order_draws(void) {
    new_words(GL_SHADER_STORAGE_BUFFER, 2 * SIDE * SIDE);
    GLuint program = use_program(NULL, NULL, EFFECTS WORDS "uniform int from;\n"
                                 "void main() { int at = int(gl_FragCoord.y) * 100 + int(gl_FragCoord.x);\n"
                                 "    words[10000 - from + at] = words[from + 9999 - at] + 1u; }");
    for (int draw = 0; draw < 6; draw++) {
        glUniform1i(glGetUniformLocation(program, "from"), draw % 2 * SIDE * SIDE);
        cover();
        (draw % 3 ? glMemoryBarrier : glMemoryBarrierByRegion)(GL_SHADER_STORAGE_BARRIER_BIT);
    }
    CHECK_WORDS(2 * SIDE * SIDE, i < SIDE * SIDE ? 6 : 5);

    /* Fragments make the vertices of the next draw. */
    glBindBuffer(GL_ARRAY_BUFFER, new_words(GL_SHADER_STORAGE_BUFFER, 6));
    use_program(NULL, NULL, EFFECTS WORDS "void main() { int at = int(gl_FragCoord.x); words[at] = floatBitsToUint(at == 2 || at == 5 ? 3.0 : -1.0); }");
    cover();
    glMemoryBarrier(GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT);
    glUseProgram(0);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glColor3f(0, 0, 1);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisableClientState(GL_VERTEX_ARRAY);
    CHECK_RECT(90, 90, 10, 10, BLUE);
}

static void draw_parameters(void) {
    const GLubyte indices[] = {0};
    const GLuint commands[2][5] = {{1, 1, 0, 20, 7}, {1, 1, 0, 30, 8}};
    new_words(GL_SHADER_STORAGE_BUFFER, 40);
    use_program(EFFECTS ARB(shader_draw_parameters) WORDS
                "void main() { words[gl_VertexID] = uint(1000 * gl_DrawIDARB + 10 * gl_BaseVertexARB + gl_BaseInstanceARB + 1); }", NULL, NULL);
    glMultiDrawArrays(GL_POINTS, (GLint[]){1, 9, 2}, (GLsizei[]){1, 0, 1}, 3);
    new_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices);
    new_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof commands, commands);
    glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_BYTE, NULL, 2, 0);
    CHECK_WORDS(40, i == 1 ? 1 : i == 2 ? 2001 : i == 20 ? 208 : i == 30 ? 1309 : 0);
}

/* A primitive is whole unless one distance is negative at every corner. */
static void cull_distances(void) {
    GLuint program = use_program(GLSL ARB(cull_distance) "uniform float shift; out float gl_CullDistance[2];\n"
                                 "void main() {" PASS_ON "gl_CullDistance[0] = -gl_Vertex.x; gl_CullDistance[1] = gl_Vertex.x + shift; }",
                                 NULL, GLSL "void main() { gl_FragColor = vec4(1); }");
    for (int is_culled = 0; is_culled < 2; is_culled++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glUniform1f(glGetUniformLocation(program, "shift"), -1.5f * is_culled);
        cover();
        CHECK_RECT(0, 50, SIDE, 1, is_culled ? CLEAR : WHITE);
    }
}

int main(void) {
    open_context(SIDE, SIDE, 0);
    fragments();
    earlier_stages();
    order_of_tessellated_points();
    barriers_order_draws();
    draw_parameters();
    cull_distances();
    return finish();
}
