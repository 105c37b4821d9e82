/* Scenes whose cost is mostly in vertices, triangles and calls. */
#define EGL_NO_X11
#include <EGL/egl.h>
#include <stddef.h>

#include "bench.h"

#define ASPECT ((float)WIDTH / HEIGHT)
#define CAMERAS "uniform mat4 matrices[16]; uniform mat3 rotations[16];\n"

static Mesh mesh;
static GLuint program, list, other_target;

static void draw_mesh(void) {
    clear();
    glDrawElements(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL);
}

static void prepare_cameras(void) {
    float matrices[16][16], rotations[16][9];
    upload(mesh = make_ball(80, 100));
    for (int i = 0; i < 16; i++) {
        camera(0.4f * i, 3, ASPECT, matrices[i], rotations[i]);
        glViewportIndexedf(i, i % 4 * WIDTH / 4, i / 4 * HEIGHT / 4, WIDTH / 4, HEIGHT / 4);
    }
    glUniformMatrix4fv(glGetUniformLocation(program, "matrices"), 16, GL_FALSE, matrices[0]);
    glUniformMatrix3fv(glGetUniformLocation(program, "rotations"), 16, GL_FALSE, rotations[0]);
}

static void prepare_geometry_shader(void) {
    program = use_program(
        "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal; out vec3 n;\n"
        "void main() { gl_Position = vec4(position, 1); n = normal; }\n",
        "layout(triangles, invocations = 16) in; layout(triangle_strip, max_vertices = 3) out;\n" CAMERAS
        "in vec3 n[]; out vec3 facing;\n"
        "void main() {\n"
        "    for (int i = 0; i < 3; i++) {\n"
        "        gl_Position = matrices[gl_InvocationID] * gl_in[i].gl_Position;\n"
        "        facing = rotations[gl_InvocationID] * n[i];\n"
        "        gl_ViewportIndex = gl_InvocationID;\n"
        "        EmitVertex();\n"
        "    }\n"
        "}\n",
        LIT_FRAGMENT);
    prepare_cameras();
}

static void prepare_instances(void) {
    program = use_program(
        "#extension GL_ARB_shader_viewport_layer_array : require\n" CAMERAS
        "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal; out vec3 facing;\n"
        "void main() {\n"
        "    gl_Position = matrices[gl_InstanceID] * vec4(position, 1);\n"
        "    facing = rotations[gl_InstanceID] * normal;\n"
        "    gl_ViewportIndex = gl_InstanceID;\n"
        "}\n",
        NULL, LIT_FRAGMENT);
    prepare_cameras();
}

static void draw_instances(void) {
    clear();
    glDrawElementsInstanced(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL, 16);
}

static GLuint layer_targets[16];

/* The same cameras again, each with a layer of its own. */
static void prepare_multiview(void) {
    GLuint arrays[2];
    program = use_program(
        "#extension GL_OVR_multiview2 : require\nlayout(num_views = 16) in;\n" CAMERAS
        "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal; out vec3 facing;\n"
        "void main() {\n"
        "    gl_Position = matrices[gl_ViewID_OVR] * vec4(position, 1);\n"
        "    facing = rotations[gl_ViewID_OVR] * normal;\n"
        "}\n",
        NULL, LIT_FRAGMENT);
    prepare_cameras();
    glViewport(0, 0, WIDTH / 4, HEIGHT / 4);
    glGenTextures(2, arrays);
    glGenFramebuffers(1, &other_target);
    glGenFramebuffers(16, layer_targets);
    glBindFramebuffer(GL_FRAMEBUFFER, other_target);
    PFNGLFRAMEBUFFERTEXTUREMULTIVIEWOVRPROC attach = (void *)eglGetProcAddress("glFramebufferTextureMultiviewOVR");
    for (int i = 0; i < 2; i++) {
        glBindTexture(GL_TEXTURE_2D_ARRAY, arrays[i]);
        glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, i ? GL_DEPTH_COMPONENT24 : GL_RGBA8, WIDTH / 4, HEIGHT / 4, 16);
        attach(GL_FRAMEBUFFER, i ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0, arrays[i], 0, 0, 16);
    }
    for (int i = 0; i < 16; i++) {
        glBindFramebuffer(GL_READ_FRAMEBUFFER, layer_targets[i]);
        glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, arrays[0], 0, i);
    }
}

static void gather_views(void) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, main_target);
    for (int i = 0; i < 16; i++) {
        int x = i % 4 * WIDTH / 4, y = i / 4 * HEIGHT / 4;
        glBindFramebuffer(GL_READ_FRAMEBUFFER, layer_targets[i]);
        glBlitFramebuffer(0, 0, WIDTH / 4, HEIGHT / 4, x, y, x + WIDTH / 4, y + HEIGHT / 4, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, main_target);
}

/* Only the first frame is saved, so only its layers are put side by side. */
static void draw_views(void) {
    static int frames;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, other_target);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, layer_targets[15]);
    draw_mesh();
    if (frames++ == 0) gather_views();
}

static void send_mesh(void) {
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < mesh.index_count; i++) {
        glNormal3fv(&mesh.vertices[mesh.indices[i]][3]);
        glVertex3fv(mesh.vertices[mesh.indices[i]]);
    }
    glEnd();
}

static void prepare_lighting(void) {
    glLightfv(GL_LIGHT0, GL_POSITION, (float[]){1, 2, 2, 0});
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (float[]){0.9f, 0.5f, 0.2f, 1});
    glMaterialfv(GL_FRONT, GL_SPECULAR, (float[]){0.5f, 0.5f, 0.5f, 1});
    glMaterialf(GL_FRONT, GL_SHININESS, 30);
    GLenum capabilities[] = {GL_LIGHTING, GL_LIGHT0, GL_DEPTH_TEST, GL_CULL_FACE};
    for (int i = 0; i < 4; i++) glEnable(capabilities[i]);
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.4 * ASPECT, 0.4 * ASPECT, -0.4, 0.4, 1, 10);
    glMatrixMode(GL_MODELVIEW);
}

static void look(float degrees) {
    glLoadIdentity();
    glTranslatef(0, 0, -3);
    glRotatef(degrees, 0.3f, 1, 0);
}

static void prepare_list(void) {
    prepare_lighting();
    mesh = make_ball(80, 100);
    glNewList(list = glGenLists(1), GL_COMPILE);
    send_mesh();
    glEndList();
}

static void draw_lists(void) {
    clear();
    for (int i = 0; i < 16; i++) {
        glViewport(i % 4 * WIDTH / 4, i / 4 * HEIGHT / 4, WIDTH / 4, HEIGHT / 4);
        look(23 * i);
        glCallList(list);
    }
}

static void prepare_immediate(void) {
    prepare_lighting();
    mesh = make_ball(130, 250);
}

static void draw_immediate(void) {
    clear();
    look(30);
    send_mesh();
}

static void prepare_lit(int rings, int sides) {
    upload(mesh = make_ball(rings, sides));
    set_camera(program = use_program(LIT_VERTEX, NULL, LIT_FRAGMENT), 0.5f, 3, ASPECT);
}

static void prepare_million(void) { prepare_lit(500, 1000); }

static void prepare_ten_million(void) { prepare_lit(1600, 3125); }

static void prepare_multisample(void) {
    other_target = make_target(WIDTH, HEIGHT, 4);
    prepare_lit(80, 100);
}

static void draw_multisample(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, other_target);
    draw_mesh();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, main_target);
    glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, main_target);
}

static void prepare_small_draws(void) {
    upload(mesh = make_ball(2, 3));
    program = use_program(
        "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal;\n"
        "uniform vec2 place; out vec3 facing;\n"
        "void main() { gl_Position = vec4(position * vec3(0.007, 0.012, -0.5) + vec3(place, 0), 1); facing = normal; }\n",
        NULL, LIT_FRAGMENT);
}

static void draw_small_times(int layers) {
    GLint place = glGetUniformLocation(program, "place");
    clear();
    for (int i = 0; i < 10000 * layers; i++) {
        glUniform2f(place, (i % 125 - 62) / 63.0f, (i / 125 % 80 - 39.5f) / 40.5f);
        glDrawElements(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL);
    }
}

static void draw_small(void) { draw_small_times(1); }

/* Each layer is as much work as the first. */
static void draw_ten_times_small(void) {
    glDepthFunc(GL_ALWAYS);
    draw_small_times(10);
}

enum { SHADOW_SIZE = 2048, VIEW_SIZE = 128, BALLS = 9 };
static GLuint shadow_program, shadow_target;

#define PLACED \
    "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal; uniform vec4 place;\n" \
    "vec3 world() { return position * vec3(place.w, 0.3, place.w) + place.xyz; }\n" \
    "vec3 from_light() { vec3 p = world(); return vec3(p.x - 0.3 * p.y, 0.3 * p.y - p.z, -p.y) / 2.0; }\n"

static void prepare_learning(void) {
    GLuint shadow;
    upload(mesh = make_ball(24, 40));
    glGenTextures(1, &shadow);
    glBindTexture(GL_TEXTURE_2D, shadow);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, SHADOW_SIZE, SHADOW_SIZE, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glGenFramebuffers(1, &shadow_target);
    glBindFramebuffer(GL_FRAMEBUFFER, shadow_target);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadow, 0);
    glDrawBuffer(GL_NONE);
    other_target = make_target(VIEW_SIZE, VIEW_SIZE, 0);
    shadow_program = use_program(PLACED "void main() { gl_Position = vec4(from_light(), 1); }\n", NULL, "void main() {}\n");
    program = use_program(
        PLACED "uniform mat4 matrix; out vec3 facing, in_shadow;\n"
        "void main() { gl_Position = matrix * vec4(world(), 1); facing = normal; in_shadow = from_light() * 0.5 + 0.5; }\n",
        NULL,
        "uniform sampler2DShadow shadow; in vec3 facing, in_shadow; out vec4 color;\n"
        "void main() {\n"
        "    float lit = texture(shadow, in_shadow - vec3(0, 0, 0.004)) * max(dot(normalize(facing), vec3(0.28, 0.92, 0.28)), 0.0);\n"
        "    color = vec4(vec3(0.9, 0.7, 0.4) * (0.25 + 0.75 * lit), 1);\n"
        "}\n");
    set_camera(program, 0.5f, 5, 1);
}

static void draw_world(GLuint target, int size, GLuint with) {
    GLint place = glGetUniformLocation(with, "place");
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    glViewport(0, 0, size, size);
    glUseProgram(with);
    clear();
    for (int i = 0; i <= BALLS; i++) {
        glUniform4fv(place, 1, i == BALLS ? (float[]){0, -0.6f, 0, 1.8f} : (float[]){i % 3 - 1, 0.2f, i / 3 - 1, 0.3f});
        glDrawElements(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL);
    }
}

static void draw_learning(void) {
    static GLubyte observation[VIEW_SIZE * VIEW_SIZE * 3];
    draw_world(shadow_target, SHADOW_SIZE, shadow_program);
    draw_world(other_target, VIEW_SIZE, program);
    glReadPixels(0, 0, VIEW_SIZE, VIEW_SIZE, GL_RGB, GL_UNSIGNED_BYTE, observation);
}

const Scene GEOMETRY_SCENES[] = {
    {"viewports-geometry", prepare_geometry_shader, draw_mesh},
    {"viewports-instanced", prepare_instances, draw_instances},
    {"viewports-list", prepare_list, draw_lists},
    {"million-triangles", prepare_million, draw_mesh},
    {"immediate-mode", prepare_immediate, draw_immediate},
    {"small-draws", prepare_small_draws, draw_small},
    {"multisample", prepare_multisample, draw_multisample},
    {"learning-frame", prepare_learning, draw_learning},
    {NULL, NULL, NULL},
};

const Scene MULTIVIEW_SCENES[] = {{"multiview", prepare_multiview, draw_views}, {NULL, NULL, NULL}};

const Scene TENFOLD_SCENES[] = {
    {"tenfold-million-triangles", prepare_ten_million, draw_mesh},
    {"tenfold-small-draws", prepare_small_draws, draw_ten_times_small},
    {NULL, NULL, NULL},
};
