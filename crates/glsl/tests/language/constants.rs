//! Operators and built-in functions. Folding runs the code that draws do.

use super::*;

#[track_caller]
fn assert_close(ty: &str, expression: &str, expected: &[f32]) {
    let found: Vec<_> = evaluate("", ty, expression).into_iter().map(f32::from_bits).collect();
    let is_close = |(a, b): (&f32, &f32)| (a - b).abs() <= 2e-6 * b.abs().max(1e-3);
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_close), "{expression} is {found:?}");
}

#[test]
fn matrices_are_columns() {
    assert_close("vec2", "mat2(1, 2, 3, 4) * vec2(5, 6)", &[23.0, 34.0]);
    assert_close("vec2", "vec2(5, 6) * mat2(1, 2, 3, 4)", &[17.0, 39.0]);
    assert_close("mat2", "mat3x2(1, 2, 3, 4, 5, 6) * mat2x3(1, 0, 0, 0, 1, 1)", &[1.0, 2.0, 8.0, 10.0]);
    assert_close("mat3", "mat3(mat2(1, 2, 3, 4))", &[1.0, 2.0, 0.0, 3.0, 4.0, 0.0, 0.0, 0.0, 1.0]);
    assert_close("mat3x2", "transpose(outerProduct(vec3(1, 2, 3), vec2(1, 10)))", &[1.0, 10.0, 2.0, 20.0, 3.0, 30.0]);
    assert_close("mat2", "inverse(mat2(1, 2, 3, 4))", &[-2.0, 1.0, 1.5, -0.5]);
    assert_close("float", "determinant(mat4(2, 0, 0, 1, 0, 3, 0, 0, 0, 0, 4, 0, 1, 0, 0, 1))", &[12.0]);
}

#[test]
fn real_functions() {
    assert_close("vec3", "vec3(asin(0.6), acos(0.6), atan(-1.0, -2.0))", &[0.643_501_1, 0.927_295_2, -2.677_945]);
    assert_close("vec3", "vec3(sinh(0.001), tanh(50.0), asinh(-2.0))", &[0.001, 1.0, -1.443_635_5]);
    assert_close("vec3", "vec3(mod(-1.0, 3.0), smoothstep(0.0, 4.0, 1.0), mix(1.0, 3.0, 0.25))", &[2.0, 0.156_25, 1.5]);
    assert_close("vec2", "refract(normalize(vec2(3, -4)), vec2(0, 1), 0.5)", &[0.3, -0.953_939_2]);
    assert_close("vec2", "reflect(vec2(3, -4), vec2(0, 1))", &[3.0, 4.0]);
    assert_close("float", "ldexp(0.75, 4)", &[12.0]);
}

#[test]
fn integers_and_bits() {
    assert_eq!(
        evaluate("", "ivec4", "ivec4(-7 / 2, 7 % 3, -8 >> 1, int(-2.9))"),
        [-3, 1, -4, -2].map(i32::cast_unsigned)
    );
    assert_eq!(evaluate("", "uvec2", "uvec2(0xffffffffu / 3u, uint(3e9))"), [0x5555_5555, 3_000_000_000]);
    assert_eq!(
        evaluate("", "ivec4", "ivec4(findMSB(0x01ffffff), findMSB(-1), findLSB(48), bitCount(-2))"),
        [24, u32::MAX, 4, 31]
    );
    assert_eq!(
        evaluate("", "ivec2", "ivec2(bitfieldExtract(0xf0, 4, 4), bitfieldInsert(0xff, 0, 2, 4))"),
        [u32::MAX, 0xc3]
    );
    assert_eq!(
        evaluate("", "uvec2", "uvec2(bitfieldReverse(3u), packUnorm4x8(vec4(0, 1, 0.2, 7)))"),
        [0xc000_0000, 0xff33_ff00]
    );
}

#[test]
fn division_by_a_constant_is_exact_beside_every_multiple() {
    for divisor in [3u32, 7, 49, 641, 65_535, 1_000_003, 0x7fff_ffff] {
        let (top, half) = (u32::MAX / divisor * divisor, (i32::MAX as u32 / divisor * divisor) as i32);
        let unsigned = [divisor - 1, divisor, top - 1, top];
        assert_eq!(
            evaluate(
                "",
                "uvec4",
                &format!("uvec4({}u, {}u, {}u, {}u) / {divisor}u", divisor - 1, divisor, top - 1, top)
            ),
            unsigned.map(|it| it / divisor)
        );
        let signed = [half, half - 1, -half, 1 - half];
        assert_eq!(
            evaluate("", "ivec4", &format!("ivec4({}) / {divisor}", signed.map(|it| it.to_string()).join(", "))),
            signed.map(|it| (it / divisor as i32) as u32)
        );
    }
}

#[test]
fn doubles_keep_their_precision() {
    let bits = (1.0f64 / 3.0).to_bits();
    assert_eq!(evaluate("", "double", "1.0lf / 3"), [bits as u32, (bits >> 32) as u32]);
}

#[test]
fn aggregates_compare_and_index() {
    let types = "struct S { float f[2]; bvec2 b; }; const S s = S(float[](1, -0.0), bvec2(7, 0));";
    assert_eq!(evaluate(types, "bvec2", "bvec2(s == S(float[2](1, 0), bvec2(true, false)), s.b.yx.x)"), [1, 0]);
    assert_eq!(evaluate(types, "int", "s.f.length() + int(s.f[0])"), [3]);
}

#[test]
fn a_float_too_large_for_a_uint_saturates() {
    assert_eq!(evaluate("", "uvec3", "uvec3(3e9, 4294967296.0, 6e10)"), [3_000_000_000, u32::MAX, u32::MAX]);
}
