//! The handles that are current on this thread. One context is current at a time, whichever door it came through.

use std::cell::Cell;
use std::sync::Arc;

use crate::gl::Surface;
use crate::host::current::{self, ContextCell, InUse};
use crate::host::glvnd;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Door {
    Offscreen,
    Egl,
    Glx,
    OsMesa,
}

/// Zero stands for none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Handles {
    pub display: usize,
    pub context: usize,
    pub draw: usize,
    pub read: usize,
}

thread_local! {
    static CURRENT: Cell<Option<(Door, Handles)>> = const { Cell::new(None) };
}

pub fn handles(door: Door) -> Handles {
    CURRENT
        .get()
        .filter(|current| current.0 == door && current::is_bound())
        .map(|current| current.1)
        .unwrap_or_default()
}

/// `surfaces` are the one to draw to and the one to read.
pub(super) fn make_current(
    door: Door,
    handles: Handles,
    cell: &Arc<ContextCell>,
    surfaces: [Option<Arc<dyn Surface>>; 2],
) -> Result<(), InUse> {
    if !current::is_current(cell) {
        fill_client_buffer();
    }
    current::bind(Some(cell), door == Door::OsMesa)?;
    CURRENT.set(Some((door, handles)));
    let [draw, read] = surfaces;
    current::with(|context| context.attach(draw, read));
    glvnd::note_switch(
        true,
        (door == Door::Egl).then_some([handles.display, handles.draw, handles.read, handles.context]),
    );
    Ok(())
}

/// An OSMesa context is flushed when the program switches away from it. When it is destroyed or its thread ends, the
/// buffer may be gone already.
pub(super) fn fill_client_buffer() {
    if handles(Door::OsMesa).context != 0 && current::is_latest_holder() {
        current::with(|context| context.flush());
    }
}

/// Leaves another door's context alone.
pub(super) fn release(door: Door) {
    if handles(door).context != 0 && current::bind(None, false).is_ok() {
        CURRENT.set(None);
        glvnd::note_switch(false, None);
    }
}
