//! The longer built-in functions on numbers, vectors and matrices.

use tilegl_shader::{Bool, Float};

use crate::eval::{Num, Tensor};
use crate::types::Base;

pub fn asin(x: Float) -> Float {
    x.atan2(((1.0 - x) * (x + 1.0)).max(0.0).sqrt())
}

/// Where a formula would cancel, the start of its odd series takes over.
fn series_near_zero<'b>(x: Float<'b>, cubic: f32, quintic: f32, formula: Float<'b>) -> Float<'b> {
    x.abs().lt(0.1).select((x * x).polynomial(&[1.0, cubic, quintic]) * x, formula)
}

pub fn sinh(x: Float) -> Float {
    let grown = x.abs().exp();
    series_near_zero(x, 1.0 / 6.0, 1.0 / 120.0, ((grown - 1.0 / grown) * 0.5).flip_sign(x.sign_bit()))
}

pub fn cosh(x: Float) -> Float {
    let grown = x.abs().exp();
    (grown + 1.0 / grown) * 0.5
}

pub fn tanh(x: Float) -> Float {
    let shrunk = (x.abs() * -2.0).exp();
    series_near_zero(x, -1.0 / 3.0, 2.0 / 15.0, ((1.0 - shrunk) / (shrunk + 1.0)).flip_sign(x.sign_bit()))
}

pub fn asinh(x: Float) -> Float {
    series_near_zero(x, -1.0 / 6.0, 3.0 / 40.0, (x.abs() + x.fma(x, 1.0).sqrt()).ln().flip_sign(x.sign_bit()))
}

pub fn acosh(x: Float) -> Float {
    (x + x.fma(x, -1.0).sqrt()).ln()
}

pub fn atanh(x: Float) -> Float {
    series_near_zero(x, 1.0 / 3.0, 1.0 / 5.0, ((x + 1.0) / (1.0 - x)).ln() * 0.5)
}

pub fn sign(x: Num) -> Num {
    let zero = x.literal(0);
    Num::select(zero.lt(x), x.literal(1), Num::select(x.lt(zero), x.literal(-1), zero))
}

/// The lesser or greater of two numbers. Programs count on a NaN being ignored, and `pick` ignores only its first.
pub fn extreme<'b>(x: Num<'b>, y: Num<'b>, pick: fn(Num<'b>, Num<'b>) -> Num<'b>) -> Num<'b> {
    if !x.base.is_real() {
        pick(x, y)
    } else if x.equals(x).constant() == Some(true) && y.equals(y).constant() != Some(true) {
        pick(y, x)
    } else {
        Num::select(y.equals(y), pick(x, y), x)
    }
}

/// Exact at both ends.
pub fn mix<'b>(from: Num<'b>, to: Num<'b>, weight: Num<'b>) -> Num<'b> {
    if weight.base == Base::Bool {
        Num::select(weight.truth(), to, from)
    } else {
        to.fma(weight, from.fnma(weight, from))
    }
}

pub fn smoothstep<'b>(start: Num<'b>, end: Num<'b>, x: Num<'b>) -> Num<'b> {
    let t = ((x - start) / (end - start)).max(x.literal(0)).min(x.literal(1));
    t * t * t.fma(x.literal(-2), x.literal(3))
}

pub fn length<'b>(vector: &[Num<'b>]) -> Num<'b> {
    match vector {
        [scalar] => scalar.abs(),
        _ => Num::dot(vector.iter().map(|&item| (item, item))).sqrt(),
    }
}

fn zip<'b>(a: &Tensor<'b>, b: &Tensor<'b>, apply: impl Fn(Num<'b>, Num<'b>) -> Num<'b>) -> Vec<Num<'b>> {
    a.items.iter().zip(&b.items).map(|(&a, &b)| apply(a, b)).collect()
}

pub fn distance<'b>(points: &[Tensor<'b>]) -> Vec<Num<'b>> {
    vec![length(&zip(&points[0], &points[1], |a, b| a - b))]
}

/// The products are not fused, so that parallel vectors give exactly zero.
pub fn cross<'b>(vectors: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let (a, b) = (&vectors[0].items, &vectors[1].items);
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]).to_vec()
}

pub fn normalize<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let vector = &arguments[0];
    if let [scalar] = vector.items[..] {
        return vec![sign(scalar)];
    }
    let scale = vector.dot(vector).inverse_sqrt();
    vector.items.iter().map(|&item| item * scale).collect()
}

pub fn face_forward<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let facing = arguments[2].dot(&arguments[1]);
    arguments[0].items.iter().map(|&item| Num::select(facing.lt(facing.literal(0)), item, -item)).collect()
}

pub fn reflect<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let along = arguments[1].dot(&arguments[0]);
    zip(&arguments[0], &arguments[1], |incident, normal| (along + along).fnma(normal, incident))
}

pub fn refract<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let (along, eta) = (arguments[1].dot(&arguments[0]), arguments[2].items[0]);
    let (zero, one) = (eta.literal(0), eta.literal(1));
    let k = (eta * eta).fnma(along.fnma(along, one), one);
    let bend = eta.fma(along, k.sqrt());
    zip(&arguments[0], &arguments[1], |incident, normal| {
        Num::select(k.lt(zero), zero, bend.fnma(normal, eta * incident))
    })
}

pub fn combine<'b>(vector: &Tensor<'b>, join: fn(Bool<'b>, Bool<'b>) -> Bool<'b>) -> Vec<Num<'b>> {
    vector.items.iter().map(|item| item.truth()).reduce(join).into_iter().map(Num::from).collect()
}

pub fn outer_product<'b>(vectors: &[Tensor<'b>]) -> Vec<Num<'b>> {
    vectors[1].items.iter().flat_map(|&factor| vectors[0].items.iter().map(move |&item| item * factor)).collect()
}

pub fn transpose<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let (matrix, columns) = (&arguments[0], arguments[0].columns());
    (0..matrix.items.len()).map(|index| matrix.at(index % columns, index / columns)).collect()
}

/// The determinant without one column and one row. The builder merges the products that minors share.
fn minor<'b>(matrix: &Tensor<'b>, column: usize, row: usize) -> Num<'b> {
    let kept = (0..matrix.items.len()).filter(|index| index / matrix.rows != column && index % matrix.rows != row);
    determinant(&Tensor { rows: matrix.rows - 1, items: kept.map(|index| matrix.items[index]).collect() })
}

pub fn determinant<'b>(matrix: &Tensor<'b>) -> Num<'b> {
    match matrix.items[..] {
        [only] => only,
        [a, b, c, d] => a * d - b * c,
        _ => (1..matrix.rows).fold(matrix.at(0, 0) * minor(matrix, 0, 0), |sum, row| {
            let (entry, minor) = (matrix.at(0, row), minor(matrix, 0, row));
            if row % 2 == 0 { entry.fma(minor, sum) } else { entry.fnma(minor, sum) }
        }),
    }
}

pub fn inverse<'b>(arguments: &[Tensor<'b>]) -> Vec<Num<'b>> {
    let (matrix, size) = (&arguments[0], arguments[0].rows);
    let scale = matrix.items[0].literal(1) / determinant(matrix);
    let entry = |column, row| minor(matrix, row, column) * if (column + row) % 2 == 0 { scale } else { -scale };
    (0..size * size).map(|index| entry(index / size, index % size)).collect()
}
