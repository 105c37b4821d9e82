/* glDrawPixels, glCopyPixels, glBitmap and glReadPixels, with their storage, transfer and zoom state, and glAccum. */
#include "objects.h"

static void draw_pair(int x, int y) {
    glWindowPos2i(x, y);
    glDrawPixels(2, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, (uint32_t[]){RED, BLUE});
}

static void zoom_and_copy(void) {
    glPixelZoom(-2, 3);
    draw_pair(4, 0);
    CHECK_RECT(0, 0, 2, 3, BLUE);
    CHECK_RECT(2, 0, 2, 3, RED);
    CHECK_RECT(0, 3, 8, 5, CLEAR);
    glPixelZoom(1, 1);
    glWindowPos2i(1, 0);
    glCopyPixels(0, 0, 4, 1, GL_COLOR);
    CHECK_RECT(0, 0, 3, 1, BLUE);
    CHECK_RECT(3, 0, 2, 1, RED);
}

static void transfer(void) {
    glPushAttrib(GL_PIXEL_MODE_BIT);
    glPixelTransferf(GL_RED_SCALE, 0.5f);
    glPixelTransferf(GL_GREEN_BIAS, 1);
    draw_pair(0, 4);
    glPixelMapfv(GL_PIXEL_MAP_I_TO_G, 2, (float[]){0, 1});
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, (float[]){1});
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    /* Indices that become colours skip the index-to-index map, which would send them all to zero. */
    glPixelTransferi(GL_MAP_COLOR, GL_TRUE);
    glWindowPos2i(2, 4);
    glDrawPixels(1, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, (uint8_t[]){2});
    glPopAttrib();
    CHECK_PIXEL(0, 4, 0x80ff00ffu);
    CHECK_PIXEL(2, 4, GREEN);
}

static void packing(void) {
    uint8_t bytes[8];
    memset(bytes, 7, sizeof bytes);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
    glBufferData(GL_PIXEL_PACK_BUFFER, sizeof bytes, bytes, GL_STREAM_READ);
    glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
    CHECK_ERROR(glReadPixels(0, 0, 5, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, NULL), GL_INVALID_OPERATION);
    glReadPixels(-1, 0, 2, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, (void *)2);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, sizeof bytes, bytes);
    CHECK(memcmp(bytes, (uint8_t[]){7, 7, 7, 7, 0x00, 0x1f, 7, 7}, sizeof bytes) == 0);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glPixelStorei(GL_PACK_SWAP_BYTES, GL_FALSE);
    CHECK_ERROR(glReadnPixelsARB(0, 0, 3, 1, GL_RGBA, GL_UNSIGNED_BYTE, sizeof bytes, bytes), GL_INVALID_OPERATION);
}

static void bitmaps_and_shaders(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glNewList(1, GL_COMPILE);
    glBitmap(2, 1, 0, 0, 3, 0, (uint8_t[]){0x40});
    glEndList();
    glColor3f(0, 1, 0);
    glWindowPos2i(0, 0);
    glCallLists(2, GL_UNSIGNED_BYTE, (uint8_t[]){1, 1});
    for (int x = 0; x < 6; x++) CHECK_PIXEL(x, 0, x % 3 == 1 ? GREEN : CLEAR);
    CHECK_EQUAL(integer(GL_CURRENT_RASTER_POSITION), 6);
    use_program(NULL, NULL, "void main() { gl_FragColor = gl_Color.brga; }");
    draw_pair(0, 1);
    CHECK_PIXEL(0, 1, GREEN);
    CHECK_PIXEL(1, 1, RED);
    glUseProgram(0);
}

static void depth_and_stencil(void) {
    uint8_t stencil = 0;
    glEnable(GL_DEPTH_TEST);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.5f, 0);
    glWindowPos2i(0, 2);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, (float[]){0.25f, 0.75f});
    CHECK_PIXEL(0, 2, GREEN);
    CHECK_PIXEL(1, 2, CLEAR);
    CHECK_NEAR(depth_at(0, 2), 0.25, 1e-6);
    glStencilMask(0x0f);
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT, (uint16_t[]){0x1234});
    glReadPixels(0, 2, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
    CHECK_EQUAL(stencil, 4);
}

static void depth_keeps_its_range_and_precision(void) {
    glClearBufferfv(GL_DEPTH, 0, (float[]){0.75f});
    glPixelTransferf(GL_DEPTH_SCALE, 2);
    CHECK_EQUAL(depth_at(0, 0), 1);
    glPixelTransferf(GL_DEPTH_SCALE, 1);
    new_framebuffer(GL_DEPTH_STENCIL_ATTACHMENT, new_texture(GL_TEXTURE_2D, GL_DEPTH32F_STENCIL8, 4, 1, 0));
    glDepthFunc(GL_ALWAYS);
    glWindowPos2i(0, 0);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, (float[]){1e-9f, 3});
    glWindowPos2i(2, 0);
    glCopyPixels(0, 0, 1, 1, GL_DEPTH);
    glWindowPos2i(3, 0);
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, (float[]){3, 0});
    for (int x = 0; x < 4; x++) CHECK_EQUAL(depth_at(x, 0), x % 2 ? 1 : 1e-9f);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void accumulation(void) {
    glClearAccum(0.25f, 0, 0, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    glAccum(GL_ACCUM, 0.5f);
    glAccum(GL_MULT, 0.5f);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_FALSE);
    glAccum(GL_RETURN, 2);
    CHECK_PIXEL(0, 2, 0x408000ffu);
}

int main(void) {
    open_context(8, 8, 0);
    zoom_and_copy();
    transfer();
    packing();
    bitmaps_and_shaders();
    depth_and_stencil();
    depth_keeps_its_range_and_precision();
    accumulation();
    return finish();
}
