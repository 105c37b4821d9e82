/* ARB_vertex_program and ARB_fragment_program. */
#include "check.h"

static void load(GLenum target, const char *text) {
    glEnable(target);
    glProgramStringARB(target, GL_PROGRAM_FORMAT_ASCII_ARB, (GLsizei)strlen(text), text);
}

int main(void) {
    open_context(4, 4, 0);
    CHECK_ERROR(load(GL_VERTEX_PROGRAM_ARB, "!!ARBvp1.0 MOV result.color, x; END"), GL_INVALID_OPERATION);
    CHECK_EQUAL(integer(GL_PROGRAM_ERROR_POSITION_ARB), 29);
    CHECK(strstr((const char *)glGetString(GL_PROGRAM_ERROR_STRING_ARB), "`x` is not declared") != NULL);
    CHECK_ERROR(glRecti(-1, -1, 1, 1), GL_INVALID_OPERATION);

    load(GL_VERTEX_PROGRAM_ARB, "!!ARBvp1.0 OPTION ARB_position_invariant; ADDRESS a;"
                                "PARAM colors[] = { program.env[3], { 0, 0, 1 }, program.local[0] };"
                                "ARL a.x, vertex.attrib[1].x; MOV result.color, colors[a.x + 1];"
                                "MOV result.fogcoord, 1; END");
    CHECK_EQUAL(integer(GL_PROGRAM_ERROR_POSITION_ARB), -1);
    glProgramEnvParameter4fARB(GL_VERTEX_PROGRAM_ARB, 3, 1, 0, 0, 1);
    glProgramLocalParameters4fvEXT(GL_VERTEX_PROGRAM_ARB, 0, 1, (float[]){0, 1, 0, 1});
    for (int i = 0; i < 3; i++) {
        glVertexAttrib1f(1, (float)i - 1);
        glRecti(-1, -1, 1, 1);
        CHECK_PIXEL(1, 1, ((uint32_t[]){RED, BLUE, GREEN})[i]);
    }

    glNewList(1, GL_COMPILE);
    load(GL_FRAGMENT_PROGRAM_ARB, "!!ARBfp1.0 OPTION ARB_fog_linear; TEMP t; SUB t, 2, fragment.position.x; KIL t;"
                                  "MOV result.color, fragment.color.gbra; END");
    glEndList();
    glCallList(1);
    glFogi(GL_FOG_END, 2);
    glRecti(-1, -1, 1, 1);
    CHECK_RECT(0, 0, 2, 4, 0x800000ffu);
    CHECK_RECT(2, 0, 2, 4, GREEN);
    return finish();
}
