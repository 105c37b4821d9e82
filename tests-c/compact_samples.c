/* Blocks that one triangle covers are stored compactly. Shading each sample never is, and must give the same samples. */
#include "objects.h"

enum { SIZE = 150, STEPS = 12 };

typedef struct {
    uint32_t colors[SIZE * SIZE];
    float depths[SIZE * SIZE];
    GLuint passed;
} Picture;

static unsigned seed;

static float random_unit(void) { return (float)((seed = seed * 1664525 + 1013904223) >> 8) / (1 << 24); }
static int random_below(int count) { return (int)(random_unit() * count); }
static void set(GLenum capability, int is_on) { (is_on ? glEnable : glDisable)(capability); }

static void random_step(void) {
    static const GLenum COMPARISONS[] = {GL_LESS, GL_LEQUAL, GL_GREATER, GL_GEQUAL, GL_ALWAYS, GL_LESS};
    set(GL_SCISSOR_TEST, random_below(5) == 0);
    set(GL_BLEND, random_below(2));
    glDepthFunc(COMPARISONS[random_below(6)]);
    glDepthMask(random_below(4) != 0);
    glColorMask(1, random_below(6) != 0, 1, 1);
    if (random_below(6) == 0) {
        glClearDepth(random_unit());
        glClear(random_below(2) ? GL_COLOR_BUFFER_BIT : GL_DEPTH_BUFFER_BIT);
    } else if (random_below(6) == 0) {
        glFinish();
    }
    float red = random_unit();
    glColor4f(red, 1 - red, random_unit(), 0.6f);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 9; i += 3) {
        float corner[3];
        for (int axis = 0; axis < 3; axis++) corner[axis] = (2 * random_unit() - 1) * (axis < 2 ? 4 : 1.2f);
        glVertex3fv(corner);
    }
    glEnd();
}

static void draw(unsigned scene, int each_sample, Picture *picture) {
    seed = scene * 2654435761u;
    set(GL_SAMPLE_SHADING, each_sample);
    glDisable(GL_SCISSOR_TEST);
    glDepthMask(1);
    glColorMask(1, 1, 1, 1);
    glClearDepth(scene % 2 ? 1 : 0.5);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    for (int step = 0; step < STEPS; step++) random_step();
    glEndQuery(GL_SAMPLES_PASSED);
    glGetQueryObjectuiv(1, GL_QUERY_RESULT, &picture->passed);
    glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, picture->colors);
    glReadPixels(0, 0, SIZE, SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, picture->depths);
}

int main(void) {
    static Picture compact, spread;
    for (uint32_t samples = 4; samples <= 8; samples += 4) {
        TileglContext *context;
        CHECK(!tilegl_create_context(&(TileglOptions){SIZE, SIZE, samples, 0, NULL}, &context) && !tilegl_make_current(context));
        CHECK_EQUAL(integer(GL_SAMPLES), samples);
        glEnable(GL_DEPTH_TEST);
        glShadeModel(GL_FLAT);
        glMinSampleShading(1);
        glScissor(13, 30, 101, 99);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        GLuint passed = 0;
        for (unsigned scene = 0; scene < 40; scene++) {
            draw(scene, 0, &compact);
            draw(scene, 1, &spread);
            CHECK(!memcmp(&compact, &spread, sizeof compact));
            passed += compact.passed;
        }
        CHECK(passed > 40 * SIZE * SIZE);
    }
    return finish();
}
