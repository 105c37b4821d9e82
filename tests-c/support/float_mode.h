/* The control bits of the floating-point unit. */
#pragma once

#ifdef __aarch64__
enum { DENORMALS_ARE_ZERO = 1 << 24 };
/* It rounds up, flushes denormals and has only one NaN. Few Arm processors can trap. */
enum { HOSTILE_MODE = 0x3400000 };

static inline unsigned float_mode(void) {
    unsigned long mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}

static inline void set_float_mode(unsigned mode) { __asm__ volatile("msr fpcr, %0" : : "r"((unsigned long)mode)); }
#else
#include <xmmintrin.h>

enum { DENORMALS_ARE_ZERO = 0x8040 };
/* It rounds up, and traps on everything. */
enum { HOSTILE_MODE = _MM_ROUND_UP };

static inline unsigned float_mode(void) { return _mm_getcsr() & ~_MM_EXCEPT_MASK; }
static inline void set_float_mode(unsigned mode) { _mm_setcsr(mode); }
#endif
