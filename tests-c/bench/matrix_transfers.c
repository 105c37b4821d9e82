/* Moving a whole picture: between the program and GL, in both directions, and within GL. */
#include <stdlib.h>

#include "matrix.h"

enum { PIXELS = SMALL_WIDTH * SMALL_HEIGHT };
static GLenum channels, type;
static GLuint texture, texture_target, other_target, small_target, buffer;
static void *bytes;

static void prepare(void) {
    channels = CHOOSE({"rgba", GL_RGBA}, {"bgra", GL_BGRA}, {"rgb", GL_RGB}, {"bgr", GL_BGR}, {"red", GL_RED}, {"depth", GL_DEPTH_COMPONENT});
    type = CHOOSE({"bytes", GL_UNSIGNED_BYTE}, {"shorts", GL_UNSIGNED_SHORT}, {"ints", GL_UNSIGNED_INT}, {"halves", GL_HALF_FLOAT},
                  {"floats", GL_FLOAT});
    float *pattern = make_pattern(SMALL_WIDTH, SMALL_HEIGHT, 1);
    if (has("blit") || has("shrink")) other_target = make_target(SMALL_WIDTH, SMALL_HEIGHT, 0);
    small_target = make_target(64, 64, 0);
    texture = make_texture(GL_TEXTURE_2D, has("mipmap") ? GL_NEAREST_MIPMAP_NEAREST : GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, chosen_format(), SMALL_WIDTH, SMALL_HEIGHT, 0, has("depth") ? channels : GL_RGBA, GL_FLOAT, pattern);
    glGetTexImage(GL_TEXTURE_2D, 0, channels, type, bytes = pattern);
    glGenFramebuffers(1, &texture_target);
    glBindFramebuffer(GL_FRAMEBUFFER, texture_target);
    glFramebufferTexture(GL_FRAMEBUFFER, has("depth") ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0, texture, 0);
    if (has("copy")) {
        make_texture(GL_TEXTURE_2D, GL_NEAREST);
        glTexStorage2D(GL_TEXTURE_2D, 1, chosen_format(), SMALL_WIDTH, SMALL_HEIGHT);
    }
    if (has("buffer")) {
        glCreateBuffers(1, &buffer);
        glNamedBufferData(buffer, 16 * PIXELS, bytes, GL_STREAM_DRAW);
        bytes = NULL;
    }
    use_program(COVER_VERTEX, NULL, "uniform sampler2D image; in vec2 uv; out vec4 color; void main() { color = texture(image, uv * 0.99 + 0.0004); }\n");
}

static void move(void) {
    if (has("upload")) glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SMALL_WIDTH, SMALL_HEIGHT, channels, type, bytes);
    if (has("respecify")) glTexImage2D(GL_TEXTURE_2D, 0, chosen_format(), SMALL_WIDTH, SMALL_HEIGHT, 0, channels, type, bytes);
    if (has("read")) glReadPixels(0, 0, SMALL_WIDTH, SMALL_HEIGHT, channels, type, bytes);
    if (has("get")) glGetTexImage(GL_TEXTURE_2D, 0, channels, type, bytes);
    if (has("mipmap")) glGenerateMipmap(GL_TEXTURE_2D);
    if (has("copy")) glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, SMALL_WIDTH, SMALL_HEIGHT);
    if (other_target) {
        int width = has("shrink") ? 900 : SMALL_WIDTH, height = has("shrink") ? 500 : SMALL_HEIGHT;
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, other_target);
        glBlitFramebuffer(0, 0, SMALL_WIDTH, SMALL_HEIGHT, 0, height, width, 0, GL_COLOR_BUFFER_BIT, has("shrink") ? GL_LINEAR : GL_NEAREST);
    }
}

/* It ends with a glimpse of the texture, so that the texels must be ready. */
static void frame(void) {
    GLenum binding = has("upload") ? GL_PIXEL_UNPACK_BUFFER : GL_PIXEL_PACK_BUFFER;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, texture_target);
    glBindBuffer(binding, buffer);
    move();
    glBindBuffer(binding, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, small_target);
    cover();
    if (other_target) glBindFramebuffer(GL_READ_FRAMEBUFFER, other_target);
}

const Family TRANSFERS = {{"transfer", prepare, frame}, (const char *const[]){
    "upload,read/rgba8/rgba,bgra,rgb,bgr/bytes",
    "upload,read/rgba8,rgba16f,rgba32f/rgba,rgb/floats",
    "upload,read/rgba16f/rgba/halves,bytes",
    "upload,read/r8/red/bytes",
    "upload,read/r16/red/shorts",
    "upload,read/r16f,r32f/red/floats",
    "upload,read/rgba8/rgba,rgb/bytes/buffer",
    "upload,read/rgba16f/rgba/floats/buffer",
    "respecify,get/rgb8,srgb/rgb/bytes",
    "read/depth24/depth/floats,ints",
    "read/rgba32f/rgba/bytes",
    "mipmap,copy,blit,shrink/rgba8,srgb,rgba16f",
    NULL}};
