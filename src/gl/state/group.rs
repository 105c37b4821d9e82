//! What makes a group of state: private fields, and setters that note when they change something.

use crate::gl::objects::cell::{Object, is_same};

bitflags::bitflags! {
    /// The groups that have changed since a draw last looked.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Changes: u32 {
        const COLOR = 1;
        const DEPTH = 1 << 1;
        const STENCIL = 1 << 2;
        const RASTER = 1 << 3;
        const MULTISAMPLE = 1 << 4;
        const CLAMPS = 1 << 5;
        const PATCHES = 1 << 6;
        const VIEWPORTS = 1 << 7;
        const SCISSORS = 1 << 8;
        const FRAMEBUFFER = 1 << 9;
        /// They were flushed, swapped or resized, which may have left their images as they were.
        const SURFACES = 1 << 10;
        const PROGRAMS = 1 << 11;
        const TEXTURES = 1 << 12;
        const BLOCKS = 1 << 13;
        const ARRAYS = 1 << 14;
        const FEEDBACK = 1 << 15;
        const QUERIES = 1 << 16;
        /// State that shapes the shaders of fixed function.
        const FIXED_CODE = 1 << 17;
        /// State that shaders read as uniforms, such as matrices.
        const FIXED_VALUES = 1 << 18;
        const UNIFORMS = 1 << 19;
        /// The rectangles of viewports and scissors. `VIEWPORTS` and `SCISSORS` are for the rest of their state.
        const PLACES = 1 << 20;
    }
}

impl Changes {
    /// For a group that no draw keeps anything of.
    pub const NONE: Changes = Changes::empty();

    #[inline]
    pub fn mark_if(&mut self, group: Changes, has_changed: bool) {
        if has_changed {
            *self |= group;
        }
    }

    #[inline]
    pub fn assign<T: PartialEq>(&mut self, group: Changes, place: &mut T, value: T) {
        self.mark_if(group, *place != value);
        *place = value;
    }

    pub fn fill<T: PartialEq + Copy>(&mut self, group: Changes, places: &mut [T], value: T) {
        places.iter_mut().for_each(|place| self.assign(group, place, value));
    }

    #[inline]
    pub fn bind<T>(&mut self, group: Changes, place: &mut Option<Object<T>>, object: Option<Object<T>>) {
        self.mark_if(group, !is_same(place, &object));
        *place = object;
    }
}

/// For a struct with a field `changes`.
macro_rules! tracks_changes {
    ($name:ty) => {
        impl $name {
            #[inline]
            pub(super) fn changes(&self) -> Changes {
                self.changes
            }

            #[inline]
            pub(super) fn take_changes(&mut self) -> Changes {
                std::mem::take(&mut self.changes)
            }
        }
    };
}

/// A group of plain values. Each row gives a field's getter, its setter, its type and its first value.
macro_rules! group {
    ($(#[$doc:meta])* pub struct $name:ident marks $bit:ident {
        $($(#[$field_doc:meta])* $field:ident $(/ $setter:ident)?: $ty:ty = $first:expr,)+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq)]
        pub struct $name {
            $($field: $ty,)+
            changes: Changes,
        }

        impl Default for $name {
            fn default() -> $name {
                $name { $($field: $first,)+ changes: Changes::NONE }
            }
        }

        impl $name {
            $($(#[$field_doc])*
            #[inline]
            pub fn $field(&self) -> $ty {
                self.$field
            }

            $(pub fn $setter(&mut self, value: $ty) {
                self.changes.assign(Changes::$bit, &mut self.$field, value);
            })?)+

            /// Takes every value of a copy.
            #[allow(dead_code, reason = "the attribute stack restores some groups only in part")]
            pub fn restore(&mut self, saved: &$name) {
                $(self.changes.assign(Changes::$bit, &mut self.$field, saved.$field);)+
            }
        }

        tracks_changes!($name);
    };
}
