#version 310 es
#extension GL_ANDROID_extension_pack_es31a : require
#extension GL_EXT_geometry_point_size : enable
#extension GL_EXT_shader_implicit_conversions : enable
#extension GL_OES_viewport_array : enable
layout(lines, invocations = 3) in;
layout(points, max_vertices = 2) out;
in Ends { layout(location = 1) vec3 normal; layout(location = 4) mediump float size[2]; } ends[];
precise out vec4 color;
uniform Lights { vec4 place; } lights[3];
uniform highp samplerCubeArray cubes[2];
layout(r32ui, binding = 1) uniform highp uimageBuffer counts;
void main() {
    for (int i = 0; i < gl_in.length(); i++) {
        gl_Position = fma(gl_in[i].gl_Position, lights[gl_InvocationID].place, vec4(ends[i].normal, 1));
        gl_PointSize = ends[1].size[i] + imageAtomicAdd(counts, i, 1);
        color = texture(cubes[i], gl_Position);
        gl_ViewportIndex = gl_PrimitiveIDIn % gl_MaxViewports;
        EmitVertex();
    }
}
