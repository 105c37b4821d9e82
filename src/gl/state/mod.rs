//! A context's state, in groups of typed values, and what is bound. A setter marks its own group.

#[macro_use]
pub mod group;
pub mod bound;
pub mod buffers;
pub mod capability;
pub mod color;
pub mod current;
pub mod depth_stencil;
pub mod framebuffers;
pub mod hints;
pub mod images;
pub mod programs;
pub mod queries;
pub mod raster;
pub mod scissor;
pub mod targets;
pub mod units;
pub mod viewport;

use bound::Bound;
use buffers::BufferBindings;
use capability::Capabilities;
use color::{Clamps, ClearValues, ColorState};
use current::CurrentValue;
use depth_stencil::{DepthState, StencilState};
use framebuffers::{Framebuffers, Surfaces};
use group::Changes;
use hints::Hints;
use images::ImageUnits;
use programs::Programs;
use queries::Queries;
use raster::{LineState, MultisampleState, Patches, PointState, PolygonState, RasterState, Restart};
use scissor::Scissors;
use units::Units;
use viewport::Viewports;

use crate::gl::api::Api;
use crate::gl::objects::feedback::Feedback;
use crate::gl::objects::pixels::store::Store;
use crate::gl::objects::vertex_array::{LOCATIONS, VertexArray};

pub struct State {
    pub api: &'static Api,
    pub enabled: Capabilities,
    pub color: ColorState,
    pub depth: DepthState,
    pub stencil: StencilState,
    pub clears: ClearValues,
    pub point: PointState,
    pub line: LineState,
    pub polygon: PolygonState,
    pub raster: RasterState,
    pub multisample: MultisampleState,
    pub clamps: Clamps,
    pub patches: Patches,
    pub restart: Restart,
    pub hints: Hints,
    pub viewports: Viewports,
    pub scissors: Scissors,
    pub pack: Store,
    pub unpack: Store,
    /// Every draw compares the ones that it reads.
    pub current: [CurrentValue; LOCATIONS],
    pub buffers: BufferBindings,
    pub arrays: Bound<VertexArray>,
    pub textures: Units,
    pub images: ImageUnits,
    pub framebuffers: Framebuffers,
    pub surfaces: Surfaces,
    pub programs: Programs,
    pub feedback: Bound<Feedback>,
    pub queries: Queries,
}

impl State {
    pub fn new(api: &'static Api, is_debug: bool) -> State {
        State {
            api,
            enabled: Capabilities::new(api, is_debug),
            color: Default::default(),
            depth: Default::default(),
            stencil: Default::default(),
            clears: Default::default(),
            point: Default::default(),
            line: Default::default(),
            polygon: Default::default(),
            raster: Default::default(),
            multisample: Default::default(),
            clamps: Clamps::new(api),
            patches: Default::default(),
            restart: Default::default(),
            hints: Default::default(),
            viewports: Default::default(),
            scissors: Default::default(),
            pack: Default::default(),
            unpack: Default::default(),
            current: CurrentValue::initial(),
            buffers: Default::default(),
            arrays: Bound::new(VertexArray::new(0), Changes::ARRAYS),
            textures: Units::new(api),
            images: ImageUnits::new(api),
            framebuffers: Framebuffers::new(),
            surfaces: Default::default(),
            programs: Default::default(),
            feedback: Bound::new(Feedback::new(0), Changes::FEEDBACK),
            queries: Default::default(),
        }
    }

    /// What has changed since the last call.
    #[inline]
    pub fn take_changes(&mut self) -> Changes {
        // A new field must be named here, and so be given a group or be left out on purpose.
        let State {
            api: _,
            hints: _,
            pack: _,
            unpack: _,
            current: _,
            enabled,
            color,
            depth,
            stencil,
            clears,
            point,
            line,
            polygon,
            raster,
            multisample,
            clamps,
            patches,
            restart,
            viewports,
            scissors,
            buffers,
            arrays,
            textures,
            images,
            framebuffers,
            surfaces,
            programs,
            feedback,
            queries,
        } = self;
        // Most draws find nothing, and then nothing need be written.
        macro_rules! take {
            ($($group:ident)*) => {
                if ($($group.changes())|*).is_empty() { Changes::NONE } else { $($group.take_changes())|* }
            };
        }
        take! {
            enabled color depth stencil clears point line polygon raster multisample clamps patches restart viewports
            scissors buffers arrays textures images framebuffers surfaces programs feedback queries
        }
    }
}
