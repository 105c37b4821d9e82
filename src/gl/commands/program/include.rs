//! The strings that shaders can include (ARB_shading_language_include).

use std::sync::Arc;

use tilegl_glsl::full_path;

use super::write_text;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;

fn parse_path(text: &[u8]) -> GlResult<String> {
    // A path is copied a few times, and has a name for every two characters at most.
    require_room(text.len(), 16)?;
    let path = std::str::from_utf8(text).ok().and_then(|path| full_path(None, path));
    path.ok_or_else(|| error!(GL_INVALID_VALUE, "a path must be valid, and start with `/`"))
}

fn read_path(length: i32, name: In<u8>) -> GlResult<String> {
    require!(!name.is_null(), GL_INVALID_VALUE, "name is NULL");
    parse_path(name.text(length)?)
}

impl Context {
    fn named_string(&self, path: &str) -> GlResult<Arc<[u8]>> {
        self.shared
            .programs
            .named_string(path)
            .ok_or_else(|| error!(GL_INVALID_OPERATION, "no string has the path {path}"))
    }

    #[doc(alias = "glNamedStringARB")]
    pub fn set_named_string(&mut self, ty: u32, name_length: i32, name: In<u8>, length: i32, text: In<u8>) -> GlResult {
        require!(ty == GL_SHADER_INCLUDE_ARB, GL_INVALID_VALUE, "type must be GL_SHADER_INCLUDE_ARB");
        require!(!text.is_null(), GL_INVALID_VALUE, "string is NULL");
        let (path, text) = (read_path(name_length, name)?, text.text(length)?);
        require_room(text.len(), 1)?;
        self.shared.programs.set_named_string(path, Some(text.into()));
        Ok(())
    }

    #[doc(alias = "glDeleteNamedStringARB")]
    pub fn delete_named_string(&mut self, length: i32, name: In<u8>) -> GlResult {
        let path = read_path(length, name)?;
        self.named_string(&path).map(|_| self.shared.programs.set_named_string(path, None))
    }

    #[doc(alias = "glIsNamedStringARB")]
    pub fn is_named_string(&mut self, length: i32, name: In<u8>) -> bool {
        read_path(length, name).is_ok_and(|path| self.shared.programs.named_string(&path).is_some())
    }

    #[doc(alias = "glGetNamedStringARB")]
    pub fn get_named_string(
        &mut self,
        name_length: i32,
        name: In<u8>,
        capacity: i32,
        length: Out<i32>,
        out: Out<u8>,
    ) -> GlResult {
        write_text(self.named_string(&read_path(name_length, name)?)?, capacity, length, out)
    }

    #[doc(alias = "glGetNamedStringivARB")]
    pub fn get_named_string_state(&mut self, length: i32, name: In<u8>, pname: u32, out: Out<i32>) -> GlResult {
        let text = self.named_string(&read_path(length, name)?)?;
        out.set(match pname {
            GL_NAMED_STRING_LENGTH_ARB => text.len() as i32 + 1,
            GL_NAMED_STRING_TYPE_ARB => GL_SHADER_INCLUDE_ARB as i32,
            _ => return Err(GlError::bad_enum("pname", pname)),
        });
        Ok(())
    }

    #[doc(alias = "glCompileShaderIncludeARB")]
    pub fn compile_shader_including(&mut self, name: u32, count: i32, paths: Pointers, lengths: In<i32>) -> GlResult {
        // Unlike other commands, it raises this error even for a name that is not in use.
        let shader =
            self.shared.programs.shader(name).map_err(|_| error!(GL_INVALID_OPERATION, "{name} is not a shader"))?;
        let count = non_negative("count", count)?;
        let lengths = if lengths.is_null() { Default::default() } else { lengths.get(count)? };
        let mut search = Vec::new();
        for (index, path) in paths.get(count)?.iter().enumerate() {
            require!(!path.is_null(), GL_INVALID_VALUE, "path {index} is NULL");
            // The root holds no string, but it is a place to search.
            search.push(match path.text(lengths.get(index).copied().unwrap_or(-1))? {
                b"/" => String::new(),
                path => parse_path(path)?,
            });
        }
        shader.borrow_mut().compile(self.api, &self.shared.programs.includes(search))
    }
}
