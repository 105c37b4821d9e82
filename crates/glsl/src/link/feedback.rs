//! Resolving the names that transform feedback captures.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tilegl_interface::{CaptureLayout, CapturedWord, Slot};

use super::module::{Binding, Module};
use crate::error::{Linking, Result, ensure, fail};
use crate::limits;
use crate::program::{LinkSettings, Program, Resource, split_subscript};
use crate::tree::{Storage, Variable};
use crate::types::Type;

fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(['.', '[']).unwrap_or(text.len()))
}

/// The type of the part of a variable that `name` refers to, and its first word.
pub fn path_into<'v>(variable: &'v Variable, name: &str) -> Option<(&'v Type, u32)> {
    let member = |ty: &'v Type, name: &str| {
        let fields = ty.as_struct()?;
        fields.find(name).map(|index| (&fields.members[index].ty, fields.offset_of(index)))
    };
    let (head, mut rest) = split_name(name);
    let (mut ty, mut word) = match member(&variable.ty, head) {
        Some(found) if variable.name.is_empty() => found,
        _ => (**variable.link_name() == *head).then_some((&variable.ty, 0))?,
    };
    while !rest.is_empty() {
        let step;
        ((ty, step), rest) = match rest.strip_prefix('.').map(split_name) {
            Some((name, after)) => (member(ty, name)?, after),
            None => {
                let (index, after) = split_subscript(rest).filter(|&(index, _)| Some(index) < ty.array_len())?;
                ((ty.innermost(), index * ty.innermost().words()), after)
            }
        };
        word += step;
    }
    Some((ty, word))
}

/// The type, slots and stream of a varying.
fn find<'m>(module: &'m Module, name: &str) -> Option<(&'m Type, &'m [Slot], u32)> {
    module.stored(Storage::Out).find_map(|global| {
        let (ty, word) = path_into(&global.variable, name)?;
        let Binding::Slots(slots) = &global.binding else { return None };
        let slots = slots.get(word as usize..(word + ty.words()) as usize)?;
        ty.innermost().as_numeric().map(|_| (ty, slots, global.variable.decoration.stream))
    })
}

pub fn resolve(last: Option<&Module>, settings: &LinkSettings, program: &mut Program) -> Result<()> {
    if settings.feedback_varyings.is_empty() {
        return Ok(());
    }
    let Some(module) = last else { fail!(Linking, "transform feedback needs a shader before the fragment stage") };
    let (mut layout, mut buffer, mut seen) = (CaptureLayout::default(), 0, FxHashSet::default());
    let limit = if settings.feedback_separate {
        limits::FEEDBACK_SEPARATE_COMPONENTS
    } else {
        limits::FEEDBACK_INTERLEAVED_COMPONENTS
    };
    for name in &settings.feedback_varyings {
        let gap = match name.strip_prefix("gl_SkipComponents").map(str::as_bytes) {
            Some(&[count @ b'1'..=b'4']) => Some(u32::from(count - b'0')),
            _ => (name == "gl_NextBuffer").then_some(0),
        };
        ensure!(Linking, gap.is_none() || !settings.feedback_separate, "`{name}` needs interleaved transform feedback");
        ensure!(
            Linking,
            buffer < limits::FEEDBACK_BUFFERS,
            "transform feedback is past the limit of {} buffers",
            limits::FEEDBACK_BUFFERS
        );
        let stride = &mut layout.strides[buffer as usize];
        if let Some(gap) = gap {
            *stride += gap;
            program.feedback_varyings.push(Resource { name: name.clone(), ty: Type::Void, array_len: Some(gap) });
        } else {
            let Some((ty, slots, stream)) = find(module, name) else {
                fail!(Linking, "the {} shader has no output `{name}` to capture", module.stage)
            };
            let is_one_stream = layout.words.last().is_none_or(|word| word.buffer != buffer || word.stream == stream);
            ensure!(Linking, is_one_stream, "`{name}` shares a buffer with a varying of another stream");
            ensure!(Linking, slots.iter().all(|&slot| seen.insert(slot)), "`{name}` is captured twice");
            layout.words.extend(slots.iter().zip(*stride..).map(|(&slot, offset)| CapturedWord {
                slot,
                buffer,
                offset,
                stream,
            }));
            *stride += ty.words();
            program.feedback_varyings.push(Resource::new(name, ty));
        }
        ensure!(Linking, *stride <= limit, "transform feedback is past the limit of {limit} components");
        buffer += u32::from(settings.feedback_separate || gap == Some(0));
    }
    program.capture = Some(Arc::new(layout));
    Ok(())
}
