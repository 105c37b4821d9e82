/* A cube map and a cascade of shadow maps, each drawn in one pass that picks a layer and a viewport together. */
#include "objects.h"

enum { SIZE = 32, CASCADES = 4 };

/* A box around the origin, each wall with the colour of its direction. */
static void draw_room(void) {
    glBegin(GL_TRIANGLES);
    for (int wall = 0; wall < 6; wall++) {
        for (int i = 0; i < 6; i++) {
            int axis = wall / 2, corner = (int[]){0, 1, 2, 2, 1, 3}[i];
            float position[3], color[3] = {0.5f, 0.5f, 0.5f};
            position[axis] = wall % 2 ? -2 : 2;
            position[(axis + 1) % 3] = corner & 1 ? -2 : 2;
            position[(axis + 2) % 3] = corner & 2 ? -2 : 2;
            color[axis] = wall % 2 ? 0 : 1;
            glColor3fv(color);
            glVertex3fv(position);
        }
    }
    glEnd();
}

static void cube_map(void) {
    static uint32_t texels[SIZE][SIZE];
    new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_CUBE_MAP, GL_RGBA8, SIZE, SIZE, 0));
    /* Face i leaves a margin of i pixels, which shows that it had a viewport of its own. */
    for (int face = 0; face < 6; face++) glViewportIndexedf(face, face, face, SIZE - 2 * face, SIZE - 2 * face);
    use_program(GLSL "out vec4 paint; void main() { gl_Position = gl_Vertex; paint = gl_Color; }",
                GLSL "layout(triangles, invocations = 6) in; layout(triangle_strip, max_vertices = 3) out;\n"
                     "in vec4 paint[]; out vec4 color;\n"
                     "void main() { for (int i = 0; i < 3; i++) { vec3 p = gl_in[i].gl_Position.xyz;\n"
                     "  vec3 views[6] = vec3[](vec3(-p.zy, p.x), vec3(p.z, -p.yx), p.xzy, vec3(p.x, -p.zy),\n"
                     "                         vec3(p.x, -p.y, p.z), -p);\n"
                     "  vec3 eye = views[gl_InvocationID];\n"
                     "  gl_Position = vec4(eye.xy, eye.z - 0.2, eye.z);\n"
                     "  gl_Layer = gl_ViewportIndex = gl_InvocationID; color = paint[i]; EmitVertex(); } }",
                GLSL "in vec4 color; void main() { gl_FragColor = color; }");
    glClear(GL_COLOR_BUFFER_BIT);
    draw_room();
    for (int face = 0; face < 6; face++) {
        int shift = 24 - face / 2 * 8, wrong = 0;
        uint32_t wall = (0x808080ffu & ~(255u << shift)) | (face % 2 ? 0 : 255u << shift);
        glGetTexImage(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
        for (int i = 0; i < SIZE * SIZE; i++) {
            int x = i % SIZE, y = i / SIZE, is_inside = x >= face && y >= face && x < SIZE - face && y < SIZE - face;
            wrong += texels[y][x] != (is_inside ? wall : CLEAR);
        }
        CHECK_EQUAL(wrong, 0);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, 1, 1);
    CHECK(shader_finds("uniform samplerCube t;", "texture(t, vec3(0.2, -1, 0.3)).g == 0 && texture(t, vec3(0, 0, 1)).b == 1"));
}

static void shadow_cascades(void) {
    static float depths[CASCADES][SIZE][SIZE];
    new_framebuffer(GL_DEPTH_ATTACHMENT, new_texture(GL_TEXTURE_2D_ARRAY, GL_DEPTH_COMPONENT32F, SIZE, SIZE, CASCADES));
    for (int i = 0; i < CASCADES; i++) {
        glViewportIndexedf(i, 0, 0, SIZE, SIZE >> i / 2);
        glDepthRangeIndexed(i, i / 4.0, (i + 1) / 4.0);
    }
    /* Each cascade sees twice as far to each side, so the square that casts the shadow is half as wide in it. */
    use_program(GLSL "#extension GL_ARB_shader_viewport_layer_array : require\n"
                     "void main() { vec2 corner = vec2(gl_VertexID % 2, gl_VertexID / 2) * 2 - 1;\n"
                     "gl_Position = vec4(corner / (1 << gl_InstanceID), 0, 1); gl_Layer = gl_ViewportIndex = gl_InstanceID; }",
                NULL, NULL);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, CASCADES);
    glDisable(GL_DEPTH_TEST);
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    for (int i = 0; i < CASCADES; i++) {
        int height = SIZE >> i / 2, wrong = 0;
        for (int at = 0; at < SIZE * SIZE; at++) {
            int x = at % SIZE, y = at / SIZE, is_covered = abs(2 * x + 1 - SIZE) < SIZE >> i && abs(2 * y + 1 - height) < height >> i;
            wrong += depths[i][y][x] != (is_covered ? (i + 0.5f) / 4 : 1);
        }
        CHECK_EQUAL(wrong, 0);
    }
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    CHECK(shader_finds("uniform sampler2DArrayShadow t;",
                       "texture(t, vec4(0.5, 0.5, 1, 0.4)) == 0 && texture(t, vec4(0.1, 0.5, 1, 0.4)) == 1"));
}

static void clears_reach_layers_that_draws_cannot(void) {
    uint32_t texels[3] = {0};
    new_framebuffer(GL_DEPTH_ATTACHMENT, new_texture(GL_TEXTURE_2D_ARRAY, GL_DEPTH_COMPONENT16, 1, 1, 1));
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D_ARRAY, GL_RGBA8, 1, 1, 3), 0);
    glClearBufferfv(GL_COLOR, 0, (float[]){0, 0, 1, 1});
    cover();
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, texels);
    CHECK(texels[0] != BLUE && texels[1] == BLUE && texels[2] == BLUE);
}

int main(void) {
    open_context(1, 1, 0);
    cube_map();
    shadow_cascades();
    clears_reach_layers_that_draws_cannot();
    return finish();
}
