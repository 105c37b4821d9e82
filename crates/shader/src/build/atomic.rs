//! Atomic changes of a [`Span`]'s words. Lanes take turns, from the first to the last.

use super::handle::{Bool, Float, Int, Scalar};
use super::memory::Width;
use super::span::Span;
use crate::ir::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Add,
    SignedMin,
    SignedMax,
    UnsignedMin,
    UnsignedMax,
    And,
    Or,
    Xor,
    Exchange,
    /// Exchanges only if the word is the expected one.
    CompareSwap,
    FloatAdd,
    /// This and the next take no notice of a NaN.
    FloatMin,
    FloatMax,
    FloatCompareSwap,
}

/// `first` where `difference` is negative, and else `second`. A branch would be mispredicted.
fn if_negative<'b>(difference: Scalar<'b>, first: Scalar<'b>, second: Scalar<'b>) -> Scalar<'b> {
    second + (first - second) * (difference >> 63)
}

impl Change {
    /// The low half of the result is the new word. The operands are zero-extended.
    fn apply<'b>(self, old: Scalar<'b>, [value, expected]: [Scalar<'b>; 2]) -> Scalar<'b> {
        let signed = |word: Scalar<'b>| word - ((word >> 31) << 32);
        let on_floats = |change: fn([Float<'b>; 3]) -> Float<'b>| {
            change([old, value, expected].map(|word| word.splat().as_float())).as_int().first_lane()
        };
        match self {
            Change::FloatAdd => on_floats(|[old, value, _]| old + value),
            Change::FloatMin => on_floats(|[old, value, _]| (value.lt(old) | old.ne(old)).select(value, old)),
            Change::FloatMax => on_floats(|[old, value, _]| (value.gt(old) | old.ne(old)).select(value, old)),
            Change::FloatCompareSwap => on_floats(|[old, value, expected]| old.eq(expected).select(value, old)),
            Change::Add => old + value,
            Change::SignedMin => if_negative(signed(value) - signed(old), value, old),
            Change::SignedMax => if_negative(signed(old) - signed(value), value, old),
            Change::UnsignedMin => if_negative(value - old, value, old),
            Change::UnsignedMax => if_negative(old - value, value, old),
            Change::And => old & value,
            Change::Or => old | value,
            Change::Xor => (old | value) - (old & value),
            Change::Exchange => value,
            Change::CompareSwap => if_negative((old | expected) - (old & expected) - 1, value, old),
        }
    }
}

impl<'b> Span<'b> {
    /// Changes the word at each offset of `lanes`, and gives it as it was. Other lanes, and those outside, get zero.
    pub fn atomic(self, change: Change, offset: Int<'b>, [value, expected]: [Int<'b>; 2], lanes: Bool<'b>) -> Int<'b> {
        let (b, offset) = (self.start.b, offset & !3);
        let (lanes, result) = (lanes & b.active() & self.holds(offset, 0), b.var(b.int(0)));
        let in_turn = || {
            let [offsets, values, results] = [(0, offset), (1, value), (2, b.int(0))].map(|(at, it)| b.stage(at, it));
            let expected = if matches!(change, Change::CompareSwap | Change::FloatCompareSwap) {
                b.stage(3, expected)
            } else {
                values
            };
            b.each_lane(lanes, |lane| {
                let operands = [values, expected].map(|staged| (staged + lane).load_u32(0));
                let old = self.change_word(change, self.start + (offsets + lane).load_u32(0), operands);
                (results + lane).store_u32(0, old);
            });
            result.set(results.load(Width::Word, 0));
        };
        let together = || b.when(lanes.any(), || result.set(self.add_together(offset.first_lane(), value, lanes)));
        b.either(if change == Change::Add { offset.is_uniform() } else { b.bool(false) }, together, in_turn);
        result.get()
    }

    /// The lanes of a counter share one change, and each gets what it would have got in its turn.
    fn add_together(self, offset: Scalar<'b>, value: Int<'b>, lanes: Bool<'b>) -> Int<'b> {
        let b = self.start.b;
        let (total, before) = (b.var(b.scalar(0)), b.var(b.int(0)));
        let alike = || {
            total.set(lanes.bits().count_ones() * value.first_lane());
            before.set(lanes.bits().rank_lanes() * value);
        };
        b.either(value.is_uniform(), alike, || {
            let (values, sums) = (b.stage(0, value), b.stage(1, b.int(0)));
            b.each_lane(lanes, |lane| {
                (sums + lane).store_u32(0, total.get());
                total.set(total.get() + (values + lane).load_u32(0));
            });
            before.set(sums.load(Width::Word, 0));
        });
        lanes.select(self.change_word(Change::Add, self.start + offset, [total.get(); 2]).splat() + before.get(), 0)
    }

    fn change_word(
        self,
        change: Change,
        address: Scalar<'b>,
        operands @ [value, expected]: [Scalar<'b>; 2],
    ) -> Scalar<'b> {
        let b = address.b;
        let swap_if = |expected: Scalar, new: Scalar| -> Scalar<'b> {
            b.op(Op::CompareSwap, &[address.value, expected.value, new.value], 0)
        };
        match change {
            _ if self.is_private => {
                let old = address.load_u32(0);
                address.store_u32(0, change.apply(old, operands));
                old
            }
            Change::Add => address.binary(Op::FetchAdd, value),
            Change::Exchange => address.binary(Op::Swap, value),
            Change::CompareSwap => swap_if(expected, value),
            _ => {
                let seen = b.var(address.load_u32(0));
                b.repeat(|done| {
                    let (old, new) = (seen.get(), change.apply(seen.get(), operands));
                    // Most lanes change no minimum or maximum, and need not take the cache line from other threads.
                    b.break_if(new.eq(old), done);
                    seen.set(swap_if(old, new));
                    b.break_if(seen.get().eq(old), done);
                });
                seen.get()
            }
        }
    }
}
