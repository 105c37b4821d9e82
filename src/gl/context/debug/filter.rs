//! Which messages are wanted.

use rustc_hash::FxHashMap;

use super::Message;
use crate::gl::base::prelude::*;

pub const SOURCES: [u32; 6] = [
    GL_DEBUG_SOURCE_API,
    GL_DEBUG_SOURCE_WINDOW_SYSTEM,
    GL_DEBUG_SOURCE_SHADER_COMPILER,
    GL_DEBUG_SOURCE_THIRD_PARTY,
    GL_DEBUG_SOURCE_APPLICATION,
    GL_DEBUG_SOURCE_OTHER,
];

pub const TYPES: [u32; 9] = [
    GL_DEBUG_TYPE_ERROR,
    GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR,
    GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
    GL_DEBUG_TYPE_PORTABILITY,
    GL_DEBUG_TYPE_PERFORMANCE,
    GL_DEBUG_TYPE_OTHER,
    GL_DEBUG_TYPE_MARKER,
    GL_DEBUG_TYPE_PUSH_GROUP,
    GL_DEBUG_TYPE_POP_GROUP,
];

pub const SEVERITIES: [u32; 4] =
    [GL_DEBUG_SEVERITY_HIGH, GL_DEBUG_SEVERITY_MEDIUM, GL_DEBUG_SEVERITY_LOW, GL_DEBUG_SEVERITY_NOTIFICATION];

type BySeverity = [bool; SEVERITIES.len()];
const AT_FIRST: BySeverity = [true, true, false, true];

/// By source, type and id. An entry with no id covers the ids that have none of their own.
#[derive(Clone, Default)]
pub struct Filter(FxHashMap<(u32, u32, Option<u32>), BySeverity>);

impl Filter {
    pub fn passes(&self, &Message { source, ty, id, severity, .. }: &Message) -> bool {
        let wanted = [Some(id), None].iter().find_map(|&id| self.0.get(&(source, ty, id))).unwrap_or(&AT_FIRST);
        SEVERITIES.iter().zip(wanted).any(|(&own, &is_wanted)| own == severity && is_wanted)
    }

    pub fn set_ids(&mut self, source: u32, ty: u32, ids: &[u32], enabled: bool) {
        self.0.extend(ids.iter().map(|&id| ((source, ty, Some(id)), [enabled; _])));
    }

    /// `None` matches everything.
    pub fn set_all(&mut self, source: Option<u32>, ty: Option<u32>, severity: Option<u32>, enabled: bool) {
        for key in SOURCES.into_iter().flat_map(|source| TYPES.map(|ty| (source, ty, None))) {
            self.0.entry(key).or_insert(AT_FIRST);
        }
        let matches = |wanted: Option<u32>, own: u32| wanted.is_none_or(|wanted| wanted == own);
        for (_, wanted) in self.0.iter_mut().filter(|(key, _)| matches(source, key.0) && matches(ty, key.1)) {
            wanted
                .iter_mut()
                .zip(SEVERITIES)
                .filter(|(_, own)| matches(severity, *own))
                .for_each(|(flag, _)| *flag = enabled);
        }
    }
}
