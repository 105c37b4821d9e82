//! The memory of one renderer's waiting work: its budget, and the spares that are kept for the next chunks.

use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use fearless_simd::Level;
use tilegl_device::Budget;
use tilegl_shader::Backend;
use tilegl_system::{lock, reserve};

use crate::chunk::Chunk;
use crate::geometry::{self, Output};
use crate::{Mishap, Options, compute, tile};

/// It is small enough to stay in a last-level cache until it is drawn.
const BUDGET: usize = 24 << 20;
/// Each thread needs room for a chunk.
const BUDGET_PER_THREAD: usize = 1 << 20;
/// A chunk stops at this many bytes, whatever room there is.
const LARGEST_OUTPUT: usize = 4 << 20;
/// The same, once the process is short of memory.
const SMALLEST_OUTPUT: usize = 256 << 10;
/// A primitive's record and its entries in the bins.
const PRIMITIVE_BYTES: usize = 80;

pub struct Stock {
    pub options: Options,
    pub level: Level,
    /// For the sum of the next two. Spares may take a quarter more.
    pub limit: usize,
    /// Draws as they were recorded, staged copies, and the new storage that jobs keep alive.
    pub recorded: Arc<Budget>,
    pub outputs: Arc<Budget>,
    /// What a patch made the last time that one was measured.
    patch_bytes: AtomicUsize,
    /// The bits of the mishaps that the program has not heard of.
    mishaps: AtomicU8,
    /// Each with its bytes, smallest first.
    spare_outputs: Mutex<Vec<(usize, Output)>>,
    pub geometry: Spares<geometry::Workspace>,
    pub tiles: Spares<tile::Workspace>,
    pub compute: Spares<compute::Workspace>,
}

/// Workspaces that no thread is using.
#[derive(Default)]
pub struct Spares<T>(Mutex<Vec<Box<T>>>);

impl<T: Default> Spares<T> {
    pub fn take(&self) -> Box<T> {
        let spare = lock(&self.0).pop();
        spare.unwrap_or_default()
    }

    pub fn keep(&self, workspace: Box<T>, most: usize) {
        let spares = &mut *lock(&self.0);
        spares.extend((spares.len() < most).then_some(workspace));
    }
}

/// Coverage is integer arithmetic, so any level gives the same pixels. Following the back end keeps timings honest.
fn simd_level(backend: Backend) -> Level {
    match backend {
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2 => Level::new().as_avx2().map_or(Level::baseline(), Level::Avx2),
        _ => Level::new(),
    }
}

impl Stock {
    /// A workspace that has grown past this is not kept.
    pub const LARGEST_SPARE_WORKSPACE: usize = 4 << 20;

    pub fn new(options: Options) -> Stock {
        Stock {
            options,
            level: simd_level(options.backend),
            limit: BUDGET + BUDGET_PER_THREAD * options.threads,
            recorded: Arc::default(),
            outputs: Arc::default(),
            patch_bytes: 0.into(),
            mishaps: 0.into(),
            spare_outputs: Mutex::default(),
            geometry: Spares::default(),
            tiles: Spares::default(),
            compute: Spares::default(),
        }
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.recorded.used() + self.outputs.used() >= self.limit || !reserve::is_ready()
    }

    /// Whether an output that has filled `bytes` may take more. That of the chunk that `is_first` in its pass always may
    /// take some, so that every pass ends.
    pub fn may_grow(&self, bytes: usize, is_first: bool) -> bool {
        if !reserve::is_ready() {
            return is_first && bytes < SMALLEST_OUTPUT;
        }
        // Large new storage spends the budget by itself, and must not leave the threads with nothing to do.
        bytes < LARGEST_OUTPUT && (is_first || !self.is_spent() || self.outputs.used() < self.limit / 2)
    }

    /// A guess at a chunk's output, to choose its memory and to hold its place in the budget until it is measured.
    pub fn expected_bytes(&self, chunk: &Chunk) -> usize {
        let by_weight = || chunk.weight * (PRIMITIVE_BYTES + chunk.segments[0].state.pipeline.layout.bytes() as usize);
        let by_patches = chunk.patches().map(|patches| patches * self.patch_bytes.load(Ordering::Relaxed));
        by_patches.filter(|&bytes| bytes > 0).unwrap_or_else(by_weight).min(LARGEST_OUTPUT)
    }

    /// How many patches should fill a thread's share of the budget.
    pub fn patches_per_chunk(&self) -> usize {
        (BUDGET_PER_THREAD / self.patch_bytes.load(Ordering::Relaxed).max(1)).max(1)
    }

    pub fn note_patch_bytes(&self, bytes: usize) {
        self.patch_bytes.store(bytes, Ordering::Relaxed);
    }

    /// The spare that is nearest in size, if any is near.
    pub fn take_output(&self, expected: usize) -> Output {
        let mut spares = lock(&self.spare_outputs);
        let place = spares.partition_point(|&(bytes, _)| bytes < expected);
        let larger = spares.get(place).filter(|&&(bytes, _)| bytes <= Stock::most_held_for(expected)).map(|_| place);
        larger.or(place.checked_sub(1)).map(|place| spares.remove(place).1).unwrap_or_default()
    }

    /// More than this is waste.
    pub fn most_held_for(used: usize) -> usize {
        4 * used + (16 << 10)
    }

    /// Keeps those that the budget has room for. They must no longer be charged to it.
    pub fn keep_outputs(&self, outputs: impl Iterator<Item = Output>) {
        let mut spares = lock(&self.spare_outputs);
        spares.extend(outputs.map(|mut output| {
            output.clear();
            (output.bytes_held() + size_of::<Output>(), output)
        }));
        spares.sort_by_key(|&(bytes, _)| bytes);
        drop(spares);
        self.trim_spares();
    }

    /// Frees the largest spares until they fit beside what is in use.
    pub fn trim_spares(&self) {
        let limit = if reserve::is_ready() { self.limit / 4 * 5 } else { 0 };
        let (mut spares, mut room) = (lock(&self.spare_outputs), limit.saturating_sub(self.outputs.used()));
        let kept = spares.iter().map_while(|&(bytes, _)| room.checked_sub(bytes).map(|rest| room = rest)).count();
        spares.truncate(kept);
    }

    pub fn keep_workspace(&self, workspace: Box<geometry::Workspace>) {
        if workspace.bytes_held() <= Stock::LARGEST_SPARE_WORKSPACE {
            self.geometry.keep(workspace, self.options.threads);
        }
    }

    pub fn free_spares(&self) {
        *lock(&self.spare_outputs) = Vec::new();
        lock(&self.geometry.0).clear();
        lock(&self.tiles.0).clear();
        lock(&self.compute.0).clear();
    }

    pub fn note(&self, mishap: Mishap) {
        self.mishaps.fetch_or(mishap as u8, Ordering::Relaxed);
    }

    #[inline]
    pub fn take_mishap(&self) -> Option<Mishap> {
        let noted = self.mishaps.load(Ordering::Relaxed);
        let mishap = [Mishap::Runaway, Mishap::DivergentBarrier].into_iter().find(|&it| noted & it as u8 != 0)?;
        self.mishaps.fetch_and(!(mishap as u8), Ordering::Relaxed);
        Some(mishap)
    }
}
