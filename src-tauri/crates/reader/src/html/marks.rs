//! The dates and version numbers that mark a line as the head of an entry.

use std::borrow::Cow;
use std::ops::Range;

use triage_dates::Written;
use triage_patterns::Pattern;

use super::outline::{Run, text_of};
use crate::text::{listed, words};

/// Words that may stand beside a date without making it a title.
const AROUND_A_DATE: &str = "\
    monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun \
    montag dienstag mittwoch donnerstag freitag lundi mardi mercredi jeudi vendredi lunes martes miércoles jueves \
    viernes released release releases published posted date on at in week of for the update updates notes changes \
    changelog am pm utc gmt pst pdt est edt cet cest st nd rd th t z veröffentlicht vom publié le publicado el г \
    年 月 火 水 木 金 土 日 更新 发布 发布于 發布 发布时间 发布日期 公開 公開日 リリース リリース日";

/// A date after one of these words is when something happens, not when it was announced.
static DEADLINE: Pattern = Pattern::fixed(
    "(?i)(?:^|[^a-z])(?:by|until|from|starting|beginning|as of|after|before|since|on|in|©|copyright|last (?:updated|modified|edited)\
         |(?:end.of.(?:life|support)|eol|sunset|shutdown|retirement|removal|effective|deadline)(?: date)?)[ :]*$",
);
static PUBLISHED: Pattern =
    Pattern::fixed("(?i)(?:released|published|posted|announced|shipped|effective) (?:on|in)[ :]*$");

/// An author beside a date makes it no title.
static BYLINE: Pattern = Pattern::fixed(r"^[ ·•|,–—-]*(?:[Pp]osted )?[Bb]y(?: [A-Z][^ ]*){1,3}(?: on)?[ ·•|,–—-]*$");

/// Up to four words of a name, and a number.
static VERSION: Pattern = Pattern::fixed(
    r"^(?<name>(?:[^ ]+ ){0,4}?[^ 0-9$€£]*?)(?<v>[vV]\.?)?(?:[0-9]:)?(?<number>[0-9]+(?:\.[0-9x]+)*)(?:[-+.]?[A-Za-z][0-9A-Za-z.]*)*",
);

/// What any release's name has. Finding the groups of `VERSION` is too slow to try on every line.
static NUMBERED: Pattern =
    Pattern::fixed(r"[0-9]\.[0-9x]|[vV]\.?[0-9]|(?i-u:version|release|build|rev)|版本|バージョン");

#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    /// A date that could be that of publication: it opens or closes the line, or stands apart in it.
    pub(super) date: Option<Written>,
    /// The line says nothing but that date.
    pub(super) only_date: bool,
    /// The line reads like the name of a release.
    pub(super) version: bool,
}

impl Marks {
    /// `None` for a line with neither, whose text tells all. `stamp` is the `datetime` of an element in the line.
    pub(super) fn of_badges_and_times(runs: &[Run], stamp: Option<&str>) -> Option<Marks> {
        if !runs.iter().any(|run| run.style.badge || run.style.time) {
            return None;
        }
        let runs: Vec<&Run> =
            runs.iter().filter(|run| !run.style.badge || Marks::of_text(&run.text).opens_an_entry()).collect();
        let runs = || runs.iter().copied();
        let mut marks = Marks::of_text(&text_of(runs()));
        if runs().any(|run| run.style.time) {
            let beside = text_of(runs().filter(|run| !run.style.time));
            let shown = triage_dates::find(&text_of(runs().filter(|run| run.style.time))).map(|(date, _)| date);
            let stamped = stamp.and_then(triage_dates::find).map(|(date, _)| date);
            let before = text_of(runs().take_while(|run| !run.style.time));
            if !announces_a_deadline(&before) {
                // What readers see is in the publisher's own offset; the attribute is often in UTC.
                marks.date = shown.filter(|date| matches!(date, Written::Day(_))).or(stamped).or(shown);
                marks.only_date = marks.date.is_some() && (says_nothing(&beside) || BYLINE.is_match(&beside));
            }
        }
        Some(marks)
    }

    pub(super) fn of_text(text: &str) -> Marks {
        /// Past this a line is prose, which only its opening can mark.
        const LONGEST: usize = 160;

        let whole = text.len() <= LONGEST;
        let text = if whole { text } else { &text[..text.floor_char_boundary(48)] };
        let found = triage_dates::find(text);
        let only_date = whole
            && found.as_ref().is_some_and(|(_, at)| says_nothing(&text[..at.start]) && says_nothing(&text[at.end..]));
        let date = found
            .filter(|(date, at)| only_date || (!matches!(date, Written::Year(_)) && stands_apart(text, at, whole)));
        let version = !only_date && names_a_release(text, date.as_ref().map(|(_, at)| at));
        Marks { date: date.map(|(date, _)| date), only_date, version }
    }

    pub(super) fn opens_an_entry(&self) -> bool {
        self.version || self.day().is_some() || self.only_date
    }

    /// The day that the line carries, as opposed to a month or a year.
    pub(super) fn day(&self) -> Option<Written> {
        self.date.filter(|date| date.is_a_day())
    }
}

/// Whether a line of plain text carries a day or a version as the head of an entry would.
pub(crate) fn opens_an_entry(text: &str) -> bool {
    Marks::of_text(text).opens_an_entry()
}

fn says_nothing(text: &str) -> bool {
    let is_time = |word: &str| word.trim_matches(['t', 'z', 'a', 'p', 'm']).chars().all(|c| c.is_ascii_digit());
    let has_time =
        text.as_bytes().windows(3).any(|it| it[0].is_ascii_digit() && it[1] == b':' && it[2].is_ascii_digit());
    // Beside a time, a short word is its zone.
    let is_part_of_time = |word: &str| has_time && (is_time(word) || (word.len() <= 3 && word.is_ascii()));
    words(text).all(|word| listed(AROUND_A_DATE, &word) || word.starts_with("星期") || is_part_of_time(&word))
}

fn announces_a_deadline(before: &str) -> bool {
    DEADLINE.is_match(before) && !PUBLISHED.is_match(before)
}

fn stands_apart(text: &str, at: &Range<usize>, whole: bool) -> bool {
    let (before, after) = (text[..at.start].trim_end(), text[at.end..].trim_start());
    let parted = |next: Option<char>| next.is_none_or(|c| !c.is_alphanumeric());
    let opens = says_nothing(before) && !before.to_lowercase().ends_with("on");
    let closes = whole && parted(after.chars().next()) && after != ".";
    let is_code = before.ends_with(['"', '=', '\'']) || text[..at.start].ends_with('/');
    !is_code && (opens || ((closes || names_a_release(before, None)) && !announces_a_deadline(before)))
}

fn names_a_release(text: &str, date: Option<&Range<usize>>) -> bool {
    let undated: Cow<str> =
        date.map_or(text.into(), |at| [text[..at.start].trim_end(), ", ", &text[at.end..]].concat().into());
    if !NUMBERED.is_match(&undated) {
        return false;
    }
    let undated = undated.trim_start_matches([',', ' ']);
    let Some(found) = VERSION.captures(undated) else { return false };
    let name: Vec<_> = words(&found["name"]).collect();
    let last = name.last().map_or("", |word| word);
    let parts = found["number"].split('.').count();
    let called_one = found.name("v").is_some() || listed("version release build rev revision 版本 バージョン", last);
    let after = &undated[found.get_match().end()..];
    let rest = after.trim_start();
    let ends_there = !rest.starts_with(|c: char| c.is_alphanumeric() || c == '%')
        || words(rest).next().is_some_and(|word| listed("released release changelog hotfix beta alpha lts", &word));
    let is_announced = name.iter().any(|word| listed("release released changes changelog notes new", word));
    let is_mentioned =
        !is_announced && name.iter().any(|word| listed("to from for with of and than on since in", word));
    let numbers_a_section = name.is_empty() && rest.starts_with(". ");
    let opens_a_path = after.strip_prefix('/').is_some_and(|it| it.starts_with(char::is_alphabetic));
    if is_mentioned
        || opens_a_path
        || numbers_a_section
        || found["name"].contains(['=', '"', '`', '<'])
        || found["name"].contains("://")
    {
        return false;
    }
    match (name.is_empty() || called_one, parts) {
        (true, 1) => called_one && ends_there && name.len() <= 1,
        (true, 2) => called_one || ends_there,
        (true, _) => true,
        (false, _) => parts > 1 && ends_there,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_release_is_told_from_a_mention_of_a_number() {
        for text in ["1.2.0", "[1.2.0] - 2025-01-02", "v2", "Acme CLI 4.1 (beta)", "Changes in 1.3", "pkg@2.0.0-rc.1"] {
            assert!(Marks::of_text(text).version, "{text}");
        }
        for text in
            ["2.1 Installing", "Python 3.9 is no longer tested", "Bump left-pad to 1.3.0", "$0.20", "Step 2", "v1/jobs"]
        {
            assert!(!Marks::of_text(text).version, "{text}");
        }
    }

    #[test]
    fn a_deadline_is_not_the_date_of_publication() {
        for text in [
            "2025-01-02: Old models",
            "4.1.2 / 2025-01-02",
            "1.2.0 (January 2, 2025)",
            "By Sam · Jan 2, 2025 · 3 min read",
        ] {
            assert!(Marks::of_text(text).day().is_some(), "{text}");
        }
        for text in ["Orders v1 retires on March 3, 2026", "End of life date: March 3, 2026", "Last updated 2025-01-02"]
        {
            assert!(Marks::of_text(text).day().is_none(), "{text}");
        }
    }

    #[test]
    fn a_weekday_or_a_time_leaves_a_date_alone() {
        for text in ["Thursday, September 5, 2019", "Released on 2019-09-05 at 10:30 UTC", "2019年9月5日（木）", "2019"]
        {
            assert!(Marks::of_text(text).only_date, "{text}");
        }
    }

    #[test]
    fn a_date_needs_no_digit() {
        for text in ["a month ago", "Vor einer Woche", "hace una semana", "il y a un mois"] {
            assert!(Marks::of_text(text).only_date, "{text}");
        }
    }
}
