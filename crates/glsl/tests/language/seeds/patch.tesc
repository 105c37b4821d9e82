#version 410
out Point { vec3 at; float span[2]; } points[];
layout(vertices = 4) out;
in vec3 at[];
patch out float edges[4];
void main() {
    points[gl_InvocationID].at = at[gl_PatchVerticesIn - 1];
    points[gl_InvocationID].span[gl_PrimitiveID] += 1.0;
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    { barrier(); }
    edges[gl_InvocationID] = distance(points[0].at, gl_out[1].gl_Position.xyz);
    barrier();
    if (gl_InvocationID > 0) return;
    gl_TessLevelOuter = edges;
}
