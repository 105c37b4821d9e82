/* Rows of the specification's state tables, and a check of one getter against them. */
#ifndef STATE_H
#define STATE_H

#include "check.h"

enum Rule { EXACTLY, AT_LEAST, AT_MOST };

typedef struct {
    GLenum name;
    const char *text;
    enum Rule rule;
    int count;
    double values[16];
} State;

#define ROW(name, text, rule, ...) {name, text, rule, sizeof((double[]){__VA_ARGS__}) / sizeof(double), {__VA_ARGS__}}
#define IS(name, ...) ROW(GL_##name, #name, EXACTLY, __VA_ARGS__)
#define ZERO(name) ROW(GL_##name, #name, EXACTLY, 0)
#define LEAST(name, ...) ROW(GL_##name, #name, AT_LEAST, __VA_ARGS__)
#define MOST(name, ...) ROW(GL_##name, #name, AT_MOST, __VA_ARGS__)
#define END_OF_ROWS {0, NULL, EXACTLY, 0, {0}}

/* No state has this value, so it shows what a getter left alone. */
#define UNWRITTEN 77
#define MOST_VALUES 64

static inline void check_state(const State *row, int index, double actual, double expected) {
    double shortfall = row->rule == AT_LEAST ? expected - actual : actual - expected;
    int holds = row->rule == EXACTLY ? fabs(shortfall) < 1e-6 : shortfall <= 0;
    checks++;
    if (!holds || actual == UNWRITTEN) {
        failures++;
        fprintf(stderr, "%s[%d] is %.10g, against %.10g in the table\n", row->text, index, actual, expected);
    }
}

/* Runs `call`, which reads the state `name` into `out`, for each row. */
#define CHECK_ROWS(type, call, rows)                                                    \
    for (const State *row = rows; row->text; row++) {                                   \
        GLenum name = row->name;                                                        \
        type out[MOST_VALUES];                                                          \
        for (int at = 0; at < MOST_VALUES; at++) out[at] = UNWRITTEN;                   \
        call;                                                                           \
        check_near(glGetError(), GL_NO_ERROR, 0, row->text, __FILE__, __LINE__);        \
        for (int at = 0; at < row->count; at++) check_state(row, at, out[at], row->values[at]); \
    }
#define CHECK_STATE(type, call, ...) CHECK_ROWS(type, call, ((const State[]){__VA_ARGS__, END_OF_ROWS}))

#endif
