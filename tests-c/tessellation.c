/* Tessellation: how many primitives each domain makes, that they tile it, and what passes between the stages. */
#include "capture.h"

static GLuint use_tessellation(const char *control, const char *layout, const char *body) {
    char evaluation[512];
    GLuint program = glCreateProgram();
    snprintf(evaluation, sizeof evaluation, GLSL "layout(%s) in; %s", layout, body);
    attach_shader(program, GL_VERTEX_SHADER, GLSL "out int id; void main() { id = gl_VertexID; }");
    attach_shader(program, GL_TESS_CONTROL_SHADER, control);
    attach_shader(program, GL_TESS_EVALUATION_SHADER, evaluation);
    attach_shader(program, GL_FRAGMENT_SHADER, GLSL "void main() { gl_FragColor = vec4(gl_FrontFacing ? 0.25 : 0.125); }");
    return link_and_use(program);
}

static GLuint64 primitives(const char *layout, float outer, float inner) {
    use_tessellation(NULL, layout, "void main() { gl_Position = vec4(gl_TessCoord.xy * 2 - 1, 0, 1); }");
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){outer, outer, outer, outer});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){inner, inner});
    glClear(GL_COLOR_BUFFER_BIT);
    GLuint query = begin_query(GL_PRIMITIVES_GENERATED);
    glDrawArrays(GL_PATCHES, 0, 3);
    return end_query(GL_PRIMITIVES_GENERATED, query);
}

static void domains(void) {
    /* Fragments add up, so that a gap or an overlap shows. */
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    CHECK_EQUAL(primitives("quads", 3, 3), 18);
    CHECK_RECT(0, 0, 16, 16, 0x40404040u);
    CHECK_EQUAL(primitives("quads, fractional_odd_spacing, cw", 3.5f, 6.2f), 2 * 5 * 5 + 4 * (5 + 5));
    CHECK_RECT(0, 0, 16, 16, 0x20202020u);
    CHECK_EQUAL(primitives("triangles, fractional_even_spacing", 2.5f, 2.5f), 24);
    CHECK_RECT(0, 0, 7, 7, 0x40404040u);
    CHECK_RECT(8, 8, 8, 8, CLEAR);
    CHECK_EQUAL(primitives("triangles, point_mode", 2, 2), 7);
    CHECK_EQUAL(primitives("isolines", 4, 1), 16);
    CHECK_EQUAL(primitives("quads", 0, 5), 0);
    CHECK_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_OPERATION);
}

/* The distance to the nearest side is linear in every triangle only if the corners' diagonals point at the middle. */
static void quads_are_rings(void) {
    GLuint program = use_tessellation(NULL, "quads",
        "out float inset; void main() { vec2 at = gl_TessCoord.xy * 2 - 1; gl_Position = vec4(at, 0, 1); inset = max(abs(at.x), abs(at.y)); }");
    GLuint shaders[3];
    glGetAttachedShaders(program, 3, NULL, shaders);
    glDetachShader(program, shaders[2]);
    attach_shader(program, GL_FRAGMENT_SHADER, GLSL "in float inset; void main() { vec2 at = abs(gl_FragCoord.xy / 8 - 1);\n"
                                                    "gl_FragColor = vec4(abs(max(at.x, at.y) - inset) > 0.01, 0, 0, 1); }");
    link_and_use(program);
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){4, 4, 4, 4});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){4, 4});
    glDisable(GL_BLEND);
    glDrawArrays(GL_PATCHES, 0, 3);
    CHECK_RECT(0, 0, 16, 16, BLACK);
}

static void invocations_see_each_other_after_a_barrier(void) {
    GLuint program = use_tessellation(
        GLSL "layout(vertices = 3) out; in int id[]; out int own[]; patch out int sum;\n"
             "void main() { own[gl_InvocationID] = id[gl_InvocationID % gl_PatchVerticesIn]; barrier();\n"
             "if (gl_InvocationID == 0) sum = own[0] + own[1] + own[2];\n"
             "gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1; }",
        "isolines", "in int own[]; patch in int sum; out int seen; void main() { seen = 100 * gl_PrimitiveID + 10 * own[1] + sum; }");
    glPatchParameteri(GL_PATCH_VERTICES, 2);
    start_capture(program, "seen", GL_LINES);
    glDrawArrays(GL_PATCHES, 0, 5);
    glEndTransformFeedback();
    CHECK(CAPTURED(11, 11, 137, 137, 0));
}

int main(void) {
    open_context(16, 16, 0);
    domains();
    quads_are_rings();
    invocations_see_each_other_after_a_barrier();
    return finish();
}
