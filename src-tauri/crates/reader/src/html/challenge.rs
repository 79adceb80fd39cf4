//! Recognises the pages that bot defences send in place of the one that was asked for.

use triage_patterns::Pattern;

use super::outline::Outline;

/// What such a page says. A real page may say it too, in an entry, but has much else to say.
static WORDING: Pattern = Pattern::fixed(
    "(?i)<title>\\s*(?:just a moment|attention required|access denied|security check|vercel security|ddos-guard)\
         |enable (?:javascript|js) and (?:cookies|disable any ad)|checking (?:if the site connection|your browser)\
         |verif(?:y|ying) (?:that )?you(?: are|'re) (?:a human|human|not a (?:ro)?bot)|making sure you.{1,6}re not a bot\
         |are you a (?:robot|human)|pardon our interruption|you have been blocked|unusual traffic from your\
         |_cf_chl_opt|captcha-delivery\\.com|px-captcha|incapsula incident|awswafintegration|sucuri_cloudproxy",
);

pub(super) fn is_challenge(markup: &str, outline: &Outline) -> bool {
    const MOST_TEXT: usize = 1_500;

    let lines = || outline.lines.iter();
    lines().map(|line| line.text.len()).sum::<usize>() < MOST_TEXT
        && !lines().any(|line| line.marks().only_date || (line.marks().version && line.heading.is_some()))
        && WORDING.is_match(markup)
}
