//! Debug output (KHR_debug and ARB_debug_output).

pub mod filter;

use std::collections::VecDeque;

use filter::{Filter, SEVERITIES, SOURCES, TYPES};
use tilegl_raster::Mishap;

use super::Context;
use super::query::Row;
use crate::gl::base::prelude::*;
use crate::gl::objects::labels::LENGTH;
use crate::settings::{SETTINGS, print_line};

/// With the NUL.
const MESSAGE_LENGTH: usize = 4096;
const LOGGED_MESSAGES: usize = 128;
/// With the group that a context starts in.
const GROUP_DEPTH: usize = 64;
const APPLICATION_SOURCES: [u32; 2] = [GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_SOURCE_THIRD_PARTY];

getters!(Debug { callback: Callback });

#[derive(Clone)]
pub struct Message {
    pub source: u32,
    pub ty: u32,
    pub id: u32,
    pub severity: u32,
    /// It ends with a NUL.
    pub text: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
pub struct Callback {
    pub function: Kept,
    pub user_data: Address,
}

#[derive(Default)]
pub struct Debug {
    callback: Callback,
    /// Messages for the callback, which must not run while the context is borrowed.
    undelivered: Vec<Message>,
    log: VecDeque<Message>,
    filter: Filter,
    /// The message that opened each group, and the filter from before it.
    groups: Vec<(Message, Filter)>,
}

impl Message {
    fn new(source: u32, ty: u32, id: u32, severity: u32, text: &[u8]) -> Message {
        Message { source, ty, id, severity, text: [&text[..text.len().min(MESSAGE_LENGTH - 1)], &[0]].concat() }
    }
}

fn application_text<'call>(length: i32, text: In<'call, u8>) -> GlResult<&'call [u8]> {
    let check = |length: usize| {
        require!(
            length < MESSAGE_LENGTH,
            GL_INVALID_VALUE,
            "the message has {length} bytes, and must have fewer than {MESSAGE_LENGTH}"
        );
        Ok(())
    };
    check(length.max(0) as usize)?;
    let text = text.text(length)?;
    check(text.len()).map(|()| text)
}

impl Context {
    fn post(&mut self, message: Message) {
        let debug = &mut self.debug;
        if !self.state.enabled.has(GL_DEBUG_OUTPUT) || !debug.filter.passes(&message) {
            return;
        }
        if !debug.callback.function.address().is_null() {
            debug.undelivered.push(message);
        } else if debug.log.len() < LOGGED_MESSAGES {
            debug.log.push_back(message);
        }
    }

    /// One of our own messages. `TILEGL_LOG` prints the same text.
    pub(in crate::gl) fn announce(&mut self, ty: u32, id: u32, text: std::fmt::Arguments) {
        if SETTINGS.log {
            print_line(text);
        }
        if self.state.enabled.has(GL_DEBUG_OUTPUT) {
            self.post(Message::new(GL_DEBUG_SOURCE_API, ty, id, GL_DEBUG_SEVERITY_HIGH, text.to_string().as_bytes()));
        }
    }

    /// Runs after each command, and says whether the callback has messages waiting.
    #[inline]
    pub fn has_news(&mut self) -> bool {
        while let Some(mishap) = self.renderer.take_mishap() {
            self.announce_mishap(mishap);
        }
        if self.renderer.take_failure() {
            self.report("an earlier command", &GlError::out_of_memory());
        }
        !self.debug.undelivered.is_empty()
    }

    #[cold]
    fn announce_mishap(&mut self, mishap: Mishap) {
        if mishap == Mishap::DivergentBarrier {
            let text = format_args!("a barrier was reached by only some invocations of a work group");
            return self.announce(GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR, 2, text);
        }
        let budget = SETTINGS.renderer.loop_budget;
        let text =
            format_args!("a shader was stopped after {budget} loop iterations; TILEGL_LOOP_BUDGET sets the limit");
        self.announce(GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR, 1, text);
    }

    pub fn take_news(&mut self) -> (Callback, Vec<Message>) {
        (self.debug.callback, std::mem::take(&mut self.debug.undelivered))
    }

    #[doc(alias = "glDebugMessageCallback")]
    pub fn set_debug_callback(&mut self, function: Kept, user_data: Address) {
        self.debug.callback = Callback { function, user_data };
    }

    #[doc(alias = "glDebugMessageControl")]
    pub fn control_debug_messages(
        &mut self,
        source: u32,
        ty: u32,
        severity: u32,
        count: i32,
        ids: In<u32>,
        enabled: bool,
    ) -> GlResult {
        let count = non_negative("count", count)?;
        let choose =
            |argument, value, known| (value != GL_DONT_CARE).then(|| one_of(argument, value, known)).transpose();
        match (
            choose("source", source, &SOURCES)?,
            choose("type", ty, &TYPES)?,
            choose("severity", severity, &SEVERITIES)?,
        ) {
            (source, ty, severity) if count == 0 => self.debug.filter.set_all(source, ty, severity, enabled),
            (Some(source), Some(ty), None) => self.debug.filter.set_ids(source, ty, &ids.get(count)?, enabled),
            _ => {
                return Err(error!(
                    GL_INVALID_OPERATION,
                    "ids need one source, one type and GL_DONT_CARE for the severity"
                ));
            }
        }
        Ok(())
    }

    #[doc(alias = "glDebugMessageInsert")]
    pub fn insert_debug_message(
        &mut self,
        source: u32,
        ty: u32,
        id: u32,
        severity: u32,
        length: i32,
        text: In<u8>,
    ) -> GlResult {
        let (source, ty) = (one_of("source", source, &APPLICATION_SOURCES)?, one_of("type", ty, &TYPES)?);
        self.post(Message::new(
            source,
            ty,
            id,
            one_of("severity", severity, &SEVERITIES)?,
            application_text(length, text)?,
        ));
        Ok(())
    }

    #[doc(alias = "glPushDebugGroup")]
    pub fn push_debug_group(&mut self, source: u32, id: u32, length: i32, text: In<u8>) -> GlResult {
        let (source, text) = (one_of("source", source, &APPLICATION_SOURCES)?, application_text(length, text)?);
        require!(
            self.debug.groups.len() + 1 < GROUP_DEPTH,
            GL_STACK_OVERFLOW,
            "there are already {GROUP_DEPTH} debug groups"
        );
        let message = Message::new(source, GL_DEBUG_TYPE_PUSH_GROUP, id, GL_DEBUG_SEVERITY_NOTIFICATION, text);
        self.debug.groups.push((message.clone(), self.debug.filter.clone()));
        self.post(message);
        Ok(())
    }

    #[doc(alias = "glPopDebugGroup")]
    pub fn pop_debug_group(&mut self) -> GlResult {
        let (opening, filter) =
            self.debug.groups.pop().ok_or_else(|| error!(GL_STACK_UNDERFLOW, "no debug group is open"))?;
        self.debug.filter = filter;
        self.post(Message { ty: GL_DEBUG_TYPE_POP_GROUP, ..opening });
        Ok(())
    }

    #[doc(alias = "glGetDebugMessageLog")]
    #[expect(clippy::too_many_arguments, reason = "they are the command's")]
    pub fn get_debug_log(
        &mut self,
        count: u32,
        capacity: i32,
        sources: Out<u32>,
        types: Out<u32>,
        ids: Out<u32>,
        severities: Out<u32>,
        lengths: Out<i32>,
        texts: Out<u8>,
    ) -> GlResult<u32> {
        let capacity = if texts.address().is_null() { usize::MAX } else { non_negative("bufSize", capacity)? };
        let (mut taken, mut written) = (0, 0);
        while taken < count as usize
            && let Some(message) = self.debug.log.pop_front_if(|next| written + next.text.len() <= capacity)
        {
            for (out, value) in
                [(&sources, message.source), (&types, message.ty), (&ids, message.id), (&severities, message.severity)]
            {
                out.set_at(taken, value);
            }
            lengths.set_at(taken, message.text.len() as i32);
            (written..).zip(&message.text).for_each(|(position, &byte)| texts.set_at(position, byte));
            (taken, written) = (taken + 1, written + message.text.len());
        }
        Ok(taken as u32)
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_MAX_DEBUG_MESSAGE_LENGTH, |_| MESSAGE_LENGTH.into()),
    Row::new(GL_MAX_DEBUG_LOGGED_MESSAGES, |_| LOGGED_MESSAGES.into()),
    Row::new(GL_MAX_DEBUG_GROUP_STACK_DEPTH, |_| GROUP_DEPTH.into()),
    Row::new(GL_MAX_LABEL_LENGTH, |_| LENGTH.into()),
    Row::new(GL_DEBUG_LOGGED_MESSAGES, |c| c.debug.log.len().into()),
    Row::new(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH, |c| c.debug.log.front().map_or(0, |next| next.text.len()).into()),
    Row::new(GL_DEBUG_GROUP_STACK_DEPTH, |c| (c.debug.groups.len() + 1).into()),
];
