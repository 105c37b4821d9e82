/* How each way into an image, and out of one, rounds to floats of 16, 11 and 10 bits. */
#include "objects.h"
#include "random.h"

enum { WIDTH = 256 };
typedef enum { TOWARD_ZERO, NEAREST } Rounding;
typedef struct {
    GLenum name;
    int mantissas[3], is_signed;
    /* Of uploads and clears. */
    Rounding given;
} Format;

static const Format HALVES = {GL_RGBA16F, {10, 10, 10}, 1, TOWARD_ZERO}, PACKED = {GL_R11F_G11F_B10F, {6, 6, 5}, 0, NEAREST};
static float values[WIDTH][4] = {{1.0009f, -20.015f, 70000}, {INFINITY, -INFINITY, NAN}, {-70000, 65519, 65520},
                                 {1.13e-7f, -5e-8f, 6.1e-5f}, {0, 1, 0x1p-14f},          {-NAN, 0.99999994f, 1e-40f}};
static float stored[WIDTH][4];

static double rounded(double value, const Format *format, int channel, Rounding rounding) {
    if (value < 0 && !format->is_signed) return 0;
    if (!isfinite(value) || value == 0) return value;
    const int mantissa = format->mantissas[channel];
    const double step = ldexp(1, (int)fmax(ilogb(value), -14) - mantissa), largest = 65536 - (32768 >> mantissa);
    const double size = step * (rounding == NEAREST ? rint : trunc)(fabs(value) / step);
    return copysign(size <= largest ? size : rounding == NEAREST && format->is_signed ? INFINITY : largest, value);
}

static int count_wrong(const Format *format, Rounding rounding, float added) {
    int wrong = 0;
    glReadPixels(0, 0, WIDTH, 1, GL_RGBA, GL_FLOAT, stored);
    for (int at = 0; at < 3 * WIDTH; at++) {
        const double expected = rounded(values[at / 3][at % 3] + added, format, at % 3, rounding);
        wrong += isnan(expected) ? !isnan(stored[at / 3][at % 3]) : stored[at / 3][at % 3] != expected;
    }
    glClear(GL_COLOR_BUFFER_BIT);
    return wrong;
}

static GLuint new_target(GLenum format, int width, int height) {
    return new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, format, width, height, 0));
}

static void blit(GLuint from, int width, int height, GLuint to, GLenum filter) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    glBlitFramebuffer(0, 0, width, height, 0, 0, WIDTH, 1, GL_COLOR_BUFFER_BIT, filter);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, to);
}

static void ways_in(const Format *format, GLuint source) {
    const GLuint target = new_target(format->name, WIDTH, 1);
    cover();
    CHECK_EQUAL(count_wrong(format, TOWARD_ZERO, 0), 0);

    /* Only the sum is rounded. */
    glClearBufferfv(GL_COLOR, 0, (float[]){3, 3, 3, 3});
    glEnable(GL_BLEND);
    cover();
    glDisable(GL_BLEND);
    CHECK_EQUAL(count_wrong(format, TOWARD_ZERO, 3), 0);

    blit(source, WIDTH, 1, target, GL_NEAREST);
    CHECK_EQUAL(count_wrong(format, TOWARD_ZERO, 0), 0);

    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, 1, GL_RGBA, GL_FLOAT, values);
    CHECK_EQUAL(count_wrong(format, format->given, 0), 0);

    glClearBufferfv(GL_COLOR, 0, (float[]){1.0155f, 1.0155f, 1.0155f, 1});
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, stored);
    CHECK_EQUAL(stored[0][0], rounded(1.0155f, format, 0, format->given));

    /* Filtering must not make a flat colour a little less, which would then lose a whole step. */
    const GLuint flat = new_target(format->name, 37, 7);
    int darker = 0;
    for (float shade = 1; shade < 2; shade += 1.0f / 32) {
        glBindFramebuffer(GL_FRAMEBUFFER, flat);
        glClearBufferfv(GL_COLOR, 0, (float[]){shade, shade, shade, 1});
        blit(flat, 37, 6, target, GL_LINEAR);
        glReadPixels(0, 0, WIDTH, 1, GL_RGBA, GL_FLOAT, stored);
        for (int x = 0; x < WIDTH; x++) darker += stored[x][0] != shade;
    }
    CHECK_EQUAL(darker, 0);

    /* The mean is three quarters of a step above one. */
    const float next = 1 + ldexpf(1, -format->mantissas[0]);
    glBindTexture(GL_TEXTURE_2D, 0);
    glTexImage2D(GL_TEXTURE_2D, 0, format->name, 2, 2, 0, GL_RED, GL_FLOAT, (float[]){1, next, next, next});
    glGenerateMipmap(GL_TEXTURE_2D);
    glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_FLOAT, stored);
    CHECK_EQUAL(stored[0][0], 1);
}

int main(void) {
    open_context(WIDTH, 1, 0);
    for (int at = 3 * 6; at < 3 * WIDTH; at++) values[at / 3][at % 3] = ldexpf(between(-1, 3) / 3, (int)below(44) - 26);
    const GLuint source = new_target(GL_RGBA32F, WIDTH, 1);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, 1, GL_RGBA, GL_FLOAT, values);
    glActiveTexture(GL_TEXTURE1);
    glBlendFunc(GL_ONE, GL_ONE);

    GLushort halves[3];
    glReadPixels(0, 0, 1, 1, GL_RGB, GL_HALF_FLOAT, halves);
    CHECK(halves[0] == 0x3c01 && halves[1] == 0xcd01 && halves[2] == 0x7c00);

    use_program(NULL, NULL, GLSL "uniform sampler2D values;\n"
                                 "void main() { gl_FragColor = texelFetch(values, ivec2(gl_FragCoord.xy), 0); }");
    ways_in(&HALVES, source);
    ways_in(&PACKED, source);

    new_target(GL_RGBA16F, WIDTH, 1);
    cover();
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, stored);
    CHECK(stored[0][0] == 1 && stored[0][1] == -20 && stored[0][2] == 65504);

    new_target(GL_RGBA32F, WIDTH, 1);
    use_program(NULL, NULL, GLSL "#extension GL_ARB_shading_language_packing : require\n"
                                 "uniform sampler2D values;\n"
                                 "vec2 as_halves(vec2 pair) { return unpackHalf2x16(packHalf2x16(pair)); }\n"
                                 "void main() {\n"
                                 "    vec4 value = texelFetch(values, ivec2(gl_FragCoord.xy), 0);\n"
                                 "    gl_FragColor = vec4(as_halves(value.xy), as_halves(value.zw));\n"
                                 "}");
    cover();
    CHECK_EQUAL(count_wrong(&HALVES, NEAREST, 0), 0);
    return finish();
}
