/* OSMesa's buffer formats and pixel store. */
#include "support/check.h"

#include <GL/osmesa.h>

/* Orange in the bottom row of 2 by 2 pixels, and nothing above it. */
static OSMesaContext draw(GLenum format, GLenum type, void *buffer) {
    OSMesaContext context = OSMesaCreateContextExt(format, 16, 0, 0, NULL);
    CHECK(OSMesaMakeCurrent(context, buffer, type, 2, 2));
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glColor4f(1, 0.2f, 0, 0.6f);
    glRectf(-1, -1, 1, 0);
    glFinish();
    return context;
}

int main(void) {
    GLubyte bytes[32] = {0};
    GLushort shorts[16] = {0};
    GLfloat floats[16] = {0};
    OSMesaDestroyContext(draw(OSMESA_ARGB, GL_UNSIGNED_BYTE, bytes));
    CHECK(bytes[0] == 153 && bytes[1] == 255 && bytes[2] == 51 && bytes[9] == 0);
    OSMesaDestroyContext(draw(OSMESA_BGR, GL_UNSIGNED_BYTE, bytes));
    CHECK(bytes[3] == 0 && bytes[4] == 51 && bytes[5] == 255 && bytes[8] == 0);
    OSMesaDestroyContext(draw(OSMESA_RGB, GL_UNSIGNED_SHORT, shorts));
    CHECK(shorts[3] == 65535 && shorts[4] == 13107 && shorts[6] == 0);
    OSMesaDestroyContext(draw(OSMESA_RGB_565, GL_UNSIGNED_SHORT_5_6_5, shorts));
    CHECK_EQUAL(shorts[1], 31 << 11 | 13 << 5);
    OSMesaDestroyContext(draw(OSMESA_BGRA, GL_FLOAT, floats));
    CHECK(floats[4] == 0 && floats[5] == 0.2f && floats[6] == 1 && floats[7] == 0.6f);

    GLint width, height, size;
    void *depths;
    OSMesaContext context = draw(OSMESA_RGBA, GL_UNSIGNED_BYTE, bytes);
    CHECK(OSMesaGetDepthBuffer(context, &width, &height, &size, &depths) && width == 2 && size == 2);
    CHECK(((GLushort *)depths)[0] == 32768 && ((GLushort *)depths)[3] == 65535);
    OSMesaPixelStore(OSMESA_Y_UP, 0);
    OSMesaPixelStore(OSMESA_ROW_LENGTH, 4);
    glRectf(-1, -1, 1, 0);
    glFinish();
    CHECK(bytes[0] == 0 && bytes[16] == 255 && bytes[24] == 0);
    CHECK_ERROR(OSMesaPixelStore(OSMESA_ROW_LENGTH, -1), GL_INVALID_VALUE);

    GLint bits = 0;
    CHECK_ERROR(glDrawBuffer(GL_BACK), GL_INVALID_OPERATION);
    glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_FRONT, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE, &bits);
    CHECK_EQUAL(bits, 8);

    const int core[] = {OSMESA_DEPTH_BITS, 32, OSMESA_PROFILE, OSMESA_CORE_PROFILE, OSMESA_CONTEXT_MAJOR_VERSION, 3,
                        OSMESA_CONTEXT_MINOR_VERSION, 2, 0};
    CHECK(OSMesaMakeCurrent(OSMesaCreateContextAttribs(core, context), floats, GL_FLOAT, 2, 2));
    CHECK_EQUAL(integer(GL_CONTEXT_PROFILE_MASK), GL_CONTEXT_CORE_PROFILE_BIT);
    CHECK(!OSMesaCreateContext(OSMESA_COLOR_INDEX, NULL));
    return finish();
}
