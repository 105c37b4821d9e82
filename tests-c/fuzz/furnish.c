/* A context that is ready to draw, with objects of every kind. */
#include "fuzz.h"

#define VERTEX \
    GLSL "in vec4 a[2]; in ivec2 n; uniform vec4 u[8]; uniform int pick; uniform mat3x2 turn; out vec4 at; flat out int cell;\n" \
         "void main() { gl_Position = gl_Vertex; at = a[n.x] + u[pick] + turn[n.y].xyxy; cell = n.x / n.y; gl_PointSize = at.x * 9.0;\n" \
         "    gl_ClipDistance[1] = at.y; }"
#define FRAGMENT GLSL "in vec4 at; flat in int cell; layout(location = 0) out vec4 color;\n"

#define STORAGE \
    "layout(binding = 1) buffer Rows { mat3 turn; vec4 rows[]; }; layout(binding = 0, offset = 8) uniform atomic_uint tally;\n" \
    "layout(r32i, binding = 0) uniform iimage2D flat_image; layout(rgba8, binding = 1) uniform image3D volume_image;\n" \
    "layout(rgba16f, binding = 2) uniform imageBuffer word_image; layout(rgba8, binding = 3) uniform image2DMS sample_image;\n" \
    "vec4 stir(ivec3 at) { vec4 sum = rows[at.x] + imageLoad(word_image, at.y) + imageLoad(sample_image, at.xy, at.z) + turn[at.z].x;\n" \
    "    rows[words[at.y]] = sum; imageStore(volume_image, at, sum); imageStore(word_image, at.x, sum);\n" \
    "    imageStore(sample_image, at.yx, at.z, sum); atomicMin(words[at.z], atomicCounterIncrement(tally));\n" \
    "    return sum + imageLoad(volume_image, at - 2) + imageAtomicAdd(flat_image, at.xy, rows.length()); }\n"

/* By stage, in the order of the pipeline. */
static const char *const SOURCES[PROGRAMS][6] = {
    {VERTEX, 0, 0, 0,
     FRAGMENT "uniform sampler2D flats[2]; layout(location = 1) out ivec4 second; uniform bvec2 on; uniform uvec3 mask;\n"
              "void main() { color = texture(flats[cell], at.xy) + texelFetch(flats[0], ivec2(at.zw * 9.0), cell);\n"
              "    second = ivec4(mask, on.x) % cell; if (at.x < 0.0 && on.y) discard; gl_FragDepth = at.z; }"},
    {VERTEX, 0, 0, 0,
     FRAGMENT "uniform sampler1D line; uniform sampler3D volume; uniform samplerCube cube; uniform sampler2DArray layers;\n"
              "uniform samplerBuffer words; uniform sampler2DMS samples; uniform sampler2DRectShadow shadow;\n"
              "void main() { color = textureLod(line, at.x, at.y) + textureGrad(volume, at.xyz, at.yzw, at.zwx) + texture(cube, at.xyz)\n"
              "    + textureGatherOffset(layers, at.xyz, ivec2(cell)) + texelFetch(words, cell) + texture(shadow, at.xyz)\n"
              "    + texelFetch(samples, ivec2(at.xy), cell); }"},
    {VERTEX, 0, 0, 0,
     FRAGMENT "uniform Block { vec4 rows[40]; mat4 last; }; uniform dvec2 wide; uniform dmat2 square;\n"
              "subroutine vec4 Tint(vec4 c); subroutine uniform Tint tints[2];\n"
              "subroutine(Tint) vec4 warm(vec4 c) { return c * last; } subroutine(Tint) vec4 cool(vec4 c) { return -c; }\n"
              "void main() { float table[20]; for (int i = 0; i < cell; i++) table[i] = rows[i * cell].x;\n"
              "    color = tints[cell](vec4(square * wide, table[cell], gl_SampleID)); gl_SampleMask[0] = cell; }"},
    {GLSL "void main() { gl_Position = gl_Vertex; }", 0, 0,
     GLSL "layout(triangles, invocations = 2) in; layout(triangle_strip, max_vertices = 5) out; out vec4 at; uniform ivec4 u;\n"
          "void main() { for (int i = -3; i < u.x; i++) { gl_Position = at = gl_in[i + 3].gl_Position; gl_Layer = u.y;\n"
          "    gl_ViewportIndex = u.z; EmitVertex(); if (i == u.w) EndPrimitive(); } }",
     GLSL "in vec4 at; out vec4 color; void main() { color = at + gl_PrimitiveID; }"},
    {GLSL "void main() { gl_Position = gl_Vertex; }",
     GLSL "layout(vertices = 3) out; uniform vec4 u = vec4(2);\n"
          "void main() { gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID * int(u.w)].gl_Position;\n"
          "    gl_TessLevelOuter[gl_InvocationID] = u[gl_InvocationID]; gl_TessLevelInner[0] = gl_in[0].gl_Position.x * 3.0; }",
     GLSL "layout(triangles, fractional_even_spacing) in; out vec4 at;\n"
          "void main() { gl_Position = at = gl_in[gl_PrimitiveID].gl_Position + gl_TessCoord.xyzz; }", 0, 0},
    {GLSL "in dvec3 a; out vec4 at; void main() { gl_Position = ftransform(); at = vec4(a, gl_InstanceID); gl_FrontColor = at; }", 0,
     GLSL "layout(quads, point_mode) in; void main() { gl_Position = gl_in[1].gl_Position * gl_TessCoord.x; }",
     GLSL "layout(points) in; layout(points, max_vertices = 2) out; layout(stream = 1) out vec4 at;\n"
          "void main() { at = gl_Position = gl_in[0].gl_Position; EmitStreamVertex(1); EmitVertex(); }", 0},
    {EFFECTS WORDS STORAGE "out vec4 at; void main() { gl_Position = gl_Vertex; at = stir(ivec3(gl_Vertex * 9.0)); }", 0, 0, 0,
     EFFECTS WORDS STORAGE "in vec4 at; void main() { if (at.w < 0.0) discard; gl_FragColor = fwidth(stir(ivec3(gl_FragCoord.xy, at))); }"},
    {GLSL "#extension GL_OVR_multiview2 : require\nlayout(num_views = 3) in; uniform vec4 u[2]; out vec4 at;\n"
          "void main() { gl_Position = at = gl_Vertex + u[gl_ViewID_OVR]; }", 0, 0, 0,
     GLSL "#extension GL_OVR_multiview2 : require\nin vec4 at; void main() { gl_FragColor = at / gl_ViewID_OVR; }"},
    {"#version 320 es\nin vec4 a; out vec4 at; void main() { gl_Position = at = a; }", 0, 0, 0,
     "#version 320 es\n#extension GL_EXT_shader_framebuffer_fetch : require\nprecision highp float; in vec4 at;\n"
     "layout(blend_support_all_equations) out; layout(location = 0) inout vec4 color[2];\n"
     "void main() { color[0] += dFdx(color[1] * at); }"},
    {[5] = KERNEL(5, 4, 1) STORAGE "shared vec4 tile[9]; uniform int pick = 2; uniform sampler3D volume;\n"
           "void main() { ivec3 at = ivec3(gl_GlobalInvocationID); for (int i = 0; i < (pick & 3); i++) {\n"
           "    tile[at.x * pick] = texture(volume, stir(at).xyz); if (at.y != pick) barrier(); at += ivec3(tile[words[i]]); } }"},
    {0, 0, 0, 0,
     "uniform float u; uniform sampler2DShadow shadow;\n"
     "void main() { gl_FragColor = gl_Color * u + shadow2DProj(shadow, gl_TexCoord[1]) + gl_PointCoord.xyxy + gl_Fog.color; }"},
};

static const GLenum TARGETS[] = {GL_TEXTURE_2D, GL_TEXTURE_1D, GL_TEXTURE_3D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_2D_ARRAY,
                                 GL_TEXTURE_BUFFER, GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_RECTANGLE};

static void make_programs(void) {
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                             GL_FRAGMENT_SHADER, GL_COMPUTE_SHADER};
    const char *samplers[] = {"line", "volume", "cube", "layers", "words", "samples", "shadow"};
    for (int i = 0; i < PROGRAMS; i++) glCreateProgram();
    for (int i = 0; i < 6; i++) glCreateShader(stages[i]);
    for (GLuint program = 1; program <= PROGRAMS; program++) {
        for (int i = 0; i < 6; i++) attach_shader(program, stages[i], SOURCES[program - 1][i]);
        glTransformFeedbackVaryings(program, program < PROGRAMS - 1, (const char *[]){"at"}, GL_INTERLEAVED_ATTRIBS);
        glProgramParameteri(program, GL_PROGRAM_SEPARABLE, program % 2 && program != 5);
        link_and_use(program);
        for (size_t i = 0; i < COUNT(samplers); i++) glUniform1i(glGetUniformLocation(program, samplers[i]), 1 + i);
    }
}

static void make_textures(const void *data) {
    const GLenum formats[] = {GL_RGBA8, GL_RGBA8, GL_RGBA16F, GL_R32F, GL_SRGB8, GL_LUMINANCE4, GL_RGB10_A2};
    for (int i = COUNT(TARGETS); i--;) {
        GLenum target = TARGETS[i], format = ANY(formats);
        const bool is_compressed = i == 4 && below(2);
        glActiveTexture(GL_TEXTURE0 + i);
        glBindTexture(target, 1 + i);
        for (int face = 0; target == GL_TEXTURE_CUBE_MAP && face < 6; face++) {
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, format, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, data);
        }
        if (i == 0) glTexImage2D(target, 0, format, 64, 32, 0, GL_RED, GL_UNSIGNED_BYTE, data);
        if (i == 1) glTexImage1D(target, 0, format, 33, 0, GL_RGBA, GL_UNSIGNED_BYTE, data);
        if (i == 2 || i == 4) glTexImage3D(target, 0, format, 16, 16, 4, 0, GL_RED, GL_UNSIGNED_BYTE, data);
        if (is_compressed) glCompressedTexImage3D(target, 0, GL_COMPRESSED_RGBA_ASTC_6x5_KHR, 16, 16, 4, 0, 3 * 4 * 4 * 16, data);
        if (i == 5) glTexBuffer(target, GL_RGBA16F, 1);
        if (i == 6) glTexImage2DMultisample(target, 2 << below(3), GL_RGBA8, 70, 9, GL_TRUE);
        if (i == 7) glTexImage2D(target, 0, GL_DEPTH24_STENCIL8, 64, 64, 0, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, NULL);
        if (i < 5 && !is_compressed) glGenerateMipmap(target);
    }
}

static void make_the_rest(void) {
    GLuint names[4];
    void (*generators[])(GLsizei, GLuint *) = {glGenFramebuffers, glGenRenderbuffers,      glGenVertexArrays,   glGenSamplers,
                                               glGenQueries,      glGenTransformFeedbacks, glGenProgramPipelines};
    for (size_t i = 0; i < COUNT(generators); i++) generators[i](COUNT(names), names);
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    glBindRenderbuffer(GL_RENDERBUFFER, 1);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA16I, 70, 70);
    for (int i = 0; i < 4; i++) {
        glBindFramebuffer(GL_FRAMEBUFFER, 1 + i);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, (GLuint[]){1, 4, 5, 7}[i], 0);
        if (i == 2 && below(2)) glFramebufferTextureMultiviewOVR(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, 5, 0, 1, 3);
        if (i > 0) continue;
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_RENDERBUFFER, 1);
        glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, 8, 0);
        glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT0, GL_COLOR_ATTACHMENT1});
    }
    const char vertex[] = "!!ARBvp1.0 ADDRESS a; PARAM p[] = { program.env[0..9] }; ARL a.x, vertex.color.x;\n"
                          "ADD result.position, vertex.position, p[a.x]; MOV result.texcoord, vertex.normal; END";
    const char fragment[] = "!!ARBfp1.0 TEMP t; TXP t, fragment.texcoord, texture, 2D; KIL t; MUL result.color, t, program.local[0]; END";
    glProgramStringARB(GL_VERTEX_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, strlen(vertex), vertex);
    glProgramStringARB(GL_FRAGMENT_PROGRAM_ARB, GL_PROGRAM_FORMAT_ASCII_ARB, strlen(fragment), fragment);
}

/* Random calls soon leave a state in which every draw is refused. */
void restore_drawing(void) {
    glEnd();
    glEndList();
    glUseProgram(below(2) ? 0 : 1 + below(PROGRAMS));
    glBindFramebuffer(GL_FRAMEBUFFER, below(2) ? 0 : 1 + below(4));
    glViewport(0, 0, 70, 70);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, uses_client_arrays ? 0 : 2);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, 3);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 4);
    glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, 2);
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, 4);
    for (GLuint i = 0; i < 2; i++) glBindBufferBase(GL_SHADER_STORAGE_BUFFER, i, 3 + i);
    for (GLuint i = 0; i < 4; i++) {
        glBindImageTexture(i, (GLuint[]){1, 3, 6, 7}[i], 0, GL_TRUE, 0, GL_READ_WRITE, (GLenum[]){GL_R32I, GL_RGBA8, GL_RGBA16F, GL_RGBA8}[i]);
    }
    for (GLuint i = 4; i > 0; i--) {
        glBindBuffer(GL_ARRAY_BUFFER, i);
        glUnmapBuffer(GL_ARRAY_BUFFER);
        glVertexAttribPointer(i - 1, 4, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(i - 1);
    }
    glWindowPos2i(5, 5);
    if (uses_client_arrays) glBindBuffer(GL_ARRAY_BUFFER, 0);
}

TileglContext *open_furnished_context(uint32_t flags, TileglContext *share) {
    TileglOptions options = {130, 70, below(4) ? 0 : 4, flags, share};
    TileglContext *context;
    uint32_t data[1024];
    announce("making objects");
    if (tilegl_create_context(&options, &context) || tilegl_make_current(context)) {
        printf("no context: %s\n", tilegl_error_message());
        exit(2);
    }
    if (!share) {
        GLuint names[NAMES];
        glGenBuffers(NAMES, names);
        glGenTextures(NAMES, names);
        for (GLuint buffer = 1; buffer <= 4; buffer++) {
            fill_with_data(data, sizeof data);
            for (size_t i = 0; buffer == 1 && i < COUNT(data); i++) memcpy(&data[i], &(float){i % 4 == 3 ? 1 : between(-1.1f, 1.1f)}, 4);
            glBindBuffer(GL_ARRAY_BUFFER, buffer);
            glBufferData(GL_ARRAY_BUFFER, sizeof data, data, GL_STATIC_DRAW);
        }
        make_programs();
        make_textures(data);
    }
    make_the_rest();
    if (flags & TILEGL_CORE_PROFILE) glBindVertexArray(1);
    restore_drawing();
    return context;
}
