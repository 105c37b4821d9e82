/* Accesses outside buffers, images and shared memory, and work groups that can never finish. */
#include "effects.h"

static int is_reported(const char *words) {
    char text[256];
    int found = 0;
    GLenum type = 0;
    glFinish();
    while (glGetDebugMessageLog(1, sizeof text, NULL, &type, NULL, NULL, NULL, text)) {
        found |= type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR && strstr(text, words);
    }
    return found;
}

/* Binds words 8 to 17 of the buffer to binding 1 as well, and counts in word 0 what is not zero outside them. */
static void run_on_range(const char *source) {
    GLuint buffer = new_words(GL_SHADER_STORAGE_BUFFER, 200);
    glClearBufferSubData(GL_SHADER_STORAGE_BUFFER, GL_R32UI, 4, 199 * 4, GL_RED_INTEGER, GL_UNSIGNED_INT, &(GLuint){5});
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 1, buffer, 32, 42);
    use_kernel(source);
    glDispatchCompute(1, 1, 1);
    CHECK_WORDS(200, i == 0 ? 0 : i >= 8 && i < 18 ? 6 : 5);
}
#define ON_RANGE(type, body) \
    KERNEL(64, 1, 1) "layout(std430, binding = 1) buffer Range { " type " range[]; }; uniform int far = 1 << 26;\n" \
    "void main() { int n = int(gl_LocalInvocationIndex) - 3; bool is_outside = n < 0 || n >= range.length();\n" body "}"

static void outside_buffers(void) {
    run_on_range(ON_RANGE("uint", "if (is_outside) atomicAdd(words[0], range[n] + range[far] + range[n * far + 99]); range[n]++; range[far] = 1u;"));
    run_on_range(ON_RANGE("uint", "uint old = atomicAdd(range[n], 1u) + atomicMax(range[far], 9u); if (is_outside) atomicAdd(words[0], old);"));
    run_on_range(ON_RANGE("uvec4", "uvec4 old = range[n]; range[n] = old + 1u; if (is_outside) atomicAdd(words[0], old.z + old.w);"));

    run_kernel(KERNEL(32, 1, 1) "layout(binding = 5) buffer None { uint none[]; }; layout(binding = 3) uniform atomic_uint nothing;\n"
               "shared uint few[4]; uniform uint far = 1000u;\n"
               "void main() { uint n = gl_LocalInvocationIndex; none[n] = 3u; few[n + far] = 3u; barrier();\n"
               "    words[n] = 1u + none[n] + uint(none.length()) + atomicCounterIncrement(nothing) + few[n + far] + few[n]; }",
               32, 1, 1, 1);
    CHECK_WORDS(32, 1);
}

static void outside_images(void) {
    GLuint texels[5 * 3 * 2], zeros[5 * 3 * 2] = {0}, texture = new_texture(GL_TEXTURE_2D_ARRAY, GL_R32UI, 5, 3, 2);
    glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, 0, 5, 3, 2, GL_RED_INTEGER, GL_UNSIGNED_INT, zeros);
    const char *source = KERNEL(8, 8, 1) "layout(r32ui, binding = 0) coherent uniform uimage2D image;\n"
        "void main() { ivec2 at = ivec2(gl_GlobalInvocationID.xy) - 6; imageStore(image, at, uvec4(1)); imageAtomicAdd(image, at, 1u);\n"
        "    uvec4 back = imageLoad(image, at) + imageLoad(image, at * 100000 + 77); atomicAdd(words[0], back.x + back.z); }";
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
    run_kernel(source, 1, 2, 2, 1);
    CHECK_WORDS(1, 15 * 2);
    /* A missing level, a missing layer, a format of another size, and no texture. */
    for (int fault = 0; fault < 4; fault++) {
        glBindImageTexture(0, fault == 3 ? 0 : texture, fault == 0, GL_FALSE, fault == 1 ? 2 : 1, GL_READ_WRITE, fault == 2 ? GL_RG32UI : GL_R32UI);
        run_kernel(source, 1, 2, 2, 1);
        CHECK_WORDS(1, 0);
    }
    glGetTexImage(GL_TEXTURE_2D_ARRAY, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, texels);
    for (int i = 0; i < 30; i++) CHECK_EQUAL(texels[i], i < 15 ? 2 : 0);
}

static void groups_that_disagree(void) {
    CHECK(!is_reported(""));
    run_kernel(KERNEL(64, 1, 1) "void main() { if (gl_LocalInvocationIndex < 32u) barrier(); words[gl_LocalInvocationIndex] = 1u; }", 64, 1, 1, 1);
    CHECK(is_reported("barrier"));
    CHECK_WORDS(64, 1);
    run_kernel(KERNEL(4, 1, 1) "void main() { if (gl_LocalInvocationIndex == 1u) return; barrier(); words[0] = 1u; }", 1, 1, 1, 1);
    CHECK(is_reported("barrier"));
    run_kernel(KERNEL(64, 1, 1) "void main() { while (atomicExchange(words[0], 1u) != 0u); }", 1, 100, 1, 1);
    CHECK(is_reported("loop iterations"));
    run_kernel(KERNEL(64, 1, 1) "void main() { while (words[0] == 0u) barrier(); }", 1, 100, 1, 1);
    CHECK(is_reported("loop iterations"));
}

int main(void) {
    setenv("TILEGL_LOOP_BUDGET", "20000", 1);
    open_context(16, 16, TILEGL_DEBUG);
    outside_buffers();
    outside_images();
    groups_that_disagree();
    return finish();
}
