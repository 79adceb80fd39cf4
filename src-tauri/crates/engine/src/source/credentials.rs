//! A source's headers and token. What is secret in them is stored as `env:VARIABLE` or `keyring:NAME`.

use std::hash::{BuildHasher, RandomState};

use reqwest::header::{AUTHORIZATION, HeaderMap, HeaderName, HeaderValue};

use super::Settings;
use crate::Engine;
use crate::error::{Code, Error, Result};
use crate::secrets::from_environment;

/// Headers whose values are stored as they are. Any other may hold a secret.
const PLAIN_HEADERS: [&str; 3] = ["accept", "accept-language", "referer"];
/// A source can name no other secret in the keyring than those that were kept for sources.
const KEYRING_PREFIX: &str = "keyring:source-";

/// A value may lead up to its secret's name, as in `Bearer env:TOKEN`.
fn split(value: &str) -> (&str, &str) {
    value.split_at(value.rfind(' ').map_or(0, |space| space + 1))
}

fn is_named(value: &str) -> bool {
    let (_, last) = split(value);
    last.starts_with("env:") || last.starts_with(KEYRING_PREFIX)
}

fn is_in_the_clear(header: &str, value: &str) -> bool {
    let header = header.to_ascii_lowercase();
    !is_named(value) && !PLAIN_HEADERS.contains(&header.as_str()) && !header.ends_with("-version")
}

impl Settings {
    pub(super) fn validate_headers(&self) -> Result<()> {
        for (name, value) in self.credentials() {
            if HeaderName::try_from(name).is_err() || HeaderValue::try_from(value).is_err() {
                return Err(Error::invalid(format!("headers has {name:?}, whose name or value cannot be sent.")));
            }
        }
        Ok(())
    }

    /// These settings, less the secrets that they hold in the clear.
    pub(crate) fn without_secrets(&self) -> Settings {
        self.without(is_in_the_clear)
    }

    /// These settings, less the secrets that they name.
    pub(super) fn without_named_secrets(&self) -> Settings {
        self.without(|_, value| is_named(value))
    }

    /// These settings, less the names that mean something on this machine alone.
    pub(super) fn without_keyring_names(&self) -> Settings {
        self.without(|_, value| split(value).1.starts_with(KEYRING_PREFIX))
    }

    fn without(&self, is_unwanted: impl Fn(&str, &str) -> bool) -> Settings {
        let mut settings = self.clone();
        settings.headers.retain(|name, value| !is_unwanted(name, value));
        settings.token.take_if(|token| is_unwanted("token", token));
        settings
    }

    fn credentials(&self) -> impl Iterator<Item = (&str, &String)> {
        self.headers
            .iter()
            .map(|(name, value)| (name.as_str(), value))
            .chain(self.token.iter().map(|token| ("token", token)))
    }

    fn keyring_names(&self) -> impl Iterator<Item = &str> {
        self.credentials()
            .map(|(_, value)| split(value).1)
            .filter(|last| last.starts_with(KEYRING_PREFIX))
            .filter_map(|last| last.strip_prefix("keyring:"))
    }
}

impl Engine {
    /// The headers to send, with their secrets looked up.
    pub(crate) async fn headers_of(&self, settings: &Settings) -> Result<HeaderMap> {
        let settings = settings.clone();
        self.blocking(move |engine| engine.look_up_headers(&settings)).await
    }

    /// It may wait for the keyring.
    fn look_up_headers(&self, settings: &Settings) -> Result<HeaderMap> {
        let mut headers = HeaderMap::new();
        let token = settings.token.iter().map(|token| (AUTHORIZATION.as_str(), format!("Bearer {token}")));
        for (name, value) in settings.headers.iter().map(|(name, value)| (name.as_str(), value.clone())).chain(token) {
            let unusable = || {
                Error::new(Code::SecretMissing, format!("The value of the header {name} cannot be sent. Set it again."))
            };
            let mut value = HeaderValue::try_from(self.reveal(&value)?).map_err(|_| unusable())?;
            value.set_sensitive(true);
            headers.insert(HeaderName::try_from(name).map_err(|_| unusable())?, value);
        }
        Ok(headers)
    }

    fn reveal(&self, value: &str) -> Result<String> {
        let (lead, last) = split(value);
        let secret = match last.split_once(':').filter(|_| is_named(value)) {
            Some(("env", variable)) => from_environment(variable)?,
            Some((_, name)) => self.secrets.get(name)?.ok_or_else(|| {
                Error::new(
                    Code::SecretMissing,
                    "The source's secret is no longer in the keyring. Edit the source, and enter it again.",
                )
            })?,
            None => last.to_owned(),
        };
        Ok(format!("{lead}{secret}"))
    }

    /// Moves the secrets that are in the clear to the keyring, and has `store` keep the settings that name them.
    pub(super) fn with_secrets_kept<T>(
        &self,
        given: &Settings,
        store: impl FnOnce(&Settings) -> Result<T>,
    ) -> Result<T> {
        let mut settings = given.clone();
        let headers = settings.headers.iter_mut().map(|(name, value)| (name.as_str(), value));
        let mut in_the_clear = headers
            .chain(settings.token.iter_mut().map(|token| ("token", token)))
            .filter(|(name, value)| is_in_the_clear(name, value));
        let kept = in_the_clear.try_for_each(|(name, value)| {
            let reference = format!("{KEYRING_PREFIX}{:016x}", RandomState::new().hash_one(name));
            self.secrets.set(&reference["keyring:".len()..], value)?;
            *value = reference;
            Ok(())
        });
        kept.and_then(|()| store(&settings)).or_else(|error| self.forget_unused_secrets(&settings).and(Err(error)))
    }

    /// Deletes those secrets of `settings` that no stored source names.
    pub(super) fn forget_unused_secrets(&self, settings: &Settings) -> Result<()> {
        for name in settings.keyring_names() {
            let (live, removed) = self.store.read(|db| Ok((db.sources()?, db.removed_sources()?)))?;
            let mut stored = live.iter().chain(removed.iter().map(|(source, _)| source));
            if !stored.any(|source| source.settings.keyring_names().any(|used| used == name)) {
                // A locked keyring keeps a secret that nothing names, which is no reason to refuse the change.
                let _ = self.secrets.delete(name);
            }
        }
        Ok(())
    }
}
