/* SDL is asked for OpenGL ES 3, and the program links libGLESv2. It draws instanced, textured, translucent squares. */
#include <GLES3/gl3.h>
#include <SDL.h>

#include "frame.h"

static const char *const SHADERS[] = {
    "#version 300 es\n"
    "layout(location = 0) in vec2 corner;\n"
    "out vec2 place;\n"
    "flat out vec4 tint;\n"
    "void main() {\n"
    "    float i = float(gl_InstanceID);\n"
    "    place = corner;\n"
    "    tint = vec4(fract(i * vec3(0.37, 0.61, 0.83)), 0.8);\n"
    "    vec2 turned = mat2(cos(i), sin(i), -sin(i), cos(i)) * corner;\n"
    "    gl_Position = vec4(0.2 * turned + 0.02 * i * vec2(cos(0.7 * i), sin(0.7 * i)), 0, 1.0 + 0.2 * corner.x);\n"
    "}\n",
    "#version 300 es\n"
    "precision highp float;\n"
    "uniform sampler2D pattern;\n"
    "in vec2 place;\n"
    "flat in vec4 tint;\n"
    "out vec4 color;\n"
    "void main() { color = tint * texture(pattern, place); }\n",
};

static void draw_squares(void) {
    static const GLbyte corners[] = {-1, -1, 1, -1, -1, 1, 1, 1};
    static const GLubyte texels[] = {255, 255, 120, 255, 160, 128, 255, 255};
    GLuint program = glCreateProgram();
    for (int stage = 0; stage < 2; stage++) {
        GLuint shader = glCreateShader(stage ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &SHADERS[stage], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE_ALPHA, 2, 2, 0, GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glVertexAttribPointer(0, 2, GL_BYTE, GL_FALSE, 0, corners);
    glEnableVertexAttribArray(0);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glClearColor(0.1f, 0.1f, 0.2f, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 40);
}

int main(int argc, char **argv) {
    if (argc != 2 || SDL_Init(SDL_INIT_VIDEO) != 0)
        return 2;
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_ES);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 0);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_Window *window = SDL_CreateWindow("SDL", 0, 0, WIDTH, HEIGHT, SDL_WINDOW_OPENGL);
    SDL_GLContext context = window ? SDL_GL_CreateContext(window) : NULL;
    if (!context) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 2;
    }
    printf("GL_RENDERER: %s\n", glGetString(GL_RENDERER));
    draw_squares();
    int status = save_frame(argv[1]) || glGetError() || !SDL_strstr((const char *)glGetString(GL_VERSION), "OpenGL ES");
    SDL_GL_SwapWindow(window);
    SDL_GL_DeleteContext(context);
    SDL_Quit();
    return status;
}
