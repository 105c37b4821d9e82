/* OpenGL ES 1.1: fixed-point numbers, and what it adds to and takes from fixed function. */
#include "check.h"
#include "es1.h"

#define COMMAND(name, ...) ((void (*)(__VA_ARGS__))eglGetProcAddress(#name))
enum { ONE = 1 << 16, POINT_SIZE_ARRAY_OES = 0x8B9C, TEXTURE_GEN_STR_OES = 0x8D60, MODELVIEW_BITS_OES = 0x898D };

static void check_what_it_lacks(void) {
    CHECK(!strncmp((const char *)glGetString(GL_VERSION), "OpenGL ES-CM 1.1 ", 17));
    CHECK_ERROR(glBegin(GL_POINTS), GL_INVALID_OPERATION);
    CHECK_ERROR(glCreateProgram(), GL_INVALID_OPERATION);
    CHECK_ERROR(glEnable(GL_TEXTURE_1D), GL_INVALID_ENUM);
    CHECK_ERROR(glEnableClientState(GL_FOG_COORD_ARRAY), GL_INVALID_ENUM);
    CHECK_ERROR(glLightModelf(GL_LIGHT_MODEL_LOCAL_VIEWER, 1), GL_INVALID_ENUM);
    CHECK_ERROR(glMaterialf(GL_FRONT, GL_SHININESS, 1), GL_INVALID_ENUM);
    CHECK_ERROR(glVertexPointer(2, GL_INT, 0, NULL), GL_INVALID_ENUM);
    CHECK_ERROR(glColorPointer(3, GL_FLOAT, 0, NULL), GL_INVALID_VALUE);
}

/* Numbers are scaled, and enums are not. */
static void check_fixed_point(void) {
    GLfixed values[16];
    GLint exponents[16];
    glFogxOES(GL_FOG_MODE, GL_LINEAR);
    glFogxOES(GL_FOG_END, 5 * ONE / 2);
    CHECK_EQUAL(integer(GL_FOG_MODE), GL_LINEAR);
    glGetFixedvOES(GL_FOG_END, values);
    CHECK_EQUAL(values[0], 5 * ONE / 2);
    glTexEnvxOES(GL_TEXTURE_ENV, GL_RGB_SCALE, 2 * ONE);
    glGetTexEnvxvOES(GL_TEXTURE_ENV, GL_RGB_SCALE, values);
    glGetTexEnvxvOES(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, values + 1);
    CHECK(values[0] == 2 * ONE && values[1] == GL_MODULATE);
    glTexParameterxOES(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glGetTexParameterxvOES(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, values);
    CHECK_EQUAL(values[0], GL_NEAREST);
    glScalexOES(-6 * ONE, ONE, ONE);
    CHECK_EQUAL(glQueryMatrixxOES(values, exponents), 0);
    CHECK(values[0] == -3 * ONE / 4 && exponents[0] == 3 && values[1] == 0);
    CHECK_EQUAL((GLuint)integer(MODELVIEW_BITS_OES), 0xc0c00000);
    glLoadIdentity();
}

static void check_drawing(void) {
    const GLbyte corners[] = {0, 0, 4, 0, 0, 4, 4, 4, 10, 10, 6, 14};
    const GLfixed sizes[] = {0, 0, 0, 0, 4 * ONE, 2 * ONE};
    glOrthoxOES(0, 16 * ONE, 0, 16 * ONE, -ONE, ONE);
    glClearColorxOES(0, 0, ONE, ONE);
    glClear(GL_COLOR_BUFFER_BIT);
    glColor4xOES(ONE, ONE / 2, 0, ONE);
    glVertexPointer(2, GL_BYTE, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    CHECK_RECT(0, 0, 4, 4, 0xff8000ff);
    CHECK_RECT(4, 0, 1, 5, BLUE);
    COMMAND(glPointSizePointerOES, GLenum, GLsizei, const void *)(GL_FIXED, 0, sizes);
    glEnableClientState(POINT_SIZE_ARRAY_OES);
    glDrawArrays(GL_POINTS, 4, 2);
    CHECK_RECT(8, 8, 4, 4, 0xff8000ff);
    CHECK_RECT(5, 13, 2, 2, 0xff8000ff);
    CHECK_RECT(7, 7, 1, 9, BLUE);
}

static void check_cube_coordinates(void) {
    GLint mode = 0;
    glEnable(TEXTURE_GEN_STR_OES);
    CHECK(glIsEnabled(TEXTURE_GEN_STR_OES));
    COMMAND(glGetTexGenivOES, GLenum, GLenum, GLint *)(TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE, &mode);
    CHECK_EQUAL(mode, GL_REFLECTION_MAP);
    CHECK_ERROR(glTexGenxOES(TEXTURE_GEN_STR_OES, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP), GL_INVALID_ENUM);
}

int main(void) {
    CHECK(open_es1_context(16, 16) != NULL);
    check_what_it_lacks();
    check_fixed_point();
    check_drawing();
    check_cube_coordinates();
    return finish();
}
