//! Random programs give the same bits on every back end, and the bits that running each lane alone gives.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tilegl_shader::ir::{Function, Kind, Op, Type};
use tilegl_shader::{
    Array, Backend, Bool, Builder, Change, Double, Handle, Int, Label, Routine, Scratch, Span, Var, Width,
};

const VARIABLES: usize = 40;
const ARRAY_LEN: u32 = 37;
/// The variables from here on start with the same value in every lane.
const FIRST_UNIFORM: usize = 30;
const LANES: usize = 16;
/// Each lane has a word in each row of a span, and two more rows that it can name are outside.
const SPAN_ROWS: usize = 6;
type Memory = [[u32; LANES]; VARIABLES];

#[derive(Clone, Debug)]
enum Expression {
    Variable(usize),
    Constant(u32),
    Lane(Op, u32, Vec<Expression>),
    Select(Box<Condition>, Vec<Expression>),
    Element(Box<Expression>),
}

#[derive(Clone, Debug)]
struct Condition(Op, Expression, Expression);

#[derive(Clone, Debug)]
enum Statement {
    Assign(usize, Expression),
    SetElement(Expression, Expression),
    If(Condition, Vec<Statement>, Vec<Statement>),
    /// Runs at most this many times.
    Loop(u32, Vec<Statement>),
    Block(Vec<Statement>),
    /// Leaves this many regions and one more.
    Break(usize),
    /// Sets a variable from the lane's word in a row.
    Load(usize, Expression),
    Store(Expression, Expression),
    /// Adds a variable to such a word, and leaves the old word in it.
    Add(usize, Expression),
    Suspend,
}

fn word() -> impl Strategy<Value = u32> {
    prop_oneof![any::<u32>(), 0u32..40, (-9f32..9.0).prop_map(f32::to_bits), prop::num::f32::ANY.prop_map(f32::to_bits)]
}

fn lane_ops(result: Type) -> Vec<Op> {
    let is_wanted = |op: &Op| op.kind() == Kind::Lane && op.result() == result && !op.operands().contains(&Type::Mask);
    Op::ALL.iter().copied().filter(is_wanted).collect()
}

fn condition(operand: BoxedStrategy<Expression>) -> impl Strategy<Value = Condition> {
    (prop::sample::select(lane_ops(Type::Mask)), operand.clone(), operand).prop_map(|(op, a, b)| Condition(op, a, b))
}

fn variable() -> impl Strategy<Value = usize> {
    prop_oneof![0..VARIABLES, FIRST_UNIFORM..VARIABLES, 0usize..3]
}

fn expression() -> BoxedStrategy<Expression> {
    let leaf = prop_oneof![3 => variable().prop_map(Expression::Variable), 1 => word().prop_map(Expression::Constant)];
    leaf.prop_recursive(3, 12, 3, |inner| {
        let operands = prop::collection::vec(inner.clone(), 3);
        prop_oneof![
            8 => (prop::sample::select(lane_ops(Type::Word)), any::<u32>(), operands.clone()).prop_map(|(op, bits, args)| {
                Expression::Lane(op, match op { Op::FRound => bits & 3, Op::FToHalf => bits % 2 * 3, Op::PickBytes => bits & 0x0380_0303, _ => 0 }, args)
            }),
            1 => (condition(inner.clone()), operands).prop_map(|(condition, args)| Expression::Select(condition.into(), args)),
            1 => inner.prop_map(|index| Expression::Element(index.into())),
        ]
    })
    .boxed()
}

fn statements(has_effects: bool) -> impl Strategy<Value = Vec<Statement>> {
    let uniform = (FIRST_UNIFORM..VARIABLES).prop_map(Expression::Variable).boxed();
    let test = prop_oneof![condition(expression()), condition(uniform)].boxed();
    let leaf = prop_oneof![
        8 => (variable(), expression()).prop_map(|(variable, value)| Statement::Assign(variable, value)),
        1 => (expression(), expression()).prop_map(|(index, value)| Statement::SetElement(index, value)),
        3 => (test.clone(), 0usize..3).prop_map(|(test, depth)| Statement::If(test, vec![Statement::Break(depth)], vec![])),
        1 => (0usize..3).prop_map(Statement::Break),
    ];
    let effect = prop_oneof![
        (variable(), expression()).prop_map(|(variable, row)| Statement::Load(variable, row)),
        (expression(), expression()).prop_map(|(row, value)| Statement::Store(row, value)),
        (variable(), expression()).prop_map(|(variable, row)| Statement::Add(variable, row)),
        Just(Statement::Suspend),
    ];
    let leaf = if has_effects { prop_oneof![leaf, effect].boxed() } else { leaf.boxed() };
    let statement = leaf.prop_recursive(4, 60, 5, move |inner| {
        let body = prop::collection::vec(inner, 0..5);
        prop_oneof![
            (test.clone(), body.clone(), body.clone())
                .prop_map(|(test, then, otherwise)| Statement::If(test, then, otherwise)),
            (1u32..4, body.clone()).prop_map(|(trips, body)| Statement::Loop(trips, body)),
            body.prop_map(Statement::Block),
        ]
    });
    prop::collection::vec(statement, 1..8)
}

/// The payload of a NaN is the one thing that the IR leaves open.
fn may_make_nan(op: Op) -> bool {
    matches!(op, Op::FAdd | Op::FSub | Op::FMul | Op::FDiv | Op::Fma | Op::Fnma | Op::FSqrt | Op::FRound)
}

/// One lane, run the obvious way.
struct Model {
    variables: [u32; VARIABLES],
    array: [u32; ARRAY_LEN as usize],
    span: [u32; SPAN_ROWS],
}

impl Model {
    fn value(&self, expression: &Expression) -> u32 {
        match expression {
            Expression::Variable(variable) => self.variables[*variable],
            Expression::Constant(bits) => *bits,
            Expression::Lane(op, imm, args) => {
                let bits = op.evaluate(*imm, std::array::from_fn(|index| self.value(&args[index])));
                if may_make_nan(*op) && f32::from_bits(bits).is_nan() { f32::NAN.to_bits() } else { bits }
            }
            Expression::Select(condition, args) => self.value(&args[usize::from(!self.holds(condition))]),
            Expression::Element(index) => self.array[self.element(index)],
        }
    }

    fn element(&self, index: &Expression) -> usize {
        (self.value(index) & 63).min(ARRAY_LEN - 1) as usize
    }

    /// Changes the word in a row, and returns it as it was.
    fn change(&mut self, row: &Expression, new: impl Fn(u32) -> u32) -> u32 {
        let row = self.value(row) as usize % 8;
        self.span.get_mut(row).map_or(0, |word| std::mem::replace(word, new(*word)))
    }

    fn holds(&self, Condition(op, a, b): &Condition) -> bool {
        op.evaluate(0, [self.value(a), self.value(b), 0]) != 0
    }

    /// `Err(n)` when it leaves `n` regions and one more.
    fn run(&mut self, body: &[Statement], depth: usize) -> Result<(), usize> {
        let outwards = |outcome: Result<(), usize>| outcome.or_else(|more| more.checked_sub(1).map_or(Ok(()), Err));
        for statement in body {
            match statement {
                Statement::Assign(variable, value) => self.variables[*variable] = self.value(value),
                Statement::SetElement(index, value) => self.array[self.element(index)] = self.value(value),
                Statement::If(test, then, otherwise) => {
                    self.run(if self.holds(test) { then } else { otherwise }, depth)?
                }
                Statement::Loop(trips, body) => outwards((0..*trips).try_for_each(|_| self.run(body, depth + 1)))?,
                Statement::Block(body) => outwards(self.run(body, depth + 1))?,
                Statement::Break(more) if *more < depth => return Err(*more),
                Statement::Break(_) | Statement::Suspend => {}
                Statement::Load(variable, row) => self.variables[*variable] = self.change(row, |old| old),
                Statement::Store(row, value) => {
                    let value = self.value(value);
                    self.change(row, |_| value);
                }
                Statement::Add(variable, row) => {
                    let value = self.variables[*variable];
                    self.variables[*variable] = self.change(row, |old| old.wrapping_add(value));
                }
            }
        }
        Ok(())
    }
}

struct Generator<'b> {
    b: &'b Builder,
    variables: Vec<Var<'b, Int<'b>>>,
    array: Array<'b>,
    span: Span<'b>,
    /// The byte of each lane's word in a row.
    column: Int<'b>,
}

impl<'b> Generator<'b> {
    fn value(&self, expression: &Expression) -> Int<'b> {
        match expression {
            Expression::Variable(variable) => self.variables[*variable].get(),
            Expression::Constant(bits) => self.b.uint(*bits),
            Expression::Lane(op, imm, args) => {
                let args: Vec<_> = args[..op.operands().len()].iter().map(|arg| self.value(arg).value()).collect();
                let result = self.b.op::<Int>(*op, &args, *imm).as_float();
                if may_make_nan(*op) { result.eq(result).select(result, f32::NAN) } else { result }.as_int()
            }
            Expression::Select(condition, args) => {
                self.holds(condition).select(self.value(&args[0]), self.value(&args[1]))
            }
            Expression::Element(index) => self.array.get(self.value(index) & 63),
        }
    }

    fn holds(&self, Condition(op, a, b): &Condition) -> Bool<'b> {
        self.b.op(*op, &[self.value(a).value(), self.value(b).value()], 0)
    }

    fn offset(&self, row: &Expression) -> Int<'b> {
        (self.value(row) & 7) * (4 * LANES as u32) + self.column
    }

    fn build(&self, body: &[Statement], labels: &[Label]) {
        let b = self.b;
        for statement in body {
            match statement {
                Statement::Assign(variable, value) => self.variables[*variable].set(self.value(value)),
                Statement::SetElement(index, value) => self.array.set(self.value(index) & 63, self.value(value)),
                Statement::If(test, then, otherwise) if otherwise.is_empty() => {
                    let when = if then.len() % 2 == 0 { Builder::rarely } else { Builder::when };
                    when(b, self.holds(test), || self.build(then, labels))
                }
                Statement::If(test, then, otherwise) => {
                    b.either(self.holds(test), || self.build(then, labels), || self.build(otherwise, labels));
                }
                Statement::Loop(trips, body) => {
                    let trip = b.var(b.int(0));
                    b.repeat(|label| {
                        b.break_if(trip.get().ge(*trips), label);
                        self.build(body, &[&[label], labels].concat());
                        trip.set(trip.get() + 1);
                    });
                }
                Statement::Block(body) => b.block(|label| self.build(body, &[&[label], labels].concat())),
                Statement::Break(more) => labels.get(*more).into_iter().for_each(|&label| b.break_out(label)),
                Statement::Load(variable, row) => self.variables[*variable].set(self.span.load(self.offset(row), 1)[0]),
                Statement::Store(row, value) => self.span.store(self.offset(row), &[self.value(value)], b.bool(true)),
                Statement::Add(variable, row) => {
                    let operands = [self.variables[*variable].get(); 2];
                    self.variables[*variable].set(self.span.atomic(
                        Change::Add,
                        self.offset(row),
                        operands,
                        b.bool(true),
                    ));
                }
                Statement::Suspend => b.suspend(),
            }
        }
    }
}

/// Each variable has `row` words of memory. With `group_lanes`, it is for a group of vectors that have so many.
fn function(body: &[Statement], row: usize, group_lanes: Option<usize>) -> Function {
    let b = Builder::new();
    let skipped = group_lanes.map_or(b.scalar(0), |lanes| b.vector_index() * (4 * lanes as i32));
    let (input, slice, output) = (b.argument(0), b.argument(1) + skipped, b.argument(2) + skipped);
    let span = Span { start: b.argument(3), size: b.uint((4 * LANES * SPAN_ROWS) as u32), is_private: false };
    let initial = |variable| {
        if variable < FIRST_UNIFORM { slice.read_lanes(variable * 4 * row) } else { input.read_int(variable * 4 * row) }
    };
    let variables = (0..VARIABLES).map(|variable| b.var(initial(variable))).collect();
    let generator = Generator {
        b: &b,
        variables,
        array: b.array(ARRAY_LEN),
        span,
        column: (b.lane_index() << 2) + skipped.splat(),
    };
    generator.build(body, &[]);
    generator
        .variables
        .iter()
        .enumerate()
        .for_each(|(index, variable)| output.store(Width::Word, index * 4 * row, variable.get()));
    b.finish()
}

fn run(routine: &Routine, lanes: usize, input: &Memory) -> Memory {
    let mut output = [[0; LANES]; VARIABLES];
    let (from, to) = (input.as_ptr() as usize, output.as_mut_ptr() as usize);
    for offset in (0..LANES * 4).step_by(lanes * 4) {
        // SAFETY: the functions of this file stay inside a `Memory` at each of these addresses.
        unsafe { routine.run(&[from, from + offset, to + offset], &mut Scratch::default()) };
    }
    output
}

/// Runs copies of the input side by side, and returns each one's output.
fn run_wide(routine: &Routine, input: &Memory) -> [Memory; Routine::MAX_LANES / LANES] {
    // There is room for a routine whose lanes do not divide a row to run past its end.
    let wide = input.map(|row| [row; 2 * Routine::MAX_LANES / LANES]);
    let mut output = wide;
    let (from, to) = (wide.as_ptr() as usize, output.as_mut_ptr() as usize);
    for offset in (0..Routine::MAX_LANES * 4).step_by(routine.lanes() * 4) {
        // SAFETY: as in `run`.
        unsafe { routine.run(&[from, from + offset, to + offset], &mut Scratch::default()) };
    }
    std::array::from_fn(|copy| output.map(|row| row[copy]))
}

/// What running each lane alone leaves in the variables, and in the first rows of the span. That starts as the input.
fn modelled(body: &[Statement], input: &Memory) -> [Memory; 2] {
    let mut expected = [*input; 2];
    for lane in 0..LANES {
        let variables =
            std::array::from_fn(|variable| input[variable][if variable < FIRST_UNIFORM { lane } else { 0 }]);
        let mut model = Model { variables, array: [0; _], span: std::array::from_fn(|row| input[row][lane]) };
        assert_eq!(model.run(body, 0), Ok(()));
        expected[0].iter_mut().zip(model.variables).for_each(|(row, value)| row[lane] = value);
        expected[1].iter_mut().zip(model.span).for_each(|(row, value)| row[lane] = value);
    }
    expected
}

fn memory() -> impl Strategy<Value = Memory> {
    prop::collection::vec(word(), VARIABLES * LANES)
        .prop_map(|words| std::array::from_fn(|row| words.as_chunks().0[row]))
}

/// Uses every operation that works across lanes, on scalars, on doubles or on memory.
fn other_operations() -> Function {
    let b = Builder::new();
    let (input, slice, output) = (b.argument(0), b.argument(1), b.argument(2));
    let [x, y, z] = [0, 64, 128].map(|offset| slice.read_lanes(offset));
    let (offsets, bits, n) = (x & 0x3ff, x.lt(y).bits(), input.read_u32(4));
    let [p, q] = [x, y | 1].map(Double::from_int);
    let doubles = [(p / q).fma(p, q - p), (p * q + p).abs().sqrt().floor(), p.min(q)];
    let scalars = [
        (n * n - bits) >> 7,
        (n | 64).trailing_zeros() << 3,
        n.count_ones() + input.read_u16(2) + (input.read_u8(9) << 2),
        input.read_address(8) & n,
        y.pick_lane(n & 7) + x.first_lane(),
    ];
    let mut results = vec![x.shuffle(y, [3, 0, 2, 1]), x.permute(z), input.gather(input.foresee(offsets, 64), 3)];
    results.extend([
        input.read_table(z, 8) ^ input.read_tables(input + 36, y, 8),
        n.set_lanes(),
        n.rank_lanes(),
        (x & 0xff).to_float().ddx().as_int(),
        (y & 0xff).to_float().ddy().as_int(),
    ]);
    results.extend([(n & 0xff).to_mask(), n.lt(bits * bits), n.ne(bits), p.eq(q), p.le(q)].map(Bool::to_int));
    results.extend([
        slice.load(Width::Byte, 5),
        slice.load(Width::Half, 6),
        b.lookup(&[9, 8, 7], z & 3),
        b.lane_index(),
        Int::pack_bytes([x, y, z & 511, -z]),
    ]);
    results.extend(input.gather4(offsets).into_iter().chain(scalars.map(|scalar| scalar.splat())));
    results.extend(doubles.iter().flat_map(|double| [double.low, double.high]));
    assert!(results.len() <= 33);
    results.iter().enumerate().for_each(|(index, &result)| output.store(Width::Word, index * 64, result));
    output.store(Width::Byte, 33 * 64, x & 0xff);
    output.store(Width::Half, 33 * 64 + 32, y & 0xffff);
    (output + 34 * 64).scatter4(b.per_lane(|lane| 16 * lane as u32), [x, y, z, offsets]);
    output.scatter(z & 63, 38 * 64, x);
    output.store_u32(39 * 64 + 16, n);
    b.finish()
}

/// An emulator may want fewer.
fn cases() -> u32 {
    std::env::var("PROPTEST_CASES").ok().and_then(|text| text.parse().ok()).unwrap_or(1500)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), cases: cases(), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_back_end_agrees_with_the_model(body in statements(false), input in memory()) {
        let [expected, _] = modelled(&body, &input);
        let function = function(&body, LANES, None);
        let reparsed: Function = function.to_string().parse().expect("the text form reads back");
        prop_assert_eq!(reparsed.insts(), function.insts());
        for backend in Backend::available() {
            let output = run(&Routine::compile(&function, backend), backend.lanes(), &input);
            prop_assert!(output == expected, "{backend:?} differs on {body:?}");
            let wide = Routine::compile_wide(&self::function(&body, 2 * Routine::MAX_LANES, None), backend);
            prop_assert!(run_wide(&wide, &input).iter().all(|output| *output == expected), "{backend:?} differs when wide");
        }
    }

    #[test]
    fn groups_with_effects_agree_with_the_model(body in statements(true), input in memory()) {
        let expected = modelled(&body, &input);
        for backend in Backend::available() {
            let routine = Routine::compile(&function(&body, LANES, Some(backend.lanes())), backend);
            let (from, mut found) = (input.as_ptr() as usize, [input; 2]);
            let [output, span] = found.each_mut().map(|memory| memory.as_mut_ptr() as usize);
            // SAFETY: as in `run`, and the span with its slack is inside a `Memory` too.
            unsafe { routine.run_group(&[from, from, output, span], LANES / backend.lanes(), &mut Scratch::default()) };
            prop_assert!(found == expected, "{backend:?} differs on {body:?}");
        }
    }

    #[test]
    fn compilers_agree_with_the_interpreter_across_lanes(input in memory()) {
        let function = other_operations();
        for backend in Backend::available() {
            let lanes = backend.lanes();
            let routines = [Routine::compile(&function, backend), Routine::interpret(&function, lanes)];
            let [compiled, interpreted] = routines.map(|routine| run(&routine, lanes, &input));
            prop_assert_eq!(compiled.iter().zip(interpreted).position(|(a, b)| *a != b), None, "{:?}", backend);
        }
    }
}
