/* Image units: formats, targets, and what stores must keep right about an image. */
#include "effects.h"

enum { SIDE = 70 };

static void run_on_images(const char *declarations, const char *body, GLuint layers) {
    char source[2048];
    snprintf(source, sizeof source, KERNEL(8, 8, 1) "%s\nvoid main() { ivec3 at = ivec3(gl_GlobalInvocationID); %s }", declarations, body);
    run_kernel(source, 4, (SIDE + 7) / 8, (SIDE + 7) / 8, layers);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

/* Texels that one dispatch stores are what glGetTexImage finds, and what the next loads from a place to the side. */
static void formats(void) {
    const struct {
        GLenum name;
        const char *text;
        int channels;
    } all[] = {{GL_RGBA32F, "rgba32f", 4}, {GL_RG32F, "rg32f", 2}, {GL_RGBA16F, "rgba16f", 4}, {GL_R16F, "r16f", 1},
               {GL_RGBA8, "rgba8", 4},     {GL_RG8, "rg8", 2},     {GL_R8, "r8", 1},           {GL_RGBA16_SNORM, "rgba16_snorm", 4},
               {GL_R11F_G11F_B10F, "r11f_g11f_b10f", 3}, {GL_RGB10_A2, "rgb10_a2", 4}};
    static float texels[SIDE][SIDE][4];
    for (size_t format = 0; format < sizeof all / sizeof *all; format++) {
        char declaration[256];
        int wrong = 0;
        snprintf(declaration, sizeof declaration, "layout(%s, binding = 2) uniform image2D image;", all[format].text);
        glBindImageTexture(2, new_texture(GL_TEXTURE_2D, all[format].name, SIDE, SIDE, 0), 0, GL_FALSE, 0, GL_READ_WRITE, all[format].name);
        run_on_images(declaration, "imageStore(image, at.xy, vec4(at.xy % 16, 8, 16) / 16.0);", 1);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels);
        for (int i = 0; i < SIDE * SIDE * 4; i++) {
            int channel = i % 4, x = i / 4 % SIDE, y = i / 4 / SIDE;
            float stored = (float[]){x % 16, y % 16, 8, 16}[channel] / 16;
            wrong += fabs(texels[y][x][channel] - (channel < all[format].channels ? stored : channel == 3)) > 0.003;
        }
        CHECK_EQUAL(wrong, 0);
        run_on_images(declaration, "ivec2 near = at.xy + ivec2(-3, 2), far = at.yx * 5 % 70;\n"
                      "if (abs(imageLoad(image, near).x * 16.0 - float(near.x % 16)) < 0.1 && near.x >= 0 && near.y < 70) atomicAdd(words[0], 1u);\n"
                      "if (abs(imageLoad(image, far).x * 16.0 - float(far.x % 16)) < 0.1) atomicAdd(words[1], 1u);", 1);
        CHECK_WORDS(2, i ? 72 * 72 : 69 * 68);
    }
    /* An image unit has no filter, so a texture with one level is complete for it. */
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, 2, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, (GLuint[]){5, 6});
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_ONLY, GL_R32UI);
    run_on_images("layout(r32ui) uniform uimage2D image;", "if (at.y == 0) words[at.x] = imageLoad(image, at.xy).x + imageLoad(image, at.xy).w;", 1);
    CHECK_WORDS(4, i < 2 ? 6 + i : 1);
    /* Formats of one size are views of the same bits. */
    glBindImageTexture(0, new_texture(GL_TEXTURE_2D, GL_RGBA8, 2, 2, 0), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_R32UI);
    run_on_images("writeonly uniform uimage2D image;", "imageStore(image, at.xy, uvec4(0xff00ff00u));", 1);
    CHECK(shader_finds("uniform sampler2D t;", "texelFetch(t, ivec2(1), 0) == vec4(0, 1, 0, 1)"));
}

static void check_target(GLuint texture, int is_layered, const char *type, const char *place, const char *size, GLuint texels) {
    char declaration[128], body[512];
    snprintf(declaration, sizeof declaration, "layout(r32ui) uniform uimage%s image;", type);
    snprintf(body, sizeof body, "if (imageSize(image) == %s) imageAtomicAdd(image, %s, 1u);", size, place);
    glBindImageTexture(0, texture, 0, is_layered, 4, GL_READ_WRITE, GL_R32UI);
    run_on_images(declaration, body, 14);
    snprintf(body, sizeof body, "atomicAdd(words[0], uint(imageAtomicExchange(image, %s, 0u) != 0u));", place);
    run_on_images(declaration, body, 14);
    CHECK_WORDS(1, texels);
}

static void targets(void) {
    GLuint texture = new_texture(GL_TEXTURE_3D, GL_R32UI, 9, 7, 5);
    check_target(texture, GL_TRUE, "3D", "at", "ivec3(9, 7, 5)", 9 * 7 * 5);
    check_target(texture, GL_FALSE, "2D", "at.xy", "ivec2(9, 7)", 9 * 7);
    check_target(new_texture(GL_TEXTURE_1D_ARRAY, GL_R32UI, 9, 7, 0), GL_TRUE, "1DArray", "at.xy", "ivec2(9, 7)", 9 * 7);
    check_target(new_texture(GL_TEXTURE_CUBE_MAP, GL_R32UI, 9, 9, 0), GL_TRUE, "Cube", "at", "ivec2(9)", 9 * 9 * 6);
    check_target(new_texture(GL_TEXTURE_CUBE_MAP_ARRAY, GL_R32UI, 5, 5, 12), GL_TRUE, "CubeArray", "at", "ivec3(5, 5, 2)", 5 * 5 * 12);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_BUFFER, texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32UI, new_buffer(GL_TEXTURE_BUFFER, 4 * 33, (GLuint[33]){0}));
    check_target(texture, GL_FALSE, "Buffer", "at.x", "33", 33);
}

#define PAINT "imageStore(image, at.xy, vec4(0, 1, 0, 1));"

static void stores_end_what_is_remembered(void) {
    GLuint texture = new_texture(GL_TEXTURE_2D, GL_RGBA8, SIDE, SIDE, 0);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
    new_framebuffer(GL_COLOR_ATTACHMENT0, texture);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    run_on_images("writeonly uniform image2D image;", PAINT, 1);
    CHECK_RECT(60, 60, 8, 8, GREEN);
    glClear(GL_COLOR_BUFFER_BIT);
    CHECK_RECT(60, 60, 8, 8, RED);

    /* Filtering soon makes a fast copy, which a fragment's store must end too. */
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    GLuint painter = use_program(NULL, NULL, EFFECTS "writeonly uniform image2D image; void main() { ivec2 at = ivec2(gl_FragCoord);" PAINT "}");
    GLuint sampler = use_program(NULL, NULL, GLSL "uniform sampler2D t; void main() { gl_FragColor = texture(t, vec2(0.1)); }");
    for (int frame = 0; frame < 60; frame++) cover(), CHECK_PIXEL(0, 0, RED);
    glUseProgram(painter);
    cover();
    glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT);
    glUseProgram(sampler);
    cover();
    CHECK_PIXEL(0, 0, GREEN);

    /* A clear leaves one sample standing for all. */
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, texture);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, SIDE, SIDE, GL_TRUE);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA8);
    new_framebuffer(GL_COLOR_ATTACHMENT0, texture);
    glClear(GL_COLOR_BUFFER_BIT);
    run_on_images("layout(rgba8) uniform image2DMS image;", "imageStore(image, at.xy, 0, imageLoad(image, at.xy, imageSamples(image) - 1).grba);", 1);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, SIDE, SIDE, 0, 0, SIDE, SIDE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_RECT(0, 0, 8, 8, 0xbf4000ffu);
}

static void texture_barriers(void) {
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA8, SIDE, SIDE, 0));
    glClear(GL_COLOR_BUFFER_BIT);
    use_program(NULL, NULL, GLSL "uniform sampler2D t; void main() { gl_FragColor = texelFetch(t, ivec2(gl_FragCoord), 0) + vec4(0, 0.2, 0, 0); }");
    for (int draw = 0; draw < 4; draw++) glTextureBarrier(), cover();
    CHECK_RECT(0, 0, SIDE, SIDE, 0xffcc00ffu);
}

static void state_and_errors(void) {
    GLint value = 0;
    GLuint texture = new_texture(GL_TEXTURE_2D_ARRAY, GL_RG16F, 4, 4, 4);
    CHECK_ERROR(glBindImageTexture(integer(GL_MAX_IMAGE_UNITS), texture, 0, 0, 0, GL_READ_ONLY, GL_R8), GL_INVALID_VALUE);
    CHECK_ERROR(glBindImageTexture(0, 9999, 0, 0, 0, GL_READ_ONLY, GL_R8), GL_INVALID_VALUE);
    CHECK_ERROR(glBindImageTexture(0, texture, -1, 0, 0, GL_READ_ONLY, GL_R8), GL_INVALID_VALUE);
    CHECK_ERROR(glBindImageTexture(0, texture, 0, 0, -1, GL_READ_ONLY, GL_R8), GL_INVALID_VALUE);
    CHECK_ERROR(glBindImageTexture(0, texture, 0, 0, 0, GL_READ_ONLY, GL_RGB8), GL_INVALID_VALUE);
    glBindImageTexture(3, texture, 1, GL_TRUE, 2, GL_WRITE_ONLY, GL_R32I);
    const GLint bound[][3] = {{GL_IMAGE_BINDING_NAME, texture, 0}, {GL_IMAGE_BINDING_LEVEL, 1, 0}, {GL_IMAGE_BINDING_LAYERED, 1, 0},
                              {GL_IMAGE_BINDING_LAYER, 2, 0}, {GL_IMAGE_BINDING_ACCESS, GL_WRITE_ONLY, GL_READ_ONLY},
                              {GL_IMAGE_BINDING_FORMAT, GL_R32I, GL_R8}};
    for (int is_deleted = 0; is_deleted < 2; is_deleted++, glDeleteTextures(1, &texture)) {
        for (int row = 0; row < 6; row++) CHECK_EQUAL((glGetIntegeri_v(bound[row][0], 3, &value), value), bound[row][1 + is_deleted]);
    }
}

int main(void) {
    open_context(SIDE, SIDE, 0);
    formats();
    targets();
    stores_end_what_is_remembered();
    texture_barriers();
    state_and_errors();
    return finish();
}
