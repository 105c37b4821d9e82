/* What GLSL 4.00 and later extensions added: doubles, bit operations, packing and bindings, and ES 2.0's dialect. */
#include "objects.h"

/* Uniforms, so that the generated code does the work and not the compiler. */
#define OPERANDS "uniform double tiny = 1e-12LF; uniform uint bits = 0xf0000a00u; uniform float x = 6;"
#define EXTENSION(name) "#extension GL_ARB_" name " : require\n"

static void built_in_functions(void) {
    CHECK(shader_finds(OPERANDS, "1 + tiny > 1 && float(1 + tiny) == 1 && abs(sqrt(tiny) - 1e-6LF) < 1e-20LF"));
    CHECK(shader_finds(OPERANDS, "unpackDouble2x32(x) == uvec2(0, 0x40180000u) && determinant(dmat2(x, 1, 2, 3)) == 16"));
    CHECK(shader_finds(OPERANDS, "bitCount(bits) == 6 && findLSB(bits) == 9 && findMSB(int(bits)) == 27"));
    CHECK(shader_finds(OPERANDS, "bitfieldExtract(int(bits), 8, 4) == -6 && bitfieldReverse(bits) == 0x0050000fu"));
    CHECK(shader_finds(OPERANDS "uint high, low; int e; bool wide() { umulExtended(bits, 32u, high, low); return true; }",
                       "wide() && high == 30u && low == 0x14000u && frexp(x, e) == 0.75 && e == 3"));
    CHECK(shader_finds(EXTENSION("shading_language_packing") OPERANDS,
                       "packHalf2x16(vec2(x, -2)) == 0xc0004600u && packUnorm4x8(vec4(x, 0, 0.2, -x)) == 0x003300ffu"));
}

static void bindings_and_initializer_lists(void) {
    glActiveTexture(GL_TEXTURE6);
    new_texture(GL_TEXTURE_2D, GL_R8, 5, 1, 0);
    CHECK(shader_finds(EXTENSION("shading_language_420pack") EXTENSION("explicit_uniform_location")
                       "layout(binding = 5) uniform sampler2D t[2]; layout(location = 7) uniform int i = 1;\n"
                       "const vec2 list[] = {{1, 2}, {3, 4}};",
                       "textureSize(t[i], 0).x == 5 && list[i].y == 4"));
}

static void double_attributes(void) {
    const double wide[] = {1, 2, 1 + 1e-14, 4};
    use_program(GLSL "layout(location = 2) in dvec3 v; layout(location = 4) in double w; flat out double d;\n"
                     "void main() { gl_Position = vec4(0, 0, 0, 1); d = v.z - w; }",
                NULL, GLSL "flat in double d; void main() { gl_FragColor = vec4(d < 2e-14, 0, d > 0, 1); }");
    glVertexAttribLPointer(2, 3, GL_DOUBLE, 0, wide);
    glEnableVertexAttribArray(2);
    glVertexAttribL1d(4, 1);
    glDrawArrays(GL_POINTS, 0, 1);
    glDisableVertexAttribArray(2);
    CHECK_PIXEL(0, 0, RED | BLUE);
}

static void es_shaders_and_fixed_point(void) {
    GLuint program = use_program("#version 100\nattribute vec4 a; varying lowp vec4 color;\n"
                                 "void main() { gl_Position = vec4(0, 0, 0, 1); color = a; }", NULL,
                                 "#version 100\nvarying lowp vec4 color; void main() { gl_FragColor = color; }");
    GLuint location = (GLuint)glGetAttribLocation(program, "a");
    glVertexAttribPointer(location, 3, GL_FIXED, GL_FALSE, 0, (GLfixed[]){0x4000, 0x10000, 0});
    glEnableVertexAttribArray(location);
    glDrawArrays(GL_POINTS, 0, 1);
    CHECK_PIXEL(0, 0, 0x40ff00ffu);
}

int main(void) {
    open_context(1, 1, 0);
    built_in_functions();
    bindings_and_initializer_lists();
    double_attributes();
    es_shaders_and_fixed_point();
    return finish();
}
