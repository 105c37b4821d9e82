/* What decides whether and how much is drawn, from queries and buffers. */
#include "capture.h"

static GLuint count_samples(int is_drawn) {
    GLuint query = begin_query(GL_SAMPLES_PASSED);
    if (is_drawn) cover();
    glEndQuery(GL_SAMPLES_PASSED);
    return query;
}

static void a_result_goes_to_a_buffer(void) {
    GLuint query = count_samples(1), buffer = new_buffer(GL_QUERY_BUFFER, 16, (GLuint[4]){0}), words[4];
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, (GLuint *)4);
    glBindBuffer(GL_QUERY_BUFFER, 0);
    glGetQueryBufferObjectui64v(query, buffer, GL_QUERY_TARGET, 8);
    glGetNamedBufferSubData(buffer, 0, sizeof words, words);
    CHECK(words[0] == 0 && words[1] == 64 && words[2] == GL_SAMPLES_PASSED);
    CHECK_ERROR(glGetQueryBufferObjectui64v(query, buffer, GL_QUERY_RESULT, 12), GL_INVALID_OPERATION);
}

static void a_condition_can_be_inverted(void) {
    for (int passed = 0; passed < 2; passed++) {
        glBeginConditionalRender(count_samples(passed), GL_QUERY_WAIT_INVERTED);
        CHECK_EQUAL(query_result(count_samples(1)), passed ? 0 : 64);
        glEndConditionalRender();
    }
}

static void an_offset_stops_at_its_clamp(void) {
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glEnable(GL_POLYGON_OFFSET_FILL);
    const float cases[][3] = {{1e7f, 0.125f, 0.625f}, {-1e7f, -0.25f, 0.25f}, {-1e7f, 0.125f, 0}};
    for (int i = 0; i < 3; i++) {
        glPolygonOffsetClamp(0, cases[i][0], cases[i][1]);
        cover();
        CHECK_NEAR(depth_at(0, 0), cases[i][2], 1e-6);
    }
    glDisable(GL_DEPTH_TEST);
}

static GLuint numbering(void) { return use_program(GLSL "flat out int id; void main() { id = gl_VertexID; }", NULL, NULL); }

static void feedback_says_when_it_overflows(void) {
    for (int extra = 0; extra < 2; extra++) {
        GLuint any = begin_query(GL_TRANSFORM_FEEDBACK_OVERFLOW), first = begin_query(GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW);
        start_capture(numbering(), "id", GL_POINTS);
        glDrawArrays(GL_POINTS, 0, CAPTURE_WORDS + extra);
        glEndTransformFeedback();
        CHECK_EQUAL(end_query(GL_TRANSFORM_FEEDBACK_OVERFLOW, any), extra);
        CHECK_EQUAL(end_query(GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW, first), extra);
    }
    GLuint generated = begin_query(GL_PRIMITIVES_GENERATED);
    glDrawTransformFeedbackInstanced(GL_POINTS, 0, 3);
    CHECK_EQUAL(end_query(GL_PRIMITIVES_GENERATED, generated), 3 * CAPTURE_WORDS);
}

static void a_buffer_counts_the_draws(void) {
    new_buffer(GL_DRAW_INDIRECT_BUFFER, 48, (GLuint[]){1, 1, 5, 0, 1, 1, 6, 0, 1, 1, 7, 0});
    new_buffer(GL_PARAMETER_BUFFER, 8, (GLuint[]){1, 900});
    start_capture(numbering(), "id", GL_POINTS);
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 0, 3, 0);
    glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 4, 2, 0);
    CHECK_ERROR(glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 8, 2, 0), GL_INVALID_OPERATION);
    CHECK_ERROR(glMultiDrawArraysIndirectCount(GL_POINTS, NULL, 0, 4, 0), GL_INVALID_OPERATION);
    glEndTransformFeedback();
    CHECK(CAPTURED(5, 5, 6, 0));
}

static void each_stage_counts_its_work(void) {
    const GLuint expected[][2] = {
        {GL_VERTICES_SUBMITTED, 14}, {GL_PRIMITIVES_SUBMITTED, 6}, {GL_GEOMETRY_SHADER_INVOCATIONS, 12},
        {GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED, 24}, {GL_CLIPPING_INPUT_PRIMITIVES, 24}, {GL_TESS_CONTROL_SHADER_PATCHES, 0},
        {GL_FRAGMENT_SHADER_INVOCATIONS, 24}, {GL_COMPUTE_SHADER_INVOCATIONS, 30},
    };
    GLuint queries[8], program = glCreateProgram();
    for (int i = 0; i < 8; i++) queries[i] = begin_query(expected[i][0]);
    use_program(GLSL "void main() {}",
                GLSL "layout(triangles, invocations = 2) in; layout(points, max_vertices = 2) out;\n"
                     "void main() { for (int i = 0; i < 2; i++) { gl_Position = vec4(0.1, 0.1, 0, 1); EmitVertex(); } }", NULL);
    glEnable(GL_PRIMITIVE_RESTART_FIXED_INDEX);
    glDrawElementsInstanced(GL_TRIANGLE_STRIP, 8, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1, 2, 3, 255, 4, 5, 6}, 2);
    attach_shader(program, GL_COMPUTE_SHADER, "#version 430\nlayout(local_size_x = 5) in; void main() {}");
    link_and_use(program);
    glDispatchCompute(3, 2, 1);
    for (int i = 0; i < 8; i++) CHECK_EQUAL(end_query(expected[i][0], queries[i]), expected[i][1]);
}

int main(void) {
    open_context(8, 8, 0);
    a_result_goes_to_a_buffer();
    a_condition_can_be_inverted();
    an_offset_stops_at_its_clamp();
    feedback_says_when_it_overflows();
    a_buffer_counts_the_draws();
    each_stage_counts_its_work();
    return finish();
}
