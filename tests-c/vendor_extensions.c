/* What vendors added to fixed function, and EXT_debug_label. */
#include "objects.h"

static void check_half_floats(void) {
    glColor4hNV(0x3c00, 0x3800, 0, 0x3c00);
    cover();
    CHECK_PIXEL(0, 0, 0xff8000ff);
}

/* The corners are at a distance of the square root of two from the eye, and in its plane. */
static void check_fog_distance(void) {
    glPushAttrib(GL_FOG_BIT);
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, GL_LINEAR);
    glFogf(GL_FOG_END, 2 * sqrtf(2));
    glColor3f(0, 1, 0);
    cover();
    CHECK_PIXEL(0, 0, GREEN);
    glFogi(GL_FOG_DISTANCE_MODE_NV, GL_EYE_RADIAL_NV);
    cover();
    CHECK_PIXEL(0, 0, 0x008000ff);
    glPopAttrib();
}

static void check_combiners(void) {
    new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, (GLubyte[]){128, 128, 128, 255});
    glEnable(GL_TEXTURE_2D);
    glColor3f(1, 0.5f, 0);
    glTexEnvfv(GL_TEXTURE_ENV, GL_TEXTURE_ENV_COLOR, (GLfloat[]){0, 0.25f, 0.75f, 0});
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE4_NV);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_ADD);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_ALPHA, GL_ADD);
    glTexEnvi(GL_TEXTURE_ENV, GL_OPERAND2_RGB, GL_SRC_COLOR);
    cover();
    CHECK_PIXEL(0, 0, 0x8080bfff);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_MODULATE_ADD_ATI);
    cover();
    CHECK_PIXEL(0, 0, 0xffa060ff);
    glDisable(GL_TEXTURE_2D);
}

static void check_depth_as_color(void) {
    glClearDepth(0x204080 / 16777215.0);
    glClearStencil(0x55);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glCopyPixels(0, 0, 1, 1, GL_DEPTH_STENCIL_TO_RGBA_NV);
    CHECK_PIXEL(0, 0, 0x20408055);
    glCopyPixels(0, 0, 1, 1, GL_DEPTH_STENCIL_TO_BGRA_NV);
    CHECK_PIXEL(0, 0, 0x80402055);
}

static void check_several_modes(void) {
    const GLenum modes[] = {GL_POINTS, 0, GL_TRIANGLES, 0};
    glVertexPointer(2, GL_FLOAT, 0, (GLfloat[]){0.1f, 0.1f, -1, -1, 3, -1, -1, 3});
    glEnableClientState(GL_VERTEX_ARRAY);
    GLuint query = begin_query(GL_SAMPLES_PASSED);
    glNewList(1, GL_COMPILE_AND_EXECUTE);
    glMultiModeDrawArraysIBM(modes, (GLint[]){0, 1}, (GLsizei[]){1, 3}, 2, 2 * sizeof *modes);
    glMultiModeDrawElementsIBM(modes, (GLsizei[]){1, 3}, GL_UNSIGNED_BYTE, (const void *[]){"\0", "\1\2\3"}, 2, 2 * sizeof *modes);
    glEndList();
    glCallList(1);
    CHECK_EQUAL(end_query(GL_SAMPLES_PASSED, query), 4 * 17);
}

static void check_labels(void) {
    char label[8];
    GLuint buffer = new_buffer(GL_ARRAY_BUFFER, 4, NULL);
    glLabelObjectEXT(GL_BUFFER_OBJECT_EXT, buffer, 0, "mesh");
    glGetObjectLabel(GL_BUFFER, buffer, sizeof label, NULL, label);
    CHECK(!strcmp(label, "mesh"));
    CHECK_ERROR(glLabelObjectEXT(GL_QUERY_OBJECT_EXT, 99, 0, "none"), GL_INVALID_OPERATION);
}

int main(void) {
    open_context(4, 4, 0);
    check_half_floats();
    check_fog_distance();
    check_combiners();
    check_depth_as_color();
    check_several_modes();
    check_labels();
    return finish();
}
