//! Query objects and conditional rendering (GL 4.6 §4.2, §4.3 and §10.9).

use std::sync::atomic::Ordering;
use std::time::Instant;

use once_cell::sync::Lazy;
use tilegl_raster::state::Counter;

use super::names::{Names, Object};
use super::prelude::*;

const STREAMS: usize = limits::VERTEX_STREAMS;
/// Places among the active queries. The two kinds of occlusion query share one.
const OCCLUSION: usize = 0;
const TIME: usize = 1;
const GENERATED: usize = 2;
const WRITTEN: usize = GENERATED + STREAMS;

pub struct Query {
    name: u32,
    target: u32,
    counter: Counter,
    is_active: bool,
}

#[derive(Default)]
pub struct Queries {
    pub names: Names<Query>,
    active: [Option<Object<Query>>; WRITTEN + STREAMS],
    /// During conditional rendering, whether to draw.
    condition: Option<bool>,
}

/// In nanoseconds.
fn now() -> u64 {
    static START: Lazy<Instant> = Lazy::new(Instant::now);
    START.elapsed().as_nanos() as u64
}

fn place(target: u32, index: u32) -> GlResult<usize> {
    let (first, count) = match target {
        GL_SAMPLES_PASSED | GL_ANY_SAMPLES_PASSED => (OCCLUSION, 1),
        GL_TIME_ELAPSED => (TIME, 1),
        GL_PRIMITIVES_GENERATED => (GENERATED, STREAMS),
        GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN => (WRITTEN, STREAMS),
        _ => return Err(GlError::bad_enum("target", target)),
    };
    Ok(first + below("index", index, count)?)
}

impl Queries {
    fn counter(&self, place: usize) -> Option<Counter> {
        self.active[place].as_ref().map(|query| query.borrow().counter.clone())
    }

    pub fn samples_passed(&self) -> Option<Counter> {
        self.counter(OCCLUSION)
    }

    pub fn primitives_generated(&self) -> [Option<Counter>; STREAMS] {
        std::array::from_fn(|stream| self.counter(GENERATED + stream))
    }

    pub fn count_written(&self, stream: usize, primitives: usize) {
        self.counter(WRITTEN + stream).inspect(|counter| _ = counter.fetch_add(primitives as u64, Ordering::Relaxed));
    }

    /// Drawing, clearing and blitting do nothing while this holds.
    pub fn condition_fails(&self) -> bool {
        self.condition == Some(false)
    }
}

impl Context {
    #[doc(alias = "glGenQueries")]
    pub fn gen_queries(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.queries.names.generate(count, names)
    }

    #[doc(alias = "glIsQuery")]
    pub fn is_query(&mut self, name: u32) -> bool {
        self.queries.names.get(name).is_some()
    }

    #[doc(alias = "glDeleteQueries")]
    pub fn delete_queries(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if let Some(query) = self.queries.names.remove(name) {
                self.queries.active.iter_mut().for_each(|active| super::names::unbind(active, &query));
            }
        }
        Ok(())
    }

    /// Gives the query a new counter, so that waiting draws add to the old one.
    fn restart_query(&mut self, name: u32, target: u32) -> GlResult<Object<Query>> {
        let is_known = name != 0 && (self.is_compatibility() || self.queries.names.is_reserved(name));
        require!(is_known, GL_INVALID_OPERATION, "{name} is not a query's name");
        let query = self.queries.names.get_or_create(name, || Query {
            name,
            target,
            counter: Counter::default(),
            is_active: false,
        });
        require!(!query.borrow().is_active, GL_INVALID_OPERATION, "query {name} is active");
        require!(query.borrow().target == target, GL_INVALID_OPERATION, "query {name} is of another type");
        let start = if matches!(target, GL_TIME_ELAPSED | GL_TIMESTAMP) { self.finished_time() } else { 0 };
        query.borrow_mut().counter = Counter::new(start.into());
        Ok(query)
    }

    fn finished_time(&mut self) -> u64 {
        self.renderer.finish();
        now()
    }

    #[doc(alias = "glBeginQuery")]
    pub fn begin_query(&mut self, target: u32, name: u32) -> GlResult {
        self.begin_query_indexed(target, 0, name)
    }

    #[doc(alias = "glBeginQueryIndexed")]
    pub fn begin_query_indexed(&mut self, target: u32, index: u32, name: u32) -> GlResult {
        let place = place(target, index)?;
        require!(self.queries.active[place].is_none(), GL_INVALID_OPERATION, "a query of that kind is active already");
        let query = self.restart_query(name, target)?;
        query.borrow_mut().is_active = true;
        self.queries.active[place] = Some(query);
        Ok(())
    }

    #[doc(alias = "glEndQuery")]
    pub fn end_query(&mut self, target: u32) -> GlResult {
        self.end_query_indexed(target, 0)
    }

    #[doc(alias = "glEndQueryIndexed")]
    pub fn end_query_indexed(&mut self, target: u32, index: u32) -> GlResult {
        let query = self.queries.active[place(target, index)?].take_if(|query| query.borrow().target == target);
        let query = query.ok_or_else(|| error!(GL_INVALID_OPERATION, "no {} query is active", Named(target)))?;
        let query = &mut *query.borrow_mut();
        query.is_active = false;
        if target == GL_TIME_ELAPSED {
            query.counter.store(self.finished_time() - query.counter.load(Ordering::Relaxed), Ordering::Relaxed);
        }
        Ok(())
    }

    #[doc(alias = "glQueryCounter")]
    pub fn query_counter(&mut self, name: u32, target: u32) -> GlResult {
        self.restart_query(name, one_of("target", target, &[GL_TIMESTAMP])?).map(drop)
    }

    #[doc(alias = "glGetQueryiv")]
    pub fn get_query(&mut self, target: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.get_query_indexed(target, 0, pname, out)
    }

    #[doc(alias = "glGetQueryIndexediv")]
    pub fn get_query_indexed(&mut self, target: u32, index: u32, pname: u32, out: Out<i32>) -> GlResult {
        let active =
            if target == GL_TIMESTAMP && index == 0 { &None } else { &self.queries.active[place(target, index)?] };
        out.set(match pname {
            GL_QUERY_COUNTER_BITS if target == GL_ANY_SAMPLES_PASSED => 1,
            GL_QUERY_COUNTER_BITS => 64,
            GL_CURRENT_QUERY => active
                .as_ref()
                .filter(|query| query.borrow().target == target)
                .map_or(0, |query| query.borrow().name as i32),
            _ => return Err(GlError::bad_enum("pname", pname)),
        });
        Ok(())
    }

    fn query_result(&mut self, query: &Query) -> GlResult<u64> {
        require!(!query.is_active, GL_INVALID_OPERATION, "query {} is active", query.name);
        // Only a draw that has not been carried out still holds the counter.
        if Counter::strong_count(&query.counter) > 1 {
            self.renderer.finish();
        }
        let count = query.counter.load(Ordering::Relaxed);
        Ok(if query.target == GL_ANY_SAMPLES_PASSED { count.min(1) } else { count })
    }

    #[doc(alias = "glGetQueryObject{i,ui,i64,ui64}v")]
    pub fn get_query_object<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        let query =
            self.queries.names.get(name).ok_or_else(|| error!(GL_INVALID_OPERATION, "{name} is not a query"))?;
        let result = self.query_result(&query.borrow())?;
        let is_result = one_of("pname", pname, &[GL_QUERY_RESULT, GL_QUERY_RESULT_AVAILABLE])? == GL_QUERY_RESULT;
        out.set(T::from_integer(if is_result { result as i64 } else { 1 }));
        Ok(())
    }

    #[doc(alias = "glBeginConditionalRender")]
    pub fn begin_conditional_render(&mut self, name: u32, mode: u32) -> GlResult {
        require!(self.queries.condition.is_none(), GL_INVALID_OPERATION, "conditional rendering is active already");
        let query = self.queries.names.get(name).ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a query"))?;
        one_of("mode", mode, &[GL_QUERY_WAIT, GL_QUERY_NO_WAIT, GL_QUERY_BY_REGION_WAIT, GL_QUERY_BY_REGION_NO_WAIT])?;
        let is_occlusion = matches!(query.borrow().target, GL_SAMPLES_PASSED | GL_ANY_SAMPLES_PASSED);
        require!(is_occlusion, GL_INVALID_OPERATION, "query {name} does not count samples");
        self.queries.condition = Some(self.query_result(&query.borrow())? != 0);
        Ok(())
    }

    #[doc(alias = "glEndConditionalRender")]
    pub fn end_conditional_render(&mut self) -> GlResult {
        require!(self.queries.condition.take().is_some(), GL_INVALID_OPERATION, "conditional rendering is not active");
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[Row::new(GL_TIMESTAMP, |_| now().into())];
