use std::collections::BTreeSet;

use tilegl_glsl::program::LinkedStage;
use tilegl_interface::{Slot, slot};
use tilegl_shader::ir::Op;

use super::*;

fn stage(program: &Program, stage: Stage) -> &LinkedStage {
    program.stages[stage as usize].as_ref().unwrap()
}

fn generic(slots: impl Iterator<Item = Slot>) -> Vec<Slot> {
    slots.filter_map(|slot| slot.checked_sub(slot::GENERIC)).collect::<BTreeSet<_>>().into_iter().collect()
}

const PRODUCER: &str = "#version 410\nout float a; out vec2 b; void main() { a = 1; b = vec2(2); }";
const CONSUMER: &str = "#version 410\nin vec2 b; out vec2 color; void main() { color = b; }";

#[test]
fn declared_distances_count_towards_their_limit() {
    let sized = |cull| {
        build(&[(
            Stage::Vertex,
            &format!("#version 450\nout float gl_ClipDistance[5], gl_CullDistance[{cull}]; void main() {{}}"),
        )])
    };
    assert!(sized(3).is_ok());
    assert_fails(sized(4), "past the limit of 8 in all");
}

#[test]
fn a_control_shader_has_one_set_of_locations_and_can_be_captured() {
    let settings =
        LinkSettings { separable: true, feedback_varyings: vec!["B.v".to_owned()], ..LinkSettings::default() };
    let control = |location| {
        let text = format!(
            "#version 450\nlayout(vertices = 2) out; layout(location = 1) out B {{ vec2 v; }} b[];\nlayout(location = {location}, component = 3) patch out float p; void main() {{}}"
        );
        build_with(&[(Stage::TessControl, &text)], &settings)
    };
    assert_eq!(control(2).unwrap().capture.unwrap().strides[0], 2);
    assert_fails(control(1), "shares a location with another type or qualifier");
}

#[test]
fn only_what_is_read_passes_between_stages() {
    let program = build(&[(Stage::Vertex, PRODUCER), (Stage::Fragment, CONSUMER)]).unwrap();
    assert_eq!(generic(stage(&program, Stage::Vertex).shader.slots_written()), [0, 1]);
    assert_eq!(generic(stage(&program, Stage::Fragment).shader.slots_read()), [0, 1]);
}

#[test]
fn separable_stages_connect_by_name() {
    let settings = LinkSettings { separable: true, ..LinkSettings::default() };
    let [producer, consumer] =
        [(Stage::Vertex, PRODUCER), (Stage::Fragment, CONSUMER)].map(|it| build_with(&[it], &settings).unwrap());
    let connected = tilegl_glsl::connect(stage(&producer, Stage::Vertex), stage(&consumer, Stage::Fragment)).unwrap();
    assert_eq!(generic(connected.slots_read()), [1, 2]);
}

#[test]
fn shaders_of_one_stage_share_functions_and_sizes() {
    let first = "uniform float a[]; float f(); void main() { gl_FragColor = vec4(a[1] + f()); }";
    let program =
        build(&[(Stage::Fragment, first), (Stage::Fragment, "uniform float a[]; float f() { return a[4]; }")]).unwrap();
    assert_eq!(program.uniforms[0].resource.array_len, Some(5));
    assert_fails(fragment(first), "`f` is called but never defined");
}

#[test]
fn disagreements_fail_to_link() {
    for (vertex, fragment, cause) in [
        ("out vec2 v;", "in vec3 v;", "is vec2 in the vertex shader"),
        ("flat out vec2 v;", "in vec2 v;", "qualified differently"),
        ("struct S { int a; }; flat out S v;", "struct S { int b; }; flat in S v;", "a different S"),
        (
            "layout(location = 1) out vec2 v;",
            "layout(location = 0) in vec2 v; out vec2 c; vec2 g = c = v;",
            "does not declare",
        ),
        ("", "in vec2 v; vec2 g = v;", "does not declare"),
        ("uniform int u;", "uniform float u;", "both int and"),
        ("uniform int u = 1;", "uniform int u = 2;", "initializers"),
        ("uniform B { mat2 m; };", "layout(row_major) uniform B { mat2 m; };", "qualifiers"),
        ("layout(location = 0) out mat2 a; layout(location = 1) out int b;", "", "overlaps"),
        (
            "\n#extension GL_NV_viewport_array2 : require\nlayout(viewport_relative) out int gl_Layer;",
            "",
            "no viewport is written",
        ),
        ("void f(); void g() { f(); } void f() { g(); }", "", "recursion"),
    ] {
        let [vertex, fragment] = [vertex, fragment].map(|globals| format!("#version 410\n{globals} void main() {{}}"));
        assert_fails(build(&[(Stage::Vertex, &vertex), (Stage::Fragment, &fragment)]), cause);
    }
    assert_fails(fragment("void f() {}"), "no `main`");
}

#[test]
fn only_the_elements_that_are_reached_count_against_the_uniform_limit() {
    let link = |index: &str| {
        fragment(&format!("uniform vec4 a[5000]; uniform int i; void main() {{ gl_FragColor = a[{index}]; }}"))
    };
    assert_eq!(link("7").unwrap().uniforms[0].active_elements, 8);
    assert_fails(link("i"), "uniform components");
}

#[test]
fn simple_code_needs_no_regions_or_arrays() {
    let program = fragment(
        "#version 120
        uniform sampler2D maps[3]; uniform vec4 lights[3];
        const float weights[3] = float[](1, 2, 1);
        vec4 tap(sampler2D map, vec4 all[3], int i) { return texture2D(map, all[i].xy) * weights[i]; }
        void main() { for (int i = 0; i < 3; i++) if (i != 1) gl_FragColor += tap(maps[i], lights, i); }",
    )
    .unwrap();
    let linked = stage(&program, Stage::Fragment);
    let found = [Op::If, Op::Loop, Op::Block, Op::DeclareArray, Op::Gather].map(|op| linked.shader.function.uses(op));
    assert_eq!(found, [false; 5]);
    assert_eq!(linked.sampler_words, [0, 2]);
}

#[test]
fn a_missing_input_is_an_error_only_where_it_can_be_read() {
    for (version, declared, cause) in [(120, "", "declare"), (120, "varying vec4 v;", "write"), (150, "", "declare")] {
        let vertex = format!("#version {version}\n{declared} void main() {{ gl_Position = vec4(0); }}");
        let link = |body: &str| {
            let fragment = format!(
                "#version {version}\nvarying vec4 v; uniform bool u; const bool off = false; vec4 f() {{ return v; }}
                void main() {{ {body} }}"
            );
            build(&[(Stage::Vertex, &vertex), (Stage::Fragment, &fragment)])
        };
        for dead in
            ["if (false) gl_FragColor = v;", "if (off) gl_FragColor = f();", "if (!off) {} else gl_FragColor = v;"]
        {
            let program = link(dead).unwrap();
            assert_eq!(program.stages[Stage::Fragment as usize].as_ref().unwrap().shader.slots_read().count(), 0);
        }
        assert_fails(
            link("if (u) gl_FragColor = f();"),
            &format!("reads `v`, which the vertex shader does not {cause}"),
        );
    }
}
