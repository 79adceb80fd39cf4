//! The days, months and quarters that a sentence mentions, resolved against the day of publication.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::LazyLock;

use jiff::Span;
use jiff::civil::Date;
use regex::Captures;
use triage_dates::Written;
use triage_patterns::Pattern;

use super::{Deadline, Precision, plain};

const COUNTS: [(&str, i32); 12] = [
    ("two", 2),
    ("three", 3),
    ("four", 4),
    ("five", 5),
    ("six", 6),
    ("eight", 8),
    ("nine", 9),
    ("twelve", 12),
    ("eighteen", 18),
    ("thirty", 30),
    ("sixty", 60),
    ("ninety", 90),
];
static SPAN: LazyLock<Pattern> = LazyLock::new(|| {
    let span = format!("([0-9]{{1,3}}|an?|one|{}) (day|week|month|year)s?", COUNTS.map(|(word, _)| word).join("|"));
    Pattern::new(format!(
        "(?:in|within|after|you have|for another|for the next) {span}|{span} (?:from|after) (?:now|today|this|the date)"
    ))
});
/// Any date has a digit, a unit of time, or a month's name.
static MAY_BE_DATED: Pattern =
    Pattern::fixed("(?i-u:day|week|month|year|quarter|uary|march|april|may|june|july|august|[mo]ber)|[0-9０-９]");
static HALF: Pattern = Pattern::fixed("(?:h(?<number>[12])|(?<word>first|second) half of) (?<year>20[0-9]{2})");
/// A period that is told from the day of publication.
static CURRENT: Pattern =
    Pattern::fixed("(?:end of|early|late) (?<period>(?<which>the|this|next) (?<unit>month|year))");
/// "On 7/20", which is a date where only one of its numbers can be the month.
static SLASHED: Pattern = Pattern::fixed("(?:on|by|after|until|starting) (([0-9]{1,2})/([0-9]{1,2}))(?:$|[^/0-9])");
static QUARTER: Pattern = Pattern::fixed(
    "(?:q(?<number>[1-4])|(?<word>first|second|third|fourth|last) quarter)(?:,? (?:of )?(?<year>20[0-9]{2}))?",
);
/// Abbreviations and other languages' names are too often ordinary words.
static BARE_MONTH: Pattern = Pattern::fixed(
    "(?:(?:in|of|by|until|through|starting|this|next|early|late|mid)[ -])+\
     (january|february|march|april|may|june|july|august|september|october|november|december)(?:$|[.,;)]| [a-z])",
);
/// "v12 may be removed".
static MODAL_MAY: Pattern = Pattern::fixed(
    "^[0-9]+ may (?:be|not|no|also|still|have|stop|fail|break|return|cause|need|receive|become)(?-u:\\b)",
);
static AT_THE_END: Pattern = Pattern::fixed("(?:end of|through|late)(?: the| this| next)? $");

/// Far quicker to tell than which dates it has.
pub(crate) fn may_be_dated(sentence: &str) -> bool {
    MAY_BE_DATED.is_match(sentence)
}

/// Whether the sentence names a day, a month or a quarter. "After 30 days" more often says how something works.
pub(crate) fn is_dated(sentence: &str) -> bool {
    let sentence = plain(sentence);
    dates(&sentence, None).into_iter().any(|(_, place)| !SPAN.is_match(&sentence[place]))
}

/// A date, if it could be resolved, and where it stands.
type Mention = (Option<Deadline>, Range<usize>);

/// Each date in the sentence, in order. One that cannot be resolved still keeps its cues from its neighbours.
pub(super) fn dates(sentence: &str, published: Option<Date>) -> Vec<Mention> {
    let said = Said { sentence, published };
    let mut dates = [
        said.each(&QUARTER, Said::quarter),
        said.each(&HALF, Said::half),
        said.each(&CURRENT, Said::current_period),
        said.each(&SPAN, Said::days_from_now),
        triage_dates::find_all(sentence).into_iter().filter_map(|(date, place)| said.written(date, place)).collect(),
        said.each(&SLASHED, Said::slashed),
        said.each(&BARE_MONTH, Said::bare_month),
    ]
    .concat();
    // Of those that overlap, the first and longest stays.
    dates.sort_by_key(|(_, place)| (place.start, Reverse(place.end)));
    dates.dedup_by(|(_, later), (_, kept)| later.start < kept.end);
    dates
}

#[derive(Clone, Copy)]
struct Said<'a> {
    sentence: &'a str,
    published: Option<Date>,
}

impl Said<'_> {
    fn each(self, pattern: &'static Pattern, read: fn(Self, &Captures) -> Option<Mention>) -> Vec<Mention> {
        if !pattern.is_match(self.sentence) {
            return Vec::new();
        }
        pattern.regex().captures_iter(self.sentence).filter_map(|found| read(self, &found)).collect()
    }

    fn quarter(self, found: &Captures) -> Option<Mention> {
        let (year, place) = (found.name("year").and_then(|year| year.as_str().parse().ok()), found.get_match().range());
        let is_in_a_word = self.sentence[..place.start].ends_with(|c: char| c.is_alphanumeric() || c == '-');
        (!is_in_a_word).then(|| self.period(Precision::Quarter, year, 3 * parts_before(found) + 1, place))
    }

    fn half(self, found: &Captures) -> Option<Mention> {
        let month = 6 * parts_before(found) + 1;
        Some(self.period(Precision::Half, found["year"].parse().ok(), month, found.get_match().range()))
    }

    fn current_period(self, found: &Captures) -> Option<Mention> {
        let (place, unit) = (found.name("period")?.range(), &found["unit"]);
        let ahead = span(if &found["which"] == "next" { "1" } else { "0" }, unit);
        Some(match self.published.and_then(|day| day.checked_add(ahead).ok()) {
            Some(day) if unit == "month" => self.period(Precision::Month, Some(day.year()), day.month(), place),
            Some(day) => self.period(Precision::Year, Some(day.year()), 1, place),
            None => (None, place),
        })
    }

    fn days_from_now(self, found: &Captures) -> Option<Mention> {
        let mut parts = found.iter().skip(1).flatten().map(|part| part.as_str());
        let span = span(parts.next()?, parts.next()?);
        Some(exact(self.published.and_then(|day| day.checked_add(span).ok()), found.get_match().range()))
    }

    fn written(self, written: Written, place: Range<usize>) -> Option<Mention> {
        let Said { sentence, published } = self;
        let follows = |word: &&str| sentence[..place.start].ends_with(word);
        Some(match written {
            _ if is_a_name(sentence, &place) => return None,
            Written::Day(day) => exact(Some(day), place),
            Written::Numeric { first, second, year, .. } => {
                // What "will" happen is ahead, which may leave one reading of `02/10/2024`.
                let published = published.filter(|_| sentence.contains("will "));
                let ahead =
                    |month, day| Date::new(year, month, day).ok().filter(|&day| published.is_some_and(|it| day >= it));
                exact(written.day().or(ahead(first, second).xor(ahead(second, first))), place)
            }
            Written::Yearless { .. } if MODAL_MAY.is_match(&sentence[place.start..]) => return None,
            Written::Yearless { month, day } => self.yearless(month, day, place),
            Written::Month { .. } if follows(&"`") => return None,
            Written::Month { year, month } => self.period(Precision::Month, Some(year), month, place),
            Written::Year(year) if ["in ", "of ", "early ", "late "].iter().any(follows) => {
                self.period(Precision::Year, Some(year), 1, place)
            }
            Written::Year(_) | Written::DaysAgo(_) => return None,
        })
    }

    fn slashed(self, found: &Captures) -> Option<Mention> {
        let (place, first, second): (_, i8, i8) =
            (found.get(1)?.range(), found[2].parse().ok()?, found[3].parse().ok()?);
        (first.max(second) > 12).then(|| self.yearless(first.min(second), first.max(second), place))
    }

    fn bare_month(self, found: &Captures) -> Option<Mention> {
        let name = found.get(1)?;
        let month = triage_dates::month_number(name.as_str())?;
        Some(self.period(Precision::Month, None, month, name.range()))
    }

    fn yearless(self, month: i8, day: i8, place: Range<usize>) -> Mention {
        exact(self.published.and_then(|published| nearest(published, month, day, &self.sentence[..place.start])), place)
    }

    /// The period that begins with `month`. With no year, it is the next one that has not ended.
    fn period(self, precision: Precision, year: Option<i16>, month: i8, place: Range<usize>) -> Mention {
        let at_end =
            AT_THE_END.is_match(&self.sentence[..place.start]) || self.sentence[place.clone()].starts_with("late");
        let deadline = || {
            let last_month = month + precision.months()? - 1;
            let year = year.or(self.published.map(|day| day.year() + i16::from(last_month < day.month())))?;
            let (first, last) = (Date::new(year, month, 1).ok()?, Date::new(year, last_month, 1).ok()?.last_of_month());
            // A period that had begun on publication cannot end anything before that day.
            let start = self.published.filter(|day| (first..=last).contains(day)).unwrap_or(first);
            Some(Deadline { day: if at_end { last } else { start }, precision })
        };
        (deadline(), place)
    }
}

fn exact(day: Option<Date>, place: Range<usize>) -> Mention {
    (day.map(|day| Deadline { day, precision: Precision::Day }), place)
}

/// How many quarters or halves of its year come before the one that was found.
fn parts_before(found: &Captures) -> i8 {
    match found.name("number").or(found.name("word")).map(|it| it.as_str()) {
        Some("1" | "first") => 0,
        Some("2" | "second") => 1,
        Some("3" | "third") => 2,
        _ => 3,
    }
}

/// "API version 2027-01", "v2027-01-01" and "2027-01-01-preview" name something.
fn is_a_name(sentence: &str, place: &Range<usize>) -> bool {
    let suffix = sentence[place.end..].strip_prefix('-');
    ["version ", "version: ", "versions ", "v"].iter().any(|word| sentence[..place.start].ends_with(word))
        || suffix.is_some_and(|suffix| suffix.starts_with(|c: char| c.is_ascii_alphabetic()))
}

fn span(count: &str, unit: &str) -> Span {
    let count: i32 =
        count.parse().unwrap_or_else(|_| COUNTS.iter().find(|(word, _)| *word == count).map_or(1, |(_, count)| *count));
    match unit {
        "day" => Span::new().days(count),
        "week" => Span::new().weeks(count),
        "month" => Span::new().months(count),
        _ => Span::new().years(count),
    }
}

/// A day with no year is the next such day, or after a verb in the past the last.
fn nearest(published: Date, month: i8, day: i8, before: &str) -> Option<Date> {
    let looks_ahead = before.contains("will ") || ["to ", "until ", "for "].iter().any(|word| before.ends_with(word));
    let is_past = !looks_ahead && [" was ", " were ", " been "].iter().any(|verb| before.contains(verb));
    let mut years =
        (0..=4).filter_map(|step| Date::new(published.year() + if is_past { -step } else { step }, month, day).ok());
    years.find(|date| if is_past { *date <= published } else { *date >= published })
}
