/* Each group of glPushAttrib restores its own state, and no other group's. */
#include "check.h"

static void set_stipple(int n) {
    GLubyte rows[128];
    memset(rows, n, sizeof rows);
    glPolygonStipple(rows);
}

static double read_state(GLenum name) {
    GLdouble values[16] = {0};
    GLubyte rows[128] = {0};
    if (name == GL_POLYGON_STIPPLE) glGetPolygonStipple(rows);
    else glGetDoublev(name, values);
    return values[0] + rows[0];
}

/* The group, a query, and a call that gives it different values when `n` is 1 and 2. */
#define EACH_STATE(X)                                                                       \
    X(CURRENT, CURRENT_NORMAL, glNormal3f(n, 0, 0))                                         \
    X(CURRENT, CURRENT_RASTER_POSITION, glWindowPos2i(n, 0))                                \
    X(CURRENT, PATCH_VERTICES, glPatchParameteri(GL_PATCH_VERTICES, n))                     \
    X(POINT, POINT_SIZE_MIN, glPointParameterf(GL_POINT_SIZE_MIN, n))                       \
    X(LINE, LINE_STIPPLE_REPEAT, glLineStipple(n, 1))                                       \
    X(POLYGON, POLYGON_OFFSET_FACTOR, glPolygonOffset(n, 0))                                \
    X(POLYGON_STIPPLE, POLYGON_STIPPLE, set_stipple(n))                                     \
    X(PIXEL_MODE, ZOOM_X, glPixelZoom(n, 1))                                                \
    X(PIXEL_MODE, READ_BUFFER, glReadBuffer(n == 1 ? GL_FRONT : GL_FRONT_LEFT))             \
    X(LIGHTING, SHADE_MODEL, glShadeModel(n == 1 ? GL_FLAT : GL_SMOOTH))                    \
    X(LIGHTING, LIGHT_MODEL_TWO_SIDE, glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, n - 1))        \
    X(FOG, FOG_START, glFogi(GL_FOG_START, n))                                              \
    X(DEPTH_BUFFER, DEPTH_CLEAR_VALUE, glClearDepth(n / 4.0))                               \
    X(ACCUM_BUFFER, ACCUM_CLEAR_VALUE, glClearAccum(n / 4.0f, 0, 0, 0))                     \
    X(STENCIL_BUFFER, STENCIL_BACK_WRITEMASK, glStencilMaskSeparate(GL_BACK, n))            \
    X(VIEWPORT, DEPTH_RANGE, glDepthRange(n / 4.0, 1))                                      \
    X(TRANSFORM, MATRIX_MODE, glMatrixMode(n == 1 ? GL_PROJECTION : GL_MODELVIEW))          \
    X(ENABLE, PROGRAM_POINT_SIZE, (n == 1 ? glEnable : glDisable)(GL_PROGRAM_POINT_SIZE))   \
    X(COLOR_BUFFER, BLEND_COLOR, glBlendColor(n / 4.0f, 0, 0, 0))                           \
    X(COLOR_BUFFER, DRAW_BUFFER, glDrawBuffer(n == 1 ? GL_FRONT : GL_NONE))                 \
    X(HINT, FOG_HINT, glHint(GL_FOG_HINT, n == 1 ? GL_NICEST : GL_FASTEST))                 \
    X(EVAL, MAP1_GRID_SEGMENTS, glMapGrid1f(n, 0, 1))                                       \
    X(LIST, LIST_BASE, glListBase(n))                                                       \
    X(TEXTURE, TEXTURE_BINDING_2D, glBindTexture(GL_TEXTURE_2D, n))                         \
    X(SCISSOR, SCISSOR_BOX, glScissor(n, 0, 1, 1))                                          \
    X(MULTISAMPLE, SAMPLE_COVERAGE_VALUE, glSampleCoverage(n / 4.0f, GL_FALSE))

static void set_all(int n) {
#define SET(group, name, call) call;
    EACH_STATE(SET)
}

int main(void) {
#define ROW(group, name, call) {GL_##group##_BIT, GL_##name, #name},
    const struct { GLbitfield group; GLenum name; const char *text; } rows[] = {EACH_STATE(ROW)};
    enum { ROWS = sizeof rows / sizeof *rows };
    double values[2][ROWS];
    open_context(4, 4, 0);
    for (int n = 1; n <= 2; n++) {
        set_all(n);
        for (int i = 0; i < ROWS; i++) values[n - 1][i] = read_state(rows[i].name);
    }
    for (int i = 0; i < ROWS; i++) check_that(values[0][i] != values[1][i], rows[i].text, __FILE__, __LINE__);
    for (int bit = 0; bit < 32; bit++) {
        set_all(1);
        glPushAttrib(1u << bit);
        set_all(2);
        glPopAttrib();
        for (int i = 0; i < ROWS; i++) {
            check_near(read_state(rows[i].name), values[rows[i].group != 1u << bit][i], 0, rows[i].text, __FILE__, __LINE__);
        }
    }
    return finish();
}
