//! Tells what each column of a table holds, from its header and its cells.

use triage_patterns::Pattern;

static REPLACEMENT: Pattern = Pattern::fixed(concat!(
    "replac|substitut|alternativ|migrat|successor|recommend|suggest|instead|upgrade|ersatz|remplac",
    "|reemplaz|代替|後継|移行先|替代|替换",
));
static SHUTDOWN: Pattern = Pattern::fixed(
    "shut ?(down|off)|retire|end.of.(life|support|service|standard|availab)|eol|sunset|remov|discontinu|decommission\
         |terminat|turn.?(down|off)|support(ed)? (ends?|until)|available until|end date|cut.?off date|offline\
         |abschalt|fin de (vie|support)|retir|終了|廃止|停止|下线|停用",
);
static DEPRECATION: Pattern = Pattern::fixed("deprecat|depreciat|obsole|legacy|veraltet|非推奨|弃用");
static ANNOUNCEMENT: Pattern =
    Pattern::fixed("announc|noti(ce|f)|publish|deprecated( on| since| as of|$)|legacy|angekündigt|発表|公告");
static STATUS: Pattern = Pattern::fixed("status|state$|stage|lifecycle$|ステータス|状态");
static NOT_A_SUBJECT: Pattern =
    Pattern::fixed("provider|vendor|publisher|category|type$|region|price|note|comment|detail|description|^#$|date");
static IDENTIFIER: Pattern = Pattern::fixed("(^| )(ids?|identifier|code)$");

#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub(super) subject: usize,
    /// The name that code uses, where the subject is one for people.
    pub(super) identifier: Option<usize>,
    pub(super) version: Option<usize>,
    pub(super) announced: Option<usize>,
    pub(super) shutdown: Option<usize>,
    pub(super) replacement: Option<usize>,
    pub(super) status: Option<usize>,
}

impl Columns {
    /// `None` unless the headers, in lower case, are those of a deprecation table.
    pub(super) fn find(headers: &[String], has_dates: impl Fn(usize) -> bool) -> Option<Columns> {
        let named = |words: &'static Pattern| (0..headers.len()).filter(move |&at| words.is_match(&headers[at]));
        let dated = |words| named(words).filter(|&at| has_dates(at));
        let announced =
            dated(&ANNOUNCEMENT).find(|&at| !SHUTDOWN.is_match(&headers[at]) || headers[at].contains("announc"));
        let deprecated = dated(&DEPRECATION).find(|&at| Some(at) != announced);
        // Beside a shutdown, a "deprecation date" is its announcement. Alone, it is the day that matters.
        let (announced, shutdown) = match dated(&SHUTDOWN).find(|&at| Some(at) != announced) {
            Some(shutdown) => (announced.or(deprecated).filter(|&at| at != shutdown), Some(shutdown)),
            None => (announced, deprecated),
        };
        let replacement = named(&REPLACEMENT).find(|&at| ![announced, shutdown].contains(&Some(at)));
        let status = named(&STATUS).next();
        if shutdown.is_none()
            && !(named(&DEPRECATION).next().is_some() && (announced.is_some() || replacement.is_some()))
        {
            return None;
        }
        let is_free = |&at: &usize| {
            let header = &headers[at];
            ![announced, shutdown, status].contains(&Some(at))
                && !REPLACEMENT.is_match(header)
                && !NOT_A_SUBJECT.is_match(header)
        };
        let mut free = (0..headers.len()).filter(is_free);
        let subject = free.next()?;
        let identifier = free.clone().find(|&at| IDENTIFIER.is_match(&headers[at]));
        let version = free.find(|&at| headers[at].ends_with("version"));
        Some(Columns { subject, identifier, version, announced, shutdown, replacement, status })
    }
}
