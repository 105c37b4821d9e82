/* Objects shared between contexts on different threads (GL 4.6 chapter 5). */
#include <pthread.h>

#include "objects.h"

enum { THREADS = 4, ROUNDS = 200 };

static TileglContext *first;
static GLuint texture, container, program;
static GLsync uploaded;

static TileglContext *join_first(void) {
    TileglContext *context = NULL;
    tilegl_create_context(&(TileglOptions){1, 1, 0, 0, first}, &context);
    tilegl_make_current(context);
    return context;
}

static void on_another_thread(void *(*job)(void *)) {
    pthread_t thread;
    CHECK(!pthread_create(&thread, NULL, job, NULL) && !pthread_join(thread, NULL));
}

static void paint(uint32_t color) { glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color); }

static void *repaint(void *unused) {
    TileglContext *context = join_first();
    CHECK(glIsTexture(texture) && glIsProgram(program) && !glIsVertexArray(container));
    glBindTexture(GL_TEXTURE_2D, texture);
    paint(GREEN);
    uploaded = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
    tilegl_destroy_context(context);
    return unused;
}

static void *delete_both(void *unused) {
    TileglContext *context = join_first();
    glDeleteTextures(1, &texture);
    glDeleteProgram(program);
    tilegl_destroy_context(context);
    return unused;
}

/* Returns how many of its pixels were wrong. */
static void *draw_and_churn(void *seed) {
    TileglContext *context = join_first();
    uintptr_t wrong = 0;
    glUseProgram(program);
    for (uint32_t round = 0; round < ROUNDS; round++) {
        uint32_t color = (uint32_t)(uintptr_t)seed << 24 | round << 8;
        GLuint own = new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
        paint(color);
        cover();
        glDeleteTextures(1, &own);
        wrong += pixel_at(0, 0) != color;
    }
    tilegl_destroy_context(context);
    return (void *)wrong;
}

static void many_at_once(void) {
    pthread_t threads[THREADS];
    for (uintptr_t i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, draw_and_churn, (void *)i));
    for (int i = 0; i < THREADS; i++) {
        void *wrong = threads;
        pthread_join(threads[i], &wrong);
        CHECK_EQUAL((uintptr_t)wrong, 0);
    }
}

static void *use_with_first_choice(void *unused) {
    TileglContext *context = join_first();
    glUseProgram(program);
    cover();
    CHECK_PIXEL(0, 0, RED);
    tilegl_destroy_context(context);
    return unused;
}

static void subroutine_choices_belong_to_the_context(void) {
    program = use_program(NULL, NULL, GLSL "subroutine vec4 Color(); subroutine uniform Color color;\n"
                                           "subroutine(Color) vec4 red() { return vec4(1, 0, 0, 1); }\n"
                                           "subroutine(Color) vec4 blue() { return vec4(0, 0, 1, 1); }\n"
                                           "void main() { gl_FragColor = color(); }");
    glUniformSubroutinesuiv(GL_FRAGMENT_SHADER, 1, (GLuint[]){glGetSubroutineIndex(program, GL_FRAGMENT_SHADER, "blue")});
    on_another_thread(use_with_first_choice);
    cover();
    CHECK_PIXEL(0, 0, BLUE);
}

int main(void) {
    first = open_context(1, 1, 0);
    program = use_program(NULL, NULL, "uniform sampler2D t; void main() { gl_FragColor = texture2D(t, vec2(0)); }");
    texture = new_texture(GL_TEXTURE_2D, GL_RGBA8, 1, 1, 0);
    glGenVertexArrays(1, &container);
    glBindVertexArray(container);
    paint(RED);
    cover();
    CHECK_PIXEL(0, 0, RED);

    /* A change shows once it is complete and the object is bound again. */
    on_another_thread(repaint);
    glWaitSync(uploaded, 0, GL_TIMEOUT_IGNORED);
    glBindTexture(GL_TEXTURE_2D, texture);
    cover();
    CHECK_PIXEL(0, 0, GREEN);

    many_at_once();

    /* Deleted objects live on where they are bound. A texture's name goes at once, and a program's with its last use. */
    on_another_thread(delete_both);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_DITHER);
    cover();
    CHECK_PIXEL(0, 0, GREEN);
    CHECK(!glIsTexture(texture) && glIsProgram(program));
    glUseProgram(0);
    CHECK(!glIsProgram(program));

    subroutine_choices_belong_to_the_context();
    return finish();
}
