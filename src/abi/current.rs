//! Which context is current on each thread, and the rules that make a context safe to pass between threads.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::guard;
use crate::gl::{Context, ContextOptions, Shared};

/// A context that any thread may hold, and that one thread at a time may make current.
pub struct ContextCell {
    context: ManuallyDrop<UnsafeCell<Context>>,
    shared: ManuallyDrop<Rc<Shared>>,
    /// One for all the contexts that share objects. It guards those objects and their reference counts.
    group: Arc<Mutex<()>>,
    claimed: AtomicBool,
}

// SAFETY: only the thread that has claimed the context reaches it, and shared objects are touched only under `group`.
unsafe impl Send for ContextCell {}
// SAFETY: as for `Send`.
unsafe impl Sync for ContextCell {}

/// The context is current on another thread.
#[derive(Debug)]
pub struct InUse;

/// Keeps the current context alive, and releases it when the thread ends.
struct Binding(Arc<ContextCell>);

thread_local! {
    /// A copy of `BINDING` that costs one load to read.
    static CURRENT: Cell<*const ContextCell> = const { Cell::new(std::ptr::null()) };
    static BINDING: RefCell<Option<Binding>> = const { RefCell::new(None) };
}

impl ContextCell {
    pub fn new(options: ContextOptions, share_with: Option<&ContextCell>) -> Arc<ContextCell> {
        guard::silence_panics();
        let group = share_with.map_or_else(Arc::default, |other| other.group.clone());
        let _objects = group.lock();
        let shared = share_with.map_or_else(Rc::default, |other| Rc::clone(&other.shared));
        Arc::new(ContextCell {
            context: ManuallyDrop::new(UnsafeCell::new(Context::new(options, shared.clone()))),
            shared: ManuallyDrop::new(shared),
            group: group.clone(),
            claimed: AtomicBool::new(false),
        })
    }

    /// Whether it is current on any thread.
    pub fn is_claimed(&self) -> bool {
        self.claimed.load(Ordering::Acquire)
    }
}

impl Drop for ContextCell {
    fn drop(&mut self) {
        let _objects = self.group.lock();
        // SAFETY: neither field is used again, and their reference counts change under the lock.
        unsafe {
            ManuallyDrop::drop(&mut self.context);
            ManuallyDrop::drop(&mut self.shared);
        }
    }
}

impl Drop for Binding {
    fn drop(&mut self) {
        guard::contain(|| with(Context::detach));
        CURRENT.set(std::ptr::null());
        self.0.claimed.store(false, Ordering::Release);
    }
}

/// Makes `cell` current on this thread. The context that it replaces is flushed and loses its surfaces.
pub fn bind(cell: Option<&Arc<ContextCell>>) -> Result<(), InUse> {
    let pointer = cell.map_or(std::ptr::null(), Arc::as_ptr);
    if pointer == CURRENT.get() {
        return Ok(());
    }
    if cell.is_some_and(|cell| cell.claimed.swap(true, Ordering::AcqRel)) {
        return Err(InUse);
    }
    let mut binding = cell.cloned().map(Binding);
    let stored = BINDING.try_with(|slot| {
        drop(slot.take());
        slot.replace(binding.take());
    });
    // Exit handlers run after the thread's storage is gone, and may still draw. Their context is never freed.
    if stored.is_err() {
        std::mem::forget(binding);
    }
    CURRENT.set(pointer);
    Ok(())
}

/// Runs `body` on a context that is current on this thread or on none.
pub fn visit<T>(cell: &Arc<ContextCell>, body: impl FnOnce(&mut Context) -> T) -> Result<T, InUse> {
    struct Claim<'a>(&'a AtomicBool);
    impl Drop for Claim<'_> {
        fn drop(&mut self) {
            self.0.store(false, Ordering::Release);
        }
    }
    if is_current(cell) {
        return with(body).ok_or(InUse);
    }
    if cell.claimed.swap(true, Ordering::AcqRel) {
        return Err(InUse);
    }
    let (_claim, _objects) = (Claim(&cell.claimed), cell.group.lock());
    // SAFETY: this thread has just claimed the context, and holds the lock on its shared objects.
    Ok(body(unsafe { &mut *cell.context.get() }))
}

pub fn is_current(cell: &Arc<ContextCell>) -> bool {
    CURRENT.get() == Arc::as_ptr(cell)
}

/// Runs `body` on the current context, if there is one.
#[inline]
pub fn with<T>(body: impl FnOnce(&mut Context) -> T) -> Option<T> {
    borrow(|cell, context| {
        let _objects = cell.group.lock();
        body(context)
    })
}

/// The same for a body that touches no shared object.
#[inline]
pub(super) fn with_unlocked<T>(body: impl FnOnce(&mut Context) -> T) -> Option<T> {
    borrow(|_, context| body(context))
}

/// No context is current while `body` runs, so a call that comes back in, as from a signal handler, does nothing.
#[inline]
fn borrow<T>(body: impl FnOnce(&ContextCell, &mut Context) -> T) -> Option<T> {
    struct Lent<'a>(&'a Cell<*const ContextCell>, *const ContextCell);
    impl Drop for Lent<'_> {
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }
    CURRENT.with(|current| {
        let lent = Lent(current, current.replace(std::ptr::null()));
        // SAFETY: the thread's binding keeps the cell alive and claimed, and taking the pointer makes this the only borrow.
        let (cell, context) = unsafe { (lent.1.as_ref()?, &mut *(*lent.1).context.get()) };
        Some(body(cell, context))
    })
}
