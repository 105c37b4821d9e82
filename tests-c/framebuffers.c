/* Framebuffer objects: completeness, several draw buffers, clears, blits and resolves. */
#include "check.h"

static void attach(GLenum point, GLuint name, int samples, GLenum format) {
    glBindRenderbuffer(GL_RENDERBUFFER, name);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, 8, 8);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
}

static void completeness_and_clears(void) {
    GLint integers[4];
    glBindFramebuffer(GL_FRAMEBUFFER, 1);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    CHECK_ERROR(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
    attach(GL_COLOR_ATTACHMENT0, 1, 0, GL_RGBA8);
    attach(GL_COLOR_ATTACHMENT1, 2, 4, GL_RGBA16I);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
    attach(GL_COLOR_ATTACHMENT1, 2, 0, GL_RGBA16I);
    attach(GL_DEPTH_STENCIL_ATTACHMENT, 3, 0, GL_DEPTH24_STENCIL8);
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    CHECK(integer(GL_RGBA_INTEGER_MODE_EXT));
    glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT0});
    glClearBufferiv(GL_COLOR, 0, (GLint[]){-5, 6, 7, 8});
    glClearBufferfv(GL_COLOR, 1, (float[]){1, 0, 0, 1});
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.25f, 0x1ab);
    glEnable(GL_SCISSOR_TEST);
    glScissor(4, 0, 4, 8);
    glColorMaski(1, GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
    glClearBufferfv(GL_COLOR, 1, (float[]){0, 1, 1, 0});
    glDisable(GL_SCISSOR_TEST);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    CHECK_RECT(0, 0, 4, 8, RED);
    CHECK_RECT(4, 0, 4, 8, 0xffff00ffu);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, integers);
    CHECK_EQUAL(integers[0], 0x400000ab);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    CHECK_ERROR(pixel_at(0, 0), GL_INVALID_OPERATION);
    glReadPixels(7, 7, 1, 1, GL_RGBA_INTEGER, GL_INT, integers);
    CHECK_EQUAL(integers[0], -5);
    glReadBuffer(GL_COLOR_ATTACHMENT0);
}

static void blit_to_window(GLuint source, int left, int right, GLenum filter) {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, source);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(left, 0, right, 8, 0, 0, 8, 8, GL_COLOR_BUFFER_BIT, filter);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void blits(void) {
    blit_to_window(1, 8, 0, GL_NEAREST);
    CHECK_RECT(4, 0, 4, 8, RED);
    blit_to_window(1, 2, 6, GL_LINEAR);
    CHECK_PIXEL(3, 0, 0xff4000ffu);
}

static void resolves(int samples) {
    glBindFramebuffer(GL_FRAMEBUFFER, 2);
    attach(GL_COLOR_ATTACHMENT0, 4, samples, GL_RGBA8);
    CHECK_EQUAL(integer(GL_SAMPLES), samples);
    glClearBufferfv(GL_COLOR, 0, (float[]){0, 0, 0, 1});
    glRectf(-1, -1, 0.125f, 1);
    CHECK_ERROR(pixel_at(0, 0), GL_INVALID_OPERATION);
    CHECK_ERROR(blit_to_window(2, 0, 4, GL_NEAREST), GL_INVALID_OPERATION);
    blit_to_window(2, 0, 8, GL_NEAREST);
    CHECK_RECT(0, 0, 4, 8, WHITE);
    CHECK_RECT(4, 0, 1, 8, 0x808080ffu);
    CHECK_RECT(5, 0, 3, 8, BLACK);
}

/* The texture is sampled first, so that anything kept from that would be stale afterwards. */
static void rendering_to_a_texture(void) {
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (uint32_t[]){RED});
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_SRGB_DECODE_EXT, GL_SKIP_DECODE_EXT);
    glEnable(GL_TEXTURE_2D);
    glRecti(-1, -1, 1, 1);
    CHECK_PIXEL(0, 0, RED);
    glBindFramebuffer(GL_FRAMEBUFFER, 3);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
    glEnable(GL_FRAMEBUFFER_SRGB);
    glClearBufferfv(GL_COLOR, 0, (float[]){0, 0.5f, 0, 1});
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glDisable(GL_FRAMEBUFFER_SRGB);
    glRecti(-1, -1, 1, 1);
    CHECK_PIXEL(0, 0, 0x00bc00ffu);
}

static void float_blending(void) {
    float color[4];
    glBindFramebuffer(GL_FRAMEBUFFER, 2);
    attach(GL_COLOR_ATTACHMENT0, 4, 0, GL_RGBA16F);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_TRUE);
    glEnable(GL_BLEND);
    glBlendColor(3, 1, 1, 1);
    glBlendFunc(GL_CONSTANT_COLOR, GL_ZERO);
    glRecti(-1, -1, 1, 1);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, color);
    CHECK_EQUAL(color[0], 3);
    glDisable(GL_BLEND);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

int main(void) {
    open_context(8, 8, 0);
    completeness_and_clears();
    blits();
    resolves(4);
    resolves(8);
    float_blending();
    rendering_to_a_texture();
    return finish();
}
