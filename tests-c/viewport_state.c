/* The viewport, depth range and scissor arrays as state: limits, errors, clamping and every getter. */
#include "check.h"

static int viewport_is(GLuint index, float x, float y, float width, float height) {
    float rect[4];
    glGetFloati_v(GL_VIEWPORT, index, rect);
    return rect[0] == x && rect[1] == y && rect[2] == width && rect[3] == height;
}

static void limits_and_first_values(TileglContext *context) {
    GLint pair[4];
    CHECK_EQUAL(integer(GL_MAX_VIEWPORTS), 16);
    CHECK_EQUAL(integer(GL_MAX_VIEWPORT_DIMS), 16384);
    CHECK_EQUAL(integer(GL_VIEWPORT_SUBPIXEL_BITS), 8);
    CHECK_EQUAL(integer(GL_VIEWPORT_INDEX_PROVOKING_VERTEX), GL_PROVOKING_VERTEX);
    glGetIntegerv(GL_VIEWPORT_BOUNDS_RANGE, pair);
    CHECK(pair[0] == -32768 && pair[1] == 32767);
    tilegl_resize(context, 10, 10);
    tilegl_make_current(NULL);
    pair[0] = 7;
    glViewport(1, 1, 1, 1);
    glGetIntegerv(GL_MAX_VIEWPORTS, pair);
    CHECK_EQUAL(pair[0], 7);
    tilegl_make_current(context);
    glGetIntegeri_v(GL_SCISSOR_BOX, 15, pair);
    CHECK(viewport_is(0, 0, 0, 40, 30) && viewport_is(15, 0, 0, 40, 30) && pair[2] == 40 && pair[3] == 30);
}

static void errors_change_nothing(void) {
    float rects[8] = {1, 2, 3, 4, 5, 6, 7, -8};
    GLint boxes[8] = {1, 2, 3, 4, 5, 6, -7, 8};
    double ranges[4] = {0, 0, 0, 0};
    glViewport(0, 0, 9, 9);
    CHECK_ERROR(glViewportArrayv(0, 2, rects), GL_INVALID_VALUE);
    CHECK_ERROR(glViewportArrayv(16, 1, rects), GL_INVALID_VALUE);
    CHECK_ERROR(glViewportArrayv(0xffffffffu, 1, rects), GL_INVALID_VALUE);
    CHECK_ERROR(glViewportArrayv(0, -1, rects), GL_INVALID_VALUE);
    CHECK_ERROR(glViewportIndexedfv(16, rects), GL_INVALID_VALUE);
    CHECK_ERROR(glViewport(0, 0, -1, 1), GL_INVALID_VALUE);
    CHECK_ERROR(glScissorArrayv(0, 2, boxes), GL_INVALID_VALUE);
    CHECK_ERROR(glDepthRangeArrayv(15, 2, ranges), GL_INVALID_VALUE);
    CHECK_ERROR(glEnablei(GL_SCISSOR_TEST, 16), GL_INVALID_VALUE);
    CHECK_ERROR(glGetFloati_v(GL_VIEWPORT, 16, rects), GL_INVALID_VALUE);
    CHECK_ERROR((glBegin(GL_POINTS), glViewportIndexedf(0, 1, 1, 1, 1), glEnd()), GL_INVALID_OPERATION);
    CHECK(viewport_is(0, 0, 0, 9, 9) && integer(GL_SCISSOR_BOX) == 0);
    CHECK_ERROR(glViewportArrayv(15, 1, rects), GL_NO_ERROR);
    CHECK_ERROR(glViewportArrayv(16, 0, rects), GL_NO_ERROR);
    CHECK(viewport_is(15, 1, 2, 3, 4));
}

static void clamping_and_conversion(void) {
    float rect[4] = {-1e9f, 0.25f, 1e9f, NAN};
    glViewportIndexedfv(3, rect);
    CHECK(viewport_is(3, -32768, 0.25f, 16384, 0) && rect[0] == -1e9f);

    GLint ints[4];
    GLint64 longs[4];
    GLboolean truths[4];
    double doubles[4];
    glViewportIndexedf(2, -1.6f, 0, 0.25f, 7.75f);
    glGetIntegeri_v(GL_VIEWPORT, 2, ints);
    glGetInteger64i_v(GL_VIEWPORT, 2, longs);
    glGetBooleani_v(GL_VIEWPORT, 2, truths);
    CHECK(ints[0] == -2 && ints[2] == 0 && ints[3] == 8 && longs[0] == -2 && longs[3] == 8);
    CHECK(truths[0] && !truths[1] && truths[2]);

    glDepthRangeIndexed(2, 7, 0.25);
    glGetDoublei_v(GL_DEPTH_RANGE, 2, doubles);
    glGetIntegeri_v(GL_DEPTH_RANGE, 2, ints);
    glGetInteger64i_v(GL_DEPTH_RANGE, 2, longs);
    CHECK(doubles[0] == 1 && doubles[1] == 0.25 && ints[0] == INT32_MAX && longs[0] == INT32_MAX);
    CHECK_NEAR(ints[1], INT32_MAX / 4.0, 1);
}

static void lists_and_the_attribute_stack(void) {
    float rect[4] = {1, 2, 3, 4};
    glViewport(0, 0, 5, 5);
    glNewList(1, GL_COMPILE);
    glViewportArrayv(9, 1, rect);
    glEnablei(GL_SCISSOR_TEST, 9);
    glEndList();
    rect[0] = 100;
    glPushAttrib(GL_VIEWPORT_BIT | GL_SCISSOR_BIT);
    CHECK(viewport_is(9, 0, 0, 5, 5));
    glCallList(1);
    CHECK(viewport_is(9, 1, 2, 3, 4) && glIsEnabledi(GL_SCISSOR_TEST, 9) && !glIsEnabled(GL_SCISSOR_TEST));
    glPopAttrib();
    CHECK(viewport_is(9, 0, 0, 5, 5) && !glIsEnabledi(GL_SCISSOR_TEST, 9));
}

int main(void) {
    limits_and_first_values(open_context(40, 30, 0));
    errors_change_nothing();
    clamping_and_conversion();
    lists_and_the_attribute_stack();
    return finish();
}
