//! What a layer's name says about its content. Only whole words count: TEXTILE is not TEXT.

use super::curves::LONGEST_TEXT;
use crate::model::names::composed;

const ANNOTATION: &str = "\
    TEXT TEXTS TXT MTEXT LABEL LABELS NOTE NOTES COMMENT COMMENTS ANNO ANNOT ANNOTATION ANNOTATIONS LETTERING \
    DIM DIMS DIMENSION DIMENSIONS DIMENSIONING LEADER LEADERS BALLOON BALLOONS SYMBOL SYMBOLS LEGEND \
    TITLE TITLEBLOCK MARK MARKS MARKING MARKINGS ENGRAVE ENGRAVED ENGRAVING ENGRAVINGS ETCH ETCHING SCRIBE \
    ETCHED SCRIBED SCRIBING SCORE SCORED SCORES SCORING SCORELINE SCORELINES CREASE CREASES CREASING KISSCUT \
    STITCH STITCHES STITCHING STITCHLINE SEAMLINE SEAMLINES RITZEN RITZLINIE RITZLINIEN ANRITZEN ANRISS \
    RILLEN RILLLINIE SILKSCREEN ROSETTE ROSETTES ORIENTATION DIRECTION GRAIN GRAINLINE SEW SEWING SEWLINE SEWLINES \
    CONSTRUCTION CONSTR GUIDELINE GUIDELINES GUIDES REFERENCE CENTERLINE CENTERLINES CENTRELINE CENTRELINES \
    CENTERMARK CENTERMARKS CENTERS CENTRES BEND BENDS BENDLINE BENDLINES FOLD FOLDS TANGENT \
    NOCUT NONCUT MARKER MARKERS MARKUP INK INFO HIDDEN VERDECKT \
    BOUNDING BOUNDINGBOX BBOX HATCH HATCHING NOPLOT NPLT \
    TEXTE BESCHRIFTUNG BESCHRIFTUNGEN SCHRIFT SCHRIFTFELD SCHRIFTKOPF ETIKETT NOTIZ NOTIZEN HINWEIS HINWEISE \
    ANMERKUNG ANMERKUNGEN KOMMENTAR KOMMENTARE BEMASSUNG BEMASSUNGEN BEMASZUNG VERMASSUNG MASSE MASSLINIE MASSLINIEN \
    MARKIERUNG MARKIERUNGEN KENNZEICHNUNG GRAVUR GRAVUREN GRAVIEREN SYMBOLE FASERRICHTUNG FADENLAUF \
    NAHTLINIE NAHTLINIEN NÄHLINIE NAEHLINIE HILFSLINIE HILFSLINIEN HILFSGEOMETRIE HILFSKONSTRUKTION \
    KONSTRUKTIONSLINIE KONSTRUKTIONSLINIEN REFERENZ MITTELLINIE MITTELLINIEN ACHSEN TEILKREIS LOCHKREIS \
    BIEGELINIE BIEGELINIEN BIEGUNG BIEGUNGEN SCHRAFFUR SCHRAFFUREN";

const HOLES: &str = "OPENING OPENINGS WINDOW WINDOWS INTERIOR INNENKONTUR ÖFFNUNG FENSTER \
    HOLE HOLES CUTOUT CUTOUTS SLOT SLOTS BOHRUNG BOHRUNGEN LOCH LÖCHER LOECHER AUSSCHNITT AUSSCHNITTE";

const CONTOURS: &str = "\
    CUT CUTS CUTTING OUTLINE OUTLINES CONTOUR CONTOURS PROFILE PROFILES BOUNDARY EDGE EDGES PART PARTS RELIEF \
    COVER HOLDER PLATE PANEL BRACKET ACCESS \
    DRILL THROUGH THRU KONTUR KONTUREN AUSSENKONTUR SCHNITT SCHNEIDEN ZUSCHNITT UMRISS";

/// Words that only say which annotation it is.
const QUALIFIERS: &str = "\
    LINE LINES LAYER BOX BOXES BLOCK ZONE EXTENT UP DOWN TOP BOTTOM FRONT BACK SURFACE ARC TOOL ROLL PLY FIBRE FIBER \
    ISO DIN ANSI LINEAR LASER PEN ONLY RED GREEN BLUE BLACK GEOMETRY LINIE LINIEN EBENE";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Purpose {
    /// As in CUT, 0 or MARK_THROUGH.
    Geometry,
    Annotation,
    /// Annotation by its last telling word, but not by all, as in CUT_TEXT or LABEL_POCKET.
    Mixed,
}

pub(super) fn purpose(name: &str) -> Purpose {
    let words = words(name);
    if is_centre_alone(&words) || words.windows(2).any(is_annotation_phrase) {
        return Purpose::Annotation;
    }
    let Some(last_annotation) = words.iter().rposition(|word| is_among(word, ANNOTATION)) else {
        return Purpose::Geometry;
    };
    let last_geometry = words.iter().rposition(|word| is_among(word, CONTOURS) || is_among(word, HOLES));
    let is_all_annotation = words.iter().all(|word| fits_annotation(word));
    // A hatch is also a door.
    if words[last_annotation] == "HATCH" && !is_all_annotation {
        return Purpose::Geometry;
    }
    match last_geometry {
        None if is_all_annotation => Purpose::Annotation,
        Some(last_geometry) if last_geometry >= last_annotation => Purpose::Geometry,
        _ => Purpose::Mixed,
    }
}

fn is_centre_alone(words: &[String]) -> bool {
    matches!(words, [only] if only == "CENTER" || only == "CENTRE")
}

/// Whether a name for annotation is also one that a part or an opening may have.
pub(super) fn may_name_a_part(name: &str) -> bool {
    let words = words(name);
    let is_hatch_alone = words.iter().filter(|word| is_among(word, ANNOTATION)).eq(["HATCH"]);
    is_centre_alone(&words) || is_hatch_alone
}

/// Two words that mean annotation only together.
fn is_annotation_phrase(pair: &[String]) -> bool {
    matches!(
        [pair[0].as_str(), pair[1].as_str()],
        ["NO" | "NOT" | "NON", "CUT" | "PLOT" | "PRINT"]
            | ["NICHT", "SCHNEIDEN"]
            | ["KISS" | "HALF", "CUT"]
            | ["CENTER" | "CENTRE" | "SEAM", "LINE" | "LINES"]
    )
}

/// Whether the word can stand in the name of a layer that is certainly annotation.
fn fits_annotation(word: &str) -> bool {
    // Such as the A of A-ANNO, or Inventor's IV.
    const LONGEST_PREFIX: usize = 2;
    word.len() <= LONGEST_PREFIX || is_among(word, ANNOTATION) || is_among(word, QUALIFIERS)
}

pub(super) fn is_for_holes(name: &str) -> bool {
    let has = |list: &str| has_word(name, list);
    // INNER alone could be a net edge.
    has(HOLES) || (has("INNER INSIDE INTERNAL") && has("CUT CUTS PROFILE PROFILES LOOP LOOPS"))
}

/// Whether the name says that the layer's closed figures are material, or are cut out of it.
pub(super) fn is_for_cutting(name: &str) -> bool {
    // CSK_HOLES and HOLE_PITCH have a word for cutting, but nothing on them goes through.
    let is_not_through = is_for_countersinks(name) || has_word(name, "PITCH");
    names_a_cut(name) && !is_not_through && purpose(name) == Purpose::Geometry
}

fn names_a_cut(name: &str) -> bool {
    const CUTTING: &str = "\
        CUT CUTS CUTTING CUTLINE CUTLINES OUTLINE OUTLINES CONTOUR CONTOURS PROFILE PROFILES BOUNDARY PART PARTS \
        PLY PLIES PREFORM DRILL THROUGH THRU KONTUR KONTUREN AUSSENKONTUR SCHNITT SCHNEIDEN ZUSCHNITT UMRISS \
        BORE BORES REAM INNER OUTER INNEN AUSSEN";
    has_word(name, CUTTING) || has_word(name, HOLES)
}

pub(super) fn is_for_countersinks(name: &str) -> bool {
    has_word(name, "CSK CSINK COUNTERSINK COUNTERSINKS CBORE COUNTERBORE COUNTERBORES SENKUNG SENKUNGEN")
}

pub(super) fn is_for_drilling(name: &str) -> bool {
    has_word(name, "DRILL DRILLS DRILLING DRILLED BOHREN") || is_for_pilots(name)
}

pub(super) fn is_for_hatching(name: &str) -> bool {
    has_word(name, "HATCH HATCHING SCHRAFFUR SCHRAFFUREN")
}

pub(super) fn is_for_pilots(name: &str) -> bool {
    has_word(name, "PILOT PILOTS PREDRILL VORBOHRUNG VORBOHRUNGEN VORBOHREN")
}

pub(super) fn is_for_title_blocks(name: &str) -> bool {
    has_word(name, "TITLE TITLEBLOCK SCHRIFTFELD SCHRIFTKOPF")
}

pub(super) fn is_for_labels(name: &str) -> bool {
    has_word(name, "LABEL LABELS ETIKETT ETIKETTEN")
}

/// Such a layer is not annotation by its name alone, since a part may be a frame too.
pub(super) fn is_for_frames(name: &str) -> bool {
    has_word(name, "FRAME BORDER SHEET FORMAT RAHMEN ZEICHNUNGSRAHMEN BLATT")
}

/// Whether the layer is named for something that runs around a part.
pub(super) fn is_for_surroundings(name: &str) -> bool {
    const SURROUNDINGS: &str =
        "BOUNDING BOUNDINGBOX BBOX TITLE TITLEBLOCK SCHRIFTFELD SCHRIFTKOPF CONSTRUCTION GUIDES HILFSLINIEN";
    has_word(name, SURROUNDINGS)
}

pub(super) fn has_word(name: &str, list: &str) -> bool {
    words(name).iter().any(|word| is_among(word, list))
}

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// In upper case. A capital after a small letter begins a word, as in `BendLines`.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_small = false;
    for character in composed(name).chars().take(LONGEST_TEXT) {
        if follows_small && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(character);
        // "ß" has no common capital, so it stands in names of capitals too.
        follows_small = character.is_lowercase() && character != 'ß';
    }
    spaced.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_uppercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_words_count_and_the_last_decides() {
        let cases = [
            (
                Purpose::Annotation,
                &["Text", "A-ANNO-DIMS", "BendLines", "BEMAßUNG", "dim2", "do not cut", "Center"][..],
            ),
            (
                Purpose::Geometry,
                &[
                    "0",
                    "TEXTILE",
                    "DIMPLE",
                    "Benchmark",
                    "IV_MARK_THROUGH",
                    "CENTER_HOLE",
                    "HATCH_COVER",
                    "bend relief",
                ],
            ),
            (Purpose::Mixed, &["CUT_TEXT", "hole labels", "LABEL_POCKET"]),
        ];
        for (expected, names) in cases {
            for name in names {
                assert_eq!(purpose(name), expected, "{name}");
            }
        }
    }
}
