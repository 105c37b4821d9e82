/* Matrices, lighting, texture environments, fog and clip planes. */
#include "objects.h"

static void matrices(void) {
    GLfloat m[16];
    glPushMatrix();
    glTranslatef(1, 2, 3);
    glRotatef(90, 0, 0, 5);
    glGetFloatv(GL_MODELVIEW_MATRIX, m);
    CHECK(m[0] == 0 && m[1] == 1 && m[4] == -1 && m[12] == 1 && m[14] == 3);
    glGetFloatv(GL_TRANSPOSE_MODELVIEW_MATRIX, m);
    CHECK(m[4] == 1 && m[3] == 1);
    CHECK_EQUAL(integer(GL_MODELVIEW_STACK_DEPTH), 2);
    glPopMatrix();
    CHECK_ERROR(glPopMatrix(), GL_STACK_UNDERFLOW);
    CHECK_ERROR(glFrustum(-1, 1, -1, 1, 0, 1), GL_INVALID_VALUE);
    CHECK_ERROR(glOrtho(1, 1, -1, 1, 0, 1), GL_INVALID_VALUE);
}

static void lighting(void) {
    const GLfloat none[4] = {0, 0, 0, 1}, red[4] = {1, 0, 0, 1}, blue[4] = {0, 0, 1, 1}, above[4] = {0, 0, 1000, 1};
    GLfloat got[4];
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    cover();
    CHECK_PIXEL(8, 8, 0xd6d6d6ffu); /* 0.2 * 0.2 + 0.8 */

    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, none);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, red);
    glMaterialfv(GL_FRONT, GL_SPECULAR, blue);
    glMaterialf(GL_FRONT, GL_SHININESS, 2);
    glEnable(GL_NORMALIZE);
    glNormal3f(3, 0, 4);
    cover();
    CHECK_PIXEL(8, 8, 0xcc00a3ffu); /* 0.8, and its square */

    glNormal3f(0, 0, 1);
    glLightfv(GL_LIGHT0, GL_POSITION, above);
    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.001f);
    cover();
    CHECK_PIXEL(8, 8, 0x800080ffu);

    glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glColorMaterial(GL_BACK, GL_EMISSION);
    glEnable(GL_COLOR_MATERIAL);
    glColor3f(0, 1, 0);
    glRectf(1, -1, -1, 1);
    CHECK_PIXEL(8, 8, GREEN);
    glDisable(GL_COLOR_MATERIAL);
    glColor3f(1, 1, 1);
    glGetMaterialfv(GL_BACK, GL_EMISSION, got);
    CHECK(got[0] == 0 && got[1] == 1);

    glMaterialfv(GL_FRONT, GL_SPECULAR, none);
    glBegin(GL_POINTS);
    glVertex2f(-0.95f, -0.95f);
    glMaterialfv(GL_FRONT, GL_DIFFUSE, blue);
    glVertex2f(0.95f, -0.95f);
    glEnd();
    CHECK_PIXEL(0, 0, RED);
    CHECK_PIXEL(15, 0, BLUE);

    CHECK_ERROR(glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 100), GL_INVALID_VALUE);
    CHECK_ERROR(glMaterialf(GL_FRONT, GL_AMBIENT, 0), GL_INVALID_ENUM);
    glPopAttrib();
    glGetMaterialfv(GL_FRONT, GL_DIFFUSE, got);
    CHECK(got[0] == 0.8f && !glIsEnabled(GL_LIGHTING));
}

static void texturing(void) {
    const GLubyte texels[2][4] = {{255, 128, 0, 128}, {0, 0, 255, 255}};
    const GLfloat plane[4] = {0.5f, 0, 0, 0.5f};
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGBA8, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_1D);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_OBJECT_LINEAR);
    glTexGenfv(GL_S, GL_OBJECT_PLANE, plane);
    glEnable(GL_TEXTURE_GEN_S);
    glColor4f(0.5f, 1, 1, 1);
    cover();
    CHECK_PIXEL(2, 8, 0x80800080u);
    CHECK_PIXEL(13, 8, BLUE);

    glMatrixMode(GL_TEXTURE);
    glTranslatef(0.5f, 0, 0);
    cover();
    CHECK_PIXEL(2, 8, BLUE);
    glLoadIdentity();

    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_SUBTRACT);
    glTexEnvi(GL_TEXTURE_ENV, GL_ALPHA_SCALE, 2);
    cover();
    CHECK_PIXEL(2, 8, 0x800000ffu);
    CHECK_ERROR(glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_DOT3_RGB), GL_INVALID_ENUM);
    CHECK_ERROR(glTexGeni(GL_Q, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP), GL_INVALID_ENUM);
    glPopAttrib();
}

/* A texel outside [0, 1] is clamped before it is combined, unless fragment colours are not (GL 4.6 §16.1). */
static void signed_texels(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB16F, 2, 0, GL_RGB, GL_FLOAT, (float[]){-3, 1, 0, 2, 5, 1});
    glGenerateMipmap(GL_TEXTURE_1D);
    glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_BASE_LEVEL, 1);
    glEnable(GL_TEXTURE_1D);
    glColor3f(-1, 0.25f, 1);
    glClampColor(GL_CLAMP_VERTEX_COLOR, GL_FALSE);
    cover();
    CHECK_PIXEL(0, 0, 0x004080ffu);
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, GL_FALSE);
    cover();
    CHECK_PIXEL(0, 0, 0x80bf80ffu);
    glPopAttrib();
}

/* The distance is from the eye, not from its plane (GL 4.6 §14.4). Here it is 1, at a depth of 0.8. */
static void point_attenuation(void) {
    glPushAttrib(GL_POINT_BIT);
    glClear(GL_COLOR_BUFFER_BIT);
    glPointSize(4);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (float[]){0, 0, 1});
    glBegin(GL_POINTS);
    glVertex3f(0.6f, 0, -0.8f);
    glEnd();
    glPopAttrib();
    CHECK_RECT(11, 6, 4, 4, WHITE);
    CHECK(pixel_at(10, 8) == CLEAR && pixel_at(15, 8) == CLEAR);
}

static void what_the_stack_leaves_alone(void) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    glEnable(GL_PROGRAM_POINT_SIZE);
    glPopAttrib();
    CHECK(glIsEnabled(GL_TEXTURE_CUBE_MAP_SEAMLESS) && !glIsEnabled(GL_PROGRAM_POINT_SIZE));
}

/* Programs with shaders still enable targets and set environments, on whichever unit they bind to. */
static void units_past_fixed_function(void) {
    GLint mode = 0;
    glActiveTexture(GL_TEXTURE0 + integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS) - 1);
    glPushAttrib(GL_TEXTURE_BIT);
    CHECK_ERROR(glEnable(GL_TEXTURE_2D), GL_NO_ERROR);
    CHECK_ERROR(glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE_EXT), GL_NO_ERROR);
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
    CHECK(mode == GL_REPLACE && glIsEnabled(GL_TEXTURE_2D));
    CHECK_ERROR(glEnable(GL_TEXTURE_GEN_S), GL_INVALID_OPERATION);
    CHECK_ERROR(glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE), GL_INVALID_OPERATION);
    glPopAttrib();
    glGetTexEnviv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, &mode);
    CHECK(mode == GL_MODULATE && !glIsEnabled(GL_TEXTURE_2D));
    glActiveTexture(GL_TEXTURE0);
}

static void vectors_need_the_vector_commands(void) {
    CHECK_ERROR(glMaterialf(GL_FRONT, GL_AMBIENT, 1), GL_INVALID_ENUM);
    CHECK_ERROR(glLightModeli(GL_LIGHT_MODEL_AMBIENT, 1), GL_INVALID_ENUM);
    CHECK_ERROR(glTexGend(GL_S, GL_OBJECT_PLANE, 1), GL_INVALID_ENUM);
    CHECK_ERROR(glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 1), GL_INVALID_ENUM);
}

static void fog_and_clipping(void) {
    const GLdouble right[4] = {1, 0, 0, 0};
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glClipPlane(GL_CLIP_PLANE3, right);
    glEnable(GL_CLIP_PLANE3);
    glTranslatef(0, 0, -0.25f);
    cover();
    CHECK_RECT(0, 0, 8, 16, CLEAR);
    CHECK_RECT(8, 0, 8, 16, 0xbfbfbfffu);
}

int main(void) {
    open_context(16, 16, 0);
    matrices();
    lighting();
    texturing();
    signed_texels();
    point_attenuation();
    what_the_stack_leaves_alone();
    units_past_fixed_function();
    vectors_need_the_vector_commands();
    fog_and_clipping();
    return finish();
}
