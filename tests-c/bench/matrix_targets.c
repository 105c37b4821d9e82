/* A lit ball that covers most of the target, drawn three times. Samples are resolved. */
#include "matrix.h"

static Mesh mesh;
static GLuint program, target, resolved;

static void prepare(void) {
    int samples = CHOOSE({"", 0}, {"4-samples", 4});
    resolved = make_target_of(chosen_format(), SMALL_WIDTH, SMALL_HEIGHT, 0);
    target = samples ? make_target_of(chosen_format(), SMALL_WIDTH, SMALL_HEIGHT, samples) : resolved;
    for (int i = 1; has("three") && i < 3; i++) {
        GLuint texture = make_texture(GL_TEXTURE_2D, GL_NEAREST);
        glTexStorage2D(GL_TEXTURE_2D, 1, chosen_format(), SMALL_WIDTH, SMALL_HEIGHT);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, texture, 0);
        glDrawBuffers(i + 1, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2});
    }
    if (has("stencil")) {
        GLuint buffer;
        glGenRenderbuffers(1, &buffer);
        glBindRenderbuffer(GL_RENDERBUFFER, buffer);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_DEPTH24_STENCIL8, SMALL_WIDTH, SMALL_HEIGHT);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, buffer);
        glEnable(GL_STENCIL_TEST);
        glStencilFunc(GL_GREATER, 2, 255);
        glStencilOp(GL_KEEP, GL_KEEP, GL_INCR);
    }
    upload(mesh = make_ball(24, 40));
    program = use_program(LIT_VERTEX, NULL,
                          has("discard") ? "in vec3 facing; out vec4 color;\n"
                                           "void main() { if (fract(facing.x * 4.0) < 0.3) discard; color = vec4(facing * 0.5 + 0.5, 1); }\n"
                                         : "in vec3 facing; layout(location = 0) out vec4 colors[3];\n"
                                           "void main() { colors[0] = colors[1] = colors[2] = vec4(facing * 0.3 + 0.3, 0.5); }\n");
    glEnable(GL_FRAMEBUFFER_SRGB);
    if (has("blend") || has("add")) glEnable(GL_BLEND);
    glBlendFunc(has("add") ? GL_ONE : GL_SRC_ALPHA, has("add") ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
}

static void frame(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    clear();
    glClear(GL_STENCIL_BUFFER_BIT);
    for (int i = 0; i < 3; i++) {
        set_camera(program, i, 2.6f - 0.3f * i, 1.2f);
        glDrawElements(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL);
    }
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
    if (target != resolved) glBlitFramebuffer(0, 0, SMALL_WIDTH, SMALL_HEIGHT, 0, 0, SMALL_WIDTH, SMALL_HEIGHT, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
}

const Family TARGETS = {{"target", prepare, frame}, (const char *const[]){
    "r8,rgba8,srgb,rgb565,rgb10a2,r11g11b10,rgba16f,r32f,rgba32f/opaque,blend",
    "rgba8,srgb,rgba16f,rgba32f/opaque,blend/4-samples",
    "rgba8,rgba16f/add,three",
    "rgba8/stencil,discard/1-sample,4-samples",
    NULL}};
