//! Orders as xlsx, xls and ods. `fixtures/workbooks/make.py` shows what is in each.

use std::fs;

use preform_nest::{Error, ErrorKind, OrderSheet};

use crate::archives::zip;
use crate::office_orders::doubts;
use crate::support::*;

const FORMATS: [&str; 3] = ["xlsx", "xls", "ods"];

fn bytes(name: &str, format: &str) -> Vec<u8> {
    fs::read(fixture(&format!("workbooks/{name}.{format}"))).unwrap()
}

fn open(name: &str, format: &str) -> Result<OrderSheet, Error> {
    OrderSheet::from_bytes(&bytes(name, format))
}

#[test]
fn a_workbook_gives_the_rows_of_the_same_order_as_csv() {
    let clean = "\n\n\ndrawing,quantity,name,mirror,layup,fibre_angle,Article,Due\n\
                 a.dxf,12,Träger <Ω> & Co,no,[0/90]s,22.5,0815,2027-01-15\n\
                 a.dxf,8,right,yes,[0/90]s\nb.dxf,3,filtered\nb.dxf,4,cancelled";
    for format in FORMATS {
        let sheet = open("office", format).unwrap();
        sheet.require_sound().unwrap();
        // Nothing of a cell's format is read from xls.
        let clean = if format == "xls" { clean.replace("0815", "815") } else { clean.into() };
        assert_eq!(sheet.rows, OrderSheet::from_bytes(clean.as_bytes()).unwrap().rows, "{format}");
        assert_eq!(sheet.sheet_name.as_deref(), Some("Week 51"));

        let mut expected = vec!["row 7 is hidden or filtered out, but is made like all others"];
        if format == "xls" {
            expected.insert(0, "the workbook may have text that is struck out, which is read like any other");
        } else {
            expected.push("row 8 is struck out, but is made like all others");
        }
        assert_eq!(doubts(&sheet), expected, "{format}");
        assert!(sheet.notices.iter().any(|note| note.cause.ends_with("not carried along as fields: \"Price\"")));
    }
}

#[test]
fn a_cell_whose_value_is_lost_is_named() {
    let expected = [
        (2, "the layup in cell C2 has been turned into the date or time \"1945-01-01\""),
        (3, "the layup in cell C3 has been taken for a calculation, which gave \"-1\""),
        (4, "the quantity in cell B4 is a formula that gives \"#DIV/0!\""),
        (5, "the name in cell D5 has been turned into the date"),
        (7, "the quantity in cell B7 is merged with the cell above"),
    ];
    for format in FORMATS {
        let faults = open("lost", format).unwrap().faults;
        assert_eq!(faults.len(), expected.len(), "{format}: {faults:?}");
        for ((row, fault), (expected_row, words)) in faults.iter().zip(expected) {
            assert!(*row == expected_row && fault.starts_with(words), "{format}: row {row}: {fault}");
        }
    }
    for format in ["xlsx", "ods"] {
        let refusal = open("corrected", format).unwrap().require_sound();
        assert_refused(refusal, ErrorKind::InvalidOrder, "cell B2 is \"10 120\", of which a part is struck out");
    }
    let refusal = open("never_calculated", "xlsx").unwrap().require_sound();
    assert_refused(refusal, ErrorKind::InvalidOrder, "cell B2 is the formula \"=2*3\", whose value the file does not");

    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.copy("workbooks/lost.xlsx", "o.xlsx");
    let run = sandbox.run("plan o.xlsx --json").expect(1, "o.xlsx: row 2: the layup in cell C2");
    assert!(run.json()["error"]["cause"].as_str().unwrap().starts_with("sheet \"Order\": row 2"));
}

#[test]
fn a_second_order_and_a_hidden_column_are_doubts() {
    for format in FORMATS {
        let sheet = open("rivals", format).unwrap();
        assert_eq!((sheet.rows[0].quantity, sheet.rows[0].mirror), (6, true));
        let expected = [
            "only the sheet \"Wing\" is read, but there are orders on \"Tail\", \"Misspelt\", \"More\" too",
            "hidden columns are read like all others: \"Mirror\"",
        ];
        assert_eq!(doubts(&sheet), expected, "{format}");
    }
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!("<document><table:table table:name='S'>{rows}</table:table></document>");
    zip(&[("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", content.as_bytes())])
}

#[test]
fn what_cannot_be_read_is_refused_with_its_cause() {
    let refused = |bytes: Vec<u8>, kind, words| assert_refused(OrderSheet::from_bytes(&bytes), kind, words);
    for format in FORMATS {
        refused(bytes("encrypted", format), ErrorKind::UnsupportedFormat, "the workbook is encrypted");
        let half = bytes("office", format)[..2000].to_vec();
        refused(half, if format == "xls" { ErrorKind::Malformed } else { ErrorKind::Truncated }, "damaged");
    }
    refused(zip(&[("xl/workbook.bin", b"")]), ErrorKind::UnsupportedFormat, "xlsb");
    refused(zip(&[("Index/Document.iwa", b"")]), ErrorKind::UnsupportedFormat, "Numbers");
    refused(zip(&[("word/document.xml", b"")]), ErrorKind::UnsupportedFormat, "no workbook");
    refused(b"<html><table><tr><td>drawing".into(), ErrorKind::InvalidOrder, "HTML or XML");
    refused(ods(""), ErrorKind::InvalidOrder, "(its sheets: \"S\")");

    let header = "<table-row><table-cell><p>drawing</p></table-cell><table-cell><p>qty</p></table-cell></table-row>";
    let repeated = |columns: usize| {
        let cell = format!("<table-cell number-columns-repeated='{columns}'><p>1</p></table-cell>");
        ods(&format!("{header}<table-row number-rows-repeated='1000000'>{cell}</table-row>"))
    };
    refused(repeated(2), ErrorKind::LimitExceeded, "2000 rows");
    refused(repeated(16_000), ErrorKind::LimitExceeded, "cells are over the limit");
}

#[test]
fn a_damaged_workbook_is_refused_or_read_and_never_panics() {
    let mut random = fastrand::Rng::with_seed(25);
    let whole = bytes("office", "xls");
    let mut refusals = 0;
    for _ in 0..300 {
        let mut damaged = whole.clone();
        for _ in 0..8 {
            damaged[random.usize(8..whole.len())] = random.u8(..);
        }
        refusals += usize::from(OrderSheet::from_bytes(&damaged).is_err());
    }
    assert!((1..300).contains(&refusals), "{refusals}");
}
