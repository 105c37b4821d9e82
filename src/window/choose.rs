//! Matching configs against an attribute list, which EGL and GLX do alike.

use std::collections::BTreeSet;

use super::refusal::{self, Names, listed};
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
    /// The error is an attribute of the list that is not a criterion.
    pub fn new(criteria: &'a [Criterion], list: Attributes<'a>) -> Result<Wish<'a>, i32> {
        let unknown = list.iter().find(|pair| criteria.iter().all(|known| known.0 != pair.0));
        unknown.map_or(Ok(Wish { criteria, list }), |pair| Err(pair.0))
    }

    /// `value` gives a config's attributes. Asking for a config by the attribute `id` overrides everything else.
    pub fn accepts(&self, id: i32, value: impl Fn(i32) -> Option<i32>) -> bool {
        if let Some(wanted) = attribute(self.list, id).filter(|&wanted| wanted != DONT_CARE) {
            return value(id) == Some(wanted);
        }
        self.criteria.iter().all(|&criterion| self.is_met(criterion, value(criterion.0).unwrap_or(0)))
    }

    fn is_met(&self, (name, default, rule): Criterion, actual: i32) -> bool {
        let wanted = attribute(self.list, name).unwrap_or(default);
        wanted == DONT_CARE
            || match rule {
                Rule::Exact => actual == wanted,
                Rule::AtLeast => actual >= wanted,
                Rule::Mask => actual & wanted == wanted,
                Rule::Ignored => true,
            }
    }

    /// Says which criterion leaves none of the configs, and what those that meet the earlier ones offer.
    pub fn explain<C: Copy>(&self, names: Names, configs: &[C], value: impl Fn(C, i32) -> Option<i32>) -> String {
        let pair = |name, value| format!("{} {}", refusal::name(names, name), refusal::value(names, value));
        let (asked, mut left) = (listed(self.list.iter().map(|&(name, value)| pair(name, value))), configs.to_vec());
        for &criterion @ (name, default, _) in self.criteria {
            let offered: BTreeSet<i32> = left.iter().map(|&config| value(config, name).unwrap_or(0)).collect();
            left.retain(|&config| self.is_met(criterion, value(config, name).unwrap_or(0)));
            if left.is_empty() && !offered.is_empty() {
                let wanted = pair(name, attribute(self.list, name).unwrap_or(default));
                let offered = listed(offered.iter().take(16).map(|&value| refusal::value(names, value)));
                return format!("no config for [{asked}] has {wanted}; on offer: {offered}");
            }
        }
        format!("no config for [{asked}] suits the screen or the pixmap")
    }

    /// The sum of those attributes among `names` that the list asks for. More is better when sorting.
    pub fn wanted_bits(&self, names: &[i32], value: impl Fn(i32) -> Option<i32>) -> i32 {
        names.iter().filter(|&&name| attribute(self.list, name) > Some(0)).filter_map(|&name| value(name)).sum()
    }
}
