/* The pixels of NV_viewport_array2, NV_viewport_swizzle, NV_depth_buffer_float and EXT_window_rectangles. */
#include "objects.h"

#define ARRAY2 GLSL "#extension GL_NV_viewport_array2 : require\n"
#define SWIZZLE(source) GL_VIEWPORT_SWIZZLE_##source##_NV

static const char *const BY_ROUTE = GLSL "#extension GL_ARB_fragment_layer_viewport : require\n"
                                         "void main() { gl_FragColor = vec4(gl_ViewportIndex / 15.0, 1, 0, 1); }";

static uint32_t color_of(int viewport) { return GREEN | 17u * (uint32_t)viewport << 24; }

static void start(void) {
    open_context(8, 8, 0);
    for (int i = 0; i < 16; i++) glViewportIndexedf(i, i % 4 * 2, i / 4 * 2, 2, 2);
}

static void viewport_masks(void) {
    start();
    GLuint program = use_program(ARRAY2 "uniform int mask; void main() { gl_Position = gl_Vertex; gl_ViewportMask[0] = mask; }",
                                 NULL, BY_ROUTE);
    const GLint masks[] = {0, 0x8421, 0x7ffe0002, -1};
    for (int round = 0; round < 4; round++) {
        glUniform1i(glGetUniformLocation(program, "mask"), masks[round]);
        glClear(GL_COLOR_BUFFER_BIT);
        GLuint query = begin_query(GL_PRIMITIVES_GENERATED);
        cover();
        CHECK_EQUAL(end_query(GL_PRIMITIVES_GENERATED, query), 2);
        for (int i = 0; i < 16; i++) CHECK_RECT(i % 4 * 2, i / 4 * 2, 2, 2, masks[round] >> i & 1 ? color_of(i) : CLEAR);
    }
}

static void layers_relative_to_viewports(void) {
    uint32_t texels[4][8][8];
    start();
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 8, 8, 4));
    use_program(ARRAY2 "layout(viewport_relative) out int gl_Layer;\n"
                       "void main() { gl_Position = gl_Vertex; gl_ViewportMask[0] = 5; gl_Layer = 1; }", NULL, BY_ROUTE);
    glClear(GL_COLOR_BUFFER_BIT);
    cover();
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    for (int layer = 0; layer < 4; layer++) {
        CHECK_EQUAL(texels[layer][0][0], layer == 1 ? color_of(0) : CLEAR);
        CHECK_EQUAL(texels[layer][0][4], layer == 3 ? color_of(2) : CLEAR);
    }
}

static void swizzles(void) {
    start();
    use_program(ARRAY2 "void main() { gl_Position = vec4(gl_Vertex.xy, 0.5, 1); gl_ViewportMask[0] = 15; }", NULL, BY_ROUTE);
    glViewportSwizzleNV(1, SWIZZLE(NEGATIVE_X), SWIZZLE(POSITIVE_Y), SWIZZLE(NEGATIVE_Z), SWIZZLE(POSITIVE_W));
    glViewportSwizzleNV(2, SWIZZLE(POSITIVE_Y), SWIZZLE(POSITIVE_X), SWIZZLE(POSITIVE_Z), SWIZZLE(POSITIVE_W));
    /* The swizzle comes before clipping, which then leaves nothing of this one. */
    glViewportSwizzleNV(3, SWIZZLE(POSITIVE_X), SWIZZLE(POSITIVE_Y), SWIZZLE(POSITIVE_W), SWIZZLE(POSITIVE_Z));
    CHECK_ERROR(glViewportSwizzleNV(0, SWIZZLE(NEGATIVE_X), GL_RED, GL_RED, GL_RED), GL_INVALID_ENUM);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glRecti(0, -1, 1, 0);
    const char *const rows[] = {".01.....", "....2..."};
    for (int at = 0; at < 16; at++) {
        char cell = rows[at / 8][at % 8];
        CHECK_PIXEL(at % 8, at / 8, cell == '.' ? CLEAR : color_of(cell - '0'));
    }
    CHECK_NEAR(depth_at(1, 0), 0.75, 1e-6);
    CHECK_NEAR(depth_at(2, 0), 0.25, 1e-6);
}

static void unclamped_depth(void) {
    double range[2];
    start();
    /* They are newer than some systems' headers. */
    void (*set_one)(GLuint, double, double) = (void (*)(GLuint, double, double))tilegl_get_proc_address("glDepthRangeIndexeddNV");
    void (*set_many)(GLuint, GLsizei, const double *) =
        (void (*)(GLuint, GLsizei, const double *))tilegl_get_proc_address("glDepthRangeArraydvNV");
    use_program(ARRAY2 "void main() { gl_Position = vec4(gl_Vertex.xy, 0.5, 1); gl_ViewportMask[0] = 7; }", NULL, NULL);
    glDepthRangedNV(-1, 1);
    set_one(1, 0, 100);
    set_many(2, 1, (double[]){-4, -8});
    glGetDoublei_v(GL_DEPTH_RANGE, 2, range);
    CHECK(range[0] == -4 && range[1] == -8);
    glEnable(GL_DEPTH_TEST);
    glClearDepthdNV(200);

    /* For a fixed-point buffer, the range is clamped before it is applied. */
    glClear(GL_DEPTH_BUFFER_BIT);
    cover();
    CHECK(fabs(depth_at(0, 0) - 0.75) < 1e-6 && fabs(depth_at(2, 0) - 0.75) < 1e-6 && depth_at(4, 0) == 0 && depth_at(6, 0) == 1);

    new_framebuffer(GL_DEPTH_ATTACHMENT, new_texture(GL_TEXTURE_2D, GL_DEPTH_COMPONENT32F_NV, 8, 8, 0));
    CHECK(integer(GL_DEPTH_BUFFER_FLOAT_MODE_NV));
    glClear(GL_DEPTH_BUFFER_BIT);
    cover();
    CHECK(depth_at(0, 0) == 0.5f && depth_at(2, 0) == 75 && depth_at(4, 0) == -7 && depth_at(6, 0) == 200);
}

static void check_windows(uint32_t inside, uint32_t outside) {
    for (int at = 0; at < 64; at++) {
        int x = at % 8, y = at / 8;
        CHECK_PIXEL(x, y, (x < 3 && y < 3) || (x >= 2 && x < 7 && y == 2) ? inside : outside);
    }
}

static void window_rectangles(void) {
    const GLint boxes[] = {-1, -1, 4, 4, 2, 2, 5, 1};
    open_context(8, 8, 0);
    glWindowRectanglesEXT(GL_INCLUSIVE_EXT, 2, boxes);
    /* They do not apply to the default framebuffer. */
    cover();
    check_windows(WHITE, WHITE);

    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA8, 8, 8, 0));
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glWindowRectanglesEXT(GL_EXCLUSIVE_EXT, 2, boxes);
    glColor3f(0, 1, 0);
    cover();
    check_windows(RED, GREEN);

    /* Where two overlap, a fragment is still drawn once. */
    glWindowRectanglesEXT(GL_INCLUSIVE_EXT, 2, boxes);
    glEnable(GL_COLOR_LOGIC_OP);
    glLogicOp(GL_XOR);
    glColor4f(1, 0, 1, 0);
    cover();
    check_windows(BLUE, GREEN);

    GLuint target = (GLuint)integer(GL_DRAW_FRAMEBUFFER_BINDING);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 8, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, target);
    glWindowRectanglesEXT(GL_INCLUSIVE_EXT, 0, NULL);
    cover();
    check_windows(WHITE, GREEN);
}

int main(void) {
    viewport_masks();
    layers_relative_to_viewports();
    swizzles();
    unclamped_depth();
    window_rectangles();
    return finish();
}
