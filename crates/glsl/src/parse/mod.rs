//! A recursive-descent parser that checks as it goes. GLSL declares everything before its use, so one pass is enough.

mod access;
mod array;
mod block;
mod call;
mod constructor;
mod declaration;
mod expression;
mod fetch;
mod function;
mod hint;
mod keywords;
mod layout;
mod member;
mod memory;
mod numbered;
mod opaque;
mod operator;
mod qualifier;
mod redeclare;
mod scope;
mod specifier;
mod stage_layout;
mod statement;
mod variable;
mod varying;

use std::fmt;
use std::sync::Arc;

use function::Definition;
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scopes;
use tilegl_shader::Builder;
use tilegl_system::room::{self, Meter};

use crate::decoration::{Decoration, Precision};
use crate::error::{Error, Result, ensure, fail};
use crate::language::{Feature, Language, Stage, feature};
use crate::limits;
use crate::preprocess::{Kind, Preprocessed, Token};
use crate::stack::Stack;
use crate::tree::{Body, Expr, FunctionId, Signature, StageLayout, Statement, Storage, Unit, Variable, VariableId};
use crate::types::Type;

/// In the tables of names, functions and members, if it is being declared.
const BYTES_PER_NAME: usize = 96;

/// Which built-in functions a shader of GLSL 1.10 or 1.20 gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Overloads {
    Specified,
    /// Also 1.30's `abs`, `sign`, `min`, `max` and `clamp` of integers, which drivers allow and so programs use.
    WithIntegers,
}

/// What declarations have set for those that follow.
#[derive(Default)]
struct Defaults {
    uniform: Decoration,
    buffer: Decoration,
    stream: u32,
    xfb_buffer: u32,
    /// By binding.
    counter_offsets: FxHashMap<u32, u32>,
}

struct Parser<'s> {
    tokens: Vec<Token<'s>>,
    position: usize,
    language: Language,
    builtins: Overloads,
    unit: Unit,
    scopes: Scopes<'s>,
    overloads: FxHashMap<&'s str, Vec<FunctionId>>,
    /// The precision of each function's result, and whether it has had a prototype.
    declared: FxHashMap<FunctionId, (Option<Precision>, bool)>,
    subroutine_types: FxHashMap<Arc<str>, Signature>,
    block_names: FxHashSet<(Storage, &'s str)>,
    /// The body being read, or outside functions the initializer.
    body: Body,
    definition: Option<Definition>,
    defaults: Defaults,
    /// The most words that a type may have here.
    word_limit: u32,
    /// The size that per-vertex inputs, then outputs, were declared with before any layout said.
    implied_vertices: [Option<u32>; 2],
    all_invariant: bool,
    /// Evaluates constant expressions.
    folder: Builder,
    folded_words: usize,
    /// Comma operators so far. They fold like the others, but an array size cannot have one.
    sequences: u32,
    nesting: u32,
    meter: Meter,
    stack: Stack,
}

pub fn parse(source: Preprocessed, builtins: Overloads, stack: Stack) -> Result<Unit> {
    let Preprocessed { tokens, language, extension_changes, all_invariant, warnings, included } = source;
    room::require(tokens.len() / 2 * size_of::<Expr>());
    let unit = Unit {
        language,
        expressions: Vec::with_capacity(tokens.len() / 2),
        blocks: Vec::new(),
        variables: Vec::new(),
        functions: Vec::new(),
        initializer: Body::default(),
        layout: StageLayout::default(),
        warnings,
        included,
    };
    let mut parser = Parser {
        tokens,
        position: 0,
        language,
        builtins,
        unit,
        scopes: Scopes::default(),
        overloads: FxHashMap::default(),
        declared: FxHashMap::default(),
        subroutine_types: FxHashMap::default(),
        block_names: FxHashSet::default(),
        body: Body::default(),
        definition: None,
        defaults: Defaults::default(),
        word_limit: limits::VARIABLE_WORDS,
        implied_vertices: [None; 2],
        all_invariant,
        folder: Builder::new(),
        folded_words: 0,
        sequences: 0,
        nesting: 0,
        meter: Meter::default(),
        stack,
    };
    let mut changes = extension_changes.into_iter().peekable();
    loop {
        while let Some((_, enabled)) = changes.next_if(|&(position, _)| position <= parser.position) {
            parser.language.enabled = enabled;
            parser.unit.language.enabled = parser.unit.language.enabled.union(enabled);
        }
        if parser.token(0).kind == Kind::End {
            return parser.finish();
        }
        if !parser.eat(";") {
            let mut statements = std::mem::take(&mut parser.body.statements);
            parser.declaration(&mut statements)?;
            parser.body.statements = statements;
        }
    }
}

impl<'s> Parser<'s> {
    fn finish(mut self) -> Result<Unit> {
        self.check_exclusive_outputs()?;
        self.check_fetches()?;
        let language = self.unit.language;
        let needs = match language.stage {
            Stage::Compute => feature::COMPUTE,
            Stage::Geometry if language.is_strict_es() => feature::GEOMETRY,
            Stage::TessControl | Stage::TessEvaluation if language.is_strict_es() => feature::TESSELLATION,
            _ => feature::ALWAYS,
        };
        ensure!(self, language.has(needs), "a {} shader {}", language.stage, language.lack_of(needs));
        for index in 0..self.unit.variables.len() {
            let variable = &mut self.unit.variables[index];
            if variable.storage == Storage::Local && variable.ty.is_unsized() {
                variable.ty = variable.ty.resized(variable.extents[0].max(1));
            }
        }
        self.unit.layout.all_invariant = self.all_invariant;
        self.unit.initializer = self.body;
        Ok(self.unit)
    }

    /// Placed at the last token read.
    #[cold]
    fn error(&self, message: fmt::Arguments) -> Box<Error> {
        self.tokens[self.position.saturating_sub(1)].at.error(message)
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Box<Error> {
        let Token { at, text, kind, .. } = *self.token(0);
        match kind {
            Kind::End => at.error(format_args!("syntax error: expected {wanted}, but the source ends")),
            _ => at.error(format_args!("syntax error: expected {wanted}, not `{text}`{}", self.keyword_hint())),
        }
    }

    fn token(&self, ahead: usize) -> &Token<'s> {
        &self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &'s str {
        self.tokens[self.position].text
    }

    fn advance(&mut self) -> &'s str {
        let text = self.peek();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        text
    }

    #[inline]
    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn at_identifier(&self) -> bool {
        self.token(0).kind == Kind::Word && !keywords::is_reserved(&self.language, self.peek())
    }

    fn identifier(&mut self) -> Result<&'s str> {
        if !self.at_identifier() {
            ensure!(
                self.token(0).at,
                self.token(0).kind != Kind::Word,
                "syntax error: `{}` is a reserved word{}",
                self.peek(),
                self.keyword_hint()
            );
            return Err(self.unexpected("a name"));
        }
        if self.peek().len() > limits::ES_NAME_LENGTH
            && self.language.is_strict_es()
            && self.language.has(feature::SHORT_NAMES)
        {
            fail!(self.token(0).at, "a name's length is past the limit of {} characters", limits::ES_NAME_LENGTH);
        }
        self.meter.add(BYTES_PER_NAME + self.peek().len());
        Ok(self.advance())
    }

    /// For the names that reflection repeats for every element of an array.
    fn check_reported_length(&self, name: &str, ty: &Type) -> Result<()> {
        let (length, limit) =
            (name.len() + ty.innermost().as_struct().map_or(0, |it| it.path_length), limits::REPORTED_NAME_LENGTH);
        ensure!(self, length <= limit, "a name's length is past the limit of {limit} characters");
        Ok(())
    }

    fn require(&self, feature: Feature, what: &str) -> Result<()> {
        ensure!(self, self.language.has(feature), "{what} {}", self.language.lack_of(feature));
        Ok(())
    }

    /// Every cycle of the grammar goes through here.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.stack.check()?;
        self.meter.add(size_of::<Statement>());
        self.nesting += 1;
        if self.nesting > limits::NESTING {
            fail!(self, "nesting is past the limit of {}", limits::NESTING);
        }
        let parsed = parse(self);
        self.nesting -= 1;
        parsed
    }

    fn add_variable(&mut self, mut variable: Variable) -> VariableId {
        variable.decoration.invariant |= self.all_invariant && variable.storage == Storage::Out;
        self.meter.add(size_of::<Variable>() + size_of_val(&variable.extents[..]));
        self.unit.variables.push(variable);
        VariableId(self.unit.variables.len() - 1)
    }
}
