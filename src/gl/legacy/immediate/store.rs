//! The memory that vertices are gathered in. Draws read it where it is, and it is used again once they are done.

use std::sync::Arc;

use tilegl_raster::Memory;

use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::allocate;

const FIRST_SIZE: usize = 16 << 10;
const USUAL_SIZE: usize = 2 << 20;
const SPARE_BYTES: usize = 64 << 20;

#[derive(Default)]
pub struct Store {
    memory: Option<Arc<Memory>>,
    /// The bytes of the batch.
    start: usize,
    end: usize,
    /// Oldest first. Draws may still be reading them.
    spare: Vec<Arc<Memory>>,
}

impl Store {
    pub fn pending(&self) -> usize {
        self.end - self.start
    }

    #[inline(always)]
    pub fn append(&mut self, len: usize, fill: impl FnOnce(&mut [u8])) -> GlResult {
        let memory = match &self.memory {
            Some(memory) if self.end + len <= memory.len() => memory,
            _ => {
                self.move_batch(len)?;
                self.memory.as_ref().expect("the batch was just moved")
            }
        };
        memory.edit(self.end..self.end + len, fill);
        self.end += len;
        Ok(())
    }

    /// Moves the batch to memory that has room for `extra` more bytes.
    #[cold]
    fn move_batch(&mut self, extra: usize) -> GlResult {
        let grown = self.memory.as_ref().map_or(FIRST_SIZE, |memory| (2 * memory.len()).min(USUAL_SIZE));
        let wanted = grown.max(2 * (self.pending() + extra));
        let free =
            self.spare.iter_mut().enumerate().filter_map(|(index, memory)| Some((Arc::get_mut(memory)?.len(), index)));
        let memory = match free.max().filter(|&(len, _)| len >= wanted) {
            Some((_, index)) => self.spare.remove(index),
            None => allocate(wanted)?,
        };
        if let Some(old) = self.memory.replace(memory.clone()) {
            memory.write(0, &old.bytes()[self.start..self.end]);
            self.spare.push(old);
        }
        (self.start, self.end) = (0, self.pending());
        while self.spare.iter().map(|memory| memory.len()).sum::<usize>() > SPARE_BYTES {
            self.spare.remove(0);
        }
        Ok(())
    }

    /// Replaces each vertex of the batch with a longer one, which `convert` makes from it.
    pub fn rewrite(&mut self, old_len: usize, new_len: usize, mut convert: impl FnMut(&[u8], &mut [u8])) -> GlResult {
        let count = self.pending() / old_len;
        self.append(count * (new_len - old_len), |_| ())?;
        let mut old = vec![0; old_len];
        let rewrite = |batch: &mut [u8]| {
            for index in (0..count).rev() {
                old.copy_from_slice(&batch[index * old_len..][..old_len]);
                convert(&old, &mut batch[index * new_len..][..new_len]);
            }
        };
        if let Some(memory) = &self.memory {
            memory.edit(self.start..self.end, rewrite);
        }
        Ok(())
    }

    /// Ends the batch, and returns its memory and where it starts, unless it is empty.
    pub fn take(&mut self) -> Option<(Arc<Memory>, usize)> {
        let start = std::mem::replace(&mut self.start, self.end);
        self.memory.clone().filter(|_| start < self.end).map(|memory| (memory, start))
    }
}
