// Generated from the Rust types by `cargo xtask types`. Do not edit.

/**
 * Why an entry came up.
 */
export type Change = "new" | "changed";

/**
 * What kind of thing went wrong. Programs may branch on it.
 */
export type Code = "invalid_input" | "not_found" | "name_taken" | "io" | "store" | "store_damaged" | "store_too_new" | "dns" | "tls" | "connection" | "timeout" | "http_status" | "rate_limited" | "blocked" | "forbidden_address" | "too_large" | "malformed" | "nothing_matched" | "gap" | "render" | "keyring_absent" | "keyring_locked" | "secret_missing" | "notification" | "internal";

export type Condition = { field: Field, operator: Operator, value: string, };

/**
 * How a date such as `03/04/2025` is meant.
 */
export type DateOrder = "day-first" | "month-first";

/**
 * Why a call failed, or why one source could not be checked.
 */
export type EngineError = { 
/**
 * The kind.
 */
code: Code, 
/**
 * What happened and what to do, in whole sentences.
 */
message: string, };

/**
 * An entry with all that a reading pane shows.
 */
export type EntryDetail = { 
/**
 * The body as markup that is safe to show.
 */
html: string, 
/**
 * The publisher's badges and categories.
 */
labels: Array<string>, 
/**
 * The name of its source.
 */
source: string, 
/**
 * The day of publication.
 */
date: string | null, 
/**
 * One line, never empty.
 */
title: string, 
/**
 * The body as plain text.
 */
rawContent: string, 
/**
 * A summary by a language model.
 */
llmSummary: string | null, 
/**
 * Its link, its anchor, or the page.
 */
url: string, 
/**
 * Stays the same through edits.
 */
id: string, 
/**
 * Why it came up.
 */
change: Change, 
/**
 * The day on which something stops working.
 */
deadline: string | null, 
/**
 * What it retires.
 */
retirements: Array<Retirement>, 
/**
 * What it is about.
 */
tags: Array<string>, 
/**
 * Whom it concerns.
 */
audience: string | null, 
/**
 * From 0 to 100, for ordering.
 */
score: number | null, 
/**
 * What is at stake.
 */
whyItMatters: string | null, 
/**
 * What to do.
 */
recommendedAction: string | null, 
/**
 * What changed on a watched page.
 */
diff: string | null, 
/**
 * The rank.
 */
severity: Severity, 
/**
 * The words that earned it, in lower case.
 */
severitySignals: Array<string>, 
/**
 * The sentence in which they stand.
 */
evidence: string | null, };

/**
 * The first entries of a list.
 */
export type EntryPage = { 
/**
 * BREAKING first, then newest first, undated last.
 */
rows: Array<EntryRow>, 
/**
 * Whether the list goes on.
 */
hasMore: boolean, };

/**
 * Which entries to list.
 */
export type EntryQuery = { 
/**
 * Those of this source alone.
 */
source?: string, 
/**
 * Those at least this severe.
 */
severity?: Severity, };

/**
 * An entry as a list shows it.
 */
export type EntryRow = { 
/**
 * The entry's id.
 */
id: string, 
/**
 * The name of its source.
 */
source: string, 
/**
 * Its title.
 */
title: string, 
/**
 * The day of publication.
 */
date: string | null, 
/**
 * Its severity.
 */
severity: Severity, 
/**
 * Why it came up.
 */
change: Change, 
/**
 * The evidence, or else the opening of the body.
 */
excerpt: string, 
/**
 * Whether the user has seen it.
 */
seen: boolean, };

export type Field = "title" | "url" | "date" | "content" | "label";

/**
 * Whether to read each new entry's own page, or how.
 */
export type FollowLinks = boolean | Following;

/**
 * Conditions on which entries to follow, and what to take from their pages.
 */
export type Following = { 
/**
 * Matches the text on an entry's page.
 */
selector: string | null, conditions: Array<Condition>, match: Match, };

export type Match = "all" | "any";

/**
 * A source to store.
 */
export type NewSource = { 
/**
 * By default the vendor's name, or the address without its scheme.
 */
name: string | null, 
/**
 * What to read.
 */
settings: Settings, 
/**
 * How often.
 */
schedule: Schedule, };

export type Operator = "contains" | "equals" | "regex" | "exists" | "greater" | "less";

/**
 * How far a round of checks has come.
 */
export type Progress = { 
/**
 * How many sources are done.
 */
done: number, 
/**
 * How many there are.
 */
total: number, };

/**
 * Selectors and options that split a document into entries. What it leaves out is inferred.
 *
 * Selectors are CSS, or for JSON they are JSONPaths.
 */
export type Recipe = { 
/**
 * Matches each entry, or the line that opens it.
 */
selector?: string, 
/**
 * Matches the title within an entry.
 */
titleSelector?: string, 
/**
 * Matches the date within an entry.
 */
dateSelector?: string, 
/**
 * Matches the body within an entry.
 */
contentSelector?: string, 
/**
 * Matches the link within an entry.
 */
linkSelector?: string, 
/**
 * Matches the link to the next page, where that is not found by itself.
 */
nextSelector?: string, 
/**
 * Passes over matches that open with neither a date nor a version.
 */
needsDateOrVersion?: boolean, 
/**
 * Makes an entry of each titled item under a date.
 */
splitDays?: boolean, 
/**
 * Settles dates such as `03/04/2025` where the document does not.
 */
dateOrder?: DateOrder, };

/**
 * Something that stops working.
 */
export type Retirement = { 
/**
 * What is retired.
 */
subject: string, 
/**
 * The day on which it stops working.
 */
shutdown: string | null, 
/**
 * What to use instead.
 */
replacement: string | null, };

/**
 * How often the scheduler checks a source.
 */
export type Schedule = "hourly" | "manual";

/**
 * A source as the input of `run` describes it, its name aside.
 */
export type Settings = { 
/**
 * The slug of a built-in vendor.
 */
template?: string, 
/**
 * The changelog's address. Beside a template, it replaces the template's addresses.
 */
url?: string, 
/**
 * Keeps the releases that their publisher marks as prereleases.
 */
includePrereleases?: boolean, 
/**
 * Whether to run the page's scripts. By default they are run if the page is an empty shell.
 */
render?: boolean, 
/**
 * Reads each new entry's own page for its full text.
 */
followLinks?: FollowLinks, 
/**
 * How many further pages the first check reads.
 */
backfillPages?: number, 
/**
 * Sent to the source's own origin. A secret value is stored as the name of the secret.
 */
headers?: { [key in string]: string }, 
/**
 * Sent as a bearer token, and stored like a header.
 */
token?: string, 
/**
 * Matches each entry, or the line that opens it.
 */
selector?: string, 
/**
 * Matches the title within an entry.
 */
titleSelector?: string, 
/**
 * Matches the date within an entry.
 */
dateSelector?: string, 
/**
 * Matches the body within an entry.
 */
contentSelector?: string, 
/**
 * Matches the link within an entry.
 */
linkSelector?: string, 
/**
 * Matches the link to the next page, where that is not found by itself.
 */
nextSelector?: string, 
/**
 * Passes over matches that open with neither a date nor a version.
 */
needsDateOrVersion?: boolean, 
/**
 * Makes an entry of each titled item under a date.
 */
splitDays?: boolean, 
/**
 * Settles dates such as `03/04/2025` where the document does not.
 */
dateOrder?: DateOrder, };

/**
 * How much an entry matters to software that depends on its publisher. The more severe is the greater.
 */
export type Severity = "INFO" | "WARNING" | "BREAKING";

/**
 * A stored source.
 */
export type Source = { 
/**
 * Unique; it keys the source's history.
 */
name: string, 
/**
 * Its main address.
 */
url: string, 
/**
 * Whether the scheduler checks it.
 */
status: SourceStatus, 
/**
 * How often.
 */
schedule: Schedule, 
/**
 * When it is due, if ever.
 */
nextRunAt: string | null, 
/**
 * When it was last checked.
 */
lastCheckedAt: string | null, 
/**
 * What went wrong then.
 */
problem: EngineError | null, 
/**
 * How many of its entries the user has not seen.
 */
unseen: number, 
/**
 * How many of those are BREAKING.
 */
unseenBreaking: number, 
/**
 * What it reads, and how.
 */
settings: Settings, 
/**
 * What its entries were last found by. Copy it into the settings to edit it.
 */
recipe: Recipe | null, };

/**
 * Changes to a stored source. What is `None` stays, and so does its history.
 */
export type SourceEdit = { 
/**
 * A new name.
 */
name?: string, 
/**
 * New settings, in place of all the old ones.
 */
settings?: Settings, 
/**
 * A new schedule.
 */
schedule?: Schedule, 
/**
 * Pauses or resumes it.
 */
paused?: boolean, };

/**
 * Whether a source follows its schedule.
 */
export type SourceStatus = "active" | "paused";

/**
 * A vendor that can be added by its slug alone.
 */
export type Template = { 
/**
 * What a source's `template` names it by.
 */
slug: string, 
/**
 * The vendor's name.
 */
name: string, 
/**
 * Its main changelog.
 */
url: string, 
/**
 * Every changelog that it reads, the main one first, fallbacks aside.
 */
urls: Array<string>, };
