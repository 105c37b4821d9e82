/* The matrix: short cases that cross the choices a program can make. A case's name is its family and its choices, with slashes. */
#ifndef MATRIX_H
#define MATRIX_H

#include <stdbool.h>

#include "bench.h"

typedef struct {
    Scene scene;
    /* Each stands for every way to take one word from each of its parts, as in "a,b/c,d". The last is null. */
    const char *const *crossings;
} Family;

typedef struct {
    const char *word;
    GLenum value;
} Choice;

extern const Family SAMPLING, TARGETS, TRANSFERS, PRIMITIVES, CHANGES;

void list_cases(void);
/* The scene that runs a case, or null. Any words will do after a family's name. */
const Scene *find_case(const char *name);
/* These ask about the case that was found. */
bool has(const char *word);
/* The first choice is the default. */
GLenum choose(const Choice *choices, size_t count);
#define CHOOSE(...) choose((const Choice[]){__VA_ARGS__}, sizeof((const Choice[]){__VA_ARGS__}) / sizeof(Choice))
GLenum chosen_format(void);

#endif
