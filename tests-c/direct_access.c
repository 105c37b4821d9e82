/* Commands that take an object's name, and those that bind many objects. Neither touches another binding. */
#include "objects.h"

static GLuint created_texture(GLenum target) {
    GLuint texture;
    glCreateTextures(target, 1, &texture);
    return texture;
}

static void buffers(void) {
    GLuint names[2], generated;
    char text[5] = "";
    glCreateBuffers(2, names);
    glNamedBufferStorage(names[0], 4, "abcd", GL_MAP_READ_BIT);
    glNamedBufferData(names[1], 4, NULL, GL_STATIC_DRAW);
    glClearNamedBufferData(names[1], GL_R8, GL_RED, GL_UNSIGNED_BYTE, "-");
    glCopyNamedBufferSubData(names[0], names[1], 2, 1, 2);
    glGetNamedBufferSubData(names[1], 0, 4, text);
    CHECK(!strcmp(text, "-cd-"));
    CHECK_EQUAL(*(char *)glMapNamedBufferRange(names[0], 1, 1, GL_MAP_READ_BIT), 'b');
    CHECK(glUnmapNamedBuffer(names[0]));
    CHECK_ERROR(glNamedBufferSubData(names[0], 0, 1, "x"), GL_INVALID_OPERATION);
    glGenBuffers(1, &generated);
    CHECK_ERROR(glNamedBufferData(generated, 4, NULL, GL_STATIC_DRAW), GL_INVALID_OPERATION);
}

static void a_cube_map_is_six_layers(void) {
    GLuint cube = created_texture(GL_TEXTURE_CUBE_MAP);
    GLubyte faces[6] = {0}, one = 0;
    glTextureStorage2D(cube, 1, GL_R8, 1, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTextureSubImage3D(cube, 0, 0, 0, 2, 1, 1, 3, GL_RED, GL_UNSIGNED_BYTE, "abc");
    glGetTextureImage(cube, 0, GL_RED, GL_UNSIGNED_BYTE, sizeof faces, faces);
    CHECK(!memcmp(faces, "\0\0abc\0", 6));
    glGetTextureSubImage(cube, 0, 0, 0, 3, 1, 1, 1, GL_RED, GL_UNSIGNED_BYTE, 1, &one);
    CHECK_EQUAL(one, 'b');
    CHECK_ERROR(glGetTextureImage(cube, 0, GL_RED, GL_UNSIGNED_BYTE, 5, faces), GL_INVALID_OPERATION);
    CHECK_ERROR(glTextureSubImage2D(cube, 0, 0, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, faces), GL_INVALID_OPERATION);
    CHECK_EQUAL(integer(GL_TEXTURE_BINDING_CUBE_MAP), 0);
}

static void framebuffers(void) {
    GLuint framebuffer, texture = created_texture(GL_TEXTURE_2D);
    glCreateFramebuffers(1, &framebuffer);
    glTextureStorage2D(texture, 1, GL_RGBA8, 4, 4);
    CHECK_EQUAL(glCheckNamedFramebufferStatus(framebuffer, GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
    glNamedFramebufferTexture(framebuffer, GL_COLOR_ATTACHMENT0, texture, 0);
    glClearNamedFramebufferfv(framebuffer, GL_COLOR, 0, (GLfloat[]){0, 0, 1, 1});
    glColor3f(1, 0, 0);
    cover();
    glBlitNamedFramebuffer(framebuffer, 0, 0, 0, 4, 4, 0, 0, 2, 2, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    CHECK_RECT(0, 0, 2, 2, BLUE);
    CHECK_PIXEL(2, 2, RED);
    CHECK(!integer(GL_DRAW_FRAMEBUFFER_BINDING) && !integer(GL_READ_FRAMEBUFFER_BINDING));
}

static void a_framebuffer_needs_no_attachment(void) {
    GLuint framebuffer;
    glCreateFramebuffers(1, &framebuffer);
    glNamedFramebufferParameteri(framebuffer, GL_FRAMEBUFFER_DEFAULT_WIDTH, 5);
    glNamedFramebufferParameteri(framebuffer, GL_FRAMEBUFFER_DEFAULT_HEIGHT, 3);
    glNamedFramebufferParameteri(framebuffer, GL_FRAMEBUFFER_DEFAULT_SAMPLES, 4);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    GLuint query = begin_query(GL_SAMPLES_PASSED);
    cover();
    CHECK_EQUAL(end_query(GL_SAMPLES_PASSED, query), 5 * 3 * 4);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_ERROR(glFramebufferParameteri(GL_FRAMEBUFFER, GL_FRAMEBUFFER_DEFAULT_WIDTH, 1), GL_INVALID_OPERATION);
}

static void vertex_arrays(void) {
    /* Green, as floats of eleven, eleven and ten bits. */
    const struct { GLfloat corners[6]; GLuint color; } data = {{-1, -1, 3, -1, -1, 3}, 15u << 17};
    GLuint array, buffer;
    glCreateBuffers(1, &buffer);
    glNamedBufferStorage(buffer, sizeof data, &data, 0);
    glCreateVertexArrays(1, &array);
    glVertexArrayVertexBuffers(array, 2, 2, (GLuint[]){buffer, buffer}, (GLintptr[]){0, 24}, (GLsizei[]){8, 0});
    glVertexArrayAttribFormat(array, 0, 2, GL_FLOAT, GL_FALSE, 0);
    glVertexArrayAttribFormat(array, 1, 3, GL_UNSIGNED_INT_10F_11F_11F_REV, GL_FALSE, 0);
    for (int index = 0; index < 2; index++) {
        glVertexArrayAttribBinding(array, index, 2 + index);
        glEnableVertexArrayAttrib(array, index);
    }
    glBindVertexArray(array);
    use_program(GLSL "layout(location = 0) in vec4 at; layout(location = 1) in vec4 tint;\n"
                     "void main() { gl_Position = at; gl_FrontColor = tint; }", NULL, NULL);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_PIXEL(1, 1, GREEN);
    glBindVertexArray(0);
    glUseProgram(0);
}

static void one_bad_name_leaves_the_others_bound(void) {
    GLuint buffer, texture = created_texture(GL_TEXTURE_3D);
    GLint bound = 0;
    CHECK_ERROR(glBindTextures(0, 2, (GLuint[]){texture, 999}), GL_INVALID_OPERATION);
    CHECK_EQUAL(integer(GL_TEXTURE_BINDING_3D), texture);
    glBindTextures(0, 1, NULL);
    CHECK_EQUAL(integer(GL_TEXTURE_BINDING_3D), 0);
    glCreateBuffers(1, &buffer);
    CHECK_ERROR(glBindBuffersBase(GL_UNIFORM_BUFFER, 3, 2, (GLuint[]){999, buffer}), GL_INVALID_OPERATION);
    glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, 4, &bound);
    CHECK(bound == (GLint)buffer && integer(GL_UNIFORM_BUFFER_BINDING) == 0);
}

static void a_list_keeps_its_pixels(void) {
    GLuint texture = created_texture(GL_TEXTURE_1D);
    GLubyte pixels[2] = {7, 9};
    glTextureStorage1D(texture, 1, GL_R8, 2);
    glNewList(1, GL_COMPILE);
    glClearTexImage(texture, 0, GL_RED, GL_UNSIGNED_BYTE, pixels);
    glTextureSubImage1D(texture, 0, 1, 1, GL_RED, GL_UNSIGNED_BYTE, pixels + 1);
    glEndList();
    pixels[0] = pixels[1] = 0;
    glCallList(1);
    glGetTextureImage(texture, 0, GL_RED, GL_UNSIGNED_BYTE, 2, pixels);
    CHECK(pixels[0] == 7 && pixels[1] == 9);
}

int main(void) {
    open_context(8, 8, 0);
    buffers();
    a_cube_map_is_six_layers();
    framebuffers();
    a_framebuffer_needs_no_attachment();
    vertex_arrays();
    one_bad_name_leaves_the_others_bound();
    a_list_keeps_its_pixels();
    return finish();
}
