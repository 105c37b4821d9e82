/* What a program says about its resources, and the layouts that a shader can choose for them. */
#include "effects.h"

#define LAYOUTS EFFECTS ARB(enhanced_layouts) ARB(arrays_of_arrays)

static GLuint program;

static GLint property_at(GLenum interface, GLuint index, GLenum name) {
    GLint value = -99;
    glGetProgramResourceiv(program, interface, index, 1, &name, 1, NULL, &value);
    return value;
}

static GLint property(GLenum interface, const char *resource, GLenum name) {
    return property_at(interface, glGetProgramResourceIndex(program, interface, resource), name);
}

static void buffers_and_units(void) {
    program = use_kernel(LAYOUTS ARB(compute_shader) "layout(local_size_x = 2, local_size_z = 3) in;\n"
        "struct S { vec3 v; float f[2]; };\n"
        "layout(std430, binding = 2) buffer B { layout(offset = 8) uint head; S items[]; } b[2];\n"
        "layout(binding = 1, offset = 12) uniform atomic_uint counts[2];\n"
        "layout(r32ui, binding = 4) uniform uimage2DArray pictures[2][2];\n"
        "void main() { b[1].head = atomicCounter(counts[1]) + imageSize(pictures[1][1]).x + b[1].items.length(); }");
    GLint values[3] = {0};
    glGetProgramiv(program, GL_COMPUTE_WORK_GROUP_SIZE, values);
    CHECK(values[0] == 2 && values[1] == 1 && values[2] == 3);
    CHECK_EQUAL(property(GL_BUFFER_VARIABLE, "B.items[0].f", GL_OFFSET), 28);
    CHECK_EQUAL(property(GL_BUFFER_VARIABLE, "B.items[0].f[0]", GL_ARRAY_STRIDE), 4);
    CHECK_EQUAL(property(GL_BUFFER_VARIABLE, "B.items[0].v", GL_TOP_LEVEL_ARRAY_SIZE), 0);
    CHECK_EQUAL(property(GL_BUFFER_VARIABLE, "B.items[0].v", GL_TOP_LEVEL_ARRAY_STRIDE), 32);
    CHECK_EQUAL(property(GL_SHADER_STORAGE_BLOCK, "B[1]", GL_BUFFER_DATA_SIZE), 48);
    CHECK_EQUAL(property(GL_SHADER_STORAGE_BLOCK, "B[1]", GL_BUFFER_BINDING), 3);
    CHECK_EQUAL(property(GL_SHADER_STORAGE_BLOCK, "B[1]", GL_REFERENCED_BY_COMPUTE_SHADER), 1);
    CHECK_EQUAL(property(GL_SHADER_STORAGE_BLOCK, "B[0]", GL_REFERENCED_BY_COMPUTE_SHADER), 0);
    CHECK_EQUAL(property(GL_UNIFORM, "counts", GL_OFFSET), 12);
    CHECK_EQUAL(property(GL_UNIFORM, "pictures[1]", GL_TYPE), GL_UNSIGNED_INT_IMAGE_2D_ARRAY);
    glGetActiveAtomicCounterBufferiv(program, 0, GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE, values);
    CHECK_EQUAL(values[0], 20);
    GLint picture = glGetProgramResourceLocation(program, GL_UNIFORM, "pictures[1][1]");
    glGetUniformiv(program, picture, values);
    CHECK_EQUAL(values[0], 7);
    CHECK_ERROR(glUniform1i(picture, integer(GL_MAX_IMAGE_UNITS)), GL_INVALID_VALUE);
    CHECK_ERROR(property(GL_UNIFORM, "counts", GL_BUFFER_BINDING), GL_INVALID_OPERATION);
    CHECK_ERROR(property_at(GL_UNIFORM, 99, GL_TYPE), GL_INVALID_VALUE);
    CHECK_ERROR(glGetProgramResourceIndex(program, GL_ATOMIC_COUNTER_BUFFER, "counts"), GL_INVALID_ENUM);

    glShaderStorageBlockBinding(program, 1, 0);
    new_words(GL_SHADER_STORAGE_BUFFER, 4 + 3 * 8 + 7);
    glDispatchCompute(1, 1, 1);
    CHECK_WORDS(4, i == 2 ? 3 : 0);
}

static void components_and_feedback(void) {
    program = use_program(LAYOUTS
        "layout(location = 1, component = 2, xfb_buffer = 1, xfb_offset = 8, xfb_stride = 20) out vec2 high;\n"
        "layout(location = 1) out float low;\n"
        "void main() { gl_Position = gl_Vertex; high = vec2(1, 0); low = 1; }", NULL,
        LAYOUTS "layout(location = 1, component = 2) in vec2 a; layout(location = 1) in float b;\n"
        "layout(location = 0, component = 1) out vec3 rest; layout(location = 0) out float red;\n"
        "void main() { red = a.y; rest = vec3(a, b); }");
    cover();
    CHECK_PIXEL(1, 1, GREEN);
    CHECK_EQUAL(property(GL_PROGRAM_OUTPUT, "rest", GL_LOCATION_COMPONENT), 1);
    CHECK_EQUAL(property(GL_PROGRAM_INPUT, "gl_Vertex", GL_LOCATION), -1);
    CHECK_EQUAL(property(GL_TRANSFORM_FEEDBACK_VARYING, "high", GL_OFFSET), 8);
    CHECK_EQUAL(property_at(GL_TRANSFORM_FEEDBACK_BUFFER, 0, GL_BUFFER_BINDING), 1);
    CHECK_EQUAL(property_at(GL_TRANSFORM_FEEDBACK_BUFFER, 0, GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE), 20);

    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 1, new_buffer(GL_TRANSFORM_FEEDBACK_BUFFER, 40, (float[10]){9, 9, 9, 9, 9}));
    glBeginTransformFeedback(GL_POINTS);
    glDrawArrays(GL_POINTS, 0, 2);
    glEndTransformFeedback();
    CHECK(!memcmp(words_of(GL_TRANSFORM_FEEDBACK_BUFFER), (float[]){9, 9, 1, 0, 9, 0, 0, 1, 0, 0}, 40));
}

static void addresses(void) {
    run_kernel(LAYOUTS ARB(compute_shader) "layout(local_size_x = 1) in;\n"
        "layout(std430, binding = 0, row_major) buffer B { mat2 m; uint grid[2][3]; uint rest[]; };\n"
        "uniform int one = 1, far = 1 << 30;\n"
        "void main() {\n"
        "    m[one].yx = uintBitsToFloat(uvec2(4, 2)); m[0][one] = uintBitsToFloat(3u); m[0].x = uintBitsToFloat(1u);\n"
        "    grid = uint[][](uint[](5, 6, 7), uint[](8, 0, 10)); grid[one][one] += 9u;\n"
        "    rest[0] = 11u + rest[far]; rest[far] = 0u; rest[-one] = 0u; grid[0][3 * one] = 0u;\n"
        "}", 11, 1, 1, 1);
    CHECK_WORDS(11, i + 1);
}

static void new_functions(void) {
    new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    use_program(NULL, NULL, GLSL ARB(derivative_control) ARB(texture_query_levels) "#extension GL_EXT_shader_integer_mix : enable\n"
        "uniform sampler2D s;\n"
        "void main() {\n"
        "    float p = gl_FragCoord.x * gl_FragCoord.y;\n"
        "    bool slopes = dFdxFine(p) == 1.5 && dFdxCoarse(p) == 0.5 && fwidthCoarse(p) == 1.0;\n"
        "    gl_FragColor = vec4(mix(ivec2(0), ivec2(1), bvec2(slopes, textureQueryLevels(s) == 1)), 1, 1);\n"
        "}");
    cover();
    CHECK_PIXEL(1, 1, WHITE);
}

int main(void) {
    open_context(4, 4, 0);
    buffers_and_units();
    components_and_feedback();
    addresses();
    new_functions();
    return finish();
}
