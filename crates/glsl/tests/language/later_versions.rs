//! GLSL 4.20 to 4.60, and GLSL ES 3.00 and 3.10.

use tilegl_interface::{BufferKind, Coherence, ComputeLayout, Layout};

use super::*;

fn kernel(declarations: &str, body: &str) -> Result<Program, String> {
    build(&[(
        Stage::Compute,
        &format!("#version 460\nlayout(local_size_x = 2) in;\n{declarations}\nvoid main() {{ {body} }}"),
    )])
}

fn vertex(declarations: &str) -> Result<Program, String> {
    build(&[(Stage::Vertex, &format!("#version 460\n{declarations}\nvoid main() {{}}"))])
}

#[test]
fn storage_blocks_follow_std430() {
    let block = "struct S { vec2 v; float f; };
        layout(std430) buffer B { float a[3]; vec3 v; S s[2]; layout(row_major) mat2x3 m; layout(align = 64) int n[][2]; };";
    let program = kernel(block, "").unwrap();
    let variables = program.buffer_variables.iter();
    let found: Vec<_> = variables
        .map(|it| (&it.resource.name[..], it.layout.offset, it.layout.array_stride, it.top_level_stride))
        .collect();
    let expected = [
        ("a", 0, 4, 0),
        ("v", 16, 0, 0),
        ("s[0].v", 32, 0, 16),
        ("s[0].f", 40, 0, 16),
        ("m", 64, 0, 0),
        ("n[0]", 128, 4, 8),
    ];
    assert_eq!(found, expected);
    assert_eq!(program.storage_blocks[0].size, 144);
    assert!(kernel("buffer B { vec4 many[1 << 22]; };", "many[7] = many[1 << 21];").is_ok());
}

#[test]
fn a_compute_stage_lists_what_it_uses() {
    let program = build(&[(Stage::Compute, include_str!("seeds/memory.comp"))]).unwrap();
    let shader = &program.stages[Stage::Compute as usize].as_ref().unwrap().shader;
    assert!(matches!(shader.layout, Layout::Compute(ComputeLayout { local_size: [4, 2, 1], shared_bytes: 32 })));
    let kinds: Vec<_> = shader.buffers.iter().map(|buffer| buffer.kind).collect();
    assert_eq!(kinds, [BufferKind::Storage, BufferKind::Storage, BufferKind::Storage, BufferKind::Counters]);
    assert_eq!([0, 2].map(|buffer| shader.buffers[buffer].coherence), [Coherence::Coherent, Coherence::Private]);
    let effects = shader.effects();
    assert_eq!((effects.buffers_written, effects.images_written, effects.waits), (0b1011, 0b111, true));
    assert_eq!(program.counter_buffers[0].size, 20);
}

#[test]
fn memory_is_checked() {
    let counter = "layout(binding = 0) uniform atomic_uint c[2];";
    for (declarations, body, cause) in [
        ("readonly buffer B { int i; };", "i++;", "`readonly` cannot be written"),
        ("buffer B { writeonly int i; };", "int j = 1 + i;", "`writeonly` variable cannot be read"),
        ("buffer B { int a[]; int b; };", "", "not the last member"),
        ("buffer B { vec4 a[1 << 25]; };", "", "past the limit"),
        ("buffer struct { int i; };", "", "only qualify a block"),
        ("layout(std430) uniform B { int i; };", "", "only for storage blocks"),
        ("int i;", "atomicAdd(i, 1);", "buffer variable or a shared one"),
        ("shared int i = 1;", "", "cannot be initialized"),
        ("shared vec4 a[4097];", "a[0];", "past the limit of 65536 bytes"),
        ("in float f;", "", "in a compute shader"),
        ("layout(local_size_x = 3) in;", "", "contradicts an earlier local size"),
        ("uniform image2D i;", "", "needs a format"),
        ("layout(r32ui) uniform image2D i;", "", "does not suit image2D"),
        ("layout(rg32i) uniform iimage1D i;", "imageAtomicOr(i, 0, 1);", "one 32-bit channel"),
        (
            "layout(rg32i) uniform iimage1D i; void f(iimage1D j) { imageAtomicOr(j, 0, 1); }",
            "f(i);",
            "does not suit a function",
        ),
        ("layout(r8) coherent uniform image1D i; void f(image1D j) {}", "f(i);", "`coherent` image"),
        ("uniform atomic_uint c;", "", "needs a `binding`"),
        (&format!("{counter} layout(binding = 0, offset = 4) uniform atomic_uint d;"), "", "overlap"),
    ] {
        assert_fails(kernel(declarations, body), cause);
    }
}

#[test]
fn a_shader_can_say_what_is_captured() {
    let program = build(&[(Stage::Vertex, include_str!("seeds/layouts.vert"))]).unwrap();
    let found: Vec<_> =
        program.feedback_varyings.iter().map(|it| (&it.resource.name[..], it.buffer, it.offset)).collect();
    assert_eq!(found[..4], [("Block.a", 1, 8), ("Block.b", 1, 16), ("Block.c", 1, 24), ("gl_Position", 1, 48)]);
    assert_eq!(found[5..7], [("pairs[0].second", 2, 24), ("pairs[1].first", 2, 40)]);
    assert_eq!(program.capture.unwrap().strides, [0, 16, 16, 0]);
}

#[test]
fn layouts_are_checked() {
    for (declarations, cause) in [
        ("layout(location = 0, component = 2) out vec3 v;", "cannot start at component 2"),
        ("layout(location = 0) out vec2 a; layout(location = 0, component = 1) out float b;", "overlaps"),
        ("layout(location = 0) out vec2 a; layout(location = 0, component = 2) out int b;", "another type"),
        ("out B { layout(location = 0) float a; float b; };", "all the members"),
        ("layout(xfb_offset = 4) out double d;", "multiple of 8"),
        ("layout(xfb_offset = 0) out vec2 a; layout(xfb_offset = 4) out float b;", "overlaps"),
        ("layout(xfb_offset = 8, xfb_stride = 12) out vec2 a;", "past the limit of 12 bytes"),
        ("layout(std140) uniform B { vec2 a; layout(offset = 4) float b; };", "before the end"),
        ("uniform B { layout(offset = 4) float b; };", "needs a `std140`"),
        ("float a[2][];", "only the first dimension"),
        ("float gl_ClipDistance[2];", "other storage"),
    ] {
        assert_fails(vertex(declarations), cause);
    }
    let both = "#version 450\nvoid main() { gl_ClipDistance[4] = 0; gl_CullDistance[3] = 0; }";
    assert_fails(build(&[(Stage::Vertex, both)]), "limit of 8 in all");
}

#[test]
fn an_initializer_sizes_every_dimension() {
    let source = "#version 430\nconst int a[][] = {{1, 2, 3}, int[](4, 5, 6)};
        uniform int[2] u[1] = int[][](int[](a[1][2], 10 * a.length() + a[0].length())); void main() { u; }";
    let program = fragment(source).unwrap();
    assert_eq!((&program.uniforms[0].resource.name[..], &program.default_words[..]), ("u[0]", &[6, 23][..]));
}

#[test]
fn features_come_with_a_version_or_an_extension() {
    for (stage, first, extension, body) in [
        (Stage::Vertex, 420, "ARB_shader_atomic_counters", "gl_MaxAtomicCounterBindings;"),
        (Stage::Vertex, 420, "ARB_shader_image_load_store", "gl_MaxImageUnits;"),
        (Stage::Vertex, 430, "ARB_arrays_of_arrays", "int a[2][2];"),
        (Stage::Vertex, 430, "ARB_compute_shader", "memoryBarrierBuffer();"),
        (Stage::Vertex, 440, "ARB_enhanced_layouts", "gl_MaxTransformFeedbackBuffers;"),
        (Stage::Vertex, 450, "ARB_cull_distance", "gl_CullDistance[0];"),
        (Stage::Fragment, 450, "ARB_derivative_control", "fwidthFine(1.0);"),
        (Stage::Fragment, 450, "ARB_ES3_1_compatibility", "gl_HelperInvocation;"),
        (Stage::Fragment, 450, "EXT_shader_integer_mix", "int i = mix(1, 2, true);"),
    ] {
        let compiles = |head: String| compile(stage, format!("#version {head}\nvoid main() {{ {body} }}")).is_ok();
        let heads =
            [format!("{first}"), format!("{}", first - 10), format!("330\n#extension GL_{extension} : require")];
        assert_eq!(heads.map(compiles), [true, false, true], "{body}");
    }
}

#[test]
fn a_layout_alone_sets_the_next_counter_s_offset() {
    let source = "#version 140\n#extension GL_ARB_shader_atomic_counters : require
        layout(binding = 1, offset = 8) uniform; layout(binding = 1) uniform atomic_uint c; void main() { atomicCounter(c); }";
    assert_eq!(fragment(source).unwrap().counter_buffers[0].size, 12);
}

#[test]
fn es_3_has_rules_of_its_own() {
    let es = |text: &str| compile(Stage::Fragment, format!("#version 300 es\nprecision highp float;\n{text}"));
    assert!(
        es("uniform lowp sampler3D s; out vec4 c; void main() { c = texture(s, vec3(packUnorm2x16(c.xy))); }").is_ok()
    );
    for (text, cause) in [
        ("uniform sampler3D s;", "needs a precision"),
        ("void main() { gl_FragColor; }", "not declared"),
        ("out vec4 a, b;", "needs a location"),
        ("float sample;", "reserved word"),
        ("float a[];", "needs a size"),
        ("int sin(int i) { return i; }", "cannot redefine"),
    ] {
        assert_fails(es(text), cause);
    }
    assert_fails(compile(Stage::Fragment, "#version 300\n"), "needs the profile `es`");
}

#[test]
fn the_old_storage_words_leave_the_core_profile_with_4_20() {
    for text in ["attribute vec4 a;", "varying vec4 v;", "int i = gl_MaxVaryingFloats;"] {
        let compiles = |head| compile(Stage::Vertex, format!("#version {head}\n{text}")).is_ok();
        assert_eq!(["410", "420", "420 compatibility"].map(compiles), [true, false, true], "{text}");
    }
}

#[test]
fn a_layout_s_literal_may_have_brackets() {
    assert!(compile(Stage::Vertex, "#version 330\nlayout(location = ((2))) in vec4 a;").is_ok());
}

#[test]
fn es_takes_any_subscript_of_the_sample_mask() {
    let source = "#version 310 es\n#extension GL_OES_sample_variables : require
        void main() { gl_SampleMask[gl_SampleID / 32] = 1; }";
    assert!(compile(Stage::Fragment, source).is_ok());
}

#[test]
fn a_built_in_output_may_name_its_stream() {
    assert!(compile(Stage::Geometry, "#version 450\nlayout(stream = 0) out vec4 gl_Position;").is_ok());
}
