//! The cache, by counting its misses and its steps.

use std::cell::Cell;
use std::ops::Range;

use tilegl_system::cache::{Cache, Key, Weight};

const ITEM: usize = 1 << 20;
const ROOM: usize = 500;

thread_local! {
    static FIRST_ALIVE: Cell<usize> = const { Cell::new(0) };
    static LOOKS: Cell<usize> = const { Cell::new(0) };
}

#[derive(PartialEq, Eq, Hash)]
struct Number(usize);

impl Key for Number {
    fn is_alive(&self) -> bool {
        LOOKS.set(LOOKS.get() + 1);
        self.0 >= FIRST_ALIVE.get()
    }
}

fn new_cache() -> Cache<Number, ()> {
    Cache::new(ROOM * ITEM + ITEM / 2)
}

fn misses(cache: &mut Cache<Number, ()>, frame: Range<usize>) -> usize {
    let mut count = 0;
    for number in frame {
        if cache.get(&Number(number)).is_none() {
            cache.insert(Number(number), (), Weight { own_bytes: ITEM, shared: Vec::new() });
            assert!(cache.bytes() < (ROOM + 1) * ITEM);
            count += 1;
        }
    }
    count
}

#[test]
fn misses_grow_gently_past_the_limit() {
    for (size, most_misses) in [(ROOM, 0), (ROOM + 5, 20), (ROOM + 20, 60), (ROOM + 100, 230), (2 * ROOM, 850)] {
        let mut cache = new_cache();
        let last_frame = (0..10).fold(0, |_, _| misses(&mut cache, 0..size));
        assert!((size - ROOM..=most_misses).contains(&last_frame), "{last_frame} misses of {size}");
    }
}

#[test]
fn a_new_working_set_displaces_the_old() {
    let mut cache = new_cache();
    misses(&mut cache, 0..ROOM);
    assert_eq!((0..20).fold(0, |_, _| misses(&mut cache, ROOM..ROOM + 200)), 0);
}

#[test]
fn a_miss_looks_at_few_keys_and_yet_the_dead_go() {
    let mut cache = new_cache();
    misses(&mut cache, 0..ROOM);
    assert!(LOOKS.get() < 10 * ROOM);
    FIRST_ALIVE.set(ROOM);
    misses(&mut cache, ROOM..ROOM + 1);
    assert_eq!(cache.bytes() / ITEM, 1);
}

#[test]
fn what_entries_share_counts_once_and_goes_with_the_last() {
    let mut cache = new_cache();
    (0..4).for_each(|number| cache.insert(Number(number), (), Weight { own_bytes: 0, shared: vec![(64, 300 * ITEM)] }));
    assert_eq!((cache.bytes() / ITEM, misses(&mut cache, 0..4)), (300, 0));
    cache.insert(Number(4), (), Weight { own_bytes: 0, shared: vec![(128, 2 * ROOM * ITEM)] });
    assert_eq!((cache.bytes() / ITEM, cache.get(&Number(4))), (2 * ROOM, Some(&())));
    cache.clear();
    assert_eq!((cache.bytes(), cache.get(&Number(4))), (0, None));
}
