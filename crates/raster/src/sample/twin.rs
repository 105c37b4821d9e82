//! When a view gets a twin that reads a fast copy of its texels.

use std::sync::Arc;

use tilegl_device::Uses;
use tilegl_interface::Sampler;
use tilegl_system::lock;

use super::TextureView;
use super::pairs::Pairs;
use crate::Renderer;

impl Renderer {
    /// Replaces a view with its twin if it has one or should. Returns false if it may get one later.
    pub(crate) fn speed_up(&mut self, view: &mut Arc<TextureView>, sampler: &Sampler) -> bool {
        let Some(recipe) = view.recipe(sampler) else { return true };
        let is_fresh = |twin: &Arc<TextureView>| twin.freshness().is_some_and(|freshness| !freshness.is_stale());
        if view.freshness().is_some_and(|freshness| freshness.is_stale()) {
            *view = view.plain().clone();
        } else if view.freshness().is_some() {
            return true;
        }
        // No lock may be held while the copy waits for its turn.
        let twin = lock(&view.twin).upgrade().filter(is_fresh);
        let twin = twin.or_else(|| {
            let (levels, base, threads) = (view.levels(), &view.levels()[0], self.options.threads);
            let pairs = base.kept_copy::<Pairs>().filter(|pairs| pairs.is_of(levels, recipe)).or_else(|| {
                let uses = base.is_copy_due(self.passes).then(|| levels.iter().fold(Uses::default(), Uses::reading))?;
                // Levels that the open pass draws to will change again.
                (!self.is_recorded_against(&uses)).then(|| {
                    self.run(uses, |access| {
                        let pairs = Pairs::new((access, threads), levels, recipe).map(Arc::new);
                        base.keep_copy(pairs.clone());
                        pairs
                    })
                })?
            })?;
            Some(Arc::new(view.with_pairs(pairs))).inspect(|twin| *lock(&view.twin) = Arc::downgrade(twin))
        });
        twin.map(|twin| *view = twin).is_some()
    }
}
