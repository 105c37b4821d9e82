/* EXT_direct_state_access: its commands act on what they name, and leave every selector as it was. */
#include "objects.h"

static void check_matrices(void) {
    GLfloat matrix[16];
    glMatrixTranslatefEXT(GL_PROJECTION, 3, 0, 0);
    glMatrixScaledEXT(GL_TEXTURE2, 5, 1, 1);
    glGetFloatv(GL_PROJECTION_MATRIX, matrix);
    CHECK_EQUAL(matrix[12], 3);
    glGetFloatIndexedvEXT(GL_TEXTURE_MATRIX, 2, matrix);
    CHECK_EQUAL(matrix[0], 5);
    CHECK_ERROR(glMatrixPopEXT(GL_PROJECTION), GL_STACK_UNDERFLOW);
    CHECK(integer(GL_MATRIX_MODE) == GL_MODELVIEW && integer(GL_ACTIVE_TEXTURE) == GL_TEXTURE0);
    glMatrixLoadIdentityEXT(GL_PROJECTION);
}

/* A display list keeps the name that it was given, and its own copy of the texels. */
static void check_textures(void) {
    GLubyte texel[] = {0, 255, 0, 255};
    GLuint bound = new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    glNewList(1, GL_COMPILE);
    glTextureImage2DEXT(40, GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, texel);
    glBindMultiTextureEXT(GL_TEXTURE1, GL_TEXTURE_2D, 40);
    glMultiTexEnviEXT(GL_TEXTURE1, GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_REPLACE);
    glEnableIndexedEXT(GL_TEXTURE_2D, 1);
    glEndList();
    texel[0] = 255;
    CHECK(!glIsTexture(40) && !glIsEnabledIndexedEXT(GL_TEXTURE_2D, 1));
    glCallList(1);
    glColor3f(1, 0, 0);
    cover();
    CHECK_PIXEL(0, 0, GREEN);
    CHECK_ERROR(glTextureParameteriEXT(40, GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_NEAREST), GL_INVALID_OPERATION);
    CHECK(integer(GL_TEXTURE_BINDING_2D) == (GLint)bound && !glIsEnabled(GL_TEXTURE_2D));
    glDisableIndexedEXT(GL_TEXTURE_2D, 1);
}

static void check_objects(void) {
    const GLfloat corners[] = {9, 9, -1, -1, 3, -1, -1, 3};
    GLuint array;
    GLint value;
    glGenVertexArrays(1, &array);
    glNamedBufferDataEXT(7, sizeof corners, corners, GL_STATIC_DRAW);
    glVertexArrayVertexOffsetEXT(array, 7, 2, GL_FLOAT, 0, 8);
    glEnableVertexArrayEXT(array, GL_VERTEX_ARRAY);
    glGetVertexArrayIntegervEXT(array, GL_VERTEX_ARRAY_BUFFER_BINDING, &value);
    CHECK_EQUAL(value, 7);
    CHECK_ERROR(glVertexArrayColorOffsetEXT(array, 0, 4, GL_FLOAT, 0, 8), GL_INVALID_OPERATION);
    glNamedRenderbufferStorageEXT(5, GL_RGBA8, 4, 4);
    glNamedFramebufferRenderbufferEXT(3, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, 5);
    glFramebufferDrawBufferEXT(3, GL_COLOR_ATTACHMENT1);
    glFramebufferReadBufferEXT(3, GL_COLOR_ATTACHMENT1);
    const GLenum bindings[] = {GL_VERTEX_ARRAY_BINDING,     GL_ARRAY_BUFFER_BINDING,     GL_COPY_WRITE_BUFFER_BINDING,
                               GL_DRAW_FRAMEBUFFER_BINDING, GL_READ_FRAMEBUFFER_BINDING, GL_RENDERBUFFER_BINDING};
    for (size_t i = 0; i < sizeof bindings / sizeof *bindings; i++) CHECK_EQUAL(integer(bindings[i]), 0);
    glBindFramebuffer(GL_FRAMEBUFFER, 3);
    glBindVertexArray(array);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_RECT(0, 0, 4, 4, RED);
}

static void check_client_defaults(void) {
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPushClientAttribDefaultEXT(GL_CLIENT_ALL_ATTRIB_BITS);
    CHECK(integer(GL_UNPACK_ALIGNMENT) == 4 && !glIsEnabled(GL_VERTEX_ARRAY));
    glPopClientAttrib();
    CHECK(integer(GL_UNPACK_ALIGNMENT) == 1 && glIsEnabled(GL_VERTEX_ARRAY));
}

int main(void) {
    open_context(4, 4, 0);
    check_matrices();
    check_textures();
    check_objects();
    check_client_defaults();
    return finish();
}
