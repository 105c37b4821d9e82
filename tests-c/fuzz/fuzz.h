/* What the parts of the fuzzer share. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdbool.h>

#include "effects.h"
#include "random.h"

enum { MOST_PARAMETERS = 16 };

typedef enum { ENUM, BOOLEAN, BITFIELD, UNSIGNED, INTEGER, WIDE_INTEGER, FLOAT, DOUBLE, SYNC, TEXT, BYTES } Type;

typedef struct {
    GLenum *values;
    int count;
} Enums;

typedef struct {
    const char *name;
    /* Of the elements, for a pointer. */
    Type type;
    int pointer_depth;
    bool is_const;
    /* What the command was seen to take here, and what any command takes under this name. */
    Enums accepted, *namesakes;
} Parameter;

typedef struct {
    const char *name;
    TileglProc function;
    Parameter *parameters;
    int parameter_count;
    bool has_pointer, has_succeeded;
} Command;

/* An argument of any type, as its bits. */
typedef uint64_t Arguments[MOST_PARAMETERS];

/* registry.c: the commands and enums of a GL header. */
extern Command commands[];
extern int command_count;
extern Enums all_enums;
void read_header(const char *path);
void add_enum(Enums *enums, GLenum value);
/* `patterns` are as for fnmatch, with spaces between them. Answers are remembered, so neither text may ever change. */
bool matches(const char *name, const char *patterns);

/* watch.c: makes calls, and notices errors, panics, crashes and hangs. */
extern char last_error[256];
extern int findings;
extern long seed;
void start_watching(void);
/* Says what is about to run, for the report if it goes wrong. */
void announce(const char *activity);
/* Returns whether it raised no error. */
bool invoke(Command *command, const Arguments arguments);

/* arguments.c: random arguments, of which every pointer is valid. */
extern bool uses_client_arrays;
bool takes_enums(const Parameter *parameter);
void choose_arguments(const Command *command, Arguments arguments);
void fill_with_data(void *bytes, size_t size);

/* study.c: drops the commands that are not implemented, and finds the enums that the others take. */
void study_commands(void);

/* furnish.c: objects of every kind, with small names, so that random names find them. */
enum { NAMES = 12, PROGRAMS = 11 };
TileglContext *open_furnished_context(uint32_t flags, TileglContext *share);
void restore_drawing(void);

/* Each runs one round in a context of its own. */
void fuzz_calls(void);
void fuzz_binaries(void);
void fuzz_egl(void);
void report_calls(void);
void report_binaries(void);
void report_egl(void);

#endif
