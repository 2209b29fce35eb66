//! The fonts that are built in, so that a PDF looks the same wherever it is made. Only the letters in use are embedded.

use std::sync::LazyLock;

use krilla::text::{Font, GlyphId, KrillaGlyph};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

/// It takes the place of a letter that cannot be printed. The PDF's text still has that letter, to search or to copy.
const EMPTY_BOX: char = '□';

/// The condensed cut is about as wide as the fonts that the pictures are laid out for.
static REGULAR: LazyLock<Option<Face>> = LazyLock::new(|| Face::new(dejavu::sans_condensed::regular()));
static BOLD: LazyLock<Option<Face>> = LazyLock::new(|| Face::new(dejavu::sans_condensed::bold()));
static MONOSPACE: LazyLock<Option<Face>> = LazyLock::new(|| Face::new(dejavu::sans_mono::regular()));

pub(super) struct Face {
    pub font: Font,
    tables: FontRef<'static>,
}

impl Face {
    fn new(data: &'static [u8]) -> Option<Self> {
        Some(Self { font: Font::new(data.into(), 0)?, tables: FontRef::new(data).ok()? })
    }

    pub fn get(is_bold: bool, is_monospace: bool) -> Option<&'static Self> {
        match (is_monospace, is_bold) {
            (true, _) => MONOSPACE.as_ref(),
            (false, true) => BOLD.as_ref(),
            (false, false) => REGULAR.as_ref(),
        }
    }

    /// One for each character, from left to right. Their advances are in units of the font size.
    pub fn glyphs(&self, text: &str) -> Vec<KrillaGlyph> {
        let characters = self.tables.charmap();
        let metrics = self.tables.glyph_metrics(Size::unscaled(), LocationRef::default());
        let glyph = |(start, character): (usize, char)| {
            let id = own_glyph(&characters, character).or_else(|| characters.map(EMPTY_BOX)).unwrap_or_default();
            let advance = metrics.advance_width(id).unwrap_or(0.0) / self.font.units_per_em();
            let bytes = start..start + character.len_utf8();
            KrillaGlyph::new(GlyphId::new(id.to_u32()), advance, 0.0, 0.0, 0.0, bytes, None)
        };
        text.char_indices().map(glyph).collect()
    }
}

/// `None` for a character that cannot be printed.
fn own_glyph(characters: &Charmap<'_>, character: char) -> Option<skrifa::GlyphId> {
    characters.map(character).filter(|_| !runs_right_to_left(character))
}

/// Hebrew, Arabic and their neighbours. The font has some of them, but set letter by letter they would read backwards.
fn runs_right_to_left(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}')
}

/// Whether none of its letters becomes an empty box.
pub(crate) fn can_print(text: &str) -> bool {
    let Some(face) = Face::get(false, false) else { return false };
    let characters = face.tables.charmap();
    crate::printable(text).chars().all(|character| own_glyph(&characters, character).is_some())
}
