use super::*;
use crate::format::Color;

/// What becomes of sixteen colours.
fn round_trip(compression: Compression, colors: [[f32; 4]; 16]) -> [[f32; 4]; 16] {
    let format = compression.block_format();
    let (mut texels, mut block) = (vec![0; 16 * usize::from(format.bytes)], vec![0; compression.block_bytes()]);
    let mut colors: [Color; 16] = bytemuck::cast(colors);
    format.encode_row(&colors, &mut texels);
    compression.encode(&texels, &mut block);
    compression.decode(&block, &mut texels);
    format.decode_row(&texels, &mut colors);
    bytemuck::cast(colors)
}

#[test]
fn a_gentle_ramp_survives_every_encoder() {
    use Compression::*;
    for (compression, channels, start) in [
        (Bptc, 4, 0.5),
        (BptcFloat { signed: false }, 3, 0.5),
        (BptcFloat { signed: true }, 3, -0.9),
        (Etc2, 3, 0.5),
        (Etc2Punchthrough, 3, 0.6),
        (Etc2Alpha, 4, 0.5),
        (Eac { channels: 2, signed: false }, 2, 0.5),
        (Eac { channels: 1, signed: true }, 1, -0.5),
    ] {
        for slope in [0.01, -0.005] {
            let colors = std::array::from_fn(|texel| [start + slope * texel as f32; 4]);
            for (found, wanted) in round_trip(compression, colors).iter().zip(colors) {
                let is_near = (0..channels).all(|channel| (found[channel] - wanted[channel]).abs() < 0.04);
                assert!(is_near, "{compression:?} turns {wanted:?} into {found:?}");
            }
        }
    }
}

#[test]
fn one_bit_of_alpha_keeps_its_holes() {
    let colors = std::array::from_fn(|texel| if texel % 3 == 0 { [0.0; 4] } else { [1.0, 0.0, 0.0, 1.0] });
    assert_eq!(round_trip(Compression::Etc2Punchthrough, colors), colors);
}

#[test]
fn a_planar_block_is_a_gradient() {
    // Blue's second base overflows. Only red at the right end is set.
    let block = etc::decode(1 << 42 | 0b11111 << 34 | 0b11 << 32, false);
    assert_eq!(block[..4].iter().map(|texel| texel[0]).collect::<Vec<_>>(), [0, 64, 128, 191]);
}

#[test]
fn reserved_bptc_modes_are_black() {
    assert_eq!(bptc::decode(u128::MAX << 8), [[0; 4]; 16]);
    assert_eq!(bptc_float::decode(u128::MAX, false), [[0; 4]; 16]);
}
