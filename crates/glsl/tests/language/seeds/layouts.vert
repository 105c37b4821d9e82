#version 450
const int FIRST = 2;
layout(location = FIRST, component = 2) in vec2 high;
layout(location = FIRST) in float low[2];
layout(xfb_buffer = 1, xfb_stride = 64) out;
layout(location = 5, xfb_offset = 8) out Block { float a; layout(location = 1, component = 2) flat double b; vec2 c[2]; } block;
struct Pair { int first; dvec2 second; };
layout(xfb_buffer = 2, xfb_offset = 16) flat out Pair pairs[2];
out gl_PerVertex { layout(xfb_offset = 48) vec4 gl_Position; float gl_CullDistance[2]; };
uniform Grid { mat3 cells[2][2]; } grids[2][2];

void main() {
    int table[][2] = {{1, 2}, int[](3, gl_MaxCullDistances)};
    block.a = low[gl_VertexID] + grids[gl_InstanceID][1].cells[1][gl_VertexID][2].y;
    pairs[1] = Pair(mix(1, table[gl_VertexID][1], high.x > 0), high);
    gl_CullDistance[1] = table.length();
    gl_Position = high.xyxy;
}
