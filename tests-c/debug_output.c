/* KHR_debug: the callback, the log, groups and labels. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"

static char last[256];
static GLenum last_type;

static void note(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const GLchar *text, const void *count) {
    (void)source, (void)id, (void)severity;
    CHECK_EQUAL(length, strlen(text));
    CHECK_EQUAL(integer(GL_MAJOR_VERSION), 4);
    snprintf(last, sizeof last, "%s", text);
    last_type = type;
    ++*(int *)count;
}

static void insert(GLuint id, GLenum severity, const char *text) {
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, id, severity, -1, text);
}

static void the_log(void) {
    char text[8];
    GLuint ids[3] = {0};
    insert(1, GL_DEBUG_SEVERITY_LOW, "quiet");
    insert(2, GL_DEBUG_SEVERITY_HIGH, "one");
    insert(3, GL_DEBUG_SEVERITY_HIGH, "three");
    CHECK_EQUAL(glGetDebugMessageLog(3, sizeof text, NULL, NULL, ids, NULL, NULL, text), 1);
    CHECK(ids[0] == 2 && !strcmp(text, "one"));
    CHECK_EQUAL(integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH), 6);
}

static void the_callback(void) {
    static int count;
    glDebugMessageCallback(note, &count);
    CHECK_ERROR(glViewport(0, 0, -1, 1), GL_INVALID_VALUE);
    CHECK(count == 1 && last_type == GL_DEBUG_TYPE_ERROR && strstr(last, "GL_INVALID_VALUE in glViewport: ") == last);

    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 7, -1, "group");
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1, (GLuint[]){5}, GL_TRUE);
    insert(5, GL_DEBUG_SEVERITY_LOW, "wanted");
    insert(6, GL_DEBUG_SEVERITY_HIGH, "unwanted");
    CHECK(count == 3 && !strcmp(last, "wanted"));
    glPopDebugGroup();
    CHECK(count == 4 && last_type == GL_DEBUG_TYPE_POP_GROUP && !strcmp(last, "group"));
    CHECK_ERROR(glPopDebugGroup(), GL_STACK_UNDERFLOW);

    use_program(NULL, NULL, "void main() { float x = 0.0; while (x < gl_FragCoord.x) x *= 2.0; gl_FragColor = vec4(x); }");
    glRecti(-1, -1, 1, 1);
    glFinish();
    CHECK(last_type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR && strstr(last, "1000 loop iterations"));
}

static void labels(void) {
    char text[4];
    GLsizei length = -1;
    glBindTexture(GL_TEXTURE_2D, 9);
    glObjectLabel(GL_TEXTURE, 9, -1, "bricks");
    glGetObjectLabel(GL_TEXTURE, 9, sizeof text, &length, text);
    CHECK(length == 3 && !strcmp(text, "bri"));
    glDeleteTextures(1, (GLuint[]){9});
    CHECK_ERROR(glObjectLabel(GL_TEXTURE, 9, -1, "gone"), GL_INVALID_VALUE);
    glBindTexture(GL_TEXTURE_2D, 9);
    glGetObjectLabel(GL_TEXTURE, 9, 0, &length, NULL);
    CHECK_EQUAL(length, 0);
}

int main(void) {
    setenv("TILEGL_LOOP_BUDGET", "1000", 1);
    open_context(4, 4, TILEGL_DEBUG);
    the_log();
    the_callback();
    labels();
    return finish();
}
