//! Matching each stage's inputs to the outputs of the stage before.

use rustc_hash::FxHashMap;
use tilegl_interface::{Interpolation, Sampling};

use super::merge::differing_member;
use super::module::Module;
use super::spots::spots;
use crate::decoration::Decoration;
use crate::error::{Linking, Result, ensure, fail};
use crate::language::{Feature, Stage, feature};
use crate::tree::{Storage, Variable};
use crate::types::Type;

/// The positions of a stage's own inputs or outputs, if they pass between stages.
pub fn own(module: &Module, storage: Storage) -> Vec<usize> {
    let is_edge = matches!((module.stage, storage), (Stage::Vertex, Storage::In) | (Stage::Fragment, Storage::Out));
    let is_own = |variable: &Variable| !is_edge && variable.storage == storage && variable.builtin.is_none();
    (0..module.globals.len()).filter(|&index| is_own(&module.globals[index].variable)).collect()
}

/// Where an input's value comes from.
pub enum Feed {
    Output(usize),
    /// With the error that reading it is.
    Missing(String),
}

/// Each of the consumer's inputs that is used, and what the producer has for it.
pub fn matches(producer: &Module, consumer: &Module, separable: bool) -> Result<Vec<(usize, Feed)>> {
    match consumer.stage {
        Stage::Fragment => check_fragment_builtins(producer, consumer)?,
        _ if consumer.units[0].language.is_translated() || consumer.units[0].language.is_es() => {}
        _ => check_per_vertex(producer, consumer, separable)?,
    }
    let (mut by_name, mut by_location) = (FxHashMap::default(), FxHashMap::default());
    for index in own(producer, Storage::Out) {
        let output = &producer.globals[index].variable;
        by_name.insert((output.ty.as_block().is_some(), output.link_name()), index);
        by_location.extend(start(output).map(|start| (start, index)));
    }
    let (mut pairs, is_strict) = (Vec::new(), consumer.units[0].language.is_strict_es());
    for index in own(consumer, Storage::In) {
        let input = &consumer.globals[index].variable;
        let (is_block, start) = (input.ty.as_block().is_some(), start(input));
        let named = by_name.get(&(is_block, input.link_name())).filter(|_| is_block || start.is_none());
        let is_unlocated = |&&output: &&usize| producer.globals[output].variable.decoration.location.is_none();
        let named = named.filter(|output| is_block || !is_strict || is_unlocated(output));
        let found = start.and_then(|start| by_location.get(&start)).or(named);
        if let Some(&output) = found {
            check_pair(producer, &producer.globals[output].variable, consumer, input)?;
        }
        if input.used {
            let (name, from, to) = (input.link_name(), producer.stage, consumer.stage);
            let missing = |verb| {
                Feed::Missing(format!("the {to} shader reads `{name}`, which the {from} shader does not {verb}"))
            };
            let is_unwritten = |output: usize| producer.globals[output].variable.writes == 0;
            let feed = match found {
                None => missing("declare"),
                Some(&output) if is_unwritten(output) && all_have(producer, consumer, feature::MUST_WRITE_VARYINGS) => {
                    missing("write")
                }
                Some(&output) => Feed::Output(output),
            };
            if let (Feed::Missing(error), true) = (&feed, is_strict) {
                fail!(Linking, "{error}");
            }
            pairs.push((index, feed));
        }
    }
    Ok(pairs)
}

/// What it is matched by, if that is not its name.
pub fn start(variable: &Variable) -> Option<(bool, u32, u32)> {
    let Decoration { patch, location, component, .. } = variable.decoration;
    Some((patch, location?, component.unwrap_or(0)))
}

fn all_have(producer: &Module, consumer: &Module, rule: Feature) -> bool {
    producer.units.iter().chain(&consumer.units).all(|unit| unit.language.has(rule))
}

/// Whether `given` is a vector that starts with a `wanted`.
fn is_wider(given: &Type, wanted: &Type) -> bool {
    let pair = given.as_numeric().zip(wanted.as_numeric());
    pair.is_some_and(|(a, b)| a.base == b.base && a.columns * b.columns == 1 && a.rows > b.rows)
}

fn check_pair(producer: &Module, output: &Variable, consumer: &Module, input: &Variable) -> Result<()> {
    let (name, from, to) = (input.link_name(), producer.stage, consumer.stage);
    let (given, wanted) = (output.carried(from), input.carried(to));
    let is_same = match (given.innermost().as_struct(), wanted.innermost().as_struct()) {
        (Some(a), Some(b)) if input.decoration.location.is_some() => {
            a.has_members_of(b) && given.dimensions().eq(wanted.dimensions())
        }
        _ => given == wanted || (consumer.units[0].language.is_translated() && is_wider(given, wanted)),
    };
    ensure!(
        Linking,
        output.decoration.stream == 0 || !input.used,
        "the {to} shader reads `{name}`, which is not in stream 0"
    );
    ensure!(Linking, is_same, "`{name}` is {given} in the {from} shader, and a different {wanted} in the {to} shader");
    let is_placed_alike =
        spots(output, from).zip(spots(input, to)).is_none_or(|(given, wanted)| given.starts_with(&wanted));
    ensure!(Linking, is_placed_alike, "`{name}` has different locations in the {from} and {to} shaders");
    let is_free = |rule| !all_have(producer, consumer, rule);
    let agree = |a: &Decoration, b: &Decoration| {
        let interpolation = |it: &Decoration| it.interpolation.unwrap_or(Interpolation::Smooth);
        let is_per_sample = |it: &Decoration| it.sampling == Sampling::Sample;
        (interpolation(a) == interpolation(b) || is_free(feature::MATCHING_INTERPOLATION))
            && a.patch == b.patch
            && (is_per_sample(a) == is_per_sample(b) || is_free(feature::MATCHING_SAMPLING))
    };
    // In ES the pragma makes outputs invariant without asking the same of the inputs.
    let is_by_pragma = producer.layout.all_invariant && producer.units[0].language.is_es();
    let agree_on_invariance = output.decoration.invariant == input.decoration.invariant
        || is_by_pragma
        || is_free(feature::MATCHING_INVARIANCE);
    let differing = match (given.as_block(), wanted.as_block()) {
        (Some(a), Some(b)) => differing_member(a, b, |a, b| {
            let (a, b) = (&a.decoration, &b.decoration);
            agree(a, b) && (a.sampling == b.sampling || is_free(feature::MATCHING_SAMPLING))
        }),
        _ => (!agree(&output.decoration, &input.decoration) || !agree_on_invariance).then_some(&**name),
    };
    if let Some(name) = differing {
        fail!(Linking, "`{name}` is qualified differently in the {from} and {to} shaders");
    }
    Ok(())
}

fn check_per_vertex(producer: &Module, consumer: &Module, separable: bool) -> Result<()> {
    let (given, wanted) = (&producer.layout.per_vertex[1], &consumer.layout.per_vertex[0]);
    let (from, to) = (producer.stage, consumer.stage);
    let uses =
        |module: &Module, storage| module.stored(storage).any(|it| it.variable.used && it.variable.is_in_per_vertex());
    let is_implicit =
        (given.is_none() && uses(producer, Storage::Out)) || (wanted.is_none() && uses(consumer, Storage::In));
    let must_redeclare = separable || given.is_some() || wanted.is_some();
    ensure!(
        Linking,
        !(is_implicit && must_redeclare),
        "both the {from} and {to} shaders must redeclare `gl_PerVertex`"
    );
    ensure!(
        Linking,
        given.is_none() || wanted.is_none() || given == wanted,
        "`gl_PerVertex` differs between the {from} and {to} shaders"
    );
    Ok(())
}

fn check_fragment_builtins(producer: &Module, consumer: &Module) -> Result<()> {
    let find = |module: &'_ Module, storage, name: &str| {
        let variable = module.stored(storage).map(|global| &global.variable).find(|it| &*it.name == name && it.used);
        variable.map(|variable| variable.decoration)
    };
    let colors = [
        ("gl_Color", ["gl_FrontColor", "gl_BackColor"]),
        ("gl_SecondaryColor", ["gl_FrontSecondaryColor", "gl_BackSecondaryColor"]),
    ];
    for (name, sides) in colors {
        let Some(input) = find(consumer, Storage::In, name) else { continue };
        let mut outputs = sides.into_iter().filter_map(|side| find(producer, Storage::Out, side));
        let agree = outputs.all(|output| output.interpolation == input.interpolation);
        ensure!(Linking, agree, "`{name}` is interpolated differently from the colours that feed it");
    }
    if consumer.units[0].language.is_es() {
        for (name, source) in [("gl_FragCoord", "gl_Position"), ("gl_PointCoord", "gl_PointSize")] {
            let is_invariant = |module: &Module, name: &str| {
                module.globals.iter().any(|it| &*it.variable.name == name && it.variable.decoration.invariant)
            };
            ensure!(
                Linking,
                !is_invariant(consumer, name) || is_invariant(producer, source),
                "`{name}` is invariant, so `{source}` must be"
            );
        }
    }
    Ok(())
}
