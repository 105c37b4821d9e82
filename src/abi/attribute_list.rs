//! The attribute lists of EGL, GLX and OSMesa.

use std::marker::PhantomData;

use bytemuck::Pod;

use crate::client::Kept;

/// A C pointer to names and values, which may be null.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct List<T>(Kept, PhantomData<T>);

impl<T: Pod + Into<i64>> List<T> {
    pub fn is_null(self) -> bool {
        self.0.address().is_null()
    }

    /// The pairs before the name `end`.
    pub fn pairs(self, end: i32) -> Vec<(i32, i32)> {
        self.walk(end, &[]).collect()
    }

    /// The same, reading no further than is asked. The names in `flags` have no value and stand for 1.
    pub fn walk(self, end: i32, flags: &[i32]) -> impl Iterator<Item = (i32, i32)> {
        let mut items = (0..).map_while(move |index| {
            let bytes = self.0.bytes(index * size_of::<T>(), size_of::<T>()).ok()?;
            Some(bytemuck::pod_read_unaligned::<T>(bytes).into() as i32)
        });
        let pair = move || {
            let name = items.next().filter(|&name| name != end)?;
            Some((name, if flags.contains(&name) { 1 } else { items.next()? }))
        };
        std::iter::from_fn(pair)
    }
}
