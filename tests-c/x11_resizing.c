/* The first frame after a resize is whole, whatever the program calls first. */
#include "slow.h"
#include "glx_window.h"

static Window window;
static int side;

static void set_viewport(int way) {
    const GLfloat rect[] = {0, 0, side, side};
    if (way == 0) glViewport(0, 0, side, side);
    if (way == 1) glViewportIndexedf(0, 0, 0, side, side);
    if (way == 2) glViewportIndexedfv(0, rect);
    if (way == 3) glViewportArrayv(0, 1, rect);
}

static void grow(void) {
    side += 8;
    XResizeWindow(display, window, side, side);
}

static void check_frame(unsigned long color) {
    glXSwapBuffers(display, window);
    CHECK_EQUAL(shown(window, side - 1, 0), color);
    CHECK_EQUAL(shown(window, 0, side - 1), color);
}

static void resize_between_frames(void) {
    grow();
    clear_to(0x00ff00);
    check_frame(0x00ff00);

    CHECK(integer(GL_DEPTH_BITS) >= 24 && pixel_at(0, 0) != RED);
    grow();
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 0, 1, 1});
    check_frame(0x0000ff);

    grow();
    glWindowPos2i(0, 0);
    glPixelZoom(side, side);
    glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &(uint32_t){RED});
    check_frame(0xff0000);

    unsigned width;
    clear_to(0);
    grow();
    glXQueryDrawable(display, window, GLX_WIDTH, &width);
    clear_to(0x00ffff);
    CHECK_EQUAL(width, side);
    check_frame(0x00ffff);
}

/* The clear comes before the program has heard of the new size. */
static void resize_within_a_frame(void) {
    glEnable(GL_DEPTH_TEST);
    for (int way = 0; way < 4; way++) {
        clear_to(0x0000ff);
        grow();
        set_viewport(way);
        fill(1, 1, 0, 0);
        CHECK_PIXEL(side - 1, 0, BLUE);
        fill(1, 1, 0, -1);
        check_frame(0xffff00);
    }
    glDisable(GL_DEPTH_TEST);
}

/* By another client, as a window manager would, and by a request that is queued behind the frame. */
static void resize_with_a_frame_in_flight(void) {
    Display *manager = XOpenDisplay(NULL);
    use_slow_program();
    for (int round = 0; round < 8; round++) {
        glViewport(0, 0, side, side);
        draw_slowly(0, 100);
        glXSwapBuffers(display, window);
        side += 8;
        XResizeWindow(round % 2 ? manager : display, window, side, side);
        XSync(manager, False);
        clear_to(round + 1);
        check_frame(round + 1);
    }
}

int main(void) {
    setenv("TILEGL_THREADS", "2", 1);
    display = XOpenDisplay(NULL);
    for (int double_buffered = 0; double_buffered < 2; double_buffered++) {
        window = use_window(double_buffered, side = 300);
        resize_between_frames();
        resize_within_a_frame();
        resize_with_a_frame_in_flight();
    }
    return finish();
}
