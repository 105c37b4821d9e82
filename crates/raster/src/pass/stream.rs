//! A pass's clears and chunks in their order, and how far the geometry stage is with each.

use std::collections::{BTreeSet, VecDeque};

use tilegl_device::Charge;

use super::Stock;
use crate::Fill;
use crate::chunk::{CHUNK_WEIGHT, Chunk};

/// A chunk whose output counts against the budget.
pub struct Started {
    pub chunk: Chunk,
    pub charge: Charge,
    /// Once some of its output has been drawn, the bytes that it had to keep.
    pub kept: Option<usize>,
}

impl Started {
    pub fn bytes_used(&self) -> usize {
        self.chunk.output.bytes_used() + self.chunk.stopped.as_ref().map_or(0, |workspace| workspace.bytes_used())
    }
}

pub enum Command<C> {
    Fill(Fill),
    Chunk(C),
}

/// A chunk that a thread has taken out to work on.
pub struct Turn {
    pub started: Box<Started>,
    pub number: usize,
    /// No chunk before it is waiting to be drawn.
    pub is_first: bool,
}

#[derive(Default)]
pub struct Stream {
    /// A chunk is `None` while a thread has it.
    started: VecDeque<Command<Option<Box<Started>>>>,
    /// How many have left the front of `started`. A command's number is that plus its place.
    drawn: usize,
    /// The numbers of the chunks in `started`, and of those that are there but not done.
    chunks: VecDeque<usize>,
    stopped: BTreeSet<usize>,
    waiting: VecDeque<Command<Chunk>>,
    waiting_weight: usize,
    has_patches: bool,
    /// The chunks that threads have.
    pub taken: usize,
    /// The job is asleep until they are given back.
    pub is_awaited: bool,
    /// The workers that have been asked to start early.
    pub errands: usize,
    /// They must not.
    pub is_held: bool,
    /// Since the last round.
    pub has_failed: bool,
}

impl Stream {
    /// Returns whether a chunk's worth of geometry is waiting.
    pub fn push(&mut self, command: Command<Chunk>) -> bool {
        if let Command::Chunk(chunk) = &command {
            self.waiting_weight += chunk.weight;
            self.has_patches |= chunk.patches().is_some();
        }
        self.waiting.push_back(command);
        self.waiting_weight >= CHUNK_WEIGHT
    }

    pub fn is_empty(&self) -> bool {
        self.started.is_empty() && self.waiting.is_empty()
    }

    /// Whether the geometry stage is done with every chunk.
    pub fn is_settled(&self) -> bool {
        self.waiting_weight == 0 && self.stopped.is_empty() && self.taken == 0
    }

    /// Whether it is done with most of them, and has next to none left to start.
    pub fn is_nearly_settled(&self) -> bool {
        self.waiting_weight < 2 * CHUNK_WEIGHT && self.stopped.is_empty() && 2 * self.taken < self.chunks.len()
    }

    /// How many threads the geometry stage could keep busy.
    pub fn threads_wanted(&self) -> usize {
        let shares = self.waiting_weight / (CHUNK_WEIGHT / 2);
        self.stopped.len() + if self.has_patches { 8 * shares } else { shares.min(self.waiting.len()) }
    }

    /// The earliest chunk that the budget lets go on.
    pub fn take(&mut self, stock: &Stock) -> Option<Turn> {
        let turn = self.take_stopped(stock).or_else(|| self.take_waiting(stock))?;
        self.taken += 1;
        Some(turn)
    }

    fn take_stopped(&mut self, stock: &Stock) -> Option<Turn> {
        let turn = self.stopped.iter().find_map(|&number| {
            let Command::Chunk(slot) = &mut self.started[number - self.drawn] else { return None };
            let is_first = self.chunks[0] == number;
            let started =
                slot.take_if(|started| stock.may_grow(started.bytes_used() - started.kept.unwrap_or(0), is_first))?;
            Some(Turn { started, number, is_first })
        })?;
        self.stopped.remove(&turn.number);
        Some(turn)
    }

    fn take_waiting(&mut self, stock: &Stock) -> Option<Turn> {
        while let Some(&Command::Fill(fill)) = self.waiting.front() {
            self.waiting.pop_front();
            self.started.push_back(Command::Fill(fill));
        }
        let is_first = self.chunks.is_empty();
        let Command::Chunk(front) = self.waiting.front_mut().filter(|_| stock.may_grow(0, is_first))? else {
            return None;
        };
        let chunk = match front.split_patches(stock.patches_per_chunk()) {
            Some(chunk) => chunk,
            None => match self.waiting.pop_front()? {
                Command::Chunk(chunk) => chunk,
                Command::Fill(_) => return None,
            },
        };
        self.waiting_weight -= chunk.weight;
        let (charge, number) = (stock.outputs.charge(stock.expected_bytes(&chunk)), self.drawn + self.started.len());
        self.started.push_back(Command::Chunk(None));
        self.chunks.push_back(number);
        Some(Turn { started: Box::new(Started { chunk, charge, kept: None }), number, is_first })
    }

    pub fn give_back(&mut self, Turn { started, number, .. }: Turn, is_done: bool) {
        self.started[number - self.drawn] = Command::Chunk(Some(started));
        self.stopped.extend((!is_done).then_some(number));
        self.taken -= 1;
    }

    /// Takes what can be drawn now: all that is done from the front, and the chunk after that if it has stopped.
    pub fn take_round(&mut self) -> (Vec<Command<Box<Started>>>, Option<Turn>) {
        let mut done = Vec::with_capacity(self.started.len());
        while let Some(command) = self.started.front_mut() {
            match command {
                Command::Fill(fill) => done.push(Command::Fill(*fill)),
                Command::Chunk(slot) => {
                    let Some(started) = slot.take() else { break };
                    if self.stopped.remove(&self.drawn) {
                        self.taken += 1;
                        return (done, Some(Turn { started, number: self.drawn, is_first: true }));
                    }
                    self.chunks.pop_front();
                    done.push(Command::Chunk(started));
                }
            }
            self.started.pop_front();
            self.drawn += 1;
        }
        (done, None)
    }

    pub fn started(&self) -> impl Iterator<Item = &Command<Option<Box<Started>>>> {
        self.started.iter()
    }
}
