//! Orders from spreadsheets, and `preform plan`.

use preform_nest::{ErrorKind, OrderSheet, Verification, VerifyOptions};

use crate::support::*;

const CLEAN: &str = "drawing,quantity,name,mirror\nparts/a.dxf,12,Größe 1,no\nparts/a.dxf,3,right,yes\n";

fn rows(bytes: impl AsRef<[u8]>) -> Vec<(String, usize, Option<String>, bool)> {
    let sheet = OrderSheet::from_bytes(bytes.as_ref()).unwrap();
    sheet.require_sound().unwrap();
    sheet.rows.into_iter().map(|row| (row.drawing, row.quantity, row.name, row.mirror)).collect()
}

#[test]
fn an_order_is_the_same_however_it_was_saved() {
    let saved = [
        CLEAN.replace(',', ";").into_bytes(),
        utf16(&CLEAN.replace(',', "\t")),
        CLEAN.chars().map(|c| c as u8).collect(),
        format!(
            "\u{feff}sep=;\r\nOrder 17, rush;;;\r\n;;;\r\n{}\r\n;;;\r\n",
            CLEAN.replace(',', ";").replace('\n', "\r\n\r\n")
        )
        .into_bytes(),
        CLEAN
            .replace("drawing,quantity", " DRAWING , Quantity")
            .replace("yes", "YES")
            .replace('/', "\\")
            .replace(",12,", ",12.0,")
            .into_bytes(),
        CLEAN.replace('\n', ",\"a, \"\"b\"\"\nc\",\r").into_bytes(),
    ];
    assert_eq!(rows(CLEAN)[0], ("parts/a.dxf".into(), 12, Some("Größe 1".into()), false));
    for bytes in saved {
        assert_eq!(rows(&bytes), rows(CLEAN), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn what_is_no_order_is_refused_with_advice() {
    let refused = |text: &str| OrderSheet::from_bytes(text.as_bytes());
    assert_refused(refused("PK\x03\x04"), ErrorKind::Truncated, "Copy it again");
    assert_refused(refused("a.dxf,3"), ErrorKind::InvalidOrder, "no header");
    assert_refused(refused("drawing,quantity,qty\na,1,2"), ErrorKind::InvalidOrder, "twice");
    assert_refused(
        refused("drawing,quantity,name\n\na,1,\"left\nb,2,right\n"),
        ErrorKind::InvalidOrder,
        "row 3 has a quotation mark",
    );
    assert_refused(
        refused(&format!("drawing,quantity\n{}", "a,1\n".repeat(2001))),
        ErrorKind::LimitExceeded,
        "2000 rows",
    );
}

#[test]
fn every_bad_row_is_listed_and_nothing_is_written() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("o.csv", "Title\ndrawing,quantity,mirror,units\na.dxf,\"1,000\"\n\nb.dxf,2\na.dxf,2,,m\na.dxf,1\na.dxf,1,maybe\na.dxf,1,000\n,4\n");
    let run = sandbox.run("plan o.csv --json").expect(1, "row 3: the quantity \"1,000\" could mean two numbers");
    let error = &run.json()["error"];
    let numbers: Vec<_> = error["rows"].as_array().unwrap().iter().map(|row| row["row"].as_u64().unwrap()).collect();
    assert_eq!((&error["code"], numbers), (&"invalid_order".into(), vec![3, 5, 6, 8, 9, 10]));
    run.expect(1, "row 5: b.dxf: there is no such file").expect(1, "does not fit");
    assert_eq!(sandbox.files(""), ["a.dxf", "o.csv"]);
}

#[test]
fn a_plan_writes_each_table_and_replaces_an_earlier_plan_whole() {
    let sandbox = Sandbox::with_brackets(&["job/Parts/A.dxf"]);
    sandbox.write("job/o.csv", CLEAN);
    let plan = sandbox.run("plan job/o.csv --effort quick --sets 5 -o out --json").expect(0, "").json();
    assert_eq!(
        (&plan, plan["tables"].as_u64(), plan["layouts"].as_array().unwrap().len()),
        (&sandbox.json("out/o.plan.json"), Some(2), 2)
    );
    assert_eq!([&plan["items"][0]["quantity"], &plan["items"][1]["quantity"]], [60, 15]);
    assert_eq!([&plan["items"][0]["mirrored"], &plan["items"][1]["mirrored"]], [false, true]);
    assert_eq!(sandbox.json("out/o.table2.layout.json")["placements"], plan["layouts"][1]["placements"]);
    assert!(sandbox.read("out/o.table2.layout.svg").contains("table 2 of 2, lay once"));
    sandbox.run("verify out/o.table1.layout.dxf").expect(0, "legal");

    sandbox.run("plan job/o.csv --effort quick -o out").expect(0, "12 Größe 1, 3 right");
    assert_eq!(
        sandbox.files("out"),
        ["o.plan.json", "o.table1.layout.dxf", "o.table1.layout.json", "o.table1.layout.svg"]
    );
    sandbox.run("plan job/o.csv --quantity 3").expect(2, "--sets");
}

#[test]
fn a_drawing_in_an_order_is_read_with_its_own_settings_and_the_rows() {
    let sandbox = Sandbox::new();
    sandbox.copy("meaning/ply_net_and_extended.dxf", "plies/a.dxf");
    sandbox.copy("meaning/aama_graded_sizes.dxf", "b.dxf");
    sandbox.write("o.csv", "drawing,quantity,part,size\nplies/a.dxf,1\nb.dxf,1,gusset,38.0\nb.dxf,2,all,36\n");
    sandbox.run("plan o.csv --dry-run --strict").expect(1, "row 2: plies/a.dxf: the drawing is doubtful");
    sandbox.write("plies/preform.toml", "ignore-layer = 'NET'\ntable-diameter = 100");
    let plan = sandbox.run("plan o.csv --dry-run --strict --effort quick --json").expect(0, "").json();
    let items: Vec<_> = plan["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| (item["name"].as_str().unwrap(), item["quantity"].as_u64().unwrap()))
        .collect();
    assert_eq!(items, [("a", 1), ("GUSSET 38", 1), ("PANEL 36", 4), ("GUSSET 36", 4)]);
    assert_eq!(plan["items"][0]["part"]["holes"], 0);
}

#[test]
fn a_drawing_is_a_kit_also_in_the_drop_folder() {
    let sandbox = Sandbox::new();
    sandbox.copy("drawings/three_parts.dxf", "kit.dxf");
    let plan = sandbox.run("plan kit.dxf --sets max --effort quick --dry-run --json").expect(0, "").json();
    assert!(plan["tables"] == 1 && plan["layouts"][0]["count"] == 3 * plan["sets"].as_u64().unwrap());

    sandbox.write("drop/preform.toml", "sets = 4\neffort = 'quick'");
    for _ in 0..2 {
        sandbox.copy("drawings/three_parts.dxf", "drop/kit.dxf");
        sandbox.run("watch drop --once --settle 0").expect(0, "1 x 12 parts");
    }
    let files = sandbox.files("drop/layouts");
    assert!(files.len() == 8 && files.contains(&"kit.v2.table1.layout.dxf".into()), "{files:?}");
    assert_eq!(sandbox.json("drop/layouts/kit.plan.json")["sets"], 4);
}

#[test]
fn a_stored_table_of_an_order_still_opens() {
    let result = Verification::of_file(fixture("stored/order-2.r12.layout.dxf"), &VerifyOptions::default()).unwrap();
    assert_eq!((result.is_legal(), result.count, result.warnings.len()), (true, 4, 0));
}

#[test]
fn names_survive_code_pages_mirrors_and_long_lists() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    let order = "drawing;quantity;name;mirror\na.dxf;1;Кронштейн крыла;no\na.dxf;1;Кронштейн крыла;yes\n";
    sandbox.write("o.csv", encoding_rs::WINDOWS_1251.encode(order).0);
    let json = sandbox.run("plan o.csv --effort quick --json").json();
    assert_eq!(
        (&json["items"][1]["name"], &json["notices"][0]["code"]),
        (&"Кронштейн крыла mirrored".into(), &"assumed_encoding".into())
    );

    let rows: String = (100..130).map(|number| format!("a.dxf,1,WS-4711-{number} skin ply\n")).collect();
    sandbox.write("o.csv", format!("drawing,quantity,name\n{rows}"));
    sandbox.run("plan o.csv --effort quick --scale 0.5").expect(0, "");
    assert_eq!(sandbox.read("o.table1.layout.svg").matches("WS-4711-129 skin ply").count(), 3);
}

#[test]
fn the_drawings_that_exist_decide_the_code_page() {
    use encoding_rs::{MACINTOSH, SHIFT_JIS, WINDOWS_1250, WINDOWS_1252};
    for (encoding, name) in [
        (WINDOWS_1252, "pièce señal"),
        (WINDOWS_1250, "čep"),
        (WINDOWS_1250, "fedő"),
        (SHIFT_JIS, "板"),
        (MACINTOSH, "Träger"),
    ] {
        let sandbox = Sandbox::with_brackets(&[&format!("{name}.dxf")]);
        sandbox.write("o.csv", encoding.encode(&format!("drawing;quantity\n{name}.dxf;2\n")).0);
        let json = sandbox.run("plan o.csv --effort quick --dry-run --json").json();
        assert_eq!(json["items"][0]["name"], name);
        assert_eq!(json["notices"][0]["cause"], format!("the order was read as {}", encoding.name()));
    }
}

#[test]
fn a_missing_drawing_names_the_code_page_that_was_guessed() {
    let sandbox = Sandbox::new();
    sandbox.write("o.csv", b"drawing;quantity\npi\xe8ce.dxf;2\n");
    sandbox.run("plan o.csv").expect(1, "pièce.dxf: there is no such file (the order was read as windows-1252)");

    // The guess about a settings file says nothing of the order's names.
    sandbox.write("parts/preform.toml", b"# pi\xe8ce\nunits = 'mm'\n");
    sandbox.write("o.csv", "drawing;quantity\nparts/pièce.dxf;2\n");
    sandbox.run("plan o.csv").expect(1, "pièce.dxf: there is no such file. Give its path");
}

fn doubts(order: &str) -> Vec<String> {
    let sheet = OrderSheet::from_bytes(order.as_bytes()).unwrap();
    sheet.require_sound().unwrap();
    sheet.notices.into_iter().filter(|notice| notice.is_doubt()).map(|doubt| doubt.cause).collect()
}

#[test]
fn a_row_that_may_be_meant_otherwise_is_a_doubt_until_it_is_settled() {
    for (order, words, settled) in [
        ("drawing,quantity,name\na.dxf,1,200", "may mean 1200", "drawing,quantity,name\na.dxf,1,\"200\""),
        ("drawing,quantity,remark\na.dxf,12,500", "may mean 12500", "drawing;quantity;remark\na.dxf;12;500"),
        ("drawing;quantity;layup;name\na.dxf;3;0;90", "run on", "drawing;quantity;layup;name\na.dxf;3;[0];90"),
        ("drawing,quantity,layup,name\na.dxf,3,0/90,±22.5", "run on", "drawing,quantity,layup,name\na.dxf,3,0/90,7"),
        ("drawing,quantity,name\na.dxf,4,\"\na.dxf,50,\"", "spans 2 lines", "drawing,quantity,name\na.dxf,4,\"a\nb\""),
        (
            "name,drawing,quantity\n\",a.dxf,4\n\",a.dxf,50",
            "spans 2 lines",
            "name,drawing,quantity\n5\",a.dxf,4\n6\",a.dxf,5",
        ),
        ("a.dxf,2\ndrawing,quantity\nz.dxf,1", "row 1 stands above", "Order,17\ndrawing,quantity\nz.dxf,1"),
        ("drawing,Quantity (pairs)\na.dxf,2", "single parts", "drawing,Quantity (pcs)\na.dxf,2"),
        ("drawing,qty,Mirror (side)\na.dxf,2,left", "is not read", "drawing,qty,Mirror (side)\na.dxf,2,no"),
        ("drawing,qty,Size (EU)\na.dxf,2,42", "is not read", "drawing,qty,Size (mm)\na.dxf,2,30x40"),
        ("drawing,qty,Units (CAD)\na.dxf,2,Zoll", "is not read", "drawing,qty,Units (sold)\na.dxf,2,70"),
    ] {
        assert!(matches!(&doubts(order)[..], [only] if only.contains(words)), "{order}: {:?}", doubts(order));
        assert_eq!(doubts(settled), [""; 0], "{settled}");
    }
}

#[test]
fn a_column_that_is_not_read_is_named_even_without_a_heading() {
    let sheet = OrderSheet::from_bytes(b"drawing,quantity,Part (article),,\na.dxf,2,4711,,yes").unwrap();
    let [note] = &sheet.notices[..] else { panic!("{:?}", sheet.notices) };
    assert!(note.cause.ends_with("not read: \"Part (article)\", column 5, which has no heading"), "{note:?}");
    assert!(!note.is_doubt() && sheet.rows[0].part.is_none());
}

#[test]
fn a_heading_may_explain_itself() {
    for order in [
        "Drawing (DXF),Quantity [pcs],Mirror (Y/N)\na.dxf,3,Y",
        "Zeichnung;Menge Stk;Spiegeln J/N\na.dxf;3;J",
        "drawing,Quantity (delivered),Quantity,Mirror?\na.dxf,1,3,yes",
        "drawing,Stu\u{308}ckzahl,mirror\na.dxf,3,x",
    ] {
        assert_eq!(rows(order), [("a.dxf".into(), 3, None, true)], "{order}");
    }
    let twice = OrderSheet::from_bytes(b"drawing,qty (left),qty (right)\na.dxf,1,2");
    assert_refused(twice, ErrorKind::InvalidOrder, "`quantity` twice");
}

#[test]
fn a_layer_is_taken_as_typed_before_it_is_taken_as_a_number() {
    let sheet = OrderSheet::from_bytes(b"drawing,quantity,layer,size,part\na.dxf,1,1.0|2.0,38.0,2.0").unwrap();
    let row = &sheet.rows[0];
    assert_eq!(
        (row.layers.join("|").as_str(), row.size.as_deref(), row.part.as_deref()),
        ("1.0|2.0", Some("38.0"), Some("2"))
    );

    let discs = [("1.0", 10.0), ("1", 20.0), ("2", 30.0), ("Bu\u{308}gel", 40.0)];
    let drawing = dxf(&discs.map(|(layer, radius)| on_layer(layer, &circle(20.0 * radius, 0.0, radius))).concat());
    let read_layers = |layers: &[&str]| {
        read_with(&drawing, |options| options.layers = layers.iter().map(|&name| name.into()).collect())
    };
    let widths = ["1.0", "1", "2.0", "Bügel"].map(|layer| read_layers(&[layer]).unwrap().parts()[0].width_mm().round());
    assert_eq!(widths, [20.0, 40.0, 60.0, 80.0]);
    assert_refused(read_layers(&["1.0", "2.0"]), ErrorKind::NoSuchLayer, "\"2.0\"");
}

#[test]
fn an_order_finds_a_name_with_its_accents_stored_apart_and_strict_refuses_its_doubts() {
    let sandbox = Sandbox::with_brackets(&["Tra\u{308}ger/Bu\u{308}gel.dxf"]);
    sandbox.write("o.csv", "drawing,quantity,name\nTräger/bügel.dxf,1,200\n");
    sandbox.run("plan o.csv --effort quick --dry-run").expect(0, "DOUBT: o.csv: row 2 is read with the quantity 1");
    sandbox.run("plan o.csv --effort quick --dry-run --strict").expect(1, "the order is doubtful");
}
