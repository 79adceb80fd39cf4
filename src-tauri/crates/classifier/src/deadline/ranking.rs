//! Ranks each date of a sentence by the words that belong to it.

use jiff::civil::Date;
use triage_patterns::Pattern;

use super::cues::{capped, first, last, strongest};
use super::mentions::dates;
use super::{Deadline, Statement, plain};

/// What stands before a date that opens its clause, and so belongs to the words after it.
static FRONTED: Pattern = Pattern::fixed(concat!(
    "(?:^|[,;:.] |and |but )(?:(?:starting|beginning|as of|effective|on|after|from|in|by|at|come|the",
    "|end|of|today,|[a-z]+day,?) )*$",
));
static EFFECTIVE: Pattern = Pattern::fixed("effective (?:as of |on |from )?(?:[a-z]+day,? )?$");

/// The statement's dates, each with its rank.
pub(super) fn candidates(statement: &Statement, published: Option<Date>) -> Vec<(u8, Deadline)> {
    let sentence = &plain(&statement.text);
    let dates = dates(sentence, published);
    let (mut ranked, mut previous) = (Vec::new(), None);
    for (at, (deadline, place)) in dates.iter().enumerate() {
        let before = &sentence[at.checked_sub(1).map_or(0, |previous| dates[previous].1.end)..place.start];
        let after = &sentence[place.end..dates.get(at + 1).map_or(sentence.len(), |next| next.1.start)];
        let (last, first) = (last(before), first(after));
        let is_fronted = FRONTED.is_match(before)
            && !before.ends_with(": ")
            && (at == 0 || before.contains("and ") || before.contains(';') || first.is_some());
        // In "From May it is read-only, and it closes in June", the second clause is the second date's.
        let second_clause = after.rfind(", and ").or(after.rfind("; ")).filter(|_| at + 1 < dates.len());
        let own_words = if is_fronted { &after[..second_clause.unwrap_or(after.len())] } else { before };
        let is_replaced = before.ends_with("from ") && after.trim_start_matches(',').trim() == "to";
        let rank = match (last, first) {
            _ if is_replaced => None,
            // Of two dates side by side, the first was struck out before the text lost its marks.
            _ if at > 0 && before == " " => {
                let struck = dates[at - 1].0;
                ranked.pop_if(|(_, earlier)| Some(*earlier) == struck);
                previous
            }
            // The dates of a list share their cue.
            _ if at > 0 && matches!(before.trim_matches([',', ' ']), "and" | "or") => previous,
            (_, Some(0)) if is_fronted => None,
            // "Removed … until" and "… will be removed and requests must" both keep their strongest word.
            (_, Some(_)) if is_fronted => strongest(own_words).or(Some(1)),
            _ if EFFECTIVE.is_match(before) => strongest(before),
            // "In the release of May 1, it will be removed".
            (Some(0), Some(3..)) if !after.starts_with(", and ") => Some(1),
            (Some(rank), _) => Some(rank),
            // "Moved from May 1 to June 1".
            (None, _) if before.trim_start_matches(',').trim() == "to" => strongest(&sentence[..place.start]),
            // In a notice of a break, a day ahead that nothing explains is the likeliest deadline.
            (None, _) => {
                let clause = after.split(", and ").next().unwrap_or(after);
                explained_by(clause).or_else(|| explained_by(&plain(statement.lead))).or(Some(1))
            }
        };
        previous = rank.map(|rank| capped(rank, own_words));
        ranked.extend(previous.zip(*deadline));
    }
    ranked
}

fn explained_by(words: &str) -> Option<u8> {
    strongest(words).map(|rank| capped(rank, words))
}
