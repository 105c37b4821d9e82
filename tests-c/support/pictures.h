/* Pictures that between them use every part of the pipeline. Their point is to be compared with themselves.
 * The arithmetic here is exact, so that no rounding mode changes what they ask for. */
#ifndef PICTURES_H
#define PICTURES_H

#include "effects.h"
#include "random.h"

/* Several tiles each way, with a part of one at the edges. */
enum { WIDE = 301, HIGH = 203 };

static inline void enable_all(const GLenum *capabilities) {
    while (*capabilities) glEnable(*capabilities++);
}
#define ENABLE(...) enable_all((const GLenum[]){__VA_ARGS__, 0})

static inline void random_values(float *values, int count, float low, float high) {
    while (count--) *values++ = low + (high - low) * below(512) / 512;
}

/* Groups of three vertices, each within `size` of a random place, and in perspective. */
static inline void scatter(GLenum mode, int groups, float size) {
    glBegin(mode);
    for (int i = 0; i < groups; i++) {
        float centre[3], offset[3], normal[3], color[4], coordinates[3];
        random_values(centre, 3, -1, 1);
        for (int corner = 0; corner < 3; corner++) {
            float w = (2 + below(10)) / 4.0f;
            random_values(offset, 3, -size, size);
            random_values(normal, 3, -1, 1);
            random_values(color, 4, 0, 1);
            random_values(coordinates, 3, -2, 2);
            glNormal3fv(normal);
            glColor4fv(color);
            glTexCoord3fv(coordinates);
            glVertex4f((centre[0] + offset[0]) * w, (centre[1] + offset[1]) * w, (centre[2] + offset[2]) * w, w);
        }
    }
    glEnd();
}

enum { NOISE_SIZE = 32 };

/* Enough for six RGBA images. */
static inline const float *noise(void) {
    static __thread float values[6 * 4 * NOISE_SIZE * NOISE_SIZE];
    random_values(values, COUNT(values), 0, 1);
    return values;
}

static inline void noise_texture(GLenum target, GLenum format, GLenum source) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    if (target == GL_TEXTURE_2D) glTexImage2D(target, 0, format, NOISE_SIZE, NOISE_SIZE, 0, source, GL_FLOAT, noise());
    else glTexImage3D(target, 0, format, NOISE_SIZE, NOISE_SIZE, 6, 0, source, GL_FLOAT, noise());
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, source == GL_RGBA ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    if (source == GL_RGBA) glGenerateMipmap(target);
}

static inline void new_target(GLenum format, int samples) {
    new_color_and_depth(format, GL_DEPTH24_STENCIL8, samples, WIDE, HIGH);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

/* Copies one of `count` columns of the read framebuffer to `target`. */
static inline void keep_column(GLuint target, int column, int count) {
    int left = WIDE * column / count, right = WIDE * (column + 1) / count;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
    glBlitFramebuffer(left, 0, right, HIGH, left, 0, right, HIGH, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, target);
}

static inline GLuint use_fragment_shader(const char *source) {
    return use_program(GLSL "out vec4 tint; out vec3 at;\n"
                            "void main() { gl_Position = gl_Vertex; tint = gl_Color; at = gl_MultiTexCoord0.xyz; }",
                       NULL, source);
}
#define FRAGMENT GLSL "in vec4 tint; in vec3 at; out vec4 color;\n"

static inline void draw_fixed_function(void) {
    noise_texture(GL_TEXTURE_2D, GL_RGBA8, GL_RGBA);
    ENABLE(GL_DEPTH_TEST, GL_LIGHTING, GL_LIGHT0, GL_LIGHT1, GL_COLOR_MATERIAL, GL_NORMALIZE, GL_FOG, GL_TEXTURE_2D,
           GL_TEXTURE_GEN_S, GL_CLIP_PLANE0, GL_ALPHA_TEST);
    glLightfv(GL_LIGHT1, GL_POSITION, (float[]){0, 0, 3, 1});
    glLightfv(GL_LIGHT1, GL_SPECULAR, (float[]){1, 1, 0, 1});
    glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 40);
    glLightf(GL_LIGHT1, GL_SPOT_EXPONENT, 3);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (float[]){1, 1, 1, 1});
    glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 9);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, GL_SPHERE_MAP);
    glFogi(GL_FOG_MODE, GL_EXP2);
    glFogf(GL_FOG_DENSITY, 0.3f);
    glAlphaFunc(GL_GREATER, 0.1f);
    glClipPlane(GL_CLIP_PLANE0, (double[]){1, 0.3, 0.2, 0.9});
    glRotatef(21, 0.2f, 0.3f, 1);
    scatter(GL_TRIANGLES, 400, 0.25f);
}

static inline void draw_small_and_huge_triangles(void) {
    ENABLE(GL_DEPTH_TEST);
    scatter(GL_TRIANGLES, 12000, 1 / 64.0f);
    ENABLE(GL_BLEND, GL_DEPTH_CLAMP);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    scatter(GL_TRIANGLES, 6, 900);
    glDisable(GL_DEPTH_CLAMP);
    scatter(GL_TRIANGLES, 12, 3);
}

static inline void draw_lines_and_points(void) {
    ENABLE(GL_BLEND, GL_DEPTH_TEST, GL_POLYGON_OFFSET_LINE);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glLineStipple(2, 0x3f07);
    glPolygonOffset(1, 2);
    glPolygonMode(GL_FRONT, GL_LINE);
    glPolygonMode(GL_BACK, GL_POINT);
    for (int round = 0; round < 4; round++) {
        glLineWidth(1 + 1.25f * round);
        glPointSize(1 + 2.625f * round);
        if (round == 1) ENABLE(GL_LINE_STIPPLE);
        if (round == 2) ENABLE(GL_LINE_SMOOTH, GL_POINT_SMOOTH);
        scatter(GL_LINE_STRIP, 15, 0.375f);
        scatter(GL_POINTS, 100, 0.25f);
        scatter(GL_TRIANGLES, 30, 0.25f);
    }
}

static inline void draw_smooth_polygons(void) {
    ENABLE(GL_BLEND, GL_POLYGON_SMOOTH);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE);
    scatter(GL_TRIANGLES, 90, 0.375f);
}

static inline void draw_filtered_formats(void) {
    const GLenum formats[] = {GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA16F, GL_RGBA32F, GL_RGB10_A2, GL_R11F_G11F_B10F, GL_RGB9_E5,
                              GL_RGBA8_SNORM, GL_RG16, GL_LUMINANCE8_ALPHA8, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_RGB8};
    const GLenum wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP, GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER};
    ENABLE(GL_TEXTURE_2D);
    for (size_t i = 0; i < 2 * COUNT(formats); i++) {
        noise_texture(GL_TEXTURE_2D, formats[i / 2], GL_RGBA);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[i % COUNT(wraps)]);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, i % 2 ? 8 : 1);
        scatter(GL_TRIANGLES, 8, 0.375f);
    }
}

static inline void draw_texture_targets(void) {
    const GLenum targets[] = {GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY, GL_TEXTURE_CUBE_MAP_ARRAY, GL_TEXTURE_2D};
    for (int unit = 0; unit < 4; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        noise_texture(targets[unit], unit < 3 ? GL_RGBA8 : GL_DEPTH_COMPONENT24, unit < 3 ? GL_RGBA : GL_DEPTH_COMPONENT);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    ENABLE(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    GLuint program = use_fragment_shader(
        FRAGMENT "uniform sampler3D volume; uniform sampler2DArray layers; uniform samplerCubeArray cubes;\n"
                 "uniform sampler2DShadow shadow;\n"
                 "void main() {\n"
                 "    color = texture(volume, at) + textureGradOffset(layers, at, tint.xy * 0.1, tint.zw * 0.1, ivec2(1, -2));\n"
                 "    color += texture(cubes, vec4(at, 0)) + textureGather(layers, at, 2) + texelFetch(volume, ivec3(at * 9.0), 1);\n"
                 "    color = (color + texture(shadow, vec3(at.xy, tint.a)) + textureQueryLod(volume, at).xyxy * 0.1) / 6.0;\n"
                 "}");
    const char *names[] = {"volume", "layers", "cubes", "shadow"};
    for (int unit = 0; unit < 4; unit++) glUniform1i(glGetUniformLocation(program, names[unit]), unit);
    scatter(GL_TRIANGLES, 60, 0.5f);
}

static inline void draw_filtered_targets(void) {
    const GLenum formats[] = {GL_RGBA8, GL_RGBA16F, GL_R32F};
    GLuint whole = integer(GL_DRAW_FRAMEBUFFER_BINDING);
    for (size_t i = 0; i < COUNT(formats); i++) {
        new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, formats[i], WIDE, HIGH, 0));
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
        glUseProgram(0);
        scatter(GL_TRIANGLES, 60, 0.5f);
        glBindFramebuffer(GL_FRAMEBUFFER, whole);
        use_fragment_shader(FRAGMENT "uniform sampler2D image;\n"
                                     "void main() { color = texture(image, gl_FragCoord.xy / vec2(320, 210)) + texture(image, at.xy) * 0.5; }");
        scatter(GL_TRIANGLES, 12, 1);
    }
}

static inline void draw_arithmetic(void) {
    use_fragment_shader(
        FRAGMENT "void main() {\n"
                 "    vec3 v = at * 7.0; ivec3 n = ivec3(v * 1000.0); dvec3 d = dvec3(v) / 3.0lf;\n"
                 "    color.r = sin(v.x) * cos(v.y) + tan(tint.r) + atan(v.y, v.z) + asin(tint.g) + tanh(v.x);\n"
                 "    color.g = pow(tint.b, v.x) + exp(at.y) + log(tint.a) + inversesqrt(abs(v.z)) + mod(v.x, tint.r);\n"
                 "    color.b = float(n.x / (n.y | 1) + n.z % 37 + bitCount(n.x) + findMSB(n.y) + (n.z >> (n.x & 7))) / 50.0;\n"
                 "    color.a = float(sqrt(dot(d, d)) + fract(d.x)) + determinant(inverse(mat3(v, tint.rgb, at.zxy)));\n"
                 "    color += unpackUnorm4x8(packSnorm4x8(tint)) + refract(normalize(tint), vec4(0, 1, 0, 0), 0.8);\n"
                 "}");
    scatter(GL_TRIANGLES, 60, 0.5f);
}

static inline void draw_control_flow(void) {
    noise_texture(GL_TEXTURE_2D, GL_RGBA8, GL_RGBA);
    ENABLE(GL_DEPTH_TEST);
    use_fragment_shader(
        FRAGMENT "uniform sampler2D image;\n"
                 "void main() {\n"
                 "    float table[24]; vec2 z = at.xy; int steps = 0;\n"
                 "    for (int i = 0; i < 24; i++) table[i] = tint[i % 4] * float(i);\n"
                 "    if (fract(at.z * 3.0) < 0.2) discard;\n"
                 "    while (steps < 23 && dot(z, z) < 9.0) { z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + at.yz * 0.4; table[steps++] += z.x; }\n"
                 "    color = vec4(dFdx(at.x), fwidth(table[steps / 2]), table[steps] / 24.0, gl_FrontFacing);\n"
                 "    switch (steps) { case 0: color.r += 0.5; case 2: color.g += 0.3; break; default: color += textureLod(image, z, 1.5); }\n"
                 "    gl_FragDepth = gl_FragCoord.z * tint.a;\n"
                 "}");
    scatter(GL_TRIANGLES, 60, 0.5f);
}

static inline void draw_blended_formats(void) {
    const GLenum formats[] = {GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA16F, GL_RGB10_A2, GL_R11F_G11F_B10F, GL_RGBA16_SNORM};
    const GLenum factors[] = {GL_SRC_ALPHA, GL_ONE_MINUS_DST_COLOR, GL_CONSTANT_COLOR, GL_ONE_MINUS_SRC_ALPHA, GL_DST_ALPHA};
    const GLenum equations[] = {GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT, GL_MAX, GL_FUNC_ADD};
    GLuint whole = integer(GL_DRAW_FRAMEBUFFER_BINDING);
    ENABLE(GL_BLEND, GL_FRAMEBUFFER_SRGB);
    glBlendColor(0.3f, 0.6f, 0.9f, 0.5f);
    for (size_t i = 0; i < COUNT(formats); i++) {
        new_target(formats[i], 0);
        for (size_t round = 0; round < COUNT(equations); round++) {
            glBlendFunc(factors[(i + round) % COUNT(factors)], factors[(i + 3) % COUNT(factors)]);
            glBlendEquation(equations[round]);
            scatter(GL_TRIANGLES, 12, 0.625f);
        }
        keep_column(whole, i, COUNT(formats));
    }
}

static inline void draw_stencil_and_logic(void) {
    new_target(GL_RGBA8, 0);
    ENABLE(GL_STENCIL_TEST, GL_DEPTH_TEST);
    glStencilOpSeparate(GL_FRONT, GL_INVERT, GL_INCR_WRAP, GL_INCR);
    glStencilOpSeparate(GL_BACK, GL_REPLACE, GL_KEEP, GL_DECR_WRAP);
    glStencilFunc(GL_NOTEQUAL, 2, 7);
    scatter(GL_TRIANGLES, 100, 0.375f);
    ENABLE(GL_COLOR_LOGIC_OP, GL_POLYGON_STIPPLE, GL_SCISSOR_TEST);
    glLogicOp(GL_XOR);
    glPolygonStipple((const GLubyte *)noise());
    glScissor(13, 7, 250, 170);
    glColorMask(1, 0, 1, 1);
    scatter(GL_QUADS, 100, 0.375f);
}

static inline void draw_multisampled(void) {
    GLuint whole = integer(GL_DRAW_FRAMEBUFFER_BINDING);
    ENABLE(GL_DEPTH_TEST);
    for (int i = 0; i < 2; i++) {
        new_target(i ? GL_RGBA16F : GL_RGBA8, 4 << i);
        glUseProgram(0);
        scatter(GL_TRIANGLES, 8, 2);
        scatter(GL_TRIANGLES, 40, 0.375f);
        scatter(GL_LINES, 30, 0.375f);
        ENABLE(GL_BLEND);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
        scatter(GL_TRIANGLES, 4, 2);
        glDisable(GL_BLEND);
        ENABLE(GL_SAMPLE_ALPHA_TO_COVERAGE);
        use_fragment_shader(FRAGMENT "void main() { color = interpolateAtCentroid(tint) + vec4(gl_SamplePosition, 0, 0) * at.x; }");
        scatter(GL_TRIANGLES, 20, 0.375f);
        glDisable(GL_SAMPLE_ALPHA_TO_COVERAGE);
        new_target(i ? GL_RGBA16F : GL_RGBA8, 0);
        GLuint resolved = integer(GL_DRAW_FRAMEBUFFER_BINDING);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved - 1);
        keep_column(resolved, 0, 1);
        keep_column(whole, i, 2);
    }
}

static inline void draw_tessellation_and_feedback(void) {
    GLuint program = glCreateProgram(), buffer, feedback;
    attach_shader(program, GL_VERTEX_SHADER, GLSL "void main() { gl_Position = gl_Vertex / gl_Vertex.w; }");
    attach_shader(program, GL_TESS_CONTROL_SHADER,
                  GLSL "layout(vertices = 3) out;\n"
                       "void main() {\n"
                       "    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;\n"
                       "    gl_TessLevelOuter[gl_InvocationID] = 5.0 + 4.0 * gl_in[gl_InvocationID].gl_Position.z;\n"
                       "    gl_TessLevelInner[0] = float(gl_PrimitiveID % 9) + 0.4;\n"
                       "}");
    attach_shader(program, GL_TESS_EVALUATION_SHADER,
                  GLSL "layout(triangles, fractional_odd_spacing) in; out vec3 weights;\n"
                       "void main() {\n"
                       "    weights = gl_TessCoord;\n"
                       "    gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * weights;\n"
                       "    gl_Position.y += 0.05 * sin(9.0 * weights.x);\n"
                       "}");
    attach_shader(program, GL_GEOMETRY_SHADER,
                  GLSL "layout(triangles, invocations = 2) in; layout(triangle_strip, max_vertices = 3) out;\n"
                       "in vec3 weights[]; out vec4 tint;\n"
                       "void main() {\n"
                       "    for (int i = 0; i < 3 && weights[0].x < 0.7; i++) {\n"
                       "        gl_Position = gl_in[i].gl_Position; tint = vec4(weights[i].xy, weights[1].z, 1);\n"
                       "        gl_ViewportIndex = gl_InvocationID; EmitVertex();\n"
                       "    }\n"
                       "}");
    attach_shader(program, GL_FRAGMENT_SHADER, GLSL "in vec4 tint; out vec4 color; void main() { color = tint; }");
    glTransformFeedbackVaryings(program, 2, (const char *[]){"gl_Position", "tint"}, GL_INTERLEAVED_ATTRIBS);
    link_and_use(program);
    glGenTransformFeedbacks(1, &feedback);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, 1 << 20, NULL, GL_STREAM_COPY);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glViewportIndexedf(0, 0, 0, 150.5f, 100.25f);
    glViewportIndexedf(1, 150.5f, 0, 150, 203);
    glBeginTransformFeedback(GL_TRIANGLES);
    scatter(GL_PATCHES, 70, 0.375f);
    glEndTransformFeedback();
    glUseProgram(0);
    glViewport(0, 100, 150, 103);
    glVertexPointer(4, GL_FLOAT, 32, NULL);
    glColorPointer(4, GL_FLOAT, 32, (void *)16);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glDrawTransformFeedback(GL_TRIANGLES, feedback);
}

static inline void draw_assembly_programs(void) {
    const char *texts[] = {
        "!!ARBvp1.0 TEMP t; LIT t, vertex.normal; EXP t.x, t.y; MAD result.color, t, 0.3, vertex.color;\n"
        "MOV result.position, vertex.position; XPD result.texcoord, vertex.texcoord, vertex.normal; END",
        "!!ARBfp1.0 TEMP t, u; TXB t, fragment.texcoord, texture, 2D; SCS u.xy, t.x; POW u.z, t.y, u.x;\n"
        "RSQ u.w, t.z; LRP result.color, t, u, fragment.color; END",
    };
    noise_texture(GL_TEXTURE_2D, GL_RGBA8, GL_RGBA);
    for (int i = 0; i < 2; i++) {
        GLenum target = i ? GL_FRAGMENT_PROGRAM_ARB : GL_VERTEX_PROGRAM_ARB;
        glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, strlen(texts[i]), texts[i]);
        glEnable(target);
    }
    scatter(GL_TRIANGLES, 60, 0.5f);
}

static inline void draw_pixel_paths(void) {
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, noise());
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 3, 0, 1, 12, 3, noise());
    ENABLE(GL_MAP2_VERTEX_3, GL_MAP2_COLOR_4);
    glMapGrid2f(12, 0, 1, 12, 0, 1);
    glEvalMesh2(GL_FILL, 0, 12, 0, 12);
    glAccum(GL_LOAD, 0.375f);
    glWindowPos2f(10.3f, 20.6f);
    glPixelZoom(3.7f, 2.2f);
    glPixelTransferf(GL_RED_SCALE, 0.7f);
    glDrawPixels(NOISE_SIZE, NOISE_SIZE, GL_RGBA, GL_FLOAT, noise());
    glBitmap(64, 64, 0, 0, 90, 70, (const GLubyte *)noise());
    glCopyPixels(0, 0, 50, 50, GL_COLOR);
    glAccum(GL_ACCUM, 0.7f);
    glAccum(GL_RETURN, 0.9f);
    new_target(GL_RGBA16, 0);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    glBlitFramebuffer(5, 190, 280, 9, 0, 0, WIDE, HIGH, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glBindFramebuffer(GL_FRAMEBUFFER, integer(GL_DRAW_FRAMEBUFFER_BINDING));
}

/* Groups blur their own pixels through shared memory, and then a draw adds sums that no order of atomics changes. */
static inline void draw_computed(void) {
    noise_texture(GL_TEXTURE_2D, GL_RGBA8, GL_RGBA);
    glActiveTexture(GL_TEXTURE1);
    glBindImageTexture(0, new_texture(GL_TEXTURE_2D, GL_RGBA16F, WIDE, HIGH, 0), 0, GL_FALSE, 0, GL_READ_WRITE, GL_RGBA16F);
    run_kernel(KERNEL(12, 7, 1) "layout(rgba16f) uniform image2D image; uniform sampler2D noise; shared vec4 tile[84];\n"
               "void main() {\n"
               "    uint own = gl_LocalInvocationIndex;\n"
               "    vec4 color = textureLod(noise, vec2(gl_GlobalInvocationID) / 97.0, 0.5);\n"
               "    for (uint reach = 1u; reach < 2u + gl_WorkGroupID.x; reach *= 2u) {\n"
               "        tile[own] = color; barrier();\n"
               "        color = mix(color, sqrt(tile[(own + reach) % 84u]), 0.3); barrier();\n"
               "    }\n"
               "    atomicAdd(words[uint(color.r * 63.0)], anyInvocationARB(color.g > 0.8) ? 3u : 1u);\n"
               "    imageStore(image, ivec2(gl_GlobalInvocationID), color);\n"
               "}",
               64, (WIDE + 11) / 12, (HIGH + 6) / 7, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    use_program(NULL, NULL, EFFECTS WORDS "layout(rgba16f) uniform image2D image;\n"
                "void main() { gl_FragColor = imageLoad(image, ivec2(gl_FragCoord)) + float(words[int(gl_FragCoord.x) % 64]) / 65536.0; }");
    cover();
}

typedef struct {
    const char *name;
    void (*draw)(void);
} Picture;

static const Picture PICTURES[] = {
    {"fixed-function", draw_fixed_function},
    {"small-and-huge-triangles", draw_small_and_huge_triangles},
    {"lines-and-points", draw_lines_and_points},
    {"smooth-polygons", draw_smooth_polygons},
    {"filtered-formats", draw_filtered_formats},
    {"texture-targets", draw_texture_targets},
    {"filtered-targets", draw_filtered_targets},
    {"arithmetic", draw_arithmetic},
    {"control-flow", draw_control_flow},
    {"blended-formats", draw_blended_formats},
    {"stencil-and-logic", draw_stencil_and_logic},
    {"multisampled", draw_multisampled},
    {"tessellation-and-feedback", draw_tessellation_and_feedback},
    {"assembly-programs", draw_assembly_programs},
    {"pixel-paths", draw_pixel_paths},
    {"computed", draw_computed},
};

/* Draws in a context of its own, which stays current. Colours are floats, so that no difference is rounded away. */
static inline TileglContext *start_picture(const Picture *picture) {
    TileglContext *context = open_context(WIDE, HIGH, 0);
    random_state = 1;
    new_target(GL_RGBA32F, 0);
    picture->draw();
    return context;
}

/* Hashes colour, depth and stencil, and checks that there is a picture at all. */
static inline uint64_t hash_picture(void) {
    uint32_t(*pixels)[4] = calloc(WIDE * HIGH, sizeof *pixels);
    int changes = 0;
    glReadPixels(0, 0, WIDE, HIGH, GL_RGBA, GL_FLOAT, pixels);
    for (int i = 1; i < WIDE * HIGH; i++) changes += memcmp(pixels[i], pixels[i - 1], sizeof *pixels) != 0;
    CHECK(changes > WIDE * HIGH / 10);
    uint64_t hash = hash_bytes(NO_BYTES, pixels, WIDE * HIGH * sizeof *pixels);
    glReadPixels(0, 0, WIDE, HIGH, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, pixels);
    hash = hash_bytes(hash, pixels, WIDE * HIGH * 8);
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    free(pixels);
    return hash;
}

/* Draws them all, and checks that they are what the first call drew. */
static inline void check_same_pictures(void) {
    static uint64_t first[COUNT(PICTURES)];
    for (size_t i = 0; i < COUNT(PICTURES); i++) {
        TileglContext *context = start_picture(&PICTURES[i]);
        uint64_t hash = hash_picture();
        if (!first[i]) first[i] = hash;
        check_that(hash == first[i], PICTURES[i].name, __FILE__, __LINE__);
        tilegl_destroy_context(context);
    }
}

#endif
