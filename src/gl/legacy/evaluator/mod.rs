//! Evaluators (GL 4.6 §21.1).

pub mod map;

use std::collections::btree_map::{BTreeMap, Entry};

use map::Map;
use smallvec::SmallVec;
use tilegl_interface::attribute;

use super::fixed::matrix::unit_vector;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::state::current::CurrentValue;

/// The distance from a target for curves to the same for surfaces.
const TO_SURFACE: u32 = GL_MAP2_COLOR_4 - GL_MAP1_COLOR_4;

#[derive(Default)]
pub struct Evaluators {
    /// By target. One that is absent has its first value.
    maps: BTreeMap<u32, Map>,
    pub grids: Grids,
}

/// That of curves, then u and v of surfaces.
#[derive(Clone, Copy)]
pub struct Grids([Grid; 3]);

#[derive(Clone, Copy)]
struct Grid {
    segments: i32,
    domain: [f32; 2],
}

impl Default for Grids {
    fn default() -> Grids {
        Grids([Grid { segments: 1, domain: [0.0, 1.0] }; 3])
    }
}

impl Grid {
    fn new(segments: i32, domain: [f32; 2]) -> GlResult<Grid> {
        require!(segments > 0, GL_INVALID_VALUE, "the grid has {segments} segments, and must have some");
        Ok(Grid { segments, domain })
    }

    /// The last point is exact, so that neighbouring meshes meet.
    fn point(self, index: i64) -> f32 {
        let Grid { segments, domain: [low, high] } = self;
        if index == segments.into() { high } else { index as f32 * ((high - low) / segments as f32) + low }
    }
}

impl Evaluators {
    fn map(&mut self, target: u32) -> GlResult<&Map> {
        Ok(match self.maps.entry(target) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Map::initial(target)?),
        })
    }
}

/// The surface's normal, from a homogeneous point and its two derivatives.
fn surface_normal([point, along_u, along_v]: [[f64; 4]; 3]) -> [f32; 4] {
    let [a, b] = [along_u, along_v].map(|slope| [0, 1, 2].map(|axis| slope[axis] * point[3] - point[axis] * slope[3]));
    let [x, y, z] = unit_vector([(1, 2), (2, 0), (0, 1)].map(|(i, j)| (a[i] * b[j] - a[j] * b[i]) as f32));
    [x, y, z, 1.0]
}

impl Context {
    /// Makes a vertex from the enabled maps for curves, or with `shift` for surfaces. No current value changes.
    fn evaluate(&mut self, shift: u32, at: [f32; 2]) -> GlResult {
        let mut best = |targets: std::ops::RangeInclusive<u32>| {
            let target = targets.rev().map(|target| target + shift).find(|&target| self.state.enabled.has(target))?;
            Some(self.legacy.evaluators.map(target).ok()?.evaluate(at))
        };
        let Some(vertex) = best(GL_MAP1_VERTEX_3..=GL_MAP1_VERTEX_4) else { return Ok(()) };
        let narrow = |[value, ..]: [[f64; 4]; 3]| value.map(|value| value as f32);
        let color = best(GL_MAP1_COLOR_4..=GL_MAP1_COLOR_4).map(narrow);
        let tex_coord = best(GL_MAP1_TEXTURE_COORD_1..=GL_MAP1_TEXTURE_COORD_4).map(narrow);
        let mut normal = best(GL_MAP1_NORMAL..=GL_MAP1_NORMAL).map(narrow);
        if shift == TO_SURFACE && self.state.enabled.has(GL_AUTO_NORMAL) {
            normal = Some(surface_normal(vertex));
        }
        let mut saved = SmallVec::<[(usize, CurrentValue); 3]>::new();
        for (location, value) in
            [(attribute::COLOR, color), (attribute::TEX_COORD, tex_coord), (attribute::NORMAL, normal)]
        {
            if let Some(value) = value {
                saved.push((location as usize, self.state.current[location as usize]));
                self.vertices().set_floats(location, &value)?;
            }
        }
        self.vertices().set_floats(attribute::POSITION, &narrow(vertex))?;
        saved.into_iter().try_for_each(|(location, value)| self.vertices().set_attribute(location, value))
    }

    #[doc(alias = "glEvalCoord{1,2}{f,d}{,v}")]
    pub fn eval_coord<T: Number>(&mut self, at: &[T]) -> GlResult {
        match *at {
            [u, v] => self.evaluate(TO_SURFACE, [u.to_f32(), v.to_f32()]),
            _ => self.evaluate(0, [at[0].to_f32(), 0.0]),
        }
    }

    #[doc(alias = "glEvalPoint1")]
    pub fn curve_point(&mut self, i: i64) -> GlResult {
        self.eval_coord(&[self.legacy.evaluators.grids.0[0].point(i)])
    }

    #[doc(alias = "glEvalPoint2")]
    pub fn surface_point(&mut self, i: i64, j: i64) -> GlResult {
        let [_, u, v] = self.legacy.evaluators.grids.0;
        self.eval_coord(&[u.point(i), v.point(j)])
    }

    #[doc(alias = "glMapGrid1{f,d}")]
    pub fn curve_grid(&mut self, segments: i32, u1: f32, u2: f32) -> GlResult {
        Grid::new(segments, [u1, u2]).map(|grid| self.legacy.evaluators.grids.0[0] = grid)
    }

    #[doc(alias = "glMapGrid2{f,d}")]
    pub fn surface_grid(&mut self, u_segments: i32, u1: f32, u2: f32, v_segments: i32, v1: f32, v2: f32) -> GlResult {
        let grids = [Grid::new(u_segments, [u1, u2])?, Grid::new(v_segments, [v1, v2])?];
        self.legacy.evaluators.grids.0[1..].copy_from_slice(&grids);
        Ok(())
    }

    #[doc(alias = "glEvalMesh1")]
    pub fn curve_mesh(&mut self, mode: u32, first: i64, last: i64) -> GlResult {
        let mode = if one_of("mode", mode, &[GL_POINT, GL_LINE])? == GL_POINT { GL_POINTS } else { GL_LINE_STRIP };
        self.block_of(mode, first..last + 1, Context::curve_point)
    }

    #[doc(alias = "glEvalMesh2")]
    pub fn surface_mesh(&mut self, mode: u32, i1: i64, i2: i64, j1: i64, j2: i64) -> GlResult {
        let row = |context: &mut Context, mode, j| {
            context.block_of(mode, i1..i2 + 1, |context, i| context.surface_point(i, j))
        };
        match one_of("mode", mode, &[GL_POINT, GL_LINE, GL_FILL])? {
            GL_POINT => (j1..=j2).try_for_each(|j| row(self, GL_POINTS, j)),
            GL_LINE => {
                (j1..=j2).try_for_each(|j| row(self, GL_LINE_STRIP, j))?;
                (i1..=i2).try_for_each(|i| {
                    self.block_of(GL_LINE_STRIP, j1..j2 + 1, |context, j| context.surface_point(i, j))
                })
            }
            _ => (j1..j2).try_for_each(|j| {
                self.block_of(GL_QUAD_STRIP, i1..i2 + 1, |context, i| {
                    (j..=j + 1).try_for_each(|j| context.surface_point(i, j))
                })
            }),
        }
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_MAP1_GRID_SEGMENTS, |c| c.legacy.evaluators.grids.0[0].segments.into()),
    Row::new(GL_MAP1_GRID_DOMAIN, |c| c.legacy.evaluators.grids.0[0].domain.into()),
    Row::new(GL_MAP2_GRID_SEGMENTS, |c| [1, 2].map(|axis| c.legacy.evaluators.grids.0[axis].segments).into()),
    Row::new(GL_MAP2_GRID_DOMAIN, |c| {
        [1, 2].map(|axis| c.legacy.evaluators.grids.0[axis].domain).as_flattened().into()
    }),
    Row::new(GL_MAX_EVAL_ORDER, |_| map::MAX_ORDER.into()),
];
