//! A second form of an image's texels, such as one that filters faster. Any write to the image ends it.

use std::any::Any;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use tilegl_system::lock;

use super::Image;

/// Up to this many bytes, a copy costs too little to put off.
const SMALL_IMAGE: usize = 1 << 19;
/// The least patience of an image that is drawn to, which will most likely be drawn to again.
const TARGET_PATIENCE: u32 = 40;

/// Says whether any image that something was made from has changed since.
#[derive(Debug, Default)]
pub struct Freshness {
    is_stale: AtomicBool,
}

impl Freshness {
    #[inline]
    pub fn is_stale(&self) -> bool {
        self.is_stale.load(Ordering::Relaxed)
    }
}

#[derive(Debug, Default)]
pub(super) struct Derived {
    kept: Mutex<Kept>,
    /// `kept` is not empty.
    is_watched: AtomicBool,
    /// How many passes a copy would have helped since the last write, and the last of them.
    requests: AtomicU32,
    last_pass: AtomicU64,
    /// The requests to wait for. It grows with each copy, so an image that keeps changing gets none.
    patience: AtomicU32,
}

#[derive(Debug, Default)]
struct Kept {
    copy: Option<Arc<dyn Any + Send + Sync>>,
    watchers: Vec<Arc<Freshness>>,
}

impl Derived {
    pub fn outdate(&self) {
        self.requests.store(0, Ordering::Relaxed);
        if self.is_watched.load(Ordering::Relaxed) {
            let mut kept = lock(&self.kept);
            self.is_watched.store(false, Ordering::Relaxed);
            std::mem::take(&mut *kept).watchers.iter().for_each(|it| it.is_stale.store(true, Ordering::Relaxed));
        }
    }
}

impl Drop for Derived {
    /// Another image may get the same address.
    fn drop(&mut self) {
        self.outdate();
    }
}

impl Image {
    /// Has the next write make `freshness` stale. The caller must be reading the image.
    pub fn watch(&self, freshness: &Arc<Freshness>) {
        let watchers = &mut lock(&self.derived.kept).watchers;
        watchers.retain(|known| Arc::strong_count(known) > 1);
        watchers.push(freshness.clone());
        self.derived.is_watched.store(true, Ordering::Relaxed);
    }

    /// Counts a pass that would like a copy, and says whether one should now pay off.
    pub fn is_copy_due(&self, pass: u64) -> bool {
        let Derived { requests, last_pass, patience, .. } = &self.derived;
        let known = requests.load(Ordering::Relaxed);
        let is_new = last_pass.load(Ordering::Relaxed) != pass || known == 0;
        last_pass.store(pass, Ordering::Relaxed);
        requests.store(known.saturating_add(is_new.into()), Ordering::Relaxed);
        known - u32::from(!is_new)
            >= patience.load(Ordering::Relaxed).saturating_add(2 * u32::from(self.memory.len() > SMALL_IMAGE))
    }

    /// Keeps a copy until the next write. It must be watching the image. `None` records an attempt that failed.
    pub fn keep_copy<T: Any + Send + Sync>(&self, copy: Option<Arc<T>>) {
        let Derived { kept, requests, patience, .. } = &self.derived;
        lock(kept).copy = copy.map(|copy| copy as _);
        requests.store(0, Ordering::Relaxed);
        patience.store(patience.load(Ordering::Relaxed).saturating_add(2).saturating_mul(4), Ordering::Relaxed);
    }

    pub fn kept_copy<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.derived.is_watched.load(Ordering::Relaxed).then(|| lock(&self.derived.kept).copy.clone())??.downcast().ok()
    }

    /// Draws to it are being recorded.
    pub fn will_be_drawn(&self) {
        self.derived.outdate();
        self.derived.patience.fetch_max(TARGET_PATIENCE, Ordering::Relaxed);
    }
}
