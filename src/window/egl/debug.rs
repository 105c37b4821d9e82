//! What the program has asked of EGL_KHR_debug: its callback, the kinds of message that it wants, and its labels.

use std::cell::Cell;

use parking_lot::Mutex;

use super::display::check_display;
use super::enums::*;
use super::{EglResult, bad_pair, name_of, unknown_attribute, with_display};
use crate::window::Attributes;
use crate::window::refusal::{self, refusal, require};
use crate::window::table::Table;

const KINDS: [i32; 4] =
    [EGL_DEBUG_MSG_CRITICAL_KHR, EGL_DEBUG_MSG_ERROR_KHR, EGL_DEBUG_MSG_WARN_KHR, EGL_DEBUG_MSG_INFO_KHR];

#[derive(Clone, Copy)]
struct Control {
    callback: usize,
    is_wanted: [bool; KINDS.len()],
}

const INITIAL: Control = Control { callback: 0, is_wanted: [true, true, false, false] };

static CONTROL: Mutex<Control> = Mutex::new(INITIAL);
/// Each object's display and label.
static LABELS: Mutex<Table<[usize; 2]>> = Mutex::new(Table::new());

thread_local! {
    static THREAD_LABEL: Cell<usize> = const { Cell::new(0) };
}

/// What a function acts on.
#[derive(Clone, Copy)]
pub enum Subject {
    Thread,
    Object(usize),
}

/// What the callback is told about an error, beside its text.
pub struct Message {
    pub callback: usize,
    pub kind: i32,
    pub thread_label: usize,
    pub object_label: usize,
}

fn index_of(kind: i32) -> Option<usize> {
    KINDS.iter().position(|&known| known == kind)
}

pub fn control(callback: usize, attributes: Attributes) -> EglResult {
    let mut control = Control { callback, ..*CONTROL.lock() };
    for &pair @ (name, value) in attributes {
        let index = index_of(name).filter(|_| (0..=1).contains(&value));
        let index = index.ok_or_else(|| bad_pair(EGL_BAD_ATTRIBUTE, pair, "the kinds of message, each on or off"))?;
        control.is_wanted[index] = value == 1;
    }
    *CONTROL.lock() = if callback == 0 { INITIAL } else { control };
    refusal::keep_reasons(callback != 0);
    Ok(())
}

pub fn query(name: i32) -> EglResult<usize> {
    let control = *CONTROL.lock();
    match index_of(name) {
        Some(index) => Ok(control.is_wanted[index].into()),
        None if name == EGL_DEBUG_CALLBACK_KHR => Ok(control.callback),
        None => Err(unknown_attribute(name, "debug output")),
    }
}

pub fn set_label(display: usize, kind: i32, object: usize, label: usize) -> EglResult {
    let exists = match kind {
        EGL_OBJECT_THREAD_KHR => {
            THREAD_LABEL.set(label);
            return Ok(());
        }
        EGL_OBJECT_DISPLAY_KHR => check_display(display).map(|()| object == display)?,
        _ => with_display(display, |display| match kind {
            EGL_OBJECT_CONTEXT_KHR => Ok(display.context(object).is_ok()),
            EGL_OBJECT_SURFACE_KHR => Ok(display.surface(object).is_ok()),
            EGL_OBJECT_IMAGE_KHR => Ok(display.has_image(object)),
            EGL_OBJECT_SYNC_KHR => Ok(display.sync(object).is_ok()),
            _ => Err(refusal!(EGL_BAD_PARAMETER, "{} is not a kind of object", name_of(kind))),
        })?,
    };
    require!(exists, EGL_BAD_PARAMETER, "{object:#x} is not an {} of the display", name_of(kind));
    LABELS.lock().insert(object, [display, label]);
    Ok(())
}

pub(super) fn forget(object: usize) {
    LABELS.lock().remove(&object);
}

/// The display keeps its own label.
pub(super) fn forget_objects_of(display: usize) {
    LABELS.lock().retain(|&object, [owner, _]| *owner != display || object == display);
}

pub(super) fn forget_thread() {
    THREAD_LABEL.set(0);
}

/// `None` if nobody wants to hear of it.
pub fn message(code: i32, subject: Subject) -> Option<Message> {
    let Control { callback, is_wanted } = *CONTROL.lock();
    let index = usize::from(code != EGL_BAD_ALLOC);
    let object_label = match subject {
        Subject::Thread => THREAD_LABEL.get(),
        Subject::Object(handle) => LABELS.lock().get(&handle).map_or(0, |&[_, label]| label),
    };
    let message = Message { callback, kind: KINDS[index], thread_label: THREAD_LABEL.get(), object_label };
    (code != EGL_SUCCESS && callback != 0 && is_wanted[index]).then_some(message)
}
