//! Loads and stores at offsets that a shader chose, which may be anything.
//!
//! An offset that lowering knows to be uniform takes one load. Others are compared with the lanes' own order as the code
//! runs, which costs far less than a gather and also finds what no analysis could.

use super::Builder;
use super::handle::{Bool, Int, Scalar};
use super::memory::Width;
use crate::ir::{Inst, Op};

/// Bytes that may change. A word outside them reads as zero and is not written, and only active lanes write.
///
/// A function that uses one cannot be compiled wide.
#[derive(Clone, Copy)]
pub struct Span<'b> {
    /// Aligned to a word, with [`Span::SLACK`] readable bytes after the end.
    pub start: Scalar<'b>,
    /// A multiple of four, the same in every lane, and at least the slack short of 4 GiB.
    pub size: Int<'b>,
    /// No other thread uses it, and its slack is zero.
    pub is_private: bool,
}

impl Builder {
    /// Runs `body` with the byte offset of each of `lanes` in a staged vector, from the first to the last.
    pub(super) fn each_lane<'b>(&'b self, lanes: Bool<'b>, body: impl FnOnce(Scalar<'b>)) {
        let left = self.var(lanes.bits());
        self.when(left.get().ne(0), || {
            self.repeat(|done| {
                let bits = left.get();
                body(bits.trailing_zeros() << 2);
                left.set(bits & (bits - 1));
                self.break_if(left.get().eq(0), done);
            });
        });
    }
}

/// The lanes whose offset is a word after that of the lane before, all the way from the first.
fn in_order(offset: Int) -> Bool {
    // Accesses that differ by a constant share the answer.
    let (rest, _) = offset.split_constant();
    rest.eq(rest.permute(rest.b.int(0)) + rest.b.per_lane(|lane| 4 * lane as u32))
}

impl<'b> Span<'b> {
    pub const SLACK: usize = 128;

    /// Whether the word that is `word` after each offset is inside.
    pub(super) fn holds(self, offset: Int<'b>, word: usize) -> Bool<'b> {
        let skipped = 4 * word as u32;
        offset.ult(self.size.umax(skipped) - skipped)
    }

    /// The first `count` words at each offset, and then zeros. What inactive lanes get means nothing.
    pub fn load(self, offset: Int<'b>, count: usize) -> [Int<'b>; 4] {
        let (b, clamped) = (self.start.b, offset.umin(self.size));
        let checked = |raw: Int<'b>, word| if self.is_private { raw } else { self.holds(offset, word).select(raw, 0) };
        let words = [(); 4].map(|()| b.var(b.int(0)));
        let varying = || {
            if count > 1 {
                let rows = self.start.load_gather4(clamped);
                return (0..count).for_each(|word| words[word].set(checked(rows[word], word)));
            }
            words[0].set((self.start + clamped.first_lane()).load(Width::Word, 0));
            // The first lane must be inside even if it is idle, or the load was from the end.
            let needed = b.active() | b.lane_index().eq(0);
            let gather = || words[0].set(checked(self.start.load_gather(clamped, 0), 0));
            b.rarely((needed & !(in_order(offset) & self.holds(offset, 0))).any(), gather);
        };
        let uniform = || {
            (0..count).for_each(|word| words[word].set(self.start.load_gather(clamped, 4 * word)));
            if !self.is_private {
                let clear = || (0..count).for_each(|word| words[word].set(checked(words[word].get(), word)));
                b.rarely((offset.first_lane() + 4 * (count as i32 - 1)).ge(self.size.first_lane()), clear);
            }
        };
        b.either(offset.is_uniform(), uniform, varying);
        words.map(|word| word.get())
    }

    /// Writes one to four words at each offset of `lanes`. Where lanes name the same word, the last one's stays.
    pub fn store(self, offset: Int<'b>, words: &[Int<'b>], lanes: Bool<'b>) {
        let (b, start) = (self.start.b, self.start);
        let lanes = lanes & b.active() & self.holds(offset, 0);
        let by_lane = || self.store_by_lane(offset, words, lanes);
        let is_whole = || (lanes & self.holds(offset, words.len() - 1)).all();
        match *words {
            [word] => {
                let (first, in_order) = (offset.first_lane(), in_order(offset));
                let masked =
                    || _ = b.emit(Inst::new(Op::StoreMasked, &[(start + first).value, word.value, lanes.value], 0));
                let scattered = || b.either(is_whole(), || start.scatter(offset, 0, word), by_lane);
                let strays = (lanes & !in_order) | (b.lane_index().eq(0) & !self.holds(offset, 0));
                let plain = || (start + first).store(Width::Word, 0, word);
                b.either((lanes & in_order).all(), plain, || b.either(strays.any(), scattered, masked));
            }
            _ => {
                let whole = || match *words {
                    [x, y, z, w] => start.scatter4(offset, [x, y, z, w]),
                    _ => words.iter().enumerate().for_each(|(word, &value)| start.scatter(offset, 4 * word, value)),
                };
                // That does not write in the order of the lanes, which would show if two overlapped.
                b.either(is_whole() & rises_by(offset, 4 * words.len() as u32), whole, by_lane);
            }
        }
    }

    fn store_by_lane(self, offset: Int<'b>, words: &[Int<'b>], lanes: Bool<'b>) {
        let b = self.start.b;
        let staged: Vec<Scalar> = words.iter().zip(1..).map(|(&word, place)| b.stage(place, word)).collect();
        let (offsets, size) = (b.stage(0, offset), self.size.first_lane());
        b.each_lane(lanes, |lane| {
            let offset = (offsets + lane).load_u32(0);
            for (word, &values) in staged.iter().enumerate() {
                let is_inside = if word == 0 { b.bool(true) } else { (offset + 4 * word as i32).lt(size) };
                b.when(is_inside, || (self.start + offset).store_u32(4 * word, (values + lane).load_u32(0)));
            }
        });
    }

    /// Writes the low byte or half of `value`, at offsets that are aligned to that.
    pub fn store_narrow(self, width: Width, offset: Int<'b>, value: Int<'b>, lanes: Bool<'b>) {
        let b = self.start.b;
        let (offsets, values) = (b.stage(0, offset), b.stage(1, value));
        b.each_lane(lanes & b.active() & self.holds(offset, 0), |lane| {
            (self.start + (offsets + lane).load_u32(0)).store_scalar(width, 0, (values + lane).load_u32(0));
        });
    }
}

/// Whether each lane's offset is at least `step` past that of the lane before. They must be that far short of wrapping.
fn rises_by(offset: Int, step: u32) -> Bool {
    let b = offset.b;
    let before = offset.permute(b.per_lane(|lane| lane.saturating_sub(1) as u32));
    (before + b.per_lane(|lane| if lane == 0 { 0 } else { step })).ule(offset).all()
}
