/* Draws keep their description until something outdates it. Random changes of state between draws must give the same
   pixels as when every draw is described afresh, which a change of render mode brings about. */
#include "objects.h"
#include "random.h"

enum { SIZE = 16, STEPS = 4000 };

static GLuint programs[3], textures[2], framebuffers[2], sampler;

#define PICK(...) ((const GLenum[]){__VA_ARGS__})[below(sizeof((GLenum[]){__VA_ARGS__}) / sizeof(GLenum))]

static void upload(void) {
    uint32_t texels[4];
    for (int index = 0; index < 4; index++) texels[index] = random_bits();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

static void toggle(void) {
    GLenum capability = PICK(GL_BLEND, GL_DEPTH_TEST, GL_STENCIL_TEST, GL_SCISSOR_TEST, GL_CULL_FACE, GL_ALPHA_TEST,
                             GL_LIGHTING, GL_LIGHT0, GL_COLOR_MATERIAL, GL_FOG, GL_TEXTURE_2D, GL_TEXTURE_GEN_S,
                             GL_CLIP_PLANE0, GL_NORMALIZE, GL_POLYGON_OFFSET_FILL, GL_FRAMEBUFFER_SRGB);
    (below(2) ? glEnable : glDisable)(capability);
}

static void change_something(void) {
    float v[4];
    for (int index = 0; index < 4; index++) v[index] = below(9) / 8.0f;
    unsigned a = below(6), b = below(2);
    switch (below(36)) {
    case 0: glBlendFunc(PICK(GL_ONE, GL_SRC_ALPHA, GL_CONSTANT_COLOR), GL_ONE_MINUS_SRC_ALPHA); break;
    case 1: glBlendColor(v[0], v[1], v[2], v[3]); break;
    case 2: glColorMask(a != 0, a != 1, a != 2, 1); break;
    case 3: glDepthFunc(PICK(GL_LESS, GL_GREATER, GL_ALWAYS)); break;
    case 4: glStencilFunc(PICK(GL_ALWAYS, GL_NOTEQUAL), a, 7), glStencilOp(GL_KEEP, GL_KEEP, GL_INCR); break;
    case 5: glScissor(a, b, 8, 12); break;
    case 6: glViewport(b, a, SIZE - a, SIZE); break;
    case 7: glDepthRange(v[0], v[1]); break;
    case 8: glFrontFace(PICK(GL_CW, GL_CCW)); break;
    case 9: glPolygonMode(GL_FRONT_AND_BACK, PICK(GL_FILL, GL_FILL, GL_LINE)); break;
    case 10: glShadeModel(PICK(GL_FLAT, GL_SMOOTH)); break;
    case 11: glAlphaFunc(GL_GREATER, v[0] / 2); break;
    case 12: glLightfv(GL_LIGHT0, PICK(GL_POSITION, GL_DIFFUSE), v); break;
    case 13: glMaterialfv(GL_FRONT_AND_BACK, GL_DIFFUSE, v); break;
    case 14: glFogfv(GL_FOG_COLOR, v); break;
    case 15: glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, PICK(GL_MODULATE, GL_REPLACE, GL_ADD)); break;
    case 16: glMatrixMode(PICK(GL_MODELVIEW, GL_PROJECTION, GL_TEXTURE)), glLoadIdentity(), glRotatef(30 * a, 0, 0, 1); break;
    case 17: glClipPlane(GL_CLIP_PLANE0, (double[]){v[0], v[1], 0, v[2]}); break;
    case 18: glUseProgram(programs[a % 3]); break;
    case 19: glProgramUniform4fv(programs[1 + b], 0, 1, v); break;
    case 20: glBindTexture(GL_TEXTURE_2D, textures[b]); break;
    case 21: upload(); break;
    case 22: glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, PICK(GL_NEAREST, GL_LINEAR, GL_LINEAR_MIPMAP_LINEAR)); break;
    case 23: glBindSampler(0, b ? sampler : 0); break;
    case 24: glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[b]); break;
    case 25: glColor4fv(v); break;
    case 26: glPushAttrib(1u << below(20)); break;
    case 27: glPopAttrib(); break;
    case 28: glClampColor(PICK(GL_CLAMP_VERTEX_COLOR, GL_CLAMP_FRAGMENT_COLOR), b); break;
    case 29: (b ? glEnableClientState : glDisableClientState)(GL_COLOR_ARRAY); break;
    case 30: glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT); break;
    default: toggle();
    }
}

static void set_up(void) {
    static const float CORNERS[] = {-1, -1, .2f, 1, 1, -.8f, .9f, 1, 0, 1, .5f, 1};
    static const char *const FRAGMENT = GLSL "#extension GL_ARB_explicit_uniform_location : require\n"
        "layout(location = 0) uniform vec4 c; uniform sampler2D t;"
        "void main() { gl_FragColor = c * gl_Color + texture(t, gl_FragCoord.xy / 16.) * gl_DepthRange.far; }";
    programs[1] = use_program(GLSL "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }", NULL, FRAGMENT);
    programs[2] = glCreateProgram();
    attach_shader(programs[2], GL_FRAGMENT_SHADER, FRAGMENT);
    link_and_use(programs[2]);
    framebuffers[1] = new_framebuffer(GL_COLOR_ATTACHMENT0, new_texture(GL_TEXTURE_2D, GL_SRGB8_ALPHA8, SIZE, SIZE, 0));
    glClear(GL_COLOR_BUFFER_BIT);
    glGenTextures(2, textures);
    for (int index = 0; index < 2; index++) glBindTexture(GL_TEXTURE_2D, textures[index]), upload();
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    new_buffer(GL_ARRAY_BUFFER, sizeof CORNERS, CORNERS);
    glVertexPointer(4, GL_FLOAT, 0, NULL);
    glColorPointer(4, GL_FLOAT, 0, NULL);
    glTexCoordPointer(4, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_TEXTURE_COORD_ARRAY);
}

/* Stores a hash of the picture after each step. */
static void run(int afresh, uint32_t *hashes) {
    TileglContext *context = open_context(SIZE, SIZE, 0);
    random_state = 1;
    set_up();
    for (int step = 0; step < STEPS; step++) {
        uint32_t pixels[SIZE * SIZE];
        change_something();
        if (afresh) glRenderMode(GL_RENDER);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        /* Reading ends a frame, so only some steps do. */
        if (step % 3) continue;
        glReadPixels(0, 0, SIZE, SIZE, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        for (int index = 0; index < SIZE * SIZE; index++) hashes[step] = hashes[step] * 31 + pixels[index];
    }
    /* The attribute stack may have been empty or full. */
    glGetError();
    tilegl_destroy_context(context);
}

int main(void) {
    static uint32_t kept[STEPS], fresh[STEPS];
    int agreeing = 0, new_pictures = 0;
    run(0, kept);
    run(1, fresh);
    while (agreeing < STEPS && kept[agreeing] == fresh[agreeing]) agreeing++;
    for (int step = 3; step < STEPS; step += 3) new_pictures += fresh[step] != fresh[step - 3];
    CHECK_EQUAL(agreeing, STEPS);
    CHECK(new_pictures > STEPS / 12);
    return finish();
}
