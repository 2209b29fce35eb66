//! A result's doubts and notes, in a panel.

use super::draw::{DOUBT, INK, MUTED};
use super::panel::{Panel, WIDTH};
use crate::{Notice, NoticeKind};

const BULLET_WIDTH: f64 = 2.5;

/// How many lines each may take before its middle is left out.
const LINES_OF_A_NOTICE: usize = 16;

/// More doubts under the verdict would push the figures off the first page. Across a whole page, each takes fewer lines.
const MOST_DOUBTS_ON_TOP: usize = 3;
const MOST_DOUBTS_ON_TOP_OF_A_PAGE: usize = 8;

/// Nobody reads more of either on paper.
const MOST_LISTED: usize = 200;

impl Panel {
    fn most_doubts_on_top(&self) -> usize {
        if self.width > WIDTH { MOST_DOUBTS_ON_TOP_OF_A_PAGE } else { MOST_DOUBTS_ON_TOP }
    }

    /// Goes right under the verdict.
    pub fn doubts(&mut self, notices: &[Notice]) {
        let doubts: Vec<&Notice> = notices.iter().filter(|notice| notice.is_doubt()).collect();
        if doubts.is_empty() {
            return;
        }
        let on_top = self.most_doubts_on_top();
        self.y -= 1.2;
        self.coloured_bar(&call_to_check(&doubts), DOUBT, INK);
        self.y += 1.0;
        for doubt in doubts.iter().take(on_top) {
            self.bullet("?", &doubt.message);
        }
        if doubts.len() > on_top {
            let rest = format!("and {} more, under \"Further doubts\"", doubts.len() - on_top);
            self.indented(&rest, BULLET_WIDTH, MUTED, 1);
        }
        self.y += 1.5;
    }

    /// Goes last, and has all that [`Self::doubts`] has left over.
    pub fn notes(&mut self, notices: &[Notice]) {
        self.further_doubts(notices);
        self.routine_notes(notices);
    }

    pub fn further_doubts(&mut self, notices: &[Notice]) {
        let doubts = notices.iter().filter(|notice| notice.is_doubt());
        let further: Vec<&Notice> = doubts.skip(self.most_doubts_on_top()).collect();
        if !further.is_empty() {
            self.heading("Further doubts");
            self.bullets("?", &further);
        }
    }

    pub fn routine_notes(&mut self, notices: &[Notice]) {
        let notes: Vec<&Notice> = notices.iter().filter(|notice| !notice.is_doubt()).collect();
        self.heading(&format!("Notes ({})", notes.len()));
        if notes.is_empty() {
            self.paragraph("None.", INK, 1);
        }
        self.bullets("•", &notes);
    }

    fn bullets(&mut self, sign: &str, notices: &[&Notice]) {
        for notice in notices.iter().take(MOST_LISTED) {
            self.bullet(sign, &notice.message);
        }
        if notices.len() > MOST_LISTED {
            let rest = format!("and {} more, which the JSON lists", notices.len() - MOST_LISTED);
            self.indented(&rest, BULLET_WIDTH, MUTED, 1);
        }
    }

    fn bullet(&mut self, sign: &str, message: &str) {
        self.start_block();
        self.label(sign);
        self.lines(message, BULLET_WIDTH, INK, LINES_OF_A_NOTICE);
    }
}

/// It names what to check only if all doubts are about the same thing.
fn call_to_check(doubts: &[&Notice]) -> String {
    let subject = subject_of(doubts[0].kind);
    match doubts.len() {
        1 => format!("But check {subject}: 1 doubt"),
        count if doubts.iter().all(|doubt| subject_of(doubt.kind) == subject) => {
            format!("But check {subject}: {count} doubts")
        }
        count => format!("But check these {count} doubts"),
    }
}

fn subject_of(kind: NoticeKind) -> &'static str {
    match kind {
        NoticeKind::TapeOverlap
        | NoticeKind::TapePastEdge
        | NoticeKind::TapeOnKeepOut
        | NoticeKind::HoleClosed
        | NoticeKind::ZoneNotLaid => "the tape",
        NoticeKind::ZoneSkipped | NoticeKind::NoFullPly | NoticeKind::NoLayup => "the layup",
        NoticeKind::UncertainRow | NoticeKind::UncertainColumn | NoticeKind::UncertainSheet => "the order",
        NoticeKind::ChangedRecord
        | NoticeKind::UncertainItem
        | NoticeKind::OddLayout
        | NoticeKind::NotRecorded
        | NoticeKind::LeftOver => "the layout",
        NoticeKind::UnusedSetting | NoticeKind::AssumedRules => "the settings",
        NoticeKind::KeepOut => "the keep-out areas",
        _ => "the drawing",
    }
}
