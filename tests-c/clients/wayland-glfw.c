/* GLFW on Wayland. It shows a small frame, grows, and shows the scene until it is ended. */
#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLEXT
#include <GLFW/glfw3.h>

#include "scene.h"

int main(void) {
    if (!glfwInit())
        return 2;
    glfwWindowHint(GLFW_DECORATED, GLFW_FALSE);
    GLFWwindow *window = glfwCreateWindow(WIDTH - 40, HEIGHT - 30, "GLFW", NULL, NULL);
    if (!window)
        return 2;
    glfwMakeContextCurrent(window);
    glClear(GL_COLOR_BUFFER_BIT);
    glfwSwapBuffers(window);
    glfwSetWindowSize(window, WIDTH, HEIGHT);
    if (draw_opaque_scene())
        return 1;
    glfwSwapBuffers(window);
    for (;;) glfwWaitEvents();
}
