//! What transform feedback captures: the outputs that the API names, or those that the shader gives offsets.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tilegl_interface::{CaptureLayout, CapturedWord, Slot};

use super::flatten::{is_leaf, parts, subscripts};
use super::module::{Binding, Global, Module};
use crate::error::{Linking, Result, ensure, fail};
use crate::language::Stage;
use crate::limits;
use crate::packing::round_up;
use crate::program::{FeedbackVarying, LinkSettings, Program, Resource, split_subscript};
use crate::tree::{Storage, Variable};
use crate::types::Type;

fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(['.', '[']).unwrap_or(text.len()))
}

/// The type of the part of a variable that `name` refers to, and its first word.
fn path_into<'v>(variable: &'v Variable, stage: Stage, name: &str) -> Option<(&'v Type, u32)> {
    let own = variable.carried(stage);
    let member = |ty: &'v Type, name: &str| {
        let fields = ty.as_struct()?;
        fields.find(name).map(|index| (&fields.members[index].ty, fields.offset_of(index)))
    };
    let (head, mut rest) = split_name(name);
    let (mut ty, mut word) = match member(own, head) {
        Some(found) if variable.name.is_empty() => found,
        _ => (**variable.link_name() == *head).then_some((own, 0))?,
    };
    while !rest.is_empty() {
        let step;
        ((ty, step), rest) = match rest.strip_prefix('.').map(split_name) {
            Some((name, after)) => (member(ty, name)?, after),
            None => {
                let (index, after) = split_subscript(rest).filter(|&(index, _)| Some(index) < ty.array_len())?;
                ((ty.element(), index * ty.element().words()), after)
            }
        };
        word += step;
    }
    Some((ty, word))
}

/// The type, slots and stream of a varying.
fn find<'m>(module: &'m Module, name: &str) -> Option<(&'m Type, &'m [Slot], u32)> {
    module.stored(Storage::Out).find_map(|global| {
        let (ty, word) = path_into(&global.variable, module.stage, name)?;
        let Binding::Slots(slots) = &global.binding else { return None };
        let slots = slots.get(word as usize..(word + ty.words()) as usize)?;
        ty.element().as_numeric().map(|_| (ty, slots, global.variable.decoration.stream))
    })
}

pub fn captures(module: &Module, variable: &Variable, settings: &LinkSettings) -> bool {
    if module.layout.captures {
        return parts(variable, module.stage).iter().any(|part| part.decoration.xfb_offset.is_some());
    }
    settings.feedback_varyings.iter().any(|name| path_into(variable, module.stage, name).is_some())
}

pub fn resolve(last: Option<&Module>, settings: &LinkSettings, program: &mut Program) -> Result<()> {
    if let Some(module) = last.filter(|module| module.layout.captures) {
        return resolve_declared(module, program);
    }
    if settings.feedback_varyings.is_empty() {
        return Ok(());
    }
    let can_capture = |module: &&Module| module.stage != Stage::TessControl || !module.units[0].language.is_es();
    let Some(module) = last.filter(can_capture) else {
        fail!(Linking, "transform feedback has no shader to capture from")
    };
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
        let gap = gap.filter(|_| !module.units[0].language.is_in_es_context());
        ensure!(Linking, gap.is_none() || !settings.feedback_separate, "`{name}` needs interleaved transform feedback");
        ensure!(
            Linking,
            buffer < limits::FEEDBACK_BUFFERS,
            "transform feedback is past the limit of {} buffers",
            limits::FEEDBACK_BUFFERS
        );
        let stride = &mut layout.strides[buffer as usize];
        let offset = 4 * *stride;
        if let Some(gap) = gap {
            *stride += gap;
            let resource = Resource { name: name.clone(), ty: Type::Void, array_len: Some(gap) };
            program.feedback_varyings.push(FeedbackVarying { resource, buffer, offset });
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
            program.feedback_varyings.push(FeedbackVarying { resource: Resource::new(name, ty), buffer, offset });
        }
        ensure!(Linking, *stride <= limit, "transform feedback is past the limit of {limit} components");
        buffer += u32::from(settings.feedback_separate || gap == Some(0));
    }
    program.capture = Some(Arc::new(layout));
    Ok(())
}

/// Lists the leaves of a value that starts `offset` bytes into a buffer.
fn list_leaves(name: &str, ty: &Type, buffer: u32, mut offset: u32, varyings: &mut Vec<FeedbackVarying>) {
    match ty {
        Type::Struct(fields) => {
            for member in &fields.members {
                offset = round_up(offset, member.ty.capture_alignment());
                list_leaves(&format!("{name}.{}", member.name), &member.ty, buffer, offset, varyings);
                offset += member.ty.capture_size();
            }
        }
        Type::Array(element, len) if !is_leaf(ty) => (0..*len).for_each(|index| {
            list_leaves(&format!("{name}[{index}]"), element, buffer, offset + index * element.capture_size(), varyings)
        }),
        _ => varyings.push(FeedbackVarying { resource: Resource::new(name, ty), buffer, offset }),
    }
}

fn resolve_declared(module: &Module, program: &mut Program) -> Result<()> {
    let (mut layout, varyings) = (CaptureLayout::default(), &mut program.feedback_varyings);
    // The end of each buffer's last value, and the alignment that its values need.
    let mut extents = [(0, 4); limits::FEEDBACK_BUFFERS as usize];
    for Global { variable, binding } in module.stored(Storage::Out) {
        let (Binding::Slots(slots), stream) = (binding, variable.decoration.stream) else { continue };
        for part in parts(variable, module.stage) {
            let Some(offset) = part.decoration.xfb_offset else { continue };
            let instance = part.member.map_or(0, |(instance, _)| instance);
            let name = match part.member {
                Some(_) if !variable.name.is_empty() => {
                    format!("{}{}.{}", variable.link_name(), subscripts(&variable.ty, instance), part.name)
                }
                _ => part.name.to_owned(),
            };
            let (buffer, end) = (part.decoration.xfb_buffer + instance, offset.saturating_add(part.ty.capture_size()));
            let declared = module.layout.xfb_strides[part.decoration.xfb_buffer as usize];
            let limit = declared.unwrap_or(4 * limits::FEEDBACK_INTERLEAVED_COMPONENTS);
            ensure!(Linking, end <= limit, "`{name}` ends past the limit of {limit} bytes for a captured vertex");
            let (extent, alignment) = &mut extents[buffer as usize];
            (*extent, *alignment) = (declared.unwrap_or(end).max(*extent), part.ty.capture_alignment().max(*alignment));
            let first = varyings.len();
            list_leaves(&name, part.ty, buffer, offset, varyings);
            let offsets = varyings[first..]
                .iter()
                .flat_map(|it| (it.offset / 4..).take((it.resource.ty.words() * it.resource.elements()) as usize));
            for (offset, &slot) in offsets.zip(&slots[part.word as usize..]) {
                let neighbours = || layout.words.iter().filter(|word| word.buffer == buffer);
                ensure!(
                    Linking,
                    neighbours().all(|word| word.offset != offset),
                    "the `xfb_offset` of `{name}` overlaps another"
                );
                ensure!(
                    Linking,
                    neighbours().all(|word| word.stream == stream),
                    "`{name}` shares a buffer with a varying of another stream"
                );
                layout.words.push(CapturedWord { slot, buffer, offset, stream });
            }
        }
    }
    for (buffer, (end, alignment)) in extents.into_iter().enumerate().filter(|(_, extent)| extent.0 > 0) {
        let stride = module.layout.xfb_strides[buffer].unwrap_or(round_up(end, alignment));
        let suits = stride.is_multiple_of(alignment) && stride >= end;
        ensure!(
            Linking,
            suits,
            "the `xfb_stride` of buffer {buffer} must hold it all, and be a multiple of {alignment}"
        );
        layout.strides[buffer] = stride / 4;
    }
    varyings.sort_by_key(|it| (it.buffer, it.offset));
    layout.words.sort_by_key(|word| (word.buffer, word.offset));
    program.capture = (!layout.words.is_empty()).then(|| Arc::new(layout));
    Ok(())
}
