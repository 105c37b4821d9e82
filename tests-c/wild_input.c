/* No draw and no shader reaches outside its objects, and new storage reads as zeros. `make valgrind` sharpens this. */
#include <float.h>
#include <limits.h>

#include "objects.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const GLint WILD[] = {-1, 4, 1000, 1 << 20, 1 << 28, 1 << 30, INT_MAX, INT_MIN};
static const float EXTREME[] = {NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, 1e-42f, 0, 3e9f};

/* Fills freed memory, so that a read outside an object or of stale storage shows. */
static void soil_the_heap(void) {
    GLuint buffers[64];
    static char ones[4096];
    memset(ones, 0x7f, sizeof ones);
    for (size_t i = 0; i < COUNT(buffers); i++) buffers[i] = new_buffer(GL_COPY_WRITE_BUFFER, 64 * (i + 1), ones);
    glDeleteBuffers(COUNT(buffers), buffers);
}

static void new_storage(void) {
    char bytes[1024], zeros[sizeof bytes] = {0};
    soil_the_heap();
    new_buffer(GL_COPY_READ_BUFFER, sizeof bytes, NULL);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, sizeof bytes, bytes);
    CHECK(!memcmp(bytes, zeros, sizeof bytes));
    soil_the_heap();
    new_texture(GL_TEXTURE_2D, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 32, 32, 0);
    glGetCompressedTexImage(GL_TEXTURE_2D, 0, bytes);
    CHECK(!memcmp(bytes, zeros, sizeof bytes));
    soil_the_heap();
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA8, 16, 16, 0));
    CHECK_RECT(0, 0, 16, 16, CLEAR);
    soil_the_heap();
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 16, 16);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
    CHECK_RECT(0, 0, 16, 16, CLEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* A point is green if its attributes came from their buffer or are zero, and no later point can undo one that is not. */
static void vertex_fetch(void) {
    const float values[4] = {0.5f, 0.5f, 0.5f, 0.5f};
    GLuint indices[COUNT(WILD)], program = use_program(
        GLSL "layout(location = 1) in vec2 a; layout(location = 2) in vec2 b;\n"
             "bool fits(vec2 v) { return (v.x == 0.0 || v.x == 0.5) && (v.y == 0.0 || v.y == 0.5); }\n"
             "void main() { gl_Position = vec4(0, 0, 0, 1); gl_FrontColor = fits(a) && fits(b) ? vec4(0, 1, 0, 1) : vec4(1); }",
        NULL, NULL);
    soil_the_heap();
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MAX);
    glPointSize(4);
    new_buffer(GL_ARRAY_BUFFER, sizeof values, values);
    new_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, memcpy(indices, WILD, sizeof indices));
    glVertexAttribDivisor(2, 1);
    for (size_t i = 0; i < COUNT(WILD); i++) {
        for (GLuint location = 1; location <= 2; location++) {
            glVertexAttribPointer(location, 2, GL_FLOAT, GL_FALSE, i % 2 ? 2048 : 0, (void *)(i % 3 ? 4 * (size_t)WILD[i] : 0));
            glEnableVertexAttribArray(location);
        }
        glDrawArrays(GL_POINTS, WILD[i] & INT_MAX, 100);
        glDrawElementsInstancedBaseVertexBaseInstance(GL_POINTS, COUNT(WILD), GL_UNSIGNED_INT, NULL, 20, WILD[i], WILD[i]);
        glDrawElements(GL_POINTS, INT_MAX, GL_UNSIGNED_SHORT, NULL);
        glDrawRangeElements(GL_POINTS, 0, 1, 5000, GL_UNSIGNED_INT, (void *)(size_t)WILD[i]);
    }
    CHECK_PIXEL(8, 8, GREEN);
    glDisable(GL_BLEND);
    glDisableVertexAttribArray(1);
    glDisableVertexAttribArray(2);
    glDeleteProgram(program);
}

/* A base vertex that takes an index below zero must not reach gigabytes past the array, in a list either. */
static void negative_indices(void) {
    const float centre[2] = {0, 0};
    glUseProgram(0);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    glVertexPointer(2, GL_FLOAT, 0, centre);
    glEnableClientState(GL_VERTEX_ARRAY);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int in_list = 0; in_list < 2; in_list++) {
        if (in_list) glNewList(1, GL_COMPILE_AND_EXECUTE);
        glDrawElementsBaseVertex(GL_POINTS, 2, GL_UNSIGNED_BYTE, (GLubyte[]){0, 1}, -1);
    }
    glEndList();
    glDisableClientState(GL_VERTEX_ARRAY);
    CHECK_PIXEL(8, 8, WHITE);
}

/* `test` must hold for every wild `n`, whether that is the same for the whole draw or differs from pixel to pixel. */
static void check_with_wild_numbers(const char *declarations, const char *statements, const char *test) {
    for (int varies = 0; varies < 2; varies++) {
        char source[1024];
        snprintf(source, sizeof source,
                 GLSL "uniform int wild; %s\nvoid main() { int n = wild %s; %s; gl_FragColor = vec4(0, %s, 0, 1); }", declarations,
                 varies ? "* (gl_FragCoord.x > 1.0 ? 1 : int(gl_FragCoord.x))" : "", statements, test);
        GLuint program = use_program(NULL, NULL, source);
        for (size_t i = 0; i < COUNT(WILD); i++) {
            glUniform1i(glGetUniformLocation(program, "wild"), WILD[i]);
            cover();
            check_that(pixel_at(1, 0) == GREEN, test, __FILE__, __LINE__);
        }
        glDeleteProgram(program);
    }
}

static void subscripts_and_division(void) {
    check_with_wild_numbers("uniform int before = 1, a[4] = int[](2, 3, 4, 5), after = 6;", "", "a[n] + before + after == 12");
    check_with_wild_numbers("", "ivec4 v = ivec4(1); mat3 m = mat3(1); v[n] = 7; m[n][n] = 5.0", "v.w == 7 && m[2].z == 5.0");
    check_with_wild_numbers("", "int a[400], b[400]; a[n] = 1; b[n * n] = 2; b[n] = 2", "a[n] == 1 && a[0] == 0");
    check_with_wild_numbers("", "", "gl_LightSource[n].spotCutoff == 180.0 && gl_TextureMatrix[n][n][n] == 1.0");
    check_with_wild_numbers("uniform int zero;", "int q = n / zero + n % zero + n / (zero - 1) + n % (zero - 1) + int(uint(n) / uint(zero))",
                            "(q | 1) != 0");
}

static void short_uniform_blocks(void) {
    const char *block = "uniform Block { ivec4 rows[4096]; };", *test = "rows[n].w + rows[4095].x + rows[1].x == 0";
    check_with_wild_numbers(block, "", test);
    soil_the_heap();
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, new_buffer(GL_UNIFORM_BUFFER, 20, NULL));
    check_with_wild_numbers(block, "", test);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, integer(GL_UNIFORM_BUFFER_BINDING), 1 << 30, 1 << 30);
    check_with_wild_numbers(block, "", test);
}

static void texel_fetches(void) {
    soil_the_heap();
    new_texture(GL_TEXTURE_2D, GL_RGBA8, 3, 3, 0);
    new_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA16F, 3, 3, 3);
    new_texture(GL_TEXTURE_3D, GL_RGBA32F, 3, 3, 3);
    new_texture(GL_TEXTURE_CUBE_MAP_ARRAY, GL_RGBA8, 3, 3, 6);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 3, 3, GL_TRUE);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, new_buffer(GL_TEXTURE_BUFFER, 12, NULL));
    check_with_wild_numbers("uniform sampler2D s[2];", "", "texelFetch(s[n], ivec2(n, 0), 0) + texelFetch(s[0], ivec2(0), n) == vec4(0)");
    check_with_wild_numbers("uniform sampler3D s;", "", "texelFetch(s, ivec3(0, n, 0), 0) + texelFetch(s, ivec3(0, 0, n), 0) == vec4(0)");
    check_with_wild_numbers("uniform sampler2DMS s;", "", "texelFetch(s, ivec2(n), 0) + texelFetch(s, ivec2(0), n) == vec4(0)");
    check_with_wild_numbers("uniform samplerBuffer s;", "", "texelFetch(s, n) == vec4(0)");
    check_with_wild_numbers("uniform sampler2DArray s;", "", "textureGatherOffset(s, vec3(n), ivec2(n)) == vec4(0)");
    /* As floats, these are NaNs, infinities and denormals. */
    const char *bits = "vec4 f = intBitsToFloat(n ^ ivec4(0, 0x7f800004, 0x6f800000, 0))";
    check_with_wild_numbers("uniform sampler3D s;", bits, "textureGrad(s, f.xyz, f.yzw, f.zwx) + textureLod(s, f.yzx, f.x) == vec4(0)");
    check_with_wild_numbers("uniform samplerCubeArray s;", bits, "texture(s, f) + texture(s, f.yzwx, f.x) == vec4(0)");
}

/* Whatever these draw stays inside the scissor. */
static void extreme_geometry(void) {
    const GLenum modes[] = {GL_POINTS, GL_LINE_LOOP, GL_TRIANGLE_STRIP};
    glUseProgram(0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
    glScissor(4, 4, 8, 8);
    for (size_t round = 0; round < 3 * COUNT(EXTREME); round++) {
        float extreme = EXTREME[round / 3];
        if (round % 3 == 0) glViewport(0, 0, 16, 16);
        else glViewportIndexedf(0, round % 3 == 1 ? extreme : 0, 0, fabsf(extreme), 16);
        glDepthRange(extreme, 1);
        glPointSize(extreme > 0 ? extreme : 1);
        glLineWidth(extreme > 0 ? extreme : 1);
        (round % 2 ? glEnable : glDisable)(GL_DEPTH_CLAMP);
        for (size_t mode = 0; mode < COUNT(modes); mode++) {
            glBegin(modes[mode]);
            for (int i = 0; i < 96; i++) {
                float vertex[4] = {i % 2 - 0.5f, i % 3 - 1, 0, 1};
                for (int axis = 0; axis < 4 && i % 3; axis++) vertex[axis] = i / 6 >> axis & 1 ? EXTREME[(round + i * axis) % 8] : vertex[axis];
                glVertex4fv(vertex);
            }
            glEnd();
        }
    }
    CHECK_RECT(4, 4, 8, 8, WHITE);
    CHECK_RECT(0, 0, 16, 4, CLEAR);
    CHECK_RECT(0, 12, 16, 4, CLEAR);
    CHECK_RECT(0, 0, 4, 16, CLEAR);
    CHECK_RECT(12, 0, 4, 16, CLEAR);
}

/* Clipping these loses every digit, so their ends come out anywhere. */
static void huge_lines(void) {
    glViewport(0, 0, 16, 16);
    glLineWidth(1);
    glBegin(GL_LINES);
    for (int i = 0; i < 4000; i++) {
        float far = ldexpf(1 + i % 7, 20 + i % 97);
        glVertex4f(i % 2 ? far : -0.7f * far, i % 3 ? far / 3 : i % 5, i % 11 ? 0 : far, i % 13 ? 1 : 1e-10f);
    }
    glEnd();
    CHECK_RECT(0, 0, 16, 4, CLEAR);
}

int main(void) {
    open_context(16, 16, 0);
    new_storage();
    vertex_fetch();
    negative_indices();
    subscripts_and_division();
    short_uniform_blocks();
    texel_fetches();
    extreme_geometry();
    huge_lines();
    return finish();
}
