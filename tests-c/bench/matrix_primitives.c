/* Coloured primitives that wander over the target. The smaller they are, the more of them there are. */
#include <math.h>
#include <stdlib.h>

#include "matrix.h"

static GLenum mode;
static int count, instances;

/* Position, then colour. A strip goes on from its last vertex, and other primitives start afresh nearby. */
static float *make_vertices(int corners, float pixels) {
    float *vertices = malloc(6 * sizeof *vertices * count), place[2] = {0, 0}, heading = 0;
    for (int i = 0; i < count; i++) {
        float turn = heading + 2 * M_PI * (i % corners) / corners, step = i % corners ? 0 : fmaxf(pixels, 2);
        if (i % corners == 0) turn = heading += next_random() - 0.5f;
        for (int axis = 0; axis < 2; axis++) {
            float unit = 2.0f / (axis ? SMALL_HEIGHT : SMALL_WIDTH), along = axis ? sinf(turn) : cosf(turn);
            place[axis] += step * unit * along;
            if (step && (fabsf(place[axis]) > 1 || has("scattered"))) place[axis] = 2 * next_random() - 1;
            vertices[6 * i + axis] = place[axis] + (corners > 1 ? 0.5f * pixels * unit * along : 0);
        }
        vertices[6 * i + 2] = has("clipped") ? 3 * next_random() - 1.5f : 1 - 2.0f * i / count;
        for (int channel = 0; channel < 3; channel++) vertices[6 * i + 3 + channel] = 0.5f + 0.4f * place[channel % 2] * (channel - 1);
    }
    return vertices;
}

static void prepare(void) {
    mode = CHOOSE({"triangles", GL_TRIANGLES}, {"points", GL_POINTS}, {"lines", GL_LINES}, {"line-strip", GL_LINE_STRIP}, {"quads", GL_QUADS});
    int corners = CHOOSE({"triangles", 3}, {"points", 1}, {"lines", 2}, {"line-strip", 1}, {"quads", 4});
    int pixels = CHOOSE({"tiny", 2}, {"small", 8}, {"medium", 32}, {"large", 200}), size = CHOOSE({"", 1}, {"wide", 4});
    instances = has("instanced") ? 2000 : 1;
    count = corners * (int)CHOOSE({"tiny", 200000}, {"small", 60000}, {"medium", 10000}, {"large", 1000}) / instances;
    float *vertices = make_vertices(corners, pixels);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, has("client") ? 0 : buffer);
    if (!has("client")) glBufferData(GL_ARRAY_BUFFER, 6 * sizeof *vertices * count, vertices, GL_STATIC_DRAW);
    for (size_t i = 0; i < 2; i++) {
        glVertexAttribPointer(i, 3, GL_FLOAT, GL_FALSE, 6 * sizeof *vertices, has("client") ? vertices + 3 * i : (void *)(12 * i));
        glEnableVertexAttribArray(i);
    }
    use_program("layout(location = 0) in vec3 position; layout(location = 1) in vec3 given; out vec3 paint;\n"
                "void main() { paint = given; gl_Position = vec4(position + vec3(gl_InstanceID % 50, gl_InstanceID / 50, 0) * -0.02, 1); }\n",
                NULL, has("sprite") ? "in vec3 paint; out vec4 color;\n"
                                      "void main() { if (distance(gl_PointCoord, vec2(0.5)) > 0.5) discard; color = vec4(paint, 1); }\n"
                                    : "in vec3 paint; out vec4 color; void main() { color = vec4(paint, 1); }\n");
    glPointSize(pixels == 2 ? 1 : pixels / 2);
    glLineWidth(size);
    glEnable(GL_DEPTH_TEST);
    if (has("sprite")) glEnable(GL_POINT_SPRITE);
    if (has("wireframe")) glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
}

static void frame(void) {
    clear();
    glDrawArraysInstanced(mode, 0, count, instances);
}

const Family PRIMITIVES = {{"primitive", prepare, frame}, (const char *const[]){
    "points/tiny,small,medium/plain,scattered",
    "points/small,medium/sprite",
    "lines,line-strip/tiny,small,large",
    "lines/small,medium/wide",
    "triangles/tiny,small,medium,large/plain,scattered",
    "triangles/small/wireframe,client,instanced,clipped",
    "quads/small,medium",
    NULL}};
