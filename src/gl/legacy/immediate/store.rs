//! The memory that vertices are gathered in. Draws read it where it is, and it is used again once they are done.

use std::sync::Arc;

use tilegl_device::{Appender, Memory};

use crate::gl::base::prelude::*;

const FIRST_SIZE: usize = 16 << 10;
const USUAL_SIZE: usize = 2 << 20;
const SPARE_BYTES: usize = 16 << 20;

#[derive(Default)]
pub struct Store {
    /// The batch is at the start of what it has not sealed.
    memory: Option<Appender>,
    pending: usize,
    /// Oldest first. Draws may still be reading them.
    spare: Vec<Appender>,
}

impl Store {
    pub fn pending(&self) -> usize {
        self.pending
    }

    #[inline(always)]
    pub fn append(&mut self, len: usize, fill: impl FnOnce(&mut [u8])) -> GlResult {
        let place = self.pending..self.pending + len;
        let room = match self.memory.as_mut().and_then(|memory| memory.rest().get_mut(place.clone())) {
            Some(room) => room,
            None => &mut self.move_batch(len)?.rest()[place],
        };
        fill(room);
        self.pending += len;
        Ok(())
    }

    /// Moves the batch to memory that has room for `extra` more bytes.
    #[cold]
    fn move_batch(&mut self, extra: usize) -> GlResult<&mut Appender> {
        let size = |appender: &Appender| appender.memory().len();
        let grown = self.memory.as_ref().map_or(FIRST_SIZE, |memory| (2 * size(memory)).min(USUAL_SIZE));
        let wanted = grown.max(2 * (self.pending + extra));
        let mut memory = match self.spare.iter_mut().position(|spare| size(spare) >= wanted && spare.rewind()) {
            Some(index) => self.spare.remove(index),
            None => Appender::new(wanted).ok_or_else(GlError::out_of_memory)?,
        };
        if let Some(mut old) = self.memory.take() {
            memory.rest()[..self.pending].copy_from_slice(&old.rest()[..self.pending]);
            self.spare.push(old);
        }
        while self.spare.iter().map(size).sum::<usize>() > SPARE_BYTES {
            self.spare.remove(0);
        }
        Ok(self.memory.insert(memory))
    }

    /// Replaces each vertex of the batch with a longer one, which `convert` makes from it.
    pub fn rewrite(&mut self, old_len: usize, new_len: usize, mut convert: impl FnMut(&[u8], &mut [u8])) -> GlResult {
        let count = self.pending / old_len;
        self.append(count * (new_len - old_len), |_| ())?;
        let (mut old, batch) = (vec![0; old_len], self.memory.as_mut().map_or(&mut [][..], Appender::rest));
        for index in (0..count).rev() {
            old.copy_from_slice(&batch[index * old_len..][..old_len]);
            convert(&old, &mut batch[index * new_len..][..new_len]);
        }
        Ok(())
    }

    /// Ends the batch, and returns its memory and where it starts, unless it is empty.
    pub fn take(&mut self) -> Option<(Arc<Memory>, usize)> {
        let len = std::mem::take(&mut self.pending);
        self.memory.as_mut().filter(|_| len > 0).map(|memory| (memory.memory().clone(), memory.seal(len)))
    }
}
