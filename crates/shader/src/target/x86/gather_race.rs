//! Whether to gather with the instruction, or lane by lane through general registers. The results are the same.
//!
//! The instruction is the quicker on some processors and several times slower on others. On Intel's that depends on the
//! microcode, which no feature bit shows, so the two are timed once.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use super::compile_with;
use crate::lower::lower;
use crate::routine::Vector;
use crate::target::executable::Executable;
use crate::{Builder, Width};

const GATHERS: i32 = 200;
const ROUNDS: usize = 4;

/// The best time for a sum of gathers, and the sum. `None` if the system refuses executable memory.
fn race(lanes: usize, gathers_whole: bool) -> Option<(Duration, Vector)> {
    let b = Builder::new();
    let (table, sum) = (b.table(&Vec::from_iter(0..256)), b.var(b.int(0)));
    b.count(b.scalar(0), b.scalar(GATHERS), 1, |round| {
        sum.set(sum.get() + table.gather((b.per_lane(|lane| 28 * lane as u32) + (round << 2).splat()) & 1020, 0));
    });
    b.argument(0).store(Width::Word, 0, sum.get());
    let compiled = compile_with(&lower(&b.finish(), lanes), gathers_whole);
    let (code, mut result) = (Executable::new(&compiled.bytes)?, Vector::default());
    let mut scratch = vec![Vector::default(); compiled.scratch_bytes.div_ceil(size_of::<Vector>())];
    let times = (0..ROUNDS).map(|_| {
        let start = Instant::now();
        // SAFETY: the caller is compiling for these lanes, and the code touches its own table, `result` and its scratch.
        unsafe { code.call([&raw mut result as usize].as_ptr(), scratch.as_mut_ptr().cast()) };
        start.elapsed()
    });
    Some((times.min()?, result))
}

pub fn instruction_wins(lanes: usize) -> bool {
    static WINS: [OnceLock<bool>; 2] = [const { OnceLock::new() }; 2];
    *WINS[lanes / 16].get_or_init(|| {
        // Close to a tie, the instruction's shorter code decides at sixteen lanes. At eight, a tie means microcode, which
        // also holds up the work around it.
        let eighths = if lanes == 16 { 9 } else { 7 };
        let times = race(lanes, true).zip(race(lanes, false));
        times.is_some_and(|((whole, _), (by_lane, _))| whole < by_lane * eighths / 8)
    })
}

#[test]
#[cfg(target_arch = "x86_64")]
fn both_ways_gather_the_same() {
    for backend in
        crate::Backend::available().filter(|backend| matches!(backend, crate::Backend::Avx512 | crate::Backend::Avx2))
    {
        let expected = |lane: usize| (0..GATHERS as u32).map(|round| (7 * lane as u32 + round) % 256).sum::<u32>();
        for gathers_whole in [false, true] {
            let (_, sums) = race(backend.lanes(), gathers_whole).expect("executable memory is allowed");
            assert_eq!(sums.0[..backend.lanes()], Vec::from_iter((0..backend.lanes()).map(expected)));
        }
    }
}
