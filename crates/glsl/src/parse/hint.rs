//! What a log adds about a name that another version or an extension has.

use super::{Parser, keywords};
use crate::builtin::{self, constants, variables};
use crate::language::Language;
use crate::types::Type;

impl Parser<'_> {
    fn hint(&self, name: &str, has_it: impl Fn(&Language) -> bool) -> Option<String> {
        let remedy = self.language.remedy(&has_it).filter(|_| !has_it(&self.language))?;
        Some(format!(": `{name}` {remedy}"))
    }

    fn word_hint(&self, word: &str) -> Option<String> {
        self.hint(word, |other| keywords::is_qualifier(other, word) || keywords::basic_type(other, word).is_some())
    }

    /// For the next token, or the one before, which may have been taken for a name.
    #[cold]
    pub(super) fn keyword_hint(&self) -> String {
        let before = self.tokens[self.position.saturating_sub(1)].text;
        self.word_hint(self.peek()).or_else(|| self.word_hint(before)).unwrap_or_default()
    }

    #[cold]
    pub(super) fn variable_hint(&self, name: &str) -> String {
        let has_it = |other: &Language| {
            constants::find(other, name, None).is_some()
                || variables::find(other, name, builtin::state::structure).is_some()
        };
        self.hint(name, has_it).or_else(|| self.word_hint(name)).unwrap_or_default()
    }

    #[cold]
    pub(super) fn function_hint(&self, name: &str, types: &[&Type]) -> String {
        let takes_them = |other: &Language| {
            let overloads = builtin::overloads(other, name, types).unwrap_or_default();
            overloads.iter().any(|(signature, _)| signature.takes_exactly(types.iter().copied()))
        };
        self.hint(name, takes_them).or_else(|| self.word_hint(name)).unwrap_or_default()
    }
}
