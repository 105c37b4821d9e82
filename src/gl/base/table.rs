//! Tables that pair GL's enums with the rasterizer's, read in either direction.

use super::prelude::*;

/// Width, height and depth, from as many of them as a command has.
pub fn checked_size(sides: &[i32]) -> GlResult<[u32; 3]> {
    let mut size = [1; 3];
    for ((side, &given), name) in size.iter_mut().zip(sides).zip(["width", "height", "depth"]) {
        *side = non_negative(name, given)? as u32;
    }
    Ok(size)
}

/// Zeros, or `GL_OUT_OF_MEMORY`.
pub fn zeroed(len: usize) -> GlResult<Vec<u8>> {
    bytemuck::try_zeroed_vec(len).map_err(|()| GlError::out_of_memory())
}

pub fn from_gl<T: Copy>(table: &[(u32, T)], argument: &str, name: u32) -> GlResult<T> {
    table.iter().find(|row| row.0 == name).map(|row| row.1).ok_or_else(|| GlError::bad_enum(argument, name))
}

pub fn name_in<T: PartialEq>(table: &[(u32, T)], value: T) -> u32 {
    table.iter().find(|row| row.1 == value).map_or(GL_NONE, |row| row.0)
}

pub fn to_gl<T: PartialEq>(table: &[(u32, T)], value: T) -> Values {
    name_in(table, value).into()
}

/// Which of front (0) and back (1) a face names.
pub fn sides(face: u32) -> GlResult<std::ops::Range<usize>> {
    match face {
        GL_FRONT => Ok(0..1),
        GL_BACK => Ok(1..2),
        GL_FRONT_AND_BACK => Ok(0..2),
        _ => Err(GlError::bad_enum("face", face)),
    }
}
