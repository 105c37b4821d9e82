/* What each kind of context allows. */
#include "objects.h"

#include <EGL/egl.h>

#define VERSION(major, minor) EGL_CONTEXT_MAJOR_VERSION, major, EGL_CONTEXT_MINOR_VERSION, minor
#define COMPATIBILITY EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT

/* Returns the profile. Every version that can be asked for gets 4.6. */
static GLint request(const EGLint *attributes) {
    EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
    CHECK(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
    CHECK(eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, attributes)));
    CHECK(integer(GL_MAJOR_VERSION) == 4 && integer(GL_MINOR_VERSION) == 6);
    return integer(GL_CONTEXT_PROFILE_MASK);
}

static int compiles(const char *source) {
    GLint status = -1;
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &status);
    return status;
}

static void versions_and_flags(void) {
    CHECK_EQUAL(request((EGLint[]){VERSION(1, 2), EGL_NONE}), GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    CHECK_EQUAL(request((EGLint[]){VERSION(3, 0), EGL_NONE}), GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    CHECK_EQUAL(request((EGLint[]){VERSION(3, 3), COMPATIBILITY, EGL_NONE}), GL_CONTEXT_COMPATIBILITY_PROFILE_BIT);
    CHECK_EQUAL(request((EGLint[]){VERSION(3, 2), EGL_NONE}), GL_CONTEXT_CORE_PROFILE_BIT);
    CHECK(integer(GL_CONTEXT_FLAGS) == 0 && !glIsEnabled(GL_DEBUG_OUTPUT));
    CHECK_ERROR(glLineWidth(2), GL_NO_ERROR);

    request((EGLint[]){VERSION(3, 3), EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_TRUE, EGL_NONE});
    CHECK_EQUAL(integer(GL_CONTEXT_FLAGS), GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
    CHECK_ERROR(glLineWidth(2), GL_INVALID_VALUE);

    request((EGLint[]){VERSION(3, 3), EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE, EGL_NONE});
    CHECK(integer(GL_CONTEXT_FLAGS) == GL_CONTEXT_FLAG_DEBUG_BIT && glIsEnabled(GL_DEBUG_OUTPUT));
}

/* Each call is legal in a compatibility context, and has this error in a core one. */
#define REMOVED(call, error) CHECK_ERROR(call, is_core ? error : GL_NO_ERROR)

static void removed_features(int is_core) {
    GLuint array;
    open_context(4, 4, is_core ? TILEGL_CORE_PROFILE : 0);
    REMOVED(glLoadIdentity(), GL_INVALID_OPERATION);
    REMOVED(glColor3f(1, 0, 0), GL_INVALID_OPERATION);
    REMOVED(glGenLists(1), GL_INVALID_OPERATION);
    REMOVED(glEnable(GL_LIGHTING), GL_INVALID_ENUM);
    REMOVED(glGetString(GL_EXTENSIONS), GL_INVALID_ENUM);
    REMOVED(glBindTexture(GL_TEXTURE_2D, 77), GL_INVALID_OPERATION);
    REMOVED(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP), GL_INVALID_ENUM);
    REMOVED(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 3, 3, 1, GL_RGB, GL_FLOAT, NULL), GL_INVALID_VALUE);
    REMOVED(glPolygonMode(GL_FRONT, GL_LINE), GL_INVALID_ENUM);
    REMOVED(glClear(GL_ACCUM_BUFFER_BIT), GL_INVALID_VALUE);
    REMOVED(glDrawArrays(GL_POINTS, 0, 1), GL_INVALID_OPERATION);
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    REMOVED(glDrawArrays(GL_QUADS, 0, 4), GL_INVALID_ENUM);
    CHECK_EQUAL(compiles(GLSL "void main() { gl_Position = ftransform(); }"), !is_core);
    CHECK(!compiles("#version 330\nvoid main() { gl_Position = gl_Vertex; }"));
}

static void old_beside_new(void) {
    open_context(4, 4, 0);
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA16F, 4, 4, 0));
    use_program(GLSL "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color.bgra; }", NULL, NULL);
    glNewList(1, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glColor3f(1, 0, 0);
    cover();
    glEndList();
    glCallList(1);
    CHECK_RECT(0, 0, 2, 4, CLEAR);
    CHECK_RECT(2, 0, 2, 4, BLUE);
}

int main(void) {
    unsetenv("DISPLAY");
    versions_and_flags();
    removed_features(0);
    removed_features(1);
    old_beside_new();
    return finish();
}
