//! The geometry of each shape that appears, read once however often it does.

use super::cascade::Cascade;
use super::instances::{Instance, Shown};
use super::page::Page;
use super::proxy::Proxy;
use super::shapes::{self, Step};
use super::xml::Xml;
use crate::Error;
use crate::import::format::malformed;
use crate::import::limits::VERTICES;

pub(super) struct Outlines {
    /// `None` for an original that appears nowhere.
    by_original: Vec<Option<Vec<Step>>>,
}

impl Outlines {
    pub fn read(xml: &Xml<'_>, proxy: &Proxy<'_, '_>, page: &Page, shown: &Shown) -> Result<Self, Error> {
        let mut by_original: Vec<Option<Vec<Step>>> = proxy.originals.iter().map(|_| None).collect();
        let cascade = Cascade::new(&proxy.sheet);
        let mut instances: Vec<&Instance> =
            shown.instances.iter().chain(shown.clips.iter().flat_map(|clip| &clip.shapes)).collect();
        // Those that count go first: a fault in the others does not matter.
        instances.sort_by_key(|instance| instance.omission.is_some());
        let mut vertices = 0;
        for instance in instances {
            let node = proxy.originals[instance.original];
            let slot = &mut by_original[instance.original];
            if slot.is_none() {
                let steps = shapes::steps(node, page, &cascade);
                if let Err(fault) = &steps
                    && instance.omission.is_none()
                {
                    let element = node.tag_name().name();
                    return Err(malformed(format!("in the <{element}> at line {}, {fault}", xml.line_of(node))));
                }
                *slot = Some(steps.unwrap_or_default());
            }
            vertices += slot.as_ref().map_or(0, |steps| steps.len().saturating_sub(1));
            VERTICES.check(vertices)?;
        }
        Ok(Self { by_original })
    }

    pub fn of(&self, instance: &Instance) -> &[Step] {
        self.by_original[instance.original].as_deref().unwrap_or_default()
    }

    /// How many shapes appear nowhere, although they are no mere definitions.
    pub fn count_undisplayed(&self, proxy: &Proxy<'_, '_>) -> usize {
        let absent = proxy.originals.iter().zip(&self.by_original).filter(|(_, steps)| steps.is_none());
        let definitions = ["defs", "symbol", "clipPath", "mask"];
        absent.filter(|(node, _)| !node.ancestors().any(|above| definitions.contains(&above.tag_name().name()))).count()
    }
}
