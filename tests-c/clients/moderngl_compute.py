"""moderngl with no window: compute shaders scatter points into a histogram, and blur it in shared memory."""

import moderngl
import numpy as np
import scene

SIDE = 256
POINTS = 1 << 18

SCATTER = """#version 430
layout(local_size_x = 64) in;
layout(std430, binding = 0) readonly buffer Points { uvec2 points[]; };
layout(std430, binding = 1) buffer Counts { uint counts[256][256]; };
void main() {
    uvec2 point = points[gl_GlobalInvocationID.x];
    atomicAdd(counts[point.y][point.x], 1u);
}"""

BLUR = """#version 430
layout(local_size_x = 256) in;
layout(std430, binding = 1) readonly buffer Counts { uint counts[256][256]; };
layout(rgba8, binding = 0) writeonly uniform image2D picture;
shared uint row[256];
void main() {
    uvec2 at = gl_GlobalInvocationID.xy;
    row[at.x] = counts[at.y][at.x];
    barrier();
    uint sum = 0u;
    for (uint reach = 0u; reach < 16u; reach++) sum += row[(at.x + reach) % 256u];
    imageStore(picture, ivec2(at), vec4(sum, counts[at.y][at.x] * 8u, at.y, 255) / 255.0);
}"""


def main() -> None:
    args = scene.arguments(__doc__).parse_args()
    gl = moderngl.create_context(standalone=True, require=430, backend="egl")
    points = np.random.default_rng(1).normal(SIDE / 2, SIDE / 5, (POINTS, 2)) % SIDE
    gl.buffer(points.astype("u4").tobytes()).bind_to_storage_buffer(0)
    counts, picture = gl.buffer(reserve=4 * SIDE * SIDE), gl.texture((SIDE, SIDE), 4)
    counts.bind_to_storage_buffer(1)
    picture.bind_to_image(0, read=False)
    steps = [(gl.compute_shader(SCATTER), POINTS // 64, 1), (gl.compute_shader(BLUR), 1, SIDE)]

    def draw(_frame: int) -> bytes:
        counts.clear()
        for shader, across, up in steps:
            shader.run(across, up)
            gl.memory_barrier()
        return bytes(picture.read())

    def pictures() -> scene.Pictures:
        return {"histogram": np.frombuffer(draw(0), "u1").reshape(SIDE, SIDE, 4)[:, :, :3]}

    scene.play(args, gl.info["GL_RENDERER"], draw, pictures)


if __name__ == "__main__":
    main()
