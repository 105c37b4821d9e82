#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench.h"

const char LIT_VERTEX[] =
    "layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal;\n"
    "uniform mat4 matrix; uniform mat3 rotation; out vec3 facing;\n"
    "void main() { gl_Position = matrix * vec4(position, 1); facing = rotation * normal; }\n";

const char LIT_FRAGMENT[] =
    "in vec3 facing; out vec4 color; uniform vec3 paint = vec3(0.9, 0.5, 0.2); uniform float gloss = 30.0;\n"
    "void main() {\n"
    "    vec3 n = normalize(facing), light = normalize(vec3(1, 2, 2));\n"
    "    float shine = pow(max(dot(n, normalize(light + vec3(0, 0, 1))), 0.0), gloss);\n"
    "    color = vec4(paint * (0.2 + 0.8 * max(dot(n, light), 0.0)) + 0.5 * shine, 1);\n"
    "}\n";

const char COVER_VERTEX[] =
    "out vec2 uv; void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1); gl_Position = vec4(uv * 2.0 - 1.0, 0, 1); }\n";

void cover(void) { glDrawArrays(GL_TRIANGLE_STRIP, 0, 4); }

float next_random(void) {
    static unsigned state = 1;
    state = state * 1664525 + 1013904223;
    return (state >> 8) / 16777216.0f;
}

float *make_pattern(int width, int height, int depth) {
    float *values = malloc(4 * sizeof *values * width * height * depth), *next = values, waves[64];
    for (int i = 0; i < 64; i++) waves[i] = 0.25f + 0.25f * sinf(i * M_PI / 32);
    for (int i = 0; i < width * height * depth; i++) {
        int x = i % width, y = i / width % height, z = i / width / height;
        for (int channel = 0; channel < 4; channel++) *next++ = waves[(x + z + 16 * channel) % 64] + waves[(y + channel * z) % 64];
    }
    return values;
}

GLuint make_texture(GLenum target, GLenum filter) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter == GL_NEAREST ? GL_NEAREST : GL_LINEAR);
    return texture;
}

GLuint draw_to(GLuint texture) {
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    return framebuffer;
}

Mesh make_ball(int rings, int sides) {
    Mesh mesh = {NULL, NULL, (rings + 1) * (sides + 1), 0};
    mesh.vertices = malloc(mesh.vertex_count * sizeof *mesh.vertices);
    mesh.indices = malloc(rings * sides * 6 * sizeof *mesh.indices);
    for (int i = 0; i < mesh.vertex_count; i++) {
        int ring = i / (sides + 1), side = i % (sides + 1);
        float down = M_PI * ring / rings, around = 2 * M_PI * side / sides;
        float direction[3] = {sinf(down) * cosf(around), cosf(down), sinf(down) * sinf(around)};
        for (int axis = 0; axis < 3; axis++) {
            mesh.vertices[i][axis] = direction[axis] * (1 + 0.08f * sinf(6 * down) * sinf(5 * around));
            mesh.vertices[i][3 + axis] = direction[axis];
        }
        int quad[6] = {i, i + 1, i + sides + 1, i + 1, i + sides + 2, i + sides + 1};
        for (int corner = 0; ring < rings && side < sides && corner < 6; corner++) {
            mesh.indices[mesh.index_count++] = quad[corner];
        }
    }
    return mesh;
}

void upload(Mesh mesh) {
    GLuint buffers[2];
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, mesh.vertex_count * sizeof *mesh.vertices, mesh.vertices, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, mesh.index_count * sizeof *mesh.indices, mesh.indices, GL_STATIC_DRAW);
    for (size_t attribute = 0; attribute < 2; attribute++) {
        glVertexAttribPointer(attribute, 3, GL_FLOAT, GL_FALSE, sizeof *mesh.vertices, (void *)(12 * attribute));
        glEnableVertexAttribArray(attribute);
    }
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
}

static GLuint use_stages(const char *const bodies[4]) {
    GLenum stages[4] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER, GL_COMPUTE_SHADER};
    GLuint program = glCreateProgram();
    for (int i = 0; i < 4; i++) {
        if (!bodies[i]) continue;
        const char *source[2] = {"#version 410\n", bodies[i]};
        GLuint shader = glCreateShader(stages[i]);
        glShaderSource(shader, 2, source, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    GLint linked;
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked) {
        char log[2048];
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        fprintf(stderr, "%s\n", log);
        exit(1);
    }
    glUseProgram(program);
    return program;
}

GLuint use_program(const char *vertex, const char *geometry, const char *fragment) {
    return use_stages((const char *[4]){vertex, geometry, fragment});
}

GLuint use_kernel(const char *compute) { return use_stages((const char *[4]){[3] = compute}); }

GLuint make_target(int width, int height, int samples) { return make_target_of(GL_RGBA8, width, height, samples); }

GLuint make_target_of(GLenum format, int width, int height, int samples) {
    GLuint framebuffer, buffers[2];
    GLenum formats[2] = {format, GL_DEPTH_COMPONENT24}, points[2] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT};
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, buffers);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, buffers[i]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, formats[i], width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, points[i], GL_RENDERBUFFER, buffers[i]);
    }
    glViewport(0, 0, width, height);
    return framebuffer;
}

void clear(void) {
    glClearColor(0.1f, 0.1f, 0.15f, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void camera(float angle, float distance, float aspect, float matrix[16], float rotation[9]) {
    float c = cosf(angle), s = sinf(angle), tilt_c = cosf(0.4f), tilt_s = sinf(0.4f);
    float turned[9] = {c, s * tilt_s, -s * tilt_c, 0, tilt_c, tilt_s, s, -c * tilt_s, c * tilt_c};
    for (int column = 0; column < 4; column++) {
        const float *eye = column < 3 ? &turned[3 * column] : (float[]){0, 0, -distance};
        float clip[4] = {2.5f * eye[0] / aspect, 2.5f * eye[1], -1.1f * eye[2] - (column == 3), -eye[2]};
        for (int row = 0; row < 4; row++) matrix[4 * column + row] = clip[row];
    }
    for (int i = 0; i < 9; i++) rotation[i] = turned[i];
}

void set_camera(GLuint program, float angle, float distance, float aspect) {
    float matrix[16], rotation[9];
    camera(angle, distance, aspect, matrix, rotation);
    glUniformMatrix4fv(glGetUniformLocation(program, "matrix"), 1, GL_FALSE, matrix);
    glUniformMatrix3fv(glGetUniformLocation(program, "rotation"), 1, GL_FALSE, rotation);
}
