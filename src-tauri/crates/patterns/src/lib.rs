//! Regular expressions, and tables, that take memory only while something is being read or ranked.
//!
//! A `static` would keep them for good, and with them each page of memory that their many small parts are strewn
//! over. These are made when they are first needed, and freed when the last thread that has used them ends.

mod transient;

use std::borrow::Cow;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use regex::{Captures, Regex, Replacer};
pub use transient::Transient;
use transient::{Shared, of_this_thread};

/// A regular expression that is written in the source or in the built-in rules.
pub struct Pattern {
    source: Cow<'static, str>,
    compiled: Shared<Regex>,
}

/// One thread's copy of a [`Pattern`]. It shares the compiled program, and has its own automaton, which grows with use.
pub struct InUse {
    copy: Regex,
    _compiled: Arc<Regex>,
}

impl Deref for InUse {
    type Target = Regex;

    fn deref(&self) -> &Regex {
        &self.copy
    }
}

impl Pattern {
    /// One that is put together as the program runs.
    pub fn new(source: String) -> Pattern {
        Pattern { source: Cow::Owned(source), compiled: Shared::new() }
    }

    /// One for a `static`.
    pub const fn fixed(source: &'static str) -> Pattern {
        Pattern { source: Cow::Borrowed(source), compiled: Shared::new() }
    }

    /// As it was written.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// As [`Regex::is_match`].
    pub fn is_match(&'static self, text: &str) -> bool {
        self.regex().is_match(text)
    }

    /// For text that seldom matches: asking whether it does is many times faster than asking where its groups do.
    pub fn captures<'a>(&'static self, text: &'a str) -> Option<Captures<'a>> {
        let regex = self.regex();
        regex.is_match(text).then(|| regex.captures(text))?
    }

    /// Likewise.
    pub fn replace_all<'a>(&'static self, text: &'a str, with: impl Replacer) -> Cow<'a, str> {
        let regex = self.regex();
        if regex.is_match(text) { regex.replace_all(text, with) } else { text.into() }
    }

    /// For all else that a [`Regex`] does.
    pub fn regex(&'static self) -> Rc<InUse> {
        of_this_thread(&self.compiled, || {
            let compiled = self.compiled.get(|| Regex::new(&self.source).expect("the built-in patterns are valid"));
            InUse { copy: Regex::clone(&compiled), _compiled: compiled }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_is_freed_with_its_last_thread_and_works_again() {
        static REMOVED: Pattern = Pattern::fixed("removed");
        let in_use = || {
            let compiled = Arc::downgrade(&REMOVED.regex()._compiled);
            (compiled.strong_count(), compiled)
        };
        let (holders, compiled) = std::thread::spawn(in_use).join().unwrap();
        assert_eq!((holders, compiled.strong_count()), (1, 0));
        assert!(REMOVED.is_match("is removed"));
    }
}
