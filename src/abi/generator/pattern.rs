//! Patterns on command names: `{a,b}` lists choices, a space separates patterns, and `*` matches anything.

pub fn expand(patterns: &str) -> Vec<String> {
    patterns.split_whitespace().flat_map(expand_one).collect()
}

fn expand_one(pattern: &str) -> Vec<String> {
    let Some((before, rest)) = pattern.split_once('{') else { return vec![pattern.to_owned()] };
    let (choices, after) = rest.split_once('}').unwrap_or_else(|| panic!("no closing brace in {pattern}"));
    choices.split(',').flat_map(|choice| expand_one(&format!("{before}{choice}{after}"))).collect()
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
