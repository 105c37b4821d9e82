/* Three thousand small textured squares, with one kind of change between each and the next. */
#include <stdlib.h>

#include "matrix.h"

enum { DRAWS = 3000, KINDS = 8, SLOT = 256 };
typedef enum { PLACE, PROGRAM, TEXTURE, SCISSOR, VIEWPORT, BLEND, DEPTH, ARRAY, POINTER, BLOCK_RANGE, BLOCK_DATA, VERTEX_DATA, TEXELS,
               FRAMEBUFFER, MATRIX, MATERIAL } Change;

static Change change;
static GLuint programs[KINDS], textures[KINDS], arrays[KINDS], other_target;
static const float SQUARE[] = {0, 0, 0.02f, 0, 0, 0.03f, 0.02f, 0.03f}, TINT[SLOT / 4] = {1, 0.8f, 0.6f, 1};

static void prepare(void) {
    change = CHOOSE({"uniform", PLACE}, {"program", PROGRAM}, {"texture", TEXTURE}, {"scissor", SCISSOR}, {"viewport", VIEWPORT},
                    {"blend", BLEND}, {"depth", DEPTH}, {"array", ARRAY}, {"pointer", POINTER}, {"block-range", BLOCK_RANGE},
                    {"block-data", BLOCK_DATA}, {"vertex-data", VERTEX_DATA}, {"texels", TEXELS}, {"framebuffer", FRAMEBUFFER},
                    {"matrix", MATRIX}, {"material", MATERIAL});
    GLuint buffers[2];
    float *pattern = make_pattern(64, 64, 1);
    other_target = make_target(SMALL_WIDTH, SMALL_HEIGHT, 0);
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, KINDS * sizeof SQUARE, NULL, GL_DYNAMIC_DRAW);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffers[1]);
    glBufferData(GL_UNIFORM_BUFFER, KINDS * SLOT, NULL, GL_DYNAMIC_DRAW);
    glGenVertexArrays(KINDS, arrays);
    for (int i = 0; i < KINDS; i++) {
        glBufferSubData(GL_ARRAY_BUFFER, i * sizeof SQUARE, sizeof SQUARE, SQUARE);
        glBufferSubData(GL_UNIFORM_BUFFER, i * SLOT, SLOT, TINT);
        glBindVertexArray(arrays[i]);
        glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(0);
        textures[i] = make_texture(GL_TEXTURE_2D, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 32, 32, 0, GL_RGBA, GL_FLOAT, pattern + 16 * i);
        programs[i] = use_program("#extension GL_ARB_explicit_uniform_location : require\n"
                                  "layout(location = 0) in vec2 corner; layout(location = 0) uniform vec2 place; out vec2 uv;\n"
                                  "void main() { uv = corner * 10.0 + 0.1; gl_Position = vec4(corner + place, 0, 1); }\n", NULL,
                                  "uniform sampler2D image; uniform Block { vec4 tint; }; in vec2 uv; out vec4 color;\n"
                                  "void main() { color = tint * texture(image, uv); }\n");
    }
    free(pattern);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    if (change == SCISSOR) glEnable(GL_SCISSOR_TEST);
    if (change == DEPTH) glEnable(GL_DEPTH_TEST);
    if (change == MATERIAL) glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
    if (change >= MATRIX) glUseProgram(0);
}

static void make_change(int i, GLint block) {
    int kind = i % KINDS;
    switch (change) {
    case PROGRAM: return glUseProgram(programs[kind]);
    case TEXTURE: return glBindTexture(GL_TEXTURE_2D, textures[kind]);
    case SCISSOR: return glScissor(i % 61, i % 37, SMALL_WIDTH - 80, SMALL_HEIGHT - 50);
    case VIEWPORT: return glViewport(i % 7, i % 5, SMALL_WIDTH - 8, SMALL_HEIGHT - 8);
    case BLEND: return (i % 2 ? glEnable : glDisable)(GL_BLEND);
    case DEPTH: return glDepthFunc(i % 2 ? GL_LESS : GL_ALWAYS);
    case ARRAY: return glBindVertexArray(arrays[kind]);
    case POINTER: return glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, (void *)(kind * sizeof SQUARE));
    case BLOCK_RANGE: return glBindBufferRange(GL_UNIFORM_BUFFER, 0, block, kind * SLOT, 16);
    case BLOCK_DATA: return glBufferSubData(GL_UNIFORM_BUFFER, 0, 16, (float[]){1, kind / 8.0f, 1, 1});
    case VERTEX_DATA: return glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof SQUARE, SQUARE);
    case TEXELS: return i % 20 ? (void)0 : glTexSubImage2D(GL_TEXTURE_2D, 0, kind, kind, 2, 2, GL_RGBA, GL_FLOAT, TINT);
    case FRAMEBUFFER: return glBindFramebuffer(GL_FRAMEBUFFER, i / 20 % 2 ? main_target : other_target);
    case MATERIAL: return glMaterialfv(GL_FRONT, GL_DIFFUSE, (float[]){1, kind / 8.0f, 0.2f, 1});
    default: return;
    }
}

static void frame(void) {
    GLint block;
    glGetIntegerv(GL_UNIFORM_BUFFER_BINDING, &block);
    glBindFramebuffer(GL_FRAMEBUFFER, main_target);
    clear();
    for (int i = 0; i < DRAWS; i++) {
        float x = i % 75 / 38.0f - 1, y = i / 75 / 20.5f - 1;
        make_change(i, block);
        if (change >= MATRIX) glLoadIdentity(), glTranslatef(x, y, 0);
        else glUniform2f(0, x, y);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
}

const Family CHANGES = {{"change", prepare, frame}, (const char *const[]){
    "uniform,program,texture,scissor,viewport,blend,depth,array,pointer,block-range,block-data,vertex-data,texels,framebuffer,matrix,material",
    NULL}};
