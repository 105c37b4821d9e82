/* Finds the enums that each command takes by trying them all, so that most random calls get past the checks. */
#include "fuzz.h"

enum { TRIES = 1500 };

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

/* An enum that leads to GL_INVALID_OPERATION may well suit other arguments or another state, unless nearly all do. */
static void sweep(Command *command, Arguments arguments, int place) {
    Parameter *parameter = &command->parameters[place];
    Enums doubtful = {NULL, 0};
    uint64_t original = arguments[place];
    GLenum value, *slot = parameter->pointer_depth ? (GLenum *)original : &value;
    for (int i = 0; i < all_enums.count; i++) {
        *slot = all_enums.values[i];
        if (!parameter->pointer_depth) arguments[place] = value;
        if (try_call(command, arguments)) add_enum(&parameter->accepted, *slot);
        else if (doubtful.count < 200 && !strncmp(last_error, "GL_INVALID_OP", 13)) add_enum(&doubtful, *slot);
    }
    arguments[place] = original;
    for (int i = 0; doubtful.count < 200 && i < doubtful.count; i++) add_enum(&parameter->accepted, doubtful.values[i]);
    if (parameter->accepted.count > all_enums.count / 2) parameter->accepted.count = 0;
    for (int i = 0; i < parameter->accepted.count; i++) add_enum(parameter->namesakes, parameter->accepted.values[i]);
    free(doubtful.values);
}

static void study(Command *command) {
    Arguments arguments;
    for (int i = 0; i < TRIES * enum_count(command); i++) {
        choose_arguments(command, arguments);
        if (try_call(command, arguments)) break;
    }
    for (int i = 0; i < command->parameter_count; i++) {
        if (takes_enums(&command->parameters[i])) sweep(command, arguments, i);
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
