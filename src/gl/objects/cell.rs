//! The one cell that holds whatever contexts may share and change.
//!
//! Every mutable borrow starts a new generation. So whatever keeps something that it worked out from an object can tell
//! that it is stale, whichever context or binding the change came through.

use std::cell::{Cell, Ref, RefCell, RefMut};
use std::rc::Rc;

use tilegl_device::waiting;

/// An object, which lives for as long as a name or a binding refers to it.
pub type Object<T> = Rc<Tracked<T>>;

#[derive(Default)]
pub struct Tracked<T> {
    value: RefCell<T>,
    /// Apart from the value, so that a [`Watch`] keeps no object alive.
    generation: Rc<Cell<u64>>,
}

impl<T> Tracked<T> {
    pub fn new(value: T) -> Tracked<T> {
        Tracked { value: RefCell::new(value), generation: Rc::default() }
    }

    pub fn object(value: T) -> Object<T> {
        Rc::new(Tracked::new(value))
    }

    #[inline]
    pub fn borrow(&self) -> Ref<'_, T> {
        until_free(|| self.value.try_borrow().ok())
    }

    #[inline]
    pub fn borrow_mut(&self) -> RefMut<'_, T> {
        let value = until_free(|| self.value.try_borrow_mut().ok());
        self.generation.set(self.generation.get() + 1);
        value
    }
}

/// A thread that waits for the device gives up its group's lock, but keeps what it has borrowed.
#[inline]
fn until_free<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    attempt().or_else(|| waiting::until_returned(attempt)).expect("a command borrows an object only once")
}

/// The generations that some cells were in.
#[derive(Default)]
pub struct Watch(Vec<(Rc<Cell<u64>>, u64)>);

impl Watch {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Borrows a cell, and notes its generation.
    #[inline]
    pub fn read<'a, T>(&mut self, cell: &'a Tracked<T>) -> Ref<'a, T> {
        self.add(cell);
        cell.borrow()
    }

    #[inline]
    pub fn add<T>(&mut self, cell: &Tracked<T>) {
        if !self.0.last().is_some_and(|last| Rc::ptr_eq(&last.0, &cell.generation)) {
            self.0.push((cell.generation.clone(), cell.generation.get()));
        }
    }

    #[inline]
    pub fn is_stale(&self) -> bool {
        self.0.iter().any(|(now, then)| now.get() != *then)
    }
}

/// Whether two bindings hold the same object, or both none.
pub fn is_same<T>(a: &Option<Object<T>>, b: &Option<Object<T>>) -> bool {
    a.as_ref().map(Rc::as_ptr) == b.as_ref().map(Rc::as_ptr)
}

/// Empties a binding if it holds `object`, and says whether it did.
pub fn unbind<T>(binding: &mut Option<Object<T>>, object: &Object<T>) -> bool {
    binding.take_if(|bound| Rc::ptr_eq(bound, object)).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_watch_notices_writes_alone_and_keeps_nothing_alive() {
        let (object, mut watch) = (Tracked::object(1), Watch::default());
        assert_eq!(*watch.read(&object), *object.borrow());
        assert!(!watch.is_stale() && Rc::strong_count(&object) == 1);
        *object.borrow_mut() = 2;
        assert!(watch.is_stale());
    }
}
