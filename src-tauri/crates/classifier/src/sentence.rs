//! Sentences, and their main clauses.
//!
//! What a sentence announces is in its main clauses. "Fixed a crash when a key was removed" removes nothing.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::sync::LazyLock;

use regex::Captures;
use triage_patterns::Pattern;

use crate::sieve::Edits;

static CODE_SPAN: Pattern = Pattern::fixed("`+[^`]*`+");
/// Addresses, paths, and names with an underscore, an inner dot, an inner capital or a call's brackets.
static IDENTIFIER: Pattern = Pattern::fixed(concat!(
    r"https?://[^ )]+|(?:^| )(?:--[a-z]|/[A-Za-z{])[A-Za-z0-9_{}:./=-]*[A-Za-z0-9}]",
    r"|[A-Za-z][A-Za-z0-9]*(?:(?:_+|::|\.)[A-Za-z][A-Za-z0-9]*)+(?:\(\))?",
    r"|[A-Za-z]*[a-z]{2}[A-Z][a-z][A-Za-z0-9]*(?:\(\))?|[A-Za-z0-9]+\(\)",
));
/// The ordinary word, which must not pass for a name.
static WORD_CODE: Pattern = Pattern::fixed(r"(?i-u)\bcode\b");
static NEGATION: Pattern = Pattern::fixed("(is|are|was|were|has|have|does|do|did|should)n't");
static NAMES: Pattern = Pattern::fixed("code(?:(?:(?:,|,? and|,? or| &|'s) | ?/ ?)code)+");
/// Issue numbers, commits and authors, which close a note and say nothing of the change.
static CREDITS: Pattern = Pattern::fixed(r"(?:[ ,.]+(?:(?:by |in |via )?[#@][A-Za-z0-9_-]+|\([^()]*\)))+[ .]*$");
static ASIDE: Pattern = Pattern::fixed(r" ?\([^()]*\)");
/// Each opens a clause that says when, why or which.
const SUBORDINATORS: &str =
    "when|whenever|if|unless|where|while|because|so that|in case|even though|although|since we|whether|that|which|who";
/// It ends at a comma, at the main verb, or with the sentence.
static SUBORDINATE: LazyLock<Pattern> = LazyLock::new(|| {
    let verb = "will|(?:has|have) (?:now )?been|(?:is|are) (?:now|deprecated|no longer)";
    Pattern::new(format!("(?:^|,? )(?<word>{SUBORDINATORS}) [^,;]*?(?:[,;]|$|(?<verb> (?:{verb}) ?))"))
});
/// "… announce that X is deprecated" says it in a main clause of its own.
static REPORTING: Pattern = Pattern::fixed(concat!(
    "(announc(?:e|ed|ing)|note|means|know|aware|reminder|remember|anticipate|expect|decided|advised|notice",
    "|(?:inform|notify|notified|remind)(?:ing)? [a-z]+) that ",
));
/// "That" as in "after that date", which opens no clause.
static POINTING: Pattern = Pattern::fixed("that (date|time|day|name|point|version|release)");
static COORDINATE: Pattern = Pattern::fixed("; |: |, (?:and|but|so|then) | but | [-–—] ");
/// "Starting May 1," and its kin, before the subject.
static FRONTED: Pattern = Pattern::fixed(concat!(
    "^(?:(?:starting|beginning|as of|effective|on|after|from|in|with|as|to|for|today|however|note",
    "|please note|going forward)(?: [^,]{0,60})?, (?:[0-9]{4},? )?)+",
));

/// Stands where a subordinate clause runs on to the end of its clause.
const CUT: &str = "\n";

/// Marks inside a word hide it, and so does a contraction.
static OBSCURED: Pattern = Pattern::fixed(r"[*\\]|['’](?i:t|ll)|DeprecationWarning");

/// What taking a sentence apart may do to its words.
pub(crate) fn edits() -> Edits {
    let cut_from = SUBORDINATORS.split('|').filter_map(|words| words.split(' ').next()).collect();
    Edits { supplied: &["code", "codes", "the", "when"], cut_from }
}

/// Most sentences are of no interest to any rule, and are never taken apart.
pub(crate) struct Sentence<'a> {
    /// As it was written.
    pub(crate) text: &'a str,
    words: &'a str,
    plain: OnceCell<String>,
    main_clauses: OnceCell<Vec<String>>,
}

impl<'a> Sentence<'a> {
    /// `words` is `text` without the scope that opens it.
    pub(crate) fn new(text: &'a str, words: &'a str) -> Sentence<'a> {
        let words = &words[..words.floor_char_boundary(1_000)];
        Sentence { text, words, plain: OnceCell::new(), main_clauses: OnceCell::new() }
    }

    /// A text that has the words of its clauses, but for the [`edits`].
    pub(crate) fn vocabulary(&self) -> &str {
        if OBSCURED.is_match(self.words) { self.plain() } else { self.words }
    }

    /// In lower case, with `code` for each code span and identifier.
    pub(crate) fn plain(&self) -> &String {
        self.plain.get_or_init(|| tidied(self.words))
    }

    pub(crate) fn main_clauses(&self) -> &[String] {
        self.main_clauses.get_or_init(|| main_clauses(self.plain()))
    }
}

fn tidied(words: &str) -> String {
    let words = swapped(
        words.into(),
        &[("`DeprecationWarning`", "DeprecationWarning"), ("DeprecationWarning", "deprecation warning")],
    );
    let words = WORD_CODE.replace_all(&words, "codes");
    let masked = CODE_SPAN.replace_all(&words, "code");
    let mut plain = String::with_capacity(masked.len());
    for c in IDENTIFIER.replace_all(&masked, " code").to_lowercase().chars() {
        match c {
            '*' | '"' | '“' | '”' | '\\' => {}
            '’' => plain.push('\''),
            _ if !c.is_whitespace() => plain.push(c),
            _ if !plain.ends_with(' ') => plain.push(' '),
            _ => {}
        }
    }
    let plain = swapped(plain.trim_end().into(), &[("'ll ", " will "), ("won't", "will not"), ("can't", "cannot")]);
    let plain = NEGATION.replace_all(&plain, "$1 not");
    // A list of names is one name.
    let plain = NAMES.replace_all(&plain, "code");
    plain.trim_start_matches(|c: char| !c.is_alphanumeric()).trim_end_matches(['.', '!', ':']).to_owned()
}

fn swapped<'a>(text: Cow<'a, str>, pairs: &[(&str, &str)]) -> Cow<'a, str> {
    pairs.iter().fold(text, |text, (old, new)| if text.contains(old) { text.replace(old, new).into() } else { text })
}

fn main_clauses(plain: &str) -> Vec<String> {
    let core = CREDITS.regex().replace(plain, "");
    let core = REPORTING.replace_all(&core, "$1; ");
    let core = ASIDE.replace_all(&core, "");
    let core = POINTING.replace_all(&core, "the $1");
    // A relative clause inside the subject ends where the main verb comes.
    let core = SUBORDINATE.replace_all(&core, |found: &Captures| match (&found["word"], found.name("verb")) {
        ("that" | "which" | "who", Some(verb)) if found[0].split_whitespace().count() > 3 => verb.as_str().to_owned(),
        (_, Some(_)) => CUT.to_owned(),
        // "Is removed when …" describes how something works, which a rule may want to know.
        ("when" | "whenever" | "if", None) if found.get_match().start() > 0 => " when ".to_owned(),
        _ => " ".to_owned(),
    });
    let coordinate = COORDINATE.regex();
    let clauses = coordinate.split(&core).map(|clause| clause.split(CUT).next().unwrap_or_default().trim());
    let clauses = clauses.map(|clause| swapped(FRONTED.regex().replace(clause, ""), &[("  ", " ")]).into_owned());
    clauses.filter(|clause| !clause.is_empty()).collect()
}

/// Cuts a paragraph at its full stops, but not inside code or after an abbreviation.
pub(crate) fn split(paragraph: &str) -> Vec<&str> {
    const ABBREVIATIONS: [&str; 18] = [
        "e.g", "i.e", "vs", "etc", "no", "inc", "jan", "feb", "mar", "apr", "jun", "jul", "aug", "sep", "sept", "oct",
        "nov", "dec",
    ];

    let (mut sentences, mut start, mut in_code) = (Vec::new(), 0, false);
    let has_pairs = memchr::memchr_iter(b'`', paragraph.as_bytes()).count().is_multiple_of(2);
    // 0xE3 and 0xEF open the stops of Chinese and Japanese.
    let marks =
        paragraph.bytes().enumerate().filter(|(_, byte)| matches!(byte, b'`' | b'.' | b'!' | b'?' | 0xE3 | 0xEF));
    for (at, c) in marks.filter_map(|(at, _)| Some((at, paragraph[at..].chars().next()?))) {
        in_code ^= c == '`' && has_pairs;
        let end = at + c.len_utf8();
        let is_stop = match c {
            '。' | '！' => true,
            '.' | '!' | '?' if !in_code && paragraph[end..].starts_with(char::is_whitespace) => {
                let word = paragraph[start..at].rsplit([' ', '(']).next().unwrap_or_default();
                let is_ordinal = word.len() <= 2
                    && word.parse::<u8>().is_ok()
                    && triage_dates::find(&paragraph[at - word.len()..paragraph.floor_char_boundary(end + 12)])
                        .is_some_and(|(_, place)| place.start == 0);
                !is_ordinal && !ABBREVIATIONS.iter().any(|short| short.eq_ignore_ascii_case(word))
            }
            _ => false,
        };
        if is_stop {
            sentences.push(paragraph[start..end].trim());
            start = end;
        }
    }
    sentences.push(paragraph[start..].trim());
    sentences.retain(|sentence| !sentence.is_empty());
    sentences
}
