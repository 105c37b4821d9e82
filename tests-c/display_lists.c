/* Immediate mode, display lists, attribute stacks and evaluators. One unit is one pixel. */
#include "support/check.h"

static void column(int x) {
    glBegin(GL_TRIANGLE_STRIP);
    for (int corner = 0; corner < 4; corner++) glVertex2i(x + corner % 2, corner / 2 * 16);
    glEnd();
}

static void batching(void) {
    glClear(GL_COLOR_BUFFER_BIT);
    glColor3f(1, 0, 0);
    column(0);
    column(2);
    glColor3f(0, 1, 0);
    column(4);
    glTranslatef(2, 0, 0);
    column(4);
    glTranslatef(-2, 0, 0);
    CHECK_RECT(2, 0, 1, 16, RED);
    CHECK_RECT(3, 0, 1, 16, CLEAR);
    CHECK_RECT(4, 0, 1, 16, GREEN);
    CHECK_RECT(6, 0, 1, 16, GREEN);

    glBegin(GL_POINTS);
    glViewport(0, 0, 1, 1);
    glEnd();
    CHECK_EQUAL(glGetError(), GL_INVALID_OPERATION);
    glBegin(GL_POINTS);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnd();
    CHECK_EQUAL(glGetError(), GL_INVALID_OPERATION);
    CHECK_ERROR(glEnd(), GL_INVALID_OPERATION);

    GLfloat normal[3];
    glNormal3b(-128, 0, 127);
    glGetFloatv(GL_CURRENT_NORMAL, normal);
    CHECK(normal[0] == -1 && normal[1] == 0 && normal[2] == 1);
}

static void meshes(void) {
    GLfloat color[4];
    GLuint list = glGenLists(2);
    glNewList(list, GL_COMPILE);
    for (int x = 0; x < 16; x++) {
        if (x == 4 || x == 10) glColor3f(0, x == 4, x == 10);
        column(x);
    }
    glEndList();
    glColor3f(1, 0, 0);
    glCallList(list);
    CHECK_RECT(0, 0, 4, 16, RED);
    CHECK_RECT(4, 0, 6, 16, GREEN);
    CHECK_RECT(10, 0, 6, 16, BLUE);
    glGetFloatv(GL_CURRENT_COLOR, color);
    CHECK(color[1] == 0 && color[2] == 1);

    GLint corners[] = {0, 0, 16, 0, 16, 16, 0, 16};
    const GLubyte order[] = {0, 1, 2, 0, 2, 3};
    glVertexPointer(2, GL_INT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glNewList(list + 1, GL_COMPILE);
    glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_BYTE, order);
    CHECK_ERROR(glDrawArraysInstanced(GL_TRIANGLES, 0, 3, 2), GL_INVALID_OPERATION);
    glEndList();
    memset(corners, 0, sizeof corners);
    glCallList(list + 1);
    CHECK_RECT(0, 0, 16, 16, BLUE);

    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_TRIANGLES);
    glCallList(list + 1);
    glEnd();
    CHECK_EQUAL(glGetError(), GL_INVALID_OPERATION);
    CHECK_RECT(0, 0, 16, 16, CLEAR);
    glDeleteLists(list, 2);
    CHECK(!glIsList(list + 1));
}

static void nesting(void) {
    GLfloat m[16];
    glNewList(9, GL_COMPILE);
    glTranslatef(1, 0, 0);
    glCallList(9);
    glEndList();
    glCallList(9);
    glGetFloatv(GL_MODELVIEW_MATRIX, m);
    CHECK_EQUAL(m[12], integer(GL_MAX_LIST_NESTING));
    glLoadIdentity();
}

static void stacks(void) {
    GLint box[4];
    glScissorIndexed(15, 1, 2, 3, 4);
    glPushAttrib(GL_SCISSOR_BIT);
    glScissor(0, 0, 9, 9);
    glLineWidth(3);
    glPopAttrib();
    glGetIntegeri_v(GL_SCISSOR_BOX, 15, box);
    CHECK(box[3] == 4 && integer(GL_LINE_WIDTH) == 3);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glDisableClientState(GL_VERTEX_ARRAY);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPopClientAttrib();
    CHECK(glIsEnabled(GL_VERTEX_ARRAY) && integer(GL_PACK_ALIGNMENT) == 4);
    CHECK_ERROR(glPopAttrib(), GL_STACK_UNDERFLOW);
}

static void evaluators(void) {
    const GLfloat points[] = {0, 0, 0, 0, 16, 0, 8, 0, 0, 8, 16, 0}, green[] = {0, 1, 0, 1};
    GLfloat color[4];
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 6, 2, 0, 1, 3, 2, points);
    glMap2f(GL_MAP2_COLOR_4, 0, 1, 4, 1, 0, 1, 4, 1, green);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_MAP2_COLOR_4);
    glMapGrid2f(3, 0, 1, 5, 0, 1);
    glEvalMesh2(GL_FILL, 0, 3, 0, 5);
    CHECK_RECT(0, 0, 8, 16, GREEN);
    CHECK_RECT(8, 0, 8, 16, CLEAR);
    glGetFloatv(GL_CURRENT_COLOR, color);
    CHECK_EQUAL(color[1], 0);
    CHECK_ERROR(glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 2, points), GL_INVALID_VALUE);
}

static void arrays_leave_current_values_alone(void) {
    GLint corners[24][2];
    GLuint colors[24], list = glGenLists(1);
    for (int i = 0; i < 24; i++) {
        corners[i][0] = i / 4 * 2 + (i % 4 == 1 || i % 4 == 2 ? 2 : 0);
        corners[i][1] = i % 4 < 2 ? 0 : 16;
        colors[i] = i < 12 ? 0xff0000ffu : 0xff00ff00u;
    }
    glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT);
    glVertexPointer(2, GL_INT, 0, corners);
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, colors);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    glNewList(list, GL_COMPILE);
    glDrawArrays(GL_QUADS, 0, 12);
    glNormal3f(1, 0, 0);
    glDrawArrays(GL_QUADS, 12, 12);
    glRecti(12, 0, 14, 16);
    glEndList();
    glPopClientAttrib();

    glColor3f(0, 0, 1);
    glCallList(list);
    glRecti(14, 0, 16, 16);
    CHECK_RECT(0, 0, 6, 16, RED);
    CHECK_RECT(6, 0, 6, 16, GREEN);
    CHECK_RECT(12, 0, 4, 16, BLUE);
    CHECK(integer(GL_CURRENT_NORMAL) > 0);
}

static void colored_columns(void) {
    for (int x = 0; x < 4; x++) {
        glColor3f(x % 2, 1 - x % 2, 0);
        column(x);
    }
}

/* To a shader the material is a uniform, so blocks of different colours cannot share a draw. */
static void shaders_see_the_material_of_each_block(void) {
    use_program("void main() { gl_Position = ftransform(); gl_FrontColor = gl_FrontMaterial.diffuse; }", NULL, NULL);
    glNewList(90, GL_COMPILE);
    colored_columns();
    glEndList();
    glEnable(GL_COLOR_MATERIAL);
    for (int listed = 0; listed < 2; listed++) {
        glClear(GL_COLOR_BUFFER_BIT);
        listed ? glCallList(90) : colored_columns();
        for (int x = 0; x < 4; x++) CHECK_PIXEL(x, 0, x % 2 ? RED : GREEN);
    }
}

int main(void) {
    open_context(16, 16, 0);
    glMatrixMode(GL_PROJECTION);
    glOrtho(0, 16, 0, 16, -1, 1);
    glMatrixMode(GL_MODELVIEW);
    batching();
    meshes();
    nesting();
    stacks();
    evaluators();
    arrays_leave_current_values_alone();
    shaders_see_the_material_of_each_block();
    return finish();
}
