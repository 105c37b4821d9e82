use proptest::prelude::*;
use tilegl_shader::Builder;

use super::Encoding::*;
use super::*;

const FORMATS: &[Format] = &[
    Format::RGBA8,
    Format::RGBA8.with_red_and_blue_swapped(),
    Format::DEPTH24,
    Format::packed(Unorm, [5, 6, 5, 0]),
    Format::packed(Unorm, [8, 8, 8, 0]),
    Format::packed(Unorm, [10, 10, 10, 2]),
    Format::packed(Unorm, [16; 4]),
    Format::packed(Snorm, [8, 8, 0, 0]),
    Format::packed(Snorm, [16; 4]),
    Format::packed(Srgb, [8; 4]),
    Format::packed(Uint, [8, 0, 0, 0]),
    Format::packed(Sint, [16, 16, 16, 0]),
    Format::packed(Sint, [32; 4]),
    Format::packed(Float, [16; 4]),
    Format::packed(Float, [32, 32, 32, 0]),
    Format::packed(Float, [11, 11, 10, 0]),
    Format::packed(SharedExponent, [9, 9, 9, 0]),
];

fn floats(values: [f32; 4]) -> Color {
    values.map(f32::to_bits)
}

fn without_nan_payloads(format: Format, color: Color) -> Color {
    color.map(|bits| if !format.is_integer() && f32::from_bits(bits).is_nan() { u32::MAX } else { bits })
}

proptest! {
    /// The builder folds constants with the IR's own arithmetic.
    #[test]
    fn generated_code_matches_the_cpu(words: [u32; 4], near in [-2f32..2.0, -2f32..2.0, 0f32..1e-4, 0f32..7e4]) {
        for &format in FORMATS {
            let b = Builder::new();
            let unpacked = format.unpack(&b, &words.map(|word| b.uint(word))).map(|lane| lane.constant().unwrap());
            prop_assert_eq!(without_nan_payloads(format, unpacked), without_nan_payloads(format, format.decode(words)));
            for color in [words, floats(near), floats([near[3], near[2], near[1], near[0]])] {
                let mut packed = [0; 4];
                for (word, built) in packed.iter_mut().zip(format.pack(&b, color.map(|lane| b.uint(lane)))) {
                    *word = built.constant().unwrap();
                }
                let mut drawn = [0; 4];
                format.encode_row(&[color], bytemuck::cast_slice_mut(&mut drawn));
                let [built, direct] = [packed, drawn].map(|words| format.decode(words));
                prop_assert_eq!(without_nan_payloads(format, built), without_nan_payloads(format, direct));
            }
        }
    }
}

#[test]
fn normalized_channels_survive_a_round_trip_and_reach_one() {
    for bits in [1, 2, 3, 4, 5, 6, 8, 10, 16] {
        let (format, max) = (Format::packed(Unorm, [bits, 0, 0, 0]), (1 << bits) - 1);
        assert_eq!(format.decode([max, 0, 0, 0])[0], 1f32.to_bits(), "{bits} bits");
        assert!((0..=max).all(|value| format.encode(format.decode([value, 0, 0, 0]))[0] == value));
    }
}

#[test]
fn srgb_follows_the_curve_and_survives_a_round_trip() {
    let format = Format::packed(Srgb, [8, 0, 0, 0]);
    for byte in 0..=255 {
        let encoded = f64::from(byte) / 255.0;
        let exact = if encoded <= 0.04045 { encoded / 12.92 } else { ((encoded + 0.055) / 1.055).powf(2.4) };
        let color = format.decode([byte, 0, 0, 0]);
        assert!((f64::from(f32::from_bits(color[0])) - exact).abs() <= exact * 2e-4);
        assert_eq!(format.encode(color)[0], byte);
    }
}

#[test]
fn small_floats_clamp_as_specified() {
    let packed = Format::packed(Float, [11, 11, 10, 0]);
    let stored = packed.decode(packed.encode(floats([-1.0, 1e9, f32::INFINITY, 0.0])));
    assert_eq!(stored, floats([0.0, 65024.0, f32::INFINITY, 1.0]));
    let shared = Format::packed(SharedExponent, [9, 9, 9, 0]);
    assert_eq!(shared.decode(shared.encode(floats([0.9999, 0.5, -3.0, 0.0]))), floats([1.0, 0.5, 0.0, 1.0]));
}

#[test]
fn masks_cover_whole_channels() {
    let rgb = Format::packed(Unorm, [8, 8, 8, 0]);
    assert_eq!(rgb.channel_mask([true, true, true, false]), [u32::MAX; 4]);
    assert_eq!(rgb.channel_mask([false, true, false, true]), [0xff00, 0, 0, 0]);
    assert_eq!(rgb.encode([0; 4])[0], 0xff00_0000);
}
