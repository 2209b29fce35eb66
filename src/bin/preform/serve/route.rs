//! The routes that run a job, and what each takes.

use preform_nest::job::{Format, Key};

use crate::flags;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Nest,
    Plan,
    Quote,
    Inspect,
    Verify,
    Export,
    Fill,
}

/// What the parameter `format` asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum AnswerForm {
    One(Format),
    /// The JSON, with every text file in it.
    All,
    /// Every file, in one archive.
    Zip,
}

/// By their names as `format`. Each route has the first few.
const FORMS: [(&str, AnswerForm); 8] = [
    ("json", AnswerForm::One(Format::Json)),
    ("svg", AnswerForm::One(Format::Svg)),
    ("all", AnswerForm::All),
    ("dxf", AnswerForm::One(Format::Dxf)),
    ("csv", AnswerForm::One(Format::TapeCsv)),
    ("tape-svg", AnswerForm::One(Format::TapeSvg)),
    ("pdf", AnswerForm::One(Format::Pdf)),
    ("zip", AnswerForm::Zip),
];

impl Route {
    pub const ALL: [Self; 7] =
        [Self::Nest, Self::Plan, Self::Quote, Self::Inspect, Self::Verify, Self::Export, Self::Fill];

    /// That of the subcommand which does the same.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nest => "nest",
            Self::Plan => "plan",
            Self::Quote => "quote",
            Self::Inspect => "inspect",
            Self::Verify => "verify",
            Self::Export => "export",
            Self::Fill => "fill",
        }
    }

    pub fn path(self) -> String {
        format!("/v1/{}", self.name())
    }

    pub fn searches(self) -> bool {
        matches!(self, Self::Nest | Self::Plan | Self::Quote | Self::Fill)
    }

    pub fn takes_an_order(self) -> bool {
        matches!(self, Self::Plan | Self::Quote | Self::Fill)
    }

    /// Whether it makes new files from a layout DXF.
    pub fn reworks(self) -> bool {
        matches!(self, Self::Export | Self::Fill)
    }

    /// Whether its input is a layout DXF, whose record comes before the server's defaults.
    pub fn reads_a_layout(self) -> bool {
        self == Self::Verify || self.reworks()
    }

    /// Those that are no settings of a job.
    pub fn own_parameters(self) -> &'static [&'static str] {
        match self {
            Self::Nest | Self::Plan => &["name", "format", "table"],
            Self::Quote => &["name", "format", "quantities", "item"],
            Self::Inspect | Self::Verify | Self::Export | Self::Fill => &["name", "format"],
        }
    }

    pub fn forms(self) -> &'static [(&'static str, AnswerForm)] {
        match self {
            Self::Nest | Self::Plan | Self::Export | Self::Fill => &FORMS,
            Self::Quote | Self::Inspect | Self::Verify => &FORMS[..3],
        }
    }

    pub fn form_names(self) -> Vec<&'static str> {
        self.forms().iter().map(|(name, _)| *name).collect()
    }

    /// The settings of its subcommand, but for those that concern the server's own machine or name a file on it.
    pub fn keys(self) -> impl Iterator<Item = &'static Key> {
        let is_withheld = move |key: &Key| {
            matches!(key.name, "out" | "threads" | "rates" | "keep-out")
                || (self == Self::Plan && key.name == "quantity")
        };
        Key::all().iter().filter(move |key| flags::takes(self.name(), key) && !is_withheld(key))
    }
}
