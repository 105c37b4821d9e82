/* The shading language's extensions at run time, and the programs of OpenGL ES. */
#include "effects.h"
#include "random.h"

#define COMMAND(type, name) ((type)tilegl_get_proc_address(#name))
#define USE(name) "#extension GL_" #name " : require\n"
#define COMPUTE(extensions) "#version 450\n" USE(ARB_gpu_shader_int64) extensions "layout(local_size_x = 32) in;\n"
#define OWN "uint i = gl_GlobalInvocationID.x;"

/* Its length in bits is random too, so that quotients have every size. */
static uint64_t random_long(void) {
    uint64_t bits = 0;
    for (int i = 0; i < 4; i++) bits = bits << 16 | below(65536);
    return (below(2) ? -(bits >> below(64)) : bits >> below(64)) | 2;
}

static void check_long_arithmetic(void) {
    enum { CASES = 4096, FIELDS = 8 };
    static uint64_t cases[CASES][FIELDS], found[CASES][FIELDS];
    for (int i = 0; i < CASES; i++) {
        uint64_t a = random_long(), b = random_long();
        memcpy(cases[i], (uint64_t[]){a, b, a * b, a / b, (int64_t)a / (int64_t)b, a << b % 64, (int64_t)a >> b % 64, (uint64_t)(float)(a >> 1)},
               sizeof cases[i]);
        memcpy(found[i], cases[i], 2 * sizeof a);
    }
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, new_buffer(GL_SHADER_STORAGE_BUFFER, sizeof found, found));
    use_kernel(COMPUTE("") "layout(std430) buffer B { uint64_t c[][8]; };\n"
                           "void main() { " OWN " uint64_t a = c[i][0], b = c[i][1];\n"
                           "  c[i] = uint64_t[](a, b, a * b, a / b, int64_t(a) / int64_t(b), a << b, int64_t(a) >> b, uint64_t(float(a >> 1))); }");
    glDispatchCompute(CASES / 32, 1, 1);
    CHECK(!memcmp(words_of(GL_SHADER_STORAGE_BUFFER), cases, sizeof cases));
}

static void check_long_uniforms_and_attributes(void) {
    const GLuint64 big = 0xfedcba9876543211;
    GLuint64 values[4] = {big, big, big, big};
    GLuint program = use_program(GLSL USE(ARB_gpu_shader_int64) "layout(location = 1) in uint64_t a; flat out uint64_t v;\n"
                                 "void main() { v = a; gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); }",
                                 NULL,
                                 GLSL USE(ARB_gpu_shader_int64) "uniform u64vec2 u; flat in uint64_t v;\n"
                                 "void main() { gl_FragColor = vec4(0, u == u64vec2(v, 5), 0, 1); }");
    CHECK_ERROR(COMMAND(void (*)(GLint, GLint64, GLint64), glUniform2i64ARB)(0, 1, 5), GL_INVALID_OPERATION);
    COMMAND(void (*)(GLint, GLuint64, GLuint64), glUniform2ui64ARB)(0, big, 5);
    glVertexAttribLPointer(1, 1, 0x140F /* GL_UNSIGNED_INT64_ARB */, 0, values);
    glEnableVertexAttribArray(1);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisableVertexAttribArray(1);
    CHECK_PIXEL(0, 0, GREEN);
    COMMAND(void (*)(GLuint, GLint, GLuint64 *), glGetUniformui64vARB)(program, 0, values + 1);
    CHECK(values[1] == big && values[2] == 5);
}

/* Groups have four invocations on every back end. */
static void check_ballots(void) {
    run_kernel(COMPUTE(USE(ARB_shader_ballot)) WORDS
               "void main() { " OWN " if (i % 4 > 0) words[i] = uint(ballotARB(i % 2 == 1)) | uint(gl_SubGroupGeMaskARB) << 4\n"
               "  | readFirstInvocationARB(i) << 8 | readInvocationARB(i, 2u) << 16 | gl_SubGroupSizeARB << 24; }",
               64, 2, 1, 1);
    CHECK_WORDS(64, i % 4 ? 10 | (15 << i % 4 & 15) << 4 | (i / 4 * 4 + 1) << 8 | (i / 4 * 4 + 2) << 16 | 4 << 24 : 0);
    CHECK(shader_finds(USE(ARB_gpu_shader_int64) USE(ARB_shader_ballot), "ballotARB(gl_FragCoord.x > 1) == 10 && gl_SubGroupInvocationARB == 0"));
}

static void check_float_atomics(void) {
    GLfloat found[4];
    run_kernel(COMPUTE(USE(NV_shader_atomic_float) USE(INTEL_shader_atomic_float_minmax))
               "layout(std430) buffer B { float f[]; };\n"
               "void main() { " OWN " atomicAdd(f[0], 0.5); atomicMin(f[1], i == 9 ? sqrt(-float(i)) : 3.0 - i); atomicMax(f[2], i - 3.0);\n"
               "  atomicCompSwap(f[3], -0.0, 7.0); atomicAdd(f[i + 4], 1.0); }",
               4, 8, 1, 1);
    memcpy(found, words_of(GL_SHADER_STORAGE_BUFFER), sizeof found);
    CHECK(found[0] == 128 && found[1] == -252 && found[2] == 252 && found[3] == 7);
}

static void check_clock_and_demote(void) {
    run_kernel(COMPUTE(USE(ARB_shader_clock)) WORDS
               "void main() { " OWN " uint64_t start = clockARB(); for (uint n = 0; n < i; n++) words[32] = n;\n"
               "  words[i] = uint(clockARB() - start); words[33] = uint(start >> 32); }",
               34, 1, 1, 1);
    const GLuint *times = words_of(GL_SHADER_STORAGE_BUFFER);
    CHECK(0 < times[0] && times[0] < times[1] && times[1] < times[31]);
    GLuint first = times[33];
    glDispatchCompute(1, 1, 1);
    CHECK(words_of(GL_SHADER_STORAGE_BUFFER)[33] > first);
    use_program(NULL, NULL, EFFECTS USE(ARB_shader_clock) WORDS "void main() { words[0] = clock2x32ARB().y; }");
    for (int i = 0; i < 3; i++) {
        cover();
        GLuint now = words_of(GL_SHADER_STORAGE_BUFFER)[0];
        CHECK(now > first + 1);
        first = now - 1;
    }
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK(shader_finds(USE(EXT_demote_to_helper_invocation) "float f() { if (gl_FragCoord.x > 1) demote; return float(helperInvocationEXT()); }",
                       "dFdx(f()) == 1"));
    CHECK_PIXEL(1, 0, CLEAR);
}

static GLuint reload(GLuint program) {
    static char binary[16384];
    GLsizei length = 0;
    GLenum format;
    GLuint copy = glCreateProgram();
    glGetProgramBinary(program, sizeof binary, &length, &format, binary);
    glProgramBinary(copy, format, binary, length);
    return copy;
}

static void check_includes(void) {
    const char *source = GLSL USE(ARB_shading_language_include) "#include <green>\nvoid main() { gl_FragColor = COLOR; }";
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    GLint done = 0;
    void (*name)(GLenum, GLint, const char *, GLint, const char *) = COMMAND(__typeof__(name), glNamedStringARB);
    CHECK_ERROR(name(0x8DAE, -1, "lib/green", -1, ""), GL_INVALID_VALUE);
    name(0x8DAE, -1, "/lib/x/../green", -1, "#define COLOR vec4(0, 1, 0, 1)");
    glShaderSource(shader, 1, &source, NULL);
    COMMAND(void (*)(GLuint, GLsizei, const char **, GLint *), glCompileShaderIncludeARB)(shader, 2, (const char *[]){"/", "/lib"}, NULL);
    glGetShaderiv(shader, 0x91B1 /* GL_COMPLETION_STATUS_KHR */, &done);
    CHECK(done);
    COMMAND(void (*)(GLint, const char *), glDeleteNamedStringARB)(10, "/lib/green and more");
    CHECK(!COMMAND(GLboolean(*)(GLint, const char *), glIsNamedStringARB)(-1, "/lib/green"));
    glAttachShader(program, shader);
    glUseProgram(reload(link_and_use(program)));
    glClear(GL_COLOR_BUFFER_BIT);
    cover();
    CHECK_PIXEL(0, 0, GREEN);
}

static GLuint separate(GLenum stage, const char *source) { return reload(glCreateShaderProgramv(stage, 1, &source)); }

static void check_es_programs(void) {
    GLuint program = glCreateProgram(), pipeline;
    glAttachShader(program, glCreateShader(GL_VERTEX_SHADER));
    CHECK_ERROR(glAttachShader(program, glCreateShader(GL_VERTEX_SHADER)), GL_INVALID_OPERATION);
    glGenProgramPipelines(1, &pipeline);
    glBindProgramPipeline(pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT,
                       separate(GL_VERTEX_SHADER, "#version 320 es\nout float g;\n"
                                                  "void main() { g = 1.0; gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 8.0; }"));
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT,
                       separate(GL_FRAGMENT_SHADER, "varying lowp float g; void main() { gl_FragColor = vec4(0, g, 0, 1); }"));
    CHECK_ERROR(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT,
                       separate(GL_FRAGMENT_SHADER, USE(EXT_frag_depth) "varying highp float g;\n"
                                                    "void main() { gl_FragColor = vec4(0, g, 0, 1); gl_FragDepthEXT = g; }"));
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_RECT(0, 0, 8, 8, GREEN);
}

int main(void) {
    open_context(8, 8, 0);
    check_long_arithmetic();
    check_long_uniforms_and_attributes();
    check_ballots();
    check_float_atomics();
    check_clock_and_demote();
    check_includes();
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    open_context(8, 8, TILEGL_OPENGL_ES);
    check_es_programs();
    return finish();
}
