/* One lit mesh, seen by sixteen cameras in sixteen viewports, in one draw call. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <math.h>
#include <stdio.h>
#include <tilegl.h>

enum { WIDTH = 1280, HEIGHT = 720, RINGS = 250, SIDES = 32 };

/* Each instance is one camera, and picks its own viewport. */
static const char *VERTEX =
    "#version 410\n"
    "#extension GL_ARB_shader_viewport_layer_array : require\n"
    "layout(location = 0) in vec3 position;\n"
    "layout(location = 1) in vec3 normal;\n"
    "out vec3 facing, paint;\n"
    "void main() {\n"
    "    float yaw = 0.45 * (gl_InstanceID % 4 - 1.5), pitch = 0.45 * (gl_InstanceID / 4 - 1.5);\n"
    "    mat3 camera = mat3(1, 0, 0, 0, cos(pitch), sin(pitch), 0, -sin(pitch), cos(pitch))\n"
    "                * mat3(cos(yaw), 0, -sin(yaw), 0, 1, 0, sin(yaw), 0, cos(yaw));\n"
    "    vec3 eye = camera * position - vec3(0, 0, 10);\n"
    "    gl_Position = vec4(eye.xy * vec2(1.35, 2.4), -1.5 * eye.z - 10.0, -eye.z);\n"
    "    gl_ViewportIndex = gl_InstanceID;\n"
    "    facing = camera * normal;\n"
    "    paint = 0.6 + 0.4 * cos(0.39 * gl_InstanceID + vec3(0, 2, 4));\n"
    "}\n";

static const char *FRAGMENT =
    "#version 410\n"
    "in vec3 facing, paint;\n"
    "out vec4 color;\n"
    "void main() {\n"
    "    vec3 n = normalize(facing), light = normalize(vec3(1, 2, 2));\n"
    "    float shine = pow(max(dot(n, normalize(light + vec3(0, 0, 1))), 0.0), 48.0);\n"
    "    color = vec4(paint * (0.25 + 0.75 * max(dot(n, light), 0.0)) + 0.6 * shine, 1);\n"
    "}\n";

static void add_shader(GLuint program, GLenum stage, const char *source) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

/* A tube around a trefoil knot. */
static void make_mesh(float vertices[][6], GLushort indices[][6]) {
    for (int i = 0; i < RINGS * SIDES; i++) {
        int ring = i / SIDES, side = i % SIDES;
        float t = 2 * M_PI * ring / RINGS, angle = 2 * M_PI * side / SIDES, r = 2 + cosf(3 * t);
        float c = cosf(2 * t), s = sinf(2 * t), c3 = cosf(3 * t), s3 = sinf(3 * t), speed = hypotf(2 * r, 3);
        float centre[3] = {r * c, r * s, s3}, out[3] = {c3 * c, c3 * s, s3};
        float across[3] = {2 * r * s3 * c - 3 * s, 2 * r * s3 * s + 3 * c, -2 * r * c3};
        for (int axis = 0; axis < 3; axis++) {
            vertices[i][3 + axis] = cosf(angle) * out[axis] + sinf(angle) * across[axis] / speed;
            vertices[i][axis] = centre[axis] + 0.55f * vertices[i][3 + axis];
        }
        int next = ring * SIDES + (side + 1) % SIDES, count = RINGS * SIDES;
        int quad[6] = {i, next, (i + SIDES) % count, next, (next + SIDES) % count, (i + SIDES) % count};
        for (int corner = 0; corner < 6; corner++) indices[i][corner] = quad[corner];
    }
}

int main(int argc, char **argv) {
    static float vertices[RINGS * SIDES][6];
    static GLushort indices[RINGS * SIDES][6];
    const char *path = argc > 1 ? argv[1] : "demo.png";
    TileglContext *context;
    TileglOptions options = {.width = WIDTH, .height = HEIGHT, .samples = 4};
    if (tilegl_create_context(&options, &context) || tilegl_make_current(context)) {
        fprintf(stderr, "%s\n", tilegl_error_message());
        return 1;
    }

    GLuint program = glCreateProgram();
    add_shader(program, GL_VERTEX_SHADER, VERTEX);
    add_shader(program, GL_FRAGMENT_SHADER, FRAGMENT);
    glLinkProgram(program);
    glUseProgram(program);

    make_mesh(vertices, indices);
    for (int attribute = 0; attribute < 2; attribute++) {
        glVertexAttribPointer(attribute, 3, GL_FLOAT, GL_FALSE, sizeof vertices[0], &vertices[0][3 * attribute]);
        glEnableVertexAttribArray(attribute);
    }
    for (int i = 0; i < 16; i++) glViewportIndexedf(i, i % 4 * WIDTH / 4, i / 4 * HEIGHT / 4, WIDTH / 4, HEIGHT / 4);

    glEnable(GL_DEPTH_TEST);
    glClearColor(0.07f, 0.08f, 0.11f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDrawElementsInstanced(GL_TRIANGLES, RINGS * SIDES * 6, GL_UNSIGNED_SHORT, indices, 16);

    if (glGetError() || tilegl_save_png(context, path)) {
        fprintf(stderr, "no picture: %s\n", tilegl_error_message());
        return 1;
    }
    printf("%s drew %s\n", glGetString(GL_RENDERER), path);
    return tilegl_destroy_context(context);
}
