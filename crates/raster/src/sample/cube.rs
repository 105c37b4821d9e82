//! The faces of a cube map (GL 4.6 §8.13).

use tilegl_shader::{Bool, Float, Handle, Int};

#[derive(Clone, Copy)]
pub(super) struct Face<'b> {
    is_x: Bool<'b>,
    /// Never with `is_x`.
    is_y: Bool<'b>,
    /// The sign bit of the major axis.
    sign: Int<'b>,
}

impl<'b> Face<'b> {
    /// A tie goes to z, and then to y.
    pub fn facing([x, y, z]: [Float<'b>; 3]) -> Face<'b> {
        let is_x = x.abs().gt(y.abs().max(z.abs()));
        let is_y = !is_x & y.abs().gt(z.abs());
        Face { is_x, is_y, sign: is_x.select(x, is_y.select(y, z)).sign_bit() }
    }

    fn from_index(index: Int<'b>) -> Face<'b> {
        Face { is_x: index.lt(2), is_y: (index >> 1).eq(1), sign: index << 31 }
    }

    pub fn index(self) -> Int<'b> {
        let b = self.sign.builder();
        self.is_x.select(b.int(0), self.is_y.select(b.int(2), 4)) | (self.sign >> 31)
    }

    /// A vector along the face's s, its t and its outward normal.
    fn to_local(self, [x, y, z]: [Float<'b>; 3]) -> [Float<'b>; 3] {
        let Face { is_x, is_y, sign } = self;
        let s = is_y.select(x, is_x.select(-z, x).flip_sign(sign));
        [s, is_y.select(z.flip_sign(sign), -y), is_x.select(x, is_y.select(y, z)).flip_sign(sign)]
    }

    fn to_global(self, [s, t, normal]: [Float<'b>; 3]) -> [Float<'b>; 3] {
        let Face { is_x, is_y, sign } = self;
        let (major, signed_s) = (normal.flip_sign(sign), s.flip_sign(sign));
        let z = is_x.select(-signed_s, is_y.select(t.flip_sign(sign), major));
        [is_x.select(major, is_y.select(s, signed_s)), is_y.select(major, -t), z]
    }

    pub fn coordinates(self, direction: [Float<'b>; 3]) -> [Float<'b>; 2] {
        let [s, t, normal] = self.to_local(direction);
        [s, t].map(|side| side.fma(0.5 / normal, 0.5))
    }

    /// The derivative of `coordinates`, from that of the direction.
    pub fn gradient(self, direction: [Float<'b>; 3], gradient: [Float<'b>; 3]) -> [Float<'b>; 2] {
        let (at, change) = (self.to_local(direction), self.to_local(gradient));
        let half_inverse = 0.5 / at[2];
        let growth = change[2] * (half_inverse + half_inverse);
        [0, 1].map(|axis| at[axis].fnma(growth, change[axis]) * half_inverse)
    }
}

/// The column, row and face of a texel that may be one step off the edge of its face.
pub(super) fn fold_over_edge<'b>(texel: [Int<'b>; 2], face: Int<'b>, size: Float<'b>) -> [Int<'b>; 3] {
    // In half texels from the cube's centre, a face is at `size` and its last texel at `size - 1`.
    let [s, t] = texel.map(|index| index.to_float().fma(2.0, 1.0 - size));
    let is_outside = s.abs().max(t.abs()).gt(size);
    let local = [s.clamp(-size, size), t.clamp(-size, size), is_outside.select(size - 1.0, size)];
    let direction = Face::from_index(face).to_global(local);
    let face = Face::facing(direction);
    let [s, t, _] = face.to_local(direction);
    let [column, row] = [s, t].map(|side| (side + size).to_int() >> 1);
    [column, row, face.index()]
}

/// [`fold_over_edge`] for one texel. Past a corner it gives one that is near.
pub(super) fn fold_texel(texel: [i32; 2], face: u32, size: i32) -> [i32; 3] {
    /// For each face, the axis of its s, its t and its normal. They count from one, and are negative if it runs backwards.
    const AXES: [[i32; 3]; 6] = [[-3, -2, 1], [3, -2, -1], [1, 3, 2], [1, -3, -2], [1, -2, 3], [-1, -2, -3]];
    let [s, t] = texel.map(|index| 2 * index + 1 - size);
    let local = [s.clamp(-size, size), t.clamp(-size, size), size - i32::from(s.abs().max(t.abs()) > size)];
    let along = |axis: i32| {
        let own = AXES[face as usize].into_iter().zip(local).filter(|(own, _)| own.abs() == axis.abs());
        own.map(|(own, length)| (own * axis).signum() * length).sum::<i32>()
    };
    let facing = (0..6).max_by_key(|&other| along(AXES[other][2])).unwrap_or(0);
    let [column, row] = [0, 1].map(|side| ((along(AXES[facing][side]) + size) >> 1).min(size - 1));
    [column, row, facing as i32]
}
