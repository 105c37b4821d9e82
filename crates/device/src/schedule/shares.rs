//! Hands out a range of jobs so that each thread gets neighbours, and helps the others when it is done.

use std::sync::atomic::{AtomicUsize, Ordering};

#[repr(align(64))]
struct Share {
    next: AtomicUsize,
    end: usize,
}

pub struct Shares {
    shares: Vec<Share>,
    arrived: AtomicUsize,
}

impl Shares {
    pub fn new(jobs: usize, threads: usize) -> Shares {
        let share =
            |thread: usize| Share { next: (jobs * thread / threads).into(), end: jobs * (thread + 1) / threads };
        Shares { shares: (0..threads).map(share).collect(), arrived: 0.into() }
    }

    /// The jobs for the calling thread. When it ends, every job has been taken by someone.
    pub fn claim(&self) -> impl Iterator<Item = usize> {
        let own = self.arrived.fetch_add(1, Ordering::Relaxed);
        self.shares.iter().cycle().skip(own).take(self.shares.len()).flat_map(|share| {
            std::iter::repeat_with(|| share.next.fetch_add(1, Ordering::Relaxed)).take_while(|&job| job < share.end)
        })
    }
}
