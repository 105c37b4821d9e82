//! Matching configs against an attribute list, which EGL and GLX do alike.

use super::{Attributes, attribute};

pub const DONT_CARE: i32 = -1;

#[derive(Clone, Copy)]
pub enum Rule {
    Exact,
    AtLeast,
    Mask,
    Ignored,
}

/// An attribute, its default, and how a config's value must compare with it.
pub type Criterion = (i32, i32, Rule);

pub struct Wish<'a> {
    criteria: &'a [Criterion],
    list: Attributes<'a>,
}

impl<'a> Wish<'a> {
    /// `None` if the list has an attribute that is not a criterion.
    pub fn new(criteria: &'a [Criterion], list: Attributes<'a>) -> Option<Wish<'a>> {
        list.iter().all(|pair| criteria.iter().any(|known| known.0 == pair.0)).then_some(Wish { criteria, list })
    }

    /// `value` gives a config's attributes. Asking for a config by the attribute `id` overrides everything else.
    pub fn accepts(&self, id: i32, value: impl Fn(i32) -> Option<i32>) -> bool {
        if let Some(wanted) = attribute(self.list, id).filter(|&wanted| wanted != DONT_CARE) {
            return value(id) == Some(wanted);
        }
        self.criteria.iter().all(|&(name, default, rule)| {
            let (wanted, actual) = (attribute(self.list, name).unwrap_or(default), value(name).unwrap_or(0));
            wanted == DONT_CARE
                || match rule {
                    Rule::Exact => actual == wanted,
                    Rule::AtLeast => actual >= wanted,
                    Rule::Mask => actual & wanted == wanted,
                    Rule::Ignored => true,
                }
        })
    }

    /// The sum of those attributes among `names` that the list asks for. More is better when sorting.
    pub fn wanted_bits(&self, names: &[i32], value: impl Fn(i32) -> Option<i32>) -> i32 {
        names.iter().filter(|&&name| attribute(self.list, name) > Some(0)).filter_map(|&name| value(name)).sum()
    }
}
