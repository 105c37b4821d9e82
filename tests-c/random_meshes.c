/* Random meshes that tile the view cover each pixel of a random fractional viewport exactly once, and no other. */
#include "objects.h"
#include "random.h"

enum { SIZE = 150, SEEDS = 300, MOST_CELLS = 24 };

/* The first pixel whose centre is at or past a side, once that is rounded to the 8 sub-pixel bits. */
static int first_pixel(float side) { return (int)ceil(rint(side * 256.0) / 256 - 0.5); }

/* A third of all values are whole or half pixels, where samples fall exactly on edges. */
static float coordinate(float low, float high) {
    float value = between(low, high);
    return below(3) ? value : floorf(2 * value) / 2;
}

/* A grid whose points move so little that every cell stays convex. Each has a w of its own. */
static void draw_mesh(const float *viewport) {
    static float points[MOST_CELLS + 1][MOST_CELLS + 1][4];
    /* Some reach past the guard band, or through the planes at the sides, and so are clipped. */
    const float reach = (float[]){1.6f, 3, 40, 2000}[below(4)];
    const int cells = 4 + (int)below(MOST_CELLS - 3), snaps = cells < 8 && viewport[2] > 40 && viewport[3] > 40;
    for (int at = 0; at < (cells + 1) * (cells + 1); at++) {
        int place[2] = {at % (cells + 1), at / (cells + 1)};
        float *point = points[place[1]][place[0]], w = snaps ? 1 : between(0.5f, 4);
        for (int axis = 0; axis < 2; axis++) {
            float device = ((place[axis] + between(-0.2f, 0.2f)) * 2 / cells - 1) * reach, half = viewport[2 + axis] / 2;
            float centre = floorf(viewport[axis] + (device + 1) * half) + 0.5f;
            point[axis] = w * (snaps ? (centre - viewport[axis]) / half - 1 : device);
        }
        point[2] = w * between(-1, 1);
        point[3] = w;
    }
    glBegin(GL_TRIANGLES);
    for (int cell = 0; cell < cells * cells; cell++) {
        const int x = cell % cells, y = cell / cells, diagonal = (int)below(2);
        const float *ring[4] = {points[y][x], points[y][x + 1], points[y + 1][x + 1], points[y + 1][x]};
        for (int half = 0; half < 2; half++) {
            const int turn = (int)below(3), winding = 1 + (int)below(2);
            for (int i = 0; i < 3; i++) glVertex4fv(ring[(diagonal + 2 * half + (turn + winding * i) % 3) % 4]);
        }
    }
    glEnd();
}

static int wrong_pixels(const float *viewport) {
    static uint8_t counts[SIZE][SIZE];
    const int left = first_pixel(viewport[0]), right = first_pixel(viewport[0] + viewport[2]);
    const int bottom = first_pixel(viewport[1]), top = first_pixel(viewport[1] + viewport[3]);
    int wrong = 0;
    glReadPixels(0, 0, SIZE, SIZE, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, counts);
    for (int y = 0; y < SIZE; y++) {
        for (int x = 0; x < SIZE; x++) wrong += counts[y][x] != (x >= left && x < right && y >= bottom && y < top);
    }
    return wrong;
}

int main(void) {
    open_context(SIZE, SIZE, 0);
    GLuint program = use_program(GLSL "#extension GL_ARB_shader_viewport_layer_array : require\n"
                                      "uniform int index; void main() { gl_Position = gl_Vertex; gl_ViewportIndex = index; }",
                                 NULL, NULL);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_INCR, GL_INCR, GL_INCR);
    for (int seed = 0; seed < SEEDS; seed++) {
        float viewport[4];
        random_state = (uint64_t)seed;
        for (int i = 0; i < 4; i++) viewport[i] = i < 2 ? coordinate(-40, SIZE / 2) : coordinate(8, SIZE);
        glViewportIndexedfv(seed % 16, viewport);
        glUniform1i(glGetUniformLocation(program, "index"), seed % 16);
        glClear(GL_STENCIL_BUFFER_BIT);
        draw_mesh(viewport);
        int wrong = wrong_pixels(viewport);
        if (wrong) fprintf(stderr, "seed %d:\n", seed);
        CHECK_EQUAL(wrong, 0);
    }
    return finish();
}
