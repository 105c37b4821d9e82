/* What GLSL 1.30 to 3.30 added between stages: qualifiers, blocks, clip distances and the rules of linking. */
#include "objects.h"

static void interpolation_qualifiers(void) {
    /* The right side has w = 3. At the middle column, perspective gives it a quarter of the weight. */
    use_program(GLSL "out Ramp { smooth float deep; noperspective float level; flat uint id; } ramp;\n"
                     "void main() { float t = gl_Vertex.x / 2 + 0.5; gl_Position = gl_Vertex * (1 + 2 * t);\n"
                     "ramp.deep = t; ramp.level = t; ramp.id = 0xfedcba98u; }",
                NULL,
                GLSL "in Ramp { smooth float deep; noperspective float level; flat uint id; };\n"
                     "void main() { gl_FragColor = vec4(deep, level, id >> 28 == 15u && (id & 0xffu) == 0x98u, 1); }");
    glViewport(0, 0, 7, 8);
    cover();
    CHECK_RECT(3, 0, 1, 8, 0x4080ffffu);
    glViewport(0, 0, 8, 8);
}

static void clip_distances(void) {
    use_program(GLSL "out float gl_ClipDistance[8];\n"
                     "void main() { gl_Position = gl_Vertex; gl_ClipDistance[0] = -1; gl_ClipDistance[7] = gl_Vertex.y; }",
                NULL, GLSL "in float gl_ClipDistance[8]; void main() { gl_FragColor = vec4(gl_ClipDistance[7], 0, 0, 1); }");
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_CLIP_DISTANCE7);
    cover();
    glDisable(GL_CLIP_DISTANCE7);
    CHECK_RECT(0, 0, 8, 4, CLEAR);
    CHECK_RECT(0, 4, 8, 1, 0x200000ffu);
}

static void std140(void) {
    const float words[24] = {[0] = 1, [4] = 2, [7] = 3, [8] = 4, [12] = 5, [17] = 6, [20] = 7};
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, new_buffer(GL_UNIFORM_BUFFER, sizeof words, words));
    CHECK(shader_finds("struct S { vec2 v; }; layout(std140) uniform B { float a; vec3 b; float c, d[2]; S s; float e; };",
                       "a == 1 && b.x == 2 && c == 3 && d[0] == 4 && d[1] == 5 && s.v.y == 6 && e == 7"));
}

static void expect_link_error(const char *vertex, const char *fragment, const char *cause) {
    char log[256] = "";
    GLint linked = 1;
    GLuint program = glCreateProgram();
    attach_shader(program, GL_VERTEX_SHADER, vertex);
    attach_shader(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    check_that(!linked && strstr(log, cause), cause, __FILE__, __LINE__);
}

#define STAGE(declarations, body) "#version 330\n" declarations "\nvoid main() { " body " }"

static void link_rules(void) {
    expect_link_error(STAGE("", ""), STAGE("in vec4 lost; out vec4 c;", "c = lost;"), "lost");
    expect_link_error(STAGE("flat out float odd;", "odd = 1;"), STAGE("in float odd; out float c;", "c = odd;"), "odd");
    expect_link_error(STAGE("uniform int twice;", ""), STAGE("uniform uint twice;", ""), "twice");
    expect_link_error(STAGE("uniform Shape { vec2 a; };", ""), STAGE("uniform Shape { vec3 a; };", ""), "Shape");
    expect_link_error(STAGE("void absent();", "absent();"), NULL, "absent");
}

int main(void) {
    open_context(8, 8, 0);
    interpolation_qualifiers();
    clip_distances();
    std140();
    link_rules();
    return finish();
}
