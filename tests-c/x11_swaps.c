/* A swap returns before its frame is done, and yet the frame comes before whatever the program asks of X next. */
#include <stdatomic.h>

#include "process.h"
#include "slow.h"
#include "glx_window.h"

enum { LARGE = 400, ROUNDS = 20 };

static Window window;

static void start(int double_buffered) {
    display = XOpenDisplay(NULL);
    XSetErrorHandler(note_error);
    window = use_window(double_buffered, LARGE);
    use_slow_program();
}

static void present(unsigned long color) {
    draw_slowly(color, ROUNDS);
    glXSwapBuffers(display, window);
}

/* An event loop and the next frame's first command need not wait either. */
static void frames_overlap_the_program(void) {
    start(True);
    int overlapped = 0, event, error;
    for (int frame = 0; frame < 100 && overlapped < 3; frame++) {
        draw_slowly(frame, 200);
        GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        glXSwapBuffers(display, window);
        XPending(display);
        XFlush(display);
        clear_to(0);
        overlapped += !has_ended(fence);
        CHECK_EQUAL(shown(window, 5, 5), frame);
    }
    CHECK(overlapped == 3 || !XQueryExtension(display, "MIT-SHM", &event, &event, &error));
}

static void at_most_two_are_in_flight(void) {
    start(True);
    GLsync fences[12];
    for (int frame = 0; frame < 12; frame++) {
        draw_slowly(frame, ROUNDS);
        fences[frame] = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        glXSwapBuffers(display, window);
        CHECK(frame < 2 || has_ended(fences[frame - 2]));
    }
}

static void later_requests_come_later(void) {
    start(True);
    Pixmap copies = XCreatePixmap(display, window, 16, 1, 24);
    GC gc = XCreateGC(display, copies, GCGraphicsExposures, &(XGCValues){.graphics_exposures = False});
    for (int frame = 0; frame < 16; frame++) {
        present(frame + 1);
        XCopyArea(display, window, copies, gc, 9, 9, 1, 1, frame, 0);
    }
    for (int frame = 0; frame < 16; frame++) CHECK_EQUAL(shown(copies, frame, 0), frame + 1);

    present(0xff0000);
    paint_blue_with_x(window);
    CHECK_EQUAL(shown(window, 5, 5), 0x0000ff);

    XGrabServer(display);
    present(0x00ff00);
    CHECK_EQUAL(shown(window, 5, 5), 0x00ff00);
    XUngrabServer(display);

    present(0xffff00);
    glReadBuffer(GL_FRONT);
    CHECK_PIXEL(5, 5, RED | GREEN);

    present(0);
    XDestroyWindow(display, window);
    XSync(display, False);
    CHECK(last_error == 0 && XPending(display) == 0);
    present(0);
    CHECK(last_error != 0);
    window = use_window(True, LARGE);
    use_slow_program();
    present(0);
    XCloseDisplay(display);
}

static void first_frames_under_a_grab(void) {
    start(True);
    XGrabServer(display);
    XSync(display, False);
    for (int frame = 1; frame < 4; frame++) {
        present(frame);
        CHECK_EQUAL(shown(window, 5, 5), frame);
    }
}

static void other_clients_see_what_is_finished(void) {
    Display *watcher = XOpenDisplay(NULL);
    for (int double_buffered = 0; double_buffered < 2; double_buffered++) {
        start(double_buffered);
        Display *own = display;
        for (int frame = 1; frame < 60; frame++) {
            draw_slowly(frame, frame % 3);
            if (double_buffered) glXSwapBuffers(own, window);
            frame % 2 ? glFinish() : glXWaitGL();
            display = watcher;
            CHECK_EQUAL(shown(window, 5, 5), frame);
        }
        XDestroyWindow(own, window);
        XSync(own, False);
    }
}

static void do_nothing(void) {}

static void use_a_context_of_its_own(void) {
    glXDestroyContext(display, glXGetCurrentContext());
    open_context(SIDE, SIDE, 0);
    CHECK(draws_frame(BLUE));
}

static void children_leave_the_connection_alone(void) {
    start(False);
    for (int frame = 1; frame < 7; frame++) {
        present(frame);
        draw_slowly(0xff0000, 0);
        CHECK_CHILD(frame % 2 ? do_nothing : use_a_context_of_its_own);
        CHECK_EQUAL(shown(window, 5, 5), frame);
    }
}

static atomic_int has_started;

static void *swap_another_window(void *other) {
    has_started = 1;
    CHECK(glXMakeCurrent(display, *(Window *)other, context_for(choose_config(True, 24))));
    glXSwapBuffers(display, *(Window *)other);
    return NULL;
}

static void the_holder_of_the_display_goes_on(void) {
    XInitThreads();
    start(True);
    Window other = open_window(glXGetVisualFromFBConfig(display, choose_config(True, 24)));
    XLockDisplay(display);
    XNoOp(display);
    pthread_t thread = start_thread(swap_another_window, &other);
    while (!has_started) usleep(1000);
    usleep(50000);
    present(0x00ff00);
    CHECK(choose_config(False, 0) && shown(window, 99, 99) == 0x00ff00);
    XUnlockDisplay(display);
    pthread_join(thread, NULL);
}

static void *swap_often(void *takes_lock) {
    Window own = use_window(True, takes_lock ? 32 : LARGE);
    for (int frame = 0; frame < 500; frame++) {
        if (takes_lock) XLockDisplay(display);
        XNoOp(display);
        clear_to(frame);
        glXSwapBuffers(display, own);
        if (takes_lock) XUnlockDisplay(display);
    }
    CHECK_PIXEL(0, 0, 499 << 8 | 0xff);
    return NULL;
}

static void only_some_threads_take_the_lock(void) {
    XInitThreads();
    display = XOpenDisplay(NULL);
    pthread_t threads[] = {start_thread(swap_often, display), start_thread(swap_often, NULL), start_thread(swap_often, NULL)};
    for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
}

int main(void) {
    setenv("TILEGL_THREADS", "2", 1);
    CHECK_CHILD(frames_overlap_the_program);
    CHECK_CHILD(at_most_two_are_in_flight);
    CHECK_CHILD(later_requests_come_later);
    CHECK_CHILD(first_frames_under_a_grab);
    CHECK_CHILD(other_clients_see_what_is_finished);
    CHECK_CHILD(children_leave_the_connection_alone);
    CHECK_CHILD(the_holder_of_the_display_goes_on);
    CHECK_CHILD(only_some_threads_take_the_lock);
    return finish();
}
