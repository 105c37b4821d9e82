/* Antialiasing without multisampling: a fragment's alpha is the share of its pixel that the primitive covers. */
#include "objects.h"

enum { SIZE = 16 };

static double total_alpha(void) {
    double sum = 0;
    for (int at = 0; at < SIZE * SIZE; at++) sum += (pixel_at(at % SIZE, at / SIZE) & 255) / 255.0;
    glClear(GL_COLOR_BUFFER_BIT);
    return sum;
}

static void draw(GLenum mode, int count, const float *positions) {
    glVertexPointer(2, GL_FLOAT, 0, positions);
    glDrawArrays(mode, 0, count);
}

static void polygons(void) {
    /* The diagonal inside the rectangle must not show, and the sides that are clipped are whole. */
    glRectf(2.75f, -5, 40, 9.5f);
    CHECK_RECT(3, 0, SIZE - 3, 9, WHITE);
    CHECK_RECT(2, 0, 1, 9, 0xffffff40u);
    CHECK_RECT(3, 9, SIZE - 3, 1, 0xffffff80u);
    CHECK_NEAR(total_alpha(), 13.25 * 9.5, 0.2);

    /* It misses every centre. */
    draw(GL_TRIANGLES, 3, (float[]){1, 3.6f, 1, 4.4f, 15, 4});
    CHECK_NEAR(total_alpha(), 0.4 * 14, 0.3);

    /* Triangles of either winding that tile the view add up to one everywhere. */
    draw(GL_TRIANGLE_FAN, 4, (float[]){6.3f, 9.1f, 0, 0, SIZE, 0, SIZE, SIZE});
    draw(GL_TRIANGLE_FAN, 4, (float[]){6.3f, 9.1f, 0, 0, 0, SIZE, SIZE, SIZE});
    CHECK_RECT(0, 0, SIZE, SIZE, WHITE);
    glClear(GL_COLOR_BUFFER_BIT);
}

static void lines_and_points(void) {
    glLineWidth(1.5f);
    draw(GL_LINES, 2, (float[]){3, 4, 11, 10});
    CHECK_NEAR(total_alpha(), 1.5 * 10, 0.5);
    glPointSize(6);
    draw(GL_POINTS, 1, (float[]){8.2f, 7.7f});
    CHECK_NEAR(total_alpha(), 3.1416 * 9, 0.5);

    /* Sizes below the advertised ranges are raised to 1. */
    glLineWidth(0.3f);
    draw(GL_LINES, 2, (float[]){3, 4, 11, 10});
    CHECK_NEAR(total_alpha(), 10, 0.5);
    glPointSize(0.2f);
    draw(GL_POINTS, 1, (float[]){8.5f, 7.5f});
    CHECK_NEAR(total_alpha(), 3.1416 / 4, 0.25);

    glDisable(GL_POINT_SMOOTH);
    glPointSize(2.5f);
    draw(GL_POINTS, 1, (float[]){8.2f, 7.7f});
    CHECK_EQUAL(total_alpha(), 4);
}

int main(void) {
    open_context(SIZE, SIZE, 0);
    glOrtho(0, SIZE, 0, SIZE, -1, 1);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_POLYGON_SMOOTH);
    glEnable(GL_LINE_SMOOTH);
    glEnable(GL_POINT_SMOOTH);
    polygons();
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    polygons();
    lines_and_points();
    return finish();
}
