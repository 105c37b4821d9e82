//! Loops, and unrolling those that are short and of known length.

use tilegl_shader::Int;

use super::Emitter;
use super::place::{Cell, Place};
use crate::error::Result;
use crate::tree::{ExprId, ExprKind, Loop, VariableId};

const MOST_TRIPS: u32 = 64;
/// A loop with a `break` usually runs fewer times than it might.
const MOST_TRIPS_WITH_BREAK: u32 = 8;
const UNROLLED_COST: u32 = 1024;
/// Past this many instructions, unrolling costs more compile time than it is worth.
const UNROLLING_SIZE: usize = 20_000;
const COUNTER_EXPRESSION_HEIGHT: u32 = 8;

impl<'b, 'm> Emitter<'b, 'm> {
    #[inline(never)]
    pub(super) fn repeat(&mut self, repeat: &'m Loop) -> Result<bool> {
        let outer = (self.frame.break_to, self.frame.continue_to, self.outermost_loop);
        let values = repeat.counter.map_or(Ok(None), |counter| self.counter_values(repeat, counter))?;
        let goes_on = match repeat.counter.zip(values) {
            Some((counter, values)) => self.unroll(repeat, counter, &values)?,
            None => self.real_loop(repeat).map(|()| true)?,
        };
        (self.frame.break_to, self.frame.continue_to, self.outermost_loop) = outer;
        Ok(goes_on)
    }

    fn iteration(&mut self, repeat: &'m Loop) -> Result<bool> {
        let label = repeat.has_continue.then(|| self.b.begin_block());
        self.frame.continue_to = label;
        let goes_on = self.block(repeat.body)?;
        Ok(label.inspect(|_| self.b.end()).is_some() || goes_on)
    }

    fn real_loop(&mut self, repeat: &'m Loop) -> Result<()> {
        let label = self.b.begin_loop();
        self.frame.break_to = Some(label);
        self.outermost_loop.get_or_insert(label);
        let test = |emitter: &mut Self, is_due: bool| match repeat.condition.filter(|_| is_due) {
            Some(condition) => emitter.truth(condition).map(|holds| emitter.b.break_if(!holds, label)),
            None => Ok(()),
        };
        // Code after a `discard` may count on it to end. A counted loop ends anyway, and stays uniform without this.
        if self.has_discarded && !self.is_counted(repeat) {
            self.b.break_if(self.discarded.get(), label);
        }
        test(self, repeat.tests_first)?;
        if self.iteration(repeat)? {
            repeat.step.into_iter().try_for_each(|step| self.perform(step))?;
            test(self, !repeat.tests_first)?;
        }
        self.b.end();
        Ok(())
    }

    fn is_counted(&self, repeat: &Loop) -> bool {
        let unit = self.unit();
        let is_steady = |step: ExprId| matches!(unit[step].kind, ExprKind::Assign { op: Some(_), value, .. } if matches!(unit[value].kind, ExprKind::Constant(_)));
        repeat.counter.is_some() && repeat.condition.is_some() && repeat.step.is_some_and(is_steady)
    }

    /// `values` ends with the one that fails the condition.
    fn unroll(&mut self, repeat: &'m Loop, counter: VariableId, values: &[Int<'b>]) -> Result<bool> {
        let home = self.variable(counter).clone().expect("a counter is declared before its loop");
        let label = repeat.has_break.then(|| self.b.begin_block());
        self.frame.break_to = label;
        let mut goes_on = true;
        for pair in values.windows(2) {
            *self.variable(counter) = Some(Place::value(&pair[..1], &home.ty));
            goes_on = self.iteration(repeat)?;
            if !goes_on {
                break;
            }
            self.store(&home, &pair[1..]);
        }
        *self.variable(counter) = Some(home);
        Ok(label.inspect(|_| self.b.end()).is_some() || goes_on)
    }

    /// Whether an expression has no effects and depends on nothing that the loop could change.
    fn is_fixed(&self, id: ExprId) -> bool {
        let expression = &self.unit()[id];
        expression.height <= COUNTER_EXPRESSION_HEIGHT
            && match expression.kind {
                ExprKind::Constant(_) => true,
                ExprKind::Variable(id) => {
                    let place = self.variables[self.frame.unit][id.0].as_ref();
                    place.is_some_and(|place| matches!(place.cell, Cell::Table(_) | Cell::Value(_)))
                }
                ExprKind::Member(base, _) | ExprKind::Swizzle(base, _) => self.is_fixed(base),
                ExprKind::Apply(_, ref arguments) => arguments.iter().all(|&argument| self.is_fixed(argument)),
                _ => false,
            }
    }

    /// Every value that the counter takes, if the loop is worth unrolling.
    fn counter_values(&mut self, repeat: &Loop, counter: VariableId) -> Result<Option<Vec<Int<'b>>>> {
        let Some(home) = self.variable(counter).clone().filter(|_| self.b.size() < UNROLLING_SIZE) else {
            return Ok(None);
        };
        let first = self.load(&home)?[0];
        let values = self.simulate(repeat, counter, first);
        *self.variable(counter) = Some(home);
        values
    }

    fn simulate(&mut self, repeat: &Loop, counter: VariableId, first: Int<'b>) -> Result<Option<Vec<Int<'b>>>> {
        let unit = self.unit();
        let (Some(condition), Some(&ExprKind::Assign { target, op, value, .. })) =
            (repeat.condition, repeat.step.map(|step| &unit[step].kind))
        else {
            return Ok(None);
        };
        let most = (UNROLLED_COST / repeat.cost.max(1))
            .clamp(1, if repeat.has_break { MOST_TRIPS_WITH_BREAK } else { MOST_TRIPS });
        let (mut values, mut current) = (Vec::new(), first);
        while values.len() <= most as usize && current.constant().is_some() {
            values.push(current);
            *self.variable(counter) = Some(Place::value(&[current], &unit[counter].ty));
            if !self.is_fixed(condition) || !self.is_fixed(value) {
                break;
            }
            match self.truth(condition)?.constant() {
                Some(false) => return Ok(Some(values)),
                Some(true) => {}
                None => break,
            }
            let words = self.value(value)?;
            current = op.map_or(words[0], |op| {
                self.combine(op, target, [current].into_iter().collect(), value, words.clone())[0]
            });
        }
        Ok(None)
    }
}
