/* Antialiasing without multisampling: a fragment's alpha is the share of its pixel that the primitive covers. */
#include "objects.h"
#include "random.h"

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
    CHECK_RECT(2, 0, 1, 9, 0x40404040u);
    CHECK_RECT(3, 9, SIZE - 3, 1, 0x80808080u);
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

/* Quads and triangles that tile a square with sloping sides. Half of the seeds put edges through the points of pixels. */
static void draw_mesh(int seed) {
    enum { CELLS = 4 };
    float points[CELLS + 1][CELLS + 1][2];
    random_state = (uint64_t)seed;
    for (int at = 0; at < 2 * (CELLS + 1) * (CELLS + 1); at++) {
        const int x = at / 2 % (CELLS + 1), y = at / 2 / (CELLS + 1);
        const float shift = seed % 2 ? between(-0.6f, 0.6f) : (float)below(3) / 32;
        points[y][x][at % 2] = 1.75f + 3 * (at % 2 ? y : x) + shift;
    }
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    for (int cell = 0; cell < CELLS * CELLS; cell++) {
        glBegin((GLenum[]){GL_QUADS, GL_POLYGON, GL_TRIANGLE_FAN}[below(3)]);
        for (int i = 0, start = (int)below(4), step = 1 + 2 * (int)below(2); i < 4; i++) {
            const int corner = (start + step * i) % 4;
            glVertex2fv(points[cell / CELLS + corner / 2][cell % CELLS + (corner + 1) % 4 / 2]);
        }
        glEnd();
    }
}

/* Inside the mesh no edge shows. Its outline has shades between nothing and `inside`, or is that of plain polygons. */
static void check_meshes(float inside, int is_smooth) {
    static float smooth[SIZE * SIZE], plain[SIZE * SIZE];
    int seams = 0, shades = 0, unlike_plain = 0;
    for (int seed = 0; seed < 20; seed++) {
        for (int pass = 0; pass < 2; pass++) {
            (pass ? glEnable : glDisable)(GL_POLYGON_SMOOTH);
            draw_mesh(seed);
            glReadPixels(0, 0, SIZE, SIZE, GL_RED, GL_FLOAT, pass ? smooth : plain);
        }
        for (int at = 0; at < SIZE * SIZE; at++) {
            const int is_inner = at % SIZE > 2 && at % SIZE < 13 && at / SIZE > 2 && at / SIZE < 13;
            seams += is_inner && smooth[at] != inside;
            shades += smooth[at] > 0 && smooth[at] < inside;
            unlike_plain += smooth[at] != plain[at];
        }
    }
    CHECK_EQUAL(seams, 0);
    CHECK(is_smooth ? shades > 500 : unlike_plain == 0);
}

static void meshes(void) {
    const GLuint depth = new_texture(GL_TEXTURE_2D, GL_DEPTH24_STENCIL8, SIZE, SIZE, 0);
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA32F, SIZE, SIZE, 0));
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, depth, 0);
    glColor3f(0.5f, 0.5f, 0.5f);
    glBlendFunc(GL_SRC_ALPHA_SATURATE, GL_ONE);
    check_meshes(0.5f, 1);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    check_meshes(0.5f, 1);

    /* The first share of a pixel would keep the others out. */
    glEnable(GL_DEPTH_TEST);
    check_meshes(0.5f, 0);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthMask(GL_FALSE);
    check_meshes(0.5f, 1);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_EQUAL, 0, 1);
    check_meshes(0.5f, 1);
    glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    check_meshes(0.5f, 0);
    glDisable(GL_STENCIL_TEST);
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    check_meshes(0.5f, 0);
    glDisable(GL_ALPHA_TEST);

    glHint(GL_POLYGON_SMOOTH_HINT, GL_NICEST);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    check_meshes(0.5f, 0);
    glBlendFunc(GL_ONE, GL_ONE);
    check_meshes(0.5f, 0);
    glDisable(GL_BLEND);
    check_meshes(0.5f, 0);
}

int main(void) {
    open_context(SIZE, SIZE, 0);
    glOrtho(0, SIZE, 0, SIZE, -1, 1);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE, GL_ONE, GL_ONE);
    glEnable(GL_POLYGON_SMOOTH);
    glEnable(GL_LINE_SMOOTH);
    glEnable(GL_POINT_SMOOTH);
    polygons();
    glProvokingVertex(GL_FIRST_VERTEX_CONVENTION);
    polygons();
    lines_and_points();
    meshes();
    return finish();
}
