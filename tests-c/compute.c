/* Compute shaders: their IDs, shared memory, barriers, atomics, votes and indirect dispatch. */
#include "effects.h"

/* Each invocation checks its IDs against each other, and marks its own place. */
#define MARK_PLACE                                                                                                \
    "uniform sampler2D unbound;\n"                                                                                \
    "void main() {\n"                                                                                             \
    "    uvec3 size = gl_WorkGroupSize, all = gl_NumWorkGroups * size, at = gl_GlobalInvocationID, own = gl_LocalInvocationID;\n" \
    "    bool agrees = at == gl_WorkGroupID * size + own && gl_LocalInvocationIndex == (own.z * size.y + own.y) * size.x + own.x;\n" \
    "    atomicAdd(words[(at.z * all.y + at.y) * all.x + at.x], agrees ? uint(texture(unbound, vec2(0)).a) : 9u);\n" \
    "}"

static void every_invocation_runs_once(void) {
    const struct {
        const char *source;
        GLuint size;
    } shapes[] = {{KERNEL(1, 1, 1) MARK_PLACE, 1},   {KERNEL(3, 1, 1) MARK_PLACE, 3},    {KERNEL(2, 2, 1) MARK_PLACE, 4},
                  {KERNEL(5, 3, 2) MARK_PLACE, 30},  {KERNEL(12, 8, 2) MARK_PLACE, 192}, {KERNEL(1024, 1, 1) MARK_PLACE, 1024},
                  {KERNEL(1, 2, 64) MARK_PLACE, 128}};
    for (size_t shape = 0; shape < sizeof shapes / sizeof *shapes; shape++) {
        GLuint count = 37 * 3 * 2 * shapes[shape].size;
        run_kernel(shapes[shape].source, count + 64, 37, 3, 2);
        glDispatchCompute(5, 0, 5);
        CHECK_WORDS(count + 64, i < count);
    }
}

static void barriers_in_loops(void) {
    run_kernel(KERNEL(1000, 1, 1) "shared uint sums[1000]; uniform uint size = 1000u;\n"
               "void main() {\n"
               "    uint own = gl_LocalInvocationIndex, kept[3] = uint[](own, 7u, 9u);\n"
               "    sums[own] = own + gl_WorkGroupID.x;\n"
               "    for (uint reach = 1u; reach < size; reach *= 2u) {\n"
               "        barrier();\n"
               "        uint earlier = own >= reach ? sums[own - reach] : 0u;\n"
               "        if (size > 0u) barrier();\n"
               "        sums[own] += earlier;\n"
               "    }\n"
               "    words[gl_GlobalInvocationID.x] = sums[own] + kept[size - 1000u];\n"
               "}",
               9000, 9, 1, 1);
    CHECK_WORDS(9000, i % 1000 * (i % 1000 + 1) / 2 + (i % 1000 + 1) * (i / 1000) + i % 1000);

    /* The condition comes from memory, and 32 KB start as zeros in every group. */
    run_kernel(KERNEL(8, 8, 1) "shared uint left, large[8191];\n"
               "void main() {\n"
               "    uint own = gl_LocalInvocationIndex, trips = large[8190u - own];\n"
               "    if (own == 63u) left = gl_WorkGroupID.x;\n"
               "    for (barrier(); left > 0u; trips++) { barrier(); if (own == 20u) left--; barrier(); }\n"
               "    large[8190u - own] = 99u;\n"
               "    words[64u * gl_WorkGroupID.x + own] = trips;\n"
               "}",
               64 * 50, 50, 1, 1);
    CHECK_WORDS(64 * 50, i / 64);
}

#define ATOMICS(u, s)                                                                                  \
    "uint n = gl_GlobalInvocationID.x; int m = int(n) - 100;\n"                                        \
    "atomicAdd(" u "[0], n); atomicMax(" u "[1], n * 0x1000000u); atomicOr(" u "[2], 1u << n % 20u);\n" \
    "atomicXor(" u "[3], n + 1u); atomicAdd(" u "[4u + n % 2u], 3u); atomicMin(" s "[0], m); atomicMax(" s "[1], m);\n" \
    "if (atomicCompSwap(" u "[6], 0u, 1u) == 0u) atomicAdd(" u "[7], 1u);\n"                           \
    "atomicAdd(" u "[9], atomicExchange(" u "[8], 1u));\n"

static void atomics(void) {
    const GLuint expected[] = {255 * 128, 0xff000000, 0xfffff, 256, 384, 384, 1, 1, 1, 255, -100, 155};
    run_kernel(KERNEL(32, 1, 1) "layout(std430, binding = 0) buffer Same { uint skipped[10]; int signs[2]; };\n"
               "void main() {" ATOMICS("words", "signs") "}", 12, 8, 1, 1);
    CHECK_WORDS(12, expected[i]);
    run_kernel(KERNEL(256, 1, 1) "shared uint own[10]; shared int signs[2];\n"
               "void main() {" ATOMICS("own", "signs") "barrier(); if (n < 12u) words[n] = n < 10u ? own[n] : uint(signs[n - 10u]); }",
               12, 1, 1, 1);
    CHECK_WORDS(12, expected[i]);

    /* A counter hands out each number once, on all threads. */
    new_words(GL_ATOMIC_COUNTER_BUFFER, 2);
    run_kernel(KERNEL(50, 1, 1) "layout(binding = 0) uniform atomic_uint up; layout(binding = 0) uniform atomic_uint down;\n"
               "void main() { if (gl_LocalInvocationIndex % 5u != 1u) words[atomicCounterIncrement(up)]++; atomicCounterDecrement(down); }",
               200001, 5000, 1, 1);
    CHECK_WORDS(200001, i < 200000);
    CHECK_EQUAL(words_of(GL_ATOMIC_COUNTER_BUFFER)[1], (GLuint)-250000);

    /* A lock that is released in the trip that takes it. */
    run_kernel(KERNEL(64, 1, 1) "void main() { for (bool done = false; !done;) if (atomicCompSwap(words[0], 0u, 1u) == 0u) {\n"
               "    words[1]++; memoryBarrier(); atomicExchange(words[0], 0u); done = true; } }", 2, 40, 1, 1);
    CHECK_WORDS(2, i * 64 * 40);
}

static void votes(void) {
    run_kernel(KERNEL(22, 1, 1) "void main() { uint n = gl_LocalInvocationIndex;\n"
               "    if (n != 9u) words[n] = uint(anyInvocationARB(n == 5u || n == 9u)) + 2u * uint(allInvocationsARB(n > 13u && n < 22u)); }",
               22, 1, 1, 1);
    CHECK_WORDS(22, (i / 4 == 1) + 2 * (i >= 16));
}

static void indirect_dispatch(void) {
    GLuint counter = use_kernel(KERNEL(2, 1, 1) "void main() { atomicAdd(words[0], 1u); }");
    run_kernel(KERNEL(1, 1, 1) "void main() { words[1] = 5u; words[2] = 4u; words[3] = 3u; words[4] = 65536u; }", 5, 1, 1, 1);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, integer(GL_SHADER_STORAGE_BUFFER_BINDING));
    glMemoryBarrier(GL_COMMAND_BARRIER_BIT);
    glUseProgram(counter);
    glDispatchComputeIndirect(4);
    glDispatchComputeIndirect(8);
    CHECK_WORDS(1, 120);
    CHECK_ERROR(glDispatchComputeIndirect(12), GL_INVALID_OPERATION);
    CHECK_ERROR(glDispatchComputeIndirect(2), GL_INVALID_VALUE);
    CHECK_ERROR(glDispatchComputeIndirect(-4), GL_INVALID_VALUE);

    glNewList(1, GL_COMPILE);
    glDispatchCompute(3, 1, 1);
    CHECK_ERROR(glDispatchComputeIndirect(4), GL_INVALID_OPERATION);
    glEndList();
    CHECK_WORDS(1, 120);
    glCallList(1);
    CHECK_WORDS(1, 126);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, 0);
    CHECK_ERROR(glDispatchComputeIndirect(0), GL_INVALID_OPERATION);
}

static void uniforms_and_order(void) {
    const GLuint block[4] = {100};
    GLuint program = use_kernel(KERNEL(1, 1, 1) "uniform uint digit; layout(binding = 0) uniform Block { uint more; };\n"
                                "void main() { words[0] = words[0] * 10u + digit; words[1] += more; }");
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, new_buffer(GL_UNIFORM_BUFFER, sizeof block, block));
    new_words(GL_SHADER_STORAGE_BUFFER, 2);
    for (GLuint digit = 1; digit < 10; digit++) {
        glUniform1ui(glGetUniformLocation(program, "digit"), digit);
        glDispatchCompute(1, 1, 1);
        glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
    }
    CHECK_WORDS(2, i ? 900 : 123456789);
}

static void state_and_errors(void) {
    GLint value = 0;
    GLuint buffer = new_words(GL_SHADER_STORAGE_BUFFER, 64);
    CHECK_ERROR(glDispatchCompute(1, 65536, 1), GL_INVALID_VALUE);
    glMapBuffer(GL_SHADER_STORAGE_BUFFER, GL_READ_ONLY);
    CHECK_ERROR(glDispatchCompute(1, 1, 1), GL_INVALID_OPERATION);
    glUnmapBuffer(GL_SHADER_STORAGE_BUFFER);
    glUseProgram(0);
    CHECK_ERROR(glDispatchCompute(1, 1, 1), GL_INVALID_OPERATION);
    CHECK_ERROR(glMemoryBarrier(0x10), GL_INVALID_VALUE);
    CHECK_ERROR(glMemoryBarrierByRegion(GL_COMMAND_BARRIER_BIT), GL_INVALID_VALUE);
    CHECK_ERROR(glMemoryBarrierByRegion(GL_ALL_BARRIER_BITS), GL_NO_ERROR);
    CHECK_ERROR(glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 1, buffer, 4, 16), GL_INVALID_VALUE);
    CHECK_ERROR(glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 1, 0, 4, 16), GL_INVALID_VALUE);
    CHECK_ERROR(glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 1, buffer, 2, 16), GL_INVALID_VALUE);
    CHECK_ERROR(glBindBufferBase(GL_SHADER_STORAGE_BUFFER, integer(GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS), buffer), GL_INVALID_VALUE);
    CHECK_ERROR(glBindBufferBase(GL_DISPATCH_INDIRECT_BUFFER, 0, buffer), GL_INVALID_ENUM);
    glBindBufferRange(GL_ATOMIC_COUNTER_BUFFER, 1, buffer, 4, 12);
    CHECK_EQUAL((glGetIntegeri_v(GL_ATOMIC_COUNTER_BUFFER_START, 1, &value), value), 4);
    CHECK_EQUAL((glGetIntegeri_v(GL_ATOMIC_COUNTER_BUFFER_SIZE, 1, &value), value), 12);
    CHECK_EQUAL(integer(GL_ATOMIC_COUNTER_BUFFER_BINDING), buffer);
    glDeleteBuffers(1, &buffer);
    CHECK_EQUAL((glGetIntegeri_v(GL_ATOMIC_COUNTER_BUFFER_BINDING, 1, &value), value), 0);
}

int main(void) {
    open_context(16, 16, 0);
    every_invocation_runs_once();
    barriers_in_loops();
    atomics();
    votes();
    indirect_dispatch();
    uniforms_and_order();
    state_and_errors();
    return finish();
}
