//! Applies the rules to an entry's notes, each where it reaches.

use triage_patterns::Pattern;

use crate::notes::{Note, Place};
use crate::rules::{self, Kind, Reach, Rule};
use crate::sentence::Sentence;
use crate::{Severity, deadline};

/// A reason for a severity.
pub(crate) struct Finding {
    pub(crate) severity: Severity,
    /// The position of its note.
    pub(crate) note: usize,
    /// The position of its sentence in that.
    pub(crate) sentence: usize,
    /// `None` for the publisher's label.
    pub(crate) rule: Option<&'static Rule>,
}

impl Finding {
    pub(crate) fn is_label(&self) -> bool {
        self.rule.is_none()
    }

    /// The position of the sentence to show. "(breaking change)" is about the one before it.
    pub(crate) fn shown_sentence(&self, notes: &[Note]) -> usize {
        self.sentence.saturating_sub(usize::from(notes[self.note].sentences[self.sentence].text.starts_with('(')))
    }

    /// The words that it rests on. Finding them is slow, and few findings are shown.
    pub(crate) fn signals(&self, notes: &[Note]) -> Vec<String> {
        let note = &notes[self.note];
        let Some(rule) = self.rule else { return note.mark.iter().map(|(_, words)| words.clone()).collect() };
        clauses(rule, &note.sentences[self.sentence]).iter().flat_map(|clause| rule.signals(clause)).collect()
    }
}

/// All the findings of the highest severity that there is, in order.
pub(crate) fn worst_findings(notes: &[Note]) -> Vec<Finding> {
    let marks = notes.iter().filter(|note| !note.sentences.is_empty()).filter_map(|note| note.mark.as_ref());
    let mut worst = marks.map(|(severity, _)| *severity).max().unwrap_or_default();
    let mut found = Vec::new();
    for (at, note) in notes.iter().enumerate() {
        for (position, sentence) in note.sentences.iter().enumerate() {
            let likely = rules::likely(sentence.vocabulary(), note.place == Place::Prose);
            for patterns in likely.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
                let rule = patterns[0].0;
                let applies = rule.severity >= worst && fits_place(rule, note, position);
                if applies && fires(rule, patterns, sentence) && fits_opening(rule, note) {
                    let severity = severity_in(note, rule);
                    found.push(Finding { severity, note: at, sentence: position, rule: Some(rule) });
                    worst = worst.max(severity);
                }
            }
        }
        if let Some(&(severity, _)) = note.mark.as_ref().filter(|_| !note.sentences.is_empty()) {
            found.push(Finding { severity, note: at, sentence: 0, rule: None });
        }
    }
    found.retain(|finding| finding.severity == worst);
    found
}

fn clauses<'a>(rule: &Rule, sentence: &'a Sentence) -> &'a [String] {
    if rule.written.whole { std::slice::from_ref(sentence.plain()) } else { sentence.main_clauses() }
}

fn fires(rule: &'static Rule, patterns: &[(&Rule, &'static Pattern)], sentence: &Sentence) -> bool {
    let matches = |clause: &String| patterns.iter().any(|(_, it)| it.is_match(clause)) && !rule.is_cancelled_in(clause);
    clauses(rule, sentence).iter().any(matches) && (!rule.written.dated || deadline::is_dated(sentence.text))
}

/// A mild label holds back all but a plain removal.
fn severity_in(note: &Note, rule: &Rule) -> Severity {
    let is_overruled = note.filed_as.is_some() && !rule.written.plain && !rule.written.outlasts_chores;
    if is_overruled { rule.severity.min(Severity::Warning) } else { rule.severity }
}

/// A rule reaches where it fits both the place and the note's opening. This is by far the quicker to tell.
fn fits_place(rule: &Rule, note: &Note, sentence: usize) -> bool {
    match rule.written.reach {
        Reach::Anywhere | Reach::Fix => true,
        Reach::Note => !is_filed_away(rule, note),
        Reach::Lead => !is_filed_away(rule, note) && sentence == 0,
    }
}

fn fits_opening(rule: &Rule, note: &Note) -> bool {
    let is_a_change = || !is_filed_away(rule, note) && note.opens_as().is_none();
    match rule.written.reach {
        Reach::Anywhere => true,
        Reach::Fix => {
            note.filed_as == Some(Kind::Fix) || note.opens_as() == Some(Kind::Fix) || (note.is_bullet && is_a_change())
        }
        Reach::Note | Reach::Lead => is_a_change(),
    }
}

fn is_filed_away(rule: &Rule, note: &Note) -> bool {
    match note.filed_as {
        Some(Kind::Chore) => !rule.written.outlasts_chores,
        Some(Kind::Fix) => !rule.written.plain && !rule.written.outlasts_chores,
        _ => false,
    }
}
