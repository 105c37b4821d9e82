/* Shaders that read their targets or choose what is tested, and the advanced blend equations. */
#include "objects.h"

#define ES "#version 320 es\n"
#define PRECISION "precision highp float;\n"
#define FETCH ES "#extension GL_EXT_shader_framebuffer_fetch : require\n" PRECISION
enum { SIZE = 80, SCREEN = 0x9295, COLORBURN = 0x929A, HSL_LUMINOSITY = 0x92B0, ADVANCED_COHERENT = 0x9285 };

/* Every three vertices cover the framebuffer. */
static void use_fragments(const char *source) {
    use_program(ES "flat out int id;\n"
                   "void main() { id = gl_VertexID / 3;\n"
                   "  gl_Position = vec4(gl_VertexID % 3 == 1 ? 3 : -1, gl_VertexID % 3 == 2 ? 3 : -1, 0, 1); }",
                NULL, source);
}

static void clear_to(float red, float green, float blue, float alpha) {
    glClearColor(red, green, blue, alpha);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

static void resolve(GLuint framebuffer) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glDeleteFramebuffers(1, &framebuffer);
}

/* Each triangle and point must see those before it, though one draw makes them all. */
static void check_order(int samples) {
    GLuint framebuffer = new_color_and_depth(GL_RGBA8, GL_DEPTH24_STENCIL8, samples, SIZE, SIZE);
    uint32_t red = 0;
    clear_to(0, 0, 1, 1);
    use_fragments(FETCH "flat in int id; inout vec4 color;\n"
                        "void main() { color.r = float((int(round(color.r * 255.0)) * 3 + id) % 256) / 255.0; }");
    glDrawArrays(GL_TRIANGLES, 0, 3 * 7);
    for (int id = 0; id < 7; id++) red = (red * 3 + id) % 256;
    use_program(ES "void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 2.0; }", NULL,
                FETCH "inout vec4 color; void main() { color.g += 3.0 / 255.0; }");
    glDrawArrays(GL_POINTS, 0, 50);
    resolve(framebuffer);
    CHECK_RECT(0, 0, SIZE, SIZE / 2 - 1, red << 24 | BLUE);
    CHECK_RECT(SIZE / 2 - 1, SIZE / 2 - 1, 2, 2, red << 24 | 150 << 16 | BLUE);
}

static void check_each_sample_is_fetched(void) {
    GLuint framebuffer = new_color_and_depth(GL_RGBA8, GL_DEPTH24_STENCIL8, 4, SIZE, SIZE);
    use_fragments(ES PRECISION "out vec4 color; void main() { color = vec4(gl_SampleID == 2); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    use_fragments(FETCH "inout vec4 color; void main() { color = vec4(0, color.r > 0.9, 0, 1); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    resolve(framebuffer);
    CHECK_RECT(0, 0, SIZE, SIZE, 0x004000ff);
}

static void check_depth_and_stencil(void) {
    GLuint framebuffer = new_color_and_depth(GL_RGBA8, GL_DEPTH24_STENCIL8, 0, SIZE, SIZE);
    glClearDepthf(0.75f);
    glClearStencil(20);
    clear_to(0, 0, 0, 0);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glDepthFunc(GL_LEQUAL);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    use_fragments(ES "#extension GL_ARM_shader_framebuffer_fetch_depth_stencil : require\n" PRECISION
                     "out vec4 color; void main() { color = vec4(gl_LastFragDepthARM, float(gl_LastFragStencilARM) / 255.0, 0, 1); }");
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_RECT(0, 0, SIZE, SIZE, 0xbf1400ff);
    glDrawArrays(GL_TRIANGLES, 0, 3 * 12);
    CHECK_RECT(0, 0, SIZE, SIZE, 0x802000ff);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_STENCIL_TEST);
    resolve(framebuffer);
}

static void check_equation(GLenum equation, uint32_t expected) {
    clear_to(0.2f, 0.4f, 0.8f, 1);
    glBlendEquation(equation);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_EQUAL(integer(GL_BLEND_EQUATION_ALPHA), equation);
    CHECK_RECT(0, 0, SIZE, SIZE, expected);
}

static void check_advanced_blending(void) {
    CHECK(glIsEnabled(ADVANCED_COHERENT));
    glEnable(GL_BLEND);
    use_fragments(ES PRECISION "layout(blend_support_screen, blend_support_colorburn, blend_support_hsl_luminosity) out;\n"
                               "out vec4 color; void main() { color = vec4(0.4, 0.2, 0, 0.5); }");
    /* Half of each is the destination. The other half is the equation, of the source (0.8, 0.4, 0). */
    check_equation(SCREEN, 0x8585ccff);
    check_equation(COLORBURN, 0x1a3366ff);
    check_equation(HSL_LUMINOSITY, 0x3f72d8ff);
    CHECK_ERROR(glBlendEquationSeparate(SCREEN, GL_FUNC_ADD), GL_INVALID_ENUM);
    CHECK_ERROR(((void (*)(void))tilegl_get_proc_address("glBlendBarrier"))(), GL_NO_ERROR);
    glBlendEquation(SCREEN + 1);
    CHECK_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_OPERATION);
    glBlendEquation(SCREEN);
    new_color_and_depth(GL_RGBA8, GL_DEPTH24_STENCIL8, 0, SIZE, SIZE);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    CHECK_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_OPERATION);
}

static void check_stencil_export(void) {
    GLubyte stencil = 0;
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
    use_program(NULL, NULL, GLSL "#extension GL_ARB_shader_stencil_export : require\n"
                                 "void main() { gl_FragStencilRefARB = 256 + int(gl_FragCoord.x); }");
    cover();
    glReadPixels(37, 5, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
    CHECK_EQUAL(stencil, 37);
    glDisable(GL_STENCIL_TEST);
}

/* Sample 1 is nearer than what is drawn, so the mask lacks it. */
static void check_post_depth_coverage(void) {
    GLuint framebuffer = new_color_and_depth(GL_RGBA8, GL_DEPTH24_STENCIL8, 4, SIZE, SIZE);
    clear_to(0, 0, 0, 0);
    glEnable(GL_DEPTH_TEST);
    use_program(NULL, NULL, GLSL "void main() { gl_FragDepth = gl_SampleID == 1 ? 0.0 : 1.0; }");
    cover();
    use_program(NULL, NULL, GLSL "#extension GL_ARB_post_depth_coverage : require\nlayout(post_depth_coverage) in;\n"
                                 "void main() { gl_FragColor = vec4(0, gl_SampleMaskIn[0] == 13, 0, 1); }");
    cover();
    resolve(framebuffer);
    CHECK_RECT(1, SIZE / 2, 8, 8, 0x00bf00bf);
}

int main(void) {
    open_context(SIZE, SIZE, TILEGL_OPENGL_ES);
    check_order(0);
    check_order(4);
    check_each_sample_is_fetched();
    check_depth_and_stencil();
    check_advanced_blending();
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    open_context(SIZE, SIZE, 0);
    check_stencil_export();
    check_post_depth_coverage();
    return finish();
}
