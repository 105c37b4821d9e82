/* usage: pictures [DIRECTORY]
 * Prints a hash of each picture, and saves them as PNG files if there is a directory. */
#include "pictures.h"

int main(int argc, char **argv) {
    for (const Picture *picture = PICTURES; picture < PICTURES + COUNT(PICTURES); picture++) {
        TileglContext *context = start_picture(picture);
        printf("%s %016llx\n", picture->name, (unsigned long long)hash_picture());
        if (argc > 1) {
            char path[4096];
            snprintf(path, sizeof path, "%s/%s.png", argv[1], picture->name);
            glDisable(GL_SCISSOR_TEST);
            keep_column(0, 0, 1);
            CHECK_EQUAL(tilegl_save_png(context, path), TILEGL_STATUS_OK);
        }
        tilegl_destroy_context(context);
    }
    return finish();
}
