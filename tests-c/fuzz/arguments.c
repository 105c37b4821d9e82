/* Random arguments. Anything may be wild but the extent of client memory, and the amount of work that is asked for. */
#include <float.h>
#include <limits.h>

#include "fuzz.h"

/* No tame extent is larger, so every image and array fits in an arena. */
enum { LARGEST = 70, ARENA_SIZE = 16 << 20 };

#define EXTENTS "count n width height depth size length *bufsize *size* maxlength maxcount *stride *order *count num* len"
#define AMOUNTS_OF_WORK "count instancecount primcount drawcount [ij][12]"
#define OBJECT_NAMES "program* shader* texture* buffer* *framebuffer* renderbuffer* id ids list array* pipeline* sampler* *obj *name " \
    "xfb origtexture readbuffer writebuffer"

/* Otherwise every array is in a buffer, and indices may be wild. */
bool uses_client_arrays;

static char input[ARENA_SIZE], output[ARENA_SIZE];

static int tame(void) {
    static const int ROUND[] = {0, 1, 1, 2, 3, 4, 4, 8, 16, 16, 32, 64};
    return below(4) ? ANY(ROUND) : (int)below(LARGEST + 2) - 1;
}

static int64_t wild(void) {
    static const int64_t EDGES[] = {INT_MAX, INT_MIN, UINT_MAX, 1 << 30, 1 << 24, 65536, 32768, 16384, 256, -16384, INT64_MAX, INT64_MIN};
    return below(8) ? (int64_t)((uint64_t)ANY(EDGES) + (below(2) ? 0 : (int)below(9) - 4)) : random_bits();
}

static int64_t integer_value(void) { return below(8) ? below(2) ? (int)below(2) : tame() : wild(); }

static double real_value(void) {
    static const double EDGES[] = {NAN, INFINITY, -INFINITY, FLT_MAX, -FLT_MAX, 1e-42, -0.0, 3e9, -3e9, 1e20, 65536, 1e-10, DBL_MAX};
    return below(16) ? below(3) ? between(-1.2f, 1.2f) : tame() : ANY(EDGES);
}

static GLenum enum_value(const Parameter *parameter) {
    const Enums *enums = parameter->accepted.count && below(30) ? &parameter->accepted
                         : parameter->namesakes->count && below(3) ? parameter->namesakes
                                                                   : &all_enums;
    return enums->values[below(enums->count)];
}

bool takes_enums(const Parameter *parameter) {
    if (parameter->pointer_depth && !parameter->is_const) return false;
    return parameter->type == ENUM || (parameter->type != BYTES && matches(parameter->name, "internalformat"));
}

/* What `glTexParameter` and its like take is an enum for some names and a number for others. */
static bool setting_as_enum(const Parameter *parameter, GLenum *value) {
    static const GLenum SETTINGS[] = {
        GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_NEAREST, GL_LINEAR_MIPMAP_LINEAR, GL_REPEAT, GL_CLAMP,
        GL_CLAMP_TO_BORDER, GL_MIRRORED_REPEAT, GL_COMPARE_REF_TO_TEXTURE, GL_GREATER, GL_ALPHA, GL_RED, GL_INTENSITY,
        GL_SKIP_DECODE_EXT, GL_COMBINE, GL_DECAL, GL_BLEND, GL_ADD, GL_INTERPOLATE, GL_DOT3_RGBA, GL_TEXTURE1, GL_PREVIOUS,
        GL_ONE_MINUS_SRC_ALPHA, GL_SPHERE_MAP, GL_OBJECT_LINEAR, GL_REFLECTION_MAP, GL_EXP2, GL_FOG_COORD, GL_LOWER_LEFT,
        GL_SEPARATE_SPECULAR_COLOR, GL_MIRROR_CLAMP_TO_EDGE, GL_STENCIL_INDEX, GL_MIRROR_CLAMP_EXT,
        GL_MIRROR_CLAMP_TO_BORDER_EXT, GL_MIN, GL_MAX,
    };
    *value = ANY(SETTINGS);
    return !strncmp(parameter->name, "param", 5) && below(2);
}

static uint64_t scalar(const Command *command, const Parameter *parameter) {
    static const GLbitfield MASKS[] = {0, 1, 2, 3, 0x12, 0x22, 0x43, 0xc3, 0x100, 0x4000, 0x4500, 0x4700, ~0u};
    const char *name = parameter->name;
    bool is_draw = matches(command->name, "gl*Draw[AER]* glEvalMesh* glArrayElement*");
    GLenum setting;
    uint64_t bits = 0;
    if (takes_enums(parameter)) return enum_value(parameter);
    switch (parameter->type) {
    case BOOLEAN: return below(4) != 0;
    case BITFIELD: return below(4) ? ANY(MASKS) : random_bits();
    case SYNC: return below(4) ? (uintptr_t)glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0) : (uint64_t)wild();
    case FLOAT: return *(uint64_t *)memcpy(&bits, &(float){setting_as_enum(parameter, &setting) ? setting : real_value()}, 4);
    case DOUBLE: return *(uint64_t *)memcpy(&bits, &(double){real_value()}, 8);
    default: break;
    }
    if (is_draw && !strcmp(name, "count")) return below(100) || matches(command->name, "glMulti* *Instanced*") ? below(LARGEST) : 5000;
    if (is_draw && (uses_client_arrays || matches(name, AMOUNTS_OF_WORK))) return tame();
    if (uses_client_arrays && matches(command->name, "gl*Vertex*")) return tame();
    if (command->has_pointer && matches(name, EXTENTS)) return tame();
    if (setting_as_enum(parameter, &setting)) return setting;
    if (matches(name, OBJECT_NAMES) && below(20)) return below(NAMES + 1);
    if (matches(name, "location") && below(10)) return below(40);
    if (matches(name, "*level border ?offset src[xyz] dst[xyz] minlayer") && below(2)) return 0;
    return integer_value();
}

void fill_with_data(void *bytes, size_t size) {
    int kind = below(4);
    for (size_t i = 0; i < size / 4; i++) {
        float real = real_value();
        ((uint32_t *)bytes)[i] = kind == 0 ? random_bits() : below(LARGEST);
        if (kind > 1) memcpy((uint32_t *)bytes + i, &real, 4);
    }
}

/* Pieces of the objects' own names and sources, in an arena, since a length may run past their end. */
static uintptr_t text(void) {
    static const char *const TEXTS[] = {
        "", "a", "a[1]", "u", "u[99999999999]", "at[", "Block", "Block.rows", "rows[2]", "tints", "warm", "color", "tint", "gl_Position",
        "gl_NextBuffer", "gl_SkipComponents3", "void main() {}", "void main() { gl_Position = gl_Vertex; }",
        "void main() { gl_FragData[1] = gl_Color; }", "!!ARBfp1.0 MOV result.color, program.local[1]; END",
        "!!ARBvp1.0 MOV result.position, vertex.position; END",
    };
    return (uintptr_t)strcpy(input + 512 * below(64), ANY(TEXTS));
}

/* The binding that makes a pointer an offset. */
static GLenum binding_of(const Command *command, const Parameter *parameter) {
    if (matches(parameter->name, "indices")) return parameter->type == BYTES ? GL_ELEMENT_ARRAY_BUFFER_BINDING : 0;
    if (matches(parameter->name, "pointer")) return parameter->is_const ? GL_ARRAY_BUFFER_BINDING : 0;
    if (!matches(parameter->name, "pixels img image bits data bitmap mask pattern values")) return 0;
    if (matches(command->name, "glClearTex*")) return 0;
    if (matches(command->name, "glRead*Pixels* glGet*Tex*Image* glGet*Stipple* glGet*PixelMap*")) return GL_PIXEL_PACK_BUFFER_BINDING;
    bool unpacks = matches(command->name, "gl*Tex*Image* glDrawPixels glBitmap glPolygonStipple glPixelMap*");
    return unpacks ? GL_PIXEL_UNPACK_BUFFER_BINDING : 0;
}

/* Such a layout is tried only on buffers. */
static bool has_wild_layout(GLenum binding) {
    const GLenum pack[] = {GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS, GL_PACK_IMAGE_HEIGHT, GL_PACK_SKIP_IMAGES};
    const GLenum unpack[] = {GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS, GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SKIP_IMAGES};
    if (binding != GL_PIXEL_PACK_BUFFER_BINDING && binding != GL_PIXEL_UNPACK_BUFFER_BINDING) return false;
    for (size_t i = 0; i < COUNT(pack); i++) {
        if (integer((binding == GL_PIXEL_PACK_BUFFER_BINDING ? pack : unpack)[i]) > LARGEST) return true;
    }
    return false;
}

static uintptr_t indirect_commands(void) {
    GLuint words[5 * LARGEST];
    for (size_t i = 0; i < COUNT(words); i++) words[i] = below(12);
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, NAMES);
    glUnmapBuffer(GL_DRAW_INDIRECT_BUFFER);
    *last_error = 0;
    glBufferData(GL_DRAW_INDIRECT_BUFFER, sizeof words, words, GL_STREAM_DRAW);
    if (!*last_error) return below(10) ? 4 * below(8) : (uintptr_t)wild();
    glBindBuffer(GL_DRAW_INDIRECT_BUFFER, 0);
    return 0;
}

static uintptr_t pointer(const Command *command, const Parameter *parameter, int place) {
    static uint64_t lists[MOST_PARAMETERS][16 * LARGEST];
    GLenum binding = binding_of(command, parameter);
    if (binding == GL_ARRAY_BUFFER_BINDING && !uses_client_arrays) glBindBuffer(GL_ARRAY_BUFFER, 1 + below(4));
    if (matches(parameter->name, "indirect")) return indirect_commands();
    if (parameter->pointer_depth == 1 && binding && integer(binding) > 0) return below(2) ? 0 : integer_value();
    if (binding == GL_ARRAY_BUFFER_BINDING && !uses_client_arrays) return 0;
    if (has_wild_layout(binding)) return glBindBuffer(parameter->is_const ? GL_PIXEL_UNPACK_BUFFER : GL_PIXEL_PACK_BUFFER, 3), 0;
    if (!parameter->is_const) return (uintptr_t)output + (below(8) ? 0 : below(8));
    if (parameter->pointer_depth == 1 && parameter->type == TEXT) return text();
    if (parameter->pointer_depth == 1 && (parameter->type == BYTES || binding)) {
        fill_with_data(input + 65536, 256 << below(3));
        return below(10) ? (uintptr_t)input + 65536 + (below(8) ? 0 : below(8)) : matches(parameter->name, "string pointer") ? text() : 0;
    }
    Parameter element = *parameter;
    element.pointer_depth--;
    size_t size = element.pointer_depth || element.type == DOUBLE || element.type == WIDE_INTEGER ? 8 : 4;
    if (matches(parameter->name, "points")) return (uintptr_t)input + 65536;
    for (int i = 0, count = matches(command->name, "gl*[1-4]*") ? 16 : LARGEST; i < count; i++) {
        uint64_t bits = element.pointer_depth ? pointer(command, &element, place) : scalar(command, &element);
        memcpy((char *)lists[place] + i * size, &bits, size);
    }
    return (uintptr_t)lists[place];
}

void choose_arguments(const Command *command, Arguments arguments) {
    uint32_t blocks = 1;
    for (int i = 0; i < command->parameter_count; i++) {
        const Parameter *parameter = &command->parameters[i];
        arguments[i] = parameter->pointer_depth ? pointer(command, parameter, i) : scalar(command, parameter);
        if (matches(parameter->name, "width height")) blocks *= (arguments[i] + 3) / 4;
        if (matches(parameter->name, "depth")) blocks *= arguments[i];
        if (matches(parameter->name, "imagesize") && below(8)) arguments[i] = blocks << (3 + below(2));
        /* No arena holds the vertex that a wild 32-bit index names. */
        if (uses_client_arrays && arguments[i] == GL_UNSIGNED_INT && matches(command->name, "gl*Elements*")) arguments[i] = GL_UNSIGNED_SHORT;
    }
}
