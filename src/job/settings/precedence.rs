//! Which settings overrule what a layout DXF records. Those that are given do, as flags are. A settings file that only
//! happens to lie nearby does not, and neither do a server's defaults.

use std::collections::BTreeMap;

use super::key::Key;
use super::values::Settings;
use crate::layout_dxf::record::Record;
use crate::{DxfOptions, Error, Tape, VerifyOptions};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Precedence {
    OverRecord,
    UnderRecord,
}

/// Of each setting that was given by its key.
#[derive(Clone, Debug, Default)]
pub(crate) struct Precedences(BTreeMap<&'static str, Precedence>);

impl Precedences {
    pub(super) fn note(&mut self, key: &'static Key, precedence: Precedence) {
        let names = if key.name == "clearance" { &["spacing", "edge-margin"][..] } else { &[key.name] };
        self.0.extend(names.iter().map(|&name| (name, precedence)));
    }
}

/// Settings with equal values are equal, however they were given.
impl PartialEq for Precedences {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Settings {
    /// A field that a program has set itself counts as given, unless it `is_default`.
    fn overrules_record(&self, key: &str, is_default: bool) -> bool {
        self.precedences.0.get(key).map_or(!is_default, |&precedence| precedence == Precedence::OverRecord)
    }

    fn if_overruling<T: Copy>(&self, key: &str, own: Option<T>) -> Option<T> {
        own.filter(|_| self.overrules_record(key, false))
    }

    /// With every rule that is set.
    pub(crate) fn verify_options(&self) -> Result<VerifyOptions, Error> {
        let is_switched_off = self.keep_out_files.is_empty() && self.overrules_record("keep-out", true);
        Ok(VerifyOptions {
            diameter_mm: self.table_diameter_mm,
            spacing_mm: self.spacing_mm,
            edge_margin_mm: self.edge_margin_mm,
            rotation: self.rotation,
            keep_out: self.read_keep_out()?,
            ignore_recorded_keep_out: is_switched_off,
        })
    }

    /// With only the rules that overrule the layout's own. Areas to keep out of are added whatever their source, since a
    /// spot may have been damaged after the layout was made.
    pub(crate) fn read_back_options(&self) -> Result<VerifyOptions, Error> {
        Ok(VerifyOptions {
            diameter_mm: self.if_overruling("table-diameter", self.table_diameter_mm),
            spacing_mm: self.if_overruling("spacing", self.spacing_mm),
            edge_margin_mm: self.if_overruling("edge-margin", self.edge_margin_mm),
            rotation: self.if_overruling("rotation", self.rotation),
            ..self.verify_options()?
        })
    }

    /// How often a layout is laid whose file has `recorded` that.
    pub(crate) fn repeat_over(&self, recorded: Option<usize>) -> Option<usize> {
        let own = self.repeat.map(usize::from);
        self.if_overruling("repeat", own).or(recorded).or(own)
    }

    /// The most parts of each kind that a fill adds. A quantity in a nearby file or a server's defaults is meant for nesting.
    pub(crate) fn fill_quantity(&self) -> Option<usize> {
        self.if_overruling("quantity", self.quantity).map(usize::from)
    }

    /// Whether [`Self::layup`] takes the place of those that a layout records. It does so also if it is `none`.
    pub(crate) fn overrules_layups(&self) -> bool {
        self.overrules_record("layup", self.layup.is_none())
    }

    /// These settings, with the tape and the kind of DXF that a layout records wherever they do not overrule those.
    pub(crate) fn over_record(&self, record: &Record) -> Self {
        let tape = record.tape.map_or(self.tape, |recorded| self.tape_over(&recorded));
        let dxf = record.dxf.as_ref().map_or(self.dxf.clone(), |recorded| DxfOptions {
            version: self.choose("dxf-version", &self.dxf, recorded, |dxf| dxf.version),
            flatten: self.choose("flatten", &self.dxf, recorded, |dxf| dxf.flatten),
        });
        Self { tape, dxf, ..self.clone() }
    }

    fn tape_over(&self, recorded: &Tape) -> Tape {
        let own = &self.tape;
        Tape {
            width_mm: self.choose("tape-width", own, recorded, |tape| tape.width_mm),
            step_mm: self.choose("tape-step", own, recorded, |tape| tape.step_mm),
            weight_gsm: self.choose("tape-weight", own, recorded, |tape| tape.weight_gsm),
            zone_coverage_percent: self.choose("zone-coverage", own, recorded, |tape| tape.zone_coverage_percent),
            min_course_mm: self.choose("tape-min-course", own, recorded, |tape| tape.min_course_mm),
            min_gap_mm: self.choose("tape-min-gap", own, recorded, |tape| tape.min_gap_mm),
        }
    }

    /// One `field` of the `own` options or of the `recorded` ones. `key` is that field's.
    fn choose<Options: Default, T: PartialEq>(
        &self,
        key: &str,
        own: &Options,
        recorded: &Options,
        field: fn(&Options) -> T,
    ) -> T {
        let is_default = field(own) == field(&Options::default());
        field(if self.overrules_record(key, is_default) { own } else { recorded })
    }
}
