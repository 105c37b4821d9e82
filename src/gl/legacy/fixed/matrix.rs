//! 4×4 matrices, and the vector arithmetic that goes with them.

use std::array::from_fn;

use super::trigonometry::sin_cos_degrees;

pub type Vector = [f32; 4];

/// Its columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Matrix(pub [Vector; 4]);

pub fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]
}

/// A zero vector stays as it is.
pub fn unit_vector([x, y, z]: [f32; 3]) -> [f32; 3] {
    let length = (x * x + y * y + z * z).sqrt();
    [x, y, z].map(|value| if length > 0.0 { value / length } else { value })
}

impl Matrix {
    pub const IDENTITY: Matrix = Matrix::scaling([1.0; 3]);

    pub const fn scaling([x, y, z]: [f32; 3]) -> Matrix {
        Matrix([[x, 0.0, 0.0, 0.0], [0.0, y, 0.0, 0.0], [0.0, 0.0, z, 0.0], [0.0, 0.0, 0.0, 1.0]])
    }

    pub fn translation([x, y, z]: [f32; 3]) -> Matrix {
        let [a, b, c, _] = Matrix::IDENTITY.0;
        Matrix([a, b, c, [x, y, z, 1.0]])
    }

    /// An axis of no length turns nothing.
    pub fn rotation(degrees: f64, axis: [f64; 3]) -> Matrix {
        let length = axis.iter().map(|value| value * value).sum::<f64>().sqrt();
        if length == 0.0 {
            return Matrix::IDENTITY;
        }
        let ([x, y, z], (sine, cosine)) = (axis.map(|value| value / length), sin_cos_degrees(degrees));
        let (axis, cross) = ([x, y, z], [[0.0, z, -y], [-z, 0.0, x], [y, -x, 0.0]]);
        let mut matrix = Matrix::IDENTITY;
        for (column, row) in (0..3).flat_map(|column| (0..3).map(move |row| (column, row))) {
            let along = axis[column] * axis[row];
            let across = f64::from(u8::from(column == row)) - along;
            matrix.0[column][row] = (along + cosine * across + sine * cross[column][row]) as f32;
        }
        matrix
    }

    pub fn orthographic([left, right, bottom, top, near, far]: [f64; 6]) -> Matrix {
        let (width, height, depth) = (right - left, top - bottom, far - near);
        Matrix::narrowed([
            [2.0 / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 / height, 0.0, 0.0],
            [0.0, 0.0, -2.0 / depth, 0.0],
            [-(right + left) / width, -(top + bottom) / height, -(far + near) / depth, 1.0],
        ])
    }

    pub fn frustum([left, right, bottom, top, near, far]: [f64; 6]) -> Matrix {
        let (width, height, depth) = (right - left, top - bottom, far - near);
        Matrix::narrowed([
            [2.0 * near / width, 0.0, 0.0, 0.0],
            [0.0, 2.0 * near / height, 0.0, 0.0],
            [(right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0],
            [0.0, 0.0, -2.0 * far * near / depth, 0.0],
        ])
    }

    fn narrowed(columns: [[f64; 4]; 4]) -> Matrix {
        Matrix(columns.map(|column| column.map(|value| value as f32)))
    }

    pub fn row(&self, row: usize) -> Vector {
        self.0.map(|column| column[row])
    }

    pub fn transposed(&self) -> Matrix {
        Matrix(from_fn(|row| self.row(row)))
    }

    /// The matrix times a column.
    #[inline]
    pub fn transform(&self, [x, y, z, w]: Vector) -> Vector {
        let [a, b, c, d] = &self.0;
        from_fn(|row| a[row] * x + b[row] * y + c[row] * z + d[row] * w)
    }

    /// A row times the matrix.
    pub fn transform_plane(&self, plane: Vector) -> Vector {
        self.0.map(|column| dot(plane, column))
    }

    pub fn times(&self, other: &Matrix) -> Matrix {
        Matrix(other.0.map(|column| self.transform(column)))
    }

    /// The identity if there is no inverse.
    pub fn inverse(&self) -> Matrix {
        let m = self.0.map(|column| column.map(f64::from));
        let cofactor = |column: usize, row: usize| {
            let others = |skipped: usize| from_fn::<_, 3, _>(|index| index + usize::from(index >= skipped));
            let [a, b, c] = others(column).map(|column| others(row).map(|row| m[column][row]));
            let minor = a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0])
                + a[2] * (b[0] * c[1] - b[1] * c[0]);
            if (column + row) & 1 == 0 { minor } else { -minor }
        };
        let adjugate: [[f64; 4]; 4] = from_fn(|column| from_fn(|row| cofactor(row, column)));
        let scale = 1.0 / (0..4).map(|row| m[0][row] * adjugate[row][0]).sum::<f64>();
        if !scale.is_finite() {
            return Matrix::IDENTITY;
        }
        Matrix::narrowed(adjugate.map(|column| column.map(|value| value * scale)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_turn_is_exact() {
        assert_eq!(Matrix::rotation(90.0, [0.0, 0.0, 2.0]).transform([1.0, 0.0, 0.0, 1.0]), [0.0, 1.0, 0.0, 1.0]);
    }

    #[test]
    fn an_inverse_undoes_its_matrix() {
        let matrix = Matrix::frustum([-1.0, 2.0, -3.0, 1.0, 1.0, 9.0])
            .times(&Matrix::rotation(31.0, [1.0, 2.0, 3.0]))
            .times(&Matrix::translation([4.0, -5.0, 6.0]));
        let product = matrix.inverse().times(&matrix);
        let mut pairs = product.0.as_flattened().iter().zip(Matrix::IDENTITY.0.as_flattened());
        assert!(pairs.all(|(actual, expected)| (actual - expected).abs() < 1e-5), "{product:?}");
    }
}
