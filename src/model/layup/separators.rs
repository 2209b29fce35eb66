//! Separators between plies that a person may have meant as something else.

/// Half degrees that are usual for plies, without their `.5`: the odd multiples of 22.5°.
const USUAL_HALF_ANGLES: [&str; 4] = ["22", "67", "112", "157"];

/// In degrees. After a bracket, any other number is taken for a count; and elsewhere, a digit off the finer step.
const USUAL_ANGLE_STEP: u32 = 15;
const FINEST_ANGLE_STEP: u32 = 5;

/// Where a layup could be read in two ways, and what to write instead.
pub(super) struct Ambiguity {
    pub at: usize,
    pub advice: &'static str,
}

/// The separators of one sequence of plies.
pub(super) struct Separators<'a> {
    /// The whole layup, with each character in its plain form.
    pub written: &'a [char],
    /// Of each separator in `written`. A run of blanks has the position of its last.
    pub positions: &'a [usize],
}

impl Separators<'_> {
    pub fn first_ambiguity(&self) -> Option<Ambiguity> {
        for &at in self.positions {
            if self.may_precede_dash(at) {
                let advice = "this may be a dash or a minus; part plies with slashes, and put no blank after a minus";
                return Some(Ambiguity { at: at + 1, advice });
            }
            if !self.is_digit(at + 1) {
                continue;
            }
            if self.may_be_decimal_comma(at) {
                let advice = "this may be a decimal comma; use a point, or part all plies with slashes";
                return Some(Ambiguity { at, advice });
            }
            if self.may_precede_count(at) {
                let advice = "this may be a count; write a count as 45_2 or [0/90]2, and part plies with slashes";
                return Some(Ambiguity { at: at + 1, advice });
            }
        }
        None
    }

    fn is_digit(&self, at: usize) -> bool {
        self.written.get(at).is_some_and(char::is_ascii_digit)
    }

    fn is_blank(&self, at: usize) -> bool {
        self.written.get(at).is_some_and(|character| character.is_whitespace())
    }

    /// The last few characters before `at`: enough for an angle's whole degrees.
    fn before(&self, at: usize) -> String {
        self.written[at.saturating_sub(3)..at].iter().collect()
    }

    /// The digits that start `at`.
    fn digits_from(&self, at: usize) -> String {
        self.written[at..].iter().take_while(|character| character.is_ascii_digit()).collect()
    }

    /// As in `45@pad1,`, where the digit is no part of an angle.
    fn follows_zone(&self, at: usize) -> bool {
        let element_start = self.positions.iter().copied().take_while(|&other| other < at).last().unwrap_or(0);
        self.written[element_start..at].iter().rev().take_while(|&&before| !"[(".contains(before)).any(|&c| c == '@')
    }

    /// As in `22,5` and `45,00`, or in `0/7,25`, where the other plies are separated in another way.
    fn may_be_decimal_comma(&self, at: usize) -> bool {
        if self.written[at] != ',' || !self.is_digit(at - 1) || self.follows_zone(at) {
            return false;
        }
        if self.positions.iter().any(|&other| self.written[other] != ',') {
            return true;
        }
        let is_only_separator = self.positions.len() == 1;
        let has_comma_and_blank = self.positions.iter().any(|&other| self.is_blank(other + 1));
        let follows_usual_half = USUAL_HALF_ANGLES.iter().any(|whole| self.before(at).ends_with(whole));
        // Two plies would both be multiples of five degrees, nearly always.
        let follows_unusual_angle = !matches!(self.written[at - 1], '0' | '5');
        match self.digits_from(at + 1).as_str() {
            "5" => is_only_separator || follows_usual_half || has_comma_and_blank,
            // A spreadsheet writes a single angle so in a column with two decimals.
            "00" | "000" => is_only_separator,
            "50" if follows_usual_half => true,
            "25" | "50" | "75" => is_only_separator && follows_unusual_angle,
            _ => false,
        }
    }

    /// As in `0 - 45 - 90`.
    fn may_precede_dash(&self, at: usize) -> bool {
        self.is_blank(at) && self.written.get(at + 1) == Some(&'-') && self.is_blank(at + 2)
    }

    /// As in `[0/90] 8` and `45 2`, or in `0/45 2`, where the other plies are separated in another way.
    fn may_precede_count(&self, at: usize) -> bool {
        if !self.is_blank(at) {
            return false;
        }
        let has_other_separator = self.positions.iter().any(|&other| !self.is_blank(other));
        let follows_bracket = self.before(at).trim_end().ends_with([']', ')']);
        has_other_separator || follows_bracket || self.looks_like_count(at + 1)
    }

    /// Whether the number that starts `at` is far more likely a count than an angle.
    fn looks_like_count(&self, at: usize) -> bool {
        let digits = self.digits_from(at);
        let is_marked_as_angle = matches!(self.written.get(at + digits.len()), Some('.' | '°'));
        let Some(number) = digits.parse::<u32>().ok().filter(|_| !is_marked_as_angle) else { return false };
        let word_before = self.written[..at].iter().rev().skip_while(|character| character.is_whitespace());
        let mut before_suffixes =
            word_before.skip_while(|&&character| character.is_numeric() || "stx_ ".contains(character));
        if matches!(before_suffixes.next(), Some(']' | ')')) {
            return !number.is_multiple_of(USUAL_ANGLE_STEP);
        }
        number < 10 && !number.is_multiple_of(FINEST_ANGLE_STEP)
    }
}
