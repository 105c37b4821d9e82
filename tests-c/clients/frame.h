/* The size of each C client's window, and saving what it drew. Include the toolkit's GL declarations first. */
#ifndef FRAME_H
#define FRAME_H

#include <stdio.h>

enum { WIDTH = 400, HEIGHT = 300 };

/* As a PPM file. Returns an exit status. */
static int save_frame(const char *path) {
    static GLubyte pixels[HEIGHT][WIDTH][4];
    FILE *file = fopen(path, "wb");
    if (!file)
        return 1;
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    fprintf(file, "P6 %d %d 255\n", WIDTH, HEIGHT);
    for (int y = HEIGHT; y-- > 0;)
        for (int x = 0; x < WIDTH; x++)
            fwrite(pixels[y][x], 3, 1, file);
    return fclose(file) != 0;
}

#endif
