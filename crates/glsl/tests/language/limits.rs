//! Every test here runs on a 256 KB stack.

use tilegl_glsl::limits;

use super::*;

fn on_small_stack(source: String) -> Result<Program, String> {
    std::thread::Builder::new().stack_size(256 << 10).spawn(move || fragment(&source)).unwrap().join().unwrap()
}

fn shader(globals: &str, body: &str) -> Result<Program, String> {
    on_small_stack(format!(
        "#version 130\nuniform float u;\n{globals}\nvoid main() {{ float x = u; {body}; gl_FragColor = vec4(x); }}"
    ))
}

/// The ways to nest: what opens a level, what is innermost, and what closes a level.
const NESTS: [[&str; 3]; 7] = [
    ["(", "x", ")"],
    ["- ", "x", ""],
    ["abs(", "x", ")"],
    ["{", "x++;", "}"],
    ["if (x > u) x--; else ", "x++", ""],
    ["while (x < u) ", "x++", ""],
    ["x = ", "u", ""],
];

fn nested([open, inner, close]: [&str; 3], depth: u32) -> String {
    format!("{}{inner}{}", open.repeat(depth as usize), close.repeat(depth as usize))
}

#[test]
fn nesting_works_up_to_its_limit() {
    for nest in NESTS {
        assert_eq!(shader("", &nested(nest, limits::NESTING - 8)).err(), None, "{nest:?}");
        assert_fails(shader("", &nested(nest, 50_000)), "nesting is past the limit of 2048");
    }
    assert_fails(shader(&format!("#if {}\n#endif", nested(["(", "1", ")"], 50_000)), ""), "nesting is past the limit");
    assert_fails(shader("#define F(a) a", &nested(["F(", "x", ")"], 50_000)), "past the limit");
}

#[test]
fn long_sums_compile_or_name_the_limit() {
    assert_eq!(shader("", &format!("x = x{}", " + u".repeat(8000))).err(), None);
    assert_fails(shader("", &format!("x = x{}", " + u".repeat(200_000))), "depth is past the limit of 8192");
    assert_eq!(shader("", &format!("x = 0.0{}", " + 1.0".repeat(200_000))).err(), None);
}

#[test]
fn doubling_macros_stop() {
    let macros: String = (1..40).map(|n| format!("#define M{n} M{0} M{0}\n", n - 1)).collect();
    assert_fails(shader(&format!("#define M0\n{macros}"), "M39"), "macro expansion is past the limit");
}

#[test]
fn doubling_calls_stop() {
    for leaf in ["", "gl_FragDepth = sin(gl_FragDepth);"] {
        let functions: String = (1..40).map(|n| format!("void f{n}() {{ f{0}(); f{0}(); }}\n", n - 1)).collect();
        assert_fails(shader(&format!("void f0() {{ {leaf} }}\n{functions}"), "f39()"), "once calls are inlined");
    }
}

#[test]
fn a_huge_local_array_has_only_a_length() {
    assert_eq!(shader("", "float z[2000000000]; z.length()").err(), None);
    assert_fails(shader("", "float z[2000000000]; z[1] = 1.0"), "past the limit of 262144 words");
}

#[test]
fn long_call_chains_stop() {
    let functions: String = (1..20_000).map(|n| format!("void f{n}() {{ f{}(); }}\n", n - 1)).collect();
    let functions = format!("void f0() {{}}\n{functions}");
    assert_eq!(shader(&functions, "f2000()").err(), None);
    assert_fails(shader(&functions, "f19999()"), "nesting is past the limit of 16384");
}

#[test]
fn sizes_have_limits() {
    assert_fails(shader("float a[1000000000];", ""), "size is past the limit of 262144 words");
    let huge = "struct Huge { vec4 a[2000000000]; }";
    for usage in [" h;", " h[];", "; Huge h;", "; uniform Huge h[];", "; void f(Huge h);", "; struct S { Huge h; };"] {
        assert_fails(shader(&format!("{huge}{usage}"), ""), "size is past the limit");
    }
    assert_fails(fragment("#version 140\nuniform Block { vec4 a[2000000000]; };"), "size is past the limit");
    assert_eq!(shader(&format!("{huge};"), "").err(), None);
    assert_fails(shader("mat4 a[];", "a[2000000000]"), "size is past the limit");
    assert_fails(shader("uniform vec4 a[5000];", "x = a[4096].x"), "limit of 16384 uniform components");
    let structures: String = (1..40).map(|n| format!("struct S{n} {{ S{} s; }};", n - 1)).collect();
    assert_fails(shader(&format!("struct S0 {{ int i; }}; {structures}"), ""), "structure nesting is past the limit");
    assert_fails(on_small_stack(" ".repeat(limits::SOURCE_BYTES + 1)), "source size is past the limit");
}
