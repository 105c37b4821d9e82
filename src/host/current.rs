//! Which context is current on each thread, and the rules that make a context safe to pass between threads.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use tilegl_system::{lock, reserve};

use super::group::Group;
use super::{guard, thread_end};
use crate::gl::{Context, ContextOptions, Shared, Vertices};

/// A context that any thread may hold, and that one thread at a time may make current.
pub struct ContextCell {
    context: ManuallyDrop<UnsafeCell<Context>>,
    shared: ManuallyDrop<Rc<Shared>>,
    /// One for all the contexts that share objects. It guards those objects and their reference counts.
    group: &'static Group,
    /// The [`GENERATION`] in which a thread claimed it, or [`UNCLAIMED`].
    claim: AtomicU32,
    /// The threads that it is current on, the latest last. Only OSMesa allows more than one, and its programs promise to
    /// use the context on one at a time.
    holders: Mutex<Vec<usize>>,
}

const UNCLAIMED: u32 = 0;
/// One more in a forked child, where the claims of the parent's other threads no longer count.
static GENERATION: AtomicU32 = AtomicU32::new(1);

// SAFETY: only the thread that has claimed the context reaches it, and shared objects are touched only under `group`.
unsafe impl Send for ContextCell {}
// SAFETY: as for `Send`.
unsafe impl Sync for ContextCell {}

/// The context is current on another thread.
#[derive(Debug)]
pub struct InUse;

/// Keeps the current context alive and claimed.
struct Binding(Arc<ContextCell>);

thread_local! {
    /// A copy of `BINDING` that costs one load to read.
    static CURRENT: Cell<*const ContextCell> = const { Cell::new(std::ptr::null()) };
    static IS_BOUND: Cell<bool> = const { Cell::new(false) };
    /// It has no destructor, so that exit handlers and the destructors of a thread can still draw.
    static BINDING: ManuallyDrop<RefCell<Option<Binding>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

impl ContextCell {
    pub fn new(options: ContextOptions, share_with: Option<&ContextCell>) -> Arc<ContextCell> {
        reserve::refill();
        let group = Group::join(share_with.map(|other| other.group));
        group.with_lock(|| {
            let shared = share_with.map_or_else(Rc::default, |other| Rc::clone(&other.shared));
            Arc::new(ContextCell {
                context: ManuallyDrop::new(UnsafeCell::new(Context::new(options, shared.clone()))),
                shared: ManuallyDrop::new(shared),
                group,
                claim: AtomicU32::new(UNCLAIMED),
                holders: Mutex::default(),
            })
        })
    }

    /// Runs `body` on the objects that it shares, wherever it is current.
    pub fn with_shared<T>(&self, body: impl FnOnce(&Shared) -> T) -> T {
        self.group.with_lock(|| body(&self.shared))
    }

    /// Whether it is current on any thread.
    pub fn is_claimed(&self) -> bool {
        self.claim.load(Ordering::Acquire) == GENERATION.load(Ordering::Relaxed)
    }

    fn claim(&self) -> Result<(), InUse> {
        let generation = GENERATION.load(Ordering::Relaxed);
        match self.claim.swap(generation, Ordering::AcqRel) {
            UNCLAIMED => {}
            previous if previous == generation => return Err(InUse),
            // SAFETY: this thread has just claimed the context, and nothing that is shared is touched.
            _ => unsafe { &mut *self.context.get() }.forget_unfinished(),
        }
        Ok(())
    }

    fn release(&self) {
        self.claim.store(UNCLAIMED, Ordering::Release);
    }

    fn add_holder(&self, may_join: bool) -> Result<(), InUse> {
        // A thread that is letting go of it has the lock for as long as that takes.
        if !may_join && self.is_claimed() {
            return Err(InUse);
        }
        let mut holders = lock(&self.holders);
        match self.claim() {
            Ok(()) => holders.clear(),
            Err(InUse) if may_join && !holders.is_empty() => holders.retain(|&holder| holder != this_thread()),
            Err(InUse) => return Err(InUse),
        }
        holders.push(this_thread());
        Ok(())
    }
}

impl Drop for ContextCell {
    fn drop(&mut self) {
        if *self.claim.get_mut() != UNCLAIMED {
            self.context.get_mut().forget_unfinished();
        }
        // SAFETY: neither field is used again, and their reference counts change under the lock.
        let drop_both = || unsafe {
            ManuallyDrop::drop(&mut self.context);
            ManuallyDrop::drop(&mut self.shared);
        };
        guard::contain_command(|| self.group.with_lock(drop_both));
        self.group.leave();
    }
}

/// Runs in a forked child. The context that is current on the one thread that is left stays current.
pub(super) fn forget_other_threads() {
    let generation = GENERATION.fetch_add(1, Ordering::Relaxed) + 1;
    borrow(|cell, _| {
        cell.claim.store(generation, Ordering::Relaxed);
        lock(&cell.holders).retain(|&holder| holder == this_thread());
    });
}

pub(super) fn generation() -> u32 {
    GENERATION.load(Ordering::Relaxed)
}

fn this_thread() -> usize {
    CURRENT.with(|current| std::ptr::from_ref(current) as usize)
}

pub fn is_bound() -> bool {
    IS_BOUND.get()
}

/// False if another thread has made this thread's context current since, and may be using it.
pub fn is_latest_holder() -> bool {
    let is_latest = |binding: &Binding| lock(&binding.0.holders).last() == Some(&this_thread());
    BINDING.with(|slot| slot.borrow().as_ref().is_some_and(is_latest))
}

/// Whether this thread is in the middle of a command.
pub(super) fn is_lent() -> bool {
    IS_BOUND.get() && CURRENT.get().is_null()
}

impl Drop for Binding {
    fn drop(&mut self) {
        let _delay = super::fork::Delay::begin();
        let mut holders = lock(&self.0.holders);
        holders.retain(|&holder| holder != this_thread());
        if holders.is_empty() {
            guard::contain(|| with(Context::detach));
            self.0.release();
        }
        IS_BOUND.set(false);
        CURRENT.set(std::ptr::null());
    }
}

/// Makes `cell` current on this thread. The context that it replaces is flushed and loses its surfaces.
///
/// With `may_join`, it may still be current on other threads.
pub fn bind(cell: Option<&Arc<ContextCell>>, may_join: bool) -> Result<(), InUse> {
    let pointer = cell.map_or(std::ptr::null(), Arc::as_ptr);
    let is_same = pointer == CURRENT.get();
    cell.filter(|_| may_join || !is_same).map(|cell| cell.add_holder(may_join)).transpose()?;
    if is_same {
        return Ok(());
    }
    BINDING.with(|slot| {
        drop(slot.take());
        slot.replace(cell.cloned().map(Binding));
    });
    CURRENT.set(pointer);
    IS_BOUND.set(cell.is_some());
    thread_end::watch();
    Ok(())
}

/// The thread is ending.
pub(super) fn unbind() {
    guard::contain(|| drop(BINDING.with(|slot| slot.take())));
}

/// Runs `body` on a context that is current on this thread or on none.
pub fn visit<T>(cell: &Arc<ContextCell>, body: impl FnOnce(&mut Context) -> T) -> Result<T, InUse> {
    struct Claim<'a>(&'a ContextCell);
    impl Drop for Claim<'_> {
        fn drop(&mut self) {
            self.0.release();
        }
    }
    if is_current(cell) {
        return with(body).ok_or(InUse);
    }
    cell.claim()?;
    let _claim = Claim(cell);
    // SAFETY: this thread has just claimed the context, and holds the lock on its shared objects.
    Ok(cell.group.with_lock(|| body(unsafe { &mut *cell.context.get() })))
}

pub fn is_current(cell: &Arc<ContextCell>) -> bool {
    CURRENT.get() == Arc::as_ptr(cell)
}

/// Runs `body` on the current context, if there is one.
#[inline]
pub fn with<T>(body: impl FnOnce(&mut Context) -> T) -> Option<T> {
    borrow(|cell, context| cell.group.with_lock(|| body(context)))
}

/// The same without the lock, on the part of the context that holds nothing shared.
#[inline(always)]
pub fn with_vertices<T>(body: impl FnOnce(&mut Vertices) -> T) -> Option<T> {
    borrow(
        #[inline(always)]
        |_, context| body(&mut context.vertices()),
    )
}

/// No context is current while `body` runs, so a call that comes back in, as from a signal handler, does nothing.
#[inline(always)]
fn borrow<T>(body: impl FnOnce(&ContextCell, &mut Context) -> T) -> Option<T> {
    struct Lent<'a>(&'a Cell<*const ContextCell>, *const ContextCell);
    impl Drop for Lent<'_> {
        fn drop(&mut self) {
            self.0.set(self.1);
        }
    }
    // SAFETY: the variable has no destructor, so it lasts as long as this thread. Finding it costs a call, made only here.
    let current = unsafe { &*CURRENT.with(std::ptr::from_ref) };
    let lent = Lent(current, current.replace(std::ptr::null()));
    // SAFETY: the thread's binding keeps the cell alive and claimed, and taking the pointer makes this the only borrow.
    let (cell, context) = unsafe { (lent.1.as_ref()?, &mut *(*lent.1).context.get()) };
    Some(body(cell, context))
}
