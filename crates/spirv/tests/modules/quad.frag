#version 450
layout(location = 2) in Out { vec4 tint; } given;
layout(location = 0) out vec4 color;
layout(binding = 2) uniform sampler2D picture;
layout(constant_id = 1) const bool CUTS = false;

void main() {
    if (CUTS && gl_FragCoord.x < 2) discard;
    color = given.tint + texture(picture, vec2(0.5)) * textureSize(picture, 0).x;
}
