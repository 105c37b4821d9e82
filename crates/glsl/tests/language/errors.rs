use super::*;

#[test]
fn a_log_gives_the_place_and_the_cause() {
    let log = compile(Stage::Vertex, "void main() {\n    gl_Position = missing;\n}").unwrap_err();
    assert_eq!(log, "0:2(19): error: `missing` is not declared\n");
}

#[test]
fn old_versions_borrow_integer_functions_only_when_they_must() {
    let old = |body: &str| format!("#version 120\nuniform {body} void main() {{ u; }}");
    assert_eq!(fragment(&old("float u = min(1, 2) / 2;")).unwrap().default_words, [0.5f32.to_bits()]);
    let borrowing = old("int u[2] = int[](min(1, 2) / 2, clamp(abs(-9), 0, 7));");
    assert_eq!(fragment(&borrowing).unwrap().default_words, [0, 7]);
    assert!(compile(Stage::Fragment, borrowing).unwrap().warnings().contains("`min` of integers needs #version 130"));
    assert_fails(fragment("#version 100\nvoid main() { int i = min(1, 2); }"), "no overload");
}

#[test]
fn statements_are_checked() {
    for (body, cause) in [
        ("int i = 1.0;", "does not convert to int"),
        ("vec3 v = vec3(1, 2);", "too few components"),
        ("vec2 v = vec2(1, 2, 3);", "too many arguments"),
        ("vec2 v; v.z;", "not a swizzle"),
        ("vec2 v; v.xx = v;", "repeats a component"),
        ("float a[2]; a[2];", "outside float[2]"),
        ("float a[]; int i; a[i];", "constant subscript"),
        ("mat2 m; m * vec3(1);", "cannot take mat2 and vec3"),
        ("const int c = 1; c++;", "read-only"),
        ("gl_FragCoord.x = 1.0;", "read-only"),
        ("if (1) {}", "must be a bool"),
        ("break;", "cannot be used here"),
        ("return 1;", "void function"),
        ("int a; int a;", "already declared"),
        ("switch (1) { case 1: case 1: break; }", "already has that label"),
        ("sin(true);", "no overload of `sin` takes (bool)"),
        ("sampler2D s;", "must be a uniform"),
        ("int goto;", "reserved word"),
        ("gl_FragColor = gl_FragData[0] = vec4(0);", "cannot write both"),
    ] {
        assert_fails(compile(Stage::Fragment, format!("#version 130\nvoid main() {{ {body} }}")), cause);
    }
}

#[test]
fn declarations_are_checked() {
    for (stage, source, cause) in [
        (Stage::Fragment, "in int i;", "must be `flat`"),
        (Stage::Fragment, "out mat2 m;", "cannot be of type mat2"),
        (Stage::Vertex, "flat in vec4 v;", "cannot qualify a vertex shader input"),
        (Stage::Vertex, "out flat vec4 v;", "out of order"),
        (Stage::Vertex, "uniform B { sampler2D s; };", "cannot hold"),
        (Stage::Vertex, "layout(binding = 1) uniform sampler2D s;", "GL_ARB_shading_language_420pack"),
        (Stage::Vertex, "layout(location = 1, location = 2) in vec4 v;", "contradicts an earlier location"),
        (Stage::Geometry, "layout(stream = 1, stream = 2) out;", "contradicts an earlier stream"),
        (Stage::Vertex, "float f(); int f();", "another return type"),
        (Stage::Vertex, "void f(uint a); void f(float a); void main() { f(1); }", "ambiguous"),
        (Stage::Geometry, "in vec4 v[2]; layout(triangles) in;", "3 vertices"),
        (Stage::TessControl, "out int a[]; void main() { a[0] = 1; }", "gl_InvocationID"),
        (Stage::TessControl, "void main() { if (true) barrier(); }", "outside all control flow"),
    ] {
        assert_fails(compile(stage, format!("#version 410\n{source}")), cause);
    }
}

#[test]
fn a_feature_needs_its_version_or_its_extension() {
    for (old, new, source) in [
        ("110", "120", "float f = 1;"),
        ("120", "130", "int i = 1 << 2;"),
        ("140", "150 compatibility", "out B { vec4 v; };"),
        ("150", "150 compatibility", "vec4 v() { return gl_Vertex; }"),
        ("130", "130\n#extension GL_ARB_uniform_buffer_object : enable", "uniform B { vec4 v; };"),
        ("330", "330\n#extension GL_ARB_gpu_shader_fp64 : require", "dvec2 d;"),
        ("410", "410\n#extension GL_ARB_shading_language_420pack : require", "vec2 v = { 1, 2 };"),
        ("410", "410\n#extension GL_NV_viewport_array2 : require", "void f() { gl_ViewportMask[0] = 5; }"),
        ("100", "110", "uniform sampler3D s;"),
    ] {
        assert_fails(compile(Stage::Vertex, format!("#version {old}\n{source}")), "error:");
        assert_eq!(compile(Stage::Vertex, format!("#version {new}\n{source}")).err(), None);
    }
    assert_fails(compile(Stage::Fragment, "#version 100\nfloat f;"), "needs a precision");
}

#[test]
fn only_the_first_name_of_a_list_may_be_left_out() {
    assert_eq!(evaluate("const int , a = 2, b = 3;", "int", "a * b"), [6]);
    for source in ["int a, ;", "int , , a;", "int , f();", "struct S { int , a; };"] {
        assert_fails(compile(Stage::Vertex, source), "syntax error");
    }
}
