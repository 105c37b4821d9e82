/* Work that ordinary programs do, apart from drawing lit triangles. */
#include <math.h>
#include <stdlib.h>

#include "bench.h"

enum { PIXELS = SMALL_WIDTH * SMALL_HEIGHT };
static GLuint programs[4], textures[4], targets[2];
static Mesh mesh;
static float *floats;

static void set_units(GLuint program, const char *name, int count) {
    glUniform1iv(glGetUniformLocation(program, name), count, (GLint[]){0, 1, 2, 3});
}

static GLuint make_clamped(GLenum target, int unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    GLuint texture = make_texture(target, GL_LINEAR);
    for (int axis = 0; axis < 3; axis++) {
        glTexParameteri(target, (GLenum[]){GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}[axis], GL_CLAMP_TO_EDGE);
    }
    return texture;
}

static void prepare_volume(GLenum format) {
    enum { SIDE = 192 };
    float ramp[256][4], *density = malloc(SIDE * SIDE * SIDE * sizeof *density);
    for (int i = 0; i < SIDE * SIDE * SIDE; i++) {
        density[i] = 0.5f + 0.5f * sinf(i % SIDE * 0.07f) * sinf(i / SIDE % SIDE * 0.05f) * cosf(i / SIDE / SIDE * 0.06f);
    }
    for (int i = 0; i < 1024; i++) ramp[i / 4][i % 4] = (float[]){i / 1024.0f, 0.5f, 1 - i / 1024.0f, i > 600 ? (i - 600) / 4000.0f : 0}[i % 4];
    make_clamped(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 256, 1, 0, GL_RGBA, GL_FLOAT, ramp);
    make_clamped(GL_TEXTURE_3D, 0);
    glTexImage3D(GL_TEXTURE_3D, 0, format, SIDE, SIDE, SIDE, 0, GL_RED, GL_FLOAT, density);
    free(density);
    GLuint program = use_program(
        COVER_VERTEX, NULL,
        "uniform sampler3D volume; uniform sampler2D ramp; in vec2 uv; out vec4 color;\n"
        "void main() {\n"
        "    vec3 from = vec3(1.4, 1.1, -1.3), ray = normalize(vec3(-0.9, -0.6, 1.8) + vec3(2.4 * uv.x - 1.2, 1.5 * uv.y - 0.75, uv.x - 0.5));\n"
        "    vec3 a = -from / ray, b = (1.0 - from) / ray, near = min(a, b), far = max(a, b);\n"
        "    vec4 sum = vec4(0);\n"
        "    for (float t = max(near.x, max(near.y, near.z)); t < min(far.x, min(far.y, far.z)) && sum.a < 0.98; t += 0.01) {\n"
        "        vec4 here = texture(ramp, vec2(texture(volume, from + t * ray).r, 0.5));\n"
        "        sum += (1.0 - sum.a) * here.a * vec4(here.rgb, 1);\n"
        "    }\n"
        "    color = sum;\n"
        "}\n");
    glUniform1i(glGetUniformLocation(program, "ramp"), 1);
}

static void prepare_float_volume(void) { prepare_volume(GL_R32F); }
static void prepare_short_volume(void) { prepare_volume(GL_R16); }

static void prepare_blur(void) {
    floats = make_pattern(SMALL_WIDTH, SMALL_HEIGHT, 1);
    for (int i = 0; i < 3; i++) {
        textures[i] = make_clamped(GL_TEXTURE_2D, 0);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, SMALL_WIDTH, SMALL_HEIGHT, 0, GL_RGBA, GL_FLOAT, floats);
        if (i < 2) targets[i] = draw_to(textures[i]);
    }
    programs[0] = use_program(COVER_VERTEX, NULL,
                              "uniform sampler2D image; uniform vec2 step; in vec2 uv; out vec4 color;\n"
                              "const float weights[5] = float[](0.227, 0.195, 0.122, 0.054, 0.016);\n"
                              "void main() {\n"
                              "    color = vec4(0);\n"
                              "    for (int i = -4; i <= 4; i++) color += weights[abs(i)] * texture(image, uv + float(i) * step);\n"
                              "}\n");
}

static void draw_blur(void) {
    for (int pass = 0; pass < 3; pass++) {
        glBindFramebuffer(GL_FRAMEBUFFER, pass < 2 ? targets[pass] : main_target);
        glBindTexture(GL_TEXTURE_2D, textures[(pass + 2) % 3]);
        glUniform2f(glGetUniformLocation(programs[0], "step"), (pass + 1) % 2 * 1.0f / SMALL_WIDTH, pass % 2 * 1.0f / SMALL_HEIGHT);
        cover();
    }
}

static void prepare_floats(void) {
    floats = make_pattern(SMALL_WIDTH, SMALL_HEIGHT, 1);
    make_texture(GL_TEXTURE_2D, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, SMALL_WIDTH, SMALL_HEIGHT, 0, GL_RGBA, GL_FLOAT, floats);
    use_program(COVER_VERTEX, NULL, "uniform sampler2D image; in vec2 uv; out vec4 color; void main() { color = texture(image, uv); }\n");
    cover();
    glViewport(0, 0, 16, 16);
}

static void upload_floats(void) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SMALL_WIDTH, SMALL_HEIGHT, GL_RGBA, GL_FLOAT, floats);
    cover();
}

static void read_floats(void) {
    cover();
    glReadPixels(0, 0, SMALL_WIDTH, SMALL_HEIGHT, GL_RGBA, GL_FLOAT, floats);
}

static void prepare_glyphs(void) { glPixelStorei(GL_UNPACK_ALIGNMENT, 1); }

static void draw_glyphs(void) {
    static GLubyte font[64][13];
    for (int i = 0; i < 64 * 13; i++) font[i / 13][i % 13] = i * 2654435761u >> 13;
    clear();
    for (int line = 0; line < 40; line++) {
        glColor3f(1, line / 40.0f, 0.3f);
        glWindowPos2i(10, 10 + 17 * line);
        for (int i = 0; i < 100; i++) glBitmap(8, 13, 0, 0, 10, 0, font[(i + line) % 64]);
    }
}

static GLubyte planes[PIXELS];

static void prepare_video(void) {
    for (int i = 0; i < PIXELS; i++) planes[i] = 128 + 60 * sinf(i % SMALL_WIDTH * 0.0196f) + 40 * sinf(i / SMALL_WIDTH * 0.03f);
    for (int i = 0; i < 3; i++) {
        make_clamped(GL_TEXTURE_2D, i);
        glTexStorage2D(GL_TEXTURE_2D, 1, GL_R8, SMALL_WIDTH >> !!i, SMALL_HEIGHT >> !!i);
    }
    set_units(use_program(COVER_VERTEX, NULL,
                          "uniform sampler2D planes[3]; in vec2 uv; out vec4 color;\n"
                          "void main() {\n"
                          "    vec3 yuv = vec3(texture(planes[0], uv).r, texture(planes[1], uv).r - 0.5, texture(planes[2], uv).r - 0.5);\n"
                          "    color = vec4(mat3(1, 1, 1, 0, -0.187, 1.856, 1.575, -0.468, 0) * yuv, 1);\n"
                          "}\n"),
              "planes", 3);
}

static void draw_video(void) {
    for (int i = 0; i < 3; i++) {
        glActiveTexture(GL_TEXTURE0 + i);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, SMALL_WIDTH >> !!i, SMALL_HEIGHT >> !!i, GL_RED, GL_UNSIGNED_BYTE, planes + 320 * i);
    }
    cover();
}

static void make_patterned(int unit, int side, GLenum format) {
    float *pattern = make_pattern(side, side + 16 * unit, 1);
    glActiveTexture(GL_TEXTURE0 + unit);
    textures[unit] = make_texture(GL_TEXTURE_2D, GL_LINEAR_MIPMAP_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, format, side, side, 0, GL_RGBA, GL_FLOAT, pattern + 64 * unit * side);
    glGenerateMipmap(GL_TEXTURE_2D);
    free(pattern);
}

static void prepare_switching(void) {
    for (int i = 3; i >= 0; i--) {
        make_patterned(i, 64, GL_RGBA8);
        programs[i] = use_program("#extension GL_ARB_explicit_uniform_location : require\n"
                                  "layout(location = 0) uniform vec2 place; out vec2 uv;\n"
                                  "void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1); gl_Position = vec4(uv * 0.03 + place, 0, 1); }\n",
                                  NULL, i % 2 ? "uniform sampler2D image; in vec2 uv; out vec4 color; void main() { color = texture(image, uv); }\n"
                                              : "uniform sampler2D image; in vec2 uv; out vec4 color; void main() { color = texture(image, uv).bgra; }\n");
    }
    glEnable(GL_SCISSOR_TEST);
}

static void draw_switching(void) {
    glScissor(0, 0, SMALL_WIDTH, SMALL_HEIGHT);
    clear();
    for (int i = 0; i < 5000; i++) {
        glUseProgram(programs[i % 4]);
        glBindTexture(GL_TEXTURE_2D, textures[i % 3]);
        glScissor(i % 100 * 64 / 5, i / 100 * 72 / 5, 16, 10);
        glUniform2f(0, i % 100 / 50.0f - 1, i / 100 / 25.0f - 1);
        cover();
    }
}

static void prepare_ball(int rings, int sides) {
    upload(mesh = make_ball(rings, sides));
    set_camera(use_program(LIT_VERTEX, NULL, LIT_FRAGMENT), 0.5f, 3, 1.2f);
}

static void prepare_lines(void) { prepare_ball(500, 1000); }
static void prepare_points(void) { prepare_ball(1000, 2000); }

static void prepare_wireframe(void) {
    prepare_ball(200, 300);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
}

static void draw_lines(void) { clear(), glDrawArrays(GL_LINE_STRIP, 0, mesh.vertex_count); }
static void draw_points(void) { clear(), glDrawArrays(GL_POINTS, 0, mesh.vertex_count); }
static void draw_mesh(void) { clear(), glDrawElements(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_INT, NULL); }

static void prepare_anisotropic(void) {
    make_patterned(0, 1024, GL_RGBA8);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 8);
    use_program(COVER_VERTEX, NULL,
                "uniform sampler2D image; in vec2 uv; out vec4 color; void main() { color = texture(image, vec2(uv.x - 0.5, 1) / (1.2 - uv.y)); }\n");
}

static void prepare_materials(void) {
    upload(mesh = make_ball(80, 100));
    for (int i = 0; i < 4; i++) make_patterned(i, 1024, i == 0 ? GL_SRGB8_ALPHA8 : GL_RGBA8);
    float *sky = make_pattern(128, 128, 1);
    glActiveTexture(GL_TEXTURE4);
    make_texture(GL_TEXTURE_CUBE_MAP, GL_LINEAR_MIPMAP_LINEAR);
    for (int face = 0; face < 6; face++) glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA16F, 128, 128, 0, GL_RGBA, GL_FLOAT, sky);
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    free(sky);
    GLuint program = use_program(
        LIT_VERTEX, NULL,
        "uniform sampler2D maps[4]; uniform samplerCube sky; in vec3 facing; out vec4 color;\n"
        "void main() {\n"
        "    vec2 uv = facing.xy * 0.7 + 0.2 * facing.z;\n"
        "    vec3 base = texture(maps[0], uv).rgb, n = normalize(facing + 0.3 * (texture(maps[1], uv).xyz - 0.5));\n"
        "    vec2 finish = texture(maps[2], uv).gb;\n"
        "    vec3 light = normalize(vec3(1, 2, 2)), half_way = normalize(light + vec3(0, 0, 1)), mirror = mix(vec3(0.04), base, finish.y);\n"
        "    float rough = 0.3 + 0.6 * finish.x, a2 = pow(rough, 4.0), lit = max(dot(n, light), 0.0), seen = max(n.z, 0.01);\n"
        "    float lobe = a2 / (3.1416 * pow(pow(max(dot(n, half_way), 0.0), 2.0) * (a2 - 1.0) + 1.0, 2.0));\n"
        "    float open = 0.5 / (lit * sqrt(seen * seen * (1.0 - a2) + a2) + seen * sqrt(lit * lit * (1.0 - a2) + a2) + 0.001);\n"
        "    vec3 fresnel = mirror + (1.0 - mirror) * pow(1.0 - seen, 5.0);\n"
        "    vec3 around = fresnel * textureLod(sky, reflect(vec3(0, 0, -1), n), 5.0 * rough).rgb + base * textureLod(sky, n, 6.0).rgb * 0.3;\n"
        "    vec3 sum = (base * (1.0 - finish.y) + fresnel * lobe * open) * lit + around * texture(maps[3], uv).r;\n"
        "    color = vec4(pow(sum / (sum + 1.0), vec3(1.0 / 2.2)), 1);\n"
        "}\n");
    set_units(program, "maps", 4);
    glUniform1i(glGetUniformLocation(program, "sky"), 4);
    set_camera(program, 0.5f, 2.4f, 1.2f);
}

static void prepare_large_array(void) {
    glViewport(0, 0, 160, 90);
    use_program(COVER_VERTEX, NULL,
                "uniform int rounds = 64; in vec2 uv; out vec4 color;\n"
                "void stir(inout float cells[640], int i) { cells[(i * 37 + int(uv.x * 9.0)) % 640] += cells[i * 11 % 640] * 0.5 + uv.y * 0.1; }\n"
                "void main() {\n"
                "    float cells[640];\n"
                "    for (int i = 0; i < 640; i++) cells[i] = uv.x * 0.2;\n"
                "    for (int i = 0; i < rounds; i++) stir(cells, i);\n"
                "    color = vec4(cells[37], cells[74], cells[int(uv.y * 639.0)], 1);\n"
                "}\n");
}

static void prepare_alternation(void) {
    glGenTextures(1, textures);
    glBindTexture(GL_TEXTURE_2D_MULTISAMPLE, textures[0]);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 4, GL_RGBA8, 2048, 2048, GL_TRUE);
    targets[0] = draw_to(textures[0]);
    clear();
    programs[0] = use_program(COVER_VERTEX, NULL, "in vec2 uv; out vec4 color; void main() { color = vec4(uv, 1, 1); }\n");
    programs[1] = use_program(COVER_VERTEX, NULL,
                              "uniform sampler2DMS image; out vec4 color; void main() { color = texelFetch(image, ivec2(gl_FragCoord.xy), 1); }\n");
}

static void draw_alternation(void) {
    for (int i = 0; i < 400; i++) {
        glBindFramebuffer(GL_FRAMEBUFFER, i % 2 ? main_target : targets[0]);
        glUseProgram(programs[i % 2]);
        glViewport(i / 2 % 20 * 60, i / 40 * 60, 32, 32);
        cover();
    }
}

const Scene EVERYDAY_SCENES[] = {
    {"volume-r32f", prepare_float_volume, cover},
    {"volume-r16", prepare_short_volume, cover},
    {"half-float-blur", prepare_blur, draw_blur},
    {"upload-floats", prepare_floats, upload_floats},
    {"read-floats", prepare_floats, read_floats},
    {"bitmap-glyphs", prepare_glyphs, draw_glyphs},
    {"video-planes", prepare_video, draw_video},
    {"switching-draws", prepare_switching, draw_switching},
    {"short-lines", prepare_lines, draw_lines},
    {"wireframe", prepare_wireframe, draw_mesh},
    {"point-cloud", prepare_points, draw_points},
    {"anisotropic", prepare_anisotropic, cover},
    {"materials", prepare_materials, draw_mesh},
    {"large-array", prepare_large_array, cover},
    {"multisample-alternation", prepare_alternation, draw_alternation},
    {NULL, NULL, NULL},
};
