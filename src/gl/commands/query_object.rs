//! Query objects and conditional rendering (GL 4.6 §4.2, §4.3 and §10.9).

use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::cell::Object;
use crate::gl::objects::query::{Query, QueryTarget, now};
use crate::gl::state::queries::QueryPlace;

impl Context {
    #[doc(alias = "glGenQueries")]
    pub fn gen_queries(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.queries.generate(count, names)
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
        self.own.queries.require_bindable(self.api, name, "query")?;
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
            GL_QUERY_COUNTER_BITS if target == QueryTarget::AnySamples => 1,
            GL_QUERY_COUNTER_BITS => 64,
            GL_CURRENT_QUERY => {
                active.filter(|query| query.borrow().target() == target).map_or(0, |query| query.borrow().name() as i32)
            }
            _ => return Err(GlError::bad_enum("pname", pname)),
        });
        Ok(())
    }

    #[doc(alias = "glGetQueryObject{i,ui,i64,ui64}v")]
    pub fn get_query_object<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        let query = self.own.queries.get(name).ok_or_else(|| error!(GL_INVALID_OPERATION, "{name} is not a query"))?;
        let result = query.borrow().result(&mut self.renderer)?;
        let is_result = one_of("pname", pname, &[GL_QUERY_RESULT, GL_QUERY_RESULT_AVAILABLE])? == GL_QUERY_RESULT;
        out.set(T::from_integer(if is_result { result as i64 } else { 1 }));
        Ok(())
    }

    #[doc(alias = "glBeginConditionalRender")]
    pub fn begin_conditional_render(&mut self, name: u32, mode: u32) -> GlResult {
        require!(
            self.state.queries.condition().is_none(),
            GL_INVALID_OPERATION,
            "conditional rendering is active already"
        );
        let query = self.own.queries.get(name).ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a query"))?;
        one_of("mode", mode, &[GL_QUERY_WAIT, GL_QUERY_NO_WAIT, GL_QUERY_BY_REGION_WAIT, GL_QUERY_BY_REGION_NO_WAIT])?;
        let is_occlusion = matches!(query.borrow().target(), QueryTarget::Samples | QueryTarget::AnySamples);
        require!(is_occlusion, GL_INVALID_OPERATION, "query {name} does not count samples");
        let passed = Some(query.borrow().result(&mut self.renderer)? != 0);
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

pub const QUERIES: &[Row] = &[Row::new(GL_TIMESTAMP, |_| now().into())];
