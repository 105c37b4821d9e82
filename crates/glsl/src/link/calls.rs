//! The call graph of one stage.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use tilegl_system::room;

use super::module::{Callee, Module};
use crate::error::{Linking, Result, ensure, fail};
use crate::language::Stage;
use crate::tree::{Body, Function, FunctionId, Unit};

pub struct Resolved {
    pub definitions: Vec<Vec<Option<Callee>>>,
    pub main: Callee,
    pub implementations: Vec<(u32, Callee)>,
}

fn same_parameters(a: &Function, b: &Function) -> bool {
    let [a, b] = [a, b].map(|function| function.signature.parameters.iter().map(|parameter| &parameter.ty));
    a.eq(b)
}

/// Finds the definition of every function that has one.
pub fn resolve(stage: Stage, units: &[&Unit]) -> Result<Resolved> {
    let function = |callee: Callee| &units[callee.unit][callee.id];
    let all_of = |unit: usize| (0..units[unit].functions.len()).map(move |id| Callee { unit, id: FunctionId(id) });
    let mut defined: FxHashMap<&str, Vec<Callee>> = FxHashMap::default();
    let mut implementations = Vec::new();
    for callee in (0..units.len()).flat_map(all_of).filter(|&callee| function(callee).body.is_some()) {
        let own = function(callee);
        let overloads = defined.entry(&own.name).or_default();
        let clashes = |other: &Function| {
            same_parameters(own, other) || !own.subroutine_types.is_empty() || !other.subroutine_types.is_empty()
        };
        let is_repeated = overloads.iter().any(|&other| other.unit != callee.unit && clashes(function(other)));
        ensure!(Linking, !is_repeated, "`{}` is defined in two {stage} shaders", own.name);
        overloads.push(callee);
        if !own.subroutine_types.is_empty() {
            implementations.push((0, callee));
        }
    }
    let Some(&[main]) = defined.get("main").map(Vec::as_slice) else {
        fail!(Linking, "the {stage} shader has no `main`")
    };
    let definition = |callee: Callee| {
        let own = function(callee);
        if own.body.is_some() {
            return Some(callee);
        }
        let suits = |other: &Function| same_parameters(own, other) && own.signature.result == other.signature.result;
        defined.get(&*own.name)?.iter().copied().find(|&other| suits(function(other)))
    };
    let definitions = (0..units.len()).map(|unit| all_of(unit).map(definition).collect()).collect();
    Ok(Resolved { definitions, main, implementations })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Open,
    Done,
}

struct Walk<'m, 'u> {
    module: &'m Module<'u>,
    visits: FxHashMap<Callee, Visit>,
    bodies: Vec<(usize, &'u Body)>,
}

impl<'u> Walk<'_, 'u> {
    fn callees(&mut self, unit: usize, body: &'u Body, can_run: bool) -> Vec<Callee> {
        let module = self.module;
        let mut callees: Vec<_> = body.calls.iter().filter_map(|id| module.definitions[unit][id.0]).collect();
        room::check();
        callees.extend(
            BTreeSet::from_iter(&body.indirect_calls)
                .into_iter()
                .flat_map(|ty| module.implementing(ty))
                .map(|(_, callee)| callee),
        );
        if can_run {
            self.bodies.push((unit, body));
        }
        callees
    }

    fn visit(&mut self, roots: Vec<Callee>, can_run: bool) -> Result<()> {
        let mut path = vec![(None, roots)];
        while let Some((caller, pending)) = path.last_mut() {
            let Some(callee) = pending.pop() else {
                self.visits.extend(caller.map(|caller| (caller, Visit::Done)));
                path.pop();
                continue;
            };
            let function = self.module.function(callee);
            match (self.visits.get(&callee), &function.body) {
                (Some(Visit::Open), _) => {
                    fail!(Linking, "`{}` calls itself, and recursion is not allowed", function.name)
                }
                (None, Some(body)) => {
                    self.visits.insert(callee, Visit::Open);
                    path.push((Some(callee), self.callees(callee.unit, body, can_run)));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// Every body that can run, with its unit. Recursion is an error even in the others.
pub fn reachable<'u>(module: &Module<'u>) -> Result<Vec<(usize, &'u Body)>> {
    let mut walk = Walk { module, visits: FxHashMap::default(), bodies: Vec::new() };
    let mut roots = vec![module.main];
    for (index, unit) in module.units.iter().enumerate() {
        roots.extend(walk.callees(index, &unit.initializer, true));
    }
    walk.visit(roots, true)?;
    walk.visit(module.definitions.iter().flatten().flatten().copied().collect(), false)?;
    Ok(walk.bodies)
}
