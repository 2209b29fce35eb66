//! What to do about an error or a notice.

/// A remedy is worded twice where settings would do it. A person at the command line needs the flags, and a page
/// or a webshop has controls of its own, so it needs plain words and the keys of the settings.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Remedy {
    /// Whole sentences that name no flag.
    pub plain: String,
    /// The same advice for the command line.
    pub with_flags: String,
    /// The keys of the settings that would do it, such as `part`.
    pub settings: Vec<&'static str>,
}

impl Remedy {
    /// Advice that reads the same for everyone.
    pub fn new(plain: impl Into<String>) -> Self {
        let plain = plain.into();
        Self { with_flags: plain.clone(), plain, settings: Vec::new() }
    }

    /// Closes the refusal of an input that has a doubt.
    pub fn if_read_rightly() -> Self {
        Self::new("If it is read rightly as it is, allow doubts.")
            .by(&["strict"])
            .with_flags("If it is read rightly as it is, give --strict=false.")
    }

    /// Names the settings that would do it.
    pub fn by(self, settings: &[&'static str]) -> Self {
        Self { settings: settings.to_vec(), ..self }
    }

    /// Words it for the command line.
    pub fn with_flags(self, with_flags: impl Into<String>) -> Self {
        Self { with_flags: with_flags.into(), ..self }
    }

    /// This advice, and then `further`.
    pub fn and(mut self, further: Self) -> Self {
        // Several faults may have the same remedy.
        let is_repeat = self.plain.ends_with(&further.plain) && self.with_flags.ends_with(&further.with_flags);
        if !is_repeat {
            self.plain = join_sentences(&self.plain, &further.plain);
            self.with_flags = join_sentences(&self.with_flags, &further.with_flags);
        }
        for key in further.settings {
            if !self.settings.contains(&key) {
                self.settings.push(key);
            }
        }
        self
    }
}

impl From<&str> for Remedy {
    fn from(plain: &str) -> Self {
        Self::new(plain)
    }
}

impl From<String> for Remedy {
    fn from(plain: String) -> Self {
        Self::new(plain)
    }
}

fn join_sentences(first: &str, second: &str) -> String {
    format!("{first} {second}").trim().into()
}

/// A sentence without its capital and its full stop.
pub(super) fn as_clause(sentence: &str) -> String {
    let mut characters = sentence.trim_end_matches('.').chars();
    let initial = characters.next().map(|initial| initial.to_ascii_lowercase());
    initial.into_iter().chain(characters).collect()
}
