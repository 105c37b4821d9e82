//! The names of one kind of object.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cell::{Object, Tracked};
use super::labels::Labels;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

pub struct Names<T> {
    table: Tracked<Table<T>>,
    labels: Labels,
}

struct Table<T> {
    /// `None` for a name that was generated and never bound.
    entries: FxHashMap<u32, Option<Object<T>>>,
    last: u32,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Names { table: Tracked::new(Table { entries: FxHashMap::default(), last: 0 }), labels: Labels::default() }
    }
}

impl<T> Names<T> {
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// A binding command may make an object under this name.
    pub fn require_bindable(&self, api: &Api, name: u32, kind: &str) -> GlResult {
        let is_known = name == 0 || api.has(Feature::UngeneratedNames) || self.is_reserved(name);
        require!(is_known, GL_INVALID_OPERATION, "{name} is not a {kind}'s name");
        Ok(())
    }

    pub fn reserve(&self) -> u32 {
        let table = &mut *self.table.borrow_mut();
        loop {
            table.last = table.last.checked_add(1).unwrap_or(1);
            if !table.entries.contains_key(&table.last) {
                table.entries.insert(table.last, None);
                return table.last;
            }
        }
    }

    /// The whole of a `glGen…` command.
    pub fn generate(&self, count: i32, names: Out<u32>) -> GlResult {
        let count = non_negative("n", count)?;
        self.table.borrow_mut().entries.try_reserve(count).map_err(|_| GlError::out_of_memory())?;
        names.write((0..count).map(|_| self.reserve()));
        Ok(())
    }

    /// The whole of a `glCreate…` command.
    pub fn create(&self, count: i32, names: Out<u32>, create: impl Fn(u32) -> GlResult<T>) -> GlResult {
        let count = non_negative("n", count)?;
        require_room(count, 2 * size_of::<T>() + 256)?;
        (0..count).try_for_each(|index| {
            let name = self.reserve();
            let object = create(name)?;
            self.get_or_create(name, || object);
            names.set_at(index, name);
            Ok(())
        })
    }

    /// For a command that takes the name of an object, and makes none.
    pub fn existing(&self, name: u32, kind: &str) -> GlResult<Object<T>> {
        self.get(name).ok_or_else(|| error!(GL_INVALID_OPERATION, "{name} is not a {kind}"))
    }

    pub fn is_reserved(&self, name: u32) -> bool {
        self.table.borrow().entries.contains_key(&name)
    }

    pub fn get(&self, name: u32) -> Option<Object<T>> {
        self.table.borrow().entries.get(&name).cloned().flatten()
    }

    /// Whether `name` still names `object`.
    pub fn holds(&self, name: u32, object: &Object<T>) -> bool {
        self.get(name).is_some_and(|named| Rc::ptr_eq(&named, object))
    }

    pub fn any(&self, holds: impl Fn(&T) -> bool) -> bool {
        self.table.borrow().entries.values().flatten().any(|object| holds(&object.borrow()))
    }

    /// The object, made now if this is its first binding.
    pub fn get_or_create(&self, name: u32, create: impl FnOnce() -> T) -> Object<T> {
        let entries = &mut self.table.borrow_mut().entries;
        entries.entry(name).or_default().get_or_insert_with(|| Tracked::object(create())).clone()
    }

    /// Frees the name, and returns the object so that its bindings can be undone.
    pub fn remove(&self, name: u32) -> Option<Object<T>> {
        self.labels.forget(name);
        self.table.borrow_mut().entries.remove(&name).flatten()
    }
}
