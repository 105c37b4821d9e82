#version 410 compatibility
#extension GL_ARB_shading_language_420pack : enable
#define SCALE(v, k) ((v) * k)
#if defined SCALE && __VERSION__ > 110
const int N = 3;
#endif
struct Map { sampler2D image; vec2 shift[2]; };
struct Hit { float t; ivec2 cell; };
uniform Map maps[N];
uniform sampler2DArrayShadow shadows;
layout(row_major) uniform Lights { mat3x2 turn[2]; bool on; Hit last; } lights[2];
subroutine vec4 Tint(inout vec4 c);
subroutine(Tint) vec4 warm(inout vec4 c) { c.r += 0.5; return c; }
subroutine(Tint) vec4 cool(inout vec4 c) { if (c.b > 1) return c.bgra; return -c; }
subroutine uniform Tint tints[2];
in vec4 uv[2];
flat in int n;
layout(location = 0) out vec4 color;
float table[20];
float loose[];
const float weights[] = { 1, 2, 3, 4, 5 };
vec4 tap(Map m, int i) { return textureOffset(m.image, m.shift[i] + uv[i].xy, ivec2(1)); }
bool trace(out Hit h, const float far) {
    h = Hit(0, ivec2(n, 1));
    while (bool going = h.t < far) { h.t += table[n]; if (h.t > 9) return true; }
    do { if (h.cell[n] > 2) continue; if (h.t < 0) discard; } while (--h.t > 1);
    return h == lights[n].last;
}
void main() {
    Hit h;
    int e;
    loose[2] = 1;
    for (int i = 0; i < N; i++) { color += SCALE(tap(maps[i], i % 2), weights[n]); if (color.a > 1) break; }
    for (e = n; e > 0; e -= 2) { table[e] = color.zyx[e]++; }
    switch (n) { case 0: float w = 2; case N: w = 1; color.x = w; break; default: if (n > 4) break; color = tints[n](color); }
    color.wz = lights[1].on && trace(h, 5) ? lights[n].turn[n] * uv[0].xyz : vec2(frexp(color.x, e), (e, loose[1]));
    color *= texture(shadows, interpolateAtOffset(uv[n], vec2(0.25))) + tap(maps[n], 0) + float(dvec2(color).y / 3.0lf);
}
