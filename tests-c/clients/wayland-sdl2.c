/* SDL on Wayland. It shows a small frame, grows, and shows the scene until it is ended. */
#define GL_GLEXT_PROTOTYPES
#include <SDL.h>
#include <SDL_opengl.h>

#include "scene.h"

int main(void) {
    SDL_Event event;
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return 2;
    for (SDL_GLattr size = SDL_GL_RED_SIZE; size <= SDL_GL_ALPHA_SIZE; size++) SDL_GL_SetAttribute(size, 8);
    SDL_Window *window = SDL_CreateWindow("SDL", 0, 0, WIDTH - 40, HEIGHT - 30, SDL_WINDOW_OPENGL | SDL_WINDOW_BORDERLESS);
    if (!window || !SDL_GL_CreateContext(window)) {
        fprintf(stderr, "%s\n", SDL_GetError());
        return 2;
    }
    glClear(GL_COLOR_BUFFER_BIT);
    SDL_GL_SwapWindow(window);
    SDL_SetWindowSize(window, WIDTH, HEIGHT);
    if (draw_opaque_scene())
        return 1;
    SDL_GL_SwapWindow(window);
    while (SDL_WaitEvent(&event) && event.type != SDL_QUIT) {}
    return 0;
}
