//! Living in another program's process: its threads' current contexts, its forks, its memory and its loader.

pub mod current;
pub mod fork;
pub mod glvnd;
mod group;
pub mod guard;
mod loaded;
pub mod report;
mod siblings;
mod thread_end;

#[global_allocator]
static ALLOCATOR: tilegl_system::reserve::WithReserve = tilegl_system::reserve::WithReserve;
