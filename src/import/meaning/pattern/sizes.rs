//! Takes one size of a graded pattern.

use super::blocks::{Block, blocks, count};
use super::convention::{stated_unit, value};
use super::piece::piece;
use crate::Notice;
use crate::import::ImportOptions;
use crate::import::curves::Curves;
use crate::import::format::quoted;
use crate::import::meaning::group::{Group, Sorted};
use crate::import::names::fold_case;
use crate::import::notes::{Notes, Omission};
use crate::import::order::without_zero_decimals;
use crate::model::Remedy;
use crate::{Error, ErrorKind, NoticeKind};
use std::collections::{BTreeMap, BTreeSet};

pub(in crate::import) fn pieces(curves: &mut Curves, options: &ImportOptions) -> Result<Sorted, Error> {
    let is_unit_stated = options.units.is_some() || stated_unit(curves).is_some();
    let mut blocks = blocks(curves);
    let (mut sizes, mut seen) = (Vec::new(), BTreeSet::new());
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
    if curves.unit.is_assumed() {
        let cause = "the pattern does not say whether it is in millimetres or inches";
        let remedy = Remedy::new("Give the unit.").by(&["units"]).with_flags("Give --units.");
        curves.notes.add(Notice::doubt(NoticeKind::AssumedUnit, cause, remedy));
    } else if let Some(stated) = value(&curves.labels, "UNITS").filter(|_| !is_unit_stated) {
        let cause = format!("the pattern's unit {} is not known, so it is read in {}", quoted(stated), curves.unit);
        let remedy = Remedy::new("Give the unit.").by(&["units"]).with_flags("Give --units.");
        curves.notes.add(Notice::doubt(NoticeKind::AssumedUnit, cause, remedy));
    }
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
    if sizes.len() == 1 || sizes_by_name(blocks).values().all(|own| own.len() == 1) {
        return sizes.first().filter(|_| sizes.len() == 1).cloned();
    }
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
    let (wanted, sample, sizes_of) = (Some(fold_case(size)), sample.map(fold_case), sizes_by_name(blocks));
    blocks.retain(|block| {
        let (own, all) = (block.identity.size.as_deref().map(fold_case), &sizes_of[&block.identity.name]);
        let name = quoted(block.identity.name.as_deref().unwrap_or_default());
        // The block without a size, among graded ones, is the sample.
        let is_sample = own.is_none() || own == sample;
        let stands_in = is_sample && !all.contains(&wanted) && (all.len() == 1 || wanted == sample);
        if stands_in && own.is_some() {
            notes.remark(NoticeKind::Pattern, format!("the piece {name} is not graded, and is taken in its only size"));
        } else if !stands_in
            && !all.contains(&wanted)
            && all.len() > 1
            && all.first() == Some(&own)
            && !(all.contains(&None) && wanted == sample)
        {
            let cause = format!("the piece {name} has no size {}, and is left out", quoted(size));
            let remedy = Remedy::new("Choose another size.").by(&["size"]).with_flags("Choose another with --size.");
            notes.add(Notice::doubt(NoticeKind::Pattern, cause, remedy));
        }
        if own != wanted && !stands_in {
            count(&block.strokes, Omission::OtherSize, notes);
        }
        own == wanted || stands_in
    });
}

pub(in crate::import) fn no_such_size(wanted: &str, sizes: &[String]) -> Error {
    let names: Vec<String> = sizes.iter().take(40).map(|size| quoted(size)).collect();
    let remedy = match names.is_empty() {
        true => Remedy::new("It is no graded pattern, so choose no size.")
            .with_flags("It is no graded pattern; leave --size out."),
        false => Remedy::new(format!("Its sizes are {}.", names.join(", "))),
    };
    Error::new(ErrorKind::NoSuchSize, format!("the drawing has no size {}", quoted(wanted)), remedy.by(&["size"]))
}
