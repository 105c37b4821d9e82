/* Drawing that is still going on when the next call comes. */
#ifndef SLOW_H
#define SLOW_H

#include "check.h"

static inline void use_slow_program(void) {
    use_program(NULL, NULL,
                "uniform int rounds; void main() { float x = gl_FragCoord.x;"
                "for (int i = 0; i < rounds; i++) x = fract(x * 1.7 + 0.1);"
                "gl_FragColor = x >= 0.0 ? gl_Color : vec4(0); }");
}

/* Covers the viewport with 0xRRGGBB. */
static inline void draw_slowly(unsigned long color, int rounds) {
    glUniform1i(glGetUniformLocation(integer(GL_CURRENT_PROGRAM), "rounds"), rounds);
    glColor3ub(color >> 16, color >> 8, color);
    glRecti(-1, -1, 1, 1);
}

static inline int has_ended(GLsync fence) { return glClientWaitSync(fence, 0, 0) != GL_TIMEOUT_EXPIRED; }

#endif
