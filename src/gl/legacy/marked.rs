//! State that cannot be changed without saying what that outdates.

use crate::gl::state::group::Changes;

#[derive(Default)]
pub struct Marked<T> {
    value: T,
    changes: Changes,
}

impl<T> std::ops::Deref for Marked<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Marked<T> {
    /// For a change that may call for other shaders.
    pub fn reshape(&mut self) -> &mut T {
        self.mark(Changes::FIXED_CODE);
        self.adjust()
    }

    /// For a change of values that the same shaders read.
    pub fn adjust(&mut self) -> &mut T {
        self.mark(Changes::FIXED_VALUES);
        &mut self.value
    }

    pub fn mark(&mut self, changes: Changes) {
        self.changes |= changes;
    }

    #[inline]
    pub fn take_changes(&mut self) -> Changes {
        std::mem::take(&mut self.changes)
    }
}
