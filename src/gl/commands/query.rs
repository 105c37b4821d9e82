//! `glGet…`: one table with a row for each name.

use once_cell::sync::Lazy;
use rustc_hash::FxHashMap;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::{Getter, Row};
use crate::gl::legacy::interface::legacy_rows;

const TOPICS: &[&[Row]] = &[
    super::blend::QUERIES,
    super::bounding_box::QUERIES,
    super::buffer::binding::QUERIES,
    super::buffer::binding::RANGE_QUERIES,
    super::depth_stencil::QUERIES,
    super::draw::QUERIES,
    super::draw::indirect::QUERIES,
    super::framebuffer::query::QUERIES,
    super::framebuffer::multiview::QUERIES,
    super::framebuffer::parameter::QUERIES,
    super::hint::QUERIES,
    super::image_unit::QUERIES,
    super::multisample::QUERIES,
    super::pixel::QUERIES,
    super::pixel::clamp::QUERIES,
    super::pixel::read::QUERIES,
    super::program::QUERIES,
    super::program::limit::QUERIES,
    super::query_object::QUERIES,
    super::raster::QUERIES,
    super::scissor::QUERIES,
    super::strings::QUERIES,
    super::sync::QUERIES,
    super::texture::QUERIES,
    super::texture::compressed::QUERIES,
    super::transform_feedback::QUERIES,
    super::vertex_array::QUERIES,
    super::viewport::QUERIES,
    crate::gl::context::debug::QUERIES,
];

static ROWS: Lazy<FxHashMap<u32, Row>> = Lazy::new(|| all_rows().map(|row| (row.name, row)).collect());

fn all_rows() -> impl Iterator<Item = Row> {
    TOPICS.iter().copied().flatten().copied().chain(legacy_rows())
}

impl Context {
    #[doc(alias = "glGet{Boolean,Integer,Integer64,Float,Double}v")]
    pub fn get<T: Number>(&mut self, name: u32, out: Out<T>) -> GlResult {
        self.queried(name).map(|values| values.write(out))
    }

    #[doc(alias = "glGet{Boolean,Integer,Integer64,Float,Double}i_v")]
    pub fn get_indexed<T: Number>(&mut self, name: u32, index: u32, out: Out<T>) -> GlResult {
        let (count, get) = match self.row(name).map(|row| row.getter) {
            Some(Getter::Indexed(count, get)) => (count, get),
            _ => return self.unit_state(name, index).map(|values| values.write(out)),
        };
        get(self, below("index", index, count)?).write(out);
        Ok(())
    }

    #[doc(alias = "glGetPointerv")]
    pub fn get_pointer(&mut self, pname: u32, out: Out<Address>) -> GlResult {
        out.set(match pname {
            GL_DEBUG_CALLBACK_FUNCTION => self.debug.callback().function.address(),
            GL_DEBUG_CALLBACK_USER_PARAM => self.debug.callback().user_data,
            _ => self.legacy_pointer_named(pname).ok_or_else(|| GlError::bad_enum("pname", pname))?,
        });
        Ok(())
    }

    pub(in crate::gl) fn row(&self, name: u32) -> Option<&'static Row> {
        ROWS.get(&name).filter(|row| self.api.has(row.feature) && self.api.knows(name))
    }

    pub(in crate::gl) fn queried(&mut self, name: u32) -> GlResult<Values> {
        match self
            .row(name)
            .filter(|row| !row.index_required)
            .map(|row| row.without_index.map_or(row.getter, Getter::Plain))
        {
            Some(Getter::Plain(get)) => Ok(get(self)),
            Some(Getter::Checked(get)) => get(self),
            Some(Getter::Indexed(_, get)) => Ok(get(self, 0)),
            None => match self.is_enabled(name) {
                Err(error) if error.code() == GL_INVALID_ENUM => Err(GlError::bad_enum("pname", name)),
                enabled => enabled.map(Values::from),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_has_two_rows() {
        let mut names: Vec<u32> = all_rows().map(|row| row.name).collect();
        names.sort_unstable();
        let repeated: Vec<String> =
            names.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| Named(pair[0]).to_string()).collect();
        assert_eq!(repeated, [""; 0]);
    }
}
