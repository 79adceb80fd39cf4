//! Values that last for as long as the threads that use them.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use rustc_hash::FxHashMap;

thread_local! {
    static HELD: RefCell<FxHashMap<*const (), Rc<dyn Any>>> = RefCell::default();
}

/// As a `LazyLock`, but it is freed with the last thread that has used it, and then made again.
pub struct Transient<T> {
    make: fn() -> T,
    made: Shared<T>,
}

impl<T> Transient<T> {
    /// One for a `static`.
    pub const fn new(make: fn() -> T) -> Transient<T> {
        Transient { make, made: Shared::new() }
    }

    /// Lends the value to `work`.
    pub fn with<R>(&'static self, work: impl FnOnce(&T) -> R) -> R {
        work(&of_this_thread(&self.made, || self.made.get(self.make)))
    }
}

/// Lets threads share a value, without keeping it alive.
pub(crate) struct Shared<T>(Mutex<Weak<T>>);

impl<T> Shared<T> {
    pub(crate) const fn new() -> Shared<T> {
        Shared(Mutex::new(Weak::new()))
    }

    pub(crate) fn get(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let mut shared = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let value = shared.upgrade().unwrap_or_else(|| Arc::new(make()));
        *shared = Arc::downgrade(&value);
        value
    }
}

/// What this thread holds for `owner`, until it ends. Asking again takes no lock.
pub(crate) fn of_this_thread<T, Held: Any>(owner: &'static Shared<T>, take_up: impl FnOnce() -> Held) -> Rc<Held> {
    let key = std::ptr::from_ref(owner).cast();
    // Taking one value up may need others, so nothing stays borrowed meanwhile.
    let held = HELD.with_borrow(|held| held.get(&key).cloned()).unwrap_or_else(|| {
        let new: Rc<dyn Any> = Rc::new(take_up());
        HELD.with_borrow_mut(|held| held.insert(key, new.clone()));
        new
    });
    held.downcast().expect("an owner always holds the same type")
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};
    use std::thread::spawn;

    use super::*;

    #[test]
    fn a_value_is_shared_while_a_thread_holds_it_and_made_again_after_that() {
        static TIMES_MADE: AtomicUsize = AtomicUsize::new(0);
        static INNER: Transient<usize> = Transient::new(|| TIMES_MADE.fetch_add(1, Ordering::Relaxed));
        static OUTER: Transient<usize> = Transient::new(|| INNER.with(|it| *it));
        let look = || OUTER.with(|it| *it);
        let together = spawn(move || (look(), spawn(look).join().unwrap())).join().unwrap();
        assert_eq!((together, look()), ((0, 0), 1));
    }
}
