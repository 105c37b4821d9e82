//! The draws and clears for one framebuffer, as a job.
//!
//! It runs in rounds. The geometry stage works through the chunks until the budget is spent, and then the tiles draw what it
//! made, which frees the budget again. Most passes take one round, and workers start on it while it is being recorded.

mod stock;
mod stream;
mod tiles;

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};

pub use stock::Stock;
use stream::{Command, Stream, Turn};
use tilegl_device::{Access, Held, spin_until, waiting};
use tilegl_system::trace::{self, Kind};
use tilegl_system::{lock, reserve, room};

use crate::chunk::Chunk;
use crate::geometry::{self, Allowance};
use crate::{Fill, Framebuffer, Mishap};

/// How far an output may grow between two looks at the budget.
const GROWTH_STEP: usize = 128 << 10;

fn require_memory() {
    if reserve::is_nearly_spent() {
        room::give_up();
    }
}

pub struct Pass {
    pub framebuffer: Arc<Framebuffer>,
    stock: Arc<Stock>,
    stream: Mutex<Stream>,
    all_given_back: Condvar,
}

impl Pass {
    pub fn new(framebuffer: Arc<Framebuffer>, stock: Arc<Stock>) -> Pass {
        Pass { framebuffer, stock, stream: Mutex::default(), all_given_back: Condvar::new() }
    }

    pub fn is_empty(&self) -> bool {
        lock(&self.stream).is_empty()
    }

    /// Returns the bytes that it will take.
    pub fn push_fill(&self, fill: Fill) -> usize {
        lock(&self.stream).push(Command::Fill(fill));
        size_of::<Command<Chunk>>() + tiles::bytes_for(&fill, &self.framebuffer)
    }

    /// From now on, no geometry runs outside the job.
    pub fn hold_geometry(&self) {
        lock(&self.stream).is_held = true;
    }

    /// A worker may start on it while the caller goes on recording.
    pub fn push_chunk(self: &Arc<Self>, chunk: Chunk) {
        let (mut stream, threads) = (lock(&self.stream), self.stock.options.threads);
        if stream.push(Command::Chunk(chunk)) && !stream.is_held && stream.errands + 1 < threads {
            stream.errands += 1;
            drop(stream);
            let pass = Arc::downgrade(self);
            tilegl_device::offer(threads, move || pass.upgrade().map_or((), |pass| pass.start_early()));
        }
    }

    /// Runs geometry outside the job, for as long as no other job writes what it reads.
    fn start_early(&self) {
        let mut stream = lock(&self.stream);
        while !stream.is_held
            && let Some(mut turn) = stream.take(&self.stock)
        {
            drop(stream);
            let uses = turn.started.chunk.uses.clone();
            let outcome = Held::try_new(&uses).map(|held| self.advance(&mut turn, &held.access()));
            stream = self.give_back(turn, outcome.unwrap_or(Some(false)));
            if outcome.is_none() {
                break;
            }
        }
        stream.errands -= 1;
    }

    /// Runs geometry as far as the budget allows, and returns whether that was all of it.
    pub fn run_geometry(&self, access: &Access) -> bool {
        let threads = lock(&self.stream).threads_wanted().min(self.stock.options.threads);
        access.together(threads, &|| {
            let mut stream = lock(&self.stream);
            while let Some(mut turn) = stream.take(&self.stock) {
                drop(stream);
                let outcome = self.advance(&mut turn, access);
                stream = self.give_back(turn, outcome);
            }
        });
        // Workers that started early may still have a chunk each.
        let is_quiet = || self.stream.try_lock().is_ok_and(|stream| stream.taken == 0);
        if !spin_until(is_quiet) {
            let wait = || {
                let is_busy = |stream: &mut Stream| {
                    stream.is_awaited = stream.taken > 0;
                    stream.is_awaited
                };
                drop(self.all_given_back.wait_while(lock(&self.stream), is_busy));
            };
            if access.is_job() { wait() } else { waiting::aside(wait) }
        }
        lock(&self.stream).is_settled()
    }

    /// Returns whether the chunk is done, or `None` if it failed. It then draws nothing more.
    fn advance(&self, Turn { started, is_first, .. }: &mut Turn, access: &Access) -> Option<bool> {
        let (stock, bytes) = (&*self.stock, started.bytes_used() + GROWTH_STEP);
        let stream::Started { chunk, charge, kept } = &mut **started;
        let _span = trace::span("geometry", Kind::Piece, if kept.is_none() { chunk.recorded_at } else { 0 });
        let run = || {
            require_memory();
            let mut workspace = chunk.stopped.take().unwrap_or_else(|| {
                chunk.output = stock.take_output(charge.bytes());
                let mut workspace = stock.geometry.take();
                workspace.start(chunk);
                workspace
            });
            let mut extend = |used: usize, held: usize| {
                require_memory();
                charge.set(charge.bytes().max(held));
                // Stopping costs a workspace, so a chunk that has plenty of its own memory left goes on.
                stock
                    .may_grow(used.saturating_sub(kept.unwrap_or(0)), *is_first || used < held / 2)
                    .then_some(used + GROWTH_STEP)
            };
            let allowance = &mut Allowance { bytes, extend: &mut extend };
            let is_done = workspace.run(chunk, access, stock.options.backend.lanes(), allowance);
            if let Some(patches) = chunk.patches().filter(|_| kept.is_none()) {
                stock.note_patch_bytes(
                    chunk.output.bytes_used() / if is_done { patches } else { workspace.patches_done() },
                );
            }
            if is_done {
                workspace.sort(&mut chunk.output);
                stock.keep_workspace(workspace);
                if chunk.output.bytes_held() > Stock::most_held_for(chunk.output.bytes_used().max(charge.bytes() / 2)) {
                    chunk.output.shrink_to_fit();
                }
            } else {
                chunk.stopped = Some(workspace);
            }
            is_done
        };
        let outcome = panic::catch_unwind(AssertUnwindSafe(run)).inspect_err(|_| chunk.output = Default::default());
        charge.set(chunk.output.bytes_held() + chunk.stopped.as_ref().map_or(0, |workspace| workspace.bytes_held()));
        stock.trim_spares();
        outcome.ok()
    }

    fn give_back(&self, turn: Turn, outcome: Option<bool>) -> MutexGuard<'_, Stream> {
        let mut stream = lock(&self.stream);
        stream.give_back(turn, outcome.unwrap_or(true));
        stream.has_failed |= outcome.is_none();
        if stream.taken == 0 && std::mem::take(&mut stream.is_awaited) {
            self.all_given_back.notify_all();
        }
        stream
    }

    /// Whether workers run its geometry as fast as it is recorded.
    pub fn workers_keep_up(&self) -> bool {
        self.stock.options.threads > 1 && lock(&self.stream).is_nearly_settled()
    }

    /// Whether the tiles have too little to do to share it. The geometry must be settled.
    pub fn has_few_pixels(&self) -> bool {
        let blocks = |command: &Command<Option<Box<stream::Started>>>| match command {
            Command::Fill(fill) => tiles::blocks_for(fill, &self.framebuffer),
            Command::Chunk(started) => started.as_ref().map_or(0, |started| started.chunk.output.bins.blocks),
        };
        lock(&self.stream).started().map(blocks).sum::<usize>() < tiles::WORTH_SHARING
    }

    /// Carries out all of it.
    pub fn run(&self, access: &Access) {
        while !self.is_empty() {
            self.round(access, |commands| {
                tiles::chunks(commands).for_each(|chunk| geometry::store_feedback(chunk, access));
                tiles::draw(commands, &self.framebuffer, &self.stock, access);
            });
        }
    }

    /// Does one round, and returns what its draws captured in stream 0 in place of drawing them.
    pub fn take_captured(&self, access: &Access) -> Vec<u32> {
        let mut words = Vec::new();
        self.round(access, |all| tiles::chunks(all).for_each(|chunk| words.extend(&chunk.output.captured[0])));
        words
    }

    fn round(&self, access: &Access, consume: impl FnOnce(&[Command<&Chunk>])) {
        self.run_geometry(access);
        let mut stream = lock(&self.stream);
        let ((done, mut stopped), has_failed) = (stream.take_round(), stream.has_failed);
        drop(stream);
        assert!(!has_failed, "the geometry stage failed");
        let mut workspace = stopped.as_mut().and_then(|turn| turn.started.chunk.stopped.take());
        if let Some((turn, workspace)) = stopped.as_mut().zip(workspace.as_mut()) {
            workspace.sort(&mut turn.started.chunk.output);
        }
        let commands = done.iter().map(|command| match command {
            Command::Fill(fill) => Command::Fill(*fill),
            Command::Chunk(started) => Command::Chunk(&started.chunk),
        });
        let commands: Vec<_> = commands.chain(stopped.iter().map(|turn| Command::Chunk(&turn.started.chunk))).collect();
        consume(&commands);
        if tiles::chunks(&commands).any(Chunk::ran_out_of_loops) {
            self.stock.note(Mishap::Runaway);
        }
        let outputs =
            done.into_iter().filter_map(|it| if let Command::Chunk(it) = it { Some(it.chunk.output) } else { None });
        self.stock.keep_outputs(outputs.collect::<Vec<_>>().into_iter());
        if let Some(mut turn) = stopped {
            if let Some(mut workspace) = workspace {
                workspace.forget_drawn(&mut turn.started.chunk);
                turn.started.chunk.stopped = Some(workspace);
                turn.started.kept = Some(turn.started.bytes_used());
            }
            drop(self.give_back(turn, Some(false)));
        }
    }
}
