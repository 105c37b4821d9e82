//! The functions built from exact operations, checked by folding them on constants.

use proptest::prelude::*;
use tilegl_shader::{Builder, Double, Float};

fn fold(x: f32, function: impl for<'b> Fn(Float<'b>) -> Float<'b>) -> f64 {
    function(Builder::new().float(x)).constant().expect("it folds").into()
}

#[test]
fn special_points_are_exact() {
    assert_eq!(fold(0.0, |x| x.sin()), 0.0);
    assert_eq!(fold(0.0, |x| x.cos()), 1.0);
    assert_eq!(fold(-3.0, |x| x.exp2()), 0.125);
    assert_eq!(fold(1024.0, |x| x.log2()), 10.0);
    assert_eq!(fold(200.0, |x| x.exp2()), f64::INFINITY);
    assert_eq!(fold(1.5, |x| (x - x).pow(x)), 0.0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 2000, ..Default::default() })]

    #[test]
    fn transcendentals_are_close(x in -100f32..100.0) {
        let exact = f64::from(x);
        prop_assert!((fold(x, |x| x.sin()) - exact.sin()).abs() < 3e-7);
        prop_assert!((fold(x, |x| x.cos()) - exact.cos()).abs() < 3e-7);
        prop_assert!((fold(x, |x| x.exp2()) / exact.exp2() - 1.0).abs() < 3e-7);
        prop_assert!((fold(x, |x| x.abs().log2()) - exact.abs().log2()).abs() < 1e-6);
        prop_assert!((fold(x, |x| x.atan2(x - 7.0)) - exact.atan2((x - 7.0).into())).abs() < 1e-6);
    }

    #[test]
    fn doubles_convert_as_rust_does(float in prop::num::f32::ANY, noise: u32, int: i32, divisor in 1..i32::MAX) {
        prop_assume!(!float.is_nan());
        let b = Builder::new();
        prop_assert_eq!(Double::from_float(b.float(float)).constant(), Some(float.into()));
        let double = f64::from_bits(f64::from(float).to_bits() ^ u64::from(noise));
        prop_assume!(!double.is_nan());
        prop_assert_eq!(b.double(double).to_float().constant(), Some(double as f32));
        prop_assert_eq!(b.int(int).div_signed(b.int(divisor)).constant(), Some((int / divisor) as u32));
        prop_assert_eq!(b.uint(noise).div_unsigned(b.int(divisor)).constant(), Some(noise / divisor as u32));
    }

    #[test]
    fn halves_survive_a_round_trip(half in 0u32..0x10000) {
        prop_assume!(half & 0x7fff <= 0x7c00);
        let b = Builder::new();
        prop_assert_eq!(b.uint(half).half_to_float().to_half().constant(), Some(half));
    }
}
