/* Seeded sequences of draws, uploads, maps, copies, fences, deletions and forks over contexts that share objects. They give
 * the same bytes while their jobs overlap as when every step is finished at once. An argument names another first seed. */
#include <sys/mman.h>

#include "process.h"
#include "random.h"

enum { SEEDS = 6, STEPS = 500, CONTEXTS = 3, OBJECTS = 4, VERTICES = 6000, BYTES = SIDE * SIDE * 4 };

static TileglContext *contexts[CONTEXTS];
static GLuint textures[OBJECTS], buffers[OBJECTS], blocks, program, queries[CONTEXTS];
static GLsync fence;
static uint8_t scratch[BYTES];
static uint64_t hash, *results;
static int current, threads, seeds = SEEDS, steps = STEPS;

/* Vertices are four bytes each, so that any contents draw small triangles. The vertex stage samples too. */
static const char VERTEX[] = GLSL
    "layout(location = 0) in vec4 bytes; uniform sampler2D image; layout(std140) uniform Small { uvec4 seed; }; flat out uint made; out vec2 uv;"
    "void main() { int v = gl_VertexID; vec2 at = fract(vec2(v / 3) * vec2(0.618, 0.755) + float(seed.x & 255u) / 256.0);"
    "  made = packUnorm4x8(bytes.yzwx) + packUnorm4x8(texelFetch(image, ivec2(at * 100.0), 0)) + uint(v);"
    "  uv = at + bytes.zw * 0.1; gl_Position = vec4(at * 2.0 - 1.0 + vec2(v % 3 == 1, v % 3 == 2) * 0.15 + bytes.xy * 0.05, 0, 1); }";
static const char FRAGMENT[] = GLSL "uniform sampler2D image; uniform samplerBuffer table; flat in uint made; in vec2 uv;"
                                    "void main() { gl_FragColor = fract(texture(image, uv) + unpackUnorm4x8(made) + texelFetch(table, int(made & 4095u))); }";

static void *random_bytes(int count) {
    for (int i = 0; i < count; i += 4) memcpy(scratch + i, &(uint32_t){random_bits()}, 4);
    return scratch;
}

static void make_texture(int index) {
    glGenTextures(1, &textures[index]);
    glBindTexture(GL_TEXTURE_2D, textures[index]);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, SIDE, SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE, random_bytes(BYTES));
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void attach(GLenum target, int index) {
    glBindFramebuffer(target, 1 + 2 * current + (target == GL_READ_FRAMEBUFFER));
    glFramebufferTexture(target, GL_COLOR_ATTACHMENT0, textures[index], 0);
}

/* `a` and `b` are two different places among the objects. */
static void draw(int a, int b) {
    int captures = below(4) == 0;
    attach(GL_DRAW_FRAMEBUFFER, a);
    glBindTexture(GL_TEXTURE_2D, textures[b]);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[a]);
    glVertexAttribPointer(0, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL);
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, below(2) ? blocks : buffers[a]);
    glActiveTexture(GL_TEXTURE1);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA8, buffers[(b + 1) % OBJECTS]);
    glActiveTexture(GL_TEXTURE0);
    if (captures) glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffers[b]), glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLES, 3 * below(100), below(2) ? 3 * VERTICES : 30);
    if (captures) glEndTransformFeedback(), glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
}

static void clear(int a, int b) {
    attach(GL_DRAW_FRAMEBUFFER, a);
    glClearColor(b / 4.0f, between(0, 1), 0, 1);
    glScissor(below(SIDE), below(SIDE), SIDE / 2, SIDE);
    glEnable(GL_SCISSOR_TEST);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

static void upload_texels(int a, int b) {
    int side = 1 + below(SIDE), is_from_buffer = below(3) == 0;
    glBindTexture(GL_TEXTURE_2D, textures[a]);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, is_from_buffer ? buffers[b] : 0);
    glTexSubImage2D(GL_TEXTURE_2D, 0, SIDE - side, 0, side, side, GL_BGRA, GL_UNSIGNED_BYTE, is_from_buffer ? NULL : random_bytes(4 * side * side));
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    if (below(2)) glGenerateMipmap(GL_TEXTURE_2D);
}

static void upload_bytes(int a, int b) {
    int size = b ? 4 * (1 + below(2000)) : BYTES;
    glBindBuffer(GL_COPY_WRITE_BUFFER, below(4) ? buffers[a] : (size = 16, blocks));
    if (size == BYTES && below(2)) {
        glBufferData(GL_COPY_WRITE_BUFFER, size, random_bytes(size), GL_STREAM_DRAW);
    } else {
        glBufferSubData(GL_COPY_WRITE_BUFFER, 0, size, random_bytes(size));
    }
}

static void map(int a, int b) {
    const GLbitfield ways[] = {GL_MAP_READ_BIT, GL_MAP_READ_BIT | GL_MAP_WRITE_BIT, GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT, GL_MAP_WRITE_BIT};
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffers[a]);
    void *bytes = glMapBufferRange(GL_COPY_WRITE_BUFFER, 4 * below(1000), 4096, ways[b]);
    if (ways[b] & GL_MAP_READ_BIT) hash = hash_bytes(hash, bytes, 4096);
    if (ways[b] & GL_MAP_WRITE_BIT) memcpy(bytes, random_bytes(4096), 4096);
    glUnmapBuffer(GL_COPY_WRITE_BUFFER);
}

static void copy_texels(int a, int b) {
    if (below(3) == 0) {
        glClearTexSubImage(textures[a], 0, below(SIDE / 2), 0, 0, SIDE / 2, SIDE / 4, 1, GL_RGBA, GL_UNSIGNED_BYTE, random_bytes(4));
        glCopyImageSubData(textures[a], GL_TEXTURE_2D, 0, 0, 0, 0, textures[b], GL_TEXTURE_2D, 0, 0, SIDE / 2, 0, SIDE, SIDE / 2, 1);
        return;
    }
    attach(GL_READ_FRAMEBUFFER, a);
    attach(GL_DRAW_FRAMEBUFFER, b);
    glBindTexture(GL_TEXTURE_2D, textures[b]);
    if (below(2)) {
        glBlitFramebuffer(0, 0, SIDE, 1 + below(SIDE), 0, SIDE, SIDE, below(SIDE), GL_COLOR_BUFFER_BIT, GL_LINEAR);
    } else {
        glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, below(SIDE / 2), 0, 0, SIDE, SIDE / 2);
    }
}

static void copy_bytes(int a, int b) {
    glBindBuffer(GL_COPY_READ_BUFFER, buffers[a]);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffers[b]);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, below(BYTES / 2), 0, below(BYTES / 2));
}

static void read_texels(int a, int b) {
    int is_to_buffer = below(2);
    attach(GL_READ_FRAMEBUFFER, a);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, is_to_buffer ? buffers[b] : 0);
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, is_to_buffer ? NULL : scratch);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
    if (!is_to_buffer) hash = hash_bytes(hash, scratch, BYTES);
}

/* A mapping that does not wait is safe once a fence has passed. */
static void use_fence(int a, int b) {
    glDeleteSync(fence);
    fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    if (b) return;
    CHECK(glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, GL_TIMEOUT_IGNORED) != GL_TIMEOUT_EXPIRED);
    glBindBuffer(GL_COPY_WRITE_BUFFER, buffers[a]);
    memcpy(glMapBufferRange(GL_COPY_WRITE_BUFFER, 0, 4096, GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT), random_bytes(4096), 4096);
    glUnmapBuffer(GL_COPY_WRITE_BUFFER);
}

static void replace(int a, int b) {
    glDeleteTextures(1, &textures[a]);
    make_texture(a);
    glDeleteBuffers(1, &buffers[b]);
    buffers[b] = new_buffer(GL_COPY_WRITE_BUFFER, BYTES, random_bytes(BYTES));
}

static void switch_context(int a, int b) {
    glDeleteSync(fence);
    fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    tilegl_make_current(contexts[current = (a + b) % CONTEXTS]);
    glWaitSync(fence, 0, GL_TIMEOUT_IGNORED);
}

static void count_samples(int a, int b) {
    if (queries[current]) hash = hash * 31 + query_result(queries[current]);
    queries[current] = begin_query(GL_SAMPLES_PASSED);
    draw(a, b);
    glEndQuery(GL_SAMPLES_PASSED);
}

static void hash_everything(void) {
    for (int i = 0; i < OBJECTS; i++) {
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, scratch);
        hash = hash_bytes(hash, scratch, BYTES);
        glBindBuffer(GL_COPY_READ_BUFFER, buffers[i]);
        glGetBufferSubData(GL_COPY_READ_BUFFER, 0, BYTES, scratch);
        hash = hash_bytes(hash, scratch, BYTES);
    }
    CHECK_EQUAL(glGetError(), GL_NO_ERROR);
    results[0] = hash;
}

static void go_on_in_child(void) {
    draw(0, 1);
    hash_everything();
}

static void fork_now(int a, int b) {
    if (a + b == 3) CHECK_CHILD(go_on_in_child), hash = results[0];
}

static void (*const STEP_KINDS[])(int, int) = {draw, draw, draw, draw, clear, upload_texels, upload_bytes, map, copy_texels,
                                               copy_bytes, read_texels, use_fence, replace, switch_context, count_samples, fork_now};

static void open_contexts(void) {
    for (int i = CONTEXTS; i--;) {
        CHECK_EQUAL(tilegl_create_context(&(TileglOptions){1, 1, 0, 0, contexts[CONTEXTS - 1]}, &contexts[i]), TILEGL_STATUS_OK);
        tilegl_make_current(contexts[i]);
        if (!program) {
            attach_shader(program = glCreateProgram(), GL_VERTEX_SHADER, VERTEX);
            attach_shader(program, GL_FRAGMENT_SHADER, FRAGMENT);
            glTransformFeedbackVaryings(program, 1, (const char *[]){"made"}, GL_INTERLEAVED_ATTRIBS);
            glUniform1i(glGetUniformLocation(link_and_use(program), "table"), 1);
        }
        glUseProgram(program);
        glViewport(0, 0, SIDE, SIDE);
        glEnableVertexAttribArray(0);
    }
    for (int i = 0; i < OBJECTS; i++) make_texture(i), buffers[i] = new_buffer(GL_ARRAY_BUFFER, BYTES, random_bytes(BYTES));
    blocks = new_buffer(GL_UNIFORM_BUFFER, 16, random_bytes(16));
}

/* With no `threads`, one thread finishes every step at once. */
static void run(void) {
    setenv("TILEGL_THREADS", (char[]){'0' + (threads ? threads : 1), 0}, 1);
    open_contexts();
    for (int step = 0; step < steps; step++) {
        int a = below(OBJECTS), b = (a + 1 + below(OBJECTS - 1)) % OBJECTS;
        ANY(STEP_KINDS)(a, b);
        if (!threads) glFinish();
    }
    hash_everything();
}

int main(int count, char **words) {
    if (getenv("UNDER_VALGRIND")) seeds = 1, steps = STEPS / 10;
    results = mmap(NULL, sizeof *results, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (int first = count > 1 ? atoi(words[1]) : 1, seed = first; seed < first + seeds; seed++) {
        random_state = seed, threads = 0;
        CHECK_CHILD(run);
        uint64_t finished_at_once = results[0];
        threads = 2 + seed % 3, results[0] = 0;
        CHECK_CHILD(run);
        if (results[0] != finished_at_once) fprintf(stderr, "seed %d\n", seed);
        CHECK(results[0] == finished_at_once);
    }
    return failures != 0;
}
