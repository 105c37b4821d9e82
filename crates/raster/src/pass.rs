//! The work that is waiting for one framebuffer, and how it is shared among threads.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard};

use fearless_simd::Level;
use tilegl_shader::Backend;

use crate::bins::{Grid, PixelSpan};
use crate::chunk::Chunk;
use crate::pool::{self, lock};
use crate::shares::Shares;
use crate::tile::{Canvas, Step};
use crate::{Fill, Framebuffer, Options, geometry, tile};

/// With fewer blocks than this, the calling thread is done before a worker could be of use.
const WORTH_SHARING: usize = 400;

enum Command {
    Fill(Fill),
    /// Whoever holds the lock first runs its geometry.
    Chunk(Arc<Mutex<Chunk>>),
}

/// Workspaces that no thread is using.
struct Spares<T>(Mutex<Vec<Box<T>>>);

impl<T: Default> Spares<T> {
    fn with(&self, work: impl FnOnce(&mut T)) {
        let spare = lock(&self.0).pop();
        let mut workspace = spare.unwrap_or_default();
        work(&mut workspace);
        lock(&self.0).push(workspace);
    }
}

pub struct Pass {
    options: Options,
    level: Level,
    commands: Vec<Command>,
    /// The commands before this one have had their geometry run.
    settled: usize,
    spare_chunks: Vec<Chunk>,
    geometry: Arc<Spares<geometry::Workspace>>,
    tiles: Spares<tile::Workspace>,
}

/// Coverage is integer arithmetic, so any level gives the same pixels. Following the back end keeps timings honest.
fn simd_level(backend: Backend) -> Level {
    match backend {
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2 => Level::new().as_avx2().map_or(Level::baseline(), Level::Avx2),
        _ => Level::new(),
    }
}

impl Pass {
    pub fn new(options: Options) -> Pass {
        Pass {
            options,
            level: simd_level(options.backend),
            commands: Vec::new(),
            settled: 0,
            spare_chunks: Vec::new(),
            geometry: Arc::new(Spares(Mutex::default())),
            tiles: Spares(Mutex::default()),
        }
    }

    pub fn empty_chunk(&mut self) -> Chunk {
        self.spare_chunks.pop().unwrap_or_default()
    }

    pub fn push_fill(&mut self, fill: Fill) {
        self.commands.push(Command::Fill(fill));
    }

    /// With `is_full`, a worker may start on it while the caller goes on recording.
    pub fn push_chunk(&mut self, chunk: Chunk, is_full: bool) {
        let chunk = Arc::new(Mutex::new(chunk));
        if is_full {
            let (chunk, spares, lanes) = (Arc::downgrade(&chunk), self.geometry.clone(), self.options.backend.lanes());
            pool::offer(self.options.threads, move || {
                if let Some(chunk) = chunk.upgrade() {
                    try_geometry(&chunk, &spares, lanes);
                }
            });
        }
        self.commands.push(Command::Chunk(chunk));
    }

    fn chunks(commands: &[Command]) -> impl DoubleEndedIterator<Item = &Mutex<Chunk>> {
        commands.iter().filter_map(|command| if let Command::Chunk(chunk) = command { Some(&**chunk) } else { None })
    }

    /// Finishes the geometry stage, and visits in order each chunk that it has not visited before.
    pub fn settle(&mut self, mut visit: impl FnMut(&mut Chunk)) {
        let (fresh, lanes) =
            (&self.commands[std::mem::replace(&mut self.settled, self.commands.len())..], self.options.backend.lanes());
        // The workers start from the other end.
        Pass::chunks(fresh).rev().for_each(|chunk| try_geometry(chunk, &self.geometry, lanes));
        for chunk in Pass::chunks(fresh) {
            pool::spin_until(|| chunk.try_lock().is_ok());
            let mut chunk = lock(chunk);
            self.geometry.with(|workspace| workspace.run(&mut chunk, lanes));
            visit(&mut chunk);
        }
    }

    /// Draws everything. The geometry must be settled.
    pub fn draw_tiles(&mut self, framebuffer: &Framebuffer) {
        let (commands, grid) = (std::mem::take(&mut self.commands), Grid::new(framebuffer.extent));
        self.settled = 0;
        framebuffer.targets().for_each(|target| target.image.may_be_compact.store(true, Ordering::Relaxed));
        let mut chunks: Vec<MutexGuard<Chunk>> = Pass::chunks(&commands).map(lock).collect();
        let (steps, ends, blocks) = sort_by_tile(&commands, &chunks, framebuffer);
        let steps_of = |tile: usize| &steps[tile.checked_sub(1).map_or(0, |before| ends[before])..ends[tile]];
        let busy: Vec<usize> = (0..ends.len()).filter(|&tile| !steps_of(tile).is_empty()).collect();
        let threads = if blocks < WORTH_SHARING { 1 } else { self.options.threads.min(busy.len()) };
        let (shares, canvas) = (
            Shares::new(busy.len(), threads),
            Canvas { framebuffer, level: self.level, lanes: self.options.backend.lanes() },
        );
        pool::together(threads, &|| {
            self.tiles.with(|workspace| {
                for index in shares.claim() {
                    let place = |&tile: &usize| grid.place(tile as u32);
                    workspace.run(canvas, place(&busy[index]), busy.get(index + 1).map(place), steps_of(busy[index]));
                }
            });
        });
        // Taking them in reverse hands them out again in the same order, each with about the memory that it needs.
        for chunk in chunks.iter_mut().rev() {
            chunk.clear();
            self.spare_chunks.push(std::mem::take(chunk));
        }
    }
}

fn try_geometry(chunk: &Mutex<Chunk>, spares: &Spares<geometry::Workspace>, lanes: usize) {
    if let Some(mut chunk) = chunk.try_lock().ok().filter(|chunk| !chunk.is_done && !chunk.segments.is_empty()) {
        spares.with(|workspace| workspace.run(&mut chunk, lanes));
    }
}

/// Every tile's steps side by side, where each tile's end, and roughly how many blocks they touch.
fn sort_by_tile<'a>(
    commands: &'a [Command],
    chunks: &'a [MutexGuard<Chunk>],
    framebuffer: &Framebuffer,
) -> (Vec<Step<'a>>, Vec<usize>, usize) {
    let grid = Grid::new(framebuffer.extent);
    let for_each_step = |visit: &mut dyn FnMut(usize, Step<'a>)| {
        let mut chunks = chunks.iter();
        for command in commands {
            match command {
                Command::Fill(fill) => {
                    let span = PixelSpan::of(fill.rect).expect("a fill is not empty");
                    let tiles = (0..framebuffer.extent.layers).flat_map(|layer| grid.tiles_under(span, layer));
                    tiles.for_each(|tile| visit(tile as usize, Step::Fill(fill)));
                }
                Command::Chunk(_) => {
                    let chunk = chunks.next().expect("each has its guard");
                    chunk
                        .output
                        .bins
                        .tiles
                        .iter()
                        .for_each(|(tile, entries)| visit(*tile as usize, Step::Draw(chunk, entries.clone())));
                }
            }
        }
    };
    let (mut ends, mut any, mut fills) = (vec![0; grid.count()], None, 0);
    for_each_step(&mut |tile, step| {
        ends[tile] += 1;
        fills += usize::from(matches!(step, Step::Fill(_)));
        any = Some(step);
    });
    let mut total = 0;
    ends.iter_mut().for_each(|end| total += std::mem::replace(end, total));
    let mut steps = any.map_or_else(Vec::new, |step| vec![step; total]);
    for_each_step(&mut |tile, step| {
        steps[ends[tile]] = step;
        ends[tile] += 1;
    });
    (steps, ends, fills * 8 + chunks.iter().map(|chunk| chunk.output.bins.blocks).sum::<usize>())
}
