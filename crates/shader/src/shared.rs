//! One copy of each compiled function for the whole process, whichever thread or shader it came from.
//!
//! The table keeps nothing alive: code goes with the last routine that uses it.

use std::hash::{BuildHasher, Hash, Hasher, RandomState};
use std::sync::{Arc, Mutex, OnceLock, Weak};

use rustc_hash::{FxBuildHasher, FxHashMap};
use tilegl_system::{lock, trace};

use crate::ir::{Function, Inst};
use crate::routine::Code;

/// Stands for a function, which may take megabytes. Its 128 bits come from secret keys, so no two can be made to match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Digest([u64; 2]);

struct Table {
    known: FxHashMap<Digest, Weak<Code>>,
    /// Dead entries are dropped at this length, which keeps the cost of that constant for each entry.
    sweep_at: usize,
}

/// Only compiling takes this lock, and `fork` waits for that.
static TABLE: Mutex<Table> = Mutex::new(Table { known: FxHashMap::with_hasher(FxBuildHasher), sweep_at: 0 });

fn digest(function: &Function, options: impl Hash) -> Digest {
    static KEYS: OnceLock<[RandomState; 2]> = OnceLock::new();
    let Function { insts, data, requests: _, subjects: _ } = function;
    let mut hashers = KEYS.get_or_init(Default::default).each_ref().map(RandomState::build_hasher);
    let words = |&Inst { op, ty, args: [a, b, c], imm }: &Inst| [op as u32 | (ty as u32) << 16, a.0, b.0, c.0, imm];
    // The hasher is far quicker on long runs.
    let mut run = Vec::new();
    for insts in insts.chunks(256) {
        run.clear();
        run.extend(insts.iter().map(words));
        hashers.iter_mut().for_each(|hasher| run.as_flattened().hash(hasher));
    }
    Digest(hashers.map(|mut hasher| {
        (insts.len(), data, &options).hash(&mut hasher);
        hasher.finish()
    }))
}

/// `compile` must depend on `function` and `options` alone. It runs without the lock.
pub fn find_or_compile(function: &Function, options: impl Hash, compile: impl FnOnce() -> Code) -> Arc<Code> {
    let digest = digest(function, options);
    let find = |table: &Table| table.known.get(&digest).and_then(Weak::upgrade);
    if let Some(code) = find(&lock(&TABLE)) {
        return code;
    }
    let span = trace::span("compile", trace::Kind::Step, function.insts.len() as u64);
    let code = Arc::new(compile());
    drop(span);
    let table = &mut *lock(&TABLE);
    if let Some(earlier) = find(table) {
        return earlier;
    }
    if table.known.len() >= table.sweep_at {
        table.known.retain(|_, code| code.strong_count() > 0);
        table.sweep_at = 2 * table.known.len() + 16;
        table.known.shrink_to(table.sweep_at);
    }
    table.known.insert(digest, Arc::downgrade(&code));
    code
}
