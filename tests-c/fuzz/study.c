/* Finds the enums that each command takes by trying them all, so that most random calls get past the checks. */
#include "fuzz.h"

enum { TRIES = 200 };

static int enum_count(const Command *command) {
    int count = 0;
    for (int i = 0; i < command->parameter_count; i++) count += takes_enums(&command->parameters[i]);
    return count;
}

static bool try_call(Command *command, const Arguments arguments) {
    bool succeeded = invoke(command, arguments);
    if (succeeded && !strcmp(command->name, "glBegin")) glEnd();
    if (succeeded && !strcmp(command->name, "glNewList")) glEndList();
    return succeeded;
}

static bool try_enum(Command *command, Arguments arguments, int place, GLenum value) {
    if (command->parameters[place].pointer_depth) *(GLenum *)arguments[place] = value;
    else arguments[place] = value;
    return try_call(command, arguments);
}

/* An enum is accepted if it gets another answer than nonsense does. The argument is left as the most promising one. */
static void sweep(Command *command, Arguments arguments, int place) {
    Parameter *parameter = &command->parameters[place];
    char refusal[sizeof last_error];
    GLenum best = parameter->pointer_depth ? *(GLenum *)arguments[place] : arguments[place];
    bool has_succeeded = false;
    if (try_enum(command, arguments, place, 0xdead)) return;
    char *nonsense = strstr(strcpy(refusal, last_error), "0xdead");
    size_t length = nonsense ? (size_t)(nonsense - refusal) : sizeof refusal;
    for (int i = 0; i < all_enums.count; i++) {
        bool succeeded = try_enum(command, arguments, place, all_enums.values[i]);
        if (!strncmp(last_error, refusal, length)) continue;
        add_enum(&parameter->accepted, all_enums.values[i]);
        if (!has_succeeded && (succeeded || !below(parameter->accepted.count))) best = all_enums.values[i];
        has_succeeded |= succeeded;
    }
    if (parameter->accepted.count > all_enums.count / 2) parameter->accepted.count = 0;
    for (int i = 0; i < parameter->accepted.count; i++) add_enum(parameter->namesakes, parameter->accepted.values[i]);
    try_enum(command, arguments, place, best);
}

/* One argument's check may hide another's, so there is a pass for each. */
static void study(Command *command) {
    Arguments arguments;
    for (int pass = 0; pass <= enum_count(command); pass++) {
        for (int i = 0; i < TRIES; i++) {
            choose_arguments(command, arguments);
            if (try_call(command, arguments) || (i > TRIES / 2 && !strncmp(last_error, "GL_INVALID_ENUM", 15))) break;
        }
        for (int i = 0; i < command->parameter_count; i++) {
            if (takes_enums(&command->parameters[i]) && !command->parameters[i].accepted.count) sweep(command, arguments, i);
        }
    }
}

/* Another name for the same command, or another type of its values, takes the same enums. */
static bool borrow_from_previous(Command *command) {
    const Command *previous = command - 1;
    if (command == commands || previous->parameter_count != command->parameter_count) return false;
    size_t shared = 0;
    while (command->name[shared] && command->name[shared] == previous->name[shared]) shared++;
    if (!matches(command->name + shared, "ARB EXT *[1-4bsifdv] [1-4bsifdv]*[AE][RX][BT]") || strlen(command->name + shared) > 6) return false;
    for (int i = 0; i < command->parameter_count; i++) command->parameters[i].accepted = previous->parameters[i].accepted;
    return true;
}

static void drop_unimplemented(void) {
    TileglContext *context = open_context(1, 1, TILEGL_DEBUG);
    int kept = 0;
    for (int i = 0; i < command_count; i++) {
        if (commands[i].parameter_count > MOST_PARAMETERS || matches(commands[i].name, "glDebugMessageCallback*")) continue;
        glEnable(GL_DEBUG_OUTPUT);
        invoke(&commands[i], (Arguments){0});
        if (!strstr(last_error, "does not implement")) commands[kept++] = commands[i];
        glEnd();
    }
    command_count = kept;
    tilegl_destroy_context(context);
}

void study_commands(void) {
    drop_unimplemented();
    /* Commands with few enums go first, since what they take helps to find a call of the others that succeeds. */
    for (int count = 1; count < MOST_PARAMETERS; count++) {
        for (Command *command = commands; command < commands + command_count; command++) {
            if (enum_count(command) != count || borrow_from_previous(command)) continue;
            TileglContext *context = open_furnished_context(0, NULL);
            study(command);
            tilegl_destroy_context(context);
        }
    }
}
