/* At the default budget, a loop that never ends is stopped and reported in every stage, and a long one is left alone. */
#include "objects.h"

#define NEVER_ENDS "uniform int one = 1; float spin() { int n = 0; while (n != one) n += 2; return float(n); }\n"
#define PASS_ON GLSL "void main() { gl_Position = gl_Vertex; }"

static int is_reported(void) {
    char text[256] = "";
    GLenum type = 0;
    glFinish();
    glGetDebugMessageLog(1, sizeof text, NULL, &type, NULL, NULL, NULL, text);
    return type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR && strstr(text, "16777216 loop iterations") && strstr(text, "TILEGL_LOOP_BUDGET");
}

/* The budget must stop the whole draw, and not only each of its many vertices and pixels in turn. */
static void draw_many(GLenum mode) {
    glBegin(mode);
    for (int i = 0; i < 600; i++) glVertex2f(i % 3 == 1 ? 3 : -1, i % 3 == 2 ? 3 : -1);
    glEnd();
}

static void in_tessellation(void) {
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, PASS_ON);
    attach_shader(program, GL_TESS_CONTROL_SHADER,
                  GLSL NEVER_ENDS "layout(vertices = 3) out; void main() { gl_TessLevelOuter[gl_InvocationID] = spin(); }");
    attach_shader(program, GL_TESS_EVALUATION_SHADER, GLSL "layout(triangles) in; void main() { gl_Position = vec4(0); }");
    link_and_use(program);
    draw_many(GL_PATCHES);
    CHECK(is_reported());
}

int main(void) {
    open_context(128, 128, TILEGL_DEBUG);
    use_program(NULL, NULL, GLSL "void main() { for (;;) for (;;) gl_FragColor += gl_FragCoord; }");
    draw_many(GL_TRIANGLES);
    CHECK(is_reported());
    use_program(GLSL NEVER_ENDS "void main() { gl_Position = gl_Vertex * spin(); }", NULL, NULL);
    draw_many(GL_TRIANGLES);
    CHECK(is_reported());
    use_program(PASS_ON, GLSL "layout(points) in; layout(points, max_vertices = 4) out; void main() { do EmitVertex(); while (true); }", NULL);
    draw_many(GL_POINTS);
    CHECK(is_reported());
    in_tessellation();

    glViewport(0, 0, 1, 1);
    CHECK(shader_finds("uniform int steps = 2000; int march() { int n = 0; for (int i = 0; i < steps; i++) for (int j = 0; j < steps; j++) n++; return n; }",
                       "march() == 4000000"));
    CHECK(!is_reported());
    return finish();
}
