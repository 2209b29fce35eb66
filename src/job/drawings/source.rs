//! What the rows of an order can name.

use std::path::{Path, PathBuf};

use super::enclosed::Enclosed;
use super::folder::Folder;
use crate::job::input::Input;
use crate::job::settings::{Configuration, Settings};
use crate::{Error, Layup, Notice};

/// Where the drawings are that the rows of an order name. A name may differ from the row's in letter case, as
/// long as only one drawing fits. An order that comes in a ZIP takes only the drawings of that archive.
#[derive(Debug)]
pub struct Drawings {
    place: Place,
    /// For a drawing that gets a layup neither from its row nor from its settings.
    pub(in crate::job) default_layup: Option<Layup>,
}

#[derive(Debug)]
enum Place {
    Folder(Folder),
    Enclosed(Enclosed),
}

impl Drawings {
    /// These inputs and nothing else, so that no row can make the job open a file. An input may lack the folders
    /// that its row names, or have further ones before them.
    pub fn among(inputs: Vec<Input>) -> Self {
        Self::at(Place::Enclosed(Enclosed::new(inputs, false)))
    }

    /// `inputs` are named by their paths from the order's folder.
    pub(in crate::job) fn in_archive(inputs: Vec<Input>) -> Self {
        Self::at(Place::Enclosed(Enclosed::new(inputs, true)))
    }

    /// Files, by their paths from `folder`. They are read with the job's settings.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self::at(Place::Folder(Folder::new(folder.into())))
    }

    /// Files, by their paths from the folder of `order`, or with `None` from the current one. Each is read with
    /// the settings of `configuration` for the order, over the import settings and the layup of its own
    /// `preform.toml`.
    pub fn configured(configuration: &Configuration, order: Option<&Path>) -> Self {
        Self::at(Place::Folder(Folder::configured(configuration.clone(), order)))
    }

    fn at(place: Place) -> Self {
        Self { place, default_layup: None }
    }

    pub(in crate::job) fn with_default_layup(self, default_layup: Option<Layup>) -> Self {
        Self { default_layup, ..self }
    }

    /// Whether there is a drawing that a row could call `name`.
    pub(in crate::job) fn has(&self, name: &str) -> bool {
        match &self.place {
            Place::Folder(folder) => folder.has(name),
            Place::Enclosed(enclosed) => enclosed.has(name),
        }
    }

    /// The drawing that a row calls `name`.
    pub(in crate::job) fn open(&mut self, name: &str) -> Result<Input, Error> {
        let input = match &mut self.place {
            Place::Folder(folder) => folder.open(name)?,
            Place::Enclosed(enclosed) => enclosed.open(name)?,
        };
        Ok(input.renamed(name))
    }

    /// `None` if the job's settings apply to it.
    pub(in crate::job) fn own_settings(&mut self, name: &str) -> Result<Option<Settings>, Error> {
        match &mut self.place {
            Place::Folder(folder) => folder.own_settings(name),
            Place::Enclosed(_) => Ok(None),
        }
    }

    /// A note if some were given that no row has named, and a doubt for each that was not where its row says.
    pub(in crate::job) fn notices(&self) -> Vec<Notice> {
        match &self.place {
            Place::Folder(_) => Vec::new(),
            Place::Enclosed(enclosed) => enclosed.notices(),
        }
    }
}
