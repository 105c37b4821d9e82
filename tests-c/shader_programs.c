/* Program objects: uniforms, blocks, subroutines, pipelines, binaries and deletion. */
#include "check.h"

static const char *const PASS = "#version 410 compatibility\nout vec4 other, tint;\n"
                                "void main() { gl_Position = gl_Vertex; other = vec4(1); tint = gl_Color; }";

static uint32_t drawn(void) {
    glRecti(-1, -1, 1, 1);
    return pixel_at(1, 1);
}

static GLint program_state(GLuint program, GLenum name) {
    GLint value = -1;
    glGetProgramiv(program, name, &value);
    return value;
}

static void uniforms(void) {
    GLuint program = use_program(NULL, NULL, "#version 120\nuniform mat3x2 m; uniform bool on[9]; uniform sampler2D s;\n"
                                             "void main() { gl_FragColor = vec4(m[2], on[1], 1) * texture2D(s, vec2(0)).a; }");
    GLint m = glGetUniformLocation(program, "m"), on = glGetUniformLocation(program, "on[1]"), size = 0, value = 0;
    glUniformMatrix3x2fv(m, 1, GL_TRUE, (float[]){0, 0, 1, 1, 1, 0});
    glUniform1f(on, -0.5f);
    CHECK_EQUAL(drawn(), RED | BLUE);
    glGetUniformiv(program, on, &value);
    CHECK_EQUAL(value, 1);
    glGetActiveUniformsiv(program, 1, (GLuint[]){1}, GL_UNIFORM_SIZE, &size);
    CHECK_EQUAL(size, 2);
    CHECK_EQUAL(glGetUniformLocation(program, "on[2]"), -1);
    CHECK_ERROR(glUniform1i(on + 1, 0), GL_INVALID_OPERATION);
    CHECK_ERROR(glUniform1iv(on, 3, (GLint[]){1, 1, 1}), GL_NO_ERROR);
    CHECK_ERROR(glUniform4f(m, 0, 0, 0, 0), GL_INVALID_OPERATION);
    CHECK_ERROR(glUniform1i(glGetUniformLocation(program, "s"), 9999), GL_INVALID_VALUE);
    CHECK_ERROR(glUniform1i(-1, 0), GL_NO_ERROR);

    glDeleteProgram(program);
    CHECK(glIsProgram(program) && program_state(program, GL_DELETE_STATUS));
    CHECK_EQUAL(drawn(), RED | BLUE);
    glUseProgram(0);
    CHECK(!glIsProgram(program));

    program = use_program("uniform vec4 u[9]; void main() { gl_Position = gl_Vertex + u[0]; }", NULL,
                          "uniform vec4 u[9]; void main() { gl_FragColor = u[5]; }");
    glUniform4f(glGetUniformLocation(program, "u[5]"), 0, 1, 0, 1);
    CHECK_EQUAL(drawn(), GREEN);
}

static void blocks(void) {
    GLuint buffer, program = use_program(NULL, NULL,
        "#version 410 compatibility\nuniform int i = 1; layout(std140, row_major) uniform B { float pad; mat2 m; } b[2];\n"
        "void main() { gl_FragColor = vec4(b[i].m[i], 0, 1); }");
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_UNIFORM_BUFFER, 5, buffer);
    glBufferData(GL_UNIFORM_BUFFER, 48, (float[12]){[4] = 1, [9] = 1}, GL_STATIC_DRAW);
    glUniformBlockBinding(program, glGetUniformBlockIndex(program, "B[1]"), 5);
    CHECK_EQUAL(drawn(), GREEN);
}

static void subroutines(void) {
    GLuint program = use_program(NULL, NULL,
        "#version 410 compatibility\nsubroutine vec3 Color(); subroutine uniform Color color;\n"
        "subroutine(Color) vec3 red() { return vec3(1, 0, 0); } subroutine(Color) vec3 blue() { return vec3(0, 0, 1); }\n"
        "void main() { gl_FragColor = vec4(color(), 1); }");
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, (GLuint[]){glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "blue")});
    CHECK_EQUAL(drawn(), BLUE);
    glUseProgram(program);
    CHECK_EQUAL(drawn(), RED);
}

static void a_stage_resets_only_its_own_subroutines(void) {
    const char *fragment =
        "#version 410\nsubroutine vec3 Color(); subroutine uniform Color pick; out vec4 color;\n"
        "subroutine(Color) vec3 red() { return vec3(1, 0, 0); } subroutine(Color) vec3 blue() { return vec3(0, 0, 1); }\n"
        "void main() { color = vec4(pick(), 1); }";
    GLuint pipeline, last = glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &fragment);
    glUseProgram(0);
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, last);
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, (GLuint[]){glGetSubroutineIndex(last, GL_FRAGMENT_SHADER, "blue")});
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &PASS));
    CHECK_EQUAL(drawn(), BLUE);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, last);
    CHECK_EQUAL(drawn(), RED);
    glBindProgramPipeline(0);
}

static void pipelines(void) {
    const char *fragment = "#version 410\nin vec4 tint; uniform vec4 more; out vec4 color; void main() { color = tint + more; }";
    GLuint pipeline, last = glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, &fragment);
    glUseProgram(0);
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    CHECK_ERROR(glRecti(-1, -1, 1, 1), GL_INVALID_OPERATION);
    glUseProgramStages(pipeline, GL_ALL_SHADER_BITS, glCreateShaderProgramv(GL_VERTEX_SHADER, 1, &PASS));
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, last);
    glActiveShaderProgram(pipeline, last);
    glUniform4f(0, 0, 1, 0, 0);
    glColor3f(1, 0, 0);
    CHECK_EQUAL(drawn(), RED | GREEN);
    glBindProgramPipeline(0);
}

static void binaries(void) {
    char binary[8192], log[128];
    GLsizei length = 0;
    GLenum format = 0;
    GLuint copy = glCreateProgram(), program = use_program(PASS, NULL, "void main() { gl_FragColor = vec4(0, 1, 1, 1); }");
    glGetProgramBinary(program, sizeof binary, &length, &format, binary);
    CHECK_EQUAL(length, program_state(program, GL_PROGRAM_BINARY_LENGTH));
    glProgramBinary(copy, format, binary, length);
    glUseProgram(copy);
    CHECK_EQUAL(drawn(), GREEN | BLUE);
    binary[length / 2] ^= 1;
    glProgramBinary(copy, format, binary, length);
    glGetProgramInfoLog(copy, sizeof log, NULL, log);
    CHECK(!program_state(copy, GL_LINK_STATUS) && strstr(log, "damaged"));
    CHECK_EQUAL(drawn(), GREEN | BLUE);
}

static void relinking(void) {
    GLuint feedback, buffer, program = use_program(PASS, NULL, NULL);
    glTransformFeedbackVaryings(program, 1, (const char *[]){"tint"}, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glGenTransformFeedbacks(1, &feedback);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBeginTransformFeedback(GL_POINTS);
    glPauseTransformFeedback();
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, 0);
    glUseProgram(0);
    CHECK_ERROR(glLinkProgram(program), GL_INVALID_OPERATION);
}

int main(void) {
    open_context(4, 4, 0);
    uniforms();
    blocks();
    subroutines();
    a_stage_resets_only_its_own_subroutines();
    pipelines();
    binaries();
    relinking();
    return finish();
}
