/* What happens to each sample: coverage, masks, centroids and sample shading. */
#include "objects.h"

static GLuint framebuffer;

/* A bit for each sample of the one pixel whose red is over a half. It then clears them. */
static unsigned lit_samples(void) {
    GLint program = integer(GL_CURRENT_PROGRAM);
    glPushAttrib(GL_ENABLE_BIT);
    glDisable(GL_MULTISAMPLE);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    use_program(NULL, NULL, GLSL "uniform sampler2DMS t; void main() { int bits = 0;\n"
                                 "for (int i = 0; i < 8; i++) bits |= int(texelFetch(t, ivec2(0), i).r > 0.5) << i;\n"
                                 "gl_FragColor = vec4(0, 0, 0, bits / 255.0); }");
    cover();
    unsigned bits = pixel_at(0, 0);
    glPopAttrib();
    glUseProgram((GLuint)program);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glClear(GL_COLOR_BUFFER_BIT);
    return bits & ((1u << integer(GL_SAMPLES)) - 1);
}

static unsigned drawn_with(const char *fragment) {
    use_program(GLSL "out float x; centroid out float inner; sample out float own;\n"
                     "void main() { gl_Position = gl_Vertex; x = inner = own = gl_Vertex.x; }", NULL, fragment);
    cover();
    return lit_samples();
}

static void coverage_and_masks(int samples, unsigned right_half) {
    glUseProgram(0);
    glColor4f(1, 0, 0, 0.25f);
    glRecti(0, -1, 1, 1);
    CHECK_EQUAL(lit_samples(), right_half);

    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    cover();
    glDisable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    CHECK_EQUAL(__builtin_popcount(lit_samples()), samples / 4);

    glEnable(GL_SAMPLE_COVERAGE);
    glSampleCoverage(0.25f, GL_TRUE);
    cover();
    glDisable(GL_SAMPLE_COVERAGE);
    CHECK_EQUAL(__builtin_popcount(lit_samples()), samples * 3 / 4);

    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 0xd);
    CHECK_EQUAL(drawn_with(GLSL "void main() { gl_FragColor = vec4(1); gl_SampleMask[0] = 7; }"), 5);
    glDisable(GL_SAMPLE_MASK);
}

static void where_the_shader_runs(int samples, unsigned right_half) {
    const char *by_side = GLSL "in float x; void main() { gl_FragColor = vec4(x > 0.01); }";
    CHECK_EQUAL(drawn_with(by_side), 0);
    glEnable(GL_SAMPLE_SHADING);
    glMinSampleShading(1);
    CHECK_EQUAL(drawn_with(by_side), right_half);
    glDisable(GL_SAMPLE_SHADING);
    CHECK_EQUAL(drawn_with(GLSL "sample in float own; void main() { gl_FragColor = vec4(own > 0); }"), right_half);
    CHECK_EQUAL(drawn_with(GLSL "void main() { gl_FragColor = vec4(gl_SampleID == 2); }"), 4);
    CHECK_EQUAL(drawn_with(GLSL "in float x; void main() {\n"
                                "gl_FragColor = vec4(abs(interpolateAtOffset(x, vec2(0.25, 0)) - 0.5) < 0.01); }"),
                (1u << samples) - 1);

    /* The centre of the pixel is outside this rectangle, and a centroid must not be. */
    drawn_with(GLSL "in float x; centroid in float inner; void main() { gl_FragColor = vec4(x < 0.1 && inner > 0.1); }");
    glRectf(0.1f, -1, 1, 1);
    CHECK_EQUAL(lit_samples(), right_half);
}

/* The triangles reach far past the viewport, which takes half of the pixel and in one case not its centre. */
static void fractional_viewports(int samples, unsigned right_half) {
    glUseProgram(0);
    glViewportIndexedf(0, 0.5f, 0, 4, 1);
    glRecti(-9, -9, 9, 9);
    glViewport(0, 0, 1, 1);
    CHECK_EQUAL(lit_samples(), right_half);
    glViewportIndexedf(0, -3.5f, 0, 4, 1);
    glRecti(-9, -9, 9, 9);
    glViewport(0, 0, 1, 1);
    CHECK_EQUAL(lit_samples(), right_half ^ ((1u << samples) - 1));
}

static void in_a_texture(int samples) {
    GLuint texture;
    unsigned right_half = 0;
    open_context(1, 1, 0);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, GL_RGBA8, 1, 1, GL_TRUE);
    framebuffer = new_framebuffer(GL_COLOR_ATTACHMENT0, texture);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < samples; i++) {
        float position[2];
        glGetMultisamplefv(GL_SAMPLE_POSITION, i, position);
        right_half |= (unsigned)(position[0] > 0.5f) << i;
    }
    CHECK_EQUAL(__builtin_popcount(right_half), samples / 2);
    coverage_and_masks(samples, right_half);
    where_the_shader_runs(samples, right_half);
    fractional_viewports(samples, right_half);
}

static void in_a_surface(uint32_t samples) {
    TileglContext *context = NULL;
    tilegl_create_context(&(TileglOptions){1, 1, samples, 0, NULL}, &context);
    tilegl_make_current(context);
    GLuint query = begin_query(GL_SAMPLES_PASSED);
    glRecti(0, -1, 1, 1);
    CHECK_EQUAL(end_query(GL_SAMPLES_PASSED, query), samples / 2);
    CHECK_PIXEL(0, 0, 0x80808080u);
}

int main(void) {
    for (int samples = 4; samples <= 8; samples += 4) {
        in_a_texture(samples);
        in_a_surface(samples);
    }
    return finish();
}
