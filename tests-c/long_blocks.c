/* A long glBegin block is drawn in pieces, which must not show. */
#include "check.h"

enum { SIZE = 128, COUNT = SIZE * SIZE };

/* A quad for each pixel, with the colour changing once, well after the first piece. */
static void cover_pixels(void) {
    glColor3f(1, 0, 0);
    glBegin(GL_QUADS);
    for (int i = 0; i < COUNT; i++) {
        if (i == COUNT / 2) glColor3f(0, 1, 0);
        for (int corner = 0; corner < 4; corner++) glVertex2i(i % SIZE + (corner + 1) / 2 % 2, i / SIZE + corner / 2);
    }
    CHECK(!glIsEnabled(GL_DITHER));
    glEnd();
    CHECK_EQUAL(glGetError(), GL_INVALID_OPERATION);
}

int main(void) {
    open_context(SIZE, SIZE, 0);
    glOrtho(0, SIZE, 0, SIZE, -1, 1);
    cover_pixels();
    CHECK_RECT(0, 0, SIZE, SIZE / 2, RED);
    CHECK_RECT(0, SIZE / 2, SIZE, SIZE / 2, GREEN);

    use_program(NULL, NULL, "#version 150 compatibility\nvoid main() { gl_FragColor = vec4(gl_PrimitiveID / 128 / 255.0); }");
    cover_pixels();
    CHECK_PIXEL(0, SIZE - 1, 0x7f7f7f7fu);
    return finish();
}
