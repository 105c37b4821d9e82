/* Selection, feedback and the raster position. */
#include "support/check.h"

static void triangle(GLfloat x, GLfloat near, GLfloat far) {
    glBegin(GL_TRIANGLES);
    glVertex3f(x, 0, near);
    glVertex3f(x + 0.5f, 0, near);
    glVertex3f(x, 0.5f, far);
    glEnd();
}

static void selection(void) {
    GLuint hits[8] = {0};
    CHECK_ERROR(glRenderMode(GL_SELECT), GL_INVALID_OPERATION);
    glSelectBuffer(8, hits);
    glRenderMode(GL_SELECT);
    glPushName(1);
    triangle(2, 0, 0);
    glLoadName(2);
    triangle(0, 0, 3);
    CHECK_EQUAL(glRenderMode(GL_SELECT), 1);
    CHECK(hits[0] == 1 && hits[3] == 2);
    CHECK_NEAR(hits[1] / 4294967295.0, 0.5, 1e-6);
    CHECK_NEAR(hits[2] / 4294967295.0, 1, 1e-6);
    for (GLuint name = 0; name < 3; name++) {
        glPushName(name);
        triangle(0, 0, 0);
    }
    CHECK_EQUAL(glRenderMode(GL_RENDER), -1);
    CHECK_RECT(0, 0, 16, 16, CLEAR);
}

static void feedback(void) {
    const GLfloat expected[] = {GL_PASS_THROUGH_TOKEN, 7, GL_LINE_RESET_TOKEN, 8, 8, 16, 8};
    GLfloat words[16];
    glFeedbackBuffer(16, GL_2D, words);
    glRenderMode(GL_FEEDBACK);
    glPassThrough(7);
    glBegin(GL_LINES);
    glVertex2f(0, 0);
    glVertex2f(2, 0);
    glEnd();
    glEnable(GL_CULL_FACE);
    glRectf(1, 0, 0, 1);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 7);
    CHECK(memcmp(words, expected, sizeof expected) == 0);
}

/* The cuts that make triangles of a polygon are not among its edges. */
static void outlines(void) {
    GLfloat words[64];
    GLuint hits[4];
    glDisable(GL_CULL_FACE);
    glFeedbackBuffer(64, GL_2D, words);
    glSelectBuffer(4, hits);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glRenderMode(GL_FEEDBACK);
    glRectf(0, 0, 0.5f, 0.5f);
    CHECK_EQUAL(glRenderMode(GL_FEEDBACK), 4 * 5);
    for (int i = 0; i < 20; i += 5) {
        CHECK_EQUAL(words[i], i ? GL_LINE_TOKEN : GL_LINE_RESET_TOKEN);
        CHECK(words[i + 1] == words[i + 3] || words[i + 2] == words[i + 4]);
    }
    triangle(0.75f, 0, 0);
    CHECK_EQUAL(glRenderMode(GL_FEEDBACK), 4 * 5);
    glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);
    glRectf(0, 0, 0.5f, 0.5f);
    CHECK_EQUAL(glRenderMode(GL_SELECT), 4 * 3);
    glEdgeFlag(GL_FALSE);
    triangle(0, 0, 0);
    CHECK_EQUAL(glRenderMode(GL_RENDER), 0);
    glEdgeFlag(GL_TRUE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
}

static void strips_that_meet(void) {
    GLfloat words[20];
    glFeedbackBuffer(20, GL_2D, words);
    glRenderMode(GL_FEEDBACK);
    for (int strip = 0; strip < 2; strip++) {
        glBegin(GL_LINE_STRIP);
        for (int i = 0; i < 3; i++) glVertex2f((2 * strip + i) / 8.0f, 0);
        glEnd();
    }
    CHECK_EQUAL(glRenderMode(GL_RENDER), 20);
    for (int i = 0; i < 4; i++) CHECK_EQUAL(words[5 * i], i % 2 ? GL_LINE_TOKEN : GL_LINE_RESET_TOKEN);
}

/* Programs pick by running their whole drawing routine, which starts with a clear. */
static void clears_are_skipped(void) {
    GLuint hits[1];
    GLfloat words[1];
    glSelectBuffer(1, hits);
    glFeedbackBuffer(1, GL_2D, words);
    glClearColor(1, 0, 0, 1);
    for (GLenum mode = GL_FEEDBACK; mode <= GL_SELECT; mode++) {
        glRenderMode(mode);
        glClear(GL_COLOR_BUFFER_BIT);
        glClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 1, 0, 1});
        glRenderMode(GL_RENDER);
        CHECK_PIXEL(0, 0, CLEAR);
    }
}

static void raster_position(void) {
    const GLdouble left[4] = {-1, 0, 0, 0};
    GLfloat got[4];
    glEnable(GL_LIGHTING);
    glRasterPos3f(0.5f, -0.5f, 0);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, got);
    CHECK(got[0] == 12 && got[1] == 4 && got[2] == 0.5f && got[3] == 1);
    glGetFloatv(GL_CURRENT_RASTER_COLOR, got);
    CHECK_NEAR(got[0], 0.04, 1e-6);
    glClipPlane(GL_CLIP_PLANE0, left);
    glEnable(GL_CLIP_PLANE0);
    glRasterPos2f(0.5f, 0);
    CHECK(!integer(GL_CURRENT_RASTER_POSITION_VALID));
    glRasterPos2f(-0.5f, 0);
    CHECK(integer(GL_CURRENT_RASTER_POSITION_VALID));
    glWindowPos2i(-30, 5);
    CHECK_EQUAL(integer(GL_CURRENT_RASTER_POSITION), -30);
}

int main(void) {
    open_context(16, 16, 0);
    selection();
    feedback();
    outlines();
    strips_that_meet();
    clears_are_skipped();
    raster_position();
    return finish();
}
