#version 320 es
layout(vertices = 3) out;
struct Corner { vec2 at; lowp float weight; };
in Corner corners[];
out Corner kept[];
patch out Shared { Corner list[2]; ivec2 counts; } whole;
void main() {
    kept[gl_InvocationID] = corners[gl_PatchVerticesIn - 1];
    gl_out[gl_InvocationID].gl_Position = gl_in[2].gl_Position;
    gl_BoundingBox[gl_InvocationID & 1] = gl_in[0].gl_Position;
    barrier();
    whole.list[1] = kept[2];
    gl_TessLevelOuter[3] = gl_BoundingBox[1].x;
}
