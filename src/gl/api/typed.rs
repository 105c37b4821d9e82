//! Macros for typed enums and for read access to private fields.

/// An enum whose variants stand for GL's. A variant with `if` exists only in contexts that have that feature.
macro_rules! gl_enum {
    ($($(#[$doc:meta])* pub enum $name:ident { $($variant:ident = $value:ident $(if $feature:ident)?),+ $(,)? })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant),+
        }

        impl $crate::gl::api::GlEnum for $name {
            const ROWS: &[(u32, $name, $crate::gl::api::features::Feature)] = {
                use $crate::gl::api::features::Feature;
                &[$(($value, $name::$variant, [$(Feature::$feature,)? Feature::Base][0])),+]
            };
        }

        impl From<$name> for u32 {
            fn from(value: $name) -> u32 {
                [$($value),+][value as usize]
            }
        }

        impl From<$name> for Values {
            fn from(value: $name) -> Values {
                u32::from(value).into()
            }
        }
    )+};
}

/// A method that copies each field out.
macro_rules! getters {
    ($owner:ty { $($field:ident: $ty:ty),+ $(,)? }) => {
        impl $owner {
            $(#[inline]
            pub fn $field(&self) -> $ty {
                self.$field
            })+
        }
    };
}
