//! Settings by name, from one source or from several that lie over each other.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use super::key::{Key, ValueKind};
use super::precedence::Precedence;
use super::values::Settings;
use crate::model::Remedy;
use crate::model::names::quoted;
use crate::{Error, ErrorKind, Notice};

/// What a source such as the flags, a settings file or a URL says. Each value is checked as it is added. Sources
/// are laid over each other with [`Self::over`], and a later one can unset what an earlier one set.
///
/// ```
/// use preform_nest::job::Overrides;
///
/// let shop = Overrides::from_toml(b"clearance = 33\nlayup = '[0/90]s'\nlayer = 'CUT'")?;
/// let request = Overrides::parse([("spacing", "50"), ("layup", "none"), ("unset", "layer")])?;
/// let settings = request.over(&shop).settings();
/// assert_eq!((settings.spacing_mm, settings.edge_margin_mm), (Some(50.0), Some(33.0)));
/// assert!(settings.layup.is_none() && settings.import.layers.is_empty());
/// # Ok::<(), preform_nest::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overrides {
    /// Each key has one at most. They are applied in this order.
    assignments: Vec<Assignment>,
    /// What a settings file says of single drawings, by their names in an order.
    pub(super) of_drawings: BTreeMap<String, Overrides>,
    /// The settings file among the sources.
    pub(super) file: Option<PathBuf>,
    /// About how that file was read.
    pub(super) notices: Vec<Notice>,
}

#[derive(Clone, Debug)]
struct Assignment {
    key: &'static Key,
    /// None of them if the key is unset.
    values: Vec<OsString>,
    /// `None` where it only takes back what an earlier source said.
    precedence: Option<Precedence>,
}

impl Assignment {
    /// Itself, unless it names files that add to those of `base`.
    fn added_to(&self, base: &Overrides) -> Self {
        let adds_up = self.key.takes == ValueKind::Files && !self.values.is_empty();
        let earlier = base.assignments.iter().filter(|earlier| adds_up && earlier.key.name == self.key.name);
        let further = earlier.flat_map(|earlier| &earlier.values).filter(|file| !self.values.contains(file));
        Self { values: further.chain(&self.values).cloned().collect(), ..self.clone() }
    }
}

impl PartialEq for Assignment {
    fn eq(&self, other: &Self) -> bool {
        self.key.name == other.key.name && self.values == other.values
    }
}

impl Overrides {
    /// The name under which a source lists the keys that it unsets.
    pub const UNSET: &str = "unset";

    /// From names and values.
    ///
    /// # Errors
    /// As [`Self::add`].
    pub fn parse<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, Error> {
        let mut overrides = Self::default();
        for (name, value) in pairs {
            overrides.add(name, value)?;
        }
        Ok(overrides)
    }

    /// Adds a value for the [`Key`] of this name. Under the name [`Self::UNSET`], the value is a key to unset.
    ///
    /// # Errors
    /// [`ErrorKind::InvalidSetting`] for an unknown key, a value that it does not take, or a second value where it
    /// takes one.
    pub fn add(&mut self, name: &str, value: impl AsRef<OsStr>) -> Result<(), Error> {
        let value = value.as_ref();
        if name == Self::UNSET {
            let key = known_key(&value.to_string_lossy())?;
            return self.assign(Assignment { key, values: Vec::new(), precedence: None });
        }
        let key = known_key(name)?;
        key.check(value)?;
        let values = if key.is_unset_by(value) { Vec::new() } else { vec![value.into()] };
        self.assign(Assignment { key, values, precedence: Some(Precedence::OverRecord) })
    }

    fn assign(&mut self, assignment: Assignment) -> Result<(), Error> {
        let key = assignment.key;
        let Some(earlier) = self.assignments.iter_mut().find(|earlier| earlier.key.name == key.name) else {
            self.assignments.push(assignment);
            self.assignments
                .sort_by_key(|assignment| Key::all().iter().position(|key| key.name == assignment.key.name));
            return Ok(());
        };
        if !key.takes.is_list() || assignment.values.is_empty() || earlier.values.is_empty() {
            let remedy = Remedy::new("Give it once.").by(&[key.name]);
            return Err(Error::new(ErrorKind::InvalidSetting, format!("`{}` is set twice", key.name), remedy));
        }
        earlier.values.extend(assignment.values);
        Ok(())
    }

    /// Whether the key of this name has a value.
    pub fn sets(&self, name: &str) -> bool {
        self.assignments.iter().any(|assignment| assignment.key.name == name && !assignment.values.is_empty())
    }

    /// These, with `base` filling in the keys that they do not name. Files of areas to keep out of are added up, so
    /// that naming today's damaged spot cannot lose the machine's clamps.
    #[must_use]
    pub fn over(&self, base: &Self) -> Self {
        let mut layered = base.only(|key| self.assignments.iter().all(|own| own.key.name != key.name));
        layered.assignments.extend(self.assignments.iter().map(|own| own.added_to(base)));
        layered.of_drawings.extend(self.of_drawings.clone());
        layered.file = self.file.clone().or(layered.file);
        layered.notices.extend_from_slice(&self.notices);
        layered
    }

    /// The same, for a source that knows nothing of the layout at hand, such as a server's defaults. When a layout DXF
    /// is read back, what it records then comes first.
    #[must_use]
    pub fn yielding_to_layouts(mut self) -> Self {
        for assignment in &mut self.assignments {
            assignment.precedence = assignment.precedence.and(Some(Precedence::UnderRecord));
        }
        self
    }

    /// Drops all other keys, also from the sections for single drawings. That is how a flag overrides such a section.
    pub(super) fn only(&self, is_kept: impl Fn(&Key) -> bool) -> Self {
        let mut kept = self.clone();
        kept.assignments.retain(|assignment| is_kept(assignment.key));
        for of_drawing in kept.of_drawings.values_mut() {
            of_drawing.assignments.retain(|assignment| is_kept(assignment.key));
        }
        kept
    }

    /// The default settings, with these applied. See [`Settings::validate`] for whether they make sense together.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings {
            of_drawings: self.of_drawings.clone(),
            file: self.file.clone(),
            notices: self.notices.clone(),
            ..Settings::default()
        };
        self.apply_to(&mut settings);
        settings
    }

    pub(crate) fn apply_to(&self, settings: &mut Settings) {
        for Assignment { key, values, precedence } in &self.assignments {
            if !values.is_empty() {
                let outcome = key.apply(settings, values);
                debug_assert!(outcome.is_ok(), "each value was checked when it was added");
            }
            if let Some(precedence) = *precedence {
                settings.precedences.note(key, precedence);
            }
        }
    }
}

pub(super) fn known_key(name: &str) -> Result<&'static Key, Error> {
    Key::named(name).ok_or_else(|| {
        let names: Vec<&str> = Key::all().iter().map(|key| key.name).collect();
        let cause = format!("unknown key `{}`", quoted(name).replace('"', ""));
        Error::new(ErrorKind::InvalidSetting, cause, format!("The keys are: {}.", names.join(", ")))
    })
}
