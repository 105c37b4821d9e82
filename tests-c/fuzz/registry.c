/* Reads the prototypes and enums of the header that `make headers` writes. */
#include <ctype.h>
#include <fnmatch.h>

#include "fuzz.h"

Command commands[4096];
int command_count;
Enums all_enums;

static bool match_afresh(const char *name, const char *patterns) {
    while (*patterns) {
        char pattern[64] = "";
        size_t length = strcspn(patterns, " ");
        if (*patterns == *name || strchr("*[", *patterns)) {
            if (!fnmatch(memcpy(pattern, patterns, length), name, 0)) return true;
        }
        patterns += length + (patterns[length] == ' ');
    }
    return false;
}

bool matches(const char *name, const char *patterns) {
    static struct Answer {
        const char *name, *patterns;
        bool holds;
    } answers[65521];
    struct Answer *answer = &answers[((uintptr_t)name * 8191 + (uintptr_t)patterns) % COUNT(answers)];
    if (answer->name != name || answer->patterns != patterns) *answer = (struct Answer){name, patterns, match_afresh(name, patterns)};
    return answer->holds;
}

void add_enum(Enums *enums, GLenum value) {
    for (int i = 0; i < enums->count; i++) {
        if (enums->values[i] == value) return;
    }
    enums->values = realloc(enums->values, (enums->count + 1) * sizeof value);
    enums->values[enums->count++] = value;
}

static Enums *enums_named(const char *name) {
    static struct {
        const char *name;
        Enums enums;
    } table[2048];
    int i = 0;
    while (table[i].name && strcmp(table[i].name, name)) i++;
    table[i].name = name;
    return &table[i].enums;
}

static void read_parameter(const char *text, Parameter *parameter) {
    static const char *const SPELLINGS[] = {
        [ENUM] = "GLenum",
        [BOOLEAN] = "GLboolean",
        [BITFIELD] = "GLbitfield",
        [UNSIGNED] = "GLuint GLhandleARB",
        [INTEGER] = "GLint GLsizei GL*short GL*byte GLhalfNV GLfixed GLclampx",
        [WIDE_INTEGER] = "GL*ptr* GL*int64*",
        [FLOAT] = "GLfloat GLclampf",
        [DOUBLE] = "GLdouble GLclampd",
        [SYNC] = "GLsync",
        [TEXT] = "GLchar*",
    };
    char type[48] = "";
    text += *text == ' ';
    parameter->is_const = !strncmp(text, "const ", 6);
    sscanf(text + 6 * parameter->is_const, "%47[a-zA-Z0-9_]", type);
    while (parameter->type < BYTES && !match_afresh(type, SPELLINGS[parameter->type])) parameter->type++;
    const char *name = text;
    for (; *text; text++) {
        parameter->pointer_depth += *text == '*' || *text == '[';
        if (*text == '*' || *text == ' ') name = text + 1;
    }
    char *lower_case = strndup(name, strcspn(name, "["));
    for (char *letter = lower_case; *letter; letter++) *letter = tolower(*letter);
    parameter->name = lower_case;
    parameter->namesakes = enums_named(parameter->name);
}

static void read_prototype(char *line) {
    Command *command = &commands[command_count++];
    char *list = strchr(line, '('), *name = list;
    while (isalnum(name[-1]) || name[-1] == '_') name--;
    command->name = strndup(name, list - name);
    command->function = tilegl_get_proc_address(command->name);
    command->parameters = calloc(2 * MOST_PARAMETERS, sizeof(Parameter));
    for (char *text = strtok(list + 1, ",)"); *text != ';' && strcmp(text, "void"); text = strtok(NULL, ",)")) {
        read_parameter(text, &command->parameters[command->parameter_count]);
        command->has_pointer |= command->parameters[command->parameter_count++].pointer_depth > 0;
    }
}

void read_header(const char *path) {
    char line[2048];
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        exit(2);
    }
    while (fgets(line, sizeof line, file)) {
        GLenum value;
        if (sscanf(line, "#define GL_%*s 0x%x", &value) == 1) add_enum(&all_enums, value);
        if (!strncmp(line, "GLAPI ", 6)) read_prototype(line);
    }
    fclose(file);
}
