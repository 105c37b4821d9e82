/* What each C client draws once its toolkit has made a context: textured, translucent cubes over a shadow map.
 * Include the toolkit's GL declarations first. */
#ifndef SCENE_H
#define SCENE_H

#include "frame.h"

enum { SAMPLES = 4, SHADOW_SIZE = 512 };

static const char *const FRAGMENT_SHADER =
    "uniform sampler2D pattern;\n"
    "uniform sampler2DShadow shadows;\n"
    "void main() {\n"
    "    float light = 0.5 + 0.5 * shadow2DProj(shadows, gl_TexCoord[1]).r;\n"
    "    gl_FragColor = gl_Color * texture2D(pattern, gl_TexCoord[0].st) * vec4(light, light, light, 1.0);\n"
    "}\n";

static void draw_cube(float x, float y, float z, float size) {
    glPushMatrix();
    glTranslatef(x, y, z);
    glScalef(size, size, size);
    for (int face = 0; face < 6; face++) {
        glRotatef(90, face & 1, !(face & 1), 0);
        glBegin(GL_QUADS);
        glNormal3f(0, 0, 1);
        for (int corner = 0; corner < 4; corner++) {
            float u = corner == 1 || corner == 2 ? 1 : -1, v = corner < 2 ? -1 : 1;
            glTexCoord2f(u * size, v * size);
            glVertex3f(u, v, 1);
        }
        glEnd();
    }
    glPopMatrix();
}

static void draw_cubes(void) {
    glColor4f(0.9f, 0.9f, 0.9f, 1);
    draw_cube(0, -4, 0, 3);
    glColor4f(1, 0.5f, 0.2f, 1);
    draw_cube(-1, 0, -1, 0.8f);
    glColor4f(0.2f, 0.6f, 1, 0.6f);
    draw_cube(1, 0, 1, 0.7f);
}

static void look_from_light(void) {
    glOrtho(-5, 5, -5, 5, -8, 8);
    glRotatef(55, 1, 0, 0);
    glRotatef(50, 0, 1, 0);
}

static void bind_new_texture(GLenum unit, GLuint *texture) {
    glActiveTexture(unit);
    glGenTextures(1, texture);
    glBindTexture(GL_TEXTURE_2D, *texture);
}

static void draw_shadow_map(void) {
    GLuint texture, framebuffer;
    bind_new_texture(GL_TEXTURE1, &texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, SHADOW_SIZE, SHADOW_SIZE, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, texture, 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    glViewport(0, 0, SHADOW_SIZE, SHADOW_SIZE);
    glClear(GL_DEPTH_BUFFER_BIT);
    look_from_light();
    draw_cubes();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glLoadIdentity();
}

/* Texture unit 1 gets each vertex's place in the shadow map. The modelview matrix must hold the camera alone. */
static void project_shadow_map(void) {
    for (int axis = 0; axis < 4; axis++) {
        GLfloat plane[4] = {axis == 0, axis == 1, axis == 2, axis == 3};
        glTexGenfv(GL_S + axis, GL_EYE_PLANE, plane);
        glEnable(GL_TEXTURE_GEN_S + axis);
    }
    glMatrixMode(GL_TEXTURE);
    glTranslatef(0.5f, 0.5f, 0.495f);
    glScalef(0.5f, 0.5f, 0.5f);
    look_from_light();
    glMatrixMode(GL_MODELVIEW);
}

static void use_pattern_and_shader(void) {
    GLubyte squares[32 * 32];
    GLuint texture, shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
    for (int i = 0; i < 32 * 32; i++)
        squares[i] = (i / 16 + i / (32 * 16)) % 2 ? 255 : 150;
    bind_new_texture(GL_TEXTURE0, &texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 32, 32, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, squares);
    glGenerateMipmap(GL_TEXTURE_2D);
    glShaderSource(shader, 1, &FRAGMENT_SHADER, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "shadows"), 1);
}

/* Draws into the back buffer, and saves it as a PPM file. Returns an exit status. */
static int draw_scene(const char *path, GLint wanted_samples) {
    GLint samples = 0;
    glGetIntegerv(GL_SAMPLES, &samples);
    printf("GL_RENDERER: %s\nGL_SAMPLES: %d\n", glGetString(GL_RENDERER), samples);
    GLenum wanted[] = {GL_DEPTH_TEST, GL_CULL_FACE, GL_BLEND, GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_NORMALIZE};
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++)
        glEnable(wanted[i]);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    draw_shadow_map();
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.4, 0.4, -0.3, 0.3, 1, 30);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0.5f, -10);
    glRotatef(35, 1, 0, 0);
    glRotatef(-25, 0, 1, 0);
    project_shadow_map();
    use_pattern_and_shader();
    glViewport(0, 0, WIDTH, HEIGHT);
    glClearColor(0.1f, 0.1f, 0.2f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    draw_cubes();
    return save_frame(path) || glGetError() != GL_NO_ERROR || samples != wanted_samples;
}

/* For a window that a compositor blends by its alpha. It then prints what is waiting, since it will be killed. */
static inline int draw_opaque_scene(void) {
    int status = draw_scene("/dev/null", 0);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_TRUE);
    glClear(GL_COLOR_BUFFER_BIT);
    return status || fflush(stdout);
}

#endif
