//! The polynomial maps of evaluators. A curve is kept as a surface of order 1 in v.

use std::array::from_fn;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::state::current::padded;

pub const MAX_ORDER: usize = 30;

/// The first value of each target, in the order of their enums. Its length is the target's number of components.
const INITIAL: [&[f32]; 9] = [
    &[1.0; 4],
    &[1.0],
    &[0.0, 0.0, 1.0],
    &[0.0],
    &[0.0; 2],
    &[0.0; 3],
    &[0.0, 0.0, 0.0, 1.0],
    &[0.0; 3],
    &[0.0, 0.0, 0.0, 1.0],
];

static MAP: Command = Command::listed("glMap");
type Point = [f64; 4];

#[derive(Clone)]
pub struct Map {
    target: u32,
    orders: [usize; 2],
    domains: [[f32; 2]; 2],
    /// v runs fastest. Missing components are 0, 0, 0 and 1.
    points: Vec<Point>,
}

/// One direction of a map, as a command gives it.
struct Axis {
    domain: [f32; 2],
    stride: i32,
    order: i32,
}

/// The dimensions and the first value of a target.
fn describe(target: u32) -> GlResult<(usize, &'static [f32])> {
    match target {
        GL_MAP1_COLOR_4..=GL_MAP1_VERTEX_4 => Ok((1, INITIAL[(target - GL_MAP1_COLOR_4) as usize])),
        GL_MAP2_COLOR_4..=GL_MAP2_VERTEX_4 => Ok((2, INITIAL[(target - GL_MAP2_COLOR_4) as usize])),
        _ => Err(GlError::bad_enum("target", target)),
    }
}

fn point<T: Number>(values: &[T]) -> Point {
    padded(values, |value| value.to_f32().into())
}

/// De Casteljau's algorithm: the point of the curve at `t`, and its derivative there.
fn curve(controls: impl Iterator<Item = Point>, t: f64) -> [Point; 2] {
    let mut points: smallvec::SmallVec<[Point; 8]> = controls.collect();
    let (degree, mut slope) = (points.len() - 1, [0.0; 4]);
    for len in (1..=degree).rev() {
        slope = from_fn(|axis| (points[1][axis] - points[0][axis]) * degree as f64);
        for index in 0..len {
            points[index] = from_fn(|axis| points[index][axis] * (1.0 - t) + points[index + 1][axis] * t);
        }
    }
    [points[0], slope]
}

impl Map {
    pub fn initial(target: u32) -> GlResult<Map> {
        Ok(Map { target, orders: [1; 2], domains: [[0.0, 1.0]; 2], points: vec![point(describe(target)?.1)] })
    }

    fn new<T: Number>(target: u32, axes: &[Axis], values: In<T>) -> GlResult<Map> {
        let (mut map, mut strides, (dimensions, initial)) = (Map::initial(target)?, [0; 2], describe(target)?);
        require!(dimensions == axes.len(), GL_INVALID_ENUM, "target cannot be {}", Named(target));
        let size = initial.len();
        for (index, &Axis { domain, stride, order }) in axes.iter().enumerate() {
            require!(domain[0] != domain[1], GL_INVALID_VALUE, "the ends of the domain must differ");
            require!(
                (1..=MAX_ORDER as i32).contains(&order),
                GL_INVALID_VALUE,
                "order is {order}, and must be from 1 to {MAX_ORDER}"
            );
            require!(stride >= size as i32, GL_INVALID_VALUE, "stride is {stride}, and must be at least {size}");
            (map.domains[index], map.orders[index], strides[index]) = (domain, order as usize, stride as usize);
        }
        let start = |index: usize| index / map.orders[1] * strides[0] + index % map.orders[1] * strides[1];
        let count = map.orders[0] * map.orders[1];
        let values = values.get(start(count - 1) + size)?;
        map.points = (0..count).map(|index| point(&values[start(index)..][..size])).collect();
        Ok(map)
    }

    /// The value, and its derivatives in u and in v.
    pub fn evaluate(&self, at: [f32; 2]) -> [Point; 3] {
        let [[u, u_span], [v, v_span]] = [0, 1].map(|axis| {
            let [low, high] = self.domains[axis].map(f64::from);
            [(f64::from(at[axis]) - low) / (high - low), high - low]
        });
        let rows: smallvec::SmallVec<[[Point; 2]; 8]> =
            self.points.chunks(self.orders[1]).map(|row| curve(row.iter().copied(), v)).collect();
        let ([value, along_u], [along_v, _]) =
            (curve(rows.iter().map(|row| row[0]), u), curve(rows.iter().map(|row| row[1]), u));
        [value, along_u.map(|slope| slope / u_span), along_v.map(|slope| slope / v_span)]
    }

    fn query(&self, name: u32) -> GlResult<Values> {
        let (dimensions, initial) = describe(self.target)?;
        Ok(match name {
            GL_ORDER => self.orders[..dimensions].into(),
            GL_DOMAIN => self.domains[..dimensions].as_flattened().into(),
            GL_COEFF => {
                self.points.iter().flat_map(|point| &point[..initial.len()]).copied().collect::<Vec<f64>>()[..].into()
            }
            _ => return Err(GlError::bad_enum("query", name)),
        })
    }
}

fn axis<T: Number>(domain: In<T>, stride: i32, order: i32) -> GlResult<Axis> {
    Ok(Axis { domain: domain.array()?.map(T::to_f32), stride, order })
}

impl Context {
    fn set_map(&mut self, map: GlResult<Map>) -> GlResult {
        let map = map?;
        require!(self.state.textures.active() == 0, GL_INVALID_OPERATION, "the active texture must be GL_TEXTURE0");
        self.legacy.evaluators.maps.insert(map.target, map);
        Ok(())
    }

    fn record_map(&mut self, map: GlResult<Map>) {
        self.record(&MAP, Box::new(move |context| context.set_map(map.clone())));
    }

    #[doc(alias = "glMap1{f,d}")]
    pub fn map_curve<T: Number>(
        &mut self,
        target: u32,
        domain: In<T>,
        stride: i32,
        order: i32,
        points: In<T>,
    ) -> GlResult {
        self.set_map(Map::new(target, &[axis(domain, stride, order)?], points))
    }

    #[doc(alias = "record:glMap1{f,d}")]
    pub fn record_curve<T: Number>(
        &mut self,
        target: u32,
        domain: In<T>,
        stride: i32,
        order: i32,
        points: In<T>,
    ) -> GlResult {
        axis(domain, stride, order).map(|axis| self.record_map(Map::new(target, &[axis], points)))
    }

    #[doc(alias = "glMap2{f,d}")]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub fn map_surface<T: Number>(
        &mut self,
        target: u32,
        u1: f32,
        u2: f32,
        u_stride: i32,
        u_order: i32,
        v: In<T>,
        v_stride: i32,
        v_order: i32,
        points: In<T>,
    ) -> GlResult {
        let axes = [Axis { domain: [u1, u2], stride: u_stride, order: u_order }, axis(v, v_stride, v_order)?];
        self.set_map(Map::new(target, &axes, points))
    }

    #[doc(alias = "record:glMap2{f,d}")]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub fn record_surface<T: Number>(
        &mut self,
        target: u32,
        u1: f32,
        u2: f32,
        u_stride: i32,
        u_order: i32,
        v: In<T>,
        v_stride: i32,
        v_order: i32,
        points: In<T>,
    ) -> GlResult {
        let u = Axis { domain: [u1, u2], stride: u_stride, order: u_order };
        axis(v, v_stride, v_order).map(|v| self.record_map(Map::new(target, &[u, v], points)))
    }

    #[doc(alias = "glGetMap{f,d,i}v")]
    pub fn get_map<T: Number>(&mut self, target: u32, name: u32, out: Out<T>) -> GlResult {
        self.get_map_bounded(target, name, i32::MAX, out)
    }

    #[doc(alias = "glGetnMap{f,d,i}v{,ARB}")]
    pub fn get_map_bounded<T: Number>(&mut self, target: u32, name: u32, room: i32, out: Out<T>) -> GlResult {
        let values = self.legacy.evaluators.map(target)?.query(name)?;
        let needed = values.count() * size_of::<T>();
        require!(
            needed as i64 <= room.into(),
            GL_INVALID_OPERATION,
            "bufSize is {room}, and the answer has {needed} bytes"
        );
        values.write(out);
        Ok(())
    }
}
