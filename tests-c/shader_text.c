/* Source as people really save it compiles like the clean text, in GLSL and in assembly. */
#include "objects.h"

/* Each `@` stands for the text of a comment. */
static const char SHADER[] = "// @\n#version 120\n#define HALF(v) \\\n  ((v) * 0.5) // @\n/* @\n*/\n"
                             "void main() {\n#if __LINE__ == 8\n  gl_FragColor = HALF(vec4(0, 2, 0, 2));\n#endif\n}\n";
static const char PROGRAM[] = "!!ARBfp1.0\n# @\nMOV result.color, {0, 1, 0, 1}; # @\nEND\n";

typedef struct {
    const char *start, *line_end, *comment;
    /* Bytes to cut from the end of the text and its NUL. */
    int cut;
} Form;

static const Form FORMS[] = {
    {"", "\n", "clean", 1},        {"\xef\xbb\xbf", "\n", "", 1},       {"", "\r\n", "", 1},
    {"", "\r", "", 1},             {"", "\n", "caf\xe9 \xa9 \xff", 1},  {"", "\n", "caf\xc3\xa9 \xe2\x86\x92 \xf0\x9f\x8e\xa8", 1},
    {"", "\n", "no newline", 2},   {"", "\n", "the NUL is counted", 0}, {"\xef\xbb\xbf", "\r\n", "\x93\xe9\x94", 0},
};

static char text[1024], log_text[256];

static int save(const char *clean, Form form) {
    char *end = stpcpy(text, form.start);
    for (; *clean; clean++) end = stpcpy(end, *clean == '\n' ? form.line_end : *clean == '@' ? form.comment : (char[]){*clean, 0});
    return end + 1 - text - form.cut;
}

static int save_as_utf16(const char *clean, int has_mark, int is_big_endian) {
    int length = 0;
    for (int i = -has_mark; i < 0 || clean[i]; i++, length += 2) {
        text[length + is_big_endian] = i < 0 ? '\xff' : clean[i];
        text[length + !is_big_endian] = i < 0 ? '\xfe' : 0;
    }
    return length;
}

static int draws_green(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    cover();
    return pixel_at(0, 0) == GREEN;
}

/* The text goes in as strings of `piece` bytes. */
static int shader_works(int length, int piece) {
    const char *strings[sizeof text];
    GLint lengths[sizeof text], count = 0, compiled;
    for (int at = 0; at < length; at += piece, count++) {
        strings[count] = text + at;
        lengths[count] = length - at < piece ? length - at : piece;
    }
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    glShaderSource(shader, count, strings, lengths);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log_text, NULL, log_text);
    glAttachShader(program, shader);
    return compiled && link_and_use(program) && draws_green();
}

static int program_works(int length) {
    glUseProgram(0);
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, length, text);
    snprintf(log_text, sizeof log_text, "%s", glGetString(GL_PROGRAM_ERROR_STRING_ARB));
    return glGetError() == GL_NO_ERROR && draws_green();
}

int main(void) {
    open_context(1, 1, 0);
    glEnable(GL_FRAGMENT_PROGRAM_ARB);
    for (const Form *form = FORMS; form < FORMS + sizeof FORMS / sizeof *FORMS; form++) {
        CHECK(shader_works(save(SHADER, *form), sizeof text));
        CHECK(shader_works(save(SHADER, *form), 1));
        CHECK(shader_works(save(SHADER, *form), 7));
        CHECK(program_works(save(PROGRAM, *form)));
    }
    for (int form = 0; form < 4; form++) {
        CHECK(!shader_works(save_as_utf16(SHADER, form / 2, form % 2), sizeof text) && strstr(log_text, "UTF-16"));
        CHECK(!program_works(save_as_utf16(PROGRAM, form / 2, form % 2)) && strstr(log_text, "UTF-16"));
    }
    /* A program that passes no length gives only what comes before the first zero byte. */
    save_as_utf16(SHADER, 1, 0);
    CHECK(!shader_works(strlen(text), sizeof text) && strstr(log_text, "UTF-16"));
    return finish();
}
