//! Has the server hold back a program's requests until a frame is ready, so that a swap need not wait for it.
//!
//! The swap sends SYNC's `Await` on the program's connection, and then the request that shows the frame. The job that fills
//! the frame raises the awaited counter through a second connection. So the frame comes before whatever the program sends
//! next, and a worker touches neither Xlib nor the program's socket. Borrowing that socket with `xcb_take_socket` would keep
//! the order too, but `XPending` and `XFlush` take it back, so every event loop would wait for its frame.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use tilegl_system::lock;
use tilegl_system::threads::with_signals_blocked;

use super::connection::{Connection, Sequence};
use super::protocol::{Geometry, word};
use crate::gl::require_room;
use crate::host::fork::Process;
use crate::host::guard::DelayedExit;

const SYNC_INITIALIZE: u8 = 0;
const SYNC_CREATE_COUNTER: u8 = 2;
const SYNC_SET_COUNTER: u8 = 3;
const SYNC_QUERY_COUNTER: u8 = 5;
const SYNC_DESTROY_COUNTER: u8 = 6;
const SYNC_AWAIT: u8 = 7;
const SYNC_VERSION: u32 = u32::from_le_bytes([3, 1, 0, 0]);
const ABSOLUTE: u32 = 0;
const POSITIVE_COMPARISON: u32 = 2;
/// A threshold that is never reached, so that the program gets no event.
const NO_EVENT: [u32; 2] = [i32::MAX as u32, 0];
const XTEST_GRAB_CONTROL: u8 = 3;
const CALLER_STACK: usize = 1 << 20;

/// The second connection.
struct Side {
    connection: Connection,
    sync_opcode: u8,
    opener: Process,
    closed_gates: AtomicUsize,
}

/// Opens the second connection when a frame first needs it.
#[derive(Default)]
pub struct Gatekeeper {
    side: Mutex<Option<Arc<OnceLock<Arc<Side>>>>>,
    /// A request just before the last gate, whose answer does not wait for that frame.
    marker: Mutex<Option<Sequence>>,
}

/// It lives on the second connection, so any thread may drop it.
pub struct Counter {
    side: Arc<Side>,
    id: u32,
    value: AtomicU64,
}

/// Dropping it lets the program's requests go on.
pub struct ClosedGate {
    counter: Arc<Counter>,
    value: u64,
    _exit: DelayedExit,
}

fn halves(value: u64) -> [u32; 2] {
    [(value >> 32) as u32, value as u32]
}

impl Side {
    fn open(name: &std::ffi::CStr) -> Option<Side> {
        let connection = Connection::open(Some(name))?;
        let ([sync_opcode, ..], [test_opcode, ..]) = (connection.extension("SYNC")?, connection.extension("XTEST")?);
        connection.send([sync_opcode, SYNC_INITIALIZE], &[SYNC_VERSION], &[], true, None).reply()?;
        // A program that has grabbed the server would otherwise wait for a request that its grab holds up.
        let ignores_grabs = connection.send([test_opcode, XTEST_GRAB_CONTROL], &[1], &[], false, None).succeeded();
        ignores_grabs.then(|| Side { connection, sync_opcode, opener: Process::current(), closed_gates: 0.into() })
    }

    fn tell(&self, minor: u8, words: &[u32]) {
        self.connection.send([self.sync_opcode, minor], words, &[], false, None);
        self.connection.flush();
    }
}

impl Gatekeeper {
    fn side(&self) -> Option<Arc<Side>> {
        lock(&self.side).as_ref()?.get().filter(|side| side.opener.is_current()).cloned()
    }

    /// A server that is grabbed accepts nobody, so a thread of its own does the waiting.
    fn call(&self, program: &Connection) {
        let Some(name) = program.display_name() else { return };
        let mut slot = lock(&self.side);
        if slot.is_none() && require_room(CALLER_STACK, 2).is_ok() {
            let answer = Arc::clone(slot.insert(Arc::default()));
            let open = move || Side::open(&name).map(|side| answer.set(Arc::new(side)));
            let caller = std::thread::Builder::new().name("tilegl".into()).stack_size(CALLER_STACK);
            _ = with_signals_blocked(|| caller.spawn(move || drop(open())));
        }
    }

    /// The second connection closes when its last frame is done, and no other is opened.
    pub fn dismiss(&self) {
        let _side = lock(&self.side).replace(Arc::default());
    }
}

impl Connection {
    /// `None` while there is no second connection.
    pub(super) fn new_counter(&self) -> Option<Arc<Counter>> {
        self.gatekeeper.call(self);
        let side = self.gatekeeper.side()?;
        let (id, opcode) = (side.connection.generate_id(), side.sync_opcode);
        // Reading it back shows that both connections lead to one server.
        let mark = std::process::id();
        side.tell(SYNC_CREATE_COUNTER, &[id, 0, mark]);
        side.connection.sync();
        self.send([opcode, SYNC_INITIALIZE], &[SYNC_VERSION], &[], true, None);
        let reply = self.send([opcode, SYNC_QUERY_COUNTER], &[id], &[], true, None).reply();
        if reply.is_none_or(|reply| word(&reply, 12) != mark) {
            self.gatekeeper.dismiss();
            return None;
        }
        Some(Arc::new(Counter { side, id, value: u64::from(mark).into() }))
    }

    /// Holds back every later request until the result is dropped. `None` if the second connection has broken.
    pub(super) fn close_gate(&self, counter: &Arc<Counter>) -> Option<ClosedGate> {
        let side = Some(&counter.side).filter(|side| side.connection.is_open())?;
        let value = counter.value.fetch_add(1, Ordering::Relaxed) + 1;
        let [high, low] = halves(value);
        let condition = [counter.id, ABSOLUTE, high, low, POSITIVE_COMPARISON, NO_EVENT[0], NO_EVENT[1]];
        side.closed_gates.fetch_add(1, Ordering::Relaxed);
        let gate = ClosedGate { counter: counter.clone(), value, _exit: DelayedExit::begin() };
        let marker = self.ask_for_receipt().keep();
        let unused = std::mem::replace(&mut *lock(&self.gatekeeper.marker), marker);
        drop(unused.map(|marker| self.resume(marker)));
        self.send([side.sync_opcode, SYNC_AWAIT], &condition, &[], false, None);
        Some(gate)
    }

    /// Waits for the server to carry out the program's own requests, unless a gate may be holding one back.
    fn catch_up(&self) -> bool {
        let foreign = self.last_of_the_program();
        let marker = lock(&self.gatekeeper.marker).take_if(|marker| !self.is_past(foreign) && marker.is_after(foreign));
        marker.map(|marker| self.resume(marker).reply());
        self.is_past(foreign)
    }

    /// It waits for a frame only if the program has since sent a request, which may change the answer.
    pub fn geometry(&self, drawable: u32) -> Option<Geometry> {
        let in_order = self.ask_geometry(drawable);
        let is_shortcut = |side: &Arc<Side>| side.closed_gates.load(Ordering::Relaxed) > 0;
        let side = self.gatekeeper.side().filter(is_shortcut).filter(|_| self.catch_up());
        side.and_then(|side| Geometry::from_reply(side.connection.ask_geometry(drawable)))
            .or_else(|| Geometry::from_reply(in_order))
    }
}

impl Drop for ClosedGate {
    fn drop(&mut self) {
        let (Counter { side, id, .. }, [high, low]) = (&*self.counter, halves(self.value));
        side.tell(SYNC_SET_COUNTER, &[*id, high, low]);
        side.closed_gates.fetch_sub(1, Ordering::Relaxed);
    }
}

impl Drop for Counter {
    fn drop(&mut self) {
        if self.side.opener.is_current() {
            self.side.tell(SYNC_DESTROY_COUNTER, &[self.id]);
        }
    }
}
