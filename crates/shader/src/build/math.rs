//! Transcendental functions, from exact operations alone. The polynomials are minimax fits.

use std::f32::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, LN_2, LOG2_E, PI};

use super::handle::Float;

/// `(2^x - 1) / x` on [0, 1].
const EXP2: [f32; 5] = [0.693_151_3, 0.240_164_44, 0.055_799_913, 0.009_017_03, 0.001_867_130_2];
/// `log2(1 + x) / x` for `1 + x` between the square roots of a half and of two.
const LOG2: [f32; 8] =
    [1.442_694_9, -0.721_352_46, 0.480_931_16, -0.360_263_47, 0.286_868_9, -0.248_322_84, 0.235_709_56, -0.149_733_08];
/// `(sin(x) - x) / x³` in x², up to a quarter turn.
const SINE: [f32; 4] = [-0.166_666_6, 0.008_333_079, -0.000_198_103_52, 2.607_106_6e-6];
/// `(atan(x) - x) / x³` in x², on [0, 1].
const ARCTANGENT: [f32; 7] =
    [-0.333_324_64, 0.199_756_09, -0.140_503_75, 0.099_954_545, -0.060_609_76, 0.025_035_435, -0.004_909_848];
/// What π loses as a float.
const PI_REMAINDER: f32 = (std::f64::consts::PI - PI as f64) as f32;
/// Adding this leaves the nearest integer in the low bits.
const ROUNDER: f32 = 12_582_912.0;

impl Float<'_> {
    /// From the constant term upwards.
    pub fn polynomial(self, coefficients: &[f32]) -> Self {
        let (&last, rest) = coefficients.split_last().expect("a polynomial has a term");
        rest.iter().rev().fold(self.b.float(last), |sum, &coefficient| sum.fma(self, coefficient))
    }

    /// Exact for integers. Results below the smallest normal float are zero.
    pub fn exp2(self) -> Self {
        let x = self.clamp(-127.0, 128.0);
        let (whole, fraction) = (x.floor(), x.fract());
        let scale = ((whole + (ROUNDER + 127.0)).as_int() << 23).as_float();
        fraction.polynomial(&EXP2).fma(fraction, 1.0) * scale
    }

    /// Exact for powers of two. Zero and negative numbers give minus infinity.
    pub fn log2(self) -> Self {
        let exponent = (self.as_int() - FRAC_1_SQRT_2.to_bits()).shr_signed(23);
        let near_zero = (self.as_int() - (exponent << 23)).as_float() - 1.0;
        self.gt(0.0).select(near_zero.polynomial(&LOG2).fma(near_zero, exponent.to_float()), f32::NEG_INFINITY)
    }

    pub fn exp(self) -> Self {
        (self * LOG2_E).exp2()
    }

    pub fn ln(self) -> Self {
        self.log2() * LN_2
    }

    /// Anything to the power zero is one, and a negative base counts as zero unless the power is a whole constant.
    pub fn pow(self, power: Self) -> Self {
        match power.constant() {
            Some(0.5) => self.max(0.0).sqrt(),
            Some(whole @ 0.0..=256.0) if whole.fract() == 0.0 => self.whole_power(whole as u32),
            _ => (self.log2().max(-f32::MAX) * power).exp2(),
        }
    }

    fn whole_power(self, power: u32) -> Self {
        if power == 0 {
            return self.b.float(1.0);
        }
        let root = self.whole_power(power / 2);
        if power % 2 == 1 { root * root * self } else { root * root }
    }

    pub fn sin(self) -> Self {
        let half_turns = self.fma(FRAC_1_PI, ROUNDER);
        self.sine_past(half_turns - ROUNDER).flip_sign(half_turns.as_int() << 31)
    }

    pub fn cos(self) -> Self {
        let half_turns = self.abs().fma(FRAC_1_PI, 0.5) + ROUNDER;
        let cosine = self.abs().sine_past((half_turns - ROUNDER) - 0.5).flip_sign(half_turns.as_int() << 31);
        // Rotations by nothing must change nothing.
        self.abs().lt(2e-4).select(self.b.float(1.0), cosine)
    }

    /// `sin(self - half_turns * π)`, where that angle is within a quarter turn.
    fn sine_past(self, half_turns: Self) -> Self {
        let x = half_turns.fnma(PI_REMAINDER, half_turns.fnma(PI, self));
        let square = x * x;
        square.polynomial(&SINE).fma(square * x, x).clamp(-1.0, 1.0)
    }

    /// The angle of the point (`x`, `self`).
    pub fn atan2(self, x: Self) -> Self {
        let (rise, run) = (self.abs(), x.abs());
        let ratio = rise.min(run) / rise.max(run).max(f32::MIN_POSITIVE);
        let square = ratio * ratio;
        let octant = square.polynomial(&ARCTANGENT).fma(square * ratio, ratio);
        let quadrant = rise.gt(run).select(FRAC_PI_2 - octant, octant);
        x.lt(0.0).select(PI - quadrant, quadrant).flip_sign(self.sign_bit())
    }
}
