//! The preprocessor: directives here, and macros and conditions in their own files.

mod condition;
mod include;
mod lexer;
mod macros;
mod source;

pub use include::{Includes, full_path};
use lexer::Lexer;
pub use lexer::{Kind, Token, parse_integer};
use macros::Macros;
pub use source::{Arena, UTF16_REFUSAL, decode, is_utf16};

use crate::error::{Location, Result, ensure, fail};
use crate::language::{Extension, Extensions, Language, Offer, Profile, Stage, feature};
use crate::limits;
use crate::stack::Stack;

pub struct Preprocessed<'s> {
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token<'s>>,
    pub language: Language,
    /// The extensions that are enabled from each position in `tokens` on.
    pub extension_changes: Vec<(usize, Extensions)>,
    pub all_invariant: bool,
    pub warnings: String,
    pub included: Vec<String>,
}

struct Conditional {
    active: bool,
    /// Whether no later branch can be taken.
    settled: bool,
    seen_else: bool,
}

struct Preprocessor<'s> {
    lexer: Lexer<'s>,
    macros: Macros<'s>,
    includes: &'s Includes,
    /// The path of each string that is being included, and where the text around it goes on.
    including: Vec<(&'s str, Lexer<'s>)>,
    included_bytes: usize,
    conditionals: Vec<Conditional>,
    /// Text since the last directive, not yet expanded.
    text: Vec<Token<'s>>,
    open_braces: i32,
    output: Preprocessed<'s>,
    stack: Stack,
}

pub fn run<'s>(
    text: &'s str,
    arena: &'s Arena,
    stage: Stage,
    offer: Offer,
    includes: &'s Includes,
    stack: Stack,
) -> Result<Preprocessed<'s>> {
    let language = Language::new(stage, offer.default_version(), offer);
    let output = Preprocessed {
        tokens: Vec::with_capacity(text.len().min(1 << 16) / 3),
        language,
        extension_changes: Vec::new(),
        all_invariant: false,
        warnings: String::new(),
        included: Vec::new(),
    };
    let macros = Macros::new(arena, language, stack);
    Preprocessor {
        lexer: Lexer::new(text),
        macros,
        conditionals: Vec::new(),
        includes,
        including: Vec::new(),
        included_bytes: 0,
        text: Vec::new(),
        open_braces: 0,
        output,
        stack,
    }
    .run()
}

/// Makes one word of each `unsigned int` from `start` on, since every other type is one.
fn join_unsigned(tokens: &mut Vec<Token>, start: usize) {
    let mut new = tokens.split_off(start);
    new.dedup_by(|second, first| {
        let is_pair = (first.text, second.text) == ("unsigned", "int");
        if is_pair {
            first.text = "unsigned int";
        }
        is_pair
    });
    tokens.append(&mut new);
}

impl<'s> Preprocessor<'s> {
    fn run(mut self) -> Result<Preprocessed<'s>> {
        let (mut line, mut is_first) = (Vec::new(), true);
        loop {
            line.clear();
            let end = loop {
                match self.next_token(&line)? {
                    end @ Token { kind: Kind::Newline | Kind::End, .. } => break end,
                    token => line.push(token),
                }
                self.macros.make_room(1);
            };
            match &line[..] {
                [Token { text: "#", .. }] => {}
                [Token { text: "#", .. }, name, operands @ ..] => self.directive(name, operands, is_first)?,
                text if self.is_active() => self.text.extend_from_slice(text),
                _ => {}
            }
            is_first &= line.is_empty();
            if end.kind == Kind::End
                && let Some((_, outer)) = self.including.pop()
            {
                self.lexer = outer;
            } else if end.kind == Kind::End {
                ensure!(end.at, self.conditionals.is_empty(), "#if has no #endif");
                self.expand_text()?;
                if let Some(Token { at, text, .. }) = self.output.tokens.iter().find(|token| token.kind == Kind::Stray)
                {
                    ensure!(
                        at,
                        text.as_bytes() != [source::FOREIGN],
                        "only comments may have characters outside ASCII"
                    );
                    fail!(at, "GLSL does not use the character `{}`", text.escape_debug());
                }
                self.output.tokens.push(end);
                return Ok(self.output);
            }
        }
    }

    /// The token that follows `line`.
    fn next_token(&mut self, line: &[Token]) -> Result<Token<'s>> {
        let path = match line {
            [Token { text: "#", .. }, Token { text: "include", .. }] if self.is_active() => {
                match self.lexer.next_path('"', '"')? {
                    None => self.lexer.next_path('<', '>')?,
                    quoted => quoted,
                }
            }
            [Token { text: "#", .. }, Token { text: "line", .. }, _, ..] if self.is_active() => {
                self.lexer.next_path('"', '"')?
            }
            _ => None,
        };
        path.map_or_else(|| self.lexer.next_token(), Ok)
    }

    /// The dialect at this point of the text.
    fn language(&self) -> Language {
        let Preprocessed { language, extension_changes, .. } = &self.output;
        Language { enabled: extension_changes.last().map_or(language.enabled, |&(_, enabled)| enabled), ..*language }
    }

    fn require_paths(&self, at: Location) -> Result<()> {
        let language = self.language();
        ensure!(at, language.has(feature::INCLUDE), "a path in a directive {}", language.lack_of(feature::INCLUDE));
        Ok(())
    }

    fn include(&mut self, at: Location, operands: &[Token<'s>]) -> Result<()> {
        self.require_paths(at)?;
        let [Token { kind: Kind::Path, text: quoted, .. }] = operands else { fail!(at, "#include takes one path") };
        let beside = self.including.last().map(|(path, _)| *path).filter(|_| quoted.starts_with('"'));
        let Some(found) = self.includes.find(&quoted[1..quoted.len() - 1], beside) else {
            fail!(at, "no string has the path {quoted}")
        };
        let limit = limits::INCLUDE_NESTING;
        ensure!(at, self.including.len() < limit, "the nesting of #include is past the limit of {limit}");
        let limit = limits::SOURCE_BYTES;
        self.included_bytes += quoted.len() + found.text.len();
        ensure!(at, self.included_bytes <= limit, "included text is past the limit of {limit} bytes");
        let mut inner = Lexer::new(self.macros.keep(decode(found.text)?));
        inner.source = found.source;
        self.including.push((found.path, std::mem::replace(&mut self.lexer, inner)));
        if !self.output.included.iter().any(|path| path == found.path) {
            self.output.included.push(found.path.to_owned());
        }
        Ok(())
    }

    fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|conditional| conditional.active)
    }

    fn expand_text(&mut self) -> Result<()> {
        let start = self.output.tokens.len();
        self.macros.expand(&self.text, &mut self.output.tokens)?;
        if self.language().has(feature::SHADER4) {
            join_unsigned(&mut self.output.tokens, start);
        }
        self.open_braces +=
            self.text.iter().map(|token| i32::from(token.text == "{") - i32::from(token.text == "}")).sum::<i32>();
        self.text.clear();
        Ok(())
    }

    fn directive(&mut self, name: &Token<'s>, operands: &[Token<'s>], is_first: bool) -> Result<()> {
        let at = name.at;
        match name.text {
            "if" | "ifdef" | "ifndef" => {
                let outer = self.is_active();
                let active = outer && self.condition(name, operands)?;
                self.conditionals.push(Conditional { active, settled: active || !outer, seen_else: false });
            }
            "elif" | "else" | "endif" => self.continue_conditional(name, operands)?,
            _ if !self.is_active() => {}
            "define" => {
                self.expand_text()?;
                self.macros.define(at, operands)?;
            }
            "undef" => {
                self.expand_text()?;
                self.macros.undefine(at, operands)?;
            }
            "version" => {
                ensure!(at, is_first, "#version must come before everything but comments");
                self.version(at, operands)?;
            }
            "extension" => self.extension(at, operands)?,
            "include" => self.include(at, operands)?,
            "line" => self.line(at, operands)?,
            "pragma" => self.pragma(at, operands)?,
            "error" => fail!(at, "#error {}", operands.iter().map(|token| token.text).collect::<Vec<_>>().join(" ")),
            other => fail!(at, "unknown directive #{other}"),
        }
        Ok(())
    }

    fn continue_conditional(&mut self, name: &Token<'s>, operands: &[Token<'s>]) -> Result<()> {
        let Token { at, text, .. } = *name;
        let Some(open) = self.conditionals.pop() else { fail!(at, "#{text} has no #if") };
        ensure!(at, text == "elif" || operands.is_empty() || !self.is_active(), "unexpected text after #{text}");
        if text != "endif" {
            ensure!(at, !open.seen_else, "#{text} after #else");
            let seen_else = text == "else";
            let active = !open.settled && (seen_else || self.condition(name, operands)?);
            self.conditionals.push(Conditional { active, settled: open.settled || active, seen_else });
        }
        Ok(())
    }

    fn condition(&mut self, name: &Token<'s>, operands: &[Token<'s>]) -> Result<bool> {
        match (name.text, operands) {
            ("if" | "elif", _) => match self.evaluate(name.at, operands)?[..] {
                [value] => Ok(value != 0),
                _ => fail!(name.at, "#{} takes one expression", name.text),
            },
            (_, [Token { kind: Kind::Word, text, .. }]) => Ok(self.macros.is_defined(text) == (name.text == "ifdef")),
            _ => fail!(name.at, "#{} takes one name", name.text),
        }
    }

    fn evaluate(&mut self, at: Location, operands: &[Token<'s>]) -> Result<Vec<i64>> {
        let tokens = self.macros.expand_condition(operands)?;
        condition::evaluate(at, &tokens, self.output.language.is_es(), self.stack)
    }

    fn version(&mut self, at: Location, operands: &[Token]) -> Result<()> {
        let (number, profile) = match operands {
            [number] => (number.text, None),
            [number, profile] => (number.text, Some(profile.text)),
            _ => fail!(at, "#version takes a number and at most a profile"),
        };
        let Language { stage, offer, .. } = self.output.language;
        let Some(version) = offer.versions().find(|version| number.parse() == Ok(version.number)) else {
            let versions: Vec<u16> = offer.versions().map(|version| version.number).collect();
            fail!(at, "GLSL version {number} is not supported: the versions are {versions:?}")
        };
        let language = &mut self.output.language;
        *language = Language::new(stage, version, offer);
        match (profile, language.has(feature::PROFILES)) {
            (Some("es"), _) if language.has(feature::ES_PROFILE) => {}
            (None, _) if language.has(feature::ES_PROFILE) => fail!(at, "version {number} needs the profile `es`"),
            (None, _) | (Some("core"), true) => {}
            (Some("compatibility"), true) => {
                let is_offered = offer.profile == Profile::Compatibility;
                ensure!(at, is_offered, "the compatibility profile needs a compatibility context");
                language.keeps_removed = true;
            }
            (Some(other), _) => fail!(at, "version {number} has no profile `{other}`"),
        }
        self.macros.language = *language;
        Ok(())
    }

    fn extension(&mut self, at: Location, operands: &[Token]) -> Result<()> {
        self.expand_text()?;
        let [Token { text: name, kind: Kind::Word, .. }, Token { text: ":", .. }, behavior] = operands else {
            fail!(at, "expected `#extension name : behavior`")
        };
        let enabled = self.language().enabled;
        let Preprocessed { tokens, language, extension_changes, warnings, .. } = &mut self.output;
        ensure!(
            at,
            tokens.is_empty() || !language.is_strict_es(),
            "in ES, #extension must come before all declarations"
        );

        let enabled = match (*name, behavior.text, language.extension(name)) {
            ("all", "disable", _) => Extensions::NONE,
            ("all", "warn", _) => language.extensions().filter(|&it| it != Extension::COMPATIBILITY).collect(),
            ("all", other, _) => fail!(at, "`all` extensions cannot have the behavior `{other}`"),
            (_, "require" | "enable" | "warn", Some(extension)) => {
                extension.with_implied().fold(enabled, Extensions::with)
            }
            (_, "disable", Some(extension)) => extension.with_implied().fold(enabled, Extensions::without),
            (_, "require", None) => fail!(at, "extension `{name}` is not supported"),
            (_, "enable" | "warn" | "disable", None) => {
                at.warn(warnings, format_args!("extension `{name}` is not supported"));
                enabled
            }
            (_, other, _) => fail!(at, "unknown extension behavior `{other}`"),
        };
        extension_changes.push((tokens.len(), enabled));
        Ok(())
    }

    fn line(&mut self, at: Location, operands: &[Token<'s>]) -> Result<()> {
        let operands = match operands {
            [numbers @ .., Token { kind: Kind::Path, .. }] => self.require_paths(at).map(|()| numbers)?,
            all => all,
        };
        let (line, source) = match self.evaluate(at, operands)?[..] {
            [line] => (line as u32, self.lexer.source),
            [line, source] => (line as u32, source as u32),
            _ => fail!(at, "#line takes a line number and at most a source string number"),
        };
        // Before 3.30 the number is that of the directive's own line.
        self.lexer.line = line.wrapping_add(u32::from(!self.output.language.has(feature::LINE_NAMES_NEXT)));
        self.lexer.source = source;
        Ok(())
    }

    fn pragma(&mut self, at: Location, operands: &[Token]) -> Result<()> {
        let language = self.output.language;
        if matches!(operands, [Token { text: "debug" | "optimize", .. }, Token { text: "(", .. }, ..]) {
            self.expand_text()?;
            ensure!(at, self.open_braces == 0, "this pragma cannot be used inside a function");
        }
        if operands.iter().map(|token| token.text).eq(["STDGL", "invariant", "(", "all", ")"]) {
            self.output.all_invariant = language.has(feature::INVARIANT);
            let is_misplaced =
                language.stage == Stage::Fragment && language.has(feature::INVARIANT_ALL_IS_NOT_FOR_FRAGMENTS);
            ensure!(at, !is_misplaced, "`invariant(all)` cannot be used in a fragment shader");
        }
        Ok(())
    }
}
