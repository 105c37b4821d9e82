//! Keeps the open pass in its place among jobs and guards, which the device cannot do until the pass is submitted.

use std::sync::Arc;

use tilegl_device::{Access, Counter, Fence, Image, Memory, Mode, Reading, Resource, Uses, Writing};

use super::Renderer;
use super::recording::Recording;

impl Renderer {
    /// Starts the open pass, and returns. A small one is done at once, since a worker would take as long to wake.
    pub fn flush(&mut self) {
        self.end_pass(false);
    }

    /// Gives the workers what there is of the open pass, if they have no job. It counts as one pass with the rest.
    pub(super) fn start_early(&mut self) {
        if let Some(open) = self.open.take_if(|_| self.queue.fence().is_signalled()) {
            let (uses, work) = open.into_job();
            self.queue.submit(uses, work);
        }
    }

    /// `is_awaited` has the caller lead the job, which saves waking another thread to do that.
    fn end_pass(&mut self, is_awaited: bool) {
        let Some(mut open) = self.open.take() else { return };
        self.passes += 1;
        let is_small = !is_awaited && open.is_small();
        let (uses, work) = open.into_job();
        if is_awaited || (is_small && self.queue.is_free_for(&uses)) {
            self.queue.complete(uses, work);
        } else {
            self.queue.submit(uses, work);
        }
    }

    /// Returns when everything that was recorded or submitted is done.
    pub fn finish(&mut self) {
        self.end_pass(true);
        self.queue.finish();
    }

    /// Starts everything that was recorded. The fence is signalled when that is done.
    pub fn fence(&mut self) -> Fence {
        self.flush();
        self.queue.fence()
    }

    /// Makes all that is recorded from now on wait for `fence`.
    pub fn continue_after(&mut self, fence: Fence) {
        if !fence.is_signalled() {
            self.flush();
            self.queue.continue_after(fence);
        }
    }

    /// Makes all later work wait for all earlier work.
    pub fn barrier(&mut self) {
        let fence = self.fence();
        self.continue_after(fence);
    }

    /// Makes later draws see what the shaders of earlier ones stored. Between jobs, their resources already do that.
    pub fn order_stores(&mut self) {
        if self.open.as_ref().is_some_and(Recording::has_stores) {
            self.flush();
        }
    }

    /// Starts a job after the recorded work that conflicts with it.
    pub fn submit(&mut self, uses: Uses, work: impl FnOnce(&Access) + Send + 'static) {
        self.start(uses, 0, false, work);
    }

    /// The same for a job that holds `bytes` besides its resources. One that `is_small` is done at once if it can be.
    pub(crate) fn start(
        &mut self,
        uses: Uses,
        bytes: usize,
        is_small: bool,
        work: impl FnOnce(&Access) + Send + 'static,
    ) {
        if self.is_recorded_against(&uses) {
            self.flush();
        }
        if is_small && self.queue.is_free_for(&uses) {
            return self.queue.complete(uses, work);
        }
        self.wait_for_room();
        let charge = self.stock.recorded.charge(bytes + uses.take_new_bytes());
        self.queue.submit(uses, move |access| {
            work(access);
            drop(charge);
        });
    }

    /// Does a job on the calling thread, after the work that conflicts with it.
    pub fn run<T>(&mut self, uses: Uses, work: impl FnOnce(&Access) -> T) -> T {
        if self.is_recorded_against(&uses) {
            self.end_pass(true);
        }
        self.queue.run(uses, work)
    }

    pub(crate) fn is_recorded_against(&self, uses: &Uses) -> bool {
        self.open.as_ref().is_some_and(|open| open.conflicts_with_any(uses))
    }

    /// Whether the open pass conflicts with a use of the resource in `mode`.
    #[inline]
    pub fn is_recorded(&self, resource: &impl Resource, mode: Mode) -> bool {
        self.open.as_ref().is_some_and(|open| open.conflicts_with(resource.usage(), mode))
    }

    /// Whether a use of the resource in `mode` would have to wait.
    pub fn is_busy(&self, resource: &impl Resource, mode: Mode) -> bool {
        self.is_recorded(resource, mode) || resource.usage().is_busy(mode)
    }

    /// Waits for the work that writes the memory. Drop the guard before recording a draw that does.
    #[inline]
    pub fn read(&mut self, memory: &Arc<Memory>) -> Reading {
        if self.is_recorded(&**memory, Mode::Read) {
            self.end_pass(true);
        }
        Reading::new(memory)
    }

    /// Waits for the work that uses the memory. Drop the guard before recording a draw that does.
    pub fn write(&mut self, memory: &Arc<Memory>) -> Writing {
        if let Some(open) = self.open.as_mut().filter(|open| open.is_needed_only_for_geometry(memory.usage())) {
            open.settle_geometry();
        }
        if self.is_recorded(&**memory, Mode::Write) {
            self.end_pass(true);
        }
        Writing::new(memory)
    }

    /// Waits for the work that adds to the counter.
    pub fn total(&mut self, counter: &Counter) -> u64 {
        if self.is_recorded(counter, Mode::Read) {
            self.end_pass(true);
        }
        counter.total()
    }

    /// Adds what `clock` says when all earlier work is done, and no later work has begun.
    pub fn add_time(&mut self, counter: &Arc<Counter>, clock: fn() -> u64) {
        self.barrier();
        let own = counter.clone();
        self.start(Uses::default().writing(counter), 0, true, move |_| own.add(clock()));
        self.barrier();
    }

    /// Generated code cannot sample compact blocks. The open pass must have no earlier use of the image.
    pub(super) fn spread_before_pass(&mut self, image: Arc<Image>) {
        let uses = Uses::default().writing(&image);
        let spread = move |access: &Access| access.texels_mut(&image).spread_samples();
        if self.queue.is_free_for(&uses) { self.queue.complete(uses, spread) } else { self.queue.submit(uses, spread) }
    }
}
