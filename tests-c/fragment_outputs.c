/* Blending for each buffer, dual-source blending, depth clamp and conditional rendering. */
#include "objects.h"

static void each_buffer_blends_its_own_way(void) {
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_RGBA8, 2, 2, 0));
    for (int i = 1; i < 3; i++) {
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, new_texture(GL_TEXTURE_2D, GL_RGBA8, 2, 2, 0), 0);
    }
    glDrawBuffers(3, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1, GL_COLOR_ATTACHMENT2});
    glClearColor(1, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glDisablei(GL_BLEND, 0);
    glBlendFunci(1, GL_ONE, GL_ONE);
    glBlendEquationi(2, GL_MIN);
    glColor3f(0, 1, 1);
    cover();
    const uint32_t expected[] = {GREEN | BLUE, WHITE, BLUE};
    for (int i = 0; i < 3; i++) {
        glReadBuffer(GL_COLOR_ATTACHMENT0 + i);
        CHECK_RECT(0, 0, 2, 2, expected[i]);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void dual_source_blending(void) {
    use_program(NULL, NULL, GLSL "layout(location = 0) out vec4 color; layout(location = 0, index = 1) out vec4 share;\n"
                                 "void main() { color = vec4(0, 1, 0, 1); share = vec4(1, 0.5, 0.25, 0); }");
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC1_COLOR, GL_ONE_MINUS_SRC1_COLOR);
    cover();
    CHECK_RECT(0, 0, 2, 2, 0x0080bfffu);
    glDisable(GL_BLEND);
    glUseProgram(0);
}

static void depth_clamp_and_conditions(void) {
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthRange(0.25, 0.5);
    glTranslatef(0, 0, 3);
    GLuint hidden = begin_query(GL_ANY_SAMPLES_PASSED);
    cover();
    CHECK_EQUAL(end_query(GL_ANY_SAMPLES_PASSED, hidden), 0);
    glEnable(GL_DEPTH_CLAMP);
    GLuint shown = begin_query(GL_SAMPLES_PASSED);
    cover();
    CHECK_EQUAL(end_query(GL_SAMPLES_PASSED, shown), 4);
    CHECK_NEAR(depth_at(0, 0), 0.5, 1e-6);

    glDisable(GL_DEPTH_TEST);
    glColor3f(1, 0, 0);
    glBeginConditionalRender(shown, GL_QUERY_WAIT);
    cover();
    glEndConditionalRender();
    glColor3f(0, 1, 0);
    glBeginConditionalRender(hidden, GL_QUERY_BY_REGION_WAIT);
    cover();
    glClear(GL_COLOR_BUFFER_BIT);
    glEndConditionalRender();
    CHECK_RECT(0, 0, 2, 2, RED);
}

/* GL's own float format holds depths from 0 to 1, and that of NV_depth_buffer_float holds any. */
static float depth_written_to(GLenum format) {
    new_framebuffer(GL_DEPTH_ATTACHMENT, new_texture(GL_TEXTURE_2D, format, 1, 1, 0));
    use_program(NULL, NULL, "void main() { gl_FragDepth = -2.5; }");
    glDisable(GL_DEPTH_CLAMP);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glLoadIdentity();
    cover();
    return depth_at(0, 0);
}

int main(void) {
    open_context(2, 2, 0);
    each_buffer_blends_its_own_way();
    dual_source_blending();
    depth_clamp_and_conditions();
    CHECK_EQUAL(depth_written_to(GL_DEPTH_COMPONENT32F), 0);
    CHECK_EQUAL(depth_written_to(GL_DEPTH_COMPONENT32F_NV), -2.5);
    return finish();
}
