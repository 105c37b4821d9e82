/* Where OpenGL ES 3.2 differs from the desktop in drawing, buffers and queries. */
#include "objects.h"

#define ES "#version 300 es\nprecision highp float;\n"
#define COMMAND(type, name) ((type)tilegl_get_proc_address(#name))
enum { HALF_FLOAT_OES = 0x8D61, PRIMITIVE_BOUNDING_BOX = 0x92BE, GPU_DISJOINT_EXT = 0x8FBB };

static void check_what_it_lacks(void) {
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES 3.2 ", 14));
    CHECK(!strcmp((const char *)glGetString(GL_SHADING_LANGUAGE_VERSION), "OpenGL ES GLSL ES 3.20"));
    CHECK_ERROR(glBegin(GL_POINTS), GL_INVALID_OPERATION);
    CHECK_ERROR(glPointSize(2), GL_INVALID_OPERATION);
    CHECK_ERROR(glEnable(GL_COLOR_LOGIC_OP), GL_INVALID_ENUM);
    CHECK_ERROR(glDisable(GL_PROGRAM_POINT_SIZE), GL_INVALID_ENUM);
    CHECK_ERROR(integer(GL_PROVOKING_VERTEX), GL_INVALID_ENUM);
    CHECK_ERROR(glBindBuffer(GL_QUERY_BUFFER, 0), GL_INVALID_ENUM);
    CHECK_ERROR(glDrawArrays(GL_QUADS, 0, 4), GL_INVALID_ENUM);
    CHECK_ERROR(glVertexAttribPointer(0, 4, GL_DOUBLE, GL_FALSE, 0, NULL), GL_INVALID_ENUM);
    CHECK_ERROR(glVertexAttribPointer(0, GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL), GL_INVALID_VALUE);
    CHECK_ERROR(glVertexAttribFormat(0, 4, GL_FLOAT, GL_FALSE, 0), GL_INVALID_OPERATION);
    CHECK_ERROR(glVertexAttribDivisor(0, 0), GL_NO_ERROR);
    CHECK_ERROR(glBeginQuery(GL_ANY_SAMPLES_PASSED, 77), GL_INVALID_OPERATION);
    CHECK_EQUAL(integer(GL_LAYER_PROVOKING_VERTEX), GL_LAST_VERTEX_CONVENTION);
    CHECK_EQUAL(integer(GPU_DISJOINT_EXT), 0);
}

static void check_state(void) {
    GLfloat values[8];
    GLint type;
    COMMAND(void (*)(GLuint, GLfloat, GLfloat), glDepthRangeIndexedfOES)(3, 0.25f, 2);
    COMMAND(PFNGLGETFLOATI_VPROC, glGetFloati_vOES)(GL_DEPTH_RANGE, 3, values);
    CHECK(values[0] == 0.25f && values[1] == 1);
    COMMAND(void (*)(GLuint, GLsizei, const GLfloat *), glDepthRangeArrayfvNV)(4, 1, (GLfloat[]){0.5f, 0.75f});
    COMMAND(PFNGLGETFLOATI_VPROC, glGetFloati_vNV)(GL_DEPTH_RANGE, 4, values);
    CHECK(values[0] == 0.5f && values[1] == 0.75f);
    COMMAND(PFNGLPRIMITIVEBOUNDINGBOXARBPROC, glPrimitiveBoundingBox)(1, 2, 3, 4, 5, 6, 7, 8);
    glGetFloatv(PRIMITIVE_BOUNDING_BOX, values);
    CHECK(values[0] == 1 && values[7] == 8);
    glVertexAttribPointer(1, 2, HALF_FLOAT_OES, GL_FALSE, 0, NULL);
    glGetVertexAttribiv(1, GL_VERTEX_ATTRIB_ARRAY_TYPE, &type);
    CHECK_EQUAL(type, HALF_FLOAT_OES);
}

/* A wide point or line may lie outside the viewport and reach in, and never draws outside it. */
static void check_wide_outlines(void) {
    const GLfloat places[] = {-1.25f, 0, 0, 1.25f, 1, 1.25f};
    use_program(ES "layout(location = 0) in vec4 place; void main() { gl_Position = place; gl_PointSize = 4.0; }", NULL,
                ES "out vec4 color; void main() { color = vec4(0, 1, 0, 1); }");
    glViewport(4, 4, 8, 8);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, places);
    glEnableVertexAttribArray(0);
    glLineWidth(4);
    glDrawArrays(GL_POINTS, 0, 1);
    glDrawArrays(GL_LINES, 1, 2);
    CHECK_RECT(4, 6, 1, 4, GREEN);
    CHECK_RECT(9, 11, 2, 1, GREEN);
    CHECK_RECT(0, 0, 4, 16, CLEAR);
    CHECK_RECT(0, 12, 16, 4, CLEAR);
    CHECK_RECT(5, 4, 7, 7, CLEAR);
}

static void check_indirect_draws(void) {
    GLuint array;
    new_buffer(GL_DRAW_INDIRECT_BUFFER, 16, (GLuint[]){1, 1, 0, 0});
    CHECK_ERROR(glDrawArraysIndirect(GL_POINTS, NULL), GL_INVALID_OPERATION);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    CHECK_ERROR(glDrawArraysIndirect(GL_POINTS, NULL), GL_NO_ERROR);
    glEnableVertexAttribArray(0);
    CHECK_ERROR(glDrawArraysIndirect(GL_POINTS, NULL), GL_INVALID_OPERATION);
}

int main(void) {
    open_context(16, 16, TILEGL_OPENGL_ES);
    check_what_it_lacks();
    check_state();
    check_wide_outlines();
    check_indirect_draws();
    return finish();
}
