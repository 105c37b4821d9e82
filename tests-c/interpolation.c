/* Depth and varyings in a small picture are those of the surface itself, and not of its snapped corners. */
#include "objects.h"
#include "random.h"

enum { SIZE = 64, PIXELS = SIZE * SIZE, SEEDS = 40 };
static const double NEAR = 0.02, FAR = 500, FOCAL = 2;

/* A fragment gives its point's place on the surface, its depth and its 1/w. Pixels that nothing covers have 1/w = 0. */
static float pixels[PIXELS][4], depths[PIXELS];
#define VERTEX(qualifier) \
    GLSL qualifier " out vec2 place; void main() { gl_Position = ftransform(); place = gl_MultiTexCoord0.xy; }"
#define FRAGMENT GLSL "in vec2 place; void main() { gl_FragColor = vec4(place, gl_FragCoord.zw); }"

/* In eye space. */
typedef struct {
    double centre[3], axes[2][3], normal[3];
} Surface;

static void clear(void) { glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT); }

static void read_back(void) {
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_FLOAT, pixels);
    glReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
}

static GLuint new_target(GLenum depth_format, int samples) {
    return new_color_and_depth(GL_RGBA32F, depth_format, samples, SIZE, SIZE);
}

static double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

static Surface random_surface(void) {
    const double tilt = between(0.3f, 1.05f), roll = between(0, 6.28f), c = cos(roll), s = sin(roll);
    return (Surface){{between(-0.1f, 0.1f), between(-0.1f, 0.1f), -3},
                     {{c, s, 0}, {-s * cos(tilt), c * cos(tilt), sin(tilt)}},
                     {s * sin(tilt), -c * sin(tilt), cos(tilt)}};
}

static void vertex_on(const Surface *surface, double u, double v) {
    double point[3];
    for (int i = 0; i < 3; i++) point[i] = surface->centre[i] + u * surface->axes[0][i] + v * surface->axes[1][i];
    glTexCoord2d(u, v);
    glVertex3dv(point);
}

static void draw_grid(const Surface *surface, double reach, int cells) {
    glBegin(GL_QUADS);
    for (int at = 0; at < 4 * cells * cells; at++) {
        const int column = at / 4 % cells + (at + 1) % 4 / 2, row = at / 4 / cells + at % 4 / 2;
        vertex_on(surface, reach * (2.0 * column / cells - 1), reach * (2.0 * row / cells - 1));
    }
    glEnd();
}

static double depth_at_distance(double distance) { return FAR / (FAR - NEAR) * (1 - NEAR / distance); }

/* The largest errors so far: of places and of w, both as shares of w, and of depths. */
typedef struct {
    double place, w, depth;
} Errors;

static void note(double *largest, double error) { *largest = fabs(error) <= *largest ? *largest : fabs(error); }

/* Values were taken at `within` each pixel. */
static void measure(const Surface *surface, const float *within, Errors *errors) {
    for (int at = 0; at < PIXELS; at++) {
        const double ray[3] = {((at % SIZE + within[0]) * 2.0 / SIZE - 1) / FOCAL, ((at / SIZE + within[1]) * 2.0 / SIZE - 1) / FOCAL, -1};
        const double distance = dot(surface->centre, surface->normal) / dot(ray, surface->normal);
        if (distance < 0 || distance > 6) continue;
        for (int axis = 0; axis < 2; axis++) {
            const double place = distance * dot(ray, surface->axes[axis]) - dot(surface->centre, surface->axes[axis]);
            note(&errors->place, (pixels[at][axis] - place) / distance);
        }
        note(&errors->w, pixels[at][3] * distance - 1);
        note(&errors->depth, pixels[at][2] - depth_at_distance(distance));
        note(&errors->depth, depths[at] - depth_at_distance(distance));
    }
}

static void check_errors(Errors errors, double limit) {
    CHECK_NEAR(errors.place, 0, limit);
    CHECK_NEAR(errors.w, 0, limit);
    CHECK_NEAR(errors.depth, 0, 8e-7);
}

/* The larger ones cross the near plane and leave the guard band. */
static void surfaces(double reach, int cells, double limit) {
    Errors errors = {0};
    for (int seed = 0; seed < (cells > 8 ? 4 : SEEDS); seed++) {
        const Surface surface = random_surface();
        clear();
        draw_grid(&surface, reach, cells);
        read_back();
        measure(&surface, (float[]){0.5f, 0.5f}, &errors);
    }
    check_errors(errors, limit);
}

static void first_samples(GLuint plain) {
    const GLuint multisampled = new_target(GL_DEPTH_COMPONENT24, 4);
    float within[2];
    Errors errors = {0};
    glGetMultisamplefv(GL_SAMPLE_POSITION, 0, within);
    /* Only the first sample is drawn, so four times the mean is its value. */
    use_program(VERTEX("sample"), NULL,
                GLSL "sample in vec2 place;\n"
                     "void main() { gl_FragColor = vec4(place, gl_FragCoord.zw) * (gl_SampleID == 0 ? 4 : 0); }");
    for (int seed = 0; seed < SEEDS / 4; seed++) {
        const Surface surface = random_surface();
        glBindFramebuffer(GL_FRAMEBUFFER, multisampled);
        clear();
        draw_grid(&surface, 7, 1 + seed);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, plain);
        glBlitFramebuffer(0, 0, SIZE, SIZE, 0, 0, SIZE, SIZE, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, plain);
        read_back();
        measure(&surface, within, &errors);
    }
    check_errors(errors, 3e-6);
}

/* From here on, places are in pixels. */
static void vertex_at(double x, double y, double depth, double w) {
    glVertex4d((x * 2 / SIZE - 1) * w, (y * 2 / SIZE - 1) * w, (depth * 2 - 1) * w, w);
}

/* Along a line's longer axis, a value that is a window coordinate must be that of each fragment. */
static void lines(GLenum mode) {
    double error = 0, depth_error = 0;
    int fragments = 0;
    for (int seed = 0; seed < 4 * SEEDS; seed++) {
        const int major = seed % 2;
        const double across = between(5, 55), ends[2] = {between(-20, 30) + 1 / 3.0, between(35, 80) + 1 / 7.0};
        clear();
        glBegin(mode);
        for (int i = 0; i < 3; i++) {
            const double along = ends[(i + seed / 2) % 2];
            glTexCoord2d(along, 0);
            vertex_at(major ? across : along, major ? along : across, 0.3 + along / 128, 1);
        }
        glEnd();
        read_back();
        for (int at = 0; at < PIXELS; at++) {
            if (pixels[at][3] == 0) continue;
            const double centre = (major ? at / SIZE : at % SIZE) + 0.5;
            note(&error, pixels[at][0] - centre);
            note(&depth_error, depths[at] - (0.3 + centre / 128));
            fragments++;
        }
    }
    CHECK(fragments > 1000);
    CHECK_NEAR(error, 0, 3e-5);
    CHECK_NEAR(depth_error, 0, 4e-7);
}

static void sprites(void) {
    use_program(NULL, NULL, GLSL "void main() { gl_FragColor = vec4(gl_PointCoord, 0, 1); }");
    glEnable(GL_POINT_SPRITE);
    glPointSize(4);
    clear();
    glBegin(GL_POINTS);
    vertex_at(10.0015, 20.3, 0.5, 1);
    glEnd();
    read_back();
    CHECK_NEAR(pixels[20 * SIZE + 10][0], 0.5 + (10.5 - 10.0015) / 4, 3e-6);
    CHECK_NEAR(pixels[20 * SIZE + 10][1], 0.5 - (20.5 - 20.3) / 4, 3e-6);
}

/* One near each pixel of some rows, from far thinner than a sub-pixel to a few of them, with any perspective.
 * Each lies across its pixel's centre or beside it, and has values and depths from 0.25 to 0.5. */
static void draw_slivers(uint64_t seed, int is_long) {
    random_state = seed;
    glBegin(GL_TRIANGLES);
    for (int at = 0; at < PIXELS; at += is_long ? 97 : 1) {
        const double angle = below(2) ? 0 : between(0, 3.14f), width = exp2(between(-14, -3)), shift = between(-1, 1) / 400;
        const double length = is_long ? 90 : exp2(between(-8, -1)), steepness = below(2) * 12;
        const double corners[3][2] = {{-length, shift}, {length, shift}, {between(-1, 1) * length, shift + width}};
        for (int i = 0, odd = (int)below(3), is_low = (int)below(2); i < 3; i++) {
            const double value = (i == odd) == is_low ? 0.25 : 0.5, along = corners[i][0], across = corners[i][1];
            glTexCoord2d(value, 0.75 - value);
            vertex_at(at % SIZE + 0.5 + along * cos(angle) - across * sin(angle),
                      at / SIZE + 0.5 + along * sin(angle) + across * cos(angle), value, exp2(between(0, steepness)));
        }
    }
    glEnd();
}

static int samples_of_slivers(uint64_t seed, int is_long) {
    const GLuint query = begin_query(GL_SAMPLES_PASSED);
    draw_slivers(seed, is_long);
    return (int)end_query(GL_SAMPLES_PASSED, query);
}

static void slivers(void) {
    double value_reach = 0, depth_reach = 0;
    int covered = 0, in_front = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        clear();
        draw_slivers(seed, seed % 2);
        read_back();
        int drawn = 0, nearer = 0;
        for (int at = 0; at < PIXELS; at++) {
            if (depths[at] == 1) continue;
            for (int i = 0; i < 2; i++) note(&value_reach, pixels[at][i] - 0.375);
            note(&depth_reach, depths[at] - 0.375);
            drawn++;
            nearer += depths[at] < 0.24989f;
        }
        covered += drawn;
        in_front += nearer;

        /* Another pass has the same depths, with another shader and other state. */
        const GLint program = integer(GL_CURRENT_PROGRAM);
        glUseProgram(0);
        glDepthFunc(GL_EQUAL);
        CHECK(samples_of_slivers(seed, seed % 2) >= drawn);
        glDepthFunc(GL_LESS);
        glUseProgram(program);

        /* What overshoots to the front of a wall shows, though all of its corners are behind. */
        clear();
        for (int wall = 0; wall < 2; wall++) {
            glBegin(GL_TRIANGLES);
            for (int i = 0; i < 3; i++) vertex_at(i == 1 ? 2 * SIZE : 0, i == 2 ? 2 * SIZE : 0, wall ? 0.9 : 0.2499, 1);
            glEnd();
        }
        draw_slivers(seed, seed % 2);
        read_back();
        for (int at = 0; at < PIXELS; at++) nearer -= depths[at] < 0.24989f;
        CHECK_EQUAL(nearer, 0);
    }
    CHECK(covered > 5000);
    CHECK(in_front > 0);
    CHECK_NEAR(value_reach, 0, 0.25 * (0.5 + 1 / 3.0));
    CHECK_NEAR(depth_reach, 0, 0.25 * (0.5 + 1 / 8.0));
}

/* A long diagonal facet, a sub-pixel wide at most, whose value and depth grow along it. */
static void needles(void) {
    double error = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
        const double corners[3][2] = {{-900.5, -900.5}, {700.5, 700.5}, {seed + 0.25 + 1 / 256.0, seed + 0.25}};
        clear();
        glBegin(GL_TRIANGLES);
        for (int i = 0; i < 3; i++) {
            const double *corner = corners[(i + seed) % 3];
            glTexCoord2d(corner[0], 0);
            vertex_at(corner[0], corner[1], 0.5 + corner[0] / 2000, 1);
        }
        glEnd();
        read_back();
        for (int x = 0; x < SIZE; x++) {
            note(&error, pixels[x * SIZE + x][0] - (x + 0.5));
            note(&error, (depths[x * SIZE + x] - 0.5) * 2000 - (x + 0.5));
        }
    }
    CHECK_NEAR(error, 0, 0.01);
}

static int samples_of_triangle(uint64_t seed) {
    const GLuint query = begin_query(GL_SAMPLES_PASSED);
    random_state = seed;
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; i++) vertex_at(between(-10, 200) / 3, between(-10, 200) / 3, between(0, 1), 1);
    glEnd();
    return (int)end_query(GL_SAMPLES_PASSED, query);
}

/* Narrow scissors break up the rows of blocks that are otherwise drawn in one go. */
static void strips_have_the_same_depth(void) {
    int unequal = 0;
    for (int seed = 0; seed < 10 * SEEDS; seed++) {
        clear();
        unequal += samples_of_triangle(seed);
        glPushAttrib(GL_DEPTH_BUFFER_BIT | GL_SCISSOR_BIT);
        glDepthFunc(GL_EQUAL);
        glEnable(GL_SCISSOR_TEST);
        for (int x = 0; x < SIZE; x += 5) {
            glScissor(x, 0, 5, SIZE);
            unequal -= samples_of_triangle(seed);
        }
        glPopAttrib();
    }
    CHECK_EQUAL(unequal, 0);
}

/* The lower edge is on the near plane, and only snapping takes it down to the centres of the first row. */
static void float_depth_stays_in_range(void) {
    new_target(GL_DEPTH_COMPONENT32F, 0);
    clear();
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; i++) vertex_at(i == 1 ? 20 : 0, i == 2 ? 9 : 0.5015, i == 2, 1);
    glEnd();
    CHECK_EQUAL(depth_at(5, 0), 0);
}

int main(void) {
    open_context(SIZE, SIZE, 0);
    const GLuint plain = new_target(GL_DEPTH_COMPONENT24, 0), program = use_program(VERTEX(""), NULL, FRAGMENT);
    glEnable(GL_DEPTH_TEST);
    glMatrixMode(GL_PROJECTION);
    glFrustum(-NEAR / FOCAL, NEAR / FOCAL, -NEAR / FOCAL, NEAR / FOCAL, NEAR, FAR);
    surfaces(7, 1, 3e-6);
    surfaces(7, 7, 3e-6);
    surfaces(7, 150, 3e-6);
    surfaces(50, 1, 1e-5);
    surfaces(300, 2, 4e-5);
    first_samples(plain);

    glLoadIdentity();
    glUseProgram(program);
    slivers();
    needles();
    strips_have_the_same_depth();
    lines(GL_LINES);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    lines(GL_TRIANGLES);
    glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    float_depth_stays_in_range();
    sprites();
    return finish();
}
