"""moderngl with no window: instanced, textured cubes that cast shadows, in a multisampled framebuffer."""

import itertools

import moderngl
import numpy as np
import scene

VERTEX = """#version 330
uniform float turn;
uniform bool from_light;
in vec3 position, normal;
in vec4 placement;
out vec3 local, facing, lit;
flat out int instance;
vec3 view(vec3 p, float yaw, float pitch) {
    p.xz = mat2(cos(yaw), sin(yaw), -sin(yaw), cos(yaw)) * p.xz;
    p.yz = mat2(cos(pitch), sin(pitch), -sin(pitch), cos(pitch)) * p.yz;
    return p;
}
void main() {
    vec3 world = placement.xyz + placement.w * position, eye = view(world, turn, 0.6);
    local = position, facing = view(normal, 2.0, 0.9), instance = gl_InstanceID;
    lit = view(world, 2.0, 0.9) / vec3(7, 7, -14);
    gl_Position = from_light ? vec4(lit, 1) : vec4(eye.xy * vec2(1.5, 2), 7.0 - eye.z, 9.0 - eye.z);
}"""

FRAGMENT = """#version 330
uniform sampler3D marble;
uniform sampler2DShadow shadows;
in vec3 local, facing, lit;
flat in int instance;
out vec4 color;
void main() {
    float light = max(facing.z, 0.0) * texture(shadows, lit * 0.5 + vec3(0.5, 0.5, 0.497));
    color = vec4(texture(marble, local * 0.5).rgb * (0.35 + 0.8 * light), instance % 3 == 1 ? 0.5 : 1.0);
}"""


def cube() -> bytes:
    corners = [(-1, -1), (1, -1), (1, 1), (-1, -1), (1, 1), (-1, 1)]
    faces = itertools.product(range(3), (-1, 1), corners)
    vertices = [[np.roll([side, u * side, v], axis), np.roll([side, 0, 0], axis)] for axis, side, (u, v) in faces]
    return bytes(np.array(vertices, "f4").data)


def main() -> None:
    args = scene.arguments(__doc__).parse_args()
    gl = moderngl.create_context(standalone=True, require=410, backend="egl")
    placements = [(0, -4, 0, 3.5), *((2 * x, 0.1, 2 * z, 0.5) for x in (-1, 0, 1) for z in (-1, 0, 1))]
    inputs = [
        (gl.buffer(cube()), "3f 3f", "position", "normal"),
        (gl.buffer(np.array(placements, "f4").tobytes()), "4f/i", "placement"),
    ]
    caster, painter = gl.program(VERTEX, "#version 330\nvoid main() {}"), gl.program(VERTEX, FRAGMENT)
    caster["from_light"], painter["shadows"] = True, 1
    casting, painting = (gl.vertex_array(program, inputs, skip_errors=True) for program in (caster, painter))
    gl.texture3d((8, 8, 8), 3, np.random.default_rng(1).integers(60, 256, 3 * 8**3, "u1").tobytes()).use(0)
    shadows = gl.depth_texture((1024, 1024))
    shadow_pass = gl.framebuffer(depth_attachment=shadows)
    main_pass = gl.framebuffer(gl.renderbuffer(args.size, samples=4), gl.depth_renderbuffer(args.size, samples=4))
    resolved = gl.simple_framebuffer(args.size)
    gl.enable(moderngl.DEPTH_TEST | moderngl.CULL_FACE | moderngl.BLEND)

    def draw(frame: int) -> bytes:
        painter["turn"] = 0.5 + frame / 30
        shadows.use(1)
        for target, cubes in ((shadow_pass, casting), (main_pass, painting)):
            target.use()
            target.clear(0.2, 0.3, 0.4)
            cubes.render(instances=len(placements))
        gl.copy_framebuffer(resolved, main_pass)
        return bytes(resolved.read())

    def pictures() -> scene.Pictures:
        return {"cubes": np.frombuffer(draw(0), "u1").reshape(args.size[1], args.size[0], 3)[::-1]}

    scene.play(args, gl.info["GL_RENDERER"], draw, pictures)


if __name__ == "__main__":
    main()
