//! The names of one kind of object.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::debug::Labels;
use super::prelude::*;

/// An object, which lives for as long as a name or a binding refers to it.
pub type Object<T> = Rc<RefCell<T>>;

pub struct Names<T> {
    table: RefCell<Table<T>>,
    pub labels: Labels,
}

struct Table<T> {
    /// `None` for a name that was generated and never bound.
    entries: FxHashMap<u32, Option<Object<T>>>,
    last: u32,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Names { table: RefCell::new(Table { entries: FxHashMap::default(), last: 0 }), labels: Labels::default() }
    }
}

impl<T> Names<T> {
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
        entries.entry(name).or_default().get_or_insert_with(|| Rc::new(RefCell::new(create()))).clone()
    }

    /// Frees the name, and returns the object so that its bindings can be undone.
    pub fn remove(&self, name: u32) -> Option<Object<T>> {
        self.labels.forget(name);
        self.table.borrow_mut().entries.remove(&name).flatten()
    }
}

/// Empties a binding if it holds `object`.
pub fn unbind<T>(binding: &mut Option<Object<T>>, object: &Object<T>) {
    binding.take_if(|bound| Rc::ptr_eq(bound, object));
}
