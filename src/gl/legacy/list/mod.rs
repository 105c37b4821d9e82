//! Display lists (GL 4.6 §21.4).

pub mod arrays;
pub mod call;
pub mod mesh;
pub mod pixels;
pub mod record;

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::context::query::Row;
use crate::gl::objects::cell::Tracked;
use crate::gl::state::current::CurrentValue;

/// Each name takes memory, even while its list is empty.
const MOST_NEW_NAMES: u32 = 1 << 21;
/// A recorded call, with its own copy of every array.
pub type Replay = Box<dyn Fn(&mut Context) -> GlResult + Send>;

impl SharedLists {
    pub fn contains(&self, name: u32) -> bool {
        self.0.borrow().contains_key(&name)
    }
}

impl Lists {
    pub fn append(&mut self, op: Op) {
        if let Some(list) = self.open.as_mut().filter(|list| !list.out_of_memory) {
            match list.ops.try_reserve(1) {
                Ok(()) => list.ops.push(op),
                Err(_) => (list.ops, list.out_of_memory) = (Vec::new(), true),
            }
        }
    }

    fn executes(&self) -> bool {
        self.open.as_ref().is_none_or(|list| list.mode == GL_COMPILE_AND_EXECUTE)
    }
}

pub enum Op {
    Call(&'static Command, Replay),
    /// A command that was found to be in error while it was recorded. It raises that when the list runs.
    Fail(GlError),
    Attribute(u8, CurrentValue),
    Begin(u32),
    /// Starts a block that stands for one command, such as `glRect`. If this fails, the whole block is skipped.
    BeginCommand(u32),
    End,
    Mesh(Box<mesh::Mesh>),
    /// These two surround draws from arrays, which leave the current values of the locations in the mask alone.
    KeepCurrent(u64),
    RestoreCurrent(u64),
}

/// The lists of the contexts that share them. A list that is running outlives its name.
#[derive(Default)]
pub struct SharedLists(Tracked<BTreeMap<u32, Rc<[Op]>>>);

#[derive(Default)]
pub struct Lists {
    open: Option<OpenList>,
    pub base: u32,
    depth: usize,
    kept: Vec<(usize, CurrentValue)>,
}

struct OpenList {
    name: u32,
    mode: u32,
    ops: Vec<Op>,
    out_of_memory: bool,
}

impl Context {
    #[doc(alias = "glNewList")]
    pub fn new_list(&mut self, name: u32, mode: u32) -> GlResult {
        require!(name != 0, GL_INVALID_VALUE, "list must not be 0");
        one_of("mode", mode, &[GL_COMPILE, GL_COMPILE_AND_EXECUTE])?;
        require!(!self.is_compiling_list(), GL_INVALID_OPERATION, "a list is open already");
        self.legacy.lists.open = Some(OpenList { name, mode, ops: Vec::new(), out_of_memory: false });
        Ok(())
    }

    #[doc(alias = "glEndList")]
    pub fn end_list(&mut self) -> GlResult {
        let list = self.legacy.lists.open.take().ok_or_else(|| error!(GL_INVALID_OPERATION, "no list is open"))?;
        if list.out_of_memory {
            return Err(GlError::out_of_memory());
        }
        require_room(list.ops.len(), 2 * size_of::<Op>())?;
        let ops = mesh::compile(list.ops, self.legacy.immediate.wide_locations)?;
        self.shared.legacy.lists.0.borrow_mut().insert(list.name, ops.into());
        Ok(())
    }

    /// Returns 0 if no run of names is long enough.
    #[doc(alias = "glGenLists")]
    pub fn gen_lists(&mut self, count: i32) -> GlResult<u32> {
        let (count, lists) = (non_negative("range", count)? as u32, &mut *self.shared.legacy.lists.0.borrow_mut());
        require!(count <= MOST_NEW_NAMES, GL_OUT_OF_MEMORY, "range is {count}, and the limit is {MOST_NEW_NAMES}");
        require_room(count as usize, 64)?;
        let is_free_after =
            |&name: &u32| name.checked_add(count).is_some_and(|last| lists.range(name + 1..=last).next().is_none());
        let candidates = lists.keys().rev().copied().chain([0]);
        let Some(before) = candidates.filter(|_| count > 0).find(is_free_after) else { return Ok(0) };
        let empty: Rc<[Op]> = Rc::new([]);
        lists.extend((before + 1..=before + count).map(|name| (name, empty.clone())));
        Ok(before + 1)
    }

    #[doc(alias = "glIsList")]
    pub fn is_list(&mut self, name: u32) -> bool {
        self.shared.legacy.lists.0.borrow().contains_key(&name)
    }

    #[doc(alias = "glDeleteLists")]
    pub fn delete_lists(&mut self, first: u32, count: i32) -> GlResult {
        if let Some(extra) = non_negative("range", count)?.checked_sub(1) {
            let names = first..=first.saturating_add(extra as u32);
            self.shared
                .legacy
                .lists
                .0
                .borrow_mut()
                .extract_if(names, |_, _| true)
                .for_each(|(name, _)| self.shared.legacy.list_labels.forget(name));
        }
        Ok(())
    }

    #[doc(alias = "glListBase")]
    pub fn list_base(&mut self, base: u32) {
        self.legacy.lists.base = base;
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_LIST_BASE, |c| c.legacy.lists.base.into()),
    Row::new(GL_LIST_INDEX, |c| c.legacy.lists.open.as_ref().map_or(0, |list| list.name).into()),
    Row::new(GL_LIST_MODE, |c| c.legacy.lists.open.as_ref().map_or(0, |list| list.mode).into()),
    Row::new(GL_MAX_LIST_NESTING, |_| call::MAX_NESTING.into()),
];
