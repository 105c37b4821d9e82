/* Random sequences of GL calls. */
#include "es1.h"
#include "fuzz.h"

enum { STEPS = 400, RETRIES = 12 };

/* Commands that differ only in their types form a family, so that the many forms of `glVertex` do not crowd out the rest. */
typedef struct {
    Command *first;
    int count;
} Family;

typedef struct {
    Family families[1024];
    int count;
} Families;

static Families everything, drawing, per_vertex, switches, embedded;
static long calls, successes, draws;

static size_t stem_length(const char *name) {
    size_t length = strcspn(name, "1234");
    if (matches(name + length, "[123]D*")) return length + 2;
    if (matches(name, "*ARB *EXT") && !name[length]) length -= 3;
    return length;
}

static void gather(Families *families, const char *patterns) {
    for (Command *command = commands; command < commands + command_count; command++) {
        if (!matches(command->name, patterns)) continue;
        Family *last = families->count ? &families->families[families->count - 1] : NULL;
        size_t length = stem_length(command->name);
        if (last && last->first + last->count == command && length == stem_length(last->first->name) &&
            !strncmp(command->name, last->first->name, length)) {
            last->count++;
        } else {
            families->families[families->count++] = (Family){command, 1};
        }
    }
}

/* A list that calls itself twice never ends, on any implementation. */
static bool would_fan_out(const Command *command) {
    static int calls_in_list;
    if (matches(command->name, "glNewList") && integer(GL_LIST_INDEX) == 0) calls_in_list = 0;
    if (!matches(command->name, "glCallList*") || integer(GL_LIST_INDEX) == 0) return false;
    return command->has_pointer || calls_in_list++;
}

/* A dispatch of billions of groups is valid, and takes as long as it takes. */
static bool is_too_much_work(const Command *command, const Arguments arguments) {
    GLuint counts[3] = {arguments[0], arguments[1], arguments[2]};
    if (!matches(command->name, "glDispatchCompute*")) return false;
    if (command->parameter_count == 1) {
        memset(counts, 0, sizeof counts);
        *last_error = 0;
        glGetBufferSubData(GL_DISPATCH_INDIRECT_BUFFER, arguments[0], sizeof counts, counts);
        if (strstr(last_error, "does not have this command")) return true;
    }
    bool is_valid = counts[0] <= 65535 && counts[1] <= 65535 && counts[2] <= 65535;
    return is_valid && (uint64_t)counts[0] * counts[1] * counts[2] > 20000;
}

/* Usually tries other arguments until the command takes them. */
static bool call_one_of(const Families *families) {
    const Family *family = &families->families[below(families->count)];
    Command *command = family->first + below(family->count);
    if (would_fan_out(command) || (uses_client_arrays && matches(command->name, "gl*Indirect* glDrawTransformFeedback*"))) return false;
    for (int tries = below(8) && command->parameter_count ? RETRIES : 1; tries--;) {
        Arguments arguments;
        choose_arguments(command, arguments);
        if (is_too_much_work(command, arguments)) continue;
        calls++;
        if (invoke(command, arguments)) return ++successes;
    }
    return false;
}

static void draw_immediate(void) {
    announce("a draw in immediate mode");
    *last_error = 0;
    glBegin(below(GL_PATCHES + 1));
    draws += !*last_error;
    for (int count = below(12); count--;) {
        if (below(2)) call_one_of(&per_vertex);
        glVertex3f(between(-1.2f, 1.2f), between(-1.2f, 1.2f), between(-1.2f, 1.2f));
    }
    glEnd();
}

/* It shares nothing, so its arrays are all in client memory. */
static void fuzz_es1(void) {
    uses_client_arrays = true;
    announce("making an OpenGL ES 1.1 context");
    EGLDisplay display = open_es1_context(70, 70);
    CHECK(display != NULL);
    for (int step = 0, before = findings; step < STEPS && findings == before; step++) {
        call_one_of(below(8) ? below(4) ? &embedded : &everything : &drawing);
    }
    announce("destroying the context");
    eglReleaseThread();
    eglTerminate(display);
}

void fuzz_calls(void) {
    if (!everything.count) {
        gather(&everything, "gl*");
        gather(&drawing, "glDrawArrays* glDraw*Elements* glMultiDraw* glDrawTransformFeedback* glDispatch* gl*Pixels glBitmap glBlit* glClear glCallList");
        gather(&per_vertex, "gl*[1-4][bsifduN]* glEdgeFlag glMaterial* glArrayElement glEvalPoint* glCallList");
        gather(&switches, "glEnable glEnableClientState gl*Parameteri glTexEnvi glTexImage?D glUniform* glBegin?* glPolygonMode gl???List");
        gather(&embedded, "gl*OES glEnable glEnableClientState gl[VNCT]*Pointer glDrawArrays gl*TexImage2D glTexEnvi");
    }
    if (!below(8)) return fuzz_es1();
    uses_client_arrays = !below(4);
    TileglContext *first = open_furnished_context(0, NULL);
    const uint32_t kinds[] = {0, TILEGL_CORE_PROFILE | TILEGL_DEBUG, TILEGL_OPENGL_ES};
    TileglContext *contexts[2] = {first, open_furnished_context(ANY(kinds), first)};
    tilegl_make_current(ANY(contexts));
    /* After a panic the state is undefined, and what follows would be noise. */
    for (int step = 0, before = findings; step < STEPS && findings == before; step++) {
        int choice = below(200);
        announce("changing context, or restoring its state");
        if (choice < 1) tilegl_make_current(ANY(contexts));
        else if (choice < 7) restore_drawing();
        else if (choice < 15) draw_immediate();
        else if (choice < 35) draws += call_one_of(&drawing);
        else call_one_of(choice < 65 ? &switches : &everything);
    }
    announce("destroying the contexts");
    for (int i = 0; i < 2; i++) tilegl_destroy_context(contexts[i]);
}

void report_calls(void) {
    int reached = 0;
    for (int i = 0; i < command_count; i++) reached += commands[i].has_succeeded;
    printf("%ld calls, %ld with no error, %ld draws; %d of %d commands succeeded\n", calls, successes, draws, reached, command_count);
    for (int i = 0; getenv("FUZZ_VERBOSE") && i < command_count; i++) {
        if (!commands[i].has_succeeded) printf("%s never succeeded\n", commands[i].name);
    }
    CHECK(reached > command_count * 3 / 4 && draws > 0);
}
