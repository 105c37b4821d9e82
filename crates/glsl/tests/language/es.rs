//! The rules that GLSL ES has and desktop GLSL lacks.

use super::*;

/// As a context of OpenGL ES compiles it.
fn compile_es(stage: Stage, version: u16, text: &str) -> Result<Unit, String> {
    let source = format!("#version {version} {}\n{text}", if version > 100 { "es" } else { "" });
    tilegl_glsl::compile(stage, source.as_bytes(), Offer::from(Profile::Core).up_to(Version::desktop(0)))
}

fn link_es(version: u16, shaders: &[(Stage, &str)], separable: bool) -> Result<Program, String> {
    let units = shaders.iter().map(|&(stage, text)| compile_es(stage, version, text)).collect::<Result<Vec<_>, _>>()?;
    tilegl_glsl::link(&Vec::from_iter(&units), &LinkSettings { separable, ..LinkSettings::default() })
}

fn pair(version: u16, vertex: &str, fragment: &str) -> Result<Program, String> {
    link_es(version, &[(Stage::Vertex, vertex), (Stage::Fragment, fragment)], false)
}

#[test]
fn a_log_names_the_version_or_extension_that_has_it() {
    for (version, text, log) in [
        (100, "void main() { gl_FragDepthEXT = 0.0; }", "`gl_FragDepthEXT` needs GL_EXT_frag_depth"),
        (300, "void main() { gl_FragColor = vec4(0); }", "`gl_FragColor` was removed after #version 100"),
        (100, "uniform sampler2D s; void main() { texture(s, vec2(0)); }", "`texture` needs #version 300 es"),
        (300, "uniform sampler2D s; void main() { texture2D(s, vec2(0)); }", "`texture2D` was removed after"),
        (100, "uniform lowp sampler3D s;", "`sampler3D` needs #version 300 es or GL_OES_texture_3D"),
        (100, "int i = 5 % 2;", "the operator `%` needs #version 300 es"),
        (
            310,
            "in Block { int i; };",
            "block needs #version 320 es or GL_EXT_geometry_shader or GL_EXT_shader_io_blocks",
        ),
        (300, "#define NAME(n) name##n", "GLSL ES has no `##` operator"),
        (320, "uniform int i = 1;", "initializing a uniform is not in GLSL ES"),
        (300, "#extension GL_OES_geometry_shader : require", "is not supported"),
        (300, "int i;\n#extension all : disable", "#extension must come before all declarations"),
        (310, "layout(rg8) readonly uniform lowp image2D i;", "this image format needs GL_NV_image_formats"),
        (
            320,
            "buffer B { int i; } b[2]; void main() { b[b[0].i]; }",
            "constant subscript in an array of storage blocks",
        ),
        (100, "struct S { int a[2]; }; S f();", "returning an array needs #version 300 es"),
    ] {
        assert_fails(compile_es(Stage::Fragment, version, text), log);
    }
    assert_fails(compile_es(Stage::Geometry, 310, ""), "a geometry shader needs #version 320 es or GL_EXT_geometry");
    let size = "void main() { gl_PointSize = 1.0; }";
    assert_fails(
        compile_es(Stage::Geometry, 320, size),
        "needs GL_EXT_geometry_point_size or GL_OES_geometry_point_size",
    );
    assert_fails(compile_es(Stage::Vertex, 300, &format!("int {};", "a".repeat(1025))), "limit of 1024 characters");
}

#[test]
fn precision_must_match_only_in_plain_uniforms() {
    let both = |declaration: &str| {
        let [high, low] = ["highp", "lowp"].map(|it| declaration.replace('@', it) + " void main() { u; }");
        pair(300, &high, &low)
    };
    assert_fails(both("uniform @ float u;"), "two different precision qualifiers");
    assert_fails(both("struct S { @ int i; }; uniform S u;"), "two different precision qualifiers");
    assert!(both("uniform B { @ float u; };").is_ok());
    assert!(pair(300, "out highp float v; void main() {}", "in lowp float v; void main() { v; }").is_ok());
}

#[test]
fn stages_link_by_the_rules_of_es() {
    let (empty, reader) = ("void main() {}", "in lowp float v; void main() { if (false) v; }");
    assert_fails(pair(310, empty, reader), "reads `v`, which the vertex shader does not declare");
    assert_fails(pair(310, "layout(location = 1) out float v; void main() {}", reader), "reads `v`");
    let invariant = "#pragma STDGL invariant(all)\nvarying float v; void main() {}";
    assert!(pair(100, invariant, "varying lowp float v; void main() { v; }").is_ok());
    let control = (Stage::TessControl, "layout(vertices = 1) out; void main() {}");
    assert_fails(
        link_es(320, &[(Stage::Vertex, empty), control, (Stage::Fragment, empty)], false),
        "both tessellation",
    );
    assert!(link_es(320, &[control], true).is_ok());
}

#[test]
fn separate_stages_must_match_exactly() {
    let connect = |output: &str, input: &str| {
        let [vertex, fragment] = [(Stage::Vertex, output), (Stage::Fragment, input)].map(|(stage, text)| {
            let mut program = link_es(320, &[(stage, &format!("{text} void main() {{}}"))], true).unwrap();
            program.stages[stage as usize].take().unwrap()
        });
        tilegl_glsl::check_connection(&vertex, &fragment)
    };
    assert_eq!(connect("layout(location = 2) out vec2 a;", "layout(location = 2) centroid in highp vec2 b;"), Ok(()));
    assert_fails(connect("out vec2 a;", "in lowp vec2 a;"), "another type, precision or qualifier");
    assert_fails(connect("out B { int i; };", "in B { flat highp int i; };"), "another type, precision or qualifier");
    assert_fails(connect("out vec2 a;", ""), "output `a` matches no input");
    assert_fails(connect("", "in lowp vec2 a;"), "input `a` matches no output");
}

#[test]
fn a_vertex_shader_reports_its_views() {
    let views = |layout: &str| {
        let text = format!("#extension GL_OVR_multiview : require\n{layout} void main() {{}}");
        link_es(300, &[(Stage::Vertex, &text)], true).map(|program| program.stages[0].as_ref().unwrap().shader.views)
    };
    assert_eq!([views(""), views("layout(num_views = 16) in;")], [Ok(1), Ok(16)]);
    assert_fails(views("layout(num_views = 17) in;"), "must be from 1 to 16");
    assert_fails(views("layout(num_views = 2) in; layout(num_views = 3) in;"), "contradicts");
}

#[test]
fn unused_attributes_cannot_share_a_location_and_members_cannot_be_precise() {
    let vertex = "layout(location = 1) in vec4 a; layout(location = 1) in vec4 b; void main() { gl_Position = a; }";
    assert_fails(pair(300, vertex, "void main() {}"), "the location of `b` overlaps");
    assert_fails(compile_es(Stage::Vertex, 320, "struct S { precise float f; };"), "member");
}
