//! The jobs of the process that have not ended, and which of them wait for which.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use smallvec::SmallVec;
use tilegl_system::trace;

use crate::claims::{Ended, Serial, try_stamp};
use crate::{Access, Fence, Uses};

pub type Serials = SmallVec<[Serial; 4]>;
pub type Work = Box<dyn FnOnce(&Access) + Send>;

static ENDED: Ended = Ended(AtomicU64::new(0));

#[inline]
pub fn all_ended_through(serial: Serial) -> bool {
    ENDED.includes(serial)
}

pub struct Job {
    pub serial: Serial,
    pub queue: u64,
    pub uses: Arc<Uses>,
    /// The jobs that must end first.
    pub after: Serials,
    /// For a trace: the last ones that it conflicts with, even if they have ended.
    pub follows: Serials,
    /// `None` once it has started, or if the thread that submitted it will run it.
    pub work: Option<Work>,
}

impl Job {
    fn is_ready(&self) -> bool {
        self.after.is_empty() && self.work.is_some()
    }
}

pub struct Timeline {
    /// Oldest first. Each queue has only a few, so they are searched in turn.
    jobs: Vec<Job>,
    last: Serial,
}

impl Timeline {
    pub const fn new() -> Timeline {
        Timeline { jobs: Vec::new(), last: 0 }
    }

    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// Adds a job after those that it conflicts with and those before `barriers`. `None` if a guard is in its way.
    pub fn add(&mut self, queue: u64, uses: &Arc<Uses>, barriers: &[Fence]) -> Option<&mut Job> {
        let (serial, mut follows) = (self.last + 1, Serials::new());
        if trace::is_on() {
            follows.extend(uses.claims().map(|(claims, mode)| claims.last_conflict(mode)));
            follows.extend(barriers.iter().map(|fence| fence.serial()));
            follows.retain(|earlier| (1..serial).contains(earlier));
            follows.sort_unstable();
            follows.dedup();
        }
        if !try_stamp(uses.claims(), serial) {
            return None;
        }
        let must_end =
            |job: &&Job| barriers.iter().any(|fence| fence.follows(job)) || job.uses.conflicts_with_any(uses);
        let after = self.jobs.iter().filter(must_end).map(|job| job.serial).collect();
        self.last = serial;
        self.jobs.push(Job { serial, queue, uses: uses.clone(), after, follows, work: None });
        self.jobs.last_mut()
    }

    /// Takes out a job that has ended. It comes back so that it can be dropped with no lock held.
    pub fn remove(&mut self, serial: Serial) -> Job {
        let place = self.jobs.iter().position(|job| job.serial == serial).expect("a job ends once");
        let ended = self.jobs.remove(place);
        self.jobs.iter_mut().for_each(|job| job.after.retain(|earlier| *earlier != serial));
        ENDED.advance_to(self.jobs.first().map_or(self.last, |job| job.serial - 1));
        ended
    }

    pub fn ready_count(&self) -> usize {
        self.jobs.iter().filter(|job| job.is_ready()).count()
    }

    /// Starts the oldest job that is ready and wanted.
    pub fn start(&mut self, is_wanted: impl Fn(Serial) -> bool) -> Option<(&Job, Work)> {
        let job = self.jobs.iter_mut().find(|job| job.is_ready() && is_wanted(job.serial))?;
        job.work.take().map(|work| (&*job, work))
    }

    /// The chosen jobs, and all that they wait for.
    pub fn with_earlier(&self, is_chosen: impl Fn(&Job) -> bool) -> Serials {
        let mut all = Serials::new();
        for (place, job) in self.jobs.iter().enumerate().rev() {
            let is_awaited = |later: &Job| later.after.contains(&job.serial) && all.contains(&later.serial);
            if is_chosen(job) || self.jobs[place..].iter().any(is_awaited) {
                all.push(job.serial);
            }
        }
        all
    }

    pub fn has_any(&self, serials: &[Serial]) -> bool {
        self.jobs.iter().any(|job| serials.contains(&job.serial))
    }
}
