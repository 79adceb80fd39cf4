-- Times are RFC 3339 in UTC to the second, and dates are YYYY-MM-DD, so both sort as text.

CREATE TABLE sources (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    name         TEXT NOT NULL UNIQUE,
    settings     TEXT NOT NULL,              -- JSON
    recipe       TEXT NOT NULL DEFAULT 'null',  -- JSON: what its entries were last found by
    schedule     TEXT NOT NULL,
    paused       INTEGER NOT NULL DEFAULT 0,
    next_run_at  TEXT,
    baseline_at  TEXT,                       -- the first check that read anything
    first_run_at TEXT,                       -- the first report that was written after that
    rules_stamp  TEXT NOT NULL DEFAULT '',   -- a hash of the rules that its entries were classified by
    revision     INTEGER NOT NULL DEFAULT 0  -- counts checks, so that two at once cannot both add an entry
) STRICT;

-- What the last good reading of an address left behind. `key` covers the address and how it was read.
CREATE TABLE bookmarks (
    source_id INTEGER NOT NULL REFERENCES sources ON DELETE CASCADE,
    key       TEXT NOT NULL,
    state     TEXT NOT NULL,                 -- JSON
    PRIMARY KEY (source_id, key)
) STRICT, WITHOUT ROWID;

CREATE TABLE checks (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    source_id     INTEGER NOT NULL REFERENCES sources ON DELETE CASCADE,
    started_at    TEXT NOT NULL,
    duration_ms   INTEGER NOT NULL,
    entries_found INTEGER NOT NULL,
    entries_new   INTEGER NOT NULL,
    problem_code  TEXT,
    problem       TEXT
) STRICT;
CREATE INDEX checks_by_source ON checks (source_id, id);

CREATE TABLE entries (
    id                INTEGER PRIMARY KEY AUTOINCREMENT,
    uid               TEXT NOT NULL UNIQUE,  -- the id that reports show
    source_id         INTEGER NOT NULL REFERENCES sources ON DELETE CASCADE,
    title             TEXT NOT NULL,
    date              TEXT,
    url               TEXT NOT NULL,

    -- Identity: SHA-256 of each key, and of the content as a whole.
    key_dated         BLOB NOT NULL,
    key_body          BLOB NOT NULL,
    key_publisher     BLOB,
    key_link          BLOB,
    content_hash      BLOB NOT NULL,

    severity          INTEGER NOT NULL,      -- 0 INFO, 1 WARNING, 2 BREAKING
    deadline          TEXT,
    muted             INTEGER NOT NULL,
    correction        INTEGER,               -- the severity that the user gave it
    peak_severity     INTEGER NOT NULL,
    past_deadlines    TEXT NOT NULL,         -- JSON

    first_seen_at     TEXT NOT NULL,
    in_baseline       INTEGER NOT NULL,
    revision          INTEGER NOT NULL DEFAULT 1,  -- rises each time that an edit brings the entry up again
    reported_revision INTEGER NOT NULL DEFAULT 0,
    seen_at           TEXT,
    summary           TEXT,
    summary_tries     INTEGER NOT NULL DEFAULT 0,
    followed          INTEGER NOT NULL,      -- the body is that of the entry's own page
    follow_retries    INTEGER NOT NULL,      -- how many more checks try to fetch that page

    -- The long values come last, so that reading the others skips their overflow pages.
    verdict           TEXT NOT NULL,         -- JSON
    labels            TEXT NOT NULL,         -- JSON
    retirements       TEXT NOT NULL,         -- JSON: the rows of its deprecation tables
    body_text         TEXT NOT NULL,
    body_html         TEXT NOT NULL
) STRICT;
CREATE INDEX entries_by_source ON entries (source_id, date);
CREATE INDEX entries_by_rank ON entries (severity DESC, muted, date DESC, first_seen_at DESC, id);
CREATE INDEX entries_unseen ON entries (source_id, severity) WHERE seen_at IS NULL AND NOT muted;

-- The outbox. A row is written with its entry, and stays until its channel has taken it.
CREATE TABLE alerts (
    id           INTEGER PRIMARY KEY AUTOINCREMENT,
    entry_id     INTEGER NOT NULL REFERENCES entries ON DELETE CASCADE,
    channel      TEXT NOT NULL,
    due_at       TEXT NOT NULL,
    delivered_at TEXT
) STRICT;
CREATE INDEX alerts_by_entry ON alerts (entry_id);
CREATE INDEX alerts_waiting ON alerts (due_at) WHERE delivered_at IS NULL;

-- Hosts that asked, with Retry-After, to be left alone.
CREATE TABLE holds (
    host  TEXT PRIMARY KEY,
    until TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE rules (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    source_id INTEGER REFERENCES sources ON DELETE CASCADE,  -- null for all sources
    rule      TEXT NOT NULL                                  -- JSON
) STRICT;

CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL                      -- JSON
) STRICT, WITHOUT ROWID;

-- `key` is a hash of the model and of what it was given.
CREATE TABLE summaries (
    key  BLOB PRIMARY KEY,
    text TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE summaries_by_day (
    day   TEXT PRIMARY KEY,
    count INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
