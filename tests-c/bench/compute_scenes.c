/* Scenes whose shaders load, store and use atomics. Each ends by drawing a small picture of its results. */
#include <stdlib.h>

#include "bench.h"

#define EXTENSIONS                                                                                                  \
    "#extension GL_ARB_shading_language_420pack : require\n#extension GL_ARB_shader_storage_buffer_object : require\n" \
    "#extension GL_ARB_shader_image_load_store : require\n#extension GL_ARB_shader_atomic_counters : require\n" \
    "#extension GL_ARB_shader_image_size : require\n"
#define COMPUTE EXTENSIONS "#extension GL_ARB_compute_shader : require\n#extension GL_ARB_arrays_of_arrays : require\n"
#define BUFFER(binding, members) "layout(std430, binding = " #binding ") buffer B" #binding " { " members " };\n"
/* A fragment shader for the picture, in which `at` is the pixel and `index` its number. */
#define PICTURE(declarations, color)                                                             \
    EXTENSIONS declarations "out vec4 color; void main() { ivec2 at = ivec2(gl_FragCoord.xy);\n" \
                            "    int index = at.y * 64 + at.x; color = vec4(" color "); }\n"

enum { PICTURE_SIDE = 64, MILLION = 1 << 20 };

static const char COVER[] = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }\n";

static GLuint kernels[2], picture;

static GLuint random_word(void) {
    static GLuint state = 1;
    state = state * 1664525 + 1013904223;
    return state ^ state >> 15;
}

static void new_buffer(GLenum target, GLuint binding, size_t bytes, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(target, binding, buffer);
    glBufferData(target, bytes, data, GL_DYNAMIC_COPY);
}

/* From 0 to `most`. */
static void random_floats(GLuint binding, size_t count, float most) {
    float *values = malloc(count * sizeof *values);
    for (size_t i = 0; i < count; i++) values[i] = most * (random_word() >> 8) / (1 << 24);
    new_buffer(GL_SHADER_STORAGE_BUFFER, binding, count * sizeof *values, values);
    free(values);
}

static void new_image(GLuint unit, GLenum format, int width, int height) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, format, width, height);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindImageTexture(unit, texture, 0, GL_FALSE, 0, GL_READ_WRITE, format);
}

static void prepare_picture(const char *fragment) {
    make_target(PICTURE_SIDE, PICTURE_SIDE, 0);
    picture = use_program(COVER, NULL, fragment);
}

static void draw_with(GLuint program) {
    glUseProgram(program);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

static void dispatch(int kernel, GLuint across, GLuint up) {
    glUseProgram(kernels[kernel]);
    glDispatchCompute(across, up, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

#define PARTICLES "struct Particle { vec4 place, speed; };\n" BUFFER(0, "Particle particles[];")

static void prepare_particles(void) {
    random_floats(0, 8 * MILLION, 1);
    kernels[0] = use_kernel(COMPUTE PARTICLES
                            "layout(local_size_x = 256) in; uniform vec3 attractor = vec3(0.5); uniform float step = 0.01;\n"
                            "void main() {\n"
                            "    Particle p = particles[gl_GlobalInvocationID.x];\n"
                            "    vec3 pull = attractor - p.place.xyz;\n"
                            "    p.speed.xyz = 0.99 * p.speed.xyz + step * pull / (length(pull) + 0.1);\n"
                            "    p.place += vec4(step * p.speed.xyz, -step);\n"
                            "    if (p.place.w < 0.0) p.place = vec4(fract(p.place.zxy * 7.0), 1);\n"
                            "    particles[gl_GlobalInvocationID.x] = p;\n"
                            "}\n");
    prepare_picture(PICTURE(PARTICLES, "particles[index * 256].place"));
}

static void update_particles(void) {
    dispatch(0, MILLION / 256, 1);
    draw_with(picture);
}

#define MATRICES BUFFER(0, "float a[];") BUFFER(1, "float b[];") BUFFER(2, "float c[];")

static void prepare_product(void) {
    for (GLuint binding = 0; binding < 3; binding++) random_floats(binding, 512 * 512, 1);
    kernels[0] = use_kernel(COMPUTE MATRICES
                            "layout(local_size_x = 16, local_size_y = 16) in; uniform uint n = 512u;\n"
                            "shared float left[16][16], right[16][16];\n"
                            "void main() {\n"
                            "    uvec2 own = gl_LocalInvocationID.xy, at = gl_GlobalInvocationID.xy;\n"
                            "    float sum = 0.0;\n"
                            "    for (uint tile = 0u; tile < n; tile += 16u) {\n"
                            "        left[own.y][own.x] = a[at.y * n + tile + own.x];\n"
                            "        right[own.y][own.x] = b[(tile + own.y) * n + at.x];\n"
                            "        barrier();\n"
                            "        for (int k = 0; k < 16; k++) sum += left[own.y][k] * right[k][own.x];\n"
                            "        barrier();\n"
                            "    }\n"
                            "    c[at.y * n + at.x] = sum;\n"
                            "}\n");
    prepare_picture(PICTURE(MATRICES, "(c[at.y * 8 * 512 + at.x * 8] - 112.0) / 32.0"));
}

static void multiply(void) {
    dispatch(0, 512 / 16, 512 / 16);
    draw_with(picture);
}

#define SUMS BUFFER(0, "float terms[];") BUFFER(1, "float sums[];")

static void prepare_prefix_sum(void) {
    random_floats(0, MILLION, 1);
    random_floats(1, MILLION, 1);
    kernels[0] = use_kernel(COMPUTE SUMS
                            "layout(local_size_x = 256) in; shared float partial[256];\n"
                            "void main() {\n"
                            "    uint own = gl_LocalInvocationID.x;\n"
                            "    partial[own] = terms[gl_GlobalInvocationID.x];\n"
                            "    barrier();\n"
                            "    for (uint reach = 1u; reach < gl_WorkGroupSize.x; reach <<= 1) {\n"
                            "        float earlier = own >= reach ? partial[own - reach] : 0.0;\n"
                            "        barrier();\n"
                            "        partial[own] += earlier;\n"
                            "        barrier();\n"
                            "    }\n"
                            "    sums[gl_GlobalInvocationID.x] = partial[own];\n"
                            "}\n");
    prepare_picture(PICTURE(SUMS, "sums[index * 255] / 128.0"));
}

static void sum_prefixes(void) {
    dispatch(0, MILLION / 256, 1);
    draw_with(picture);
}

#define BINS BUFFER(0, "float values[];") BUFFER(1, "uint bins[256];")

static void prepare_histogram(void) {
    random_floats(0, 4 * MILLION, 1);
    new_buffer(GL_SHADER_STORAGE_BUFFER, 1, 256 * 4, NULL);
    kernels[0] = use_kernel(COMPUTE BINS "layout(local_size_x = 256) in; void main() { bins[gl_LocalInvocationIndex] = 0u; }\n");
    kernels[1] = use_kernel(COMPUTE BINS
                            "layout(local_size_x = 256) in; shared uint counts[256];\n"
                            "void main() {\n"
                            "    uint own = gl_LocalInvocationIndex, stride = gl_NumWorkGroups.x * 256u;\n"
                            "    counts[own] = 0u;\n"
                            "    barrier();\n"
                            "    for (uint i = gl_GlobalInvocationID.x; i < uint(values.length()); i += stride) {\n"
                            "        atomicAdd(counts[uint(values[i] * values[i] * 255.0)], 1u);\n"
                            "    }\n"
                            "    barrier();\n"
                            "    atomicAdd(bins[own], counts[own]);\n"
                            "}\n");
    prepare_picture(PICTURE(BINS, "float(bins[index % 256]) / 40000.0"));
}

static void count_values(void) {
    dispatch(0, 1, 1);
    dispatch(1, 256, 1);
    draw_with(picture);
}

#define IMAGES "layout(rgba8, binding = 0) uniform image2D source; layout(rgba8, binding = 1) uniform image2D blurred;\n"

static void prepare_filter(void) {
    GLuint *texels = malloc(WIDTH * HEIGHT * sizeof *texels);
    for (int i = 0; i < WIDTH * HEIGHT; i++) texels[i] = random_word();
    new_image(0, GL_RGBA8, WIDTH, HEIGHT);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    free(texels);
    new_image(1, GL_RGBA8, WIDTH, HEIGHT);
    kernels[0] = use_kernel(COMPUTE IMAGES
                            "layout(local_size_x = 8, local_size_y = 8) in;\n"
                            "void main() {\n"
                            "    ivec2 at = ivec2(gl_GlobalInvocationID.xy), last = imageSize(source) - 1;\n"
                            "    vec4 sum = vec4(0);\n"
                            "    for (int y = -1; y <= 1; y++) for (int x = -1; x <= 1; x++) {\n"
                            "        sum += imageLoad(source, clamp(at + ivec2(x, y), ivec2(0), last)) * float((2 - abs(x)) * (2 - abs(y)));\n"
                            "    }\n"
                            "    imageStore(blurred, at, sum / 16.0);\n"
                            "}\n");
    prepare_picture(PICTURE(IMAGES, "imageLoad(blurred, at * ivec2(30, 17))"));
}

static void filter_image(void) {
    dispatch(0, WIDTH / 8, HEIGHT / 8);
    draw_with(picture);
}

#define BODIES BUFFER(0, "vec4 bodies[];") BUFFER(1, "vec4 forces[];")

static void prepare_bodies(void) {
    random_floats(0, 4 * 4096, 1);
    random_floats(1, 4 * 4096, 1);
    kernels[0] = use_kernel(COMPUTE BODIES
                            "layout(local_size_x = 128) in; uniform int count = 4096;\n"
                            "void main() {\n"
                            "    vec3 own = bodies[gl_GlobalInvocationID.x].xyz, force = vec3(0);\n"
                            "    for (int i = 0; i < count; i++) {\n"
                            "        vec4 other = bodies[i];\n"
                            "        vec3 to = other.xyz - own;\n"
                            "        float nearness = inversesqrt(dot(to, to) + 0.01);\n"
                            "        force += to * (other.w * nearness * nearness * nearness);\n"
                            "    }\n"
                            "    forces[gl_GlobalInvocationID.x] = vec4(force, 0);\n"
                            "}\n");
    prepare_picture(PICTURE(BODIES, "forces[index] / 10000.0 + 0.5"));
}

static void attract_bodies(void) {
    dispatch(0, 4096 / 128, 1);
    draw_with(picture);
}

enum { LIST_WIDTH = 1280, LIST_HEIGHT = 720, LIST_LAYERS = 6 };
#define LISTS \
    "layout(r32ui, binding = 0) coherent uniform uimage2D heads; struct Node { uint color, next; float depth; };\n" BUFFER(0, "Node nodes[];")

static void prepare_lists(void) {
    make_target(LIST_WIDTH, LIST_HEIGHT, 0);
    new_image(0, GL_R32UI, LIST_WIDTH, LIST_HEIGHT);
    new_buffer(GL_SHADER_STORAGE_BUFFER, 0, 12 * LIST_WIDTH * LIST_HEIGHT * LIST_LAYERS / 2, NULL);
    new_buffer(GL_ATOMIC_COUNTER_BUFFER, 0, 4, NULL);
    kernels[0] = use_program(COVER, NULL, EXTENSIONS LISTS "void main() { imageStore(heads, ivec2(gl_FragCoord.xy), uvec4(~0u)); }\n");
    kernels[1] = use_program("out vec4 tint; void main() {\n"
                             "    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1); float layer = float(gl_InstanceID);\n"
                             "    tint = vec4(corner, fract(layer * 0.4), 0.5);\n"
                             "    gl_Position = vec4(corner * 1.25 - 1.0 + layer * 0.125, fract(layer * 0.375), 1); }\n",
                             NULL,
                             EXTENSIONS LISTS
                             "layout(early_fragment_tests) in; layout(binding = 0) uniform atomic_uint used; in vec4 tint;\n"
                             "void main() {\n"
                             "    uint own = atomicCounterIncrement(used);\n"
                             "    nodes[own] = Node(packUnorm4x8(tint), imageAtomicExchange(heads, ivec2(gl_FragCoord.xy), own), gl_FragCoord.z);\n"
                             "}\n");
    picture = use_program(COVER, NULL,
                          EXTENSIONS LISTS
                          "out vec4 color;\n"
                          "void main() {\n"
                          "    vec4 sum = vec4(0);\n"
                          "    for (uint at = imageLoad(heads, ivec2(gl_FragCoord.xy)).x; at != ~0u; at = nodes[at].next) {\n"
                          "        vec4 tint = unpackUnorm4x8(nodes[at].color);\n"
                          "        sum += vec4(tint.rgb, 1) * tint.a * (1.1 - nodes[at].depth);\n"
                          "    }\n"
                          "    color = sum / max(sum.a, 0.01);\n"
                          "}\n");
}

static void build_lists(void) {
    glBufferSubData(GL_ATOMIC_COUNTER_BUFFER, 0, 4, &(GLuint){0});
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    draw_with(kernels[0]);
    glUseProgram(kernels[1]);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, LIST_LAYERS);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    draw_with(picture);
}

const Scene COMPUTE_SCENES[] = {
    {"particles", prepare_particles, update_particles},
    {"matrix-product", prepare_product, multiply},
    {"prefix-sum", prepare_prefix_sum, sum_prefixes},
    {"histogram", prepare_histogram, count_values},
    {"image-filter", prepare_filter, filter_image},
    {"n-body", prepare_bodies, attract_bodies},
    {"linked-lists", prepare_lists, build_lists},
    {0},
};
