//! Each kind of access to a span does what its lanes would do one after another, whatever their offsets are.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tilegl_shader::{Backend, Builder, Change, Routine, Scratch, Span, Width};

const LANES: usize = 16;
const WORDS: usize = 70;
type Words = [u32; LANES];
type Memory = [u32; WORDS + Span::SLACK / 4];

#[derive(Clone, Copy, Debug)]
enum Access {
    Load(usize),
    Store(usize),
    StoreNarrow(Width),
    Atomic(Change),
}

#[derive(Clone, Debug)]
struct Case {
    access: Access,
    is_private: bool,
    /// Whether the offsets, and the values, come as one word for all lanes.
    is_uniform: [bool; 2],
    /// Offsets, whether each lane is active, and four values.
    inputs: [Words; 6],
}

fn case() -> impl Strategy<Value = Case> {
    use Change::*;
    let changes = vec![Add, Add, SignedMin, SignedMax, UnsignedMin, UnsignedMax, And, Or, Xor, Exchange, CompareSwap];
    let access = prop_oneof![
        2 => (1..5usize).prop_map(Access::Load),
        3 => prop::sample::select(vec![1, 1, 1, 2, 3, 4, 4]).prop_map(Access::Store),
        1 => prop::sample::select(vec![Width::Byte, Width::Half]).prop_map(Access::StoreNarrow),
        4 => prop::sample::select(changes).prop_map(Access::Atomic),
    ];
    let place = || prop_oneof![9 => -6..WORDS as i32 + 6, 1 => any::<i32>()];
    let strided = (place(), prop::sample::select(vec![0, 1, 1, 1, 2, 4, -1]))
        .prop_map(|(first, step)| std::array::from_fn(|lane| first.wrapping_add(step * lane as i32)));
    let offsets = prop_oneof![3 => strided, 1 => prop::array::uniform16(place())];
    let active = prop_oneof![Just([1; LANES]), prop::array::uniform16(0..2u32)];
    let values = prop::array::uniform4(prop::array::uniform16(prop_oneof![any::<u32>(), 0..4u32]));
    (access, any::<[bool; 3]>(), offsets, active, values).prop_map(|(access, flags, offsets, active, [a, b, c, d])| {
        let mut inputs = [offsets.map(|place| (place as u32) << 2), active, a, b, c, d];
        let is_uniform = [flags[0] && flags[1] != flags[2], flags[1]];
        for (row, _) in [0, 2].into_iter().zip(is_uniform).filter(|&(_, is_uniform)| is_uniform) {
            inputs[row] = [inputs[row][0]; LANES];
        }
        Case { access, is_private: flags[2], is_uniform, inputs }
    })
}

fn changed(change: Change, old: u32, value: u32, expected: u32) -> u32 {
    match change {
        Change::Add => old.wrapping_add(value),
        Change::SignedMin => (old as i32).min(value as i32) as u32,
        Change::SignedMax => (old as i32).max(value as i32) as u32,
        Change::UnsignedMin => old.min(value),
        Change::UnsignedMax => old.max(value),
        Change::And => old & value,
        Change::Or => old | value,
        Change::Xor => old ^ value,
        Change::CompareSwap if old != expected => old,
        Change::Exchange | Change::CompareSwap => value,
        Change::FloatAdd | Change::FloatMin | Change::FloatMax | Change::FloatCompareSwap => {
            unreachable!("the cases have only integers")
        }
    }
}

fn modelled(Case { access, inputs: [offsets, active, values @ ..], .. }: &Case, memory: &mut Memory) -> [Words; 4] {
    let mut answers = [[0; LANES]; 4];
    for lane in (0..LANES).filter(|&lane| active[lane] != 0) {
        for (word, stored) in memory[..WORDS].iter_mut().skip(offsets[lane] as usize / 4).take(4).enumerate() {
            let value = values[word][lane];
            match *access {
                Access::Load(count) if word < count => answers[word][lane] = *stored,
                Access::Store(count) if word < count => *stored = value,
                Access::StoreNarrow(width) if word == 0 => {
                    *stored ^= (*stored ^ value) & ((1 << (8 * width as u32)) - 1)
                }
                Access::Atomic(change) if word == 0 => {
                    answers[0][lane] = std::mem::replace(stored, changed(change, *stored, value, values[1][lane]));
                }
                _ => {}
            }
        }
    }
    answers
}

fn run(case: &Case, backend: Backend, memory: &mut Memory) -> [Words; 4] {
    let b = Builder::new();
    let (inputs, output) = (b.argument(0), b.argument(1));
    let span = Span { start: b.argument(2), size: b.uint(4 * WORDS as u32), is_private: case.is_private };
    let read =
        |row: usize, is_uniform| if is_uniform { inputs.read_int(64 * row) } else { inputs.read_lanes(64 * row) };
    let (offset, all) = (read(0, case.is_uniform[0]), b.bool(true));
    let values = [0, 1, 2, 3].map(|word| read(2 + word, word == 0 && case.is_uniform[1]));
    let answers = [(); 4].map(|()| b.var(b.int(0)));
    b.when(read(1, false).ne(0), || match case.access {
        Access::Load(count) => answers.iter().zip(span.load(offset, count)).for_each(|(answer, word)| answer.set(word)),
        Access::Store(count) => span.store(offset, &values[..count], all),
        Access::StoreNarrow(width) => span.store_narrow(width, offset, values[0], all),
        Access::Atomic(change) => answers[0].set(span.atomic(change, offset, [values[0], values[1]], all)),
    });
    b.fence();
    answers.iter().enumerate().for_each(|(word, answer)| output.store(Width::Word, 64 * word, answer.get()));
    let (routine, mut found) = (Routine::compile(&b.finish(), backend), [[0; LANES]; 4]);
    let (from, to, start) = (case.inputs.as_ptr() as usize, found.as_mut_ptr() as usize, memory.as_mut_ptr() as usize);
    for skipped in (0..4 * LANES).step_by(4 * backend.lanes()) {
        // SAFETY: each row has a word for every lane, and the memory has the span's slack.
        unsafe { routine.run(&[from + skipped, to + skipped, start], &mut Scratch::default()) };
    }
    found
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), cases: 5000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_back_end_agrees_with_the_model(case in case()) {
        // Only a private span may count on zeros after its end.
        let word = |index: usize| if index < WORDS || !case.is_private { (index as u32 % 7).wrapping_sub(3) } else { 0 };
        let before: Memory = std::array::from_fn(word);
        let mut expected = before;
        let answers = modelled(&case, &mut expected);
        for backend in Backend::available() {
            let mut memory = before;
            prop_assert_eq!(run(&case, backend, &mut memory), answers, "{:?}", backend);
            prop_assert_eq!(memory, expected, "{:?}", backend);
        }
    }
}
