//! Running display lists.

use super::Op;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::objects::vertex_array::LOCATIONS;

pub const MAX_NESTING: usize = 64;
static CALL_LISTS: Command = Command { inside_begin: true, ..Command::listed("glCallLists") };

fn offsets(count: i32, ty: u32, names: In<u8>) -> GlResult<Vec<u32>> {
    fn signed<T: Number>(bytes: &[u8]) -> u32 {
        bytemuck::pod_read_unaligned::<T>(bytes).to_f64() as i64 as u32
    }
    let (width, read): (usize, fn(&[u8]) -> u32) = match ty {
        GL_BYTE => (1, signed::<i8>),
        GL_UNSIGNED_BYTE => (1, signed::<u8>),
        GL_SHORT => (2, signed::<i16>),
        GL_UNSIGNED_SHORT => (2, signed::<u16>),
        GL_INT | GL_UNSIGNED_INT => (4, signed::<i32>),
        GL_FLOAT => (4, signed::<f32>),
        GL_2_BYTES..=GL_4_BYTES => {
            (2 + (ty - GL_2_BYTES) as usize, |bytes| bytes.iter().fold(0, |name, &byte| name << 8 | u32::from(byte)))
        }
        _ => return Err(GlError::bad_enum("type", ty)),
    };
    let count = non_negative("n", count)?;
    require_room(count, size_of::<u32>())?;
    Ok(names.bytes(if names.is_null() { 0 } else { count * width })?.chunks(width).map(read).collect())
}

impl Context {
    /// A name that is not a list's, or a call that is nested too deeply, does nothing.
    #[doc(alias = "glCallList")]
    pub fn call_list(&mut self, name: u32) {
        let list = self.shared.legacy.lists.0.borrow().get(&name).cloned();
        let (Some(list), depth @ ..MAX_NESTING) = (list, self.legacy.lists.depth) else { return };
        self.legacy.lists.depth = depth + 1;
        let mut ops = list.iter();
        while let Some(op) = ops.next() {
            if let Err(error) = self.run(op) {
                self.report(if let Op::Call(command, _) = op { command.name } else { "glCallList" }, &error);
                if matches!(op, Op::BeginCommand(_)) {
                    ops.find(|op| matches!(op, Op::End));
                }
            }
        }
        self.legacy.lists.depth = depth;
    }

    fn run(&mut self, op: &Op) -> GlResult {
        match op {
            Op::Call(command, replay) => self.admit(command).and_then(|()| replay(self)),
            Op::Fail(error) => Err(error.clone()),
            Op::Attribute(location, value) => self.vertices().set_attribute(usize::from(*location), *value),
            Op::Begin(mode) | Op::BeginCommand(mode) => self.begin(*mode),
            Op::End => self.end(),
            Op::Mesh(mesh) => mesh.draw(self),
            Op::KeepCurrent(mask) => {
                let locations = (1..LOCATIONS).filter(|location| mask >> location & 1 != 0);
                self.legacy.lists.kept.extend(locations.map(|location| (location, self.state.current[location])));
                Ok(())
            }
            Op::RestoreCurrent(_) => {
                while let Some((location, value)) = self.legacy.lists.kept.pop() {
                    self.vertices().set_attribute(location, value)?;
                }
                Ok(())
            }
        }
    }

    fn call_offsets(&mut self, offsets: &[u32]) -> GlResult {
        let base = self.legacy.lists.base;
        offsets.iter().for_each(|offset| self.call_list(base.wrapping_add(*offset)));
        Ok(())
    }

    #[doc(alias = "glCallLists")]
    pub fn call_lists(&mut self, count: i32, ty: u32, names: In<u8>) -> GlResult {
        self.call_offsets(&offsets(count, ty, names)?)
    }

    #[doc(alias = "record:glCallLists")]
    pub fn record_call_lists(&mut self, count: i32, ty: u32, names: In<u8>) {
        self.legacy.lists.append(match offsets(count, ty, names) {
            Ok(offsets) => Op::Call(&CALL_LISTS, Box::new(move |context| context.call_offsets(&offsets))),
            Err(error) => Op::Fail(error),
        });
    }
}
