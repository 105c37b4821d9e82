// Pixels in many viewports, from C++.
#include <string>

#include "check.h"

namespace {

// A triangle far larger than its viewport.
const std::string corner = "vec4(gl_VertexID == 1 ? 900 : -9, gl_VertexID == 2 ? 900 : -9, z, 1)";
const char *const by_index =
    "#version 410\n#extension GL_ARB_fragment_layer_viewport : require\n"
    "out vec4 color; void main() { color = vec4(gl_ViewportIndex / 15.0, 1, 0, 1); }";

uint32_t color_of(int index) { return GREEN | 17u * index << 24; }

void check_grid() {
    for (int i = 0; i < 16; i++) {
        CHECK_RECT(i % 4 * 16, i / 4 * 16, 15, 15, color_of(i));
        CHECK_RECT(i % 4 * 16 + 15, i / 4 * 16, 1, 16, CLEAR);
        CHECK_NEAR(depth_at(i % 4 * 16, i / 4 * 16), 1 - i / 16.0 - 0.25 / 16, 1e-6);
    }
}

GLuint use_vertex_shader(const std::string &index) {
    std::string source = "#version 410\n#extension GL_ARB_shader_viewport_layer_array : require\n"
                         "uniform float z = -0.5; void main() { gl_Position = " + corner + "; gl_ViewportIndex = " + index + "; }";
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    return use_program(source.c_str(), nullptr, by_index);
}

}  // namespace

int main() {
    GLuint array;
    open_context(64, 64, TILEGL_CORE_PROFILE);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glEnable(GL_DEPTH_TEST);
    for (int i = 0; i < 16; i++) {
        glViewportIndexedf(i, i % 4 * 16, i / 4 * 16, 15, 15);
        glDepthRangeIndexed(i, 1 - i / 16.0, 1 - (i + 1) / 16.0);
    }

    GLuint program = use_vertex_shader("gl_InstanceID");
    glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 16);
    check_grid();

    // Depth clamp uses each primitive's own range, also when near is past far.
    glEnable(GL_DEPTH_CLAMP);
    glUniform1f(glGetUniformLocation(program, "z"), 5);
    glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 16);
    CHECK_NEAR(depth_at(16, 16), 1 - 6 / 16.0, 1e-6);

    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    use_program(("#version 410\nconst float z = -0.5; void main() { gl_Position = " + corner + "; }").c_str(),
                "#version 410\nlayout(triangles, invocations = 16) in; layout(triangle_strip, max_vertices = 3) out;\n"
                "void main() { for (int i = 0; i < 3; i++) {\n"
                "gl_Position = gl_in[i].gl_Position; gl_ViewportIndex = gl_InvocationID; EmitVertex(); } }",
                by_index);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    check_grid();

    // The provoking vertex chooses, and an index out of range is the first viewport.
    use_vertex_shader("gl_VertexID == 2 ? 5 : 99");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK(pixel_at(16, 16) == color_of(5) && pixel_at(0, 0) == CLEAR);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK(pixel_at(0, 0) != CLEAR);

    // One 256th of a pixel decides whether a centre is inside, and each viewport has its own scissor.
    use_vertex_shader("3");
    glViewportIndexedf(3, 2.5f + 1 / 256.0f, 2.5f, 4, 40);
    glScissorIndexed(3, 0, 0, 64, 10);
    glEnablei(GL_SCISSOR_TEST, 3);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_RECT(3, 2, 4, 8, color_of(3));
    CHECK(pixel_at(2, 2) == CLEAR && pixel_at(7, 2) == CLEAR && pixel_at(3, 1) == CLEAR && pixel_at(3, 10) == CLEAR);
    return finish();
}
