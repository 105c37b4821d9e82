/* Each short cut draws what the long way does. */
#include <math.h>

#include "objects.h"
#include "random.h"

enum { SIZE = 64, ENDS = 400 };

static uint64_t picture(void) {
    static GLuint pixels[SIZE * SIZE];
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    glClear(GL_COLOR_BUFFER_BIT);
    return hash_bytes(NO_BYTES, pixels, sizeof pixels);
}

/* A solid stipple and the point mode of polygons are rasterized one by one, and plain lines and points in vectors. */
static void check_outlines(void) {
    float ends[ENDS][2];
    GLubyte colors[ENDS][3];
    for (int i = 0; i < ENDS * 2; i++) ends[i / 2][i % 2] = i < ENDS ? below(4 * SIZE) / (2.0f * SIZE) - 1 : between(-0.99f, 0.99f);
    for (int i = 0; i < ENDS * 3; i++) colors[i / 3][i % 3] = below(256);
    glVertexPointer(2, GL_FLOAT, 0, ends);
    glColorPointer(3, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glLineStipple(1, 0xffff);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    uint64_t empty = (picture(), picture());
    for (float width = 1; width < 5; width += 0.75f) {
        glLineWidth(width), glPointSize(width);
        glDrawArrays(GL_LINES, 0, ENDS);
        uint64_t lines = picture();
        glEnable(GL_LINE_STIPPLE);
        glDrawArrays(GL_LINES, 0, ENDS);
        glDisable(GL_LINE_STIPPLE);
        CHECK(picture() == lines && lines != empty);

        glDrawArrays(GL_POINTS, 0, ENDS / 3 * 3);
        uint64_t points = picture();
        glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
        glDrawArrays(GL_TRIANGLES, 0, ENDS / 3 * 3);
        glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
        CHECK(picture() == points && points != empty);
    }
    glDisable(GL_COLOR_LOGIC_OP);
    glDisableClientState(GL_COLOR_ARRAY);
}

static uint64_t resolved_picture(void) {
    GLint own = integer(GL_DRAW_FRAMEBUFFER_BINDING);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    uint64_t hash = picture();
    glBindFramebuffer(GL_FRAMEBUFFER, own);
    glClear(GL_COLOR_BUFFER_BIT);
    return hash;
}

/* So are multisampled points, whose sides need not lie between pixels. */
static void check_multisampled_points(void) {
    float places[90][2];
    for (int i = 0; i < 180; i++) places[i / 2][i % 2] = i < 90 ? below(16 * SIZE) / (8.0f * SIZE) - 1 : between(-0.99f, 0.99f);
    glVertexPointer(2, GL_FLOAT, 0, places);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glColor4ub(16, 8, 40, 0);
    for (int samples = 2; samples <= 8; samples *= 2) {
        new_color_and_depth(GL_RGBA8, GL_DEPTH_COMPONENT24, samples, SIZE, SIZE);
        uint64_t empty = resolved_picture();
        for (float size = 0.5f; size < 50; size *= 1.5f) {
            glPointSize(size);
            glDrawArrays(GL_POINTS, 0, size < 20 ? 90 : 6);
            uint64_t points = resolved_picture();
            glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
            glDrawArrays(GL_TRIANGLES, 0, size < 20 ? 90 : 6);
            glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
            CHECK(resolved_picture() == points && points != empty);
        }
    }
    glDisable(GL_BLEND);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* Draws go back to earlier states, and to some that differ only in a value or in what counts them. So many of them are drawn
 * while later ones are recorded. */
static void check_returning_states(void) {
    enum { ROUNDS = 3000 };
    GLuint texture = new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    glColor3f(1, 1, 1);
    glEnable(GL_BLEND);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ZERO);
    glEnable(GL_SCISSOR_TEST);
    GLuint query = 0;
    for (int i = 0; i < ROUNDS; i++) {
        if (i == ROUNDS - 100) query = begin_query(GL_SAMPLES_PASSED);
        glBlendColor(i % 3 == 0, i % 3 == 1, i % 3 == 2, 1);
        glBindTexture(GL_TEXTURE_2D, i % 2 ? texture : 0);
        glScissor(i % SIZE, 0, 1, 1);
        cover();
    }
    CHECK_EQUAL(end_query(GL_SAMPLES_PASSED, query), 100);
    for (int i = ROUNDS - SIZE; i < ROUNDS; i++) CHECK_PIXEL(i % SIZE, 0, ((uint32_t[]){RED, GREEN, BLUE})[i % 3]);
    glDisable(GL_SCISSOR_TEST);
    glDisable(GL_BLEND);
    glClear(GL_COLOR_BUFFER_BIT);
}

/* A draw that reaches only the first viewport leaves the table of them behind, and one that picks another needs it again. */
static void check_moved_viewports(void) {
    GLuint picker = use_program(GLSL "void main() { gl_Position = gl_Vertex; }",
                                GLSL "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;\n"
                                     "void main() { for (int i = 0; i < 3; i++) { gl_ViewportIndex = 1; gl_Position = gl_in[i].gl_Position; EmitVertex(); } }",
                                GLSL "void main() { gl_FragColor = vec4(0, 0, 1, 1); }");
    glUseProgram(0);
    glEnable(GL_SCISSOR_TEST);
    glColor3f(1, 0, 0);
    for (int i = 0; i < 4; i++) {
        glViewport(8 * i, 0, 4, 8);
        glScissor(0, i, SIZE, SIZE);
        cover();
    }
    glViewportIndexedf(1, 40, 0, 4, 8);
    cover();
    glUseProgram(picker);
    glVertexPointer(2, GL_FLOAT, 0, (float[]){-1, -1, 3, -1, -1, 3});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    for (int i = 0; i < 4; i++) {
        CHECK_RECT(8 * i, i, 4, 8 - i, RED);
        CHECK_RECT(8 * i + 4, 0, 4, 8, CLEAR);
        CHECK_RECT(8 * i, 0, 4, i, CLEAR);
    }
    CHECK_RECT(40, 3, 4, 5, BLUE);
    CHECK_RECT(40, 0, 4, 3, CLEAR);
    glDisable(GL_SCISSOR_TEST);
    glViewport(0, 0, SIZE, SIZE);
}

/* At its own size a picture takes one texel for each pixel, and an infinite neighbour stays out of it. */
static void check_texel_centres(void) {
    static float texels[SIZE * SIZE];
    use_program(GLSL "void main() { gl_Position = gl_Vertex; }", NULL,
                GLSL "uniform sampler2D image; uniform float shift;\n"
                     "void main() { gl_FragColor = vec4(texture(image, (gl_FragCoord.xy + vec2(shift, 0)) / 64.0).r, 0, 0, 1); }");
    const GLenum formats[] = {GL_R8, GL_R16, GL_R16F, GL_RGBA8, GL_RGBA16F, GL_RGBA32F};
    for (size_t format = 0; format < COUNT(formats); format++) {
        for (int i = 0; i < SIZE * SIZE; i++) texels[i] = i == 1 ? INFINITY : (i % SIZE * 2 + i / SIZE) / 255.0f;
        new_texture(GL_TEXTURE_2D, formats[format], SIZE, SIZE, 0);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SIZE, SIZE, GL_RED, GL_FLOAT, texels);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        for (int halves = 0; halves < 2; halves++) {
            glUniform1f(glGetUniformLocation(integer(GL_CURRENT_PROGRAM), "shift"), halves / 2.0f);
            cover();
            for (int i = 0; i < SIZE - 1; i += 3) CHECK_EQUAL(pixel_at(i, i / 2 + halves) >> 24, 2 * i + i / 2 + 2 * halves);
        }
    }
}

/* A callee works on a large array in place, unless a copy would behave differently. */
static void check_lent_arrays(void) {
    CHECK(shader_finds("uniform int one = 1; float global[80];\n"
                       "void add(inout float cells[80]) { cells[one] += 1.0; }\n"
                       "float spoil(float cells[80]) { cells[one] = 9.0; return cells[one]; }\n"
                       "float twice(inout float a[80], float b[80]) { a[one] = 5.0; return b[one]; }\n"
                       "float behind(float cells[80]) { global[one] = 7.0; return cells[one]; }\n"
                       "float first(float cells[80], float unused) { return cells[one]; }\n"
                       "bool all_hold() {\n"
                       "    float cells[80];\n"
                       "    cells[1] = 1.0; global[one] = 3.0; add(cells);\n"
                       "    return spoil(cells) == 9.0 && cells[1] == 2.0 && twice(cells, cells) == 2.0 && cells[1] == 5.0\n"
                       "        && first(cells, cells[1] = 6.0) == 5.0 && behind(global) == 3.0;\n"
                       "}\n",
                       "all_hold()"));
}

int main(void) {
    open_context(SIZE, SIZE, 0);
    check_outlines();
    check_multisampled_points();
    check_returning_states();
    check_moved_viewports();
    check_texel_centres();
    check_lent_arrays();
    return finish();
}
