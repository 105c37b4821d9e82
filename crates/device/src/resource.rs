//! What jobs and guards need to know of each other's use of a resource.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering};
use std::time::Duration;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tilegl_system::trace::{self, Kind};

use crate::claims::{Claims, Mode};
use crate::{Access, schedule, waiting};

/// Something that jobs read and write.
pub trait Resource: Send + Sync + 'static {
    fn usage(&self) -> &Usage;

    /// The bytes that holding on to it keeps in use.
    fn bytes_held(&self) -> usize {
        0
    }

    /// A write is on its way.
    fn will_change(&self) {}

    /// A job or a guard is about to read it. Returns whether [`Resource::wake`] must come first.
    fn will_be_read(&self, _is_job: bool) -> bool {
        false
    }

    /// Brings back what it dropped while it was not in use.
    fn wake(self: Arc<Self>, _access: &Access) {}

    /// Its size the first time that this is asked, and then zero. New storage counts against the budget, because waiting
    /// work may be all that keeps it alive.
    fn take_new_bytes(&self) -> usize {
        let is_counted = &self.usage().is_counted;
        if is_counted.load(Ordering::Relaxed) {
            return 0;
        }
        is_counted.store(true, Ordering::Relaxed);
        self.bytes_held()
    }
}

#[derive(Debug, Default)]
pub struct Usage {
    pub(crate) claims: Claims,
    is_counted: AtomicBool,
    /// No job writes it and no guard can, so reading it needs no record.
    is_fixed: bool,
}

impl Usage {
    pub(crate) fn fixed() -> Usage {
        Usage { is_fixed: true, ..Usage::default() }
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.is_fixed
    }

    fn key(&self) -> usize {
        std::ptr::from_ref(self) as usize
    }

    /// Whether a submitted job conflicts with `mode`.
    #[inline]
    pub fn is_busy(&self, mode: Mode) -> bool {
        !schedule::all_ended_through(self.claims.last_conflict(mode))
            && schedule::any_job(|job| job.uses.conflicts_with(self, mode))
    }

    #[inline]
    pub(crate) fn wait_for_jobs(&self, mode: Mode) {
        let _span = trace::is_on()
            .then(|| self.claims.last_conflict(mode))
            .filter(|&serial| serial > 0)
            .map(|serial| trace::span("wait", Kind::Wait, serial));
        if self.is_busy(mode) {
            waiting::aside(|| schedule::help_until_ended(|job| job.uses.conflicts_with(self, mode)));
        }
    }

    /// Afterwards no job and no other guard conflicts with `mode`, until [`Claims::release`].
    #[inline]
    pub(crate) fn claim(&self, mode: Mode) {
        while !self.claims.try_claim(mode) {
            wait_for_guards(|| !self.claims.has_guard_against(mode));
        }
        self.wait_for_jobs(mode);
    }
}

/// Guards collide only when threads race for a resource, so polling is enough.
#[cold]
pub(crate) fn wait_for_guards(are_gone: impl Fn() -> bool + Sync) {
    waiting::aside(|| {
        while !schedule::spin_until(&are_gone) {
            std::thread::sleep(Duration::from_micros(200));
        }
    });
}

pub(crate) struct Use {
    /// The address of its `Usage`.
    key: usize,
    pub resource: Arc<dyn Resource>,
    pub mode: Mode,
    /// How a written resource is lent within its job: to so many readers, or with -1 to a writer.
    pub loans: AtomicI32,
}

/// Up to this many are searched in turn.
const FEW: usize = 8;

/// The resources of one job, which it keeps alive.
#[derive(Default)]
pub struct Uses {
    list: SmallVec<[Use; 4]>,
    /// Where those after the first few are in the list.
    places: FxHashMap<usize, usize>,
}

impl Uses {
    pub fn reading<R: Resource>(mut self, resource: &Arc<R>) -> Uses {
        self.add(resource, Mode::Read);
        self
    }

    pub fn writing<R: Resource>(mut self, resource: &Arc<R>) -> Uses {
        self.add(resource, Mode::Write);
        self
    }

    /// Returns whether it was added, and not there before.
    pub fn add<R: Resource>(&mut self, resource: &Arc<R>, mode: Mode) -> bool {
        self.insert(resource.usage(), mode, || resource.clone())
    }

    pub fn add_all(&mut self, others: &Uses) {
        for other in &others.list {
            self.insert(other.resource.usage(), other.mode, || other.resource.clone());
        }
    }

    #[inline]
    fn insert(&mut self, usage: &Usage, mode: Mode, resource: impl FnOnce() -> Arc<dyn Resource>) -> bool {
        if usage.is_fixed {
            assert!(mode == Mode::Read, "fixed memory cannot be written");
            return false;
        }
        if let Some(place) = self.place(usage.key()) {
            self.list[place].mode = self.list[place].mode.max(mode);
            return false;
        }
        if self.list.len() >= FEW {
            self.places.insert(usage.key(), self.list.len());
        }
        self.list.push(Use { key: usage.key(), resource: resource(), mode, loans: 0.into() });
        true
    }

    #[inline]
    fn place(&self, key: usize) -> Option<usize> {
        self.list.iter().take(FEW).position(|known| known.key == key).or_else(|| self.places.get(&key).copied())
    }

    #[inline]
    pub(crate) fn get(&self, usage: &Usage) -> Option<&Use> {
        self.place(usage.key()).map(|place| &self.list[place])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Use> + Clone {
        self.list.iter()
    }

    pub(crate) fn claims(&self) -> impl Iterator<Item = (&Claims, Mode)> + Clone {
        self.iter().map(|used| (&used.resource.usage().claims, used.mode))
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Whether it and another use of the resource in `mode` must keep their order.
    #[inline]
    pub fn conflicts_with(&self, usage: &Usage, mode: Mode) -> bool {
        self.get(usage).is_some_and(|known| known.mode.conflicts_with(mode))
    }

    pub fn conflicts_with_any(&self, others: &Uses) -> bool {
        let (few, many) = if self.list.len() < others.list.len() { (self, others) } else { (others, self) };
        few.iter().any(|own| many.place(own.key).is_some_and(|place| many.list[place].mode.conflicts_with(own.mode)))
    }

    /// Whether a job with them would have to wait for another.
    pub fn are_busy(&self) -> bool {
        self.iter().any(|used| used.resource.usage().is_busy(used.mode))
    }

    /// The sum of [`Resource::take_new_bytes`].
    pub fn take_new_bytes(&self) -> usize {
        self.iter().map(|used| used.resource.take_new_bytes()).sum()
    }
}
