//! The bytes of x86-64 instructions: legacy, VEX and EVEX forms, labels, and a pool of constants after the code.

use rustc_hash::FxHashMap;

use crate::target::pool::Pool;

pub const RAX: u8 = 0;
pub const RCX: u8 = 1;
pub const RSI: u8 = 6;
pub const RDI: u8 = 7;

/// The operand that can be memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rm {
    Register(u8),
    Memory {
        base: u8,
        index: Option<u8>,
        displacement: i32,
    },
    /// A byte offset into the pool.
    Pool(u32),
}

impl Rm {
    pub fn at(base: u8, displacement: u32) -> Rm {
        Rm::Memory { base, index: None, displacement: displacement as i32 }
    }

    /// The X and B bits that extend its registers.
    fn extensions(self) -> (u8, u8) {
        match self {
            Rm::Register(register) => (register >> 4 & 1, register >> 3 & 1),
            Rm::Memory { base, index, .. } => (index.unwrap_or(0) >> 3, base >> 3),
            Rm::Pool(_) => (0, 0),
        }
    }
}

/// A vector or mask instruction's opcode.
#[derive(Clone, Copy)]
pub struct Opcode {
    /// 0 for none, then 66, F3 and F2.
    prefix: u8,
    /// 1 for 0F, then 0F38 and 0F3A.
    map: u8,
    byte: u8,
    wide: bool,
    /// The bytes of its memory operand, if fewer than a vector.
    memory: Option<u8>,
}

impl Opcode {
    pub const fn new(prefix: u8, map: u8, byte: u8) -> Opcode {
        Opcode { prefix, map, byte, wide: false, memory: None }
    }

    /// The form for 64-bit elements.
    pub const fn wide(self) -> Opcode {
        Opcode { wide: true, ..self }
    }

    pub const fn touching(self, bytes: u8) -> Opcode {
        Opcode { memory: Some(bytes), ..self }
    }
}

#[derive(Clone, Copy)]
pub struct VectorInst {
    pub opcode: Opcode,
    /// 16, 32 or 64.
    pub bytes: u8,
    pub reg: u8,
    /// The extra source, or 0 if there is none.
    pub source: u8,
    pub rm: Rm,
    pub immediate: Option<u8>,
    /// `rm` is one word for all lanes.
    pub broadcast: bool,
    pub mask: u8,
    pub zeroing: bool,
}

#[derive(Default)]
pub struct Assembler {
    code: Vec<u8>,
    pub pool: Pool,
    /// Where a displacement is, where its instruction ends, and what it points to.
    pool_uses: Vec<(usize, usize, u32)>,
    labels: FxHashMap<u32, usize>,
    jumps: Vec<(usize, u32)>,
}

impl Assembler {
    /// The pool starts with `data`.
    pub fn new(data: &[u32]) -> Assembler {
        Assembler { pool: Pool::new(data), ..Assembler::default() }
    }

    /// About what it takes in memory. It only grows.
    pub fn footprint(&self) -> usize {
        let entries = self.pool_uses.len() + self.labels.len() + self.jumps.len();
        self.code.len() + self.pool.footprint() + 32 * entries
    }

    pub fn constant(&mut self, words: &[u32]) -> Rm {
        Rm::Pool(self.pool.constant(words))
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.code.extend(bytes);
    }

    /// `opcode` may start with an F3 prefix.
    pub fn legacy(&mut self, wide: bool, opcode: &[u8], reg: u8, rm: Rm, immediate: &[u8]) {
        let (prefix, opcode) = opcode.split_at(usize::from(opcode[0] == 0xf3));
        let (x, b) = rm.extensions();
        let rex = u8::from(wide) << 3 | (reg >> 3) << 2 | x << 1 | b;
        self.bytes(prefix);
        self.code.extend((rex != 0).then_some(0x40 | rex));
        self.bytes(opcode);
        self.operands(reg, rm, 1, immediate);
    }

    /// A `lea` with a scaled index.
    pub fn add_shifted(&mut self, result: u8, base: u8, index: u8, shift: u8) {
        self.legacy(true, &[0x8d], result, Rm::Memory { base, index: Some(index), displacement: 0 }, &[]);
        let scale_index_base = self.code.len() - 2;
        self.code[scale_index_base] |= shift << 6;
    }

    pub fn vector(&mut self, inst: VectorInst) {
        let VectorInst { opcode, bytes, reg, source, rm, immediate, broadcast, mask, zeroing } = inst;
        let (x, b) = rm.extensions();
        let inverted_rxb = !((reg >> 3 & 1) << 7 | x << 6 | b << 5) & 0xe0;
        let middle = u8::from(opcode.wide) << 7 | (!source & 15) << 3 | opcode.prefix;
        let needs_evex = bytes == 64 || reg >= 16 || source >= 16 || matches!(rm, Rm::Register(16..));
        let mut scale = 1;
        if needs_evex {
            let last =
                u8::from(zeroing) << 7 | (bytes / 32) << 5 | u8::from(broadcast) << 4 | (!source & 16) >> 1 | mask;
            self.bytes(&[0x62, inverted_rxb | (!reg & 16) | opcode.map, middle | 4, last, opcode.byte]);
            scale = if broadcast { 4 } else { opcode.memory.unwrap_or(bytes) };
        } else {
            // Processors ignore W in the arithmetic of this map, but valgrind stops at it.
            let middle = if opcode.map == 1 && opcode.byte >= 0x50 && bytes == 32 { middle & 0x7f } else { middle };
            self.bytes(&[0xc4, inverted_rxb | opcode.map, middle | (bytes / 32) << 2, opcode.byte]);
        }
        self.operands(reg, rm, scale.into(), immediate.as_slice());
    }

    /// EVEX counts a one-byte displacement in units of `scale`.
    fn operands(&mut self, reg: u8, rm: Rm, scale: i32, immediate: &[u8]) {
        let reg = (reg & 7) << 3;
        match rm {
            Rm::Register(register) => self.code.push(0xc0 | reg | register & 7),
            Rm::Pool(offset) => {
                self.bytes(&[reg | 5, 0, 0, 0, 0]);
                self.pool_uses.push((self.code.len() - 4, self.code.len() + immediate.len(), offset));
            }
            Rm::Memory { base, index, displacement } => {
                let short = i8::try_from(displacement / scale).ok().filter(|_| displacement % scale == 0);
                let mode = if short.is_some() { 0x40 } else { 0x80 };
                match (index, base & 7) {
                    (None, base @ (0..=3 | 5..)) => self.code.push(mode | reg | base),
                    (index, base) => self.bytes(&[mode | reg | 4, (index.unwrap_or(4) & 7) << 3 | base]),
                }
                match short {
                    Some(short) => self.code.push(short as u8),
                    None => self.bytes(&displacement.to_le_bytes()),
                }
            }
        }
        self.bytes(immediate);
    }

    pub fn bind(&mut self, label: u32) {
        self.labels.insert(label, self.code.len());
    }

    pub fn jump(&mut self, condition: Option<u8>, label: u32) {
        match condition {
            Some(condition) => self.bytes(&[0x0f, 0x80 | condition, 0, 0, 0, 0]),
            None => self.bytes(&[0xe9, 0, 0, 0, 0]),
        }
        self.jumps.push((self.code.len(), label));
    }

    pub fn finish(mut self) -> Vec<u8> {
        let pool_start = self.code.len().next_multiple_of(64);
        let pool_uses = self.pool_uses.iter().map(|&(at, end, offset)| (at, end, pool_start + offset as usize));
        let jumps = self.jumps.iter().map(|&(end, label)| (end - 4, end, self.labels[&label]));
        for (at, end, target) in pool_uses.chain(jumps) {
            self.code[at..at + 4].copy_from_slice(&(target.wrapping_sub(end) as u32).to_le_bytes());
        }
        self.code.resize(pool_start, 0xcc);
        self.code.extend(self.pool.words().iter().flat_map(|word| word.to_le_bytes()));
        self.code
    }
}
