/* A module that gives headless Weston a seat with no devices. SDL and GLFW crash on a compositor that has none. */
#include <stdlib.h>

/* libweston exports it, and no installed header declares it. */
void weston_seat_init(void *seat, void *compositor, const char *name);

int wet_module_init(void *compositor, int *, char **) {
    enum { MORE_THAN_A_SEAT = 1 << 16 };
    weston_seat_init(calloc(1, MORE_THAN_A_SEAT), compositor, "empty");
    return 0;
}
