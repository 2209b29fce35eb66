//! Takes one size of a graded pattern.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::{Block, blocks, note_left_out};
use super::convention::value;
use super::piece::piece;
use super::recognition::stated_unit;
use crate::import::ImportOptions;
use crate::import::curves::Curves;
use crate::import::meaning::group::{Group, Sorted};
use crate::import::notes::{Notes, Omission};
use crate::import::order::without_zero_decimals;
use crate::model::Remedy;
use crate::model::names::{fold_case, quoted};
use crate::{Error, ErrorKind, Notice, NoticeKind};

/// Enough for any size range, in a message that stays readable.
const MOST_SIZES_LISTED: usize = 40;

pub(in crate::import) fn pieces(curves: &mut Curves, options: &ImportOptions) -> Result<Sorted, Error> {
    let is_unit_stated = options.units.is_some() || stated_unit(curves).is_some();
    let mut blocks = blocks(curves);
    let mut sizes = Vec::new();
    let mut seen = BTreeSet::new();
    for size in blocks.iter().filter_map(|block| block.identity.size.as_ref()) {
        if seen.insert(fold_case(size)) {
            sizes.push(size.clone());
        }
    }
    let sample = sample_size(&blocks, &sizes, curves, options);
    let size = match &options.size {
        Some(wanted) => Some(find_size(&sizes, wanted).ok_or_else(|| no_such_size(wanted, &sizes))?),
        None => sample.clone(),
    };
    doubt_unclear_unit(curves, is_unit_stated);
    keep_size(&mut blocks, size.as_deref(), sample.as_deref(), &mut curves.notes);
    if let Some(size) = size.as_ref().filter(|_| sizes.len() > 1 && options.size.is_none()) {
        let cause = format!("took size {} of {} sizes", quoted(size), sizes.len());
        let remedy = Remedy::new("You can choose another size.").by(&["size"]).with_flags("--size takes another.");
        curves.notes.add(Notice::note(NoticeKind::Pattern, cause).with_remedy(remedy));
    }
    let groups =
        blocks.into_iter().map(|block| piece(block, curves, options)).collect::<Result<Vec<Group>, Error>>()?;
    Ok(Sorted { groups, sizes, size })
}

fn doubt_unclear_unit(curves: &mut Curves, is_unit_stated: bool) {
    let cause = match value(&curves.labels, "UNITS") {
        _ if curves.unit.is_assumed() => "the pattern does not say whether it is in millimetres or inches".into(),
        Some(unknown) if !is_unit_stated => {
            format!("the pattern's unit {} is not known, so it is read in {}", quoted(unknown), curves.unit)
        }
        _ => return,
    };
    let remedy = Remedy::new("Give the unit.").by(&["units"]).with_flags("Give --units.");
    curves.notes.add(Notice::doubt(NoticeKind::AssumedUnit, cause, remedy));
}

/// A spreadsheet may write the size 38 as `38.0`. That counts only where the pattern has no size of the very name.
fn find_size(sizes: &[String], wanted: &str) -> Option<String> {
    let named = |name: &str| sizes.iter().find(|size| fold_case(size) == fold_case(name)).cloned();
    named(wanted).or_else(|| named(&without_zero_decimals(wanted)?))
}

/// `None` if no piece comes in several sizes and none is called the sample, so that all are taken.
fn sample_size(blocks: &[Block], sizes: &[String], curves: &mut Curves, options: &ImportOptions) -> Option<String> {
    let stated = value(&curves.labels, "SAMPLESIZE");
    if let Some(sample) = stated.and_then(|stated| find_size(sizes, stated)) {
        return Some(sample);
    }
    if let [only] = sizes {
        return Some(only.clone());
    }
    if sizes_by_name(blocks).values().all(|own| own.len() == 1) {
        return None;
    }
    // Often only the sample's blocks state a quantity.
    let counted: BTreeSet<&String> =
        blocks.iter().filter(|block| block.is_counted).filter_map(|block| block.identity.size.as_ref()).collect();
    // A sample size that the pattern does not have is as little help as none.
    if (counted.len() != 1 || stated.is_some()) && options.size.is_none() {
        let cause = "the pattern names none of its sizes as the sample";
        let remedy = Remedy::new("Choose a size.").by(&["size"]).with_flags("Choose one with --size.");
        curves.notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy));
    }
    counted.first().copied().or(sizes.first()).cloned()
}

/// The folded sizes of each piece. `None` stands for a block that states none.
fn sizes_by_name(blocks: &[Block]) -> BTreeMap<Option<String>, BTreeSet<Option<String>>> {
    let mut sizes: BTreeMap<Option<String>, BTreeSet<Option<String>>> = BTreeMap::new();
    for Block { identity, .. } in blocks {
        sizes.entry(identity.name.clone()).or_default().insert(identity.size.as_deref().map(fold_case));
    }
    sizes
}

/// A piece that is not graded serves every size.
fn keep_size(blocks: &mut Vec<Block>, size: Option<&str>, sample: Option<&str>, notes: &mut Notes) {
    let Some(size) = size else { return };
    let wanted = Some(fold_case(size));
    let sample = sample.map(fold_case);
    let sizes_of = sizes_by_name(blocks);
    blocks.retain(|block| {
        let own = block.identity.size.as_deref().map(fold_case);
        if own == wanted {
            return true;
        }
        let sizes_of_piece = &sizes_of[&block.identity.name];
        let lacks_wanted = !sizes_of_piece.contains(&wanted);
        let is_graded = sizes_of_piece.len() > 1;
        let name = block.identity.quoted_name();
        // The block without a size, among graded ones, is the sample.
        let is_sample = own.is_none() || own == sample;
        if lacks_wanted && is_sample && (!is_graded || wanted == sample) {
            if own.is_some() {
                let cause = format!("the piece {name} is not graded, and is taken in its only size");
                notes.remark(NoticeKind::Pattern, cause);
            }
            return true;
        }
        let has_stand_in = sizes_of_piece.contains(&None) && wanted == sample;
        // One doubt is enough for a piece.
        let is_first_size = sizes_of_piece.first() == Some(&own);
        if lacks_wanted && is_graded && !has_stand_in && is_first_size {
            let cause = format!("the piece {name} has no size {}, and is left out", quoted(size));
            let remedy = Remedy::new("Choose another size.").by(&["size"]).with_flags("Choose another with --size.");
            notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy));
        }
        note_left_out(&block.strokes, Omission::OtherSize, notes);
        false
    });
}

pub(in crate::import) fn no_such_size(wanted: &str, sizes: &[String]) -> Error {
    let names: Vec<String> = sizes.iter().take(MOST_SIZES_LISTED).map(|size| quoted(size)).collect();
    let remedy = match names.is_empty() {
        true => Remedy::new("It is no graded pattern, so choose no size.")
            .with_flags("It is no graded pattern; leave --size out."),
        false => Remedy::new(format!("Its sizes are {}.", names.join(", "))),
    };
    Error::new(ErrorKind::NoSuchSize, format!("the drawing has no size {}", quoted(wanted)), remedy.by(&["size"]))
}
