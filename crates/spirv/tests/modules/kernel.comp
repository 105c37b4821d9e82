#version 450
layout(local_size_x_id = 0) in;
layout(constant_id = 7) const int SCALE = 2;
struct Pair { float low; vec2 high; };
layout(std430, binding = 0) buffer Out { uint total; Pair pair; int words[]; };
layout(location = 3) uniform int shift = 5;
shared int neighbours[gl_WorkGroupSize.x];

int steps(int n, out int highest) {
    int count = 0;
    for (highest = n; n != 1; count++) {
        switch (n % 4) {
        case 0: n /= 2; count++;
        case 2: n /= 2; continue;
        default: if (n > 40) return -count;
        }
        n = 3 * n + 1;
        highest = max(highest, n);
    }
    return count;
}

void main() {
    int own = int(gl_LocalInvocationIndex), highest;
    neighbours[own] = steps(own + 1, highest) * SCALE + highest;
    barrier();
    words[own] = neighbours[(own + 1) % neighbours.length()] + shift + (own - 3) % 3;
    atomicAdd(total, words.length());
    if (own == 0) pair = Pair(1.5, vec2(2, 3).yx);
}
