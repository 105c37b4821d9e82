//! `glGet…`: one table with a row for each name. Each topic keeps its own rows, beside the state that they read.

mod values;

use once_cell::sync::Lazy;
use rustc_hash::FxHashMap;
pub use values::{Number, Values, saturate};

use super::prelude::*;

const TOPICS: &[&[Row]] = &[
    // One line for each topic.
    super::attribute_stack::QUERIES,
    super::evaluator::QUERIES,
    super::extensions::QUERIES,
    super::fixed::QUERIES,
    super::fixed::FOG_QUERIES,
    super::fixed::lighting::QUERIES,
    super::fixed::transform::QUERIES,
    super::immediate::QUERIES,
    super::list::QUERIES,
    super::raster_position::QUERIES,
    super::render_mode::QUERIES,
    super::blend::QUERIES,
    super::buffer::QUERIES,
    super::debug::QUERIES,
    super::depth_stencil::QUERIES,
    super::format::QUERIES,
    super::framebuffer::QUERIES,
    super::framebuffer::ACCUMULATION_QUERIES,
    super::pixel::CLAMP_QUERIES,
    super::pixel::MAP_QUERIES,
    super::pixel::READ_QUERIES,
    super::pixel::STORE_QUERIES,
    super::pixel::TRANSFER_QUERIES,
    super::texture::QUERIES,
    super::hint::QUERIES,
    super::multisample::QUERIES,
    super::program::QUERIES,
    super::program::LIMIT_QUERIES,
    super::raster_state::QUERIES,
    super::draw::QUERIES,
    super::query_object::QUERIES,
    super::scissor::QUERIES,
    super::sync::QUERIES,
    super::transform_feedback::QUERIES,
    super::vertex_array::QUERIES,
    super::vertex_array::LEGACY_QUERIES,
    super::viewport::QUERIES,
];

static ROWS: Lazy<FxHashMap<u32, &Row>> =
    Lazy::new(|| TOPICS.iter().copied().flatten().map(|row| (row.name, row)).collect());

#[derive(Clone, Copy)]
pub struct Row {
    name: u32,
    getter: Getter,
    compatibility_only: bool,
    index_required: bool,
    without_index: Option<fn(&Context) -> Values>,
}

#[derive(Clone, Copy)]
enum Getter {
    Plain(fn(&Context) -> Values),
    Checked(fn(&mut Context) -> GlResult<Values>),
    Indexed(usize, fn(&Context, usize) -> Values),
}

impl Row {
    const fn with(name: u32, getter: Getter) -> Row {
        Row { name, getter, compatibility_only: false, index_required: false, without_index: None }
    }

    pub const fn new(name: u32, get: fn(&Context) -> Values) -> Row {
        Row::with(name, Getter::Plain(get))
    }

    /// For state that can fail to exist, or that must be worked out.
    pub const fn checked(name: u32, get: fn(&mut Context) -> GlResult<Values>) -> Row {
        Row::with(name, Getter::Checked(get))
    }

    /// State with `count` entries. A query with no index reads the first.
    pub const fn indexed(name: u32, count: usize, get: fn(&Context, usize) -> Values) -> Row {
        Row::with(name, Getter::Indexed(count, get))
    }

    /// A core context does not know the name.
    pub const fn compatibility(self) -> Row {
        Row { compatibility_only: true, ..self }
    }

    /// For a name that means something else when it has no index.
    pub const fn without_index(self, get: fn(&Context) -> Values) -> Row {
        Row { without_index: Some(get), ..self }
    }

    pub const fn index_required(self) -> Row {
        Row { index_required: true, ..self }
    }
}

impl Context {
    #[doc(alias = "glGet{Boolean,Integer,Integer64,Float,Double}v")]
    pub fn get<T: Number>(&mut self, name: u32, out: Out<T>) -> GlResult {
        self.state(name).map(|values| values.write(out))
    }

    #[doc(alias = "glGet{Boolean,Integer,Integer64,Float,Double}i_v")]
    pub fn get_indexed<T: Number>(&mut self, name: u32, index: u32, out: Out<T>) -> GlResult {
        let (count, get) = match self.row(name).map(|row| row.getter) {
            Some(Getter::Indexed(count, get)) => (count, get),
            _ => return Err(GlError::bad_enum("target", name)),
        };
        get(self, below("index", index, count)?).write(out);
        Ok(())
    }

    #[doc(alias = "glGetPointerv")]
    pub fn get_pointer(&mut self, pname: u32, out: Out<Address>) -> GlResult {
        let [selection, feedback] = self.render_mode.buffers();
        out.set(match pname {
            GL_DEBUG_CALLBACK_FUNCTION => self.debug.callback.function,
            GL_DEBUG_CALLBACK_USER_PARAM => self.debug.callback.user_data,
            GL_SELECTION_BUFFER_POINTER if self.is_compatibility() => selection,
            GL_FEEDBACK_BUFFER_POINTER if self.is_compatibility() => feedback,
            _ => self.array_pointer(pname).ok_or_else(|| GlError::bad_enum("pname", pname))?,
        });
        Ok(())
    }

    fn row(&self, name: u32) -> Option<&'static Row> {
        ROWS.get(&name).copied().filter(|row| self.is_compatibility() || !row.compatibility_only)
    }

    fn state(&mut self, name: u32) -> GlResult<Values> {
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
        let mut names: Vec<u32> = TOPICS.iter().copied().flatten().map(|row| row.name).collect();
        names.sort_unstable();
        let repeated: Vec<String> =
            names.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| Named(pair[0]).to_string()).collect();
        assert_eq!(repeated, [""; 0]);
    }
}
