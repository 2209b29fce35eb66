//! Orders as an office keeps them: with totals, remarks, columns of its own, and cells that the spreadsheet changed.

use preform_nest::{ErrorKind, OrderSheet};
use serde_json::json;

use crate::support::*;

fn sheet(order: &str) -> OrderSheet {
    OrderSheet::from_bytes(order.as_bytes()).unwrap()
}

fn quantities(sheet: &OrderSheet) -> Vec<usize> {
    sheet.require_sound().unwrap();
    sheet.rows.iter().map(|row| row.quantity).collect()
}

pub fn doubts(sheet: &OrderSheet) -> Vec<&str> {
    sheet.notices.iter().filter(|notice| notice.is_doubt()).map(|doubt| doubt.cause.as_str()).collect()
}

#[test]
fn totals_remarks_and_the_unused_rows_of_a_form_order_nothing() {
    for rest in [
        ";Total;15;",
        "Summe:;;15;",
        ";;15;",
        ";;1,50E+01;Grand total",
        ";Итого;2;",
        "3;;;\n4;;0;#N/A\n;TOTAL;15;\n;Write to office@shop.example.com;;\n;Date;24.12.2026;",
    ] {
        let read = sheet(&format!("Pos;drawing;quantity;name\n1;a.dxf;1.20E+01;left\n2;b.dxf;3;total gauge\n{rest}"));
        assert_eq!((quantities(&read), doubts(&read)), (vec![12, 3], vec![]), "{rest}");
        assert!(read.notices.iter().any(|note| note.cause.contains("passed over as a total")), "{rest}");
    }
    let sections = sheet("drawing,quantity\nWing,\na.dxf,2\nSubtotal,2\nTail,\nb.dxf,3\nSubtotal,3\nTotal,5");
    assert_eq!((quantities(&sections), doubts(&sections)), (vec![2, 3], vec![]));
}

#[test]
fn a_row_that_may_order_something_is_never_passed_over_silently() {
    let stale = sheet("drawing,quantity\na.dxf,12\nb.dxf,3\nTotal,20");
    assert_eq!(doubts(&stale), ["row 4 is taken for a total of 20, but the rows add up to 15"]);
    let leading = sheet("drawing,quantity,name\n,5,sum plate\na.dxf,12");
    assert_eq!(doubts(&leading), ["row 2 is taken for a total of 5, but the rows add up to 12"]);
    let unfinished = sheet("drawing,quantity,name,layup\na.dxf,12\n,,rib,0/90");
    assert_eq!(doubts(&unfinished), ["row 3 describes a part, but has no drawing and no quantity"]);

    for (order, words) in [
        ("drawing,quantity\na.dxf,12\n,12", "row 3: it names no drawing"),
        ("drawing,quantity,name\na.dxf,1\na.dxf,1\n,2,rib", "row 4: it names no drawing"),
        ("drawing,quantity\na.dxf,12\nb.dxf,", "row 3: the quantity"),
        ("drawing,quantity\na,12\nb,", "row 3: the quantity"),
    ] {
        assert_refused(sheet(order).require_sound(), ErrorKind::InvalidOrder, words);
    }
    assert_eq!(quantities(&sheet("drawing,quantity\na.dxf,2\ntotal.dxf,2")), [2, 2]);
}

#[test]
fn what_the_spreadsheet_has_changed_is_named_by_its_cell() {
    for date in ["Jan-45", "10/20/2030", "01.01.1945", "1945-01-01", "03. Apr"] {
        let read = sheet(&format!("drawing;quantity;layup\na.dxf;1;{date}"));
        assert_refused(read.require_sound(), ErrorKind::InvalidOrder, "layup in cell C2 has been turned into the date");
    }
    let rounded = sheet("drawing,quantity,layup\na.dxf,1.23E+03,10/20/30\na.dxf,1,-1\na.dxf,1,22.5");
    assert_eq!(quantities(&rounded), [1230, 1, 1]);
    let [quantity, layup] = doubts(&rounded)[..] else { panic!("{:?}", rounded.notices) };
    assert!(quantity.contains("cell B2 may have been rounded") && layup.contains("cell C3 is read as one ply"));
}

#[test]
fn a_heading_that_is_nearly_known_is_a_doubt() {
    for (heading, cell, meant) in [
        ("Mirorr", "yes", "mirror"),
        ("Lay-upp", "0/90", "layup"),
        ("Fibre angel (°)", "30", "fibre_angle"),
        ("Nmae", "rib", "name"),
        ("Angle", "30°", "fibre_angle"),
        ("Laminate", "[0/90]s", "layup"),
        ("Unit", "in", "units"),
        ("Miroir", "yes", "mirror"),
        ("Belegung", "0/45/90", "layup"),
    ] {
        let read = sheet(&format!("drawing;quantity;{heading}\na.dxf;1;{cell}"));
        assert_eq!(doubts(&read), [format!("the column {heading:?} is not read, but may be meant for `{meant}`")]);
    }
    let usual = "drawing;quantity;Date;Side;Unit;Quality;Layout;Fibre;Fibre weight;Buyer;name;Names;Art\n\
                 a.dxf;1;May;left;pcs;A;B;T700;200;Lee;rib;ribs;12";
    assert_eq!(doubts(&sheet(usual)), [""; 0]);

    let required = OrderSheet::from_bytes(b"Drawing;Quantiy\na.dxf;1");
    assert_refused(required, ErrorKind::InvalidOrder, "\"Quantiy\" may be meant for `quantity`");
    assert_refused(OrderSheet::from_bytes(b"File;Qty\na.dxf;1"), ErrorKind::InvalidOrder, "meant for `drawing`");
    assert_refused(OrderSheet::from_bytes(b"Drawing;N\na.dxf;1"), ErrorKind::InvalidOrder, "row 1 lacks `quantity`");
}

#[test]
fn other_columns_are_carried_as_text() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    let long = "ü".repeat(600);
    sandbox.write("o.csv", format!("Note;drawing;quantity;Note;;Due\n=1+1;a.dxf;1;<b>;007;\n;a.dxf;1;;;{long}"));
    let plan = sandbox.run("plan o.csv --effort quick --strict --json").expect(0, "").json();
    assert_eq!(plan["items"][0]["fields"], json!({"Note": "=1+1", "Note (column D)": "<b>", "column E": "007"}));
    assert_eq!(plan["items"][1]["fields"], json!({"Due": "ü".repeat(500) + "…"}));
    assert!(plan["warnings"].to_string().contains("cut to 500 characters, such as that in cell F3"));
}

#[test]
fn a_header_may_be_two_rows_high_or_repeated_but_not_changed() {
    let read = sheet("Drawing;Qty;Laminate;;Customer\n;pcs;Layup;Fibre angle;\na.dxf;2;[0/90];30;Lee");
    let row = &read.rows[0];
    assert_eq!((row.layup.is_some(), row.fibre_angle.as_deref(), row.fields.len()), (true, Some("30"), 1));

    for order in
        ["drawing;qty;Fibre;Lay-\n;;angle;up\na.dxf;2;30;[0]", ";;Fibre angle;Layup\ndrawing;qty;(°);\na.dxf;2;30;[0]"]
    {
        let row = &sheet(order).rows[0];
        assert_eq!((row.layup.is_some(), row.fibre_angle.as_deref()), (true, Some("30")), "{order}");
    }

    assert_eq!(quantities(&sheet("drawing;quantity;;\na.dxf;2\ndrawing;quantity\nb.dxf;3")), [2, 3]);
    let two_rows = "drawing;quantity;Laminate\n;;Layup\n";
    assert_eq!(quantities(&sheet(&format!("{two_rows}a.dxf;2\n{two_rows}b.dxf;3"))), [2, 3]);
    let changed = OrderSheet::from_bytes(b"drawing;quantity;name\na.dxf;2;rib\ndrawing;quantity;mirror\nb.dxf;3;yes");
    assert_refused(changed, ErrorKind::InvalidOrder, "row 3 is a second header");
}

#[test]
fn what_is_not_read_and_bears_on_the_parts_is_a_doubt() {
    for (order, words, harmless) in [
        ("drawing;qty;\n;left;right\na.dxf;2;3", "may belong to `quantity`", "drawing;qty;Pos\na.dxf;2;3"),
        ("drawing;qty\n;(pairs)\na.dxf;2", "single parts", "drawing;qty\n;(pcs)\na.dxf;2"),
        ("drawing;qty;mirror;\na.dxf;2;;x", "may belong to `mirror`", "drawing;qty;mirror;\na.dxf;2;;rush"),
        ("drawing;qty;Qty mirrored\na.dxf;2;2", "how many parts", "drawing;qty;Qty in stock\na.dxf;2;2"),
        ("drawing;qty;Sets\na.dxf;2;10", "how many parts", "drawing;qty;Sets\na.dxf;2;1"),
        ("drawing;qty;UoM\na.dxf;2;pairs", "how many parts", "drawing;qty;UoM\na.dxf;2;pcs"),
        ("drawing;qty;Hand\na.dxf;2;LH\na.dxf;2;RH", "a left and a right", "drawing;qty;Hand\na.dxf;2;LH\nb.dxf;2;RH"),
        ("drawing;qty;State\na.dxf;2;Cancelled", "cancel row 2", "drawing;qty;State\na.dxf;2\na.dxf;0;Cancelled"),
        ("Layup:;[0/90]s\ndrawing;qty\na.dxf;2", "row 1 gives", "Layup:;see below\ndrawing;qty\na.dxf;2"),
        ("drawing;qty\na.dxf;2\nSets: 10", "row 3 gives", "drawing;qty\na.dxf;2\nSets: 1"),
        ("drawing;qty;layup\na.dxf;2;0\n;;45", "row 3 describes", "drawing;qty;layup\na.dxf;2;0\n;0;0"),
        ("drawing;qty;layup\nrib;;[0/90]\na.dxf;2", "row 2 describes", "drawing;qty;layup\nWing\na.dxf;2"),
    ] {
        let read = sheet(order);
        assert!(matches!(doubts(&read)[..], [only] if only.contains(words)), "{order}: {:?}", doubts(&read));
        assert_eq!(doubts(&sheet(harmless)), [""; 0], "{harmless}");
    }
}
