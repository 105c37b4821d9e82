/* Which vertices make which primitives: instancing, base vertex, restart, adjacency and indirect draws. */
#include "capture.h"

static const char *const NUMBERED = GLSL "layout(location = 1) in int extra; flat out int id;\n"
                                         "void main() { id = gl_VertexID + 10 * gl_InstanceID + extra; }";

static void instances_and_indices(void) {
    GLuint program = use_program(NUMBERED, NULL, NULL);
    glVertexAttribIPointer(1, 1, GL_SHORT, 0, (short[]){100, 200, 300});
    glVertexAttribDivisor(1, 2);
    glEnableVertexAttribArray(1);
    start_capture(program, "id", GL_POINTS);
    glDrawArraysInstancedBaseInstance(GL_POINTS, 4, 2, 3, 1);
    glEndTransformFeedback();
    CHECK(CAPTURED(204, 205, 214, 215, 324, 325, 0));
    glDisableVertexAttribArray(1);
    glVertexAttribI1i(1, 0);

    /* The restart index is compared before the base vertex is added. */
    start_capture(program, "id", GL_LINES);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(3);
    glDrawElementsBaseVertex(GL_LINE_STRIP, 6, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 3, 4, 5}, 2);
    glDisable(GL_PRIMITIVE_RESTART);
    glEndTransformFeedback();
    CHECK(CAPTURED(2, 3, 3, 4, 6, 7, 0));
}

static void indirect_draws(void) {
    /* Count, instances, first index, base vertex and base instance, twice. */
    const GLuint commands[] = {2, 1, 0, 0, 0, 1, 2, 2, 1, 0};
    start_capture(use_program(NUMBERED, NULL, NULL), "id", GL_POINTS);
    new_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof commands, commands);
    new_buffer(GL_ELEMENT_ARRAY_BUFFER, 3, (GLubyte[]){7, 5, 3});
    glMultiDrawElementsIndirect(GL_POINTS, GL_UNSIGNED_BYTE, NULL, 2, 0);
    glDrawArraysIndirect(GL_POINTS, (void *)20);
    CHECK_ERROR(glDrawArraysIndirect(GL_POINTS, (void *)28), GL_INVALID_OPERATION);
    glEndTransformFeedback();
    CHECK(CAPTURED(7, 5, 4, 14, 2, 12, 0));
}

static void adjacency(void) {
    GLuint program = use_program(NUMBERED,
        GLSL "layout(triangles_adjacency) in; layout(points, max_vertices = 6) out; flat in int id[]; flat out int seen;\n"
             "void main() { for (int i = 0; i < 6; i++) { seen = id[i] + 10 * gl_PrimitiveIDIn; EmitVertex(); } }", NULL);
    for (GLenum convention = GL_FIRST_VERTEX_CONVENTION; convention <= GL_LAST_VERTEX_CONVENTION; convention++) {
        glProvokingVertex(convention);
        start_capture(program, "seen", GL_POINTS);
        glDrawArrays(GL_TRIANGLE_STRIP_ADJACENCY, 1, 8);
        CHECK_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_OPERATION);
        glEndTransformFeedback();
        /* The first and last rows of the table in GL 4.6 §10.1.14. */
        CHECK(CAPTURED(1, 2, 3, 7, 5, 4, 15, 11, 13, 16, 17, 18, 0));
    }
}

static void provoking_vertex(void) {
    use_program(GLSL "flat out int id; void main() { id = gl_VertexID;\n"
                     "gl_Position = vec4(id / 2 * 2 - 1, id % 2 * 2 - 1, 0, 1); }",
                NULL, GLSL "flat in int id; void main() { gl_FragColor = vec4(id / 255.0 * 16, 0, 0, 1); }");
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    CHECK(pixel_at(0, 0) == 0x200000ffu && pixel_at(3, 3) == 0x300000ffu);
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    CHECK(pixel_at(0, 0) == BLACK && pixel_at(3, 3) == 0x100000ffu);
}

int main(void) {
    open_context(4, 4, 0);
    instances_and_indices();
    indirect_draws();
    adjacency();
    provoking_vertex();
    return finish();
}
