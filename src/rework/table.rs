//! A layout that was read back, and what can be done to it.

use std::sync::Arc;

use super::outcome::ReworkedItem;
use crate::geometry::{Contour, Edge};
use crate::model::Remedy;
use crate::model::names::{quoted, quoted_list};
use crate::model::zone::unknown_zone;
use crate::nest::{Filler, Wanted};
use crate::verify::{ReadBack, ReadItem};
use crate::{Error, ErrorKind, Item, Kind, Layout, Layup, Notice, NoticeKind, Preform, Zone};

pub(crate) struct OpenTable {
    pub layout: Layout,
    /// How many tables are laid like this.
    pub repeat: usize,
    pub items: Vec<ReworkedItem>,
    pub notices: Vec<Notice>,
}

/// An item that the layout is to take in.
pub(crate) struct NewItem<'a> {
    pub item: &'a Item,
    pub amounts: Amounts,
}

/// How many parts of one item to make, on all tables that are laid like this.
#[derive(Clone, Copy)]
pub(crate) struct Amounts {
    /// `None` for as many as fit.
    pub quantity: Option<usize>,
    /// Beyond the quantity.
    pub most_extras: usize,
}

impl OpenTable {
    pub fn new(read: ReadBack, repeat: usize) -> Self {
        let ReadBack { layout, items, is_renumbered } = read;
        let item = |ReadItem { kind, layup }: ReadItem| {
            let kept = layout.count_of_item(kind.item);
            ReworkedItem { kept, ..unplaced(kind, layup) }
        };
        let items = items.into_iter().map(item).collect();
        let mut notices = Vec::new();
        if is_renumbered {
            let cause = "the parts' numbers had gaps, so they are counted anew in the same order";
            notices.push(Notice::note(NoticeKind::OddLayout, cause));
        }
        Self { layout, repeat, items, notices }
    }

    /// That of each of the layout's kinds; `None` unless each has one.
    pub fn layups(&self) -> Option<Vec<Layup>> {
        self.layups_on_table().map(|layup| layup.cloned()).collect()
    }

    /// The layup that all parts on the table have.
    pub fn common_layup(&self) -> Option<&Layup> {
        let mut layups = self.layups_on_table();
        let first = layups.next()?;
        first.filter(|_| layups.all(|layup| layup == first))
    }

    fn layups_on_table(&self) -> impl Iterator<Item = Option<&Layup>> + Clone {
        self.items.iter().filter(|item| item.kept + item.added > 0).map(|item| item.layup.as_ref())
    }

    /// Gives every item this layup, or none.
    pub fn replace_layups(&mut self, layup: Option<&Layup>) -> Result<(), Error> {
        let parts = || self.layout.kinds().iter().map(|kind| &*kind.preform);
        let mut zones = layup.into_iter().flat_map(Layup::zone_names);
        if let Some(name) = zones.find(|name| parts().all(|part| part.zone(name).is_none())) {
            let remedy = Remedy::new("A layout has its parts' zones from format 3 on.");
            return Err(unknown_zone(name, parts()).with_advice(remedy));
        }
        let replaced = self.layups_on_table().flatten().find(|&recorded| Some(recorded) != layup).cloned();
        if let Some(recorded) = replaced {
            let cause = format!("the parts get {}, where the file records {recorded}", in_words(layup));
            self.notices.push(Notice::note(NoticeKind::OddLayout, cause));
        }
        for item in &mut self.items {
            item.layup = layup.cloned();
        }
        Ok(())
    }

    /// Adds more of the items that the file records. `quantity` is for each of them.
    pub fn fill_with_own(&mut self, quantity: Option<usize>, filler: &Filler<'_>) {
        let amounts = Amounts { quantity, most_extras: 0 };
        let to_add: Vec<ItemToAdd> = (0..self.items.len()).map(|index| ItemToAdd { index, amounts }).collect();
        self.add_parts(&to_add, filler);
    }

    /// Adds parts of further items. `own_name` is for the part of a layout that has only one, which then needs a name.
    pub fn fill_with(&mut self, given: &[NewItem<'_>], own_name: &str, filler: &Filler<'_>) -> Result<(), Error> {
        let own_items = self.items.len();
        let mut to_add = Vec::new();
        let mut with_other_layup: Vec<&Item> = Vec::new();
        for (position, &NewItem { item, amounts }) in given.iter().enumerate() {
            let index = self.take_in(item);
            let taken_in = &mut self.items[index];
            taken_in.quantity = amounts.quantity;
            taken_in.left_over = amounts.quantity.unwrap_or(0);
            taken_in.given = Some(position);
            if item.may_join(self.layups_on_table(), filler.options.mix_layups) {
                to_add.push(ItemToAdd { index, amounts });
            } else {
                with_other_layup.push(item);
            }
        }
        if self.items.len() > own_items {
            self.name_the_nameless(own_name);
        }
        if !with_other_layup.is_empty() {
            let cause = self.why_not_shared(&with_other_layup);
            let remedy = self.how_to_share(with_other_layup[0]);
            if to_add.is_empty() {
                return Err(Error::new(ErrorKind::OtherLayup, cause, remedy));
            }
            self.notices.push(Notice::note(NoticeKind::LeftOver, cause).with_remedy(remedy));
        }
        self.add_parts(&to_add, filler);
        Ok(())
    }

    /// Returns its position among the table's items. More of what the table has already is no new item, since nobody could
    /// tell the two apart.
    fn take_in(&mut self, item: &Item) -> usize {
        let is_same = |own: &ReworkedItem| {
            own.given.is_none()
                && own.name.as_ref().is_none_or(|name| *name == item.name)
                && own.layup == item.layup
                && have_same_contours(&own.preform, &item.preform)
        };
        self.items.iter().position(is_same).unwrap_or_else(|| {
            let number = self.items.iter().map(|own| own.item + 1).max().unwrap_or(0);
            let kind = Kind { preform: Arc::clone(&item.preform), item: number, name: Some(item.name.clone()) };
            self.items.push(unplaced(kind, item.layup.clone()));
            self.items.len() - 1
        })
    }

    fn name_the_nameless(&mut self, name: &str) {
        for item in &mut self.items {
            item.name.get_or_insert_with(|| name.into());
        }
        self.layout.name_nameless_kinds(name);
    }

    /// Why the items `with_other_layup`, of which there is at least one, stay off the table.
    fn why_not_shared(&self, with_other_layup: &[&Item]) -> String {
        let has_several_layups = self.layups().is_some() && self.common_layup().is_none();
        let of_table = if has_several_layups { "other layups".into() } else { in_words(self.common_layup()) };
        let names = quoted_list(with_other_layup.iter().map(|item| &item.name));
        let first = with_other_layup[0];
        format!(
            "{names} cannot share the table: {} has {}, and the table's parts have {of_table}",
            quoted(&first.name),
            in_words(first.layup.as_ref())
        )
    }

    fn how_to_share(&self, item: &Item) -> Remedy {
        if self.layups().is_none() {
            Remedy::new("Give the layup of the table's parts.")
                .by(&["layup"])
                .with_flags("Give the layup of the table's parts with --layup.")
        } else if item.layup.is_none() {
            Remedy::new("Give a layup for the new parts.").by(&["layup"]).with_flags("Give --layup for the new parts.")
        } else {
            Remedy::new("Let layups mix, or give the table's layup.")
                .by(&["mix-layups", "layup"])
                .with_flags("Give --mix-layups, or the table's layup.")
        }
    }

    /// The quantities come first, all together. Then each item gets its extras, from the first down.
    fn add_parts(&mut self, to_add: &[ItemToAdd], filler: &Filler<'_>) {
        let with_extras: Vec<&ItemToAdd> = to_add.iter().filter(|asked| asked.amounts.most_extras > 0).collect();
        let filler = Filler { share_of_work: filler.share_of_work / (1 + with_extras.len()) as f64, ..*filler };
        let ordered = |asked: &ItemToAdd| self.wanted(asked, asked.amounts.quantity.unwrap_or(usize::MAX), false);
        self.layout = filler.fill(&self.layout, &to_add.iter().map(ordered).collect::<Vec<Wanted>>());
        self.count_added(to_add);
        for asked in with_extras {
            let Amounts { quantity, most_extras } = asked.amounts;
            let item = &self.items[asked.index];
            // The search has found no room for what was ordered, unless that is less than one part for each table.
            if item.left_over >= self.repeat || filler.control.should_stop() {
                continue;
            }
            let still_allowed = quantity.unwrap_or(0).saturating_add(most_extras) - item.added * self.repeat;
            self.layout = filler.fill(&self.layout, &[self.wanted(asked, still_allowed, true)]);
            self.count_added(to_add);
        }
        self.remark_on_result(to_add);
    }

    /// `most` is for all tables that are laid like this.
    fn wanted(&self, asked: &ItemToAdd, most: usize, is_extra: bool) -> Wanted {
        let ReworkedItem { item, name, preform, .. } = &self.items[asked.index];
        let kind = Kind { preform: Arc::clone(preform), item: *item, name: name.clone() };
        Wanted { kind, most: most / self.repeat, is_extra }
    }

    fn count_added(&mut self, to_add: &[ItemToAdd]) {
        for asked in to_add {
            let item = &mut self.items[asked.index];
            item.added = self.layout.count_of_item(item.item) - item.kept;
            item.quantity = asked.amounts.quantity;
            item.left_over = item.quantity.unwrap_or(0).saturating_sub(item.added * self.repeat);
        }
    }

    fn remark_on_result(&mut self, to_add: &[ItemToAdd]) {
        /// More would bury the rest of the message.
        const MOST_NAMED: usize = 12;
        if self.repeat > 1 && to_add.iter().any(|asked| asked.amounts.quantity.is_some()) {
            let repeat = self.repeat;
            let cause = format!("the layout is laid {repeat} times, so each part that is added is made {repeat} times");
            let remedy = Remedy::new("To fill only one of those tables, give a repeat of 1.")
                .by(&["repeat"])
                .with_flags("To fill only one of those tables, give --repeat 1.");
            self.notices.push(Notice::note(NoticeKind::OddLayout, cause).with_remedy(remedy));
        }
        let short: Vec<&ReworkedItem> = self.items.iter().filter(|item| item.left_over > 0).collect();
        let described = |item: &&ReworkedItem| match &item.name {
            Some(name) => format!("{} of {}", item.left_over, quoted(name)),
            None => item.left_over.to_string(),
        };
        let mut named: Vec<String> = short.iter().take(MOST_NAMED).map(described).collect();
        if short.len() > MOST_NAMED {
            named.push(format!("and parts of {} more items", short.len() - MOST_NAMED));
        }
        if !named.is_empty() {
            let cause = format!("parts are left over: {}", named.join(", "));
            self.notices.push(Notice::note(NoticeKind::LeftOver, cause).with_remedy("Plan them on another table."));
        } else if self.items.iter().all(|item| item.added == 0) {
            self.notices.push(Notice::note(NoticeKind::LeftOver, "no room was found for another part"));
        }
    }
}

/// What is asked of one item.
struct ItemToAdd {
    /// Among the table's items.
    index: usize,
    amounts: Amounts,
}

/// Edge for edge, zones included, but for the rounding of a layout's record.
fn have_same_contours(one: &Preform, other: &Preform) -> bool {
    const ROUNDING_MM: f64 = 1e-4;
    let edges = |part: &Preform| -> Vec<Edge> {
        let of_zones = part.zones().iter().flat_map(Zone::contours);
        part.contours().chain(of_zones).flat_map(Contour::edges).copied().collect()
    };
    let are_same = |(one, other): (&Edge, &Edge)| {
        one.start.distance(other.start) <= ROUNDING_MM && one.midpoint().distance(other.midpoint()) <= ROUNDING_MM
    };
    let have_same_zones = one.zones().iter().map(Zone::name).eq(other.zones().iter().map(Zone::name));
    let [one, other] = [one, other].map(edges);
    have_same_zones && one.len() == other.len() && one.iter().zip(&other).all(are_same)
}

fn in_words(layup: Option<&Layup>) -> String {
    layup.map_or("no layup".into(), |layup| format!("the layup {layup}"))
}

fn unplaced(kind: Kind, layup: Option<Layup>) -> ReworkedItem {
    let Kind { preform, item, name } = kind;
    ReworkedItem { item, name, preform, layup, kept: 0, added: 0, quantity: None, left_over: 0, given: None }
}
