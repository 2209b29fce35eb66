//! The PDF that is printed and signed.

use preform_nest::NoticeKind;
use preform_nest::job::{Format, Outcome};

use crate::sheets::{file, plan, short_checksum};
use crate::support::*;

fn pdf(outcome: &Outcome) -> Vec<u8> {
    let mut bytes = Vec::new();
    outcome.write(&outcome.pack_file().unwrap(), &mut bytes).unwrap();
    bytes
}

/// The words of each page, as another library reads them.
fn pages(pdf: &[u8]) -> Vec<String> {
    let document = lopdf::Document::load_mem(pdf).unwrap();
    let words =
        |number: u32| document.extract_text(&[number]).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    document.get_pages().into_keys().map(words).collect()
}

#[track_caller]
fn assert_has(page: &str, all_words: &[&str]) {
    for words in all_words {
        assert!(page.contains(words), "{words:?} is not in: {page}");
    }
}

#[test]
fn the_pack_says_what_to_lay_and_then_has_each_sheet_and_its_plies() {
    let order = "drawing;quantity;name;Kunde;Mirorr\na.svg;70;Πτέρυγα (Łódź) \\ крыло;=1+1;no";
    let settings = [("pdf", "true"), ("layup", "[0/90]s"), ("table-diameter", "900")];
    let outcome = plan("job.csv", order, &settings);
    let repeats: Vec<usize> = outcome.tables().iter().map(|table| table.repeat()).collect();
    assert_eq!(repeats, [2, 1]);
    let checksums = [0, 1].map(|table| short_checksum(&file(&outcome, table, Format::Dxf)));

    let bytes = pdf(&outcome);
    let [cover, sheet, plies, last_sheet, last_plies] = &pages(&bytes)[..] else { panic!("{:?}", pages(&bytes)) };
    let tape = format!("{:.1} m", outcome.tape_use().unwrap().length_m);
    assert_has(cover, &["3 tables to lay", &tape, "\"Mirorr\" is not read", "Released by", "Page 1 of 5"]);
    assert_has(cover, &[&format!("2 times job.table1.layout.dxf {}", checksums[0]), "Πτέρυγα (Łódź) \\ крыло 70 70"]);
    assert_has(sheet, &["table 1 of 2, lay 2 times", "Kunde: =1+1", "But check the order", &checksums[0]]);
    assert_has(plies, &["1 0° all parts", "3 90° all parts", "4 0° all parts", "job.table1.layout.dxf"]);
    assert_has(last_sheet, &["table 2 of 2, lay once", &checksums[1], "Page 4 of 5"]);
    assert_has(last_plies, &[&checksums[1], "Laid by"]);

    assert_eq!(bytes, pdf(&plan("job.csv", order, &settings)));
    assert!(outcome.notices().iter().all(|notice| notice.kind != NoticeKind::Unprintable));
    assert!(plan("job.csv", order, &[]).pack_file().is_none());
}

#[test]
fn a_long_cover_keeps_its_lines_to_sign_and_names_the_right_pages() {
    let rows: String = (1..=45).map(|angle| format!("a.svg,1,[{angle}]\n")).collect();
    let outcome = plan("o.csv", &format!("drawing,quantity,layup\n{rows}"), &[("pdf", "true"), ("strategy", "box")]);
    let pages = pages(&pdf(&outcome));
    let cover_pages = pages.len() - 2 * 45;
    assert!(cover_pages > 2 && pages[0].contains("Released by") && pages[1].contains("What to lay"));
    let checksum = short_checksum(&file(&outcome, 44, Format::Dxf));
    let row = pages[1].split(&checksum).nth(1).unwrap();
    let page_number: usize = row.split(' ').nth(5).unwrap().parse().unwrap();
    assert_has(&pages[page_number - 1], &["Preform layout report: table 45 of 45"]);
}

#[test]
fn a_script_that_cannot_be_printed_is_named_in_a_note() {
    let outcome =
        plan("o.csv", "drawing,quantity,name,Customer\na.svg,1,板 7,שלום\na.svg,1,Ø 5 ≥ µ", &[("pdf", "true")]);
    let notes: Vec<_> = outcome.notices().into_iter().filter(|notice| notice.kind == NoticeKind::Unprintable).collect();
    assert!(notes[0].cause.ends_with("as in \"שלום\", \"板 7\""), "{notes:?}");
    assert_has(&pages(&pdf(&outcome))[0], &["an empty box for each letter", "Ø 5 ≥ µ"]);
}

#[test]
fn a_pack_goes_with_the_files_that_it_names_and_any_other_pdf_stays() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("o.csv", "drawing,quantity\na.dxf,3");
    for (command, name) in [
        ("nest a.dxf --effort quick", "a.layout.pdf"),
        ("plan o.csv --effort quick", "o.plan.pdf"),
        ("export o.table1.layout.dxf", "o.table1.exported.layout.pdf"),
        ("fill o.table1.layout.dxf --effort quick", "o.table1.filled.layout.pdf"),
    ] {
        let json = sandbox.run(&format!("{command} --pdf --json")).expect(0, "").json();
        assert_eq!(json["outputs"]["pdf"], name);
        assert_has(&pages(&std::fs::read(sandbox.path(name)).unwrap())[0], &["1 table to lay", ".layout.dxf"]);

        sandbox.run(command).expect(0, "note: removed");
        assert!(!sandbox.path(name).exists());
        sandbox.write(name, "printed from the report");
        sandbox.run(command).expect(0, "");
        assert!(sandbox.path(name).exists());
    }

    sandbox.run("nest a.dxf --effort quick --quantity 50 --pdf").expect(0, "");
    sandbox.write("a.last.layout.pdf", "printed from the report");
    sandbox.run("nest a.dxf --effort quick").expect(0, "");
    assert!(sandbox.path("a.last.layout.pdf").exists() && !sandbox.path("a.layout.pdf").exists());
}

#[test]
fn the_pack_has_each_fibre_angle_and_says_what_a_fill_has_left_over() {
    let sandbox = Sandbox::with_brackets(&["a.dxf", "revB/a.dxf"]);
    sandbox.write("rush.csv", "drawing,quantity,fibre_angle\nrevB/a.dxf,200,30");
    sandbox.run("nest a.dxf --quantity 30 --effort quick").expect(0, "");
    let json = sandbox.run("fill a.layout.dxf rush.csv --effort quick --pdf --json").expect(0, "").json();
    let left_over = format!("Parts left over: {}", json["left_over"]);
    let made = format!("a 200 {}", json["added"]);
    let pages = pages(&std::fs::read(sandbox.path("a.filled.layout.pdf")).unwrap());
    assert_has(&pages[0], &[&left_over, &made, "Filled from rush.csv", "fibre at 30°, revB/a.dxf"]);
    assert_has(&pages[1], &["fibre at 30°"]);
}

#[cfg(feature = "serve")]
#[test]
fn the_server_gives_the_pack_alone_or_with_all_files() {
    use std::io::{Cursor, Read};

    let server = crate::server::Server::start("--effort quick");
    let target = "/v1/nest?name=rib.dxf&quantity=50";
    let pack = server.post(&format!("{target}&format=pdf"), &bracket()).expect(200, "application/pdf").body;
    assert_has(&pages(&pack)[0], &["rib.layout.dxf", "rib.last.layout.dxf"]);

    let answer = server.post(&format!("{target}&format=zip&pdf=true"), &bracket()).expect(200, "rib.tables.zip");
    let mut archive = zip::ZipArchive::new(Cursor::new(answer.body)).unwrap();
    assert_eq!(archive.len(), 7);
    let mut content_of = |name: &str| {
        let mut content = Vec::new();
        archive.by_name(name).unwrap().read_to_end(&mut content).unwrap();
        content
    };
    assert_eq!(content_of("rib.layout.pdf"), pack);
    let checksum = short_checksum(&String::from_utf8(content_of("rib.last.layout.dxf")).unwrap());
    assert_has(&pages(&pack)[0], &[&checksum]);

    let all = server.post(&format!("{target}&format=all&pdf=true"), &bracket()).expect(200, "").json();
    assert_eq!(all["files"].as_object().unwrap().len(), 6);
    server.post(&format!("{target}&format=pdf&table=2"), &bracket()).expect(400, "of all tables");
}
