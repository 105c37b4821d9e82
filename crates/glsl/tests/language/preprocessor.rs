use super::*;

fn value(preamble: &str, expression: &str) -> i32 {
    evaluate(preamble, "int", expression)[0] as i32
}

#[test]
fn macros_expand_as_in_c() {
    assert_eq!(value("#define TWICE(x) (2 * (x))", "TWICE(TWICE(1 + 2))"), 12);
    assert_eq!(value("#define JOIN(a, b) a ## b\n#define N12 7", "JOIN(N, 12) + JOIN(1, 2) + JOIN(, 3)"), 22);
    assert_eq!(value("const int a = 5;\n#define a (a + 1)", "a"), 6);
    assert_eq!(value("#define F(x) x + G\n#define G(x) x * 2", "F(1)(\n4)"), 9);
    assert_eq!(value("const int F = 3;\n#define F(x) 100", "F + F(0)"), 103);
    assert_eq!(value("#define A 1\n#undef A\n#define A 2\n#define LONG A + \\\n 5", "LONG"), 7);
}

#[test]
fn conditions_short_circuit_and_nest() {
    let choose = |condition: &str| {
        value(&format!("#define ON 1\n#if {condition}\n#define R 1\n#else\n#define R 0\n#endif"), "R")
    };
    assert_eq!(choose("defined ON && !defined(OFF) && __VERSION__ == 410"), 1);
    assert_eq!(choose("1 << 2 + 1 == 8 && 010 == 0x8 && -7 / 2 == -3"), 1);
    assert_eq!(choose("OFF && 1 / 0"), 0);
    assert_eq!(choose("GL_ARB_viewport_array && GL_core_profile && !defined GL_ES"), 1);
    assert_eq!(value("#if 0\n#if $\n#error\n#endif\n#elif 1\n#define R 4\n#elif 1 / 0\n#endif", "R"), 4);
}

#[test]
fn line_numbers_follow_the_version() {
    assert_eq!(value("#line 40 3", "__LINE__ * 10 + __FILE__"), 403);
    assert_fails(compile(Stage::Vertex, "#version 120\n#line 40 3\n  x"), "3:41(3): error:");
    assert_fails(compile(Stage::Vertex, "/* one\ntwo */ int \\\n a;\n  x"), "0:4(3): error:");
}

#[test]
fn text_as_people_save_it_compiles_like_clean_text() {
    let clean = "#version 120\n// note\nuniform int u = __LINE__;\nvoid main() { u; }";
    let words = |bytes: Vec<u8>| {
        tilegl_glsl::link(&[&compile(Stage::Fragment, bytes).unwrap()], &LinkSettings::default()).unwrap().default_words
    };
    let (before, after) = clean.as_bytes().split_at(17);
    assert_eq!(words([before, b"\xe9\xff", after].concat()), [3]);
    for text in [
        format!("\u{feff}{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace("note", "é→"),
        format!("{clean}\0"),
    ] {
        assert_eq!(words(text.into_bytes()), [3]);
    }
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        for text in [format!("\u{feff}{clean}"), clean.to_owned()] {
            assert_fails(compile(Stage::Fragment, text.encode_utf16().flat_map(order).collect::<Vec<_>>()), "UTF-16");
        }
    }
    assert_fails(compile(Stage::Fragment, "float é;"), "outside ASCII");
}

#[test]
fn bad_directives_name_their_cause() {
    for (source, cause) in [
        ("int a;\n#version 120", "must come before"),
        ("#version 470", "version 470 is not supported"),
        ("#version 130 core", "no profile"),
        ("#extension GL_NV_unheard_of : require", "not supported"),
        ("#define GL_MINE 1", "reserved"),
        ("#define A 1\n#define A 2", "redefined"),
        ("#define F(a) a\nF(1, 2)", "takes 1 arguments"),
        ("#if 1", "no #endif"),
        ("#else", "no #if"),
        ("#error stop here", "stop here"),
        ("/* open", "unterminated comment"),
    ] {
        assert_fails(compile(Stage::Vertex, source), cause);
    }
    assert!(
        compile(Stage::Vertex, "#extension GL_NV_unheard_of : enable").unwrap().warnings().contains("0:1(2): warning:")
    );
    assert_fails(
        tilegl_glsl::compile(Stage::Vertex, b"#version 150 compatibility", Profile::Core),
        "compatibility context",
    );
}

#[test]
fn a_shader_gets_only_what_its_context_offers() {
    let offer = Offer::from(Profile::Core).up_to(Version::desktop(330)).keeping(|name| name != "GL_ARB_gpu_shader5");
    let compile = |offer: Offer, source: &str| tilegl_glsl::compile(Stage::Vertex, source.as_bytes(), offer);
    assert!(compile(offer, "#version 330\n#extension GL_ARB_gpu_shader_fp64 : require\ndouble d;").is_ok());
    assert_fails(compile(offer, "#version 400"), "the versions are [100, 300, 310, 320, 110, 120, 130, 140, 150, 330]");
    assert_fails(compile(offer, "#version 330\n#extension GL_ARB_gpu_shader5 : require"), "not supported");
    assert_fails(compile(offer, "#version 330\n#extension all : warn\n sample out vec4 v;"), "sample");
    assert!(compile(offer, "#ifdef GL_ARB_gpu_shader5\n#error defined\n#endif").is_ok());
    assert_fails(compile(offer.up_to(Version::desktop(0)), "#if GL_ES\n#error it is ES\n#endif"), "it is ES");
}

#[test]
fn only_the_desktop_can_undefine_the_standard_macros() {
    for name in ["__VERSION__", "__LINE__", "__FILE__"] {
        assert_eq!(evaluate(&format!("#undef {name}\n#ifndef {name}\n#define {name} 7\n#endif"), "int", name), [7]);
        assert_fails(compile(Stage::Vertex, format!("#define {name} 7")), "reserved");
        assert_fails(compile(Stage::Vertex, format!("#version 100\n#undef {name}")), "reserved");
    }
    assert_fails(compile(Stage::Vertex, "#version 330\n#undef GL_core_profile"), "reserved");
}
