//! Query objects and conditional rendering (GL 4.6 §4.2, §4.3 and §10.9).

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::buffer::{Buffer, name_of};
use crate::gl::objects::cell::Object;
use crate::gl::objects::query::{Query, QueryTarget, now};
use crate::gl::state::buffers::BufferTarget;
use crate::gl::state::queries::QueryPlace;

impl Context {
    #[doc(alias = "glGenQueries")]
    pub fn gen_queries(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.queries.generate(count, names)
    }

    #[doc(alias = "glCreateQueries")]
    pub fn create_queries(&mut self, target: u32, count: i32, names: Out<u32>) -> GlResult {
        let target = self.api.parse("target", target)?;
        self.own.queries.create(count, names, |name| Ok(Query::new(name, target)))
    }

    #[doc(alias = "glIsQuery")]
    pub fn is_query(&mut self, name: u32) -> bool {
        self.own.queries.get(name).is_some()
    }

    #[doc(alias = "glDeleteQueries")]
    pub fn delete_queries(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if let Some(query) = self.own.queries.remove(name) {
                self.state.queries.release(&query);
            }
        }
        Ok(())
    }

    /// Makes the query if this is its first use, and starts it.
    fn restart_query(&mut self, name: u32, target: QueryTarget) -> GlResult<Object<Query>> {
        require!(name != 0, GL_INVALID_OPERATION, "0 is not a query's name");
        let is_known = self.api.has(Feature::UngeneratedQueries) || self.own.queries.is_reserved(name);
        require!(is_known, GL_INVALID_OPERATION, "{name} is not a query's name");
        let query = self.own.queries.get_or_create(name, || Query::new(name, target));
        query.borrow_mut().begin(&mut self.renderer, target)?;
        Ok(query)
    }

    #[doc(alias = "glBeginQuery")]
    pub fn begin_query(&mut self, target: u32, name: u32) -> GlResult {
        self.begin_query_indexed(target, 0, name)
    }

    #[doc(alias = "glBeginQueryIndexed")]
    pub fn begin_query_indexed(&mut self, target: u32, index: u32, name: u32) -> GlResult {
        let target = self.api.parse("target", target)?;
        let place = QueryPlace::new(target, index)?;
        require!(
            self.state.queries.active(place).is_none(),
            GL_INVALID_OPERATION,
            "a query of that kind is active already"
        );
        self.restart_query(name, target).map(|query| self.state.queries.set_active(place, Some(query)))
    }

    #[doc(alias = "glEndQuery")]
    pub fn end_query(&mut self, target: u32) -> GlResult {
        self.end_query_indexed(target, 0)
    }

    #[doc(alias = "glEndQueryIndexed")]
    pub fn end_query_indexed(&mut self, name: u32, index: u32) -> GlResult {
        let target = self.api.parse("target", name)?;
        let place = QueryPlace::new(target, index)?;
        let query = self.state.queries.active(place).filter(|query| query.borrow().target() == target);
        query
            .ok_or_else(|| error!(GL_INVALID_OPERATION, "no {} query is active", Named(name)))?
            .borrow_mut()
            .end(&mut self.renderer);
        self.state.queries.set_active(place, None);
        Ok(())
    }

    #[doc(alias = "glQueryCounter")]
    pub fn query_counter(&mut self, name: u32, target: u32) -> GlResult {
        self.restart_query(name, from_gl(&[(GL_TIMESTAMP, QueryTarget::Timestamp)], "target", target)?).map(drop)
    }

    #[doc(alias = "glGetQueryiv")]
    pub fn get_query(&mut self, target: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.get_query_indexed(target, 0, pname, out)
    }

    #[doc(alias = "glGetQueryIndexediv")]
    pub fn get_query_indexed(&mut self, target: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        let target = self.api.parse("target", target)?;
        let is_timestamp = target == QueryTarget::Timestamp && index == 0;
        let active = if is_timestamp { None } else { self.state.queries.active(QueryPlace::new(target, index)?) };
        out.set(match pname {
            GL_QUERY_COUNTER_BITS if target.is_boolean() => 1,
            GL_QUERY_COUNTER_BITS => 64,
            GL_CURRENT_QUERY => {
                active.filter(|query| query.borrow().target() == target).map_or(0, |query| query.borrow().name() as i32)
            }
            _ => return Err(GlError::bad_enum("pname", pname)),
        });
        Ok(())
    }

    /// Every one waits for the result, which is then available.
    fn query_property<T: Number>(&mut self, name: u32, pname: u32) -> GlResult<T> {
        let query = self.own.queries.existing(name, "query")?;
        let result = query.borrow().result(&mut self.renderer)?;
        Ok(T::from_integer(match self.api.known("pname", pname)? {
            GL_QUERY_RESULT | GL_QUERY_RESULT_NO_WAIT => result as i64,
            GL_QUERY_RESULT_AVAILABLE => 1,
            GL_QUERY_TARGET => u32::from(query.borrow().target()).into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        }))
    }

    fn store_query_property<T: Number>(
        &mut self,
        name: u32,
        pname: u32,
        buffer: &Object<Buffer>,
        offset: isize,
    ) -> GlResult {
        let (value, start) = (self.query_property::<T>(name, pname)?, non_negative("offset", offset)?);
        let (mut buffer, range) = (buffer.borrow_mut(), start..start + size_of::<T>());
        buffer.require_usable()?;
        require!(range.end <= buffer.size(), GL_INVALID_OPERATION, "the result would end past the buffer");
        buffer.write(&mut self.renderer, &range, false)?[range].copy_from_slice(bytemuck::bytes_of(&value));
        Ok(())
    }

    /// With a query buffer, `out` is an offset.
    #[doc(alias = "glGetQueryObject{i,ui,i64,ui64}v")]
    pub fn get_query_object<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        match self.state.buffer(BufferTarget::Query) {
            Some(buffer) => self.store_query_property::<T>(name, pname, &buffer, out.address().0 as isize),
            None => self.query_property(name, pname).map(|value| out.set(value)),
        }
    }

    #[doc(alias = "glGetQueryBufferObjectiv")]
    pub fn store_query_i32(&mut self, name: u32, buffer: u32, pname: u32, offset: isize) -> GlResult {
        self.store_query_property::<i32>(name, pname, &self.named_buffer(buffer)?, offset)
    }

    #[doc(alias = "glGetQueryBufferObjectuiv")]
    pub fn store_query_u32(&mut self, name: u32, buffer: u32, pname: u32, offset: isize) -> GlResult {
        self.store_query_property::<u32>(name, pname, &self.named_buffer(buffer)?, offset)
    }

    #[doc(alias = "glGetQueryBufferObjecti64v")]
    pub fn store_query_i64(&mut self, name: u32, buffer: u32, pname: u32, offset: isize) -> GlResult {
        self.store_query_property::<i64>(name, pname, &self.named_buffer(buffer)?, offset)
    }

    #[doc(alias = "glGetQueryBufferObjectui64v")]
    pub fn store_query_u64(&mut self, name: u32, buffer: u32, pname: u32, offset: isize) -> GlResult {
        self.store_query_property::<u64>(name, pname, &self.named_buffer(buffer)?, offset)
    }

    #[doc(alias = "glBeginConditionalRender")]
    pub fn begin_conditional_render(&mut self, name: u32, mode: u32) -> GlResult {
        require!(
            self.state.queries.condition().is_none(),
            GL_INVALID_OPERATION,
            "conditional rendering is active already"
        );
        let query = self.own.queries.get(name).ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a query"))?;
        let is_inverted = match mode {
            GL_QUERY_WAIT..=GL_QUERY_BY_REGION_NO_WAIT => false,
            GL_QUERY_WAIT_INVERTED..=GL_QUERY_BY_REGION_NO_WAIT_INVERTED => true,
            _ => return Err(GlError::bad_enum("mode", mode)),
        };
        let target = query.borrow().target();
        let is_condition = target == QueryTarget::Samples || target.is_boolean();
        require!(is_condition, GL_INVALID_OPERATION, "query {name} counts neither samples nor overflows");
        let passed = Some((query.borrow().result(&mut self.renderer)? != 0) != is_inverted);
        self.state.queries.set_condition(passed);
        Ok(())
    }

    #[doc(alias = "glEndConditionalRender")]
    pub fn end_conditional_render(&mut self) -> GlResult {
        require!(self.state.queries.condition().is_some(), GL_INVALID_OPERATION, "conditional rendering is not active");
        self.state.queries.set_condition(None);
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_TIMESTAMP, |_| now().into()),
    Row::new(GL_GPU_DISJOINT_EXT, |_| false.into()).needs(Feature::Es2),
    Row::new(GL_QUERY_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::Query)).into()),
];
