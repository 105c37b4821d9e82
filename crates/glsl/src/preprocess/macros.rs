//! Defining and expanding macros.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use tilegl_system::room::Meter;

use super::lexer::{Kind, Token, classify};
use super::source::Arena;
use crate::error::{Location, Result, ensure, fail};
use crate::language::{Language, feature};
use crate::limits;
use crate::stack::Stack;

struct Macro<'s> {
    parameters: Option<FxHashMap<&'s str, usize>>,
    body: Vec<Token<'s>>,
    expanding: Cell<bool>,
}

pub struct Macros<'s> {
    table: FxHashMap<&'s str, Rc<Macro<'s>>>,
    arena: &'s Arena,
    pub language: Language,
    /// The predefined macros that `#undef` has removed.
    removed: Vec<&'s str>,
    in_condition: bool,
    spent: usize,
    meter: Meter,
    nesting: u32,
    stack: Stack,
}

/// Tokens to expand: first those that macros have produced, then the rest of the text.
struct Input<'s, 't> {
    /// In reverse.
    produced: Vec<Token<'s>>,
    /// Each macro being expanded, and the length of `produced` without its tokens.
    open: Vec<(Rc<Macro<'s>>, usize)>,
    rest: &'t [Token<'s>],
}

impl<'s> Input<'s, '_> {
    fn peek(&self) -> Option<&Token<'s>> {
        self.produced.last().or(self.rest.first())
    }

    fn take(&mut self) -> Option<Token<'s>> {
        while let Some((finished, _)) = self.open.pop_if(|(_, below)| *below >= self.produced.len()) {
            finished.expanding.set(false);
        }
        self.produced.pop().or_else(|| self.rest.split_off_first().copied())
    }

    fn eat(&mut self, text: &str) -> bool {
        self.peek().is_some_and(|token| token.text == text) && self.take().is_some()
    }
}

impl<'s> Macros<'s> {
    pub fn new(arena: &'s Arena, language: Language, stack: Stack) -> Macros<'s> {
        Macros {
            table: FxHashMap::default(),
            arena,
            language,
            removed: Vec::new(),
            in_condition: false,
            spent: 0,
            meter: Meter::default(),
            nesting: 0,
            stack,
        }
    }

    fn predefined(&self, name: &str, at: Location) -> Option<u32> {
        let language = &self.language;
        let defined = match name {
            _ if !name.starts_with("__") && !name.starts_with("GL_") => false,
            _ if self.removed.contains(&name) => false,
            "__LINE__" => return Some(at.line),
            "__FILE__" => return Some(at.source),
            "__VERSION__" => return Some(language.version.number.into()),
            "GL_ES" => language.is_es(),
            "GL_FRAGMENT_PRECISION_HIGH" => language.has(feature::PRECISION),
            "GL_es_profile" => language.has(feature::ES_PROFILE),
            "GL_core_profile" => language.has(feature::PROFILES),
            "GL_compatibility_profile" => language.has(feature::PROFILES) && language.keeps_removed,
            _ => language.extension(name).is_some(),
        };
        defined.then_some(1)
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.table.contains_key(name) || self.predefined(name, Location::default()).is_some()
    }

    fn check_name(&self, name: &Token) -> Result<()> {
        let Token { text, at, kind, .. } = *name;
        ensure!(at, kind == Kind::Word && text != "defined", "`{text}` cannot name a macro");
        ensure!(at, !text.starts_with("GL_") && self.predefined(text, at).is_none(), "the name `{text}` is reserved");
        Ok(())
    }

    pub fn define(&mut self, at: Location, operands: &[Token<'s>]) -> Result<()> {
        let Some((name, mut body)) = operands.split_first() else { fail!(at, "#define needs a name") };
        self.check_name(name)?;
        let mut parameters = None;
        if let [Token { text: "(", after_space: false, .. }, rest @ ..] = body {
            let Some(end) = rest.iter().position(|token| token.text == ")") else { fail!(at, "expected `)`") };
            let names = parameters.insert(FxHashMap::default());
            for item in rest[..end].split(|token| token.text == ",").filter(|_| end > 0) {
                let [Token { kind: Kind::Word, text, .. }] = item else { fail!(at, "expected a parameter name") };
                ensure!(at, names.insert(*text, names.len()).is_none(), "duplicate macro parameter `{text}`");
            }
            body = &rest[end + 1..];
        }
        ensure!(
            at,
            !self.language.is_es() || body.iter().all(|token| token.text != "##"),
            "GLSL ES has no `##` operator"
        );
        let pastes_nothing = [body.first(), body.last()].iter().flatten().any(|token| token.text == "##");
        ensure!(at, !pastes_nothing, "`##` cannot be at either end of a macro");
        ensure!(at, body.iter().all(|token| token.text != "#"), "GLSL has no `#` operator");
        if let Some(old) = self.table.get(name.text) {
            let spelling = |(index, token): (usize, &Token<'s>)| (token.text, index > 0 && token.after_space);
            let same_body = old.body.iter().enumerate().map(spelling).eq(body.iter().enumerate().map(spelling));
            ensure!(at, same_body && old.parameters == parameters, "macro `{}` is redefined differently", name.text);
        }
        self.table.insert(name.text, Rc::new(Macro { parameters, body: body.to_vec(), expanding: Cell::new(false) }));
        Ok(())
    }

    pub fn undefine(&mut self, at: Location, operands: &[Token<'s>]) -> Result<()> {
        let [name] = operands else { fail!(at, "#undef takes one name") };
        let may_remove = self.language.has(feature::UNDEFINING_BUILTINS) && name.text.starts_with("__");
        if may_remove && self.predefined(name.text, at).is_some() {
            self.removed.push(name.text);
        }
        self.check_name(name)?;
        self.table.remove(name.text);
        Ok(())
    }

    pub fn expand_condition(&mut self, tokens: &[Token<'s>]) -> Result<Vec<Token<'s>>> {
        let mut output = Vec::new();
        self.in_condition = true;
        self.expand(tokens, &mut output)?;
        self.in_condition = false;
        Ok(output)
    }

    pub fn expand(&mut self, tokens: &[Token<'s>], output: &mut Vec<Token<'s>>) -> Result<()> {
        self.stack.check()?;
        let mut input = Input { produced: Vec::new(), open: Vec::new(), rest: tokens };
        while let Some(token) = input.take() {
            if token.kind != Kind::Word || token.frozen {
                output.push(token);
            } else if self.in_condition && token.text == "defined" {
                let bracketed = input.eat("(");
                let name = input.take().filter(|name| name.kind == Kind::Word && (!bracketed || input.eat(")")));
                let Some(name) = name else { fail!(token.at, "`defined` takes one name") };
                output.push(self.number(self.is_defined(name.text).into(), token));
            } else if let Some(definition) = self.table.get(token.text).cloned() {
                if definition.expanding.get() {
                    output.push(Token { frozen: true, ..token });
                } else if definition.parameters.is_some() && !input.eat("(") {
                    output.push(token);
                } else {
                    self.invoke(definition, token, &mut input)?;
                }
            } else {
                output.push(self.predefined(token.text, token.at).map_or(token, |value| self.number(value, token)));
            }
        }
        Ok(())
    }

    pub fn keep(&mut self, text: String) -> &'s str {
        self.make_room(1);
        let (text, next) = self.arena.keep(text);
        self.arena = next;
        text
    }

    fn number(&mut self, value: u32, place: Token<'s>) -> Token<'s> {
        Token { text: self.keep(value.to_string()), kind: Kind::Number, ..place }
    }

    /// Call it for every token that is read or made. A few lists may have each at once.
    pub fn make_room(&mut self, tokens: usize) {
        self.meter.add(2 * size_of::<Token>() * tokens);
    }

    fn spend(&mut self, at: Location, tokens: usize) -> Result<()> {
        self.spent += tokens;
        let limit = limits::MACRO_TOKENS;
        ensure!(at, self.spent <= limit, "macro expansion is past the limit of {limit} tokens");
        self.make_room(tokens);
        Ok(())
    }

    fn arguments(&mut self, name: Token<'s>, count: usize, input: &mut Input<'s, '_>) -> Result<Vec<Vec<Token<'s>>>> {
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let Some(token) = input.take() else { fail!(name.at, "the call of macro `{}` has no `)`", name.text) };
            self.spend(name.at, 1)?;
            match (token.text, depth) {
                (")", 0) => break,
                (",", 0) => arguments.push(std::mem::take(&mut current)),
                (text, _) => {
                    depth += i32::from(text == "(") - i32::from(text == ")");
                    current.push(token);
                }
            }
        }
        if count > 0 || !current.is_empty() {
            arguments.push(current);
        }
        ensure!(name.at, arguments.len() == count, "macro `{}` takes {count} arguments", name.text);
        Ok(arguments)
    }

    fn invoke(&mut self, definition: Rc<Macro<'s>>, name: Token<'s>, input: &mut Input<'s, '_>) -> Result<()> {
        let arguments = match &definition.parameters {
            Some(parameters) => self.arguments(name, parameters.len(), input)?,
            None => Vec::new(),
        };
        self.nesting += 1;
        ensure!(name.at, self.nesting <= limits::NESTING, "macro nesting is past the limit of {}", limits::NESTING);
        let replacement = self.substitute(&definition, &arguments, name.at)?;
        self.nesting -= 1;
        definition.expanding.set(true);
        input.open.push((definition, input.produced.len()));
        input.produced.extend(replacement.into_iter().rev().map(|token| Token { at: name.at, ..token }));
        Ok(())
    }

    fn substitute(
        &mut self,
        definition: &Macro<'s>,
        arguments: &[Vec<Token<'s>>],
        at: Location,
    ) -> Result<Vec<Token<'s>>> {
        let body = &definition.body;
        let mut expanded: Vec<Option<Vec<Token>>> = vec![None; arguments.len()];
        let mut result: Vec<Token> = Vec::with_capacity(body.len());
        // Where the left operand of a `##` would start.
        let mut operand_start = 0;
        for (index, token) in body.iter().enumerate().filter(|(_, token)| token.text != "##") {
            let joins_left = index > 0 && body[index - 1].text == "##";
            let joins_right = body.get(index + 1).is_some_and(|next| next.text == "##");
            let mut tokens = match definition.parameters.as_ref().and_then(|names| names.get(token.text)) {
                None => std::slice::from_ref(token),
                Some(&parameter) if joins_left || joins_right => &arguments[parameter][..],
                Some(&parameter) => match &mut expanded[parameter] {
                    Some(tokens) => tokens,
                    empty => {
                        let tokens = empty.insert(Vec::new());
                        self.expand(&arguments[parameter], tokens)?;
                        tokens
                    }
                },
            };
            self.spend(at, 1 + tokens.len())?;
            if !joins_left {
                operand_start = result.len();
            } else if let Some(left) = result[operand_start..].last_mut()
                && let Some(right) = tokens.split_off_first()
            {
                let text = [left.text, right.text].concat();
                self.spend(at, text.len())?;
                let Some(kind) = classify(&text) else { fail!(at, "`##` makes `{text}`, which is not one token") };
                *left = Token { text: self.keep(text), kind, frozen: false, ..*left };
            }
            result.extend_from_slice(tokens);
        }
        Ok(result)
    }
}
