/* The names in the state tables of GL 2.1 and 4.1 that have a getter of their own: those of objects, and of fixed
 * function's lights, units and maps. */
#include "state.h"

static const State sampling[] = {
    IS(TEXTURE_BORDER_COLOR, 0, 0, 0, 0), IS(TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR), IS(TEXTURE_MAG_FILTER, GL_LINEAR),
    IS(TEXTURE_WRAP_S, GL_REPEAT), IS(TEXTURE_WRAP_T, GL_REPEAT), IS(TEXTURE_WRAP_R, GL_REPEAT), IS(TEXTURE_MIN_LOD, -1000),
    IS(TEXTURE_MAX_LOD, 1000), ZERO(TEXTURE_LOD_BIAS), IS(TEXTURE_COMPARE_MODE, GL_NONE), IS(TEXTURE_COMPARE_FUNC, GL_LEQUAL),
    END_OF_ROWS};

static void vertex_arrays_and_buffers(void) {
    GLuint buffer;
    CHECK_STATE(double, glGetVertexAttribdv(1, name, out), ZERO(VERTEX_ATTRIB_ARRAY_ENABLED), IS(VERTEX_ATTRIB_ARRAY_SIZE, 4),
                ZERO(VERTEX_ATTRIB_ARRAY_STRIDE), IS(VERTEX_ATTRIB_ARRAY_TYPE, GL_FLOAT), ZERO(VERTEX_ATTRIB_ARRAY_NORMALIZED),
                ZERO(VERTEX_ATTRIB_ARRAY_INTEGER), ZERO(VERTEX_ATTRIB_ARRAY_DIVISOR), ZERO(VERTEX_ATTRIB_ARRAY_BUFFER_BINDING),
                IS(CURRENT_VERTEX_ATTRIB, 0, 0, 0, 1));
    CHECK_STATE(uintptr_t, glGetVertexAttribPointerv(1, name, (void **)out), ZERO(VERTEX_ATTRIB_ARRAY_POINTER));
    CHECK_STATE(uintptr_t, glGetPointerv(name, (void **)out), ZERO(VERTEX_ARRAY_POINTER), ZERO(NORMAL_ARRAY_POINTER),
                ZERO(FOG_COORD_ARRAY_POINTER), ZERO(COLOR_ARRAY_POINTER), ZERO(SECONDARY_COLOR_ARRAY_POINTER),
                ZERO(INDEX_ARRAY_POINTER), ZERO(TEXTURE_COORD_ARRAY_POINTER), ZERO(EDGE_FLAG_ARRAY_POINTER),
                ZERO(SELECTION_BUFFER_POINTER), ZERO(FEEDBACK_BUFFER_POINTER));
    glNormalPointerEXT(GL_FLOAT, 0, 5, NULL);
    CHECK_ERROR(glColorPointerEXT(3, GL_FLOAT, 0, -1, NULL), GL_INVALID_VALUE);
    CHECK_STATE(GLint, glGetIntegerv(name, out), IS(NORMAL_ARRAY_COUNT_EXT, 5), ZERO(COLOR_ARRAY_COUNT_EXT));
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    CHECK_STATE(GLint64, glGetBufferParameteri64v(GL_ARRAY_BUFFER, name, out), ZERO(BUFFER_SIZE),
                IS(BUFFER_USAGE, GL_STATIC_DRAW), IS(BUFFER_ACCESS, GL_READ_WRITE), ZERO(BUFFER_ACCESS_FLAGS),
                ZERO(BUFFER_MAPPED), ZERO(BUFFER_MAP_OFFSET), ZERO(BUFFER_MAP_LENGTH));
    CHECK_STATE(uintptr_t, glGetBufferPointerv(GL_ARRAY_BUFFER, name, (void **)out), ZERO(BUFFER_MAP_POINTER));
}

static void fixed_function(void) {
    GLubyte stipple[128] = {0};
    CHECK_STATE(double, glGetClipPlane(name, out), IS(CLIP_PLANE0, 0, 0, 0, 0), IS(CLIP_PLANE5, 0, 0, 0, 0));
    CHECK_STATE(float, glGetMaterialfv(GL_BACK, name, out), IS(AMBIENT, 0.2, 0.2, 0.2, 1), IS(DIFFUSE, 0.8, 0.8, 0.8, 1),
                IS(SPECULAR, 0, 0, 0, 1), IS(EMISSION, 0, 0, 0, 1), ZERO(SHININESS), IS(COLOR_INDEXES, 0, 1, 1));
    CHECK_STATE(float, glGetLightfv(GL_LIGHT0, name, out), IS(DIFFUSE, 1, 1, 1, 1), IS(SPECULAR, 1, 1, 1, 1));
    CHECK_STATE(float, glGetLightfv(GL_LIGHT7, name, out), IS(AMBIENT, 0, 0, 0, 1), IS(DIFFUSE, 0, 0, 0, 1),
                IS(SPECULAR, 0, 0, 0, 1), IS(POSITION, 0, 0, 1, 0), IS(CONSTANT_ATTENUATION, 1), ZERO(LINEAR_ATTENUATION),
                ZERO(QUADRATIC_ATTENUATION), IS(SPOT_DIRECTION, 0, 0, -1), ZERO(SPOT_EXPONENT), IS(SPOT_CUTOFF, 180));
    CHECK_STATE(float, glGetTexEnvfv(GL_TEXTURE_ENV, name, out), IS(TEXTURE_ENV_MODE, GL_MODULATE),
                IS(TEXTURE_ENV_COLOR, 0, 0, 0, 0), IS(COMBINE_RGB, GL_MODULATE), IS(COMBINE_ALPHA, GL_MODULATE),
                IS(SRC0_RGB, GL_TEXTURE), IS(SRC1_RGB, GL_PREVIOUS), IS(SRC2_RGB, GL_CONSTANT), IS(SRC0_ALPHA, GL_TEXTURE),
                IS(SRC1_ALPHA, GL_PREVIOUS), IS(SRC2_ALPHA, GL_CONSTANT), IS(OPERAND0_RGB, GL_SRC_COLOR),
                IS(OPERAND1_RGB, GL_SRC_COLOR), IS(OPERAND2_RGB, GL_SRC_ALPHA), IS(OPERAND0_ALPHA, GL_SRC_ALPHA),
                IS(OPERAND1_ALPHA, GL_SRC_ALPHA), IS(OPERAND2_ALPHA, GL_SRC_ALPHA), IS(RGB_SCALE, 1), IS(ALPHA_SCALE, 1));
    CHECK_STATE(GLint, glGetTexEnviv(GL_POINT_SPRITE, name, out), ZERO(COORD_REPLACE));
    CHECK_STATE(float, glGetTexEnvfv(GL_TEXTURE_FILTER_CONTROL, name, out), ZERO(TEXTURE_LOD_BIAS));
    CHECK_STATE(double, glGetTexGendv(GL_T, name, out), IS(EYE_PLANE, 0, 1, 0, 0), IS(OBJECT_PLANE, 0, 1, 0, 0),
                IS(TEXTURE_GEN_MODE, GL_EYE_LINEAR));
    CHECK_STATE(double, glGetMapdv(GL_MAP1_NORMAL, name, out), IS(ORDER, 1), IS(COEFF, 0, 0, 1), IS(DOMAIN, 0, 1));
    CHECK_STATE(double, glGetMapdv(GL_MAP2_COLOR_4, name, out), IS(ORDER, 1, 1), IS(COEFF, 1, 1, 1, 1), IS(DOMAIN, 0, 1, 0, 1));
    CHECK_STATE(float, glGetPixelMapfv(name, out), ZERO(PIXEL_MAP_I_TO_I), ZERO(PIXEL_MAP_S_TO_S), ZERO(PIXEL_MAP_I_TO_R),
                ZERO(PIXEL_MAP_I_TO_G), ZERO(PIXEL_MAP_I_TO_B), ZERO(PIXEL_MAP_I_TO_A), ZERO(PIXEL_MAP_R_TO_R),
                ZERO(PIXEL_MAP_G_TO_G), ZERO(PIXEL_MAP_B_TO_B), ZERO(PIXEL_MAP_A_TO_A));
    glGetPolygonStipple(stipple);
    CHECK(stipple[0] == 255 && stipple[127] == 255);
}

static void textures_and_samplers(void) {
    GLuint sampler;
    glGenSamplers(1, &sampler);
    CHECK_ROWS(float, glGetSamplerParameterfv(sampler, name, out), sampling);
    CHECK_ROWS(float, glGetTexParameterfv(GL_TEXTURE_3D, name, out), sampling);
    CHECK_STATE(float, glGetTexParameterfv(GL_TEXTURE_3D, name, out), IS(TEXTURE_SWIZZLE_R, GL_RED),
                IS(TEXTURE_SWIZZLE_G, GL_GREEN), IS(TEXTURE_SWIZZLE_B, GL_BLUE), IS(TEXTURE_SWIZZLE_A, GL_ALPHA),
                ZERO(TEXTURE_BASE_LEVEL), IS(TEXTURE_MAX_LEVEL, 1000), IS(TEXTURE_PRIORITY, 1), IS(TEXTURE_RESIDENT, 1),
                IS(DEPTH_TEXTURE_MODE, GL_LUMINANCE), ZERO(GENERATE_MIPMAP));
    CHECK_STATE(GLint, glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, name, out), ZERO(TEXTURE_WIDTH), ZERO(TEXTURE_HEIGHT),
                ZERO(TEXTURE_DEPTH), ZERO(TEXTURE_BORDER), ZERO(TEXTURE_SAMPLES), IS(TEXTURE_FIXED_SAMPLE_LOCATIONS, 1),
                IS(TEXTURE_INTERNAL_FORMAT, GL_RGBA), ZERO(TEXTURE_RED_SIZE), ZERO(TEXTURE_GREEN_SIZE), ZERO(TEXTURE_BLUE_SIZE),
                ZERO(TEXTURE_ALPHA_SIZE), ZERO(TEXTURE_LUMINANCE_SIZE), ZERO(TEXTURE_INTENSITY_SIZE), ZERO(TEXTURE_DEPTH_SIZE),
                ZERO(TEXTURE_STENCIL_SIZE), ZERO(TEXTURE_SHARED_SIZE), ZERO(TEXTURE_RED_TYPE), ZERO(TEXTURE_GREEN_TYPE),
                ZERO(TEXTURE_BLUE_TYPE), ZERO(TEXTURE_ALPHA_TYPE), ZERO(TEXTURE_LUMINANCE_TYPE), ZERO(TEXTURE_INTENSITY_TYPE),
                ZERO(TEXTURE_DEPTH_TYPE), ZERO(TEXTURE_COMPRESSED), ZERO(TEXTURE_BUFFER_DATA_STORE_BINDING));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG_RGTC2, 8, 4, 0, GL_RG, GL_FLOAT, NULL);
    CHECK_STATE(GLint, glGetTexLevelParameteriv(GL_TEXTURE_2D, 0, name, out), IS(TEXTURE_COMPRESSED_IMAGE_SIZE, 32));
}

static void framebuffers(void) {
    GLuint framebuffer, renderbuffer, texture;
    CHECK_STATE(float, glGetMultisamplefv(name, 0, out), IS(SAMPLE_POSITION, 0.5, 0.5));
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    CHECK_STATE(GLint, glGetRenderbufferParameteriv(GL_RENDERBUFFER, name, out), ZERO(RENDERBUFFER_WIDTH),
                ZERO(RENDERBUFFER_HEIGHT), IS(RENDERBUFFER_INTERNAL_FORMAT, GL_RGBA), ZERO(RENDERBUFFER_RED_SIZE),
                ZERO(RENDERBUFFER_GREEN_SIZE), ZERO(RENDERBUFFER_BLUE_SIZE), ZERO(RENDERBUFFER_ALPHA_SIZE),
                ZERO(RENDERBUFFER_DEPTH_SIZE), ZERO(RENDERBUFFER_STENCIL_SIZE), ZERO(RENDERBUFFER_SAMPLES));
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, texture);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_RGB10_A2, 2, 2, 4);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 1, 3);
    CHECK_STATE(GLint, glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, name, out),
                IS(FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, GL_TEXTURE), IS(FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, texture),
                IS(FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, 1), ZERO(FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE),
                IS(FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, 3), ZERO(FRAMEBUFFER_ATTACHMENT_LAYERED),
                IS(FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, GL_LINEAR),
                IS(FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, GL_UNSIGNED_NORMALIZED), IS(FRAMEBUFFER_ATTACHMENT_RED_SIZE, 10),
                IS(FRAMEBUFFER_ATTACHMENT_GREEN_SIZE, 10), IS(FRAMEBUFFER_ATTACHMENT_BLUE_SIZE, 10),
                IS(FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, 2), ZERO(FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE),
                ZERO(FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE));
}

static void new_shader_objects(void) {
    GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram(), pipeline;
    CHECK_STATE(GLint, glGetShaderiv(shader, name, out), IS(SHADER_TYPE, GL_FRAGMENT_SHADER), ZERO(DELETE_STATUS),
                ZERO(COMPILE_STATUS), ZERO(INFO_LOG_LENGTH), ZERO(SHADER_SOURCE_LENGTH));
    CHECK_STATE(GLint, glGetProgramiv(program, name, out), ZERO(DELETE_STATUS), ZERO(LINK_STATUS), ZERO(VALIDATE_STATUS),
                ZERO(ATTACHED_SHADERS), ZERO(INFO_LOG_LENGTH), ZERO(PROGRAM_BINARY_LENGTH), ZERO(PROGRAM_SEPARABLE),
                ZERO(PROGRAM_BINARY_RETRIEVABLE_HINT), ZERO(ACTIVE_UNIFORMS), ZERO(ACTIVE_UNIFORM_MAX_LENGTH),
                ZERO(ACTIVE_ATTRIBUTES), ZERO(ACTIVE_ATTRIBUTE_MAX_LENGTH), ZERO(ACTIVE_UNIFORM_BLOCKS),
                ZERO(ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH), IS(TRANSFORM_FEEDBACK_BUFFER_MODE, GL_INTERLEAVED_ATTRIBS),
                ZERO(TRANSFORM_FEEDBACK_VARYINGS), ZERO(TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH));
    glGenProgramPipelines(1, &pipeline);
    CHECK_STATE(GLint, glGetProgramPipelineiv(pipeline, name, out), ZERO(ACTIVE_PROGRAM), ZERO(VERTEX_SHADER),
                ZERO(TESS_CONTROL_SHADER), ZERO(TESS_EVALUATION_SHADER), ZERO(GEOMETRY_SHADER), ZERO(FRAGMENT_SHADER),
                ZERO(VALIDATE_STATUS), ZERO(INFO_LOG_LENGTH));
}

static void linked_program(void) {
    GLuint program = glCreateProgram(), first = 0;
    attach_shader(program, GL_VERTEX_SHADER,
                  "#version 410\nlayout(std140, row_major) uniform Block { mat2 turns[2]; };\n"
                  "subroutine float Pick(); subroutine(Pick) float one() { return turns[1][0].x; }\n"
                  "subroutine uniform Pick pick; void main() { gl_Position = vec4(pick()); }");
    attach_shader(program, GL_TESS_CONTROL_SHADER, "#version 410\nlayout(vertices = 5) out; void main() {}");
    attach_shader(program, GL_TESS_EVALUATION_SHADER, "#version 410\nlayout(quads) in; void main() {}");
    attach_shader(program, GL_GEOMETRY_SHADER,
                  "#version 410\nlayout(triangles) in; layout(line_strip, max_vertices = 9) out; void main() {}");
    link_and_use(program);
    CHECK_STATE(GLint, glGetProgramiv(program, name, out), IS(GEOMETRY_VERTICES_OUT, 9), IS(GEOMETRY_INPUT_TYPE, GL_TRIANGLES),
                IS(GEOMETRY_OUTPUT_TYPE, GL_LINE_STRIP), IS(GEOMETRY_SHADER_INVOCATIONS, 1), IS(TESS_GEN_MODE, GL_QUADS),
                IS(TESS_CONTROL_OUTPUT_VERTICES, 5), IS(TESS_GEN_SPACING, GL_EQUAL), IS(TESS_GEN_VERTEX_ORDER, GL_CCW),
                ZERO(TESS_GEN_POINT_MODE));
    CHECK_STATE(GLint, glGetActiveUniformsiv(program, 1, &first, name, out), IS(UNIFORM_TYPE, GL_FLOAT_MAT2),
                IS(UNIFORM_SIZE, 2), IS(UNIFORM_NAME_LENGTH, sizeof "turns[0]"), ZERO(UNIFORM_BLOCK_INDEX), ZERO(UNIFORM_OFFSET),
                IS(UNIFORM_ARRAY_STRIDE, 32), IS(UNIFORM_MATRIX_STRIDE, 16), IS(UNIFORM_IS_ROW_MAJOR, 1));
    CHECK_STATE(GLint, glGetActiveUniformBlockiv(program, 0, name, out), ZERO(UNIFORM_BLOCK_BINDING),
                IS(UNIFORM_BLOCK_DATA_SIZE, 64), IS(UNIFORM_BLOCK_NAME_LENGTH, sizeof "Block"),
                IS(UNIFORM_BLOCK_ACTIVE_UNIFORMS, 1), ZERO(UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES),
                IS(UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER, 1), ZERO(UNIFORM_BLOCK_REFERENCED_BY_TESS_CONTROL_SHADER),
                ZERO(UNIFORM_BLOCK_REFERENCED_BY_TESS_EVALUATION_SHADER), ZERO(UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER),
                ZERO(UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER));
    CHECK_STATE(GLint, glGetProgramStageiv(program, GL_VERTEX_SHADER, name, out), IS(ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS, 1),
                IS(ACTIVE_SUBROUTINE_UNIFORMS, 1), IS(ACTIVE_SUBROUTINES, 1), IS(ACTIVE_SUBROUTINE_MAX_LENGTH, sizeof "one"),
                IS(ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH, sizeof "pick"));
    CHECK_STATE(GLint, glGetActiveSubroutineUniformiv(program, GL_VERTEX_SHADER, 0, name, out),
                IS(NUM_COMPATIBLE_SUBROUTINES, 1), ZERO(COMPATIBLE_SUBROUTINES), IS(UNIFORM_SIZE, 1),
                IS(UNIFORM_NAME_LENGTH, sizeof "pick"));
}

static void queries_and_fences(void) {
    const GLenum targets[] = {GL_SAMPLES_PASSED, GL_ANY_SAMPLES_PASSED, GL_PRIMITIVES_GENERATED, GL_TIME_ELAPSED,
                              GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, GL_TIMESTAMP};
    for (int i = 0; i < 6; i++) {
        CHECK_STATE(GLint, glGetQueryiv(targets[i], name, out), LEAST(QUERY_COUNTER_BITS, 1), ZERO(CURRENT_QUERY));
    }
    glBeginQuery(GL_SAMPLES_PASSED, 1);
    glEndQuery(GL_SAMPLES_PASSED);
    CHECK_STATE(GLuint, glGetQueryObjectuiv(1, name, out), ZERO(QUERY_RESULT), IS(QUERY_RESULT_AVAILABLE, 1));
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFinish();
    CHECK_STATE(GLint, glGetSynciv(fence, name, 1, NULL, out), IS(OBJECT_TYPE, GL_SYNC_FENCE), IS(SYNC_STATUS, GL_SIGNALED),
                IS(SYNC_CONDITION, GL_SYNC_GPU_COMMANDS_COMPLETE), ZERO(SYNC_FLAGS));
    GLint length = -1, value = -1;
    glGetSynciv(fence, GL_SYNC_FLAGS, 0, &length, &value);
    CHECK(length == 0 && value == -1);
}

int main(void) {
    open_context(8, 4, 0);
    vertex_arrays_and_buffers();
    fixed_function();
    textures_and_samplers();
    framebuffers();
    new_shader_objects();
    linked_program();
    queries_and_fences();
    return finish();
}
