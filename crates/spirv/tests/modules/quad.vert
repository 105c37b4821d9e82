#version 450
layout(location = 2) out Out { vec4 tint; } result;
layout(std140, binding = 1) uniform Colors { layout(row_major) mat2 m; vec4 tints[2]; };

void main() {
    gl_Position = vec4(ivec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1);
    result.tint = tints[1] + vec4(m[1], 0, 0);
}
