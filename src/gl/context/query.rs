//! The rows that `glGet…` reads. Each topic keeps its own, beside its commands.

use super::Context;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

#[derive(Clone, Copy)]
pub struct Row {
    pub name: u32,
    pub getter: Getter,
    pub feature: Feature,
    pub index_required: bool,
    pub without_index: Option<fn(&Context) -> Values>,
}

#[derive(Clone, Copy)]
pub enum Getter {
    Plain(fn(&Context) -> Values),
    Checked(fn(&mut Context) -> GlResult<Values>),
    Indexed(usize, fn(&Context, usize) -> Values),
}

impl Row {
    const fn with(name: u32, getter: Getter) -> Row {
        Row { name, getter, feature: Feature::Base, index_required: false, without_index: None }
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

    /// Only a context with the feature knows the name.
    pub const fn needs(self, feature: Feature) -> Row {
        Row { feature, ..self }
    }

    /// For a name that means something else when it has no index.
    pub const fn without_index(self, get: fn(&Context) -> Values) -> Row {
        Row { without_index: Some(get), ..self }
    }

    pub const fn index_required(self) -> Row {
        Row { index_required: true, ..self }
    }
}
