//! The words by which a layer, a block or a text names a fibre mark.

use crate::import::layer_names::{has_word, is_among, words};

const FIBRE_MARKS: &str =
    "ROSETTE ROSETTES GRAIN GRAINLINE GRAINLINES FASERRICHTUNG FASERORIENTIERUNG FADENLAUF KETTRICHTUNG";
const FIBRES: &str = "FIBRE FIBRES FIBER FIBERS FASER WARP";
const DIRECTIONS: &str = "DIRECTION DIR ORIENTATION RICHTUNG ORIENTIERUNG";

/// Whether a layer or a block is named for rosettes or grain lines. CARBON_FIBRE and BEND_DIRECTION are not.
pub(super) fn is_for_fibre_marks(name: &str) -> bool {
    let has = |list: &str| has_word(name, list);
    let is_plainly_named = has(FIBRE_MARKS) || (has(FIBRES) && has(DIRECTIONS));
    is_plainly_named || fibre_words(name).is_some_and(|said| said.names_fibre)
}

/// Whether a text is just a word that says what else an arrow shows.
pub(super) fn names_another_direction(text: &str) -> bool {
    const OTHERS: &str =
        "FWD FORWARD AFT UP DOWN TOP FRONT REAR INBD OUTBD INBOARD OUTBOARD NORTH DRAFT FLOW FEED VORN VORNE OBEN";
    matches!(&words(text)[..], [only] if is_among(only, OTHERS))
}

/// What a text says that has no other words than those of a fibre mark.
pub(super) struct FibreWords {
    pub names_fibre: bool,
    pub names_degrees: bool,
}

pub(super) fn fibre_words(text: &str) -> Option<FibreWords> {
    const DEGREES: &str = "DEG DEGREE DEGREES GRAD";
    const FILLERS: &str = "LINE LINES ARROW ARROWS MARK MARKS SYMBOL AXIS ZERO PLY LAYER STRAIGHT MAIN OF THE PFEIL";
    let words = words(text);
    let is_fibre_word = |word: &String| [FIBRE_MARKS, FIBRES, DIRECTIONS].iter().any(|list| is_among(word, list));
    let is_known = |word: &String| is_fibre_word(word) || is_among(word, DEGREES) || is_among(word, FILLERS);
    let names_fibre = words.iter().any(is_fibre_word);
    let names_degrees = words.iter().any(|word| is_among(word, DEGREES));
    words.iter().all(is_known).then_some(FibreWords { names_fibre, names_degrees })
}
