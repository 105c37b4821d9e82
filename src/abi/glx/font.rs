//! `glXUseXFont`, which the specification defines by the GL commands that it stands for.

use super::{Request, request};
use crate::gl::enums::*;
use crate::window::glx::Error;
use crate::window::refusal::{refusal, require};
use crate::window::thread::{self, Door};
use crate::window::x11::{Glyph, glyphs};

unsafe extern "C" {
    safe fn glNewList(list: u32, mode: u32);
    safe fn glEndList();
    safe fn glPushClientAttrib(groups: u32);
    safe fn glPopClientAttrib();
    safe fn glPixelStorei(name: u32, value: i32);
    safe fn glBindBuffer(target: u32, buffer: u32);
    fn glGetIntegerv(name: u32, values: *mut i32);
    fn glBitmap(width: i32, height: i32, x_origin: f32, y_origin: f32, x_move: f32, y_move: f32, bits: *const u8);
}

#[unsafe(no_mangle)]
extern "C" fn glXUseXFont(font: usize, first: i32, count: i32, first_list: i32) {
    let characters = first as u32..(first as u32).saturating_add(count.max(0) as u32);
    let mut open_list = 0;
    // SAFETY: the state is one integer.
    unsafe { glGetIntegerv(GL_LIST_INDEX, &mut open_list) };
    let fetched = request(thread::handles(Door::Glx).display, Request::UseXFont, |display| {
        require!(open_list == 0, Error::ContextState, "list {open_list} is being compiled");
        glyphs(&display.connection, font as u32, characters)
            .ok_or_else(|| refusal!(Error::Font(font), "{font:#x} is not a font"))
    });
    let Some(fetched) = fetched else { return };
    glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glPixelStorei(GL_UNPACK_LSB_FIRST, 1);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 4);
    [GL_UNPACK_ROW_LENGTH, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS]
        .into_iter()
        .for_each(|name| glPixelStorei(name, 0));
    for (index, Glyph { size: [width, height], origin: [x, y], advance, bits }) in fetched.into_iter().enumerate() {
        glNewList((first_list as u32).wrapping_add(index as u32), GL_COMPILE);
        // SAFETY: a glyph has all its rows, in the layout that was just set.
        unsafe { glBitmap(width as i32, height as i32, x as f32, y as f32, advance as f32, 0.0, bits.as_ptr()) };
        glEndList();
    }
    glPopClientAttrib();
}

exports! { glXUseXFont }
