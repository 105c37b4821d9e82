//! The config that a visual stands for (GLX 1.4 §3.4.1 and §3.4.2).
//!
//! Each config gets a visual of its own while the server's visuals last, and the others share one. An `XVisualInfo` that we
//! returned keeps its config. Any other for a shared visual stands for the config that the visual was last chosen for, with
//! the depth, stencil and accumulation of the earlier choices, whose windows may have it too.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::config::FbConfig;
use super::enums::*;
use super::{Display, Error, GlxResult};
use crate::window::refusal::{log, refusal};
use crate::window::x11::{Screen, VisualInfo};
use crate::window::{Attributes, attribute};

const REMEMBERED_INFOS: usize = 1024;

pub struct Visuals {
    by_id: BTreeMap<u32, FbConfig>,
    chosen: BTreeSet<u32>,
    /// The addresses that we returned, the latest first. Nothing tells us when one is freed.
    by_address: VecDeque<(usize, FbConfig)>,
}

impl Visuals {
    pub fn new(screens: &[Screen], configs: &[FbConfig]) -> Visuals {
        let mut by_id: BTreeMap<u32, FbConfig> = configs.iter().rev().map(|entry| (entry.visual.id, *entry)).collect();
        for (screen, Screen { visuals, .. }) in screens.iter().enumerate() {
            for &visual in visuals {
                let alike = |entry: &&FbConfig| {
                    (entry.screen, entry.visual.depth, entry.visual.format) == (screen, visual.depth, visual.format)
                };
                if let Some(&first) = configs.iter().find(alike) {
                    by_id.entry(visual.id).or_insert(FbConfig { visual, ..first });
                }
            }
        }
        Visuals { by_id, chosen: BTreeSet::new(), by_address: VecDeque::new() }
    }

    fn note_choice(&mut self, address: usize, entry: FbConfig, configs: &[FbConfig]) {
        let id = entry.visual.id;
        let earlier = self.by_id.get(&id).filter(|_| !self.chosen.insert(id));
        let richer = earlier.map(|earlier| entry.config.with_buffers_of(earlier.config));
        let merged = configs.iter().find(|other| other.visual.id == id && Some(other.config) == richer);
        self.by_id.insert(id, merged.copied().unwrap_or(entry));
        self.by_address.truncate(REMEMBERED_INFOS - 1);
        self.by_address.push_front((address, entry));
    }
}

impl Display {
    pub fn config_of_visual(&self, id: u32) -> GlxResult<FbConfig> {
        let unusable = || {
            refusal!(Error::Value(id as i32), "visual {id:#x} was asked for; on offer: TrueColor of depth 15 or more")
        };
        self.visuals.lock().by_id.get(&id).copied().ok_or_else(unusable)
    }

    pub fn config_of_info(&self, info: Option<&VisualInfo>) -> GlxResult<FbConfig> {
        let info = info.ok_or_else(|| refusal!(Error::Value(0), "the visual is null"))?;
        let (address, id) = (std::ptr::from_ref(info) as usize, info.id as u32);
        let returned = self.visuals.lock().by_address.iter().find(|known| known.0 == address).map(|known| known.1);
        returned.filter(|entry| entry.visual.id == id).map_or_else(|| self.config_of_visual(id), Ok)
    }

    /// `list` has a value after each name, also after those that have none in `glXChooseVisual`.
    pub fn choose_visual(&self, screen: i32, list: Attributes) -> Option<usize> {
        // Programs also pass the list of an FBConfig.
        if attribute(list, GLX_RGBA).or(attribute(list, GLX_RENDER_TYPE)).is_none() {
            log("glXChooseVisual", format_args!("a list with no GLX_RGBA asks for colour indices; on offer: RGBA"));
            return None;
        }
        let list = [&[(GLX_DOUBLEBUFFER, 0)], list].concat();
        Some(self.visual_info(*self.choose_configs("glXChooseVisual", screen, &list).first()?))
    }

    /// An `XVisualInfo *` for the program to free.
    pub fn visual_info(&self, entry: FbConfig) -> usize {
        let address = self.connection.visual_info(entry.screen, entry.visual.id);
        self.visuals.lock().note_choice(address, entry, &self.configs);
        address
    }
}
