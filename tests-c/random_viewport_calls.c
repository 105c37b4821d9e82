/* Random calls, good and bad, leave the viewport state as a simple model says, under every getter. */
#include "check.h"
#include "random.h"

enum { VIEWPORTS = 16, SEEDS = 40, CALLS = 250, STACK = 8 };
enum Kind { VIEWPORT, SCISSOR, RANGE, TEST, KINDS };

static const GLenum NAMES[KINDS] = {GL_VIEWPORT, GL_SCISSOR_BOX, GL_DEPTH_RANGE, GL_SCISSOR_TEST};
static const GLbitfield GROUPS[KINDS] = {GL_VIEWPORT_BIT, GL_SCISSOR_BIT, GL_VIEWPORT_BIT, GL_SCISSOR_BIT | GL_ENABLE_BIT};
static const int WIDTHS[KINDS] = {4, 4, 2, 1};

typedef struct {
    double values[KINDS][VIEWPORTS][4];
    GLbitfield pushed_groups;
} Model;

static Model model, stack[STACK];
static int depth;

static double random_value(enum Kind kind, int is_whole) {
    if (kind == TEST) return below(2);
    if (kind == RANGE) return between(-0.3f, 1.3f);
    float value = below(8) ? between(-1, 100) : between(-9000, 50000) * (below(9) ? 1 : -1);
    return is_whole || kind == SCISSOR ? floorf(value) : value;
}

static double clamped(enum Kind kind, int part, double value) {
    if (kind == RANGE) return fmin(fmax(value, 0), 1);
    if (kind == VIEWPORT) return part < 2 ? fmin(fmax(value, -32768), 32767) : fmin(value, 16384);
    return value;
}

/* `step` is 0 when every entry takes the same values. */
static GLenum model_set(enum Kind kind, GLuint first, int count, const double *values, int step) {
    if (count < 0 || (uint64_t)first + (uint64_t)count > VIEWPORTS) return GL_INVALID_VALUE;
    for (int i = 0; i < count && WIDTHS[kind] == 4; i++) {
        if (values[i * step + 2] < 0 || values[i * step + 3] < 0) return GL_INVALID_VALUE;
    }
    for (int i = 0; i < count * WIDTHS[kind]; i++) {
        int entry = i / WIDTHS[kind], part = i % WIDTHS[kind];
        model.values[kind][first + entry][part] = clamped(kind, part, values[entry * step + part]);
    }
    return GL_NO_ERROR;
}

/* Makes one call in GL and in the model, and returns the model's error. */
static GLenum random_setter(void) {
    enum { ALL, ONE, ONE_BY_POINTER, ARRAY, ROOM = 4 * (VIEWPORTS + 1) };
    const enum Kind kind = below(KINDS);
    const int form = (int)below(kind == TEST ? 2 : 4), count = (int)below(VIEWPORTS / 2 + 2) - 1;
    const GLuint at = below(20) ? below(VIEWPORTS + 2) : 0u - below(4);
    double d[ROOM];
    float f[ROOM];
    GLint n[ROOM];
    for (int i = 0; i < ROOM; i++) n[i] = (GLint)(f[i] = (float)(d[i] = random_value(kind, form == ALL)));
    switch (kind * 4 + form) {
    case VIEWPORT * 4 + ALL: glViewport(n[0], n[1], n[2], n[3]); break;
    case VIEWPORT * 4 + ONE: glViewportIndexedf(at, f[0], f[1], f[2], f[3]); break;
    case VIEWPORT * 4 + ONE_BY_POINTER: glViewportIndexedfv(at, f); break;
    case VIEWPORT * 4 + ARRAY: glViewportArrayv(at, count, f); break;
    case SCISSOR * 4 + ALL: glScissor(n[0], n[1], n[2], n[3]); break;
    case SCISSOR * 4 + ONE: glScissorIndexed(at, n[0], n[1], n[2], n[3]); break;
    case SCISSOR * 4 + ONE_BY_POINTER: glScissorIndexedv(at, n); break;
    case SCISSOR * 4 + ARRAY: glScissorArrayv(at, count, n); break;
    case RANGE * 4 + ALL: count % 2 ? glDepthRange(d[0], d[1]) : glDepthRangef(f[0], f[1]); break;
    case RANGE * 4 + ARRAY: glDepthRangeArrayv(at, count, d); break;
    case TEST * 4 + ALL: (n[0] ? glEnable : glDisable)(GL_SCISSOR_TEST); break;
    case TEST * 4 + ONE: (n[0] ? glEnablei : glDisablei)(GL_SCISSOR_TEST, at); break;
    default: glDepthRangeIndexed(at, d[0], d[1]);
    }
    return form == ALL ? model_set(kind, 0, VIEWPORTS, d, 0) : model_set(kind, at, form == ARRAY ? count : 1, d, WIDTHS[kind]);
}

static GLenum push_or_pop(void) {
    if (depth < STACK && below(2)) {
        model.pushed_groups = below(UINT32_MAX) & (GL_VIEWPORT_BIT | GL_SCISSOR_BIT | GL_ENABLE_BIT);
        glPushAttrib(model.pushed_groups);
        stack[depth++] = model;
        return GL_NO_ERROR;
    }
    glPopAttrib();
    if (depth == 0) return GL_STACK_UNDERFLOW;
    const Model *saved = &stack[--depth];
    for (int kind = 0; kind < KINDS; kind++) {
        if (saved->pushed_groups & GROUPS[kind]) memcpy(model.values[kind], saved->values[kind], sizeof model.values[kind]);
    }
    return GL_NO_ERROR;
}

/* Half of the calls go through a display list, where an error waits until the list is called. */
static GLenum random_call(void) {
    int is_listed = (int)below(2);
    if (is_listed) glNewList(1, GL_COMPILE);
    GLenum error = below(8) ? random_setter() : push_or_pop();
    if (is_listed) {
        glEndList();
        CHECK_EQUAL(glGetError(), GL_NO_ERROR);
        glCallList(1);
    }
    return error;
}

/* An index of -1 asks the getters that take none. */
static void compare(enum Kind kind, int index) {
    double doubles[4];
    float floats[4];
    GLint ints[4];
    GLint64 longs[4];
    GLboolean truths[4];
#define GET(type, out) (index < 0 ? glGet##type##v(NAMES[kind], out) : glGet##type##i_v(NAMES[kind], index, out))
    GET(Double, doubles), GET(Float, floats), GET(Integer, ints), GET(Integer64, longs), GET(Boolean, truths);
    for (int part = 0; part < WIDTHS[kind]; part++) {
        double value = model.values[kind][index < 0 ? 0 : index][part];
        CHECK(doubles[part] == value && floats[part] == (float)value && truths[part] == (value != 0));
        CHECK_NEAR(ints[part], kind == RANGE ? value * INT32_MAX : value, 0.5);
        CHECK_NEAR((double)longs[part], kind == RANGE ? value * (double)INT32_MAX : value, 0.5);
    }
}

int main(void) {
    for (int seed = 0; seed < SEEDS && !failures; seed++) {
        open_context(40, 30, 0);
        random_state = (uint64_t)seed;
        depth = 0;
        for (int kind = 0; kind < KINDS; kind++) {
            model_set(kind, 0, VIEWPORTS, (double[]){0, kind == RANGE, 40, 30}, 0);
        }
        for (int call = 0; call < CALLS && !failures; call++) {
            GLenum error = random_call();
            CHECK_EQUAL(glGetError(), error);
            for (int at = 0; at < KINDS * (VIEWPORTS + 1); at++) compare(at % KINDS, at / KINDS - 1);
            if (failures) fprintf(stderr, "seed %d, call %d\n", seed, call);
        }
    }
    return finish();
}
