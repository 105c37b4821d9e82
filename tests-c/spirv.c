/* SPIR-V shaders: loading, specializing, running, and their program binaries. crates/spirv/tests/modules has the sources. */
#include "effects.h"

static GLuint load(GLenum stage, const char *name) {
    static char module[1 << 14];
    char path[100];
    snprintf(path, sizeof path, "crates/spirv/tests/modules/%s.spv", name);
    FILE *file = fopen(path, "rb");
    if (!file) perror(path), exit(1);
    GLuint shader = glCreateShader(stage);
    glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, module, fread(module, 1, sizeof module, file));
    fclose(file);
    return shader;
}

static GLint shader_state(GLuint shader, GLenum name) {
    GLint value = -1;
    glGetShaderiv(shader, name, &value);
    return value;
}

/* What the kernel leaves in shared memory. */
static int shared_word(int own, int scale) {
    int n = own + 1, highest = n, count = 0;
    for (; n != 1; count++) {
        if (n % 2 && n > 40) return -count * scale + highest;
        n = n % 2 ? 3 * n + 1 : n / 2;
        if (n > highest) highest = n;
    }
    return count * scale + highest;
}

static void check_kernel(void) {
    enum { FIRST = 6, COUNT = 32 };
    new_words(GL_SHADER_STORAGE_BUFFER, FIRST + COUNT);
    glDispatchCompute(1, 1, 1);
    const GLuint *words = words_of(GL_SHADER_STORAGE_BUFFER);
    CHECK_EQUAL(words[0], COUNT * COUNT);
    CHECK(!memcmp(words + 2, (float[]){1.5, 0, 3, 2}, 16));
    /* glslang's remainder has the sign of the divisor. */
    for (int i = 0; i < COUNT; i++) CHECK_EQUAL((int)words[FIRST + i], shared_word((i + 1) % COUNT, 3) + 5 + i % 3);
}

static void compute(const char *name) {
    static char binary[1 << 15];
    GLuint program = glCreateProgram(), shader = load(GL_COMPUTE_SHADER, name);
    glSpecializeShader(shader, "main", 2, (GLuint[]){0, 7}, (GLuint[]){32, 3});
    glAttachShader(program, shader);
    link_and_use(program);
    check_kernel();
    CHECK_EQUAL(glGetUniformLocation(program, "shift"), -1);

    GLsizei length = 0;
    GLenum format = 0;
    glGetProgramBinary(program, sizeof binary, &length, &format, binary);
    glProgramBinary(program = glCreateProgram(), format, binary, length);
    glUseProgram(program);
    check_kernel();
}

static void drawing(void) {
    GLuint program = glCreateProgram(), vertex = load(GL_VERTEX_SHADER, "quad.vert");
    GLuint fragment = load(GL_FRAGMENT_SHADER, "quad.frag");
    glSpecializeShader(vertex, "main", 0, NULL, NULL);
    glSpecializeShader(fragment, "main", 1, (GLuint[]){1}, (GLuint[]){1});
    glAttachShader(program, vertex);
    glAttachShader(program, fragment);
    link_and_use(program);
    glBindBufferBase(GL_UNIFORM_BUFFER, 1, new_buffer(GL_UNIFORM_BUFFER, 64, (float[16]){[1] = 1, [15] = 1}));
    glActiveTexture(GL_TEXTURE2);
    new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){0, 0, 255, 0});
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_RECT(0, 0, 2, 4, CLEAR);
    CHECK_RECT(2, 0, 2, 4, RED | BLUE);

    GLint linked = 1;
    attach_shader(program, GL_GEOMETRY_SHADER, GLSL "layout(points) in; layout(points, max_vertices = 1) out; void main() {}");
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    CHECK(!linked);
}

static void states_and_errors(void) {
    GLuint shader = load(GL_COMPUTE_SHADER, "kernel.comp");
    CHECK_EQUAL(integer(GL_SHADER_BINARY_FORMATS), GL_SHADER_BINARY_FORMAT_SPIR_V);
    CHECK(!strncmp((const char *)glGetStringi(GL_SPIR_V_EXTENSIONS, integer(GL_NUM_SPIR_V_EXTENSIONS) - 1), "SPV_", 4));
    CHECK(shader_state(shader, GL_SPIR_V_BINARY) && !shader_state(shader, GL_COMPILE_STATUS));
    CHECK_ERROR(glCompileShader(shader), GL_INVALID_OPERATION);
    CHECK_ERROR(glSpecializeShader(shader, "other", 0, NULL, NULL), GL_INVALID_VALUE);
    CHECK_ERROR(glSpecializeShader(shader, "main", 1, (GLuint[]){9}, (GLuint[]){0}), GL_INVALID_VALUE);
    CHECK_ERROR(glSpecializeShader(shader, "main", 1, (GLuint[]){0}, (GLuint[]){0}), GL_NO_ERROR);
    CHECK(!shader_state(shader, GL_COMPILE_STATUS) && shader_state(shader, GL_INFO_LOG_LENGTH) > 1);
    CHECK_ERROR(glSpecializeShader(shader, "main", 0, NULL, NULL), GL_NO_ERROR);
    CHECK(shader_state(shader, GL_COMPILE_STATUS));
    CHECK_ERROR(glSpecializeShader(shader, "main", 0, NULL, NULL), GL_INVALID_OPERATION);
    CHECK_ERROR(glShaderBinary(1, &shader, GL_SHADER_BINARY_FORMAT_SPIR_V, (char[32]){0}, 32), GL_INVALID_VALUE);
    glShaderSource(shader, 1, (const char *[]){""}, NULL);
    CHECK(!shader_state(shader, GL_SPIR_V_BINARY));
}

int main(void) {
    open_context(4, 4, 0);
    compute("kernel.comp");
    compute("optimized.comp");
    drawing();
    states_and_errors();
    return finish();
}
