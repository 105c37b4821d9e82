/* GLFW opens libGLX.so.0 by name. */
#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLEXT
#include <GLFW/glfw3.h>

#include "scene.h"

int main(int argc, char **argv) {
    if (argc != 2 || !glfwInit())
        return 2;
    glfwWindowHint(GLFW_SAMPLES, SAMPLES);
    GLFWwindow *window = glfwCreateWindow(WIDTH, HEIGHT, "GLFW", NULL, NULL);
    if (!window)
        return 2;
    glfwMakeContextCurrent(window);
    glfwSwapInterval(1);
    int status = draw_scene(argv[1], SAMPLES);
    glfwSwapBuffers(window);
    glfwTerminate();
    return status;
}
