#version 460
layout(local_size_x = 4, local_size_y = 2) in;
struct Item { vec3 place; mat2x3 turn; int tags[2][2]; };
layout(std430, binding = 1, row_major) coherent buffer Items { layout(offset = 16, align = 8) uint count; Item items[]; } lists[2];
layout(std140) readonly buffer Table { dvec3 wide; bool on[3]; };
layout(binding = 0, offset = 4) uniform atomic_uint counters[2][2];
layout(r32i, binding = 2) uniform iimage2DMS marks[2];
writeonly uniform imageCubeArray sky;
uniform int pick;
shared float tile[gl_WorkGroupSize.x][2];

uint take(atomic_uint counter) { return atomicCounterCompSwap(counter, 1u, atomicCounterDecrement(counter)); }
int mark(iimage2DMS image, ivec2 at) { return imageAtomicMax(image, at, imageSamples(image), 3); }

void main() {
    uvec3 id = gl_GlobalInvocationID + gl_NumWorkGroups;
    for (int i = 0; i < lists[pick].items.length(); i++) {
        tile[gl_LocalInvocationID.x][pick] += lists[pick].items[i].turn[pick].zx[i];
        memoryBarrierShared();
        barrier();
    }
    lists[0].items[atomicAdd(lists[pick].count, take(counters[pick][1]))] = lists[1].items[3];
    if (anyInvocation(on[id.y])) imageStore(sky, imageSize(sky) - mark(marks[pick], ivec2(id)), vec4(wide, tile[1][0]));
}
