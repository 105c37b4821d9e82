/* Scenes whose cost is mostly in pixels, and the two that measure waiting. */
#include <stdio.h>

#include "bench.h"

static const char LAYER_VERTEX[] =
    "uniform float depth; out vec2 uv;\n"
    "void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1); gl_Position = vec4(uv * 2.0 - 1.0, depth, 1); }\n";

static GLuint program;
static Mesh mesh;

static void prepare_layers(void) {
    program = use_program(LAYER_VERTEX, NULL,
                          "uniform vec4 tint; in vec2 uv; out vec4 color;\n"
                          "void main() { color = tint * vec4(uv, 1.0 - uv.x, 1); }\n");
}

static void draw_layers(int count) {
    GLint depth = glGetUniformLocation(program, "depth"), tint = glGetUniformLocation(program, "tint");
    clear();
    for (int i = 0; i < count; i++) {
        glUniform1f(depth, -0.9f + 0.05f * i);
        glUniform4f(tint, 1 - 0.3f * (i % 3), 1 - 0.4f * (i % 2), 0.8f, 0.3f);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
}

static void prepare_blended(void) {
    prepare_layers();
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void prepare_opaque(void) {
    prepare_layers();
    glEnable(GL_DEPTH_TEST);
}

static void draw_one(void) { draw_layers(1); }
static void draw_eight(void) { draw_layers(8); }
static void draw_thirty_two(void) { draw_layers(32); }

static void prepare_trilinear(void) {
    enum { SIZE = 1024 };
    static GLuint texels[SIZE * SIZE];
    for (int i = 0; i < SIZE * SIZE; i++) {
        int x = i % SIZE, y = i / SIZE;
        texels[i] = 0xff000000u | (x / 4) << 16 | (y / 4) << 8 | ((x / 32 + y / 32) % 2 ? 220 : 40);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    program = use_program(
        "out vec2 uv;\n"
        "void main() {\n"
        "    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;\n"
        "    float w = corner.y > 0.0 ? 6.0 : 1.0;\n"
        "    uv = vec2(corner.x, 1) * w;\n"
        "    gl_Position = vec4(corner * w, 0, w);\n"
        "}\n",
        NULL, "uniform sampler2D image; in vec2 uv; out vec4 color; void main() { color = texture(image, uv); }\n");
}

static void prepare_marching(void) {
    program = use_program(
        LAYER_VERTEX, NULL,
        "in vec2 uv; out vec4 color;\n"
        "float field(vec3 p) {\n"
        "    vec3 cell = vec3(fract(p.x * 0.5) * 2.0 - 1.0, p.y, fract(p.z * 0.5) * 2.0 - 1.0);\n"
        "    return min(length(cell) - 0.55, p.y + 0.6);\n"
        "}\n"
        "void main() {\n"
        "    vec3 from = vec3(0.2, 1.4, 0), ray = normalize(vec3((uv - vec2(0.5, 0.9)) * vec2(1.78, 1), 1));\n"
        "    float t = 0.0;\n"
        "    for (int i = 0; i < 64; i++) {\n"
        "        float d = field(from + t * ray);\n"
        "        if (d < 0.002 || t > 30.0) break;\n"
        "        t += d;\n"
        "    }\n"
        "    vec3 p = from + t * ray; vec2 e = vec2(0.01, 0);\n"
        "    vec3 n = normalize(vec3(field(p + e.xyy), field(p + e.yxy), field(p + e.yyx)) - field(p));\n"
        "    vec3 lit = vec3(0.9, 0.6, 0.3) * (0.2 + max(dot(n, vec3(0.48, 0.8, -0.36)), 0.0));\n"
        "    color = vec4(mix(vec3(0.5, 0.7, 0.9), lit, exp(-0.006 * t * t)), 1);\n"
        "}\n");
}

static void prepare_small_frame(void) {
    make_target(64, 64, 0);
    upload(mesh = make_ball(8, 12));
}

/* Both shaders differ from every earlier one, so that no cache can help. */
static void draw_new_shader(void) {
    static int serial;
    char vertex[512], fragment[1024];
    serial++;
    snprintf(vertex, sizeof vertex,
             "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal;\n"
             "uniform mat4 matrix; uniform mat3 rotation; out vec3 facing, place;\n"
             "void main() { place = position * 1.00%04d; gl_Position = matrix * vec4(place, 1); facing = rotation * normal; }\n",
             serial);
    snprintf(fragment, sizeof fragment,
             "in vec3 facing, place; out vec4 color; uniform float gloss = 30.0;\n"
             "uniform vec3 lights[4] = vec3[](vec3(2, 3, 3), vec3(-3, 1, 2), vec3(0, -3, 2), vec3(1, 0, 4));\n"
             "void main() {\n"
             "    vec3 n = normalize(facing), view = normalize(vec3(0, 0, 3) - place), sum = vec3(0.10%04d);\n"
             "    for (int i = 0; i < 4; i++) {\n"
             "        vec3 to = lights[i] - place, light = normalize(to);\n"
             "        float shine = pow(max(dot(reflect(-light, n), view), 0.0), gloss);\n"
             "        sum += (vec3(0.9, 0.5, 0.2) * max(dot(n, light), 0.0) + shine) * 4.0 / (1.0 + dot(to, to));\n"
             "    }\n"
             "    color = vec4(pow(sum, vec3(1.0 / 2.2)), 1);\n"
             "}\n",
             serial);
    glDeleteProgram(program);
    set_camera(program = use_program(vertex, NULL, fragment), 0.5f, 3, 1);
    clear();
    glDrawElements(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL);
}

const Scene PIXEL_SCENES[] = {
    {"blended-layers", prepare_blended, draw_eight},
    {"opaque-layers", prepare_opaque, draw_thirty_two},
    {"trilinear", prepare_trilinear, draw_one},
    {"ray-marching", prepare_marching, draw_one},
    {"new-shader", prepare_small_frame, draw_new_shader},
    {NULL, NULL, NULL},
};
