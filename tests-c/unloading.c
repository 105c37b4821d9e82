/* A host may `dlclose` the library with workers awake and a context current. This snippet is not linked to it. */
#include <dlfcn.h>

#include "process.h"

#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))

static void *load_draw_and_unload(void *unused) {
    void *library = dlopen("libGL.so.1", RTLD_NOW);
    TileglContext *context;
    uint32_t pixel = 0;
    CALL(tilegl_create_context)(&(TileglOptions){512, 512, 0, 0, NULL}, &context);
    CALL(tilegl_make_current)(context);
    CALL(glRecti)(-1, -1, 1, 1);
    CALL(glReadPixels)(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
    CHECK_EQUAL(pixel, WHITE);
    CALL(glRecti)(-1, -1, 1, 1);
    CHECK(dlclose(library) == 0);
    return unused;
}

static void load_here(void) { load_draw_and_unload(NULL); }

int main(void) {
    setenv("TILEGL_THREADS", "2", 1);
    for (int round = 0; round < 3; round++) {
        pthread_join(start_thread(load_draw_and_unload, NULL), NULL);
        CHECK_CHILD(load_here);
    }
    load_here();
    return failures != 0;
}
