//! Living in another program's process: its threads' current contexts, its forks, its memory and its loader.

pub mod current;
mod fork;
mod group;
pub mod guard;
pub mod reserve;
mod siblings;
