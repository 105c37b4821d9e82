/* Damages program binaries, mends their checksums, and draws with those that still load. */
#include <ctype.h>

#include "fuzz.h"

enum { MUTATIONS = 200, CHECKSUM_SIZE = 8 };

static long tried, loaded;

/* The length of the word or number that `at` is in, which it moves to the start of. */
static size_t find_word(const uint8_t *bytes, size_t size, size_t *at) {
    size_t end = *at;
    while (*at > 0 && isalnum(bytes[*at - 1])) --*at;
    while (end < size && isalnum(bytes[end])) end++;
    return end - *at;
}

/* Most changes keep the size, so that the lengths in the binary still hold and the damage reaches the compiler. */
static size_t mutate(uint8_t *bytes, size_t size) {
    const uint32_t numbers[] = {0, 1, 2, 4, 5, 16, 255, 1 << 16, 0x7fffffff, 0xffffffff};
    size_t at = below(size - 4), other = below(size - 4);
    switch (below(12)) {
    case 0: bytes[at] = random_bits(); break;
    case 1: return at + 5;
    case 2: memcpy(bytes + at, &ANY(numbers), 4); break;
    case 3:
    case 4:
        while (at + 4 < size && (bytes[at + 1] | bytes[at + 2] | bytes[at + 3])) at++;
        memcpy(bytes + at, &ANY(numbers), 4);
        break;
    case 5:
    case 6:
    case 7:
        while (at + 1 < size && !isdigit(bytes[at])) at++;
        bytes[at] = '0' + below(10);
        break;
    case 8:
    case 9:
        while (at + 1 < size && !memchr("+-*/%<>", bytes[at], 7)) at++;
        bytes[at] = "+-*/%<>,&"[below(9)];
        break;
    default: {
        size_t room = find_word(bytes, size, &at), length = find_word(bytes, size, &other);
        if (length > room || at == other) break;
        memset(bytes + at, ' ', room);
        memmove(bytes + at, bytes + other, length);
    }
    }
    return size;
}

static void load_and_draw(GLuint program, GLenum format, const uint8_t *bytes, size_t size) {
    GLint linked = 0, log_length = 0;
    announce("loading a binary, or drawing with it");
    glProgramBinary(program, format, bytes, size);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramiv(program, GL_INFO_LOG_LENGTH, &log_length);
    CHECK(linked || log_length > 1);
    tried++;
    if (!linked) return;
    loaded++;
    glUseProgram(program);
    glDrawArrays(GL_TRIANGLES, below(100), 9);
    glDrawArrays(GL_PATCHES, below(100), 9);
    glDispatchCompute(3, 2, 1);
    glFinish();
}

void fuzz_binaries(void) {
    TileglContext *context = open_furnished_context(0, NULL);
    GLuint program = glCreateProgram();
    for (int i = 0; i < PROGRAMS; i++) {
        glBindAttribLocation(1 + i, 1 + below(4), "a");
        glBindFragDataLocationIndexed(1 + i, 0, 0, "color");
        glLinkProgram(1 + i);
    }
    for (int i = 0, before = findings; i < MUTATIONS && findings == before; i++) {
        uint8_t bytes[8192];
        GLsizei length = 0;
        GLenum format;
        glGetProgramBinary(1 + below(PROGRAMS), sizeof bytes, &length, &format, bytes);
        CHECK(length > CHECKSUM_SIZE);
        size_t size = length - CHECKSUM_SIZE;
        for (int count = 1 + below(3); count--;) size = mutate(bytes, size);
        memcpy(bytes + size, &(uint64_t){hash_bytes(NO_BYTES, bytes, size)}, CHECKSUM_SIZE);
        load_and_draw(program, format, bytes, size + CHECKSUM_SIZE);
    }
    tilegl_destroy_context(context);
}

void report_binaries(void) {
    printf("%ld binaries, of which %ld loaded\n", tried, loaded);
    CHECK(loaded > tried / 50 && loaded < tried);
}
