//! What a table's sheet tells the people who lay it and sign it.

use preform_nest::job::{Drawings, Format, Input, Job, Outcome, Overrides};
use sha2::{Digest, Sha256};

use crate::support::*;

pub const DISC: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
    <circle cx="50" cy="50" r="50"/></svg>"#;

/// Its rows can name `a.svg`.
pub fn plan(name: &str, order: &str, settings: &[(&str, &str)]) -> Outcome {
    let settings = Overrides::parse(settings.iter().copied().chain([("effort", "quick")])).unwrap().settings();
    Job::new(&settings).plan(&Input::new(name, order), Drawings::among(vec![Input::new("a.svg", DISC)])).unwrap()
}

pub fn file(outcome: &Outcome, table: usize, format: Format) -> String {
    let mut content = Vec::new();
    outcome.write(&outcome.file(table, format).unwrap(), &mut content).unwrap();
    String::from_utf8(content).unwrap()
}

pub fn short_checksum(content: &str) -> String {
    Sha256::digest(content)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A line of text, with its place on its page and its size in millimetres.
struct Line {
    text: String,
    y: f64,
    size: f64,
}

/// By page, without the numbers on the parts, which are drawn at the table's scale.
fn pages(svg: &str) -> Vec<Vec<Line>> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let line = |node: roxmltree::Node| {
        let mut y: f64 = node.attribute("y")?.parse().unwrap();
        let within_page = node.ancestors().take_while(|group| group.attribute("class") != Some("page"));
        for transform in within_page.filter_map(|group| group.attribute("transform")) {
            let matrix: svgtypes::Transform = transform.parse().unwrap();
            y += (matrix.a == 1.0).then_some(matrix.f)?;
        }
        Some(Line { text: node.text()?.trim().into(), y, size: node.attribute("font-size")?.parse().unwrap() })
    };
    let pages = document.descendants().filter(|node| node.attribute("class") == Some("page"));
    pages.map(|page| page.descendants().filter(|node| node.has_tag_name("text")).filter_map(line).collect()).collect()
}

fn has(page: &[Line], words: &str) -> bool {
    page.iter().any(|line| line.text.contains(words))
}

#[test]
fn a_long_list_goes_on_to_further_pages_that_each_name_the_dxf() {
    let rows: String = (1..=90).map(|number| format!("a.svg,1,rib {number},<b>Werk {number}</b>\n")).collect();
    let name = format!("{} end.csv", "Order 4711 for the wing".repeat(4));
    let outcome = plan(&name, &format!("drawing,quantity,name,Customer\n{rows}"), &[("layup", "0/90")]);
    let pages = pages(&file(&outcome, 0, Format::Svg));
    assert_eq!(pages.len(), 3);
    assert!(has(&pages[0], "Checked by") && has(&pages[0], "Continued on the next page"));

    let checksum = short_checksum(&file(&outcome, 0, Format::Dxf));
    for (number, page) in (1..).zip(&pages) {
        assert!(
            has(page, "end.table1.layout.dxf") && has(page, &checksum) && has(page, &format!("Page {number} of 3"))
        );
        assert!(page.iter().all(|line| line.size >= 2.2 && (9.0..206.0).contains(&line.y)));
    }
    let all: Vec<&str> = pages.iter().flatten().map(|line| line.text.as_str()).collect();
    assert!(all.contains(&&*name.replace(".csv", ".table1.layout.dxf")));
    assert!(all.concat().replace(' ', "").contains(&name.replace(' ', "")));
    for number in 1..=90 {
        assert!(all.contains(&&*format!("rib {number}")) && all.contains(&&*format!("Customer: <b>Werk {number}</b>")));
    }
    assert!(all.contains(&"k") && all.contains(&"m") && !all.contains(&"l") && !all.contains(&"o"));
    assert!(file(&outcome, 0, Format::TapeSvg).contains(&checksum));
}

#[test]
fn each_table_of_a_quantity_says_how_often_to_lay_it_on_one_page() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("rates.toml", EXAMPLE_RATES);
    sandbox.run("nest a.dxf --quantity 130 --effort quick --layup 0/90 --rates rates.toml").expect(0, "");
    for (name, words) in [("a.layout", "table 1 of 2, lay 3 times"), ("a.last.layout", "table 2 of 2, lay once")] {
        let [page] = &pages(&sandbox.read(&format!("{name}.svg")))[..] else { panic!("{name} has several pages") };
        let dxf = format!("{name}.dxf");
        assert!(has(page, words) && has(page, &dxf) && has(page, &short_checksum(&sandbox.read(&dxf))));
    }
    assert!(
        sandbox.read("a.layout.dxf").contains("LAY 3 TIMES") && !sandbox.read("a.last.layout.dxf").contains("LAY ")
    );
    assert_eq!(sandbox.run("verify a.layout.dxf --json").expect(0, "").json()["notices"], serde_json::json!([]));
}

#[test]
fn a_legal_table_has_nothing_red_and_its_doubts_say_what_to_check() {
    let sheet = |order: &str, settings: &[(&str, &str)]| file(&plan("o.csv", order, settings), 0, Format::Svg);
    let close_tape = [("layup", "45"), ("spacing", "1")];
    assert!(!sheet("drawing,quantity\na.svg,9", &[]).contains("#b3261e"));
    assert!(sheet("drawing,quantity\na.svg,9", &close_tape).contains("But check the tape: 1 doubt"));
    assert!(sheet("drawing,quantity,Mirorr\na.svg,9,x", &[]).contains("But check the order: 1 doubt"));
    assert!(sheet("drawing,quantity,Mirorr\na.svg,9,x", &close_tape).contains("But check these 2 doubts"));

    let many = sheet(&format!("drawing,quantity,name\n{}", "a.svg,1.0E+02,x\n".repeat(5)), &[]);
    assert!(many.contains("Further doubts") && many.contains("B6"));
}
