//! Equal functions share their code, and no others do.

use tilegl_shader::{Backend, Builder, Routine, Width};

fn compile(constant: u32, lane_step: u32, backend: Backend) -> Routine {
    let b = Builder::new();
    b.argument(0).store(Width::Word, 0, b.per_lane(|lane| lane as u32 * lane_step) + constant);
    Routine::compile(&b.finish(), backend)
}

#[test]
fn code_is_shared_between_threads_by_content() {
    let mut kept = Vec::new();
    for backend in Backend::available() {
        let routines = [(1, 1), (2, 1), (1, 2)].map(|(constant, step)| compile(constant, step, backend));
        let twin = std::thread::spawn(move || compile(1, 1, backend)).join().unwrap();
        assert_eq!(twin.footprint(), routines[0].footprint());
        kept.extend(routines);
    }
    let addresses = std::collections::BTreeSet::from_iter(kept.iter().map(|routine| routine.footprint().0));
    assert_eq!(addresses.len(), kept.len());
}
