//! The enum of each type of the shading language.

use tilegl_glsl::{Base, Numeric, Type};
use tilegl_interface::{Dimensions, ImageShape, Sampler, TexelType};

use crate::gl::base::prelude::*;

fn numeric_enum(Numeric { base, rows, columns }: Numeric) -> u32 {
    const FLOAT_MATRICES: [[u32; 3]; 3] = [
        [GL_FLOAT_MAT2, GL_FLOAT_MAT2X3, GL_FLOAT_MAT2X4],
        [GL_FLOAT_MAT3X2, GL_FLOAT_MAT3, GL_FLOAT_MAT3X4],
        [GL_FLOAT_MAT4X2, GL_FLOAT_MAT4X3, GL_FLOAT_MAT4],
    ];
    const DOUBLE_MATRICES: [[u32; 3]; 3] = [
        [GL_DOUBLE_MAT2, GL_DOUBLE_MAT2X3, GL_DOUBLE_MAT2X4],
        [GL_DOUBLE_MAT3X2, GL_DOUBLE_MAT3, GL_DOUBLE_MAT3X4],
        [GL_DOUBLE_MAT4X2, GL_DOUBLE_MAT4X3, GL_DOUBLE_MAT4],
    ];
    let (scalar, vector, matrices) = match base {
        Base::Bool => (GL_BOOL, GL_BOOL_VEC2, FLOAT_MATRICES),
        Base::Int => (GL_INT, GL_INT_VEC2, FLOAT_MATRICES),
        Base::Uint => (GL_UNSIGNED_INT, GL_UNSIGNED_INT_VEC2, FLOAT_MATRICES),
        Base::Float => (GL_FLOAT, GL_FLOAT_VEC2, FLOAT_MATRICES),
        Base::Double => (GL_DOUBLE, GL_DOUBLE_VEC2, DOUBLE_MATRICES),
        Base::Int64 => (GL_INT64_ARB, GL_INT64_VEC2_ARB, DOUBLE_MATRICES),
        Base::Uint64 => (GL_UNSIGNED_INT64_ARB, GL_UNSIGNED_INT64_VEC2_ARB, DOUBLE_MATRICES),
    };
    match (columns, rows) {
        (1, 1) => scalar,
        (1, _) => vector + u32::from(rows - 2),
        _ => matrices[usize::from(columns - 2)][usize::from(rows - 2)],
    }
}

fn sampler_enum(Sampler { dimensions, arrayed, shadow, texel }: Sampler) -> u32 {
    let [float, int, uint, comparing] = match (dimensions, arrayed) {
        (Dimensions::One, false) => {
            [GL_SAMPLER_1D, GL_INT_SAMPLER_1D, GL_UNSIGNED_INT_SAMPLER_1D, GL_SAMPLER_1D_SHADOW]
        }
        (Dimensions::Two, false) => {
            [GL_SAMPLER_2D, GL_INT_SAMPLER_2D, GL_UNSIGNED_INT_SAMPLER_2D, GL_SAMPLER_2D_SHADOW]
        }
        (Dimensions::Three, _) => [GL_SAMPLER_3D, GL_INT_SAMPLER_3D, GL_UNSIGNED_INT_SAMPLER_3D, GL_NONE],
        (Dimensions::Cube, false) => {
            [GL_SAMPLER_CUBE, GL_INT_SAMPLER_CUBE, GL_UNSIGNED_INT_SAMPLER_CUBE, GL_SAMPLER_CUBE_SHADOW]
        }
        (Dimensions::One, true) => {
            [GL_SAMPLER_1D_ARRAY, GL_INT_SAMPLER_1D_ARRAY, GL_UNSIGNED_INT_SAMPLER_1D_ARRAY, GL_SAMPLER_1D_ARRAY_SHADOW]
        }
        (Dimensions::Two, true) => {
            [GL_SAMPLER_2D_ARRAY, GL_INT_SAMPLER_2D_ARRAY, GL_UNSIGNED_INT_SAMPLER_2D_ARRAY, GL_SAMPLER_2D_ARRAY_SHADOW]
        }
        (Dimensions::Cube, true) => [
            GL_SAMPLER_CUBE_MAP_ARRAY,
            GL_INT_SAMPLER_CUBE_MAP_ARRAY,
            GL_UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY,
            GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW,
        ],
        (Dimensions::Rectangle, _) => {
            [GL_SAMPLER_2D_RECT, GL_INT_SAMPLER_2D_RECT, GL_UNSIGNED_INT_SAMPLER_2D_RECT, GL_SAMPLER_2D_RECT_SHADOW]
        }
        (Dimensions::External, _) => [GL_SAMPLER_EXTERNAL_OES; 4],
        (Dimensions::Buffer, _) => [GL_SAMPLER_BUFFER, GL_INT_SAMPLER_BUFFER, GL_UNSIGNED_INT_SAMPLER_BUFFER, GL_NONE],
        (Dimensions::Multisample, false) => {
            [GL_SAMPLER_2D_MULTISAMPLE, GL_INT_SAMPLER_2D_MULTISAMPLE, GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE, GL_NONE]
        }
        (Dimensions::Multisample, true) => [
            GL_SAMPLER_2D_MULTISAMPLE_ARRAY,
            GL_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
            GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY,
            GL_NONE,
        ],
    };
    match texel {
        TexelType::Float if shadow => comparing,
        TexelType::Float => float,
        TexelType::Int => int,
        TexelType::Uint => uint,
    }
}

/// The registry lists the shapes in the same order for each type of texel.
fn image_enum(ImageShape { dimensions, arrayed, texel }: ImageShape) -> u32 {
    let float = match (dimensions, arrayed) {
        (Dimensions::One, false) => GL_IMAGE_1D,
        (Dimensions::One, true) => GL_IMAGE_1D_ARRAY,
        (Dimensions::Two, false) | (Dimensions::External, _) => GL_IMAGE_2D,
        (Dimensions::Two, true) => GL_IMAGE_2D_ARRAY,
        (Dimensions::Three, _) => GL_IMAGE_3D,
        (Dimensions::Cube, false) => GL_IMAGE_CUBE,
        (Dimensions::Cube, true) => GL_IMAGE_CUBE_MAP_ARRAY,
        (Dimensions::Rectangle, _) => GL_IMAGE_2D_RECT,
        (Dimensions::Buffer, _) => GL_IMAGE_BUFFER,
        (Dimensions::Multisample, false) => GL_IMAGE_2D_MULTISAMPLE,
        (Dimensions::Multisample, true) => GL_IMAGE_2D_MULTISAMPLE_ARRAY,
    };
    let first = match texel {
        TexelType::Float => GL_IMAGE_1D,
        TexelType::Int => GL_INT_IMAGE_1D,
        TexelType::Uint => GL_UNSIGNED_INT_IMAGE_1D,
    };
    first + (float - GL_IMAGE_1D)
}

pub fn type_enum(ty: &Type) -> u32 {
    match *ty {
        Type::Numeric(numeric) => numeric_enum(numeric),
        Type::Sampler(sampler) => sampler_enum(sampler),
        Type::Image(shape) => image_enum(shape),
        Type::Counter => GL_UNSIGNED_INT_ATOMIC_COUNTER,
        _ => GL_NONE,
    }
}
