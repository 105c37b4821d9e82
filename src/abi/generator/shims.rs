//! The exported function of every command, and the table that looks them up.

use std::collections::BTreeMap;

use crate::methods::{Method, Methods};
use crate::pattern::Matcher;
use crate::registry::{Command, Param, Registry};
use crate::{offers, rules};

struct Generator<'a> {
    registry: &'a Registry,
    methods: &'a Methods,
    /// The commands with no method that each one's method serves.
    aliases: BTreeMap<&'a str, Vec<&'a str>>,
    per_vertex: Matcher,
    inside_begin: Matcher,
    not_listed: Matcher,
    runs_when_short: Matcher,
    draws: Matcher,
    on_every_desktop: Matcher,
    failure_results: Table,
    lengths: Table,
}

struct Table(Vec<(Matcher, &'static str)>);

impl Table {
    fn new(rows: &[(&str, &'static str)]) -> Table {
        Table(rows.iter().map(|&(patterns, value)| (Matcher::new(patterns), value)).collect())
    }

    fn get(&self, name: &str) -> Option<&'static str> {
        self.0.iter().find(|(matcher, _)| matcher.matches(name)).map(|&(_, value)| value)
    }
}

/// One argument of a method: now, and when a display list replays it from the copy that `keep` makes.
struct Argument {
    now: String,
    keep: Option<String>,
    replayed: String,
}

pub fn generate(registry: &Registry, methods: &Methods) -> String {
    for name in methods.keys() {
        assert!(registry.commands.contains_key(name.trim_start_matches("record:")), "{name} is not in the registry");
    }
    let mut generator = Generator {
        registry,
        methods,
        aliases: BTreeMap::new(),
        per_vertex: Matcher::new(rules::PER_VERTEX),
        inside_begin: Matcher::new(rules::INSIDE_BEGIN),
        not_listed: Matcher::new(rules::NOT_LISTED),
        runs_when_short: Matcher::new(rules::RUNS_WHEN_SHORT),
        draws: Matcher::new(rules::DRAWS),
        on_every_desktop: Matcher::new(rules::ON_EVERY_DESKTOP),
        failure_results: Table::new(rules::FAILURE_RESULTS),
        lengths: Table::new(rules::LENGTHS),
    };
    for name in registry.commands.keys() {
        if let Some(target) = generator.implementation(name).filter(|target| target != name) {
            generator.aliases.entry(target).or_default().push(name);
        }
    }
    let mut text: String = registry.commands.values().map(|command| generator.shim(command)).collect();
    let names: Vec<&str> = registry.commands.keys().map(String::as_str).collect();
    let starts: Vec<usize> =
        names.iter().scan(0, |end, name| Some(std::mem::replace(end, *end + name.len()))).collect();
    let entries: String =
        names.iter().zip(&starts).map(|(name, start)| format!("({start}, {}, {name} as _),\n", name.len())).collect();
    let implemented: Vec<&&str> = names.iter().filter(|name| generator.implementation(name).is_some()).collect();
    text += &format!("static NAMES: &str = {:?};\n", names.concat());
    text += &format!("const ENTRIES: &[(u32, u32, *const c_void)] = &[{entries}];\n");
    let offers: String = methods
        .keys()
        .filter(|name| !name.contains(':'))
        .map(|name| format!("({name:?}, {}),", generator.offer(name)))
        .collect();
    text += &format!("#[cfg(test)] pub const OFFERS: &[(&str, Offer)] = &[{offers}];\n");
    text + &format!("#[cfg(test)] pub const IMPLEMENTED: &[&str] = &{implemented:?};\n")
}

fn variable(param: &Param) -> String {
    format!("_{}", param.name.to_lowercase())
}

/// The parameter as a `ty`, if that is a type of number.
fn cast(param: &Param, ty: &str) -> String {
    let name = variable(param);
    match param.ty.element {
        element if element == ty || !ty.starts_with(['i', 'u', 'f']) || ty.starts_with("impl") => name,
        "Fixed" if ty == "f64" => format!("f64::from({name})"),
        "Fixed" => format!("f64::from({name}) as {ty}"),
        _ => format!("{name} as {ty}"),
    }
}

/// The call of the method's selector, as far as its last argument, which is a closure.
fn selection(command: &Command, method: &Method) -> Option<String> {
    let selector = method.selector.as_ref()?;
    let args: String = command.params[..selector.taken].iter().map(|param| variable(param) + ", ").collect();
    Some(format!("{}({args}", selector.name))
}

/// The parameters that are left for the method when its selector has had its own.
fn params_for(command: &Command, method: &Method) -> Vec<Param> {
    let Some(selector) = &method.selector else { return command.params.clone() };
    let target = selector.gives_target.then(|| Param { name: "selected".to_owned(), ..command.params[0].clone() });
    target.into_iter().chain(command.params[selector.taken..].iter().cloned()).collect()
}

/// The digits in a command's name, as in `glUniform3fv` or `glUniformMatrix2x4dv`.
fn digits(command: &Command) -> Vec<u32> {
    command.name.replace("i64", "i").chars().filter_map(|letter| letter.to_digit(10)).collect()
}

impl<'a> Generator<'a> {
    /// The command whose method serves `name`.
    fn implementation(&self, name: &'a str) -> Option<&'a str> {
        if self.methods.contains_key(name) {
            return Some(name);
        }
        self.implementation(self.registry.commands[name].alias.as_deref()?)
    }

    fn offer(&self, name: &str) -> String {
        let names: Vec<&str> =
            [name].into_iter().chain(self.aliases.get(name).into_iter().flatten().copied()).collect();
        offers::expression(self.registry, &names, self.on_every_desktop.matches(name))
    }

    fn shim(&self, command: &'a Command) -> String {
        let name = &command.name;
        let params: Vec<String> = command.params.iter().map(|p| format!("{}: {}", variable(p), p.ty.rust())).collect();
        let body = match self.implementation(name) {
            Some(target) if target == name => self.implemented_body(command),
            Some(target) => {
                let convert = |(own, other): (&Param, &Param)| {
                    if own.ty.rust() == other.ty.rust() { variable(own) } else { format!("{} as _", variable(own)) }
                };
                let args: Vec<String> =
                    command.params.iter().zip(&self.registry.commands[target].params).map(convert).collect();
                format!("{target}({})", args.join(", "))
            }
            None => format!("FromBits::from_bits(unsupported({name:?}))"),
        };
        let result =
            if command.result.element == "()" { String::new() } else { format!("-> {}", command.result.rust()) };
        format!("#[unsafe(no_mangle)] unsafe extern \"C\" fn {name}({}) {result} {{\n{body}\n}}\n", params.join(", "))
    }

    fn implemented_body(&self, command: &Command) -> String {
        let name = command.name.as_str();
        let per_vertex = self.per_vertex.matches(name);
        let description = format!(
            "static COMMAND: Command = Command {{ name: {name:?}, offer: {}, inside_begin: {}, runs_when_short: {} }};",
            self.offer(name),
            per_vertex || self.inside_begin.matches(name),
            self.runs_when_short.matches(name),
        );
        let entry = match (per_vertex, command.params.iter().all(|param| matches!(param.ty.element, "f32" | "u32"))) {
            (true, true) if !name.contains("ui") => "enter_vertex::<false>",
            (true, _) => "enter_vertex::<true>",
            (false, _) => "enter",
        };
        let record = self.recording(command).map_or_else(String::new, |record| {
            format!("if c.is_compiling_list() {{ {record} if !c.executes_while_compiling() {{ return Ok(0); }} }}")
        });
        let call = self.call(command, &self.methods[name], |argument| &argument.now);
        let outcome = match command.result.element {
            _ if per_vertex && name.starts_with("glVertex") => format!("{call}; Ok(c.should_split().into())"),
            "()" => format!("{call}; Ok(0)"),
            _ => format!("Ok({call}.to_bits())"),
        };
        let borrow = if per_vertex { "#[inline(always)] move" } else { "&mut" };
        let failure = self.failure_results.get(name).unwrap_or("0");
        let note = if self.draws.matches(name) { "crate::host::report::note_drawing();" } else { "" };
        format!(
            "{description}{note}\nFromBits::from_bits({entry}(&COMMAND, {borrow} |c| {{ {record}\n\
             c.admit(&COMMAND)?; {outcome} }}).unwrap_or({failure}))"
        )
    }

    fn recording(&self, command: &Command) -> Option<String> {
        let name = &command.name;
        if let Some(recorder) = self.methods.get(&format!("record:{name}")) {
            let call = self.bare_call(command, recorder, |argument| &argument.now);
            let Some(selection) = selection(command, recorder) else { return Some(format!("{call};")) };
            // The selectors of such commands end with the target that they hand on.
            let target = variable(&command.params[recorder.selector.as_ref()?.taken - 1]);
            return Some(format!(
                "{{ let _selected = {target}; \
                 c.record_selected(|c| {{ {call}; Ok(()) }}, move |c, replay| c.{selection} |c, _| replay(c)))?; }}"
            ));
        }
        let method = &self.methods[name];
        let twin = method.selector.as_ref().map(|selector| &selector.twin);
        if self.not_listed.matches(twin.unwrap_or(name)) {
            return None;
        }
        if self.per_vertex.matches(name) {
            let call = self.call(command, method, |argument| &argument.now);
            return Some(format!("c.record_effects(move |c| {{ {call}; Ok(()) }});"));
        }
        let Some(keeps) =
            self.arguments(command, method).into_iter().map(|argument| argument.keep).collect::<Option<String>>()
        else {
            return Some("c.refuse_in_list()?;".to_owned());
        };
        let replay = self.call(command, method, |argument| &argument.replayed);
        Some(format!("{keeps} c.record(&COMMAND, Box::new(move |c| {{ {replay}; Ok(()) }}));"))
    }

    fn bare_call(&self, command: &Command, method: &Method, form: fn(&Argument) -> &String) -> String {
        let args: Vec<String> = self.arguments(command, method).iter().map(|argument| form(argument).clone()).collect();
        format!("c.{}({}){}", method.name, args.join(", "), if method.fallible { "?" } else { "" })
    }

    /// Inside its selector, if it has one.
    fn call(&self, command: &Command, method: &Method, form: fn(&Argument) -> &String) -> String {
        let call = self.bare_call(command, method, form);
        match selection(command, method) {
            Some(selection) if method.fallible => {
                format!("c.{selection} |c, _selected| {})?", call.trim_end_matches('?'))
            }
            Some(selection) => format!("c.{selection} |c, _selected| Ok({call}))?"),
            None => call,
        }
    }

    /// Hands the C parameters, in order, to the method's. docs/contributing.md has the rules.
    fn arguments(&self, command: &Command, method: &Method) -> Vec<Argument> {
        let plain = |text: String| Argument { now: text.clone(), keep: Some(String::new()), replayed: text };
        let params = params_for(command, method);
        let mut rest = params.as_slice();
        let mut arguments = Vec::new();
        for (index, (_, ty)) in method.params.iter().enumerate() {
            if ty == "Shape" {
                let digits = digits(command);
                let (first, last) = (digits.first().unwrap_or(&1), digits.last().unwrap_or(&1));
                let columns = if command.name.contains("Matrix") { first } else { &1 };
                arguments.push(plain(format!("crate::gl::Shape {{ columns: {columns}, size: {last} }}")));
                continue;
            }
            let param =
                rest.first().unwrap_or_else(|| panic!("{} has more parameters than {}", method.name, command.name));
            let name = variable(param);
            let is_slice = ty.starts_with("&[");
            let mut taken = 1;
            let unlisted = |now: String| Argument { now, keep: None, replayed: String::new() };
            let is_void = param.ty.element == "Address" && !param.ty.pointer;
            arguments.push(if ty.starts_with("Kept") {
                unlisted(format!("{ty}::new({name}{})", if is_void { ".0" } else { " as usize" }))
            } else if ty == "Pointers" {
                unlisted(format!("Pointers::new({name} as _)"))
            } else if is_void && ty.ends_with("<u8>") {
                unlisted(format!("{}::new({name}.0 as _)", ty.trim_end_matches("<u8>")))
            } else if param.ty.pointer && ty.starts_with("Out<") {
                unlisted(format!("Out::new({name})"))
            } else if param.ty.pointer {
                self.input_array(command, param, is_slice)
            } else if is_slice || ty.starts_with("In<") {
                taken = rest.len() - (method.params.len() - index - 1);
                let items = rest[..taken]
                    .iter()
                    .map(|item| cast(item, ty.trim_start_matches("In<").trim_matches(['&', '[', ']', '>'])))
                    .collect::<Vec<_>>()
                    .join(", ");
                plain(if is_slice { format!("&[{items}]") } else { format!("In::from(&[{items}][..])") })
            } else if ty == "bool" {
                plain(format!("{name}.0 != 0"))
            } else if param.ty.element == "Address" && param.ty.constant {
                unlisted(name)
            } else {
                plain(cast(param, ty))
            });
            rest = &rest[taken..];
        }
        assert!(rest.is_empty(), "{} has fewer parameters than {}", method.name, command.name);
        arguments
    }

    fn input_array(&self, command: &Command, param: &Param, is_slice: bool) -> Argument {
        let name = variable(param);
        let length = self.length(command, param);
        if is_slice {
            let length = length.unwrap_or_else(|| panic!("{} of {} has no known length", param.name, command.name));
            let keep = Some(format!("let kept{name} = In::new({name}).copy({length})?;"));
            let read =
                if length.parse::<u32>().is_ok() { format!("array::<{length}>()") } else { format!("get({length})") };
            return Argument { now: format!("&In::new({name}).{read}?"), keep, replayed: format!("&kept{name}") };
        }
        Argument {
            now: format!("In::new({name})"),
            keep: length.map(|length| format!("let kept{name} = In::new({name}).copy({length})?;")),
            replayed: format!("In::from(&kept{name}[..])"),
        }
    }

    fn length(&self, command: &Command, param: &Param) -> Option<String> {
        let digits = digits(command);
        let has_count = command.params.iter().any(|param| param.name == "count");
        // The registry's counts for uniforms are not all right, and their names are.
        let len = match self.lengths.get(&command.name) {
            Some(len) => len.to_owned(),
            None if command.name.contains("UniformMatrix") => format!("count*{}", digits[0] * digits[digits.len() - 1]),
            None if command.name.contains("Uniform") && has_count => format!("count*{}", digits.first().unwrap_or(&1)),
            None => param.len.clone().or(digits.first().map(u32::to_string))?,
        };
        if let Some(selector) = len.strip_prefix("COMPSIZE(") {
            let selector = selector.strip_suffix(')').filter(|selector| ["pname", "buffer"].contains(selector))?;
            return Some(format!("crate::gl::parameter_count(_{selector})"));
        }
        let factor = |term: &str| match term.parse::<u32>() {
            Ok(_) => term.to_owned(),
            Err(_) => format!("usize::try_from(_{}).unwrap_or(0)", term.to_lowercase()),
        };
        Some(len.split('*').filter(|&term| term != "1" || len == "1").map(factor).collect::<Vec<_>>().join(" * "))
    }
}
