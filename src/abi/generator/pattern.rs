//! Patterns on command names: `{a,b}` lists choices, a space separates patterns, and `*` matches anything.

pub fn expand(patterns: &str) -> Vec<String> {
    patterns.split_whitespace().flat_map(expand_one).collect()
}

fn expand_one(pattern: &str) -> Vec<String> {
    let Some((before, rest)) = pattern.split_once('{') else { return vec![pattern.to_owned()] };
    let (mut choices, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, letter) in rest.char_indices() {
        match (letter, depth) {
            (',', 0) => choices.push(&rest[std::mem::replace(&mut start, at + 1)..at]),
            ('}', 0) => {
                let (last, after) = (&rest[start..at], &rest[at + 1..]);
                let choices = choices.into_iter().chain([last]);
                return choices.flat_map(|choice| expand_one(&format!("{before}{choice}{after}"))).collect();
            }
            ('{', _) => depth += 1,
            ('}', _) => depth -= 1,
            _ => {}
        }
    }
    panic!("no closing brace in {pattern}")
}

pub struct Matcher(Vec<String>);

impl Matcher {
    pub fn new(patterns: &str) -> Matcher {
        Matcher(expand(patterns))
    }

    pub fn matches(&self, name: &str) -> bool {
        self.0.iter().any(|pattern| glob(pattern, name))
    }
}

fn glob(pattern: &str, name: &str) -> bool {
    match pattern.split_once('*') {
        None => pattern == name,
        Some((before, after)) => {
            name.strip_prefix(before).is_some_and(|rest| (0..=rest.len()).any(|skip| glob(after, &rest[skip..])))
        }
    }
}
