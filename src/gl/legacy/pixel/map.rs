//! `glPixelMap`: the look-up tables of pixel transfer.

use std::sync::Arc;

use tilegl_raster::format::Color;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::context::query::Row;

const MAX_SIZE: usize = 256;

/// In the order of their enums, from `GL_PIXEL_MAP_I_TO_I`.
#[derive(Clone)]
pub struct Maps([Arc<[f32]>; 10]);

impl Default for Maps {
    fn default() -> Maps {
        let zero: Arc<[f32]> = Arc::new([0.0]);
        Maps(std::array::from_fn(|_| zero.clone()))
    }
}

impl Maps {
    fn table(&self, map: u32) -> &[f32] {
        &self.0[(map - GL_PIXEL_MAP_I_TO_I) as usize]
    }

    fn at_index(&self, map: u32, index: u32) -> f32 {
        self.table(map)[index as usize % self.table(map).len()]
    }

    pub fn map_index(&self, map: u32, index: u32) -> u32 {
        self.at_index(map, index).to_enum()
    }

    pub fn index_to_color(&self, index: u32) -> Color {
        [0, 1, 2, 3].map(|channel| self.at_index(GL_PIXEL_MAP_I_TO_R + channel, index).to_bits())
    }

    pub fn map_color(&self, color: [f32; 4]) -> [f32; 4] {
        std::array::from_fn(|channel| {
            let table = self.table(GL_PIXEL_MAP_R_TO_R + channel as u32);
            table[(color[channel].clamp(0.0, 1.0) * (table.len() - 1) as f32 + 0.5) as usize]
        })
    }
}

/// Whether the map's entries are colours, and not indices.
fn holds_colors(map: u32) -> GlResult<bool> {
    match map {
        GL_PIXEL_MAP_I_TO_I..=GL_PIXEL_MAP_A_TO_A => Ok(map > GL_PIXEL_MAP_S_TO_S),
        _ => Err(GlError::bad_enum("map", map)),
    }
}

const fn size<const INDEX: usize>() -> Row {
    Row::new(GL_PIXEL_MAP_I_TO_I_SIZE + INDEX as u32, |c| c.legacy.pixels.maps.0[INDEX].len().into())
}

impl Context {
    #[doc(alias = "glPixelMap{f,ui,us}v")]
    pub fn pixel_map<T: Number>(&mut self, map: u32, size: i32, values: In<T>) -> GlResult {
        self.load_pixel_map::<T>(map, size, values.as_bytes())
    }

    #[doc(alias = "record:glPixelMap{f,ui,us}v")]
    pub fn record_pixel_map<T: Number>(&mut self, map: u32, size: i32, values: In<T>) -> GlResult {
        static COMMAND: Command = Command::listed("glPixelMap");
        let len = usize::try_from(size).ok().filter(|&size| size <= MAX_SIZE).unwrap_or(0) * size_of::<T>();
        self.record_bytes(&COMMAND, len, values.as_bytes(), move |c, data| c.load_pixel_map::<T>(map, size, data))
    }

    fn load_pixel_map<T: Number>(&mut self, map: u32, size: i32, data: In<u8>) -> GlResult {
        let (is_color, size) = (holds_colors(map)?, non_negative("mapsize", size)?);
        require!((1..=MAX_SIZE).contains(&size), GL_INVALID_VALUE, "mapsize must be from 1 to {MAX_SIZE}");
        let is_indexed = map <= GL_PIXEL_MAP_I_TO_A;
        require!(!is_indexed || size.is_power_of_two(), GL_INVALID_VALUE, "mapsize must be a power of two");
        if let Some(source) = self.unpack_source(data, size * size_of::<T>(), size_of::<T>())? {
            let values = source.bytes().chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned::<T>);
            let entry = |value: T| if is_color { value.to_normalized().clamp(0.0, 1.0) } else { value.to_f32() };
            self.legacy.pixels.maps.0[(map - GL_PIXEL_MAP_I_TO_I) as usize] = values.map(entry).collect();
        }
        Ok(())
    }

    #[doc(alias = "glGetPixelMap{f,ui,us}v")]
    pub fn get_pixel_map<T: Number>(&mut self, map: u32, out: Out<T>) -> GlResult {
        self.get_sized_pixel_map(map, i32::MAX, out)
    }

    #[doc(alias = "glGetnPixelMap{f,ui,us}v{,ARB}")]
    pub fn get_sized_pixel_map<T: Number>(&mut self, map: u32, capacity: i32, out: Out<T>) -> GlResult {
        let convert = if holds_colors(map)? { T::from_normalized } else { T::from_float };
        let values: Vec<T> = self.legacy.pixels.maps.table(map).iter().map(|&value| convert(value.into())).collect();
        let bytes: &[u8] = bytemuck::cast_slice(&values);
        self.pack_bytes(out, [bytes.len(), size_of::<T>()], capacity, |_, out| out.copy_from_slice(bytes))
    }
}

pub const QUERIES: &[Row] = &[
    size::<0>(),
    size::<1>(),
    size::<2>(),
    size::<3>(),
    size::<4>(),
    size::<5>(),
    size::<6>(),
    size::<7>(),
    size::<8>(),
    size::<9>(),
    Row::new(GL_MAX_PIXEL_MAP_TABLE, |_| MAX_SIZE.into()),
];
