/* A draw sees a change that came through another context, or through an object that is not bound. Between the two
   draws of each check, the drawing context sets nothing that the draw depends on. */
#include "objects.h"

static TileglContext *drawing, *other;
static const char *const VERTEX = GLSL "void main() { gl_Position = gl_Vertex; }";
static const float RED_VALUE[4] = {1, 0, 0, 1}, GREEN_VALUE[4] = {0, 1, 0, 1}, BLUE_VALUE[4] = {0, 0, 1, 1};
static const float WHOLE[] = {-1, -1, 3, -1, -1, 3}, NOTHING[6];

static uint32_t drawn(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return pixel_at(0, 0);
}

static void paint(uint32_t color) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
}

static GLuint painted(uint32_t color) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    paint(color);
    return texture;
}

static GLuint use_fragment(const char *fragment) { return use_program(VERTEX, NULL, fragment); }

/* The drawing context comes back with its state as it was. */
#define ELSEWHERE(calls) (tilegl_make_current(other), calls, tilegl_make_current(drawing))

static void textures_and_samplers(void) {
    GLuint program = use_fragment(GLSL "uniform sampler2D t; void main() { gl_FragColor = texture(t, vec2(1.5)); }");
    GLuint sampler, texture = painted(RED);
    CHECK_EQUAL(drawn(), RED);
    ELSEWHERE((glBindTexture(GL_TEXTURE_2D, texture), paint(GREEN)));
    CHECK_EQUAL(drawn(), GREEN);

    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, texture);
    CHECK_EQUAL(drawn(), GREEN);
    paint(RED);
    CHECK_EQUAL(drawn(), RED);

    painted(GREEN);
    glActiveTexture(GL_TEXTURE0);
    glGenSamplers(1, &sampler);
    glBindSampler(0, sampler);
    CHECK_EQUAL(drawn(), RED);
    glSamplerParameterfv(sampler, GL_TEXTURE_BORDER_COLOR, BLUE_VALUE);
    glSamplerParameteri(sampler, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    CHECK_EQUAL(drawn(), BLUE);
    ELSEWHERE(glProgramUniform1i(program, glGetUniformLocation(program, "t"), 1));
    CHECK_EQUAL(drawn(), GREEN);
    glBindSampler(0, 0);
}

static void a_texture_that_fixed_function_found_incomplete(void) {
    GLuint texture;
    glUseProgram(0);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glEnable(GL_TEXTURE_2D);
    CHECK_EQUAL(drawn(), WHITE);
    ELSEWHERE((glBindTexture(GL_TEXTURE_2D, texture), paint(BLUE)));
    CHECK_EQUAL(drawn(), BLUE);
    glDisable(GL_TEXTURE_2D);
}

static void programs(void) {
    GLuint shaders[2], program = use_fragment(GLSL "uniform vec4 c = vec4(1, 0, 0, 1); void main() { gl_FragColor = c; }");
    CHECK_EQUAL(drawn(), RED);
    ELSEWHERE(glProgramUniform4fv(program, glGetUniformLocation(program, "c"), 1, GREEN_VALUE));
    CHECK_EQUAL(drawn(), GREEN);
    glGetAttachedShaders(program, 2, NULL, shaders);
    glDetachShader(program, shaders[0]);
    glDetachShader(program, shaders[1]);
    attach_shader(program, GL_FRAGMENT_SHADER, GLSL "void main() { gl_FragColor = vec4(0, 0, 1, 1); }");
    CHECK_EQUAL(drawn(), GREEN);
    ELSEWHERE(glLinkProgram(program));
    CHECK_EQUAL(drawn(), BLUE);
}

static void buffers(GLuint vertices) {
    enum { LARGE = 16000 };
    GLuint program = use_fragment(GLSL "uniform B { vec4 c[1000]; }; void main() { gl_FragColor = c[0]; }");
    GLuint blocks[2];
    for (int index = 0; index < 2; index++) {
        blocks[index] = new_buffer(GL_UNIFORM_BUFFER, LARGE, NULL);
        glBufferSubData(GL_UNIFORM_BUFFER, 0, sizeof RED_VALUE, index ? BLUE_VALUE : RED_VALUE);
        glBindBufferBase(GL_UNIFORM_BUFFER, index, blocks[index]);
    }
    CHECK_EQUAL(drawn(), RED);
    glBindBuffer(GL_COPY_WRITE_BUFFER, blocks[0]);
    glBufferData(GL_COPY_WRITE_BUFFER, sizeof GREEN_VALUE, GREEN_VALUE, GL_STATIC_DRAW);
    CHECK_EQUAL(drawn(), GREEN);
    ELSEWHERE(glUniformBlockBinding(program, 0, 1));
    CHECK_EQUAL(drawn(), BLUE);

    ELSEWHERE((glBindBuffer(GL_ARRAY_BUFFER, vertices), glBufferData(GL_ARRAY_BUFFER, 4096, NULL, GL_STATIC_DRAW),
               glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof NOTHING, NOTHING)));
    CHECK_EQUAL(drawn(), CLEAR);
    ELSEWHERE((glBufferData(GL_ARRAY_BUFFER, sizeof WHOLE, WHOLE, GL_STATIC_DRAW), glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY)));
    CHECK_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_OPERATION);
    ELSEWHERE(glUnmapBuffer(GL_ARRAY_BUFFER));
    CHECK_EQUAL(drawn(), BLUE);
}

static void attachments(void) {
    GLuint renderbuffer, framebuffer;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 1, 1);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    CHECK_EQUAL(drawn(), BLUE);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 2, 2);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    CHECK_PIXEL(1, 1, BLUE);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 0, 0);
    CHECK_ERROR(glDrawArrays(GL_TRIANGLES, 0, 3), GL_INVALID_FRAMEBUFFER_OPERATION);
}

int main(void) {
    drawing = open_context(4, 4, 0);
    tilegl_create_context(&(TileglOptions){1, 1, 0, 0, drawing}, &other);
    GLuint vertices = new_buffer(GL_ARRAY_BUFFER, sizeof WHOLE, WHOLE);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
    textures_and_samplers();
    a_texture_that_fixed_function_found_incomplete();
    programs();
    buffers(vertices);
    attachments();
    tilegl_destroy_context(other);
    return finish();
}
