//! Files that would expand without bound are refused before they do.

use std::io::Write;

use preform_nest::{Drawing, ErrorKind};

use crate::support::*;

fn nested_blocks(depth: usize, copies: usize) -> String {
    let block =
        |level: usize| format!(" 0 BLOCK 2 B{level} {} 0 ENDBLK", format!(" 0 INSERT 2 B{}", level + 1).repeat(copies));
    let blocks: String = (0..depth).map(block).collect();
    dxf_with(
        &format!("0 SECTION 2 BLOCKS {blocks} 0 BLOCK 2 B{depth} {} 0 ENDBLK 0 ENDSEC", circle(0., 0., 50.)),
        "0 INSERT 2 B0",
    )
}

#[test]
fn blocks_are_bounded_in_depth_and_copies() {
    assert_eq!(read(nested_blocks(90, 1)).unwrap().parts().len(), 1);
    assert_refused(read(nested_blocks(5000, 1)), ErrorKind::LimitExceeded, "levels");
    assert_refused(read(nested_blocks(30, 10)), ErrorKind::LimitExceeded, "entities");
    assert_refused(
        read(nested_blocks(0, 1).replace("INSERT\n", "INSERT\n70\n30000\n71\n30000\n")),
        ErrorKind::LimitExceeded,
        "entities",
    );
    assert_refused(
        read(nested_blocks(3, 1).replace("INSERT\n2\nB3", "INSERT\n2\nB1")),
        ErrorKind::LimitExceeded,
        "contains itself",
    );
}

#[test]
fn svg_references_and_nesting_are_bounded() {
    let level = |i: usize| format!("<g id='g{i}'>{}</g>", format!("<use href='#g{}'/>", i + 1).repeat(10));
    assert_refused(
        read(svg(&((0..12).map(level).collect::<String>() + "<circle id='g12' r='5'/>"))),
        ErrorKind::LimitExceeded,
        "entities",
    );
    assert_refused(read(svg("<g id='a'><use href='#a'/></g>")), ErrorKind::LimitExceeded, "contains itself");
    assert_refused(read(svg(&("<g>".repeat(100_000) + &"</g>".repeat(100_000)))), ErrorKind::LimitExceeded, "levels");
    let entity = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "x".repeat(100_000));
    assert_refused(
        read(entity + &svg(&format!("<desc>{}</desc>", "&a;".repeat(100_000)))),
        ErrorKind::LimitExceeded,
        "bytes",
    );
}

#[test]
fn vertices_are_bounded() {
    assert_refused(
        read(svg(&format!("<path d='M0 0{}'/>", "h1v1".repeat(600_000)))),
        ErrorKind::LimitExceeded,
        "vertices",
    );
}

#[test]
fn size_is_bounded_before_and_after_unpacking() {
    assert_refused(Drawing::from_reader(std::io::repeat(b' '), &Default::default()), ErrorKind::LimitExceeded, "bytes");
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![b' '; Drawing::MOST_BYTES + 1]).unwrap();
    assert_refused(read(packer.finish().unwrap()), ErrorKind::LimitExceeded, "bytes");
}

#[test]
fn style_matching_is_bounded() {
    let content = format!("<style>{}</style>{}", ".a{fill:red}".repeat(5000), "<g/>".repeat(5000));
    assert_refused(read(svg(&content)), ErrorKind::LimitExceeded, "CSS");
}
