//! Sorts a round's work by tile, and shares the tiles among threads.

use smallvec::SmallVec;
use tilegl_device::{Access, Shares, TILE_SIZE, TexelsMut};
use tilegl_system::trace::{self, Kind};

use super::Stock;
use super::stream::Command;
use crate::bins::{Grid, PixelSpan};
use crate::chunk::Chunk;
use crate::tile::{Canvas, Step};
use crate::{Fill, Framebuffer};

/// With fewer blocks than this, one thread is done before another could be of use.
pub const WORTH_SHARING: usize = 400;
/// Clearing a tile takes about as long as drawing so many blocks.
const BLOCKS_PER_FILL: usize = 8;

pub fn chunks<'a>(commands: &'a [Command<&Chunk>]) -> impl Iterator<Item = &'a Chunk> {
    commands.iter().filter_map(|command| if let Command::Chunk(chunk) = command { Some(*chunk) } else { None })
}

fn tiles_under(fill: &Fill, framebuffer: &Framebuffer) -> usize {
    let count = |start: i32, end: i32| ((end as u32).div_ceil(TILE_SIZE) - start as u32 / TILE_SIZE) as usize;
    count(fill.rect.left, fill.rect.right) * count(fill.rect.bottom, fill.rect.top) * framebuffer.extent.layers as usize
}

pub fn bytes_for(fill: &Fill, framebuffer: &Framebuffer) -> usize {
    tiles_under(fill, framebuffer) * size_of::<Step>()
}

pub fn blocks_for(fill: &Fill, framebuffer: &Framebuffer) -> usize {
    tiles_under(fill, framebuffer) * BLOCKS_PER_FILL
}

pub fn draw(commands: &[Command<&Chunk>], framebuffer: &Framebuffer, stock: &Stock, access: &Access) {
    let blocks = commands.iter().map(|command| match command {
        Command::Fill(fill) => blocks_for(fill, framebuffer),
        Command::Chunk(chunk) => chunk.output.bins.blocks,
    });
    let blocks: usize = blocks.sum();
    if blocks == 0 {
        return;
    }
    let (grid, (steps, ends)) = (Grid::new(framebuffer.extent), sort_by_tile(commands, framebuffer));
    let steps_of = |tile: usize| &steps[tile.checked_sub(1).map_or(0, |before| ends[before])..ends[tile]];
    let busy: Vec<usize> = (0..ends.len()).filter(|&tile| !steps_of(tile).is_empty()).collect();

    let mut images = SmallVec::<[TexelsMut; 4]>::new();
    for target in framebuffer.targets() {
        if !images.iter().any(|known| std::ptr::eq(&**known, &*target.image)) {
            images.push(access.texels_mut(&target.image));
        }
    }
    let parts: SmallVec<[_; 4]> = images.iter_mut().map(|image| image.parts([TILE_SIZE; 2])).collect();
    let canvas = Canvas::new(framebuffer, &parts, stock.level, stock.options.backend.lanes());

    let threads = if blocks < WORTH_SHARING { 1 } else { stock.options.threads.min(busy.len()) };
    let shares = Shares::new(busy.len(), threads);
    access.together(threads, &|| {
        let mut workspace = stock.tiles.take();
        for index in shares.claim() {
            let _span = trace::span("tile", if blocks < WORTH_SHARING { Kind::Step } else { Kind::Piece }, 0);
            let place = |&tile: &usize| grid.place(tile as u32);
            workspace.run(&canvas, place(&busy[index]), busy.get(index + 1).map(place), steps_of(busy[index]));
        }
        stock.tiles.keep(workspace, stock.options.threads);
    });
}

/// Every tile's steps side by side, and where each tile's end.
fn sort_by_tile<'a>(commands: &'a [Command<&Chunk>], framebuffer: &Framebuffer) -> (Vec<Step<'a>>, Vec<usize>) {
    let grid = Grid::new(framebuffer.extent);
    let for_each_step = |visit: &mut dyn FnMut(usize, Step<'a>)| {
        for command in commands {
            match command {
                Command::Fill(fill) => {
                    let span = PixelSpan::of(fill.rect).expect("a fill is not empty");
                    let tiles = (0..framebuffer.extent.layers).flat_map(|layer| grid.tiles_under(span, layer));
                    tiles.for_each(|tile| visit(tile as usize, Step::Fill(fill)));
                }
                Command::Chunk(chunk) => {
                    let tiles = chunk.output.bins.tiles.iter();
                    tiles.for_each(|(tile, entries)| visit(*tile as usize, Step::Draw(chunk, entries.clone())));
                }
            }
        }
    };
    let (mut ends, mut any) = (vec![0; grid.count()], None);
    for_each_step(&mut |tile, step| {
        ends[tile] += 1;
        any = Some(step);
    });
    let mut total = 0;
    ends.iter_mut().for_each(|end| total += std::mem::replace(end, total));
    let mut steps = any.map_or_else(Vec::new, |step| vec![step; total]);
    for_each_step(&mut |tile, step| {
        steps[ends[tile]] = step;
        ends[tile] += 1;
    });
    (steps, ends)
}
