//! The order that the timeline keeps, and the overlap that it allows.

use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use proptest::prelude::*;

use crate::*;

const THREADS: usize = 4;

fn memory() -> Arc<Memory> {
    Arc::new(Memory::new(1).unwrap())
}

/// Submits a job that adds one to the memory's byte, once the sender is dropped.
fn held_write(queue: &mut Queue, memory: &Arc<Memory>) -> Sender<()> {
    let ((sender, receiver), own) = (channel(), memory.clone());
    queue.submit(Uses::default().writing(memory), move |access| {
        _ = receiver.recv();
        access.bytes_mut(&own)[0] += 1;
    });
    sender
}

#[test]
fn only_what_conflicts_with_a_job_waits_for_it() {
    let (mut queue, held, other) = (Queue::new(THREADS), memory(), memory());
    let gate = held_write(&mut queue, &held);
    let fence = queue.fence();
    drop(held_write(&mut queue, &other));
    assert_eq!(Reading::new(&other)[0], 1);
    assert!(!fence.wait_at_most(Duration::from_millis(1)) && held.usage().is_busy(Mode::Read));
    assert!(Held::try_new(&Uses::default().reading(&held)).is_none());
    drop(gate);
    assert_eq!(Reading::new(&held)[0], 1);
    assert!(fence.is_signalled());
}

#[test]
fn a_barrier_orders_jobs_that_share_nothing() {
    let (mut first, mut second, held, other) = (Queue::new(THREADS), Queue::new(THREADS), memory(), memory());
    let gate = held_write(&mut first, &held);
    second.continue_after(first.fence());
    drop(held_write(&mut second, &other));
    assert!(!second.fence().wait_at_most(Duration::from_millis(20)));
    drop(gate);
    second.finish();
    assert!(first.fence().is_signalled());
}

#[test]
fn a_guard_keeps_a_conflicting_job_from_being_submitted() {
    let memory = memory();
    let mut guard = Writing::new(&memory);
    std::thread::scope(|scope| {
        scope.spawn(|| drop(held_write(&mut Queue::new(THREADS), &memory)));
        std::thread::sleep(Duration::from_millis(20));
        guard[0] = 10 * guard[0] + 5;
        drop(guard);
    });
    assert_eq!(Reading::new(&memory)[0], 6);
}

#[test]
fn a_job_that_reaches_past_its_uses_fails_alone() {
    let (mut queue, memory) = (Queue::new(THREADS), memory());
    let misuses: [fn(&Access, &Memory); 2] = [
        |access, memory| drop((access.bytes(memory), access.bytes_mut(memory))),
        |access, _| drop(access.bytes(&Memory::new(1).unwrap())),
    ];
    for misuse in misuses {
        let own = memory.clone();
        queue.submit(Uses::default().writing(&memory), move |access| misuse(access, &own));
        drop(held_write(&mut queue, &memory));
        queue.finish();
        assert!(queue.take_failure() && !queue.take_failure());
    }
    assert_eq!(Reading::new(&memory)[0], 2);
}

#[test]
fn each_part_of_an_image_is_handed_out_once() {
    let image = Arc::new(Image::new(Format::RGBA8, Extent::flat(100, 70)).unwrap());
    Queue::new(1).run(Uses::default().writing(&image), |access| {
        let mut texels = access.texels_mut(&image);
        let parts = texels.parts([64, 64]);
        let mut corner = parts.take([99, 69, 0]).unwrap();
        assert!(parts.take([64, 64, 0]).is_none() && parts.take([63, 64, 0]).is_some());
        assert_eq!(corner.blocks_mut([64, 68], 9).len(), 9 * 64);
        assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| corner.blocks([60, 68], 1).len())).is_err());
    });
}

#[test]
fn a_write_ends_what_was_derived_from_an_image() {
    let (image, freshness) = (Arc::new(Image::new(Format::RGBA8, Extent::flat(4, 4)).unwrap()), Arc::default());
    assert!(image.is_copy_due(0));
    image.watch(&freshness);
    image.keep_copy(Some(Arc::new(7)));
    Queue::new(1).run(Uses::default().reading(&image), |_| ());
    assert_eq!((image.kept_copy(), freshness.is_stale()), (Some(Arc::new(7)), false));
    Queue::new(1).run(Uses::default().writing(&image), |_| ());
    assert_eq!((image.kept_copy::<i32>(), freshness.is_stale(), image.is_copy_due(1)), (None, true, false));
}

proptest! {
    /// Each step mixes one memory into another, by a job on one of two queues or through guards.
    #[test]
    fn overlapping_jobs_give_what_they_would_in_turn(steps in prop::collection::vec((0..5usize, 1..5usize, 0..5usize), 0..80)) {
        let mix = |to: u8, from: u8| to.wrapping_mul(3).wrapping_add(from).wrapping_add(1);
        let (mut queues, mut expected) = ([Queue::new(THREADS), Queue::new(THREADS)], [0; 5]);
        let memories = [(); 5].map(|()| memory());
        for (from, offset, way) in steps {
            let to = (from + offset) % 5;
            expected[to] = mix(expected[to], expected[from]);
            let (from, to) = (memories[from].clone(), memories[to].clone());
            if way == 4 {
                let (value, mut to) = (Reading::new(&from)[0], Writing::new(&to));
                to[0] = mix(to[0], value);
            } else {
                queues[way % 2].submit(Uses::default().reading(&from).writing(&to), move |access| {
                    let (value, mut to) = (access.bytes(&from)[0], access.bytes_mut(&to));
                    std::thread::yield_now();
                    to[0] = mix(to[0], value);
                });
            }
        }
        prop_assert_eq!(memories.map(|memory| Reading::new(&memory)[0]), expected);
    }
}
