//! `classify`: ranks lines of JSON with the built-in rules, and touches no store.

use std::io::{self, Read, Write};

use jiff::civil::{Date, DateTime};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use triage_engine::{Code, Error, Notice, Result, Verdict, classify, decode_unicode};

#[derive(Deserialize)]
struct Line {
    #[serde(default)]
    id: Value,
    text: String,
    title: Option<String>,
    published: Option<String>,
}

#[derive(Serialize)]
struct Answer<'a> {
    id: &'a Value,
    #[serde(flatten)]
    verdict: Verdict,
}

/// Prints nothing unless every line is good.
pub(crate) fn classify_lines() -> Result<()> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes).map_err(|cause| Error::io("read the input", cause))?;
    let text = decode_unicode(&bytes)
        .ok_or_else(|| Error::new(Code::InvalidInput, "The input is in neither UTF-8 nor UTF-16. Save it as UTF-8."))?;
    let numbered = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    let lines: Vec<_> = numbered
        .map(|(line, number)| {
            read(line).map_err(|why| Error::new(Code::InvalidInput, format!("Line {number}: {why}.")))
        })
        .collect::<Result<_>>()?;

    let mut output = io::BufWriter::new(io::stdout().lock());
    let written = lines.iter().try_for_each(|(line, published)| {
        let notice = Notice {
            title: line.title.as_deref().unwrap_or_default(),
            text: &line.text,
            published: *published,
            ..Notice::default()
        };
        serde_json::to_writer(&mut output, &Answer { id: &line.id, verdict: classify(&notice, &[]) })?;
        writeln!(output)
    });
    written.and_then(|()| output.flush()).map_err(|cause| Error::io("write the output", cause))
}

fn read(line: &str) -> Result<(Line, Option<Date>), String> {
    let line: Line = serde_json::from_str(line).map_err(|cause| format!("not an object with a text ({cause})"))?;
    let day = |text: &str| {
        let parsed = text.trim().trim_end_matches('Z').parse::<DateTime>();
        parsed.map(DateTime::date).map_err(|_| format!("published \"{text}\" is not an ISO 8601 date"))
    };
    let published = line.published.as_deref().filter(|text| !text.is_empty()).map(day).transpose()?;
    Ok((line, published))
}
