//! Cuts an entry into notes: its title, and each paragraph or bullet, with the label that it stands under.

use std::cell::OnceCell;

use regex::Captures;
use triage_patterns::Pattern;

use crate::rules::{self, Kind, Label, label_words};
use crate::sentence::{self, Sentence};
use crate::{Notice, Severity};

/// What opens a note before its first word: `[scope]`, `scope:`, `scope - `, `feat(scope)!:` or `**Label**`.
static PREFIX: Pattern = Pattern::fixed(concat!(
    r"^[^A-Za-z0-9`\[*\x{2e80}-\x{9fff}]*(?:\[(?<bracketed>[^\]]{1,40})\]:?|\*\*",
    r"(?<bold>[^*]{1,40}?)(?::\*\*|\*\*:)|(?<typed>[a-z]+)(?:\([^)]*\))?(?<bang>!)?:|",
    r"(?<scope>(?:`[^`]+`|[^ :]+)(?: [^ :]+){0,2}?)(?::| [-–—]))[ ]+",
));
/// Emoji, their codes and issue numbers, before all else.
static ORNAMENTS: Pattern = Pattern::fixed(r"^(?:(?:[⚠💥🚨]\x{fe0f}?|:[a-z_]+:|#[0-9]+[:,]?) *)+");
const WARNING_SIGNS: [&str; 6] = ["⚠", "💥", "🚨", ":warning:", ":boom:", ":rotating_light:"];
static OPENS_WITH_A_VERB: Pattern =
    Pattern::fixed("(?i)^(?:remov|deprecat|discontinu|renam|drop|chang|updat|add|fix|retir|sunset)[a-z]{0,3} ");
static SET_AS_CODE: Pattern = Pattern::fixed("^`+([A-Z][a-z]+(?: [^ `]+){3,})`+$");
static NOTHING: Pattern =
    Pattern::fixed(r"(?i)^(?:none|n/a|nothing|no (?:[a-z]+ ){0,2}(?:changes|deprecations|removals)|there are no )");

/// Past this much running text, an entry is an article, and mentions much that it does not announce.
const ARTICLE_LENGTH: usize = 1_500;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Title,
    /// A bullet or a paragraph of a release note.
    Note,
    /// A paragraph of an article, or a row of a table.
    Prose,
}

pub(crate) struct Note<'a> {
    pub(crate) place: Place,
    pub(crate) is_bullet: bool,
    /// As it was written. The title has none.
    pub(crate) line: Option<&'a str>,
    /// The line directly above, where that is no note: a label such as "Removal", or the "None" under one.
    pub(crate) label_above: Option<&'a str>,
    pub(crate) sentences: Vec<Sentence<'a>>,
    opens_as: OnceCell<Option<Kind>>,
    /// What its label makes it.
    pub(crate) filed_as: Option<Kind>,
    /// The severity that the publisher gave it, and in which words.
    pub(crate) mark: Option<(Severity, String)>,
}

impl Note<'_> {
    /// What its opening makes it.
    pub(crate) fn opens_as(&self) -> Option<Kind> {
        *self.opens_as.get_or_init(|| rules::opening_kind(self.sentences.first()?.main_clauses().first()?))
    }

    fn file_under(&mut self, words: &str, label: &Label) {
        self.filed_as = label.kind.or(self.filed_as);
        let severity = label.severity.filter(|_| !(label.is_topic && self.place == Place::Prose));
        if severity.is_some() {
            self.raise(severity, label_words(words));
        }
    }

    fn raise(&mut self, severity: Option<Severity>, words: String) {
        if severity > self.mark.as_ref().map(|(severity, _)| *severity) {
            self.mark = severity.map(|severity| (severity, words));
        }
    }
}

/// The body's notes, and then the title.
pub(crate) fn notes<'a>(notice: &Notice<'a>) -> Vec<Note<'a>> {
    let lines: Vec<&str> = notice.text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let running_text: usize = lines
        .iter()
        .filter(|line| bullet(line).is_none() && !line.starts_with(['#', '|']))
        .map(|line| line.len())
        .sum();
    let is_article = running_text > ARTICLE_LENGTH && running_text * 2 > notice.text.len();

    let mut notes: Vec<Note> = Vec::new();
    let mut section: Option<(&str, &Label)> = None;
    let mut label_above = None;
    for &line in &lines {
        let text = bullet(line).unwrap_or(line);
        // "Sunset: 2027-02-01" is a note, though its only word is a heading's.
        let gives_a_date = || text.split_once(':').is_some_and(|(_, value)| triage_dates::find(value).is_some());
        let label = Some(text).filter(|text| text.len() < 60 && lines.len() > 1).and_then(rules::label);
        let label = label.filter(|label| label.severity.is_none() || heading(line).is_some() || !gives_a_date());
        if label.is_some() || heading(line).is_some() {
            section = label.filter(|label| !(label.is_topic && is_article)).map(|label| (text, label));
        }
        if label.is_some() || section.is_some() && NOTHING.is_match(text) {
            label_above = Some(line);
            continue;
        }
        // The first paragraph of an article is its summary, and a labelled section is a list of notes.
        let is_prose = line.starts_with('|') || (is_article && !notes.is_empty() && section.is_none());
        let mut note = read(heading(text).unwrap_or(text), if is_prose { Place::Prose } else { Place::Note });
        (note.is_bullet, note.line, note.label_above) = (bullet(line).is_some(), Some(line), label_above.take());
        section.into_iter().for_each(|(words, label)| note.file_under(words, label));
        notes.push(note);
    }

    // Labels are the whole entry's, and need a sentence to stand beside.
    let headline = Some(notice.title)
        .filter(|title| !title.is_empty())
        .or(lines.first().copied().filter(|_| !notice.labels.is_empty()));
    let mut title = read(headline.unwrap_or_default(), if is_article { Place::Prose } else { Place::Title });
    for (words, label) in notice
        .labels
        .iter()
        .map(String::as_str)
        .chain([notice.title])
        .filter_map(|words| Some((words, rules::label(words)?)))
    {
        title.file_under(words, label);
        notes.iter_mut().for_each(|note| note.filed_as = note.filed_as.or(label.kind));
    }
    title.place = Place::Title;
    notes.push(title);
    notes
}

fn bullet(line: &str) -> Option<&str> {
    ["- ", "* ", "+ ", "• "].iter().find_map(|bullet| line.strip_prefix(bullet))
}

/// "#123" is an issue's number.
fn heading(line: &str) -> Option<&str> {
    let words = line.strip_prefix('#').filter(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))?;
    Some(words.trim_start_matches(['#', ' ']))
}

fn prefix_of(words: &str) -> Option<Captures<'_>> {
    // 0xE2 opens the long dashes.
    let may_end_one = |byte: u8| (byte == b':') | (byte == b']') | (byte == b'-') | (byte == 0xE2);
    words.bytes().fold(false, |found, byte| found | may_end_one(byte)).then(|| PREFIX.captures(words))?
}

/// The plain words that stand alone in brackets.
fn bracketed(text: &str) -> impl Iterator<Item = &str> {
    memchr::memchr2_iter(b'(', b'[', text.as_bytes()).filter_map(|at| {
        let rest = &text[at + 1..];
        let (words, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic() && !matches!(c, ' ' | '-'))?);
        after.starts_with([')', ']']).then_some(words)
    })
}

fn read(text: &str, place: Place) -> Note<'_> {
    let mut note = Note {
        place,
        is_bullet: false,
        line: None,
        label_above: None,
        sentences: Vec::new(),
        opens_as: OnceCell::new(),
        filed_as: None,
        mark: None,
    };
    // A name has few spaces. Some publishers set whole notes as code.
    let set_as_code =
        Some(text).filter(|text| text.starts_with('`')).and_then(|text| SET_AS_CODE.captures(text)?.get(1));
    let text = set_as_code.map_or(text, |words| words.as_str());
    let mut sentences = sentence::split(text).into_iter();
    let Some(first) = sentences.next() else { return note };
    let ornaments =
        Some(first).filter(|it| !it.starts_with(char::is_alphabetic)).and_then(|it| ORNAMENTS.regex().find(it));
    let ornaments = ornaments.map_or("", |found| found.as_str());
    if let Some(sign) = WARNING_SIGNS.into_iter().find(|sign| ornaments.contains(sign)) {
        // Release tools put the sign on breaking changes. In running text it only asks for care.
        note.raise(Some(if place == Place::Prose { Severity::Warning } else { Severity::Breaking }), sign.to_owned());
    }
    let mut words = &first[ornaments.len()..];
    while let Some(prefix) = prefix_of(words).filter(|_| first.len() - words.len() < 80) {
        let name = prefix.iter().skip(1).flatten().next().map_or("", |name| name.as_str());
        let label = rules::label(name);
        // "Removed endpoints: …" opens with its verb, not with a scope.
        if label.is_none() && prefix.name("scope").is_some() && OPENS_WITH_A_VERB.is_match(name) {
            break;
        }
        label.into_iter().for_each(|label| note.file_under(name, label));
        if prefix.name("bang").is_some() {
            note.raise(Some(Severity::Breaking), format!("{name}!"));
        }
        words = &words[prefix[0].len()..];
    }
    for mark in bracketed(text).filter(|mark| (7..=24).contains(&mark.len())) {
        let words = mark.to_ascii_lowercase();
        if words.contains("breaking") || words.contains("incompatible") || words == "action required" {
            note.raise(rules::label(mark).and_then(|label| label.severity), label_words(mark));
        }
    }
    note.sentences.push(Sentence::new(first, words));
    note.sentences.extend(sentences.map(|sentence| Sentence::new(sentence, sentence)));
    note
}
