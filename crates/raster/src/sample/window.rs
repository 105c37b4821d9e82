//! Filtering without gathers, when a whole vector's texels lie in two by two blocks.
//!
//! That holds wherever a picture is drawn at its own size or larger, as in post-processing and in video.

use tilegl_shader::{Int, Var};

use super::Lookup;
use super::filter::Taps;
use super::level::LevelView;
use super::wrap::Span;

impl<'b> Lookup<'b> {
    /// It pays only when a block is one register.
    pub(super) fn tries_window(&self) -> bool {
        self.place.has_whole_blocks
            && self.format.bytes >= 4
            && self.axes() == 2
            && !self.sampler.arrayed
            && !self.is_cube()
    }

    /// The four stored texels around each point. `gathered` builds the same for any lanes.
    pub(super) fn window_or(
        &self,
        level: LevelView<'b>,
        spans: &[Span<'b>],
        gathered: impl FnOnce() -> Taps<'b>,
    ) -> Taps<'b> {
        let b = self.b;
        // The first and the last lane of a block of pixels are at opposite corners.
        let origin = [0, 1].map(|axis| {
            let first = spans[axis].indices[0];
            (first.min(first.permute(b.int(15))) & !3).first_lane().splat()
        });
        let within = [0, 1].map(|axis| spans[axis].indices.map(|index| index - origin[axis]));
        let fits = within.as_flattened().iter().fold(b.int(0), |any, &index| any | index).ule(7).all();
        let taps: Vec<Vec<Var<Int>>> =
            (0..4).map(|_| (0..self.format.words()).map(|_| b.var(b.int(0))).collect()).collect();
        let from_window = || {
            let [columns, rows] = [0, 1].map(|axis| {
                [origin[axis], (origin[axis] + 4).umin(level.last(axis) & !3)]
                    .map(|start| level.offset(axis, start).first_lane())
            });
            for (tap, words) in taps.iter().enumerate() {
                let [x, y] = [within[0][tap % 2], within[1][tap / 2]];
                for (word, result) in words.iter().enumerate() {
                    let [lower, upper] = rows.map(|row| {
                        let [left, right] = columns
                            .map(|column| (level.address() + row + column).read_table((x & 3) | (y << 2), 64 * word));
                        x.gt(3).select(right, left)
                    });
                    result.set(y.gt(3).select(upper, lower));
                }
            }
        };
        b.either(fits, from_window, || {
            taps.iter().flatten().zip(gathered().into_iter().flatten()).for_each(|(result, word)| result.set(word));
        });
        taps.iter().map(|words| words.iter().map(|word| word.get()).collect()).collect()
    }
}
