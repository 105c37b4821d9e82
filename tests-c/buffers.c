/* Mapping, copying and immutable storage, with the fences and timers that order them against draws. */
#include "objects.h"

static void ranges_and_copies(void) {
    char text[9] = "";
    new_buffer(GL_COPY_READ_BUFFER, 8, "abcdefgh");
    char *mapped = glMapBufferRange(GL_COPY_READ_BUFFER, 2, 4, GL_MAP_WRITE_BIT | GL_MAP_FLUSH_EXPLICIT_BIT);
    CHECK_EQUAL(((uintptr_t)mapped - 2) % (uintptr_t)integer(GL_MIN_MAP_BUFFER_ALIGNMENT), 0);
    mapped[1] = 'X';
    glFlushMappedBufferRange(GL_COPY_READ_BUFFER, 1, 1);
    CHECK_ERROR(glFlushMappedBufferRange(GL_COPY_READ_BUFFER, 1, 4), GL_INVALID_VALUE);
    new_buffer(GL_COPY_WRITE_BUFFER, 8, "12345678");
    CHECK_ERROR(glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 2, 4, 3), GL_INVALID_OPERATION);
    CHECK(glUnmapBuffer(GL_COPY_READ_BUFFER));
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 2, 4, 3);
    CHECK_ERROR(glCopyBufferSubData(GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER, 0, 2, 3), GL_INVALID_VALUE);
    glGetBufferSubData(GL_COPY_WRITE_BUFFER, 0, 8, text);
    CHECK(!strcmp(text, "1234cXe8"));
    glClearBufferSubData(GL_COPY_WRITE_BUFFER, GL_RG8, 2, 4, GL_RG, GL_UNSIGNED_BYTE, "yz");
    glGetBufferSubData(GL_COPY_WRITE_BUFFER, 0, 8, text);
    CHECK(!strcmp(text, "12yzyze8"));
    CHECK_ERROR(glClearBufferData(GL_ARRAY_BUFFER, GL_R8, GL_RED, GL_FLOAT, NULL), GL_INVALID_VALUE);
}

static GLint access_of(GLenum target) {
    GLint access = 0;
    glGetBufferParameteriv(target, GL_BUFFER_ACCESS, &access);
    return access;
}

static void access_ends_with_the_mapping(void) {
    new_buffer(GL_COPY_READ_BUFFER, 8, NULL);
    glMapBuffer(GL_COPY_READ_BUFFER, GL_READ_ONLY);
    CHECK_EQUAL(access_of(GL_COPY_READ_BUFFER), GL_READ_ONLY);
    glUnmapBuffer(GL_COPY_READ_BUFFER);
    CHECK_EQUAL(access_of(GL_COPY_READ_BUFFER), GL_READ_WRITE);
}

static void draw_column(int x) {
    glViewport(x, 0, 1, 1);
    cover();
}

static void updates_leave_earlier_draws_alone(void) {
    use_program(NULL, NULL, GLSL "uniform B { vec4 color; }; void main() { gl_FragColor = color; }");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, new_buffer(GL_UNIFORM_BUFFER, 16, (float[]){1, 0, 0, 1}));
    draw_column(0);
    glBufferSubData(GL_UNIFORM_BUFFER, 0, 8, (float[]){0, 1});
    draw_column(1);
    *(float *)glMapBufferRange(GL_UNIFORM_BUFFER, 8, 4, GL_MAP_WRITE_BIT) = 1;
    glUnmapBuffer(GL_UNIFORM_BUFFER);
    draw_column(2);
    CHECK(pixel_at(0, 0) == RED && pixel_at(1, 0) == GREEN && pixel_at(2, 0) == (GREEN | BLUE));
}

static void persistent_mapping(void) {
    const GLbitfield flags = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    glBufferStorage(GL_UNIFORM_BUFFER, 16, (float[]){0, 0, 0, 1}, flags);
    CHECK_ERROR(glBufferData(GL_UNIFORM_BUFFER, 16, NULL, GL_STATIC_DRAW), GL_INVALID_OPERATION);
    CHECK_ERROR(glBufferSubData(GL_UNIFORM_BUFFER, 0, 4, "none"), GL_INVALID_OPERATION);
    float *color = glMapBufferRange(GL_UNIFORM_BUFFER, 0, 16, flags);
    for (int x = 0; x < 3; x++) {
        color[x] = 1;
        draw_column(x);
        GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        GLenum outcome = glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED);
        CHECK(outcome == GL_ALREADY_SIGNALED || outcome == GL_CONDITION_SATISFIED);
        glDeleteSync(fence);
        CHECK(!glIsSync(fence));
    }
    CHECK(pixel_at(0, 0) == RED && pixel_at(1, 0) == (RED | GREEN) && pixel_at(2, 0) == WHITE);
}

static void timers_nest(void) {
    GLuint stamps[2];
    glGenQueries(2, stamps);
    glQueryCounter(stamps[0], GL_TIMESTAMP);
    GLuint timer = begin_query(GL_TIME_ELAPSED);
    cover();
    GLuint64 elapsed = end_query(GL_TIME_ELAPSED, timer);
    glQueryCounter(stamps[1], GL_TIMESTAMP);
    CHECK(query_result(stamps[0]) + elapsed <= query_result(stamps[1]));
}

int main(void) {
    open_context(3, 1, 0);
    ranges_and_copies();
    access_ends_with_the_mapping();
    updates_leave_earlier_draws_alone();
    persistent_mapping();
    timers_nest();
    return finish();
}
