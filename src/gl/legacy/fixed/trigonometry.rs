//! Sines and cosines that are the same on every machine, which the host's are not.

/// Exact at multiples of a right angle.
pub fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let quarters = (degrees / 90.0).round_ties_even();
    let x = (degrees - quarters * 90.0).to_radians();
    // Taylor's series, from the innermost term out. `first` is the degree of the term before it.
    let series = |first: f64| {
        (0..9)
            .rev()
            .map(|term| first + 2.0 * f64::from(term))
            .fold(1.0, |sum, n| 1.0 - sum * x * x / ((n + 1.0) * (n + 2.0)))
    };
    let (sine, cosine) = (x * series(1.0), series(0.0));
    match quarters as i64 & 3 {
        0 => (sine, cosine),
        1 => (cosine, -sine),
        2 => (-sine, -cosine),
        _ => (-cosine, sine),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_host() {
        for degrees in (-7200..7200).map(|tenths| f64::from(tenths) / 10.0) {
            let ((sine, cosine), expected) = (sin_cos_degrees(degrees), degrees.to_radians().sin_cos());
            assert!((sine - expected.0).abs() < 1e-14 && (cosine - expected.1).abs() < 1e-14, "at {degrees}");
        }
        assert_eq!(sin_cos_degrees(-270.0), (1.0, 0.0));
    }
}
