/* SDL opens libGL.so.1 by name, and closes it again. */
#define GL_GLEXT_PROTOTYPES
#include <SDL.h>
#include <SDL_opengl.h>

#include "scene.h"

int main(int argc, char **argv) {
    if (argc != 2 || SDL_Init(SDL_INIT_VIDEO) != 0)
        return 2;
    SDL_GL_SetAttribute(SDL_GL_MULTISAMPLESAMPLES, SAMPLES);
    SDL_Window *window = SDL_CreateWindow("SDL", 0, 0, WIDTH, HEIGHT, SDL_WINDOW_OPENGL);
    SDL_GLContext context = window ? SDL_GL_CreateContext(window) : NULL;
    if (!context) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 2;
    }
    int status = draw_scene(argv[1], SAMPLES);
    SDL_GL_SwapWindow(window);
    SDL_GL_DeleteContext(context);
    SDL_Quit();
    return status;
}
