//! Stopping the invocations whose loops do not end.
//!
//! Counting in each lane would slow every loop. So the first trips, a small share of the budget, are counted once for the
//! vector and charged to nobody. Each lane pays for its own after that.

use tilegl_shader::{Builder, Int, Label, Scalar, Var, Width};

use super::argument;

/// The free trips are the budget over two to this power.
const FREE_SHARE: u32 = 10;

#[derive(Clone, Copy)]
pub struct LoopBudget<'b> {
    b: &'b Builder,
    free_trips: Var<'b, Scalar<'b>>,
    /// The trips that each lane has left, or -1 once it has overspent.
    left: Scalar<'b>,
}

impl<'b> LoopBudget<'b> {
    /// Gives each lane what the draw allows.
    pub fn new(b: &'b Builder) -> Self {
        let (budget, left) = (b.argument(argument::LOOP_BUDGET).load_u32(0), b.cell());
        left.store(Width::Word, 0, budget.splat());
        LoopBudget { b, free_trips: b.var(budget >> FREE_SHARE), left }
    }

    fn trips_left(self) -> Int<'b> {
        self.left.load(Width::Word, 0)
    }

    /// The lanes leave together, once all that are in the loop have overspent, so a uniform loop stays uniform. Each trip
    /// is paid for by some lane, which bounds the time.
    pub fn spend(self, repeat: Label) {
        let b = self.b;
        self.free_trips.set(self.free_trips.get() - 1);
        b.rarely(self.free_trips.get().lt(0), || {
            let left = (self.trips_left() - b.active().to_int()).max(-1);
            self.left.store(Width::Word, 0, left);
            b.break_if(!(b.active() & left.ge(0)).any(), repeat);
        });
    }

    /// Takes the budget from the rest of the draw if a lane has overspent.
    pub fn settle(self) {
        let b = self.b;
        b.rarely(self.free_trips.get().lt(0), || {
            b.when(self.trips_left().lt(0).any(), || b.argument(argument::LOOP_BUDGET).store_u32(0, b.scalar(0)));
        });
    }
}
