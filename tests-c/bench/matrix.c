/* The names of the matrix's cases. */
#include "matrix.h"

#include <stdio.h>
#include <string.h>

static const Family *const FAMILIES[] = {&SAMPLING, &TARGETS, &TRANSFERS, &PRIMITIVES, &CHANGES};
static char words[256];

static void list_crossing(char *name, const char *rest) {
    size_t length = strlen(name), part = strcspn(rest, "/");
    if (!*rest) puts(name);
    for (const char *word = rest; word < rest + part; word += strcspn(word, ",/") + 1) {
        sprintf(name + length, "/%.*s", (int)strcspn(word, ",/"), word);
        list_crossing(name, rest + part + (rest[part] != 0));
    }
}

void list_cases(void) {
    for (size_t i = 0; i < COUNT(FAMILIES); i++) {
        for (const char *const *crossing = FAMILIES[i]->crossings; *crossing; crossing++) {
            list_crossing(strcpy((char[256]){0}, FAMILIES[i]->scene.name), *crossing);
        }
    }
}

const Scene *find_case(const char *name) {
    snprintf(words, sizeof words, "/%s/", name);
    for (size_t i = 0; i < COUNT(FAMILIES); i++) {
        const char *family = FAMILIES[i]->scene.name;
        if (!strncmp(name, family, strlen(family)) && name[strlen(family)] == '/') return &FAMILIES[i]->scene;
    }
    return NULL;
}

bool has(const char *word) {
    char whole[64];
    snprintf(whole, sizeof whole, "/%s/", word);
    return strstr(words, whole);
}

GLenum choose(const Choice *choices, size_t count) {
    while (--count && !has(choices[count].word)) {}
    return choices[count].value;
}

GLenum chosen_format(void) {
    return CHOOSE({"rgba8", GL_RGBA8}, {"r8", GL_R8}, {"rg8", GL_RG8}, {"rgb8", GL_RGB8}, {"srgb", GL_SRGB8_ALPHA8}, {"rgb565", GL_RGB565},
                  {"rgb10a2", GL_RGB10_A2}, {"r11g11b10", GL_R11F_G11F_B10F}, {"r16", GL_R16}, {"rgba16", GL_RGBA16}, {"r16f", GL_R16F},
                  {"rgba16f", GL_RGBA16F}, {"r32f", GL_R32F}, {"rg32f", GL_RG32F}, {"rgba32f", GL_RGBA32F}, {"luminance8", GL_LUMINANCE8},
                  {"depth24", GL_DEPTH_COMPONENT24}, {"dxt1", GL_COMPRESSED_RGB_S3TC_DXT1_EXT}, {"dxt5", GL_COMPRESSED_RGBA_S3TC_DXT5_EXT});
}
