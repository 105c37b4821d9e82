#version 120
attribute mat3 frame;
attribute float weight;
uniform int count;
uniform mat4 bones[4];
uniform vec2 shift = vec2(1, 2);
varying vec3 normal;
varying float fade[3];
invariant gl_Position;
vec4 start = gl_Vertex * weight;
vec4 shade(gl_LightSourceParameters light, vec3 n) {
    return light.diffuse * max(dot(n, normalize(light.position.xyz)), 0.0);
}
void main() {
    normal = gl_NormalMatrix * frame[count] * gl_NormalScale;
    for (int i = 0; i < count; ++i) gl_FrontColor += shade(gl_LightSource[i], normal) * gl_Fog.color[i];
    for (float f = 0.0; f < 1.0; f += 0.5) fade[int(f * 2)] = gl_TextureMatrix[count][count][count];
    gl_TexCoord[1].st = gl_MultiTexCoord1.ts + shift;
    gl_Position = count > 2 ? bones[count] * start : ftransform();
    if (weight < 0.0) return;
    gl_ClipVertex = gl_ModelViewMatrix * start;
}
