//! The matrix stacks and the clip planes (GL 4.6 §12.1.1 and §13.7).

use std::cell::OnceCell;

use tilegl_glsl::state_var::MatrixName;

use super::matrix::{Matrix, Vector};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::legacy::Reading;
use crate::gl::state::group::Changes;

const PROGRAM_MATRICES: usize = tilegl_glsl::limits::PROGRAM_MATRICES as usize;
const STACK_DEPTH: usize = 64;
const MODEL_VIEW: usize = 0;
const PROJECTION: usize = 1;
const FIRST_TEXTURE: usize = 2;
const FIRST_PROGRAM: usize = FIRST_TEXTURE + limits::TEXTURE_COORDS;

/// What `GL_TRANSFORM_BIT` saves.
#[derive(Clone)]
pub struct Transform {
    mode: u32,
    /// In eye space.
    pub planes: [Vector; limits::CLIP_PLANES],
}

#[derive(Clone)]
pub struct Entry {
    pub matrix: Matrix,
    inverse: OnceCell<Matrix>,
}

#[derive(Default)]
struct Stack {
    top: Entry,
    below: Vec<Entry>,
}

#[derive(Default)]
pub struct Matrices([Stack; FIRST_PROGRAM + PROGRAM_MATRICES]);

getters!(Transform { mode: u32 });

impl Default for Transform {
    fn default() -> Transform {
        Transform { mode: GL_MODELVIEW, planes: Default::default() }
    }
}

impl Default for Entry {
    fn default() -> Entry {
        Entry::from(Matrix::IDENTITY)
    }
}

impl From<Matrix> for Entry {
    fn from(matrix: Matrix) -> Entry {
        Entry { matrix, inverse: OnceCell::new() }
    }
}

impl Entry {
    pub fn inverse(&self) -> &Matrix {
        self.inverse.get_or_init(|| self.matrix.inverse())
    }
}

impl Matrices {
    pub fn model_view(&self) -> &Entry {
        &self.0[MODEL_VIEW].top
    }

    pub fn projection(&self) -> &Entry {
        &self.0[PROJECTION].top
    }

    pub fn texture(&self, unit: usize) -> &Entry {
        &self.0[FIRST_TEXTURE + unit].top
    }

    pub fn column(&self, name: MatrixName, inverse: bool, transpose: bool, column: usize) -> Vector {
        let pick = |entry: &Entry| {
            let matrix = if inverse { entry.inverse() } else { &entry.matrix };
            if transpose { matrix.row(column) } else { matrix.0[column] }
        };
        match name {
            MatrixName::ModelView => pick(self.model_view()),
            MatrixName::Projection => pick(self.projection()),
            MatrixName::Texture(unit) => pick(self.texture(unit.into())),
            MatrixName::Program(index) => pick(&self.0[FIRST_PROGRAM + usize::from(index)].top),
            MatrixName::ModelViewProjection => {
                let (model_view, projection) = (self.model_view(), self.projection());
                let (left, right) = match inverse {
                    false => (&projection.matrix, &model_view.matrix),
                    true => (model_view.inverse(), projection.inverse()),
                };
                if transpose { right.transform_plane(left.row(column)) } else { left.transform(right.0[column]) }
            }
        }
    }
}

fn read_matrix<T: Number>(values: In<T>) -> GlResult<Matrix> {
    Ok(Matrix(bytemuck::cast(values.array::<16>()?.map(T::to_f32))))
}

fn require_volume(sides: [f64; 6]) -> GlResult {
    require!(sides.chunks(2).all(|pair| pair[0] != pair[1]), GL_INVALID_VALUE, "opposite planes must differ");
    Ok(())
}

fn plane_index(plane: u32) -> GlResult<usize> {
    let index = plane.wrapping_sub(GL_CLIP_PLANE0) as usize;
    if index < limits::CLIP_PLANES { Ok(index) } else { Err(GlError::bad_enum("plane", plane)) }
}

impl Reading<'_> {
    /// In eye space, or else in clip space.
    pub fn clip_planes(&self, eye_space: bool) -> [Vector; limits::CLIP_PLANES] {
        let planes = self.legacy.fixed.transform.planes;
        if eye_space {
            planes
        } else {
            planes.map(|plane| self.legacy.fixed.matrices.projection().inverse().transform_plane(plane))
        }
    }
}

impl Context {
    fn stack_index(&self, mode: u32) -> GlResult<usize> {
        match mode {
            GL_MODELVIEW => Ok(MODEL_VIEW),
            GL_PROJECTION => Ok(PROJECTION),
            GL_TEXTURE => Ok(FIRST_TEXTURE + self.state.coordinate_unit()?),
            GL_MATRIX0_ARB..=GL_MATRIX7_ARB => Ok(FIRST_PROGRAM + (mode - GL_MATRIX0_ARB) as usize),
            _ => Err(GlError::bad_enum("mode", mode)),
        }
    }

    fn edit_stack(&mut self, edit: impl FnOnce(&mut Stack) -> GlResult) -> GlResult {
        let index = self.stack_index(self.legacy.fixed.transform.mode)?;
        let stack = &mut self.legacy.fixed.adjust().matrices.0[index];
        // The vertex stage leaves out a texture matrix that does nothing.
        let is_skipped =
            |stack: &Stack| (FIRST_TEXTURE..FIRST_PROGRAM).contains(&index) && stack.top.matrix == Matrix::IDENTITY;
        let was_skipped = is_skipped(stack);
        edit(stack)?;
        if is_skipped(stack) != was_skipped {
            self.legacy.fixed.mark(Changes::FIXED_CODE);
        }
        Ok(())
    }

    fn replace_matrix(&mut self, replace: impl FnOnce(&Matrix) -> Matrix) -> GlResult {
        self.edit_stack(|stack| {
            stack.top = replace(&stack.top.matrix).into();
            Ok(())
        })
    }

    fn multiply_by(&mut self, matrix: Matrix) -> GlResult {
        self.replace_matrix(|top| top.times(&matrix))
    }

    #[doc(alias = "glMatrixMode")]
    pub fn matrix_mode(&mut self, mode: u32) -> GlResult {
        if self.api.known("mode", mode)? != GL_TEXTURE {
            self.stack_index(mode)?;
        }
        self.legacy.fixed.adjust().transform.mode = mode;
        Ok(())
    }

    #[doc(alias = "glPushMatrix")]
    pub fn push_matrix(&mut self) -> GlResult {
        self.edit_stack(|stack| {
            require!(stack.below.len() + 1 < STACK_DEPTH, GL_STACK_OVERFLOW, "the stack holds {STACK_DEPTH} matrices");
            stack.below.push(stack.top.clone());
            Ok(())
        })
    }

    #[doc(alias = "glPopMatrix")]
    pub fn pop_matrix(&mut self) -> GlResult {
        self.edit_stack(|stack| {
            stack.top = stack.below.pop().ok_or_else(|| error!(GL_STACK_UNDERFLOW, "no matrix was pushed"))?;
            Ok(())
        })
    }

    #[doc(alias = "glLoadIdentity")]
    pub fn load_identity(&mut self) -> GlResult {
        self.replace_matrix(|_| Matrix::IDENTITY)
    }

    #[doc(alias = "glLoadMatrix{f,d}")]
    pub fn load_matrix<T: Number>(&mut self, values: In<T>) -> GlResult {
        read_matrix(values).and_then(|matrix| self.replace_matrix(|_| matrix))
    }

    #[doc(alias = "glLoadTransposeMatrix{f,d}")]
    pub fn load_transpose_matrix<T: Number>(&mut self, values: In<T>) -> GlResult {
        read_matrix(values).and_then(|matrix| self.replace_matrix(|_| matrix.transposed()))
    }

    #[doc(alias = "glMultMatrix{f,d}")]
    pub fn multiply_matrix<T: Number>(&mut self, values: In<T>) -> GlResult {
        self.multiply_by(read_matrix(values)?)
    }

    #[doc(alias = "glMultTransposeMatrix{f,d}")]
    pub fn multiply_transpose_matrix<T: Number>(&mut self, values: In<T>) -> GlResult {
        self.multiply_by(read_matrix(values)?.transposed())
    }

    #[doc(alias = "glRotate{f,d}")]
    pub fn rotate(&mut self, degrees: f64, x: f64, y: f64, z: f64) -> GlResult {
        self.multiply_by(Matrix::rotation(degrees, [x, y, z]))
    }

    #[doc(alias = "glTranslate{f,d}")]
    pub fn translate(&mut self, x: f32, y: f32, z: f32) -> GlResult {
        self.multiply_by(Matrix::translation([x, y, z]))
    }

    #[doc(alias = "glScale{f,d}")]
    pub fn scale(&mut self, x: f32, y: f32, z: f32) -> GlResult {
        self.multiply_by(Matrix::scaling([x, y, z]))
    }

    #[doc(alias = "glOrtho")]
    pub fn ortho<T: Number>(&mut self, sides: In<T>) -> GlResult {
        let sides = sides.array()?.map(T::to_f64);
        require_volume(sides)?;
        self.multiply_by(Matrix::orthographic(sides))
    }

    #[doc(alias = "glFrustum")]
    pub fn frustum<T: Number>(&mut self, sides: In<T>) -> GlResult {
        let sides @ [.., near, far] = sides.array::<6>()?.map(T::to_f64);
        require_volume(sides)?;
        require!(
            near > 0.0 && far > 0.0,
            GL_INVALID_VALUE,
            "near is {near} and far is {far}, and both must be positive"
        );
        self.multiply_by(Matrix::frustum(sides))
    }

    /// A plane in object space, as the eye sees it.
    pub(in crate::gl::legacy) fn plane_in_eye_space(&self, plane: Vector) -> Vector {
        self.legacy.fixed.matrices.model_view().inverse().transform_plane(plane)
    }

    #[doc(alias = "glClipPlane")]
    pub fn clip_plane<T: Number>(&mut self, plane: u32, equation: In<T>) -> GlResult {
        self.legacy.fixed.reshape().transform.planes[plane_index(plane)?] =
            self.plane_in_eye_space(equation.array()?.map(T::to_f32));
        Ok(())
    }

    #[doc(alias = "glGetClipPlane")]
    pub fn get_clip_plane<T: Number>(&mut self, plane: u32, out: Out<T>) -> GlResult {
        plane_index(plane).map(|index| Values::from(self.legacy.fixed.transform.planes[index]).write(out))
    }

    pub(in crate::gl::legacy) fn top_matrix(&self, mode: u32) -> GlResult<[f32; 16]> {
        Ok(bytemuck::cast(self.queried_stack(mode)?.top.matrix.0))
    }

    /// `GL_NONE` stands for the current mode.
    fn queried_stack(&self, mode: u32) -> GlResult<&Stack> {
        Ok(&self.legacy.fixed.matrices.0
            [self.stack_index(if mode == GL_NONE { self.legacy.fixed.transform.mode } else { mode })?])
    }
}

macro_rules! rows {
    ($($mode:ident: $matrix:ident $transposed:ident $depth:ident $max_depth:ident;)*) => {
        &[
            $(Row::checked($matrix, |c| Ok(c.queried_stack($mode)?.top.matrix.0.as_flattened().into())),
            Row::checked($transposed, |c| Ok(c.queried_stack($mode)?.top.matrix.transposed().0.as_flattened().into())),
            Row::checked($depth, |c| Ok((c.queried_stack($mode)?.below.len() + 1).into())),
            Row::new($max_depth, |_| STACK_DEPTH.into()),)*
            Row::new(GL_MATRIX_MODE, |c| c.legacy.fixed.transform.mode.into()),
            Row::new(GL_MAX_PROGRAM_MATRICES_ARB, |_| PROGRAM_MATRICES.into()),
        ]
    };
}

pub const QUERIES: &[Row] = rows! {
    GL_MODELVIEW: GL_MODELVIEW_MATRIX GL_TRANSPOSE_MODELVIEW_MATRIX GL_MODELVIEW_STACK_DEPTH
        GL_MAX_MODELVIEW_STACK_DEPTH;
    GL_PROJECTION: GL_PROJECTION_MATRIX GL_TRANSPOSE_PROJECTION_MATRIX GL_PROJECTION_STACK_DEPTH
        GL_MAX_PROJECTION_STACK_DEPTH;
    GL_TEXTURE: GL_TEXTURE_MATRIX GL_TRANSPOSE_TEXTURE_MATRIX GL_TEXTURE_STACK_DEPTH GL_MAX_TEXTURE_STACK_DEPTH;
    GL_NONE: GL_CURRENT_MATRIX_ARB GL_TRANSPOSE_CURRENT_MATRIX_ARB GL_CURRENT_MATRIX_STACK_DEPTH_ARB
        GL_MAX_PROGRAM_MATRIX_STACK_DEPTH_ARB;
};
