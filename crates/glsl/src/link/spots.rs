//! The locations and components of what passes between stages. A spot is four times a location, plus a component.

use rustc_hash::FxHashMap;
use tilegl_interface::Interpolation;

use super::flatten::{Part, flatten, parts};
use super::matching::own;
use super::module::Module;
use crate::error::{Linking, Result, ensure};
use crate::language::Stage;
use crate::limits;
use crate::tree::{Storage, Variable};
use crate::types::Base;

/// The spot and the type of each word, if it has a location.
fn typed_spots(part: &Part) -> Option<Vec<(u32, Base)>> {
    let (mut location, mut spots) = (part.decoration.location?, Vec::new());
    let component = part.decoration.component.unwrap_or(0);
    flatten("", part.ty, &mut |_, ty| {
        let Some(numeric) = ty.innermost().as_numeric() else { return };
        for _ in 0..ty.instances() * u32::from(numeric.columns) {
            let spot = |word| (location.saturating_mul(4).saturating_add(component + word), numeric.base);
            spots.extend((0..numeric.column_words()).map(spot));
            location += numeric.column_words().div_ceil(4);
        }
    });
    Some(spots)
}

/// The spot of each word of one vertex, if it has a location.
pub fn spots(variable: &Variable, stage: Stage) -> Option<Vec<u32>> {
    let all = parts(variable, stage).iter().map(typed_spots).collect::<Option<Vec<_>>>()?;
    Some(all.into_iter().flatten().map(|(spot, _)| spot).collect())
}

/// Components of one location may differ in sign, and in nothing else.
pub fn sharing_class(base: Base) -> Base {
    match base {
        Base::Uint => Base::Int,
        Base::Uint64 => Base::Int64,
        other => other,
    }
}

pub fn check(module: &Module, storage: Storage) -> Result<()> {
    let (stage, limit) = (module.stage, limits::VARYING_COMPONENTS / 4);
    let mut locations = FxHashMap::default();
    let has_patch_locations = module.units[0].language.is_translated() || !module.units[0].language.is_strict();
    for part in own(module, storage).into_iter().flat_map(|index| parts(&module.globals[index].variable, stage)) {
        let (name, decoration) = (part.name, part.decoration);
        for (spot, base) in typed_spots(&part).into_iter().flatten() {
            ensure!(Linking, spot / 4 < limit, "the location of `{name}` is past the limit of {limit}");
            let kind = (
                sharing_class(base),
                decoration.interpolation.unwrap_or(Interpolation::Smooth),
                decoration.sampling,
                decoration.patch,
            );
            let (taken, first_kind) =
                locations.entry((decoration.patch && has_patch_locations, spot / 4)).or_insert((0, kind));
            ensure!(
                Linking,
                *taken & 1 << (spot % 4) == 0,
                "the location of `{name}` overlaps another in the {stage} shader"
            );
            ensure!(Linking, *first_kind == kind, "`{name}` shares a location with another type or qualifier");
            *taken |= 1 << (spot % 4);
        }
    }
    Ok(())
}
