//! The linker's cache, with real code.

use tilegl_interface::{Ask, Request};
use tilegl_shader::Builder;

use super::*;

fn stages(count: u32) -> Vec<BoundShader> {
    let stage = |number| {
        let b = Builder::new();
        b.output(slot::POSITION, b.system(System::VertexId) ^ number);
        let shader = Arc::new(Shader::new(b.finish(), Layout::Vertex));
        BoundShader { shader, textures: Default::default(), blocks: Default::default(), storage: None }
    };
    (1..=count).map(stage).collect()
}

fn frame(linker: &mut Linker, stages: &[BoundShader]) -> Vec<Arc<Routine>> {
    let output = OutputKey::plain(VertexLayout::new([slot::POSITION]));
    stages.iter().map(|stage| linker.vertex_routine(stage, &FetchKey::new(), &output)).collect()
}

fn misses(linker: &mut Linker, stages: &[BoundShader]) -> usize {
    let before = frame(linker, stages);
    frame(linker, stages).iter().zip(&before).filter(|(now, before)| !Arc::ptr_eq(now, before)).count()
}

#[test]
fn thousands_fit_and_a_few_too_many_cost_a_few_misses() {
    for backend in Backend::available() {
        let (stages, mut linker) = (stages(2000), Linker::new(backend));
        assert_eq!(misses(&mut linker, &stages), 0);
        let limit = linker.cache.bytes() / 4;
        linker.cache = CodeCache::new(limit);
        assert!((20..100).contains(&misses(&mut linker, &stages[..520])));
        assert!(linker.cache.bytes() <= limit);
    }
}

#[test]
fn linkers_share_code_and_let_go_of_it() {
    let backend = Backend::available().next().unwrap();
    let ([mut first, mut second], own) = ([backend; 2].map(Linker::new), stages(1));
    let routines = [frame(&mut first, &own).remove(0), frame(&mut second, &stages(1)).remove(0)];
    assert_eq!(routines[0].footprint(), routines[1].footprint());
    first.forget();
    frame(&mut second, &own);
    assert_eq!(routines.each_ref().map(Arc::strong_count), [1, 1]);
}

#[test]
fn a_request_that_the_stage_lacks_is_an_error() {
    for request in
        [Request::System(System::FrontFacing), Request::Input(slot::COLOR), Request::Discard, Request::Barrier]
    {
        let (b, mut stages) = (Builder::new(), stages(1));
        b.forward(request);
        stages[0].shader = Arc::new(Shader::new(b.finish(), Layout::Vertex));
        let link = std::panic::AssertUnwindSafe(|| frame(&mut Linker::new(Backend::Portable), &stages).len());
        let message = std::panic::catch_unwind(link).unwrap_err().downcast::<String>().unwrap();
        assert!(message.contains("does not handle"), "{message}");
    }
}
