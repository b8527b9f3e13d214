//! A queue by time, for items that are too large to be moved about in a heap.

use std::{cmp::Reverse, collections::BinaryHeap};

pub struct Agenda<T> {
    /// Each item's tick in the upper half, and its place in the lower, which compare as one number.
    order: BinaryHeap<Reverse<u64>>,
    items: Vec<T>,
    vacant: Vec<u32>,
}

impl<T: Copy> Agenda<T> {
    pub fn new() -> Self {
        Self { order: BinaryHeap::new(), items: Vec::new(), vacant: Vec::new() }
    }

    /// Gives the place that the item has until it is taken.
    #[inline(always)]
    pub fn add(&mut self, tick: u32, item: T) -> u32 {
        let place = self.vacant.pop().unwrap_or(self.items.len() as u32);
        match self.items.get_mut(place as usize) {
            Some(vacant) => *vacant = item,
            None => self.items.push(item),
        }
        self.order.push(Reverse(u64::from(tick) << 32 | u64::from(place)));
        place
    }

    pub fn item(&mut self, place: u32) -> &mut T {
        &mut self.items[place as usize]
    }

    #[inline(always)]
    pub fn first_tick(&self) -> Option<u32> {
        self.order.peek().map(|&Reverse(key)| (key >> 32) as u32)
    }

    #[inline(always)]
    pub fn take_first(&mut self) -> Option<(u32, T)> {
        let Reverse(key) = self.order.pop()?;
        let place = key as u32;
        self.vacant.push(place);
        Some(((key >> 32) as u32, self.items[place as usize]))
    }
}
