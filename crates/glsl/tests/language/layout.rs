use tilegl_glsl::program::{MemberLayout, UniformHome, UniformLocation};

use super::*;

#[test]
fn blocks_follow_std140() {
    let program = fragment(
        "#version 410
        struct S { bvec2 b; float f[2]; };
        layout(std140) uniform B {
            float a; vec3 v; float tail; S s[2]; layout(row_major) mat2x3 m; dvec3 d; mat2 n[2]; int last;
        } named;
        void main() {}",
    )
    .unwrap();
    let describe = |home| match home {
        UniformHome::Block { layout: MemberLayout { offset, array_stride, matrix_stride, .. }, .. } => {
            [offset, array_stride, matrix_stride]
        }
        other => panic!("{other:?}"),
    };
    let found: Vec<_> = program.uniforms.iter().map(|it| (&it.resource.name[..], describe(it.home))).collect();
    let expected = [
        ("B.a", [0, 0, 0]),
        ("B.v", [16, 0, 0]),
        ("B.tail", [28, 0, 0]),
        ("B.s[0].b", [32, 0, 0]),
        ("B.s[0].f", [48, 16, 0]),
        ("B.s[1].b", [80, 0, 0]),
        ("B.s[1].f", [96, 16, 0]),
        ("B.m", [128, 0, 16]),
        ("B.d", [192, 0, 0]),
        ("B.n", [224, 32, 16]),
        ("B.last", [288, 0, 0]),
    ];
    assert_eq!(found, expected);
    assert_eq!(program.blocks[0].size, 304);
}

#[test]
fn uniforms_fill_in_around_explicit_locations() {
    let program = fragment(
        "#version 410
        #extension GL_ARB_explicit_uniform_location : require
        uniform vec2 a[2]; layout(location = 1) uniform float unused; layout(location = 6) uniform float b = 1;
        uniform float absent;
        void main() { a[0]; b; }",
    )
    .unwrap();
    let homes: Vec<_> = program.uniforms.iter().map(|uniform| uniform.home).collect();
    assert_eq!(homes, [UniformHome::Default { location: 2, word: 0 }, UniformHome::Default { location: 6, word: 4 }]);
    assert_eq!(program.locations[..2], [UniformLocation::Free, UniformLocation::Inactive]);
    assert_eq!(program.default_words, [0, 0, 0, 0, 1f32.to_bits()]);
    let element = |name| program.uniforms[0].resource.element_named(name);
    assert_eq!(["a", "a[1]", "a[2]", "a[01]", "a[+1]", "ab"].map(element), [Some(0), Some(1), None, None, None, None]);
}

#[test]
fn the_shader_outranks_the_api_and_the_rest_fill_in() {
    let source =
        "#version 330\nlayout(location = 2) in vec4 a; in vec4 b; in mat3 m; in vec4 c; void main() { a; b; m; c; }";
    let settings =
        LinkSettings { attribute_locations: [("a".into(), 9), ("b".into(), 0)].into(), ..LinkSettings::default() };
    let program = build_with(&[(Stage::Vertex, source)], &settings).unwrap();
    assert_eq!(program.attributes().iter().map(|it| it.location.unwrap()).collect::<Vec<_>>(), [2, 0, 3, 1]);
}

#[test]
fn feedback_skips_and_changes_buffer() {
    let source = "#version 410\nout float f[3]; out B { vec2 v; } b; void main() { gl_Position = vec4(0); }";
    let capture = |names: &[&str]| {
        let feedback_varyings = names.iter().map(|&name| name.to_owned()).collect();
        build_with(&[(Stage::Vertex, source)], &LinkSettings { feedback_varyings, ..LinkSettings::default() })
    };
    let layout = capture(&["f[2]", "gl_SkipComponents2", "B.v", "gl_NextBuffer", "f[0]"]).unwrap().capture.unwrap();
    let words: Vec<_> =
        layout.words.iter().map(|word| (word.slot - layout.words[3].slot, word.buffer, word.offset)).collect();
    assert_eq!(words, [(2, 0, 0), (3, 0, 3), (4, 0, 4), (0, 1, 0)]);
    assert_eq!(layout.strides, [5, 1, 0, 0]);
    assert_fails(capture(&["f", "f[1]"]), "captured twice");
    assert_fails(capture(&["f[3]"]), "no output `f[3]`");
}
