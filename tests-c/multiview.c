/* OVR_multiview: each draw goes to every view, which is a layer. */
#include "objects.h"

enum { SIZE = 64, VIEWS = 16, FIRST = 2, LAYERS = FIRST + VIEWS + 1, CELLS = 32 };

#define MULTIVIEW "#version 310 es\n#extension GL_OVR_multiview2 : require\nprecision highp float;\n"

/* A grid of small squares, enough for several chunks. View v covers columns 4v to 4v + 3, and each instance half of the rows. */
static const char VERTEX[] = MULTIVIEW
    "layout(num_views = 16) in; out float shade;\n"
    "void main() {\n"
    "    int cell = gl_VertexID / 6, corner = int[](0, 1, 2, 2, 1, 3)[gl_VertexID % 6];\n"
    "    vec2 place = vec2(cell % 32 + corner % 2, cell / 32 + corner / 2) / 32.0;\n"
    "    gl_Position = vec4((place.x + float(gl_ViewID_OVR)) / 8.0 - 1.0, place.y + float(gl_InstanceID) - 1.0, 0, 1);\n"
    "    shade = float(gl_ViewID_OVR) / 15.0;\n"
    "}";
static const char FRAGMENT[] = MULTIVIEW "in float shade; out vec4 color; void main() { color = vec4(shade, float(gl_ViewID_OVR) / 255.0, 0, 1); }";

static GLint attachment(GLenum name) {
    GLint value = -1;
    glGetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, name, &value);
    return value;
}

static void draw_grid(void) { glDrawArraysInstanced(GL_TRIANGLES, 0, 6 * CELLS * CELLS, 2); }

static void check_layers(GLuint texture) {
    GLuint reader;
    glGenFramebuffers(1, &reader);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, reader);
    for (int layer = 0; layer < LAYERS; layer++) {
        int view = layer - FIRST;
        glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, layer);
        if (view < 0 || view >= VIEWS) {
            CHECK_RECT(0, 0, SIZE, 2, CLEAR);
            continue;
        }
        CHECK_RECT(4 * view, 0, 4, SIZE, 17u * view << 24 | view << 16 | BLACK);
        CHECK_EQUAL(pixel_at(4 * view, 0) >> 16 & 255, view);
        CHECK_RECT((4 * view + 4) % SIZE, 0, 1, SIZE, BLUE);
    }
}

static void check_errors(GLuint texture) {
    CHECK_ERROR(glFramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 0, VIEWS + 1), GL_INVALID_VALUE);
    CHECK_ERROR(glFramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, -1, 2), GL_INVALID_VALUE);
    GLuint flat = new_texture(GL_TEXTURE_2D, GL_RGBA8, SIZE, SIZE, 0);
    CHECK_ERROR(glFramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, flat, 0, 0, 1), GL_INVALID_OPERATION);
    glFramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, FIRST + 2, VIEWS);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
    glFramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 0, 2);
    CHECK_ERROR(draw_grid(), GL_INVALID_OPERATION);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, flat, 0);
    CHECK_EQUAL(glCheckFramebufferStatus(GL_FRAMEBUFFER), GL_FRAMEBUFFER_INCOMPLETE_VIEW_TARGETS_OVR);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    CHECK_ERROR(draw_grid(), GL_INVALID_OPERATION);
}

static void check_api(uint32_t flags) {
    TileglContext *context = open_context(1, 1, flags);
    CHECK_EQUAL(integer(GL_MAX_VIEWS_OVR), VIEWS);
    GLuint texture = new_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, SIZE, SIZE, LAYERS);
    new_framebuffer(GL_COLOR_ATTACHMENT0, texture);
    glFramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, FIRST, VIEWS);
    CHECK_EQUAL(attachment(GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_NUM_VIEWS_OVR), VIEWS);
    CHECK_EQUAL(attachment(GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_BASE_VIEW_INDEX_OVR), FIRST);
    glViewport(0, 0, SIZE, SIZE);
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    use_program(VERTEX, NULL, FRAGMENT);
    draw_grid();
    CHECK_ERROR(pixel_at(0, 0), GL_INVALID_FRAMEBUFFER_OPERATION);
    check_layers(texture);
    check_errors(texture);
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    tilegl_destroy_context(context);
}

int main(void) {
    check_api(0);
    check_api(TILEGL_OPENGL_ES);
    return finish();
}
