/* Transform feedback: overflow, pausing, drawing what was recorded, and streams. */
#include "capture.h"

static const char *const NUMBERED = GLSL "flat out int id; void main() { id = gl_VertexID; gl_Position = vec4(0, 0, 0, 1); }";

static void only_whole_primitives_are_written(void) {
    GLuint program = use_program(NUMBERED, NULL, NULL);
    start_capture(program, "id", GL_TRIANGLES);
    glEndTransformFeedback();
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, integer(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING), 4, 8 * 4);
    GLuint written = begin_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN), generated = begin_query(GL_PRIMITIVES_GENERATED);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLE_FAN, 1, 6);
    CHECK_ERROR(glDrawArrays(GL_LINES, 0, 2), GL_INVALID_OPERATION);
    glEndTransformFeedback();
    CHECK_EQUAL(end_query(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, written), 2);
    CHECK_EQUAL(end_query(GL_PRIMITIVES_GENERATED, generated), 4);
    CHECK(CAPTURED(0, 1, 2, 3, 1, 3, 4, 0, 0));
}

static void objects_pause_and_replay(void) {
    GLuint feedback;
    glGenTransformFeedbacks(1, &feedback);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
    start_capture(use_program(NUMBERED, NULL, NULL), "id", GL_POINTS);
    glEnable(GL_RASTERIZER_DISCARD);
    glDrawArrays(GL_POINTS, 1, 2);
    glPauseTransformFeedback();
    glDrawArrays(GL_POINTS, 3, 2);
    glResumeTransformFeedback();
    glDrawArrays(GL_POINTS, 5, 1);
    glMapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, GL_READ_ONLY);
    CHECK_ERROR(glDrawArrays(GL_POINTS, 6, 1), GL_INVALID_OPERATION);
    glUnmapBuffer(GL_TRANSFORM_FEEDBACK_BUFFER);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    CHECK(CAPTURED(1, 2, 5, 0));
    CHECK_PIXEL(0, 0, CLEAR);

    GLuint samples = begin_query(GL_SAMPLES_PASSED);
    glDrawTransformFeedback(GL_POINTS, feedback);
    CHECK_EQUAL(end_query(GL_SAMPLES_PASSED, samples), 3);
}

static void streams(void) {
    GLuint query, program = use_program(NUMBERED,
        GLSL "layout(points) in; layout(points, max_vertices = 3) out; flat in int id[];\n"
             "layout(stream = 0) out int first; layout(stream = 2) out int third;\n"
             "void main() { first = id[0]; EmitStreamVertex(0);\n"
             "for (int i = 1; i < 3; i++) { third = -i * id[0]; EmitStreamVertex(2); } }", NULL);
    glTransformFeedbackVaryings(program, 4, (const char *[]){"first", "gl_SkipComponents1", "gl_NextBuffer", "third"},
                                GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    GLuint buffers[2];
    for (int i = 0; i < 2; i++) {
        buffers[i] = new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 16, (GLint[]){9, 9, 9, 9});
        glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, i, buffers[i]);
    }
    glGenQueries(1, &query);
    glBeginQueryIndexed(GL_PRIMITIVES_GENERATED, 2, query);
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 3, 2);
    glEndTransformFeedback();
    glEndQueryIndexed(GL_PRIMITIVES_GENERATED, 2);
    CHECK_EQUAL(query_result(query), 4);
    CHECK(CAPTURED(-3, -6, -4, -8));
    glBindBuffer(GL_TRANSFORM_FEEDBACK_BUFFER, buffers[0]);
    CHECK(CAPTURED(3, 9, 4, 9));
}

int main(void) {
    open_context(1, 1, 0);
    only_whole_primitives_are_written();
    objects_pause_and_replay();
    streams();
    return finish();
}
