//! The sRGB curve as polynomials, so that the CPU and generated code get the same bits.

use once_cell::sync::Lazy;

/// `(linear - 1) / (encoded - 1)` above the straight part. The relative error of the result is 0.00015.
pub const DECODE: [f32; 6] = [0.999_135_9, 0.964_324_2, 0.470_116_6, -0.321_374_2, 0.263_385_8, -0.103_319_2];
/// `(encoded - 1) / (root - 1)` in the fourth root of the linear value. The error of the result is 0.00001.
pub const ENCODE: [f32; 5] = [1.061_554, 0.897_290_1, -0.349_367_9, 0.212_050_8, -0.063_518_15];
pub const SLOPE: f32 = 12.92;
pub const LINEAR_KNEE: f32 = 0.003_130_8;
pub const ENCODED_KNEE: f32 = 0.040_45;

static DECODED: Lazy<[f32; 256]> = Lazy::new(|| {
    std::array::from_fn(|byte| match byte as f32 * (1.0 / 255.0) {
        encoded @ ..=ENCODED_KNEE => encoded * (1.0 / SLOPE),
        encoded => through_one(encoded, &DECODE),
    })
});

fn through_one(x: f32, coefficients: &[f32]) -> f32 {
    coefficients.iter().rev().fold(0f32, |sum, &coefficient| sum.mul_add(x, coefficient)).mul_add(x - 1.0, 1.0)
}

pub fn decode(byte: u8) -> f32 {
    DECODED[usize::from(byte)]
}

/// `linear` must be in [0, 1].
pub fn encode(linear: f32) -> f32 {
    if linear < LINEAR_KNEE { linear * SLOPE } else { through_one(linear.sqrt().sqrt(), &ENCODE) }
}
