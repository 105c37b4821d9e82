//! Modules through the public interface. `tests-c/spirv.c` runs the same ones.
//!
//! `FUZZ_SECONDS` makes the fuzzer's run long, and `FUZZ_SEED` makes it different.

use std::time::Instant;

use spirv::Op;
use tilegl_glsl::{LinkSettings, Program, Stage};
use tilegl_spirv::{Error, Specialization, compile};

const KERNEL: &[u8] = include_bytes!("modules/kernel.comp.spv");
const MODULES: [(Stage, &[u8]); 4] = [
    (Stage::Compute, KERNEL),
    (Stage::Compute, include_bytes!("modules/optimized.comp.spv")),
    (Stage::Vertex, include_bytes!("modules/quad.vert.spv")),
    (Stage::Fragment, include_bytes!("modules/quad.frag.spv")),
];

fn choosing(constants: &[(u32, u32)]) -> Specialization {
    Specialization { entry_point: "main".to_owned(), constants: constants.to_vec() }
}

fn build(stage: Stage, module: &[u8]) -> Result<Program, String> {
    let unit = compile(stage, module, &choosing(&[])).map_err(|error| error.log())?;
    tilegl_glsl::link(&[&unit], &LinkSettings { separable: true, ..LinkSettings::default() })
}

/// A compute shader whose `main` is %1, of type %3. Its code may use the constant `true`, which is %5.
fn assemble(globals: &[(Op, Vec<u32>)], code: &[(Op, Vec<u32>)]) -> Vec<u8> {
    let start = [
        (Op::EntryPoint, vec![5, 1, u32::from_le_bytes(*b"main"), 0]),
        (Op::ExecutionMode, vec![1, 17, 1, 1, 1]),
        (Op::TypeVoid, vec![2]),
        (Op::TypeFunction, vec![3, 2]),
        (Op::TypeBool, vec![4]),
        (Op::ConstantTrue, vec![4, 5]),
    ];
    let (head, end) = ([(Op::Function, vec![2, 1, 0, 3])], [(Op::FunctionEnd, vec![])]);
    let mut words = vec![spirv::MAGIC_NUMBER, 0x10000, 0, 1 << 20, 0];
    for (op, operands) in [&start[..], globals, &head, code, &end].concat() {
        words.push((operands.len() as u32 + 1) << 16 | op as u32);
        words.extend(operands);
    }
    words.into_iter().flat_map(u32::to_ne_bytes).collect()
}

#[test]
fn a_specialization_must_suit_the_module() {
    let outcome = |stage, choices| compile(stage, KERNEL, &choices).err();
    assert_eq!(outcome(Stage::Compute, choosing(&[(0, 8), (7, 1)])), None);
    assert_eq!(outcome(Stage::Compute, choosing(&[(6, 1)])), Some(Error::NoConstant(6)));
    assert_eq!(outcome(Stage::Vertex, choosing(&[])), Some(Error::WrongStage));
    assert_eq!(outcome(Stage::Compute, Specialization::default()), Some(Error::NoEntryPoint));
    assert!(outcome(Stage::Compute, choosing(&[(0, 5000)])).unwrap().log().contains("from 1 to 1024"));
}

#[test]
fn reflection_has_the_layout_and_no_names() {
    let program = build(Stage::Compute, KERNEL).unwrap();
    let found: Vec<_> = program.buffer_variables.iter().map(|it| (&it.resource.name[..], it.layout.offset)).collect();
    assert_eq!(found, [("", 0), ("", 8), ("", 16), ("", 24)]);
    assert_eq!(program.default_words, [5]);
}

#[test]
fn a_loop_needs_a_merge() {
    let code = [(Op::Label, vec![6]), (Op::Branch, vec![7]), (Op::Label, vec![7]), (Op::Branch, vec![7])];
    assert!(build(Stage::Compute, &assemble(&[], &code)).unwrap_err().contains("not structured"));
}

#[test]
fn a_case_may_fall_into_one_that_is_written_before_it() {
    let globals = [(Op::TypeInt, vec![6, 32, 0]), (Op::Constant, vec![6, 7, 1])];
    let mut code = vec![(Op::Label, vec![10]), (Op::SelectionMerge, vec![13, 0]), (Op::Switch, vec![7, 11, 1, 12])];
    code.extend([(Op::Label, vec![11]), (Op::Branch, vec![13]), (Op::Label, vec![12]), (Op::Branch, vec![11])]);
    code.extend([(Op::Label, vec![13]), (Op::Return, vec![])]);
    assert_eq!(build(Stage::Compute, &assemble(&globals, &code)).err(), None);
}

/// The last constant is an array's length, so the compiler folds the instructions, and refuses a length of zero.
#[test]
fn integers_of_64_bits_keep_their_high_word() {
    let holds = |op: Op, [first, second, expected]: [i64; 3]| {
        let long = |id, value: i64| (Op::Constant, vec![6, id, value as u32, (value >> 32) as u32]);
        let fold = |ty, id, op: Op, ids: &[u32]| (Op::SpecConstantOp, [&[ty, id, op as u32], ids].concat());
        let mut globals = vec![(Op::TypeInt, vec![6, 64, 0]), (Op::TypeInt, vec![7, 32, 0])];
        globals.extend([long(20, first), long(21, second), long(22, expected)]);
        globals.extend([(Op::Constant, vec![7, 23, 1]), (Op::Constant, vec![7, 24, 0])]);
        globals.extend([(Op::TypeVector, vec![8, 7, 2]), fold(6, 25, op, &[20, 21])]);
        globals.extend([fold(8, 26, Op::Bitcast, &[25]), fold(6, 27, Op::Bitcast, &[26])]);
        globals.extend([fold(4, 28, Op::IEqual, &[27, 22]), fold(7, 29, Op::Select, &[28, 23, 24])]);
        globals.extend([(Op::TypeArray, vec![30, 7, 29]), (Op::TypeStruct, vec![31, 30])]);
        build(Stage::Compute, &assemble(&globals, &[(Op::Label, vec![10]), (Op::Return, vec![])])).err()
    };
    assert_eq!(holds(Op::IAdd, [0xffff_ffff, 1, 1 << 32]), None);
    assert_eq!(holds(Op::SDiv, [-6 << 40, 3, -2 << 40]), None);
    assert_eq!(holds(Op::SMod, [-1, 1 << 40, (1 << 40) - 1]), None);
    assert_eq!(holds(Op::SMod, [7, -4, -1]), None);
    assert_eq!(holds(Op::ShiftRightLogical, [-1, 63, 1]), None);
    assert!(holds(Op::IAdd, [0xffff_ffff, 1, 0]).is_some());
}

#[test]
fn an_image_with_no_format_can_be_read() {
    let mut globals = vec![(Op::Capability, vec![spirv::Capability::StorageImageReadWithoutFormat as u32])];
    globals.extend([(Op::TypeInt, vec![6, 32, 1]), (Op::TypeVector, vec![7, 6, 4]), (Op::Constant, vec![6, 8, 0])]);
    globals.extend([(Op::TypeImage, vec![20, 6, 0, 0, 0, 0, 2, 0]), (Op::TypePointer, vec![21, 0, 20])]);
    globals.extend([(Op::Variable, vec![21, 22, 0]), (Op::Decorate, vec![22, spirv::Decoration::Binding as u32, 0])]);
    let mut code = vec![(Op::Label, vec![10]), (Op::Load, vec![20, 23, 22]), (Op::ImageRead, vec![7, 24, 23, 8])];
    code.extend([(Op::ImageWrite, vec![23, 8, 24]), (Op::Return, vec![])]);
    assert_eq!(build(Stage::Compute, &assemble(&globals, &code)).err(), None);
}

#[test]
fn deep_nesting_compiles_or_names_its_limit() {
    let branches = |depth: u32| {
        let (header, merge) = (|level: u32| 10 + 2 * level, |level: u32| 11 + 2 * level);
        let mut code = Vec::new();
        for level in 0..depth {
            let inner = if level + 1 < depth { header(level + 1) } else { merge(level) };
            code.extend([(Op::Label, vec![header(level)]), (Op::SelectionMerge, vec![merge(level), 0])]);
            code.push((Op::BranchConditional, vec![5, inner, merge(level)]));
            code.push((Op::Label, vec![merge(level)]));
            code.push(if level == 0 { (Op::Return, vec![]) } else { (Op::Branch, vec![merge(level - 1)]) });
        }
        build(Stage::Compute, &assemble(&[], &code))
    };
    assert!(branches(500).is_ok());
    assert!(branches(20_000).unwrap_err().contains("nesting is past the limit"));
    let structures: Vec<_> = (6..100).map(|id| (Op::TypeStruct, vec![id, if id == 6 { 4 } else { id - 1 }])).collect();
    assert!(build(Stage::Compute, &assemble(&structures, &[])).unwrap_err().contains("nesting is past the limit"));
}

/// Damage must give a log or sound IR, and never panic.
#[test]
fn mutated_modules() {
    const ROUNDS: usize = 4000;
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let (mut state, seconds) = (setting("FUZZ_SEED").unwrap_or(1), setting("FUZZ_SECONDS"));
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    };
    let (start, mut rounds, mut valid) = (Instant::now(), 0, 0);
    while seconds.map_or(rounds < ROUNDS, |seconds| start.elapsed().as_secs() < seconds) {
        let (stage, module) = MODULES[rounds % MODULES.len()];
        let mut words: Vec<_> = module.as_chunks().0.iter().map(|&bytes| u32::from_ne_bytes(bytes)).collect();
        for _ in 0..=below(3) {
            let at = below(words.len());
            words[at] = match below(6) {
                0 => [0, 1, 4, 1 << 16, 1 << 30, u32::MAX >> 1, u32::MAX][below(7)],
                1 => words[at] ^ 1 << below(32),
                2 => words[at] & !0xffff | below(340) as u32,
                3 => words[at].wrapping_add(below(5) as u32).wrapping_sub(2),
                _ => words[below(words.len())],
            };
        }
        match build(stage, &Vec::from_iter(words.iter().flat_map(|word| word.to_ne_bytes()))) {
            Ok(program) => {
                assert_eq!(
                    program.stages[stage as usize].as_ref().unwrap().shader.function.verify(),
                    Ok(()),
                    "{words:?}"
                );
                valid += 1;
            }
            Err(log) => assert!(log.starts_with("error: "), "{log}"),
        }
        rounds += 1;
    }
    println!("{rounds} mutations, of which {valid} were valid");
    assert!((rounds / 50..rounds).contains(&valid));
}
