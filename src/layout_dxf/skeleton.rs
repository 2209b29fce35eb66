//! Everything around the entities: the header, the tables, and what AutoCAD insists on in R2000.
//!
//! Each pair is a group code and its value, as the DXF reference lists them. The commonest codes are 0 for the kind of
//! a record, 2 for its name, 5 for its handle, 100 for its class and 330 for its owner. Any value without a name here
//! is AutoCAD's default.

use std::io::Write;

use super::groups::Groups;
use super::layers::{
    HOLE_LAYER, ITEM_LAYER, NUMBER_LAYER, OUTLINE_LAYER, RECORD_LAYER, SETTINGS_LAYER, SHAPE_LAYER, TABLE_LAYER,
};
use crate::geometry::Point;

/// The handles of objects that others refer to. The tables have 1 to 9.
pub(super) const MODEL_SPACE: &str = "10";
const PAPER_SPACE: &str = "11";
const ROOT: &str = "12";
const GROUPS: &str = "13";
const PLOT_STYLES: &str = "14";
const NORMAL_PLOT_STYLE: &str = "15";
pub(super) const FIRST_FREE_HANDLE: u64 = 0x20;

/// More than the table records, the blocks, the table's circle and the note use.
const FIXED_HANDLES: u64 = 0x40;

/// The file opens on the whole table, with a little room around it.
const VIEW_HEIGHT_IN_RADII: f64 = 2.1;

/// With their AutoCAD colour numbers.
const LAYERS: [(&str, &str); 9] = [
    ("0", "7"),
    (OUTLINE_LAYER, "7"),
    (HOLE_LAYER, "4"),
    (TABLE_LAYER, "8"),
    (NUMBER_LAYER, "3"),
    (SETTINGS_LAYER, "8"),
    (SHAPE_LAYER, "8"),
    (ITEM_LAYER, "3"),
    (RECORD_LAYER, "8"),
];

pub(super) fn before_entities(out: &mut Groups<impl Write>, radius: f64, entities: usize) {
    let corner = Point::new(radius, radius);
    let version = if out.is_modern { "AC1015" } else { "AC1009" };
    out.texts(&[(0, "SECTION"), (2, "HEADER"), (9, "$ACADVER"), (1, version), (9, "$DWGCODEPAGE"), (3, "ANSI_1252")]);
    out.text(9, "$EXTMIN").xyz(10, -corner).text(9, "$EXTMAX").xyz(10, corner);
    out.text(9, "$LIMMIN").xy(10, -corner).text(9, "$LIMMAX").xy(10, corner);
    let seed = format!("{:X}", FIRST_FREE_HANDLE + FIXED_HANDLES + entities as u64);
    out.modern(&[(9, "$HANDSEED"), (5, &seed), (9, "$INSUNITS"), (70, "4"), (9, "$MEASUREMENT"), (70, "1")]);
    out.text(0, "ENDSEC").modern(&[(0, "SECTION"), (2, "CLASSES"), (0, "ENDSEC")]);
    out.texts(&[(0, "SECTION"), (2, "TABLES")]);
    common_tables(out, radius);
    if out.is_modern {
        modern_tables(out);
        out.texts(&[(0, "ENDSEC"), (0, "SECTION"), (2, "BLOCKS")]);
        for (name, owner, is_paper) in [("*Model_Space", MODEL_SPACE, "0"), ("*Paper_Space", PAPER_SPACE, "1")] {
            let common = [(330, owner), (100, "AcDbEntity"), (67, is_paper), (8, "0")];
            out.text(0, "BLOCK").handle(5).texts(&common).texts(&[(100, "AcDbBlockBegin"), (2, name), (70, "0")]);
            out.xyz(10, Point::ORIGIN).texts(&[(3, name), (1, "")]);
            out.text(0, "ENDBLK").handle(5).texts(&common).text(100, "AcDbBlockEnd");
        }
    }
    out.texts(&[(0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")]);
}

pub(super) fn after_entities(out: &mut Groups<impl Write>) {
    out.text(0, "ENDSEC").modern(&[(0, "SECTION"), (2, "OBJECTS")]);
    out.modern(&[(0, "DICTIONARY"), (5, ROOT), (330, "0"), (100, "AcDbDictionary"), (281, "1")]);
    out.modern(&[(3, "ACAD_GROUP"), (350, GROUPS), (3, "ACAD_PLOTSTYLENAME"), (350, PLOT_STYLES)]);
    out.modern(&[(0, "DICTIONARY"), (5, GROUPS), (330, ROOT), (100, "AcDbDictionary"), (281, "1")]);
    out.modern(&[(0, "ACDBDICTIONARYWDFLT"), (5, PLOT_STYLES), (330, ROOT), (100, "AcDbDictionary"), (281, "1")]);
    out.modern(&[
        (3, "Normal"),
        (350, NORMAL_PLOT_STYLE),
        (100, "AcDbDictionaryWithDefault"),
        (340, NORMAL_PLOT_STYLE),
    ]);
    out.modern(&[(0, "ACDBPLACEHOLDER"), (5, NORMAL_PLOT_STYLE), (330, PLOT_STYLES), (0, "ENDSEC")]);
    out.text(0, "EOF");
}

/// A symbol table that is being written.
struct SymbolTable {
    kind: &'static str,
    handle: &'static str,
}

impl SymbolTable {
    fn open(out: &mut Groups<impl Write>, kind: &'static str, handle: &'static str, records: usize) -> Self {
        out.texts(&[(0, "TABLE"), (2, kind)]).modern(&[(5, handle), (330, "0"), (100, "AcDbSymbolTable")]);
        out.text(70, &records.to_string());
        Self { kind, handle }
    }

    fn record<'o, W: Write>(&self, out: &'o mut Groups<W>, class: &str, name: &str) -> &'o mut Groups<W> {
        out.text(0, self.kind).handle(if self.kind == "DIMSTYLE" { 105 } else { 5 });
        out.modern(&[(330, self.handle), (100, "AcDbSymbolTableRecord"), (100, class)]).texts(&[(2, name), (70, "0")])
    }
}

fn common_tables(out: &mut Groups<impl Write>, radius: f64) {
    let view = SymbolTable::open(out, "VPORT", "1", 1).record(out, "AcDbViewportTableRecord", "*ACTIVE");
    view.xy(10, Point::ORIGIN).xy(11, Point::new(1.0, 1.0)).xy(12, Point::ORIGIN).xy(13, Point::ORIGIN);
    view.xy(14, Point::new(10.0, 10.0)).xy(15, Point::new(100.0, 100.0)).xy(16, Point::ORIGIN).text(36, "1.0");
    view.xyz(17, Point::ORIGIN).length(40, VIEW_HEIGHT_IN_RADII * radius);
    view.texts(&[
        (41, "1.5"),
        (42, "50.0"),
        (43, "0.0"),
        (44, "0.0"),
        (50, "0.0"),
        (51, "0.0"),
        (71, "0"),
        (72, "1000"),
    ]);
    view.texts(&[(73, "1"), (74, "3"), (75, "0"), (76, "0"), (77, "0"), (78, "0"), (0, "ENDTAB")]);

    let names: &[&str] = if out.is_modern { &["ByBlock", "ByLayer", "CONTINUOUS"] } else { &["CONTINUOUS"] };
    let line_types = SymbolTable::open(out, "LTYPE", "2", names.len());
    for name in names {
        line_types.record(out, "AcDbLinetypeTableRecord", name).texts(&[(3, ""), (72, "65"), (73, "0"), (40, "0.0")]);
    }
    out.text(0, "ENDTAB");

    let layers = SymbolTable::open(out, "LAYER", "3", LAYERS.len());
    for (name, colour) in LAYERS {
        let layer = layers.record(out, "AcDbLayerTableRecord", name);
        layer.texts(&[(62, colour), (6, "CONTINUOUS")]).modern(&[(370, "-3"), (390, NORMAL_PLOT_STYLE)]);
    }
    out.text(0, "ENDTAB");

    let style = SymbolTable::open(out, "STYLE", "4", 1).record(out, "AcDbTextStyleTableRecord", "STANDARD");
    style.texts(&[(40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, ""), (0, "ENDTAB")]);
}

fn modern_tables(out: &mut Groups<impl Write>) {
    for (kind, handle) in [("VIEW", "5"), ("UCS", "6")] {
        SymbolTable::open(out, kind, handle, 0);
        out.text(0, "ENDTAB");
    }
    SymbolTable::open(out, "APPID", "7", 1).record(out, "AcDbRegAppTableRecord", "ACAD").text(0, "ENDTAB");
    let dimension_styles = SymbolTable::open(out, "DIMSTYLE", "8", 1);
    out.text(100, "AcDbDimStyleTable");
    dimension_styles.record(out, "AcDbDimStyleTableRecord", "STANDARD").text(0, "ENDTAB");
    let blocks = SymbolTable::open(out, "BLOCK_RECORD", "9", 2);
    for (name, handle) in [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)] {
        out.texts(&[(0, blocks.kind), (5, handle), (330, blocks.handle), (100, "AcDbSymbolTableRecord")]);
        out.texts(&[(100, "AcDbBlockTableRecord"), (2, name)]);
    }
    out.text(0, "ENDTAB");
}
