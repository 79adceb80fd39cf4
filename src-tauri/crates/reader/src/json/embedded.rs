//! Finds the JSON in a page's scripts: JSON-LD, a framework's data, or a variable that is set to it.

use serde_json::Value;
use triage_patterns::Pattern;

use super::parse;

static ASSIGNMENT: Pattern = Pattern::fixed(r#"= ?(?<data>\[ *\{ *"|\{ *")|JSON\.parse\((?<string>")"#);
/// A row of React's server data: an id, and a value.
static ROW: Pattern = Pattern::fixed(r"(?m)^[0-9a-f]+:(?<data>[\[{])");

/// A list of all the values found.
pub(crate) fn embedded<'a>(scripts: impl Iterator<Item = &'a str>) -> Value {
    /// Each attempt may read the rest of its script.
    const MOST_ATTEMPTS: usize = 20;

    let mut values = Vec::new();
    let mut streamed = String::new();
    for script in scripts.map(str::trim) {
        if script.starts_with(['{', '[']) {
            values.extend(parse(script));
        } else if let Some(chunk) = script.strip_prefix("self.__next_f.push(") {
            streamed.push_str(parse(chunk).unwrap_or_default()[1].as_str().unwrap_or_default());
        } else {
            for found in ASSIGNMENT.regex().captures_iter(script).take(MOST_ATTEMPTS) {
                let value =
                    found.name("data").or(found.name("string")).and_then(|at| parse(&script[at.start()..]).ok());
                values.extend(
                    value.and_then(|value| value.as_str().map_or(Some(value.clone()), |text| parse(text).ok())),
                );
            }
        }
    }
    values.extend(streamed.lines().filter_map(|row| parse(&row[ROW.captures(row)?.name("data")?.start()..]).ok()));
    Value::Array(values)
}
