//! Whether an input is an order, and the way from one to its items: as CSV, as a workbook, or in an archive.

use super::archive::{JobArchive, TEXT_EXTENSIONS, WORKBOOK_EXTENSIONS};
use super::deadline::Deadline;
use super::drawings::Drawings;
use super::input::Input;
use super::inspection::Inspection;
use super::items::{Items, OrderReader};
use super::run::Job;
use crate::import::archive::is_zip;
use crate::import::format::has_known_format;
use crate::import::{OrderFile, about_sheet};
use crate::model::checksum;
use crate::{Error, OrderSheet};

/// A file with such an extension that is no drawing was meant as an order, so the order's error is the one to give.
fn is_extension_of_order(extension: &str) -> bool {
    TEXT_EXTENSIONS.contains(&extension) || WORKBOOK_EXTENSIONS.contains(&extension) || extension == "zip"
}

impl Job<'_> {
    /// `None` if `input` is an order, or was meant as one.
    pub(super) fn inspect_unless_order(&self, input: &Input) -> Result<Option<Inspection>, Error> {
        if is_zip(input.bytes()) || OrderSheet::is_recognised(input.bytes()) {
            return Ok(None);
        }
        let inspection = self.inspect(input);
        let Err(as_drawing) = &inspection.drawing else { return Ok(Some(inspection)) };
        // It is neither, so the name tells which was meant. Without one, what is in no known format is an order.
        let was_meant_as_order = match input.extension().as_str() {
            "" => !has_known_format(input.bytes()),
            extension => is_extension_of_order(extension),
        };
        if was_meant_as_order { Ok(None) } else { Err(as_drawing.clone()) }
    }

    pub(super) fn read_order(
        &self,
        order: &Input,
        drawings: Drawings,
        deadline: &Deadline<'_>,
    ) -> Result<Items, Error> {
        let items = match JobArchive::open(order, self.most_unpacked_bytes, deadline)? {
            Some(JobArchive { order_name, mut sheet, drawings: packed }) => {
                sheet.notices.extend(drawings.notices());
                let packed = packed.with_default_layup(drawings.default_layup);
                self.read_rows(sheet, packed, deadline).map_err(|error| error.about(&order_name))?
            }
            None => {
                let sheet = OrderSheet::from_bytes_and_drawings(order.bytes(), |name| drawings.has(name))?;
                self.read_rows(sheet, drawings, deadline)?
            }
        };
        if self.settings.strict {
            Error::require_no_doubt("the order is doubtful: ", &items.notices)?;
        }
        let file = OrderFile { name: order.name().into(), sha256: checksum::sha256(order.bytes()) };
        Ok(Items { order: Some(file), ..items })
    }

    fn read_rows(&self, sheet: OrderSheet, drawings: Drawings, deadline: &Deadline<'_>) -> Result<Items, Error> {
        let sheet_name = sheet.sheet_name.clone();
        let items = OrderReader::new(self.settings, drawings).read(sheet, deadline, self.most_edges);
        items.map_err(|error| about_sheet(error, sheet_name.as_deref()))
    }
}
