/* Two lookups for each pixel. They are `coherent`, as on a turned plane, unless they are `scattered`. */
#include <stdio.h>
#include <stdlib.h>

#include "matrix.h"

enum { SIDE = 1024, CUBE_SIDE = 256, VOLUME_SIDE = 128 };
static GLuint program, painter, texture_target;

/* Blocks whose two colours are near each other. Drivers would each compress a picture in their own way. */
static void upload_blocks(GLenum format, int levels) {
    int words = format == GL_COMPRESSED_RGB_S3TC_DXT1_EXT ? 2 : 4;
    static GLuint blocks[SIDE * SIDE / 4];
    for (int i = 0; i < SIDE * SIDE / 16 * words; i++) blocks[i] = i % 2 ? 0x1b4eb1e4 : (0x2104 + i / words % 16 * 0x0841) * 0x10001u + 0x21;
    for (int level = 0; level < levels; level++) {
        int side = SIDE >> level, across = (side + 3) / 4;
        glCompressedTexImage2D(GL_TEXTURE_2D, level, format, side, side, 0, 4 * words * across * across, blocks);
    }
}

static void upload_texels(GLenum target, GLenum format) {
    GLenum channels = has("depth24") ? GL_DEPTH_COMPONENT : GL_RGBA;
    int side = has("3d") ? VOLUME_SIDE : has("cube") || has("array") ? CUBE_SIDE : SIDE, depth = has("3d") ? side : has("array") ? 8 : 1;
    float *pattern = make_pattern(side, side, depth);
    for (int i = 0; has("depth24") && i < side * side; i++) pattern[i] = pattern[4 * i];
    if (has("1d")) glTexImage1D(target, 0, format, side, 0, channels, GL_FLOAT, pattern);
    if (depth > 1) glTexImage3D(target, 0, format, side, side, depth, 0, channels, GL_FLOAT, pattern);
    for (int face = 0; face < (has("cube") ? 6 : has("2d")); face++) {
        glTexImage2D(has("cube") ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + face : GL_TEXTURE_2D, 0, format, side, side, 0, channels, GL_FLOAT, pattern);
    }
    free(pattern);
}

static void use_lookups(bool has_levels) {
    char source[1024];
    const char *kind = has("shadow") ? "2DShadow" : has("1d") ? "1D" : has("3d") ? "3D" : has("cube") ? "Cube" : has("array") ? "2DArray" : "2D";
    const char *place = has("shadow") ? "vec3(at, 0.5)" : has("1d") ? "at.x" : has("3d") ? "vec3(at, 0.3 * (at.x + at.y))"
                        : has("cube") ? "vec3(3.0 * at - 1.5, 0.7)" : has("array") ? "vec3(at, uv.x * 8.0)" : "at";
    char lookup[128];
    snprintf(lookup, sizeof lookup, has("fetch") ? "texelFetch(image, ivec2(%s * 1024.0) & 1023, 0)" : has("gather") ? "textureGather(image, %s)"
                                    : has("scattered") ? "textureLod(image, %s, 0.0)" : "texture(image, %s)", place);
    snprintf(source, sizeof source,
             "uniform sampler%s image; in vec2 uv; out vec4 color;\n"
             "vec4 look(vec2 at) { return vec4(%s); }\n"
             "void main() {\n"
             "    uvec2 hash = (uvec2(gl_FragCoord.xy) + 4096u * uvec2(gl_FragCoord.yx)) * uvec2(2654435761u, 2246822519u);\n"
             "    vec2 at = %s;\n"
             "    color = 0.5 * (look(at) + look(at.yx * 0.9 + 0.05));\n"
             "}\n",
             kind, lookup, has("scattered") ? "vec2((hash ^ hash >> 15) * 2654435761u >> 20) / 4096.0 + 0.0001"
                           : has_levels ? "vec2(uv.x - 0.5, 1) / (1.2 - uv.y)" : "mat2(1.1, 0.2, -0.1, 0.65) * uv");
    program = use_program(COVER_VERTEX, NULL, source);
}

static void prepare(void) {
    GLenum target = CHOOSE({"2d", GL_TEXTURE_2D}, {"1d", GL_TEXTURE_1D}, {"3d", GL_TEXTURE_3D}, {"cube", GL_TEXTURE_CUBE_MAP},
                           {"array", GL_TEXTURE_2D_ARRAY});
    GLenum filter = CHOOSE({"linear", GL_LINEAR}, {"nearest", GL_NEAREST}, {"trilinear", GL_LINEAR_MIPMAP_LINEAR},
                           {"anisotropic", GL_LINEAR_MIPMAP_LINEAR});
    GLenum wrap = CHOOSE({"repeat", GL_REPEAT}, {"edge", GL_CLAMP_TO_EDGE}, {"mirror", GL_MIRRORED_REPEAT}, {"border", GL_CLAMP_TO_BORDER});
    bool has_levels = filter == GL_LINEAR_MIPMAP_LINEAR, is_compressed = has("dxt1") || has("dxt5");
    GLuint texture = make_texture(target, filter);
    if (is_compressed) upload_blocks(chosen_format(), has_levels ? 11 : 1);
    else upload_texels(target, chosen_format());
    if (has_levels && !is_compressed) glGenerateMipmap(target);
    for (int axis = 0; axis < 3; axis++) glTexParameteri(target, (GLenum[]){GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}[axis], wrap);
    if (has("anisotropic")) glTexParameterf(target, GL_TEXTURE_MAX_ANISOTROPY, 8);
    if (has("shadow")) glTexParameteri(target, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    if (has("drawn")) {
        texture_target = draw_to(texture);
        painter = use_program(COVER_VERTEX, NULL, "in vec2 uv; out vec4 color; void main() { color = uv.xyxy; }\n");
    }
    use_lookups(has_levels);
}

/* A `drawn` texture has a corner drawn to before each frame, so nothing that was made from it lasts. */
static void frame(void) {
    if (texture_target) {
        glBindFramebuffer(GL_FRAMEBUFFER, texture_target);
        glViewport(0, 0, 8, 8);
        glUseProgram(painter);
        cover();
        glBindFramebuffer(GL_FRAMEBUFFER, main_target);
        glViewport(0, 0, SMALL_WIDTH, SMALL_HEIGHT);
        glUseProgram(program);
    }
    cover();
}

const Family SAMPLING = {{"sample", prepare, frame}, (const char *const[]){
    "2d/r8,rgba8,srgb,rgb565,r11g11b10,r16,rgba16f,r32f,rgba32f,dxt1/nearest,linear,trilinear",
    "2d/r8,rgba8,srgb,r16f,rgba16f,r32f,rgba32f/linear/edge/drawn",
    "2d/rgba8,rgba16f,rgba32f/nearest/edge/drawn",
    "2d/rgba8,rgba16f,r32f,dxt5/nearest,linear/scattered",
    "2d/rgba8,rgba16f/linear/edge,mirror,border",
    "2d/rgba8,srgb/anisotropic",
    "2d/rgba8,rgba32f/fetch,gather",
    "2d/depth24/shadow/nearest,linear/edge",
    "1d/rgba8,rgba32f/linear/edge",
    "3d/r8,rgba8,r16,r32f,rgba16f/linear/edge",
    "3d/r8,r32f/linear/scattered",
    "cube,array/rgba8,rgba16f/linear,trilinear",
    NULL}};
