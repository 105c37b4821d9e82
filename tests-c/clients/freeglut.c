/* freeglut links libGL.so.1, and draws from its event loop. */
#define GL_GLEXT_PROTOTYPES
#include <GL/freeglut.h>

#include "scene.h"

static const char *path;
static int status = 2;

static void display(void) {
    status = draw_scene(path, SAMPLES);
    glutSwapBuffers();
    glutLeaveMainLoop();
}

int main(int argc, char **argv) {
    glutInit(&argc, argv);
    if (argc != 2)
        return 2;
    path = argv[1];
    glutSetOption(GLUT_MULTISAMPLE, SAMPLES);
    glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_GLUTMAINLOOP_RETURNS);
    glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH | GLUT_MULTISAMPLE);
    glutInitWindowSize(WIDTH, HEIGHT);
    glutCreateWindow("freeglut");
    glutDisplayFunc(display);
    glutMainLoop();
    return status;
}
