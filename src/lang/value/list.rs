//! Lists and records, whose memory and nesting are counted.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;
use std::sync::{Arc, Weak};
use std::{fmt, mem};

use super::memory::{MemoryReservation, overhead};
use super::{ListCopy, Value};
use crate::base::limits;
use crate::lang::fault::Fault;

/// The names of a record's fields, shared by all the records that one expression makes.
pub(in crate::lang) type FieldNames = Arc<Vec<Arc<str>>>;

/// The largest capacity of a list that is kept for reuse, and how many are kept of each capacity.
const MAX_SPARE_CAPACITY: usize = 8;
const MAX_SPARES: usize = 32;

/// The bytes that an empty list takes. Its field `copy` fits in the room that the allocator leaves
/// by rounding up.
const EMPTY_BYTES: usize = overhead::<List>() - size_of::<Weak<ListCopy>>();

thread_local! {
    /// Empty lists of each small capacity. Reusing one saves two allocations.
    static SPARES: RefCell<[Vec<Rc<List>>; MAX_SPARE_CAPACITY + 1]> =
        const { RefCell::new([const { Vec::new() }; MAX_SPARE_CAPACITY + 1]) };
}

#[cfg(test)]
thread_local! {
    /// How many items this thread has copied because their list was shared.
    pub(crate) static COPIED_ITEMS: Cell<usize> = const { Cell::new(0) };
}

/// The items of a list or record.
pub(in crate::lang) struct List {
    items: Vec<Value>,
    /// For a record, the name of each item.
    names: Option<FieldNames>,
    /// An upper bound on the depth of nesting. Removing an item does not lower it.
    depth: Cell<u32>,
    /// The latest thread-safe copy, whose start the next one can share.
    copy: Cell<Weak<ListCopy>>,
    /// How many items at the start are still as they are in `copy`.
    unchanged: Cell<u32>,
    reservation: MemoryReservation,
}

impl fmt::Debug for List {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("List").field(&self.names).field(&self.items).finish()
    }
}

impl Drop for List {
    fn drop(&mut self) {
        // This saves a call for each item that owns nothing.
        self.items
            .drain(..)
            .for_each(|item| if item.is_scalar() { mem::forget(item) } else { drop(item) });
    }
}

impl Value {
    /// Returns an upper bound on how deeply lists and records are nested in the value.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        if let Self::List(list) | Self::Record(list) = self { list.depth.get() as usize } else { 0 }
    }
}

impl List {
    /// The most items of a list that is quick to copy.
    pub(super) const SHORT: usize = 32;

    #[inline(always)]
    pub fn new() -> Result<Self, Fault> {
        Ok(Self {
            items: Vec::new(),
            names: None,
            depth: Cell::new(1),
            copy: Cell::default(),
            unchanged: Cell::new(0),
            reservation: MemoryReservation::of(EMPTY_BYTES)?,
        })
    }

    /// Makes a list with room for `capacity` items, which `fill` adds.
    #[inline(always)]
    pub(super) fn build(
        names: Option<FieldNames>,
        capacity: usize,
        fill: impl FnOnce(&mut Self) -> Result<(), Fault>,
    ) -> Result<Rc<Self>, Fault> {
        let spare = SPARES.try_with(|spares| spares.borrow_mut().get_mut(capacity)?.pop());
        let is_spare = matches!(spare, Ok(Some(_)));
        let mut shared = match spare {
            Ok(Some(spare)) => spare,
            _ => Rc::new(Self::with_capacity(capacity)?),
        };
        let list = Rc::get_mut(&mut shared).expect("it has one holder");
        // While it was a spare, the list was not counted as the script's memory.
        if is_spare {
            list.reservation = MemoryReservation::of(EMPTY_BYTES + capacity * size_of::<Value>())?;
        }
        list.names = names;
        fill(list)?;
        Ok(shared)
    }

    /// Drops a reference to a list. If it is the last and the list is small, `build` may reuse that.
    #[inline(always)]
    pub(super) fn recycle(mut shared: Rc<Self>) {
        let Some(list) = Rc::get_mut(&mut shared) else { return };
        let capacity = list.items.capacity();
        if capacity > MAX_SPARE_CAPACITY {
            return;
        }
        for item in list.items.iter_mut().filter(|item| !item.is_scalar()) {
            item.clear();
        }
        while let Some(scalar) = list.items.pop() {
            mem::forget(scalar);
        }
        list.depth.set(1);
        list.unchanged.set(0);
        list.reservation = MemoryReservation::default();
        // While the thread ends, the spares may be gone.
        let _ = SPARES.try_with(|spares| {
            let spares = &mut spares.borrow_mut()[capacity];
            if spares.len() < MAX_SPARES {
                spares.push(shared);
            }
        });
    }

    /// Makes an empty list with its memory reserved, so that too much fails before any work is
    /// done.
    #[inline]
    pub fn with_capacity(length: usize) -> Result<Self, Fault> {
        let mut list = Self::new()?;
        list.reserve(length)?;
        Ok(list)
    }

    #[inline(always)]
    pub fn items(&self) -> &[Value] {
        &self.items
    }

    #[inline(always)]
    pub fn names(&self) -> &[Arc<str>] {
        self.names.as_deref().map_or(&[], Vec::as_slice)
    }

    /// Returns the index of the record's field with this name.
    #[inline(never)]
    pub fn position_of(&self, name: &str) -> Option<usize> {
        self.names().iter().position(|field| **field == *name)
    }

    pub(super) fn named_like(mut self, other: &Self) -> Self {
        self.names = other.names.clone();
        self
    }

    /// Returns the names of all the fields, to be shared with another record.
    pub(super) fn field_names(&self) -> FieldNames {
        self.names.clone().unwrap_or_default()
    }

    /// Returns the longest start of the latest copy that is still true of the list.
    pub(super) fn copied_start(&self) -> Option<Arc<ListCopy>> {
        let latest = self.copy.take();
        let mut copy = latest.upgrade();
        self.copy.set(latest);
        while let Some(stale) = copy.take_if(|it| it.length > self.unchanged.get() as usize) {
            copy = stale.start.clone();
        }
        copy
    }

    pub(super) fn remember_copy(&self, copy: &Arc<ListCopy>) {
        self.copy.set(Arc::downgrade(copy));
        self.unchanged.set(copy.length as u32);
    }

    /// Must come before any change to an item. For a list with no copy, it is one comparison.
    #[inline(always)]
    fn mark_changed(&self, index: usize) {
        if index < self.unchanged.get() as usize {
            self.unchanged.set(index as u32);
        }
    }

    /// Returns the list for changing, after copying it if it is shared.
    pub fn make_mut(shared: &mut Rc<Self>) -> Result<&mut Self, Fault> {
        if Rc::strong_count(shared) > 1 {
            *shared = shared.copied()?;
        }
        Ok(Rc::get_mut(shared).expect("it has one holder"))
    }

    /// Does what `make_mut` does, unless that would fail or copy a long list.
    #[inline(always)]
    pub fn make_mut_quickly(shared: &mut Rc<Self>) -> Option<&mut Self> {
        if Rc::strong_count(shared) > 1 {
            Self::unshare_if_short(shared);
        }
        Rc::get_mut(shared)
    }

    #[inline(never)]
    fn unshare_if_short(shared: &mut Rc<Self>) {
        if shared.items.len() <= Self::SHORT
            && let Ok(copy) = shared.copied()
        {
            *shared = copy;
        }
    }

    fn copied(&self) -> Result<Rc<Self>, Fault> {
        #[cfg(test)]
        COPIED_ITEMS.set(COPIED_ITEMS.get() + self.items.len());
        Self::build(self.names.clone(), self.items.len(), |copy| {
            // Each item is written in its place, since moving a value that was just made stalls.
            copy.items.resize_with(self.items.len(), Value::default);
            for (item, place) in self.items.iter().zip(&mut copy.items) {
                item.copy_to(place);
            }
            copy.depth.set(self.depth.get());
            Ok(())
        })
    }

    /// Makes room for `count` more items.
    #[inline(always)]
    fn reserve(&mut self, count: usize) -> Result<(), Fault> {
        let Self { items, reservation, .. } = self;
        let (length, capacity) = (items.len(), items.capacity());
        let reserve = |target: usize| items.try_reserve_exact(target - length);
        reservation.grow::<Value>(capacity, length + count, reserve)
    }

    pub fn extend(&mut self, more: impl ExactSizeIterator<Item = Value>) -> Result<(), Fault> {
        let length = self.items.len();
        self.reserve(more.len())?;
        self.items.extend(more);
        let mut nested = (length..self.items.len()).filter(|&index| self.items[index].depth() > 0);
        nested.try_for_each(|index| self.update_depth(index))
    }

    /// Returns whether `more` can be appended without allocating or nesting too deeply.
    #[inline(always)]
    pub fn prepare_append(&self, more: &[Value]) -> bool {
        more.iter().all(|item| self.allow_item_depth(item.depth()))
            && self.items.capacity() - self.items.len() >= more.len()
    }

    /// Appends items that `prepare_append` has accepted.
    #[inline(always)]
    pub fn append_prepared<const N: usize>(&mut self, more: [Value; N]) {
        self.items.extend(more);
    }

    /// Returns an item that may be assigned a value of this depth, unless that might nest too
    /// deeply.
    #[inline(always)]
    pub fn item_mut(&mut self, index: usize, depth: usize) -> Option<&mut Value> {
        self.mark_changed(index);
        if self.allow_item_depth(depth) { self.items.get_mut(index) } else { None }
    }

    /// Raises the depth bound for an item of this depth, or returns false if that might pass the
    /// limit.
    #[inline(always)]
    fn allow_item_depth(&self, depth: usize) -> bool {
        if depth > 0 && depth < limits::NESTING {
            self.depth.set(self.depth.get().max(depth as u32 + 1));
        }
        depth < limits::NESTING
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Value> {
        self.mark_changed(self.items.len().checked_sub(1)?);
        self.items.pop()
    }

    /// Swaps two items, if both exist.
    #[inline(always)]
    pub fn swap(&mut self, a: usize, b: usize) -> Option<()> {
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        self.mark_changed(low);
        match self.items.get_mut(low..=high)? {
            [first, .., last] => mem::swap(first, last),
            [_] => {}
            [] => return None,
        }
        Some(())
    }

    /// Changes the item at an index that is in range.
    pub fn change<T>(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Value) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.mark_changed(index);
        let result = change(&mut self.items[index])?;
        self.update_depth(index)?;
        Ok(result)
    }

    /// Raises the depth bound for an item. Nesting is limited, as comparing, printing and dropping
    /// recurse.
    #[inline]
    fn update_depth(&self, index: usize) -> Result<(), Fault> {
        let (Value::List(inner) | Value::Record(inner)) = &self.items[index] else { return Ok(()) };
        if inner.depth.get() as usize >= limits::NESTING
            && inner.exact_depth(&mut HashSet::new()) as usize >= limits::NESTING
        {
            let what = if self.names.is_some() { "records" } else { "lists" };
            return Err(Fault::new(
                format!("{what} are nested deeper than the limit of {}", limits::NESTING),
                "one level too deep",
                "to add to a list, write `xs += [item]`, not `xs = [xs, item]`",
            ));
        }
        self.depth.set(self.depth.get().max(inner.depth.get() + 1));
        Ok(())
    }

    /// Measures the depth of nesting exactly. A list that appears many times is measured once.
    fn exact_depth(&self, measured: &mut HashSet<*const Self>) -> u32 {
        if self.depth.get() > 1 && measured.insert(self) {
            let depths = self.items.iter().map(|item| match item {
                Value::List(inner) | Value::Record(inner) => inner.exact_depth(measured),
                _ => 0,
            });
            self.depth.set(1 + depths.max().unwrap_or(0));
        }
        self.depth.get()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::value::memory::available;

    #[test]
    fn a_reused_list_is_like_a_new_one_and_is_counted_only_while_in_use() {
        let numbers = || Value::list([1.0, 2.0].map(Value::Number).into_iter()).unwrap();
        let unused = available();
        let mut first = numbers();
        let (shown, in_use) = (format!("{first:?}"), available());
        assert!(in_use < unused);

        let names = Arc::new(vec!["a".into(), "b".into()]);
        let mut record = Value::record(&names, [first.clone(), numbers()].into_iter()).unwrap();
        first.clear();
        record.clear();
        assert_eq!(SPARES.with_borrow(|spares| spares[2].len()), 3);
        assert_eq!(available(), unused);

        let reused = numbers();
        assert_eq!(SPARES.with_borrow(|spares| spares[2].len()), 2);
        assert_eq!((format!("{reused:?}"), reused.depth(), available()), (shown, 1, in_use));
    }
}
