//! `llm`: the settings and the key for summaries.

use clap::Subcommand;
use triage_engine::{Engine, LlmEdit, Result};

use crate::print::Llm;
use crate::secret;

#[derive(Subcommand)]
pub(crate) enum LlmAction {
    /// Show the settings
    Show,
    /// Change the settings
    Set {
        /// Summarise what the app, `check`, `watch` and `serve` find. `run` goes by its own enableLlmSummary
        #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
        enabled: Option<bool>,
        /// An OpenAI-compatible endpoint, such as http://localhost:11434/v1
        #[arg(long, value_name = "URL")]
        base_url: Option<String>,
        /// The model's name
        #[arg(long)]
        model: Option<String>,
        /// The most summaries to ask for in a day
        #[arg(long, value_name = "N")]
        daily_cap: Option<u32>,
    },
    /// Read a key from standard input, and keep it in the keyring for the present endpoint
    Key {
        /// Delete that key instead
        #[arg(long)]
        remove: bool,
    },
    /// Have a sample entry summarised
    Test,
}

pub(crate) async fn execute(engine: &Engine, action: Option<LlmAction>) -> Result<Llm> {
    let sample = if matches!(action, Some(LlmAction::Test)) { Some(engine.test_llm().await?) } else { None };
    let settings = match action.unwrap_or(LlmAction::Show) {
        LlmAction::Show | LlmAction::Test => engine.llm_settings()?,
        LlmAction::Set { enabled, base_url, model, daily_cap } => {
            engine.edit_llm(LlmEdit { enabled, base_url, model, daily_cap, key: None })?
        }
        LlmAction::Key { remove } => engine.edit_llm(LlmEdit {
            key: Some(if remove { String::new() } else { secret::read("key")? }),
            ..LlmEdit::default()
        })?,
    };
    Ok(Llm { settings, sample })
}
