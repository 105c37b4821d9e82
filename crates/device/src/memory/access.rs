//! How a job reaches the bytes of the resources that it listed.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicI32, Ordering};

use super::Memory;
use crate::resource::Use;
use crate::schedule::{self, Serial};
use crate::{Mode, Uses};

/// Proof that nothing outside one job conflicts with its resources.
///
/// Within the job, a resource is lent to one writer or to any number of readers. Asking for more than that, or for a
/// resource that was not listed, panics.
pub struct Access<'a> {
    uses: &'a Uses,
    /// `None` for work that is not on the timeline.
    job: Option<Serial>,
}

pub struct Bytes<'a> {
    memory: &'a Memory,
    /// `None` if the job cannot write it.
    loans: Option<&'a AtomicI32>,
}

pub struct BytesMut<'a> {
    memory: &'a Memory,
    loans: &'a AtomicI32,
}

impl<'a> Access<'a> {
    /// # Safety
    /// While it lives, nothing else may write what `uses` reads, or use what it writes.
    pub(crate) unsafe fn new(uses: &'a Uses, job: Option<Serial>) -> Access<'a> {
        tilegl_system::instruction_cache::catch_up();
        let access = Access { uses, job };
        // Generated code reads by address, without a loan that could see to this.
        for used in uses.iter().filter(|used| used.mode == Mode::Read && used.resource.will_be_read(job.is_some())) {
            used.resource.clone().wake(&access);
        }
        access
    }

    /// Whether it is a job's, and not that of guards.
    pub fn is_job(&self) -> bool {
        self.job.is_some()
    }

    pub(crate) fn require_listed(&self, memory: &Memory) {
        self.listed(memory);
    }

    fn listed(&self, memory: &Memory) -> &Use {
        self.uses.get(&memory.usage).expect("a job lists what it uses")
    }

    #[inline]
    pub fn bytes<'b>(&'b self, memory: &'b Memory) -> Bytes<'b> {
        assert!(!memory.is_appended, "only its appender can read this memory");
        let listed = (!memory.usage.is_fixed()).then(|| self.listed(memory));
        let loans = listed.filter(|listed| listed.mode == Mode::Write).map(|listed| &listed.loans);
        let lend = |readers: i32| (readers >= 0).then_some(readers + 1);
        let is_lent = loans.is_none_or(|loans| loans.fetch_update(Ordering::Acquire, Ordering::Relaxed, lend).is_ok());
        assert!(is_lent, "the job is writing these bytes");
        Bytes { memory, loans }
    }

    pub fn bytes_mut<'b>(&'b self, memory: &'b Memory) -> BytesMut<'b> {
        let Use { mode, loans, .. } = self.listed(memory);
        assert!(*mode == Mode::Write, "a job lists what it writes");
        let is_lent = loans.compare_exchange(0, -1, Ordering::Acquire, Ordering::Relaxed).is_ok();
        assert!(is_lent, "the job is using these bytes");
        BytesMut { memory, loans }
    }

    /// Runs `work` on this thread and on as many as `threads - 1` others, and returns when all of them are done.
    pub fn together(&self, threads: usize, work: &(dyn Fn() + Sync)) {
        schedule::together(self.job, threads, work);
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        // SAFETY: the memory is fixed, or the access excludes writers outside the job and the loan those inside it.
        unsafe { self.memory.raw().as_ref() }
    }
}

impl Deref for BytesMut<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: the access excludes users outside the job, and the loan those inside it.
        unsafe { self.memory.raw().as_ref() }
    }
}

impl DerefMut for BytesMut<'_> {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as for `deref`.
        unsafe { self.memory.raw().as_mut() }
    }
}

impl Drop for Bytes<'_> {
    #[inline]
    fn drop(&mut self) {
        self.loans.map(|loans| loans.fetch_sub(1, Ordering::Release));
    }
}

impl Drop for BytesMut<'_> {
    fn drop(&mut self) {
        self.loans.store(0, Ordering::Release);
    }
}

/// Guards on several resources at once, for work that is worth doing early but must not wait.
pub struct Held<'a> {
    uses: &'a Uses,
    claimed: usize,
}

impl<'a> Held<'a> {
    /// `None` if a job or a guard conflicts with them.
    pub fn try_new(uses: &'a Uses) -> Option<Held<'a>> {
        let claimed = uses.claims().take_while(|&(claims, mode)| claims.try_claim(mode)).count();
        let held = Held { uses, claimed };
        (claimed == uses.iter().count() && !uses.are_busy()).then_some(held)
    }

    pub fn access(&self) -> Access<'_> {
        // SAFETY: every resource is claimed, and no job had it.
        unsafe { Access::new(self.uses, None) }
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.uses.claims().take(self.claimed).for_each(|(claims, mode)| claims.release(mode));
    }
}
