//! The extensions that no version of GLSL has taken in.

use super::*;

fn with(extension: &str, version: u16, text: &str) -> Result<Unit, String> {
    compile(Stage::Fragment, format!("#version {version}\n#extension GL_{extension} : require\n{text}"))
}

fn long(ty: &str, expression: &str) -> u64 {
    let words = evaluate("#extension GL_ARB_gpu_shader_int64 : require", ty, expression);
    words.iter().rev().fold(0, |value, &word| value << 32 | u64::from(word))
}

#[test]
fn long_arithmetic_is_exact() {
    let edges =
        [1, 3, 0xffff_ffff, 1 << 32, (1 << 53) + 1, 0x8000_0080_0000_0001, 0x1234_5678_9abc_def1, 1 << 63, u64::MAX];
    for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
        let unsigned = |op: &str| long("uint64_t", &format!("{a}ul {op} {b}ul"));
        let expected =
            [a.wrapping_add(b), a.wrapping_sub(b), a.wrapping_mul(b), a / b, a % b, a << (b % 64), a >> (b % 64)];
        assert_eq!(["+", "-", "*", "/", "%", "<<", ">>"].map(unsigned), expected, "{a} {b}");
        let signed = |op: &str| long("int64_t", &format!("int64_t({a:#x}l {op} {b:#x}l)")) as i64;
        let (a, b) = (a as i64, b as i64);
        assert_eq!(["/", ">>", "<"].map(signed), [a.wrapping_div(b), a >> (b & 63), (a < b).into()], "{a} {b}");
    }
    for a in edges {
        assert_eq!(long("float", &format!("float({a}ul)")), (a as f32).to_bits().into());
        assert_eq!(long("float", &format!("float({a:#x}l)")), (a as i64 as f32).to_bits().into());
        assert_eq!(long("double", &format!("{a}ul")), (a as f64).to_bits());
    }
    assert_eq!(long("int64_t", "int64_t(-5000000000.75lf) + -1"), -5_000_000_001i64 as u64);
    assert_eq!(long("uint64_t", "max(4294967295u, 2ul)"), u32::MAX.into());
}

#[test]
fn a_fetch_is_declared_as_its_version_asks() {
    let (coherent, loose) = ("EXT_shader_framebuffer_fetch", "EXT_shader_framebuffer_fetch_non_coherent");
    let reader = "void main() { gl_LastFragData[0]; }";
    assert!(with(coherent, 120, reader).is_ok() && with(coherent, 130, "inout vec4 c;").is_ok());
    assert_fails(with(coherent, 130, reader), "`gl_LastFragData` is not declared");
    assert_fails(with(coherent, 120, "inout vec4 c;"), "needs #version 130");
    assert_fails(with(loose, 120, reader), "must be redeclared with `layout(noncoherent)`");
    assert_fails(with(loose, 130, "inout vec4 c;"), "without `noncoherent` needs GL_EXT_shader_framebuffer_fetch");
    assert_fails(with(loose, 130, "layout(noncoherent) out vec4 c;"), "not a layout qualifier");
}

#[test]
fn words_are_free_until_their_extension_is_on() {
    assert!(compile(Stage::Fragment, "#version 120\nint demote, int64_t, uvec2, flat, truncate;").is_ok());
    assert!(with("EXT_gpu_shader4", 120, "int uint, smooth; unsigned int u = 1u;").is_ok());
    assert_fails(with("EXT_demote_to_helper_invocation", 330, "int demote;"), "reserved word");
}

#[test]
fn includes_are_found_and_bounded() {
    let named = [
        ("/a/x", "#include \"y\"\n#include <y>"),
        ("/a/y", "int near;"),
        ("/b/y", "int far;"),
        ("/b/bad", "\nint;;x"),
        ("/b/loop", "#include <loop>"),
    ];
    let includes = strings(&named, &["/b"]);
    let including = |text: &str| {
        let source = format!("#version 330\n#extension GL_ARB_shading_language_include : require\n{text}");
        tilegl_glsl::compile_including(Stage::Vertex, source.as_bytes(), Profile::Core.into(), &includes)
    };
    assert_eq!(including("#include <../a/./x>\nint both = near + far;").unwrap().included(), ["/a/x", "/a/y", "/b/y"]);
    assert_fails(including("#include <bad>"), "/b/bad:2(6): error");
    assert_fails(including("#include <y>\nx"), "0:4(1): error");
    assert_fails(including("#include <x>"), "no string has the path <x>");
    assert_fails(including("#include <loop>"), "past the limit of 64");
    assert_fails(compile(Stage::Vertex, "#include <y>"), "needs GL_ARB_shading_language_include");
    for path in ["", "/", "a", "/a/", "/a//b", "/a\"", "/a\t"] {
        assert_eq!(tilegl_glsl::full_path(None, path), None, "{path}");
    }
}
