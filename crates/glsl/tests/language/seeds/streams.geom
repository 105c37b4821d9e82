#version 410
layout(triangles, invocations = 2) in;
layout(points, max_vertices = 6) out;
in Corner { vec3 normal; float size[2]; } corners[];
in gl_PerVertex { vec4 gl_Position; float gl_ClipDistance[]; } gl_in[];
layout(location = 3) in vec2 uv[];
layout(stream = 1) out Kept { vec2 kept[2]; };
out vec2 copy[3];
void main() {
    copy = uv;
    for (int i = gl_InvocationID; i < gl_in.length(); i++) {
        gl_Position = gl_in[i].gl_Position + vec4(corners[i].normal, corners[2].size[i]);
        gl_ClipDistance[1] = gl_in[i].gl_ClipDistance[1];
        gl_ViewportIndex = gl_Layer = gl_PrimitiveIDIn;
        kept[i] = uv[i];
        EmitStreamVertex(1);
        EmitVertex();
    }
    EndPrimitive();
}
