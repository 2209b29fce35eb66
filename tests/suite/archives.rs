//! A ZIP with an order and its drawings as one job.

use std::fs;
use std::io::{Cursor, Write};

use preform_nest::job::{Drawings, Input, Job, Outcome, Overrides};
use preform_nest::{Error, ErrorKind};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::support::*;

/// Without compression, so that a test can change its bytes.
pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer.start_file(*name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

const ORDER: &[u8] = "drawing,quantity\nparts/Träger.dxf,3\n".as_bytes();

fn job() -> Vec<u8> {
    zip(&[("Week 51/order.csv", ORDER), ("Week 51/parts/Träger.dxf", &bracket())])
}

fn plan(archive: Vec<u8>) -> Result<Outcome, Error> {
    let settings = Overrides::parse([("effort", "quick")])?.settings();
    Job::new(&settings).plan(&Input::new("job.zip", archive), Drawings::among(Vec::new()))
}

fn doubts(outcome: &Outcome) -> Vec<String> {
    outcome.notices().into_iter().filter(|notice| notice.is_doubt()).map(|doubt| doubt.cause).collect()
}

/// Both must be equally long.
fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(start) = bytes.windows(old.len()).position(|window| window == old) {
        bytes[start..start + old.len()].copy_from_slice(new);
    }
    bytes
}

#[test]
fn an_archive_is_the_same_job_whoever_packed_it() {
    let drawing = bracket();
    let of_macos = zip(&[
        ("Week 51/", b""),
        ("Week 51/.DS_Store", b"\0"),
        ("Week 51/order.csv", ORDER),
        ("Week 51/parts/Tra\u{308}ger.dxf", &drawing),
        ("__MACOSX/Week 51/._order.csv", b"\0\x05\x16\x07"),
    ]);
    let of_windows = zip(&[("~$order.xlsx", b"\x05"), ("ORDER.CSV", ORDER), ("Parts\\Tr?ger.DXF", &drawing)]);
    let in_russian = zip(&[("o.csv", "drawing,quantity\nкиль.dxf,3".as_bytes()), ("????.dxf", &drawing)]);
    let in_two_folders = zip(&[("office/o.txt", b"drawing\tqty\n..\\cad\\a.dxf\t3"), ("cad/a.dxf", &drawing)]);
    let expected = plan(job()).unwrap();
    for archive in [
        of_macos,
        replaced(of_windows, b"Tr?ger", b"Tr\x84ger"),
        replaced(in_russian, b"????", b"\xaa\xa8\xab\xec"),
        in_two_folders,
    ] {
        let outcome = plan(archive).unwrap();
        assert_eq!(outcome.tables()[0].layout().placements(), expected.tables()[0].layout().placements());
        assert_eq!(outcome.notices().len(), expected.notices().len(), "{:?}", outcome.notices());
    }
}

#[test]
fn what_would_differ_from_the_loose_files_is_a_doubt() {
    let archive = zip(&[
        ("o.csv", b"drawing,quantity\na.dxf,1"),
        ("old/a.dxf", &bracket()),
        ("preform.toml", b"table-diameter = 900"),
        ("prices.csv", b"a;b"),
        ("new.csv", b"Drawing;Quantiy"),
    ]);
    let outcome = plan(archive).unwrap();
    let expected = [
        "the archive's \"new.csv\" may be the order that is meant, but the order has no header with the columns `drawing` \
         and `quantity` (\"Quantiy\" may be meant for `quantity`)",
        "the settings in the archive's \"preform.toml\" are not applied",
        "the archive has no \"a.dxf\", so its \"old/a.dxf\" is read for that",
    ];
    assert_eq!(doubts(&outcome), expected);
    assert_eq!(outcome.tables()[0].layout().table().diameter_mm(), 2640.0);
}

#[test]
fn a_bad_archive_is_refused_with_its_cause() {
    const LIST_ENTRY: &[u8] = b"PK\x01\x02";
    let with_list_changed = |offset: usize, new: &[u8]| {
        let mut bytes = job();
        let start = bytes.windows(4).position(|window| window == LIST_ENTRY).unwrap() + offset;
        bytes[start..start + new.len()].copy_from_slice(new);
        bytes
    };
    let workbook = fs::read(fixture("order.xlsx")).unwrap();
    let around_workbook = zip(&[("order.xlsx", &workbook), ("a.dxf", &bracket())]);
    let twins = zip(&[("o.csv", ORDER), ("1.dxf", b""), ("2.dxf", b"")]);
    for (archive, kind, words) in [
        (job()[..300].to_vec(), ErrorKind::Truncated, "truncated"),
        (around_workbook[..workbook.len() + 100].to_vec(), ErrorKind::Truncated, "truncated"),
        (replaced(job(), b"dxf,3", b"dxf,9"), ErrorKind::Malformed, "damaged in \"Week 51/order.csv\""),
        (with_list_changed(8, &[1]), ErrorKind::UnsupportedFormat, "is encrypted"),
        (with_list_changed(10, &[14]), ErrorKind::UnsupportedFormat, "Deflate"),
        (with_list_changed(24, &[0, 0, 0, 9]), ErrorKind::LimitExceeded, "counted after unpacking"),
        (with_list_changed(24, &[5]), ErrorKind::Malformed, "damaged"),
        (replaced(twins, b"2.dxf", b"1.dxf"), ErrorKind::Malformed, "two files of the same name"),
        (zip(&[("o.csv", ORDER), ("a/../../x.dxf", b"")]), ErrorKind::Malformed, "leads outside"),
        (zip(&[("o.csv", ORDER), ("C:\\x.dxf", b"")]), ErrorKind::Malformed, "leads outside"),
        (zip(&[("o.csv", ORDER), ("/x.dxf", b"")]), ErrorKind::Malformed, "leads outside"),
        (b"7z\xbc\xaf\x27\x1c".into(), ErrorKind::UnsupportedFormat, "a 7z archive"),
        (zip(&[]), ErrorKind::InvalidOrder, "has no order"),
        (zip(&[("o.csv", b"Drawing;Quantiy")]), ErrorKind::InvalidOrder, "o.csv: the order has no header"),
        (zip(&[("o.csv", ORDER), ("o.xlsx", &workbook)]), ErrorKind::InvalidOrder, "several orders"),
        (zip(&[("o.csv", ORDER)]), ErrorKind::InvalidOrder, "o.csv: row 2: parts/Träger.dxf: the archive has no such"),
    ] {
        assert_refused(plan(archive), kind, words);
    }
}

#[test]
fn no_row_of_an_archive_opens_a_file_beside_it() {
    let sandbox = Sandbox::with_brackets(&["a.dxf"]);
    sandbox.write("job.zip", zip(&[("o.csv", b"drawing,quantity\na.dxf,1")]));
    sandbox.run("plan job.zip").expect(1, "the archive has no such file");
    sandbox.run("nest job.zip").expect(1, "plan it");
    assert_eq!(sandbox.files(""), ["a.dxf", "job.zip"]);
}

#[test]
fn the_drop_folder_plans_an_archive_once_and_waits_for_one_that_is_being_copied() {
    let sandbox = Sandbox::with_brackets(&["drop/job.dxf"]);
    let watch =
        |patience: u32| sandbox.run(&format!("watch drop --once --settle 0 --effort quick --patience {patience}"));
    watch(0).expect(0, "");
    for _ in 0..2 {
        sandbox.write("drop/job.zip", job());
        watch(0).expect(0, "1 x 3 parts");
    }
    let layouts = sandbox.files("drop/layouts").into_iter().filter(|name| name.ends_with(".dxf"));
    let expected = ["job.layout.dxf", "job.zip.table1.layout.dxf", "job.zip.v2.table1.layout.dxf"];
    assert_eq!(layouts.collect::<Vec<_>>(), expected);
    assert_eq!(sandbox.files("drop/done"), ["job.dxf", "job.v2.zip", "job.zip"]);

    sandbox.write("drop/half.zip", &job()[..300]);
    watch(1).expect(1, "waiting");
    assert_eq!(sandbox.files("drop/failed"), ["half.zip", "half.zip.error.txt"]);
}

#[cfg(feature = "serve")]
#[test]
fn the_server_takes_an_archive_or_a_workbook_and_counts_unpacked_bytes() {
    let server = crate::server::Server::start("--effort quick --max-body 0.1");
    assert_eq!(server.post("/v1/plan", &job()).expect(200, "").json()["items"][0]["made"], 3);

    let workbook = fs::read(fixture("workbooks/rivals.xls")).unwrap();
    let form = server.post_files("/v1/plan", &[("a.dxf", &bracket()), ("week.xls", &workbook)]);
    assert_eq!(form.expect(200, "").json()["items"][0]["made"], 6);

    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    writer.start_file("zeros.dxf", SimpleFileOptions::default()).unwrap();
    writer.write_all(&[0; 200_000]).unwrap();
    server.post("/v1/plan", &writer.finish().unwrap().into_inner()).expect(422, "limit of 100000 bytes");
}
