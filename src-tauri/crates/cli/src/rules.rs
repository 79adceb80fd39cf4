//! `rules`: the user's own.

use clap::{ArgGroup, Subcommand};
use triage_engine::{Action, Engine, NewRule, Result, Severity};

use crate::print::Rules;

#[derive(Subcommand)]
pub(crate) enum RuleAction {
    /// Add a rule. Stored entries are ranked again, with no alerts
    #[command(group(ArgGroup::new("action").required(true)))]
    Add {
        /// Whole words, in any letter case
        phrase: String,
        /// Make the entries that hold it at least this severe [default: BREAKING]
        #[arg(
            long,
            group = "action",
            value_name = "SEVERITY",
            num_args = 0..=1,
            require_equals = true,
            default_missing_value = "BREAKING"
        )]
        raise: Option<Severity>,
        /// Make them at most this severe [default: INFO]
        #[arg(
            long,
            group = "action",
            value_name = "SEVERITY",
            num_args = 0..=1,
            require_equals = true,
            default_missing_value = "INFO"
        )]
        lower: Option<Severity>,
        /// Keep them out of alerts, reports and counts
        #[arg(long, group = "action")]
        mute: bool,
        /// For this source alone
        #[arg(long, value_name = "NAME")]
        source: Option<String>,
    },
    /// List the rules
    List,
    /// Delete a rule
    Remove {
        /// Its id, from the list
        id: i64,
    },
}

pub(crate) fn execute(engine: &Engine, action: Option<RuleAction>) -> Result<Rules> {
    let rules = match action.unwrap_or(RuleAction::List) {
        RuleAction::List => engine.rules()?,
        RuleAction::Remove { id } => vec![engine.remove_rule(id)?],
        RuleAction::Add { phrase, raise, lower, source, .. } => {
            let (action, severity) = match (raise, lower) {
                (Some(severity), _) => (Action::Raise, severity),
                (_, Some(severity)) => (Action::Lower, severity),
                _ => (Action::Mute, Severity::Info),
            };
            vec![engine.add_rule(&NewRule { phrase, action, severity, source })?]
        }
    };
    Ok(Rules { rules })
}
