//! Pattern DXF (AAMA, ASTM) beyond the fixture drawings.

use std::f64::consts::PI;

use preform_nest::{ErrorKind, NoticeKind, Unit};

use crate::support::*;

fn texts(texts: &[&str]) -> String {
    texts.iter().map(|words| text("1", (0., 0.), 0., words)).collect()
}

fn boundary(width: f64, height: f64) -> String {
    on_layer("1", &polyline(&[(0., 0.), (width, 0.), (width, height), (0., height)]))
}

fn pattern(style: &[&str], blocks: &[(&str, String)]) -> String {
    let defined: String =
        blocks.iter().map(|(name, content)| format!(" 0 BLOCK 2 {name} {content} 0 ENDBLK")).collect();
    let inserts: String = blocks.iter().map(|(name, _)| format!(" 0 INSERT 8 1 2 {name}")).collect();
    dxf_with(&format!("0 SECTION 2 BLOCKS {defined} 0 ENDSEC"), &(inserts + &texts(style)))
}

fn one_piece(content: &str) -> String {
    pattern(&["UNITS:METRIC"], &[("A", texts(&["PIECE NAME:Back"]) + content)])
}

fn graded(style: &[&str]) -> String {
    let blocks = [
        ("Front_S", boundary(180., 90.) + &texts(&["Size: S"])),
        ("Front_M", boundary(200., 100.) + &texts(&["Piece Name: Front", "Size: M", "Quantity: 1,1"])),
        ("Front_L", boundary(220., 110.) + &texts(&["Piece Name: Front", "Size: L"])),
        ("Tab", boundary(50., 40.) + &texts(&["Piece Name: 1", "Size: M", "Quantity: 4"])),
    ];
    pattern(style, &blocks)
}

#[test]
fn one_size_is_taken_with_the_samples_quantities_and_the_ungraded_pieces() {
    for style in [&["Sample Size: m", "Units: METRIC"][..], &["Units: METRIC"]] {
        for (size, width) in [(None, 200.), (Some("s"), 180.), (Some("L"), 220.)] {
            let drawing = read_with(graded(style), |options| options.size = size.map(String::from)).unwrap();
            assert_doubts(&drawing, &[]);
            let found: Vec<_> = drawing
                .part_infos()
                .iter()
                .map(|info| (info.name.as_deref().unwrap(), info.quantity, info.mirrored_quantity))
                .collect();
            assert_eq!((found, drawing.parts()[0].width_mm()), (vec![("Front", 1, 1), ("1", 4, 0)], width));
            assert_eq!(drawing.sizes(), ["S", "M", "L"]);
        }
    }
    let with_size = |text: String| read_with(text, |options| options.size = Some("XL".into()));
    assert_refused(with_size(graded(&["Units: METRIC"])), ErrorKind::NoSuchSize, "\"S\", \"M\", \"L\"");
    assert_refused(with_size(dxf(&boundary(200., 100.))), ErrorKind::NoSuchSize, "no graded pattern");
}

#[test]
fn a_size_that_has_to_be_guessed_is_a_doubt() {
    assert_doubts(&read(graded(&["Units: METRIC"]).replace("Quantity", "Remark")).unwrap(), &[NoticeKind::Pattern]);
}

#[test]
fn the_command_lists_and_takes_names_and_sizes() {
    let sandbox = Sandbox::new();
    sandbox.write("a.dxf", graded(&["Sample Size: M", "Units: METRIC"]));
    sandbox.run("inspect a.dxf").expect(0, "S, M, L; taken: M").expect(0, "Front, size M, quantity 1 and 1 mirrored");
    let width = |flags: &str| {
        sandbox.run(&format!("nest a.dxf --strategy box --dry-run --json {flags}")).json()["part"]["width_mm"].clone()
    };
    assert_eq!([width("--part FRONT --size L"), width("--part 1"), width("--part name:1")], [220, 200, 50]);
    sandbox.run("nest a.dxf --part Sleeve").expect(1, "no part named \"Sleeve\": part 1 (\"Front\")");
}

#[test]
fn a_half_is_unfolded_with_its_cut_outs() {
    let mirror = on_layer("6", &lines(&[(20., 0.), (90., 0.)]));
    let cut_outs = on_layer(
        "11",
        &(circle(50., 50., 10.)
            + &circle(100., 0., 10.)
            + &polyline(&[(150., 0.), (170., 0.), (170., 10.), (150., 10.)])),
    );
    let closed = boundary(200., 100.);
    let open = on_layer("1", &lines(&[(200., 0.1), (200., 100.), (0., 100.), (0., -0.1)]));
    for half in [closed, open] {
        let drawing = assert_part(read(one_piece(&(half + &mirror + &cut_outs))), [200., 200., 39_600. - 300. * PI], 4);
        assert_doubts(&drawing, &[]);
    }
}

#[test]
fn a_mirror_line_off_the_edge_unfolds_nothing() {
    let with_mirror_at = |y: f64| one_piece(&(boundary(200., 100.) + &on_layer("6", &lines(&[(0., y), (200., y)]))));
    assert_doubts(&assert_part(read(with_mirror_at(50.)), [200., 100., 20_000.], 0), &[]);
    assert_doubts(&assert_part(read(with_mirror_at(10.)), [200., 100., 20_000.], 0), &[NoticeKind::Pattern]);
    assert_part(
        read_with(with_mirror_at(0.), |options| options.ignored_layers = vec!["6".into()]),
        [200., 100., 20_000.],
        0,
    );
}

#[test]
fn the_sew_line_can_be_laid_and_still_follows_mirror_and_grain() {
    let sew = on_layer("14", &polyline(&[(10., 0.), (190., 0.), (190., 80.), (10., 80.)]));
    let marks = on_layer("6", &lines(&[(0., 0.), (200., 0.)])) + &on_layer("7", &lines(&[(50., 10.), (50., 60.)]));
    let text = one_piece(&(boundary(200., 100.) + &sew + &marks));
    assert_part(read_with(&text, |options| options.layers = vec!["14".into()]), [160., 180., 28_800.], 0);
    let along_x = |options: &mut preform_nest::ImportOptions| {
        (options.layers, options.fibre_angle_deg) = (vec!["14".into()], Some(0.))
    };
    assert_part(read_with(&text, along_x), [180., 160., 28_800.], 0);
}

#[test]
fn blocks_that_are_never_inserted_are_pieces_too() {
    let text = one_piece(&boundary(200., 100.)).replace("0\nINSERT\n8\n1\n2\nA\n", "");
    assert!(!text.contains("INSERT"));
    assert_part(read(text), [200., 100., 20_000.], 0);
}

#[test]
fn a_faulty_piece_is_named_and_blocks_no_other() {
    let bow_tie = on_layer("1", &polyline(&[(0., 0.), (300., 300.), (300., 0.), (0., 200.)]));
    let text = pattern(
        &[],
        &[("A", bow_tie + &texts(&["Piece Name: Bad"])), ("B", boundary(200., 100.) + &texts(&["Piece Name: Good"]))],
    );
    assert_refused(read(&text), ErrorKind::CrossingContours, "in the piece \"Bad\"");
    let drawing = read_with(&text, |options| options.skip_faulty_parts = true).unwrap();
    assert_eq!(drawing.part(Some(drawing.number_of("good").unwrap())).unwrap().width_mm(), 200.);
}

#[test]
fn numbered_layers_alone_make_no_pattern() {
    let text = dxf(&(boundary(200., 100.) + &on_layer("8", &circle(50., 50., 10.)) + &texts(&["Units: ENGLISH"])));
    assert_part(read(text), [200., 100., 20_000. - 100. * PI], 1);
}

#[test]
fn other_sizes_get_the_samples_name_mirror_and_grain() {
    let marks = on_layer("6", &lines(&[(0., 0.), (200., 0.)])) + &on_layer("7", &lines(&[(50., 10.), (50., 60.)]));
    let sample = boundary(200., 100.) + &marks + &texts(&["Piece Name: Front", "Size: M"]);
    let text = pattern(
        &["Sample Size: M", "Units: METRIC"],
        &[("F_M", sample), ("F_L", boundary(220., 120.) + &texts(&["Size: L"]))],
    );
    let drawing = assert_part(read_with(text, |options| options.size = Some("L".into())), [240., 220., 52_800.], 0);
    assert_eq!(drawing.number_of("front").unwrap(), 1);
}

#[test]
fn a_missing_unit_or_boundary_is_a_doubt() {
    let good = ("A", boundary(200., 100.) + &texts(&["Piece Name: Good"]));
    assert_doubts(&read(pattern(&[], std::slice::from_ref(&good))).unwrap(), &[NoticeKind::AssumedUnit]);
    let sewn = ("B", on_layer("14", &circle(0., 0., 50.)) + &texts(&["Piece Name: Sewn"]));
    assert_doubts(&read(pattern(&["Units: METRIC"], &[good, sewn])).unwrap(), &[NoticeKind::Pattern]);
}

#[test]
fn a_quantity_is_read_or_doubted_in_every_size() {
    for (written, quantities, is_doubt) in [
        ("2.0", [2, 0], false),
        ("1.00, 3", [1, 3], false),
        ("0", [0, 0], false),
        ("2 pairs", [1, 0], true),
        ("2;2", [1, 0], true),
        ("1,1,1", [1, 0], true),
        ("2.5", [1, 0], true),
        ("2.000", [1, 0], true),
    ] {
        let text = graded(&["Sample Size: M", "Units: METRIC"]).replace("1,1", written);
        let drawing = read_with(text, |options| options.size = Some("L".into())).unwrap();
        let front = &drawing.part_infos()[0];
        assert_eq!([front.quantity, front.mirrored_quantity], quantities, "{written}");
        assert_eq!([1, 2].map(|part| drawing.require_no_doubt(Some(part)).is_err()), [is_doubt, false], "{written}");
        assert_eq!(drawing.warnings().iter().any(|warning| warning.contains("left out of a kit")), written == "0");
    }
}

#[test]
fn a_unit_or_a_sample_size_that_cannot_be_followed_is_a_doubt() {
    let in_millimetres = |text: String| "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n".to_owned() + &text;
    assert_doubts(
        &read(in_millimetres(graded(&["Sample Size: M", "Units: YARDS"]))).unwrap(),
        &[NoticeKind::AssumedUnit],
    );
    assert_doubts(&read(graded(&["Sample Size: XL", "Units: METRIC"])).unwrap(), &[NoticeKind::Pattern]);
}

#[test]
fn a_pattern_without_texts_is_known_by_its_structure() {
    let grain = on_layer("7", &lines(&[(50., 10.), (50., 60.)]));
    let piece = boundary(200., 100.) + &grain + &on_layer("8", &circle(100., 50., 10.));
    let validation = boundary(200., 100.).replace(" 8 1 ", " 8 84 ");
    let cases = [(validation.as_str(), None), (" 0 POINT 8 2 10 0 20 0 ", None), ("", Some(NoticeKind::Pattern))];
    for (more, doubt) in cases {
        let text = pattern(&[], &[("Skin", piece.clone() + more)]);
        let drawing = read_with(text, |options| options.units = Some(Unit::Millimetre));
        let drawing = assert_part(drawing, [100., 200., 20_000.], 0);
        assert_doubts(&drawing, doubt.as_slice());
        assert_eq!(drawing.number_of("skin").unwrap(), 1);
    }
    let plain_block =
        pattern(&[], &[("Part", boundary(200., 100.) + &grain + &on_layer("2", &circle(100., 50., 10.)))]);
    assert_doubts(&assert_part(read(plain_block), PIERCED, 1), &[]);
}

#[test]
fn a_note_alone_makes_no_pattern() {
    for layer in ["2", "7", "8", "13", "HOLES"] {
        let text =
            dxf(&(boundary(200., 100.) + &on_layer(layer, &circle(50., 50., 10.)) + &texts(&["Piece name: rib 3"])));
        assert_doubts(&assert_part(read(&text), PIERCED, 1), &[NoticeKind::Pattern]);
        assert_doubts(&assert_part(read_with(&text, |options| options.layers = vec!["*".into()]), PIERCED, 1), &[]);
    }
}

#[test]
fn a_figure_on_a_layer_that_patterns_do_not_have_is_a_doubt() {
    let with_circle_on =
        |layer: &str| read(one_piece(&(boundary(200., 100.) + &on_layer(layer, &circle(50., 50., 10.)))));
    for layer in ["HOLES", "2", "5"] {
        assert_doubts(&assert_part(with_circle_on(layer), WHOLE, 0), &[NoticeKind::UncertainFigure]);
    }
    for layer in ["8", "13", "NOTES"] {
        assert_doubts(&assert_part(with_circle_on(layer), WHOLE, 0), &[]);
    }
}

#[test]
fn a_cut_out_marked_nm_stays_single_in_every_size() {
    let half = boundary(200., 100.)
        + &on_layer("6", &lines(&[(0., 0.), (200., 0.)]))
        + &on_layer("11", &(lines(&rectangle(20., 20., 40., 30.)) + &circle(150., 50., 10.)))
        + &on_layer("8", &lines(&[(100., 20.), (100., 80.)]));
    let cases = [
        ("11", (20., 20.), 1),
        ("11", (20., 17.5), 1),
        ("15", (20., 20.), 1),
        ("8", (100., 20.), 2),
        ("15", (100., 20.), 2),
    ];
    for (layer, at, windows) in cases {
        let sample = half.clone() + &text(layer, at, 2.5, "NM") + &texts(&["Piece Name: Front", "Size: M"]);
        let blocks = [("F_M", sample), ("F_L", half.clone() + &texts(&["Size: L"]))];
        for size in ["M", "L"] {
            let drawing = read_with(pattern(&["Sample Size: M", "Units: METRIC"], &blocks), |options| {
                options.size = Some(size.into())
            });
            assert_part(drawing, [200., 200., 40_000. - 1200. * windows as f64 - 200. * PI], 2 + windows);
        }
    }
}

#[test]
fn pieces_without_blocks_have_their_grain_lines_as_marks() {
    let second = on_layer("1", &polyline(&rectangle(300., 0., 100., 100.)))
        + &on_layer("7", &lines(&[(350., 10.), (350., 60.)]));
    let first = boundary(200., 100.) + &on_layer("7", &lines(&[(10., 50.), (60., 50.)]));
    let text = dxf(&(first + &second + &texts(&["Piece Name: A", "Piece Name: B", "Units: METRIC"])));
    assert_doubts(&read(&text).unwrap(), &[NoticeKind::FibreMark]);
    let followed = read_with(&text, |options| options.follow_fibre_marks = true).unwrap();
    assert!(followed.part_infos().iter().map(|info| info.fibre_angle_deg).eq([0., 90.]));
}

#[test]
fn settling_whether_it_is_a_pattern_does_not_lose_the_grain() {
    let piece = boundary(200., 100.) + &on_layer("7", &lines(&[(50., 10.), (50., 60.)]));
    for text in [dxf(&piece), pattern(&[], &[("A", piece)])] {
        let drawing = read_with(text, |options| options.layers = vec!["1".into()]);
        assert_doubts(&assert_part(drawing, WHOLE, 0), &[NoticeKind::FibreMark]);
    }
    let with_centre_line = boundary(200., 100.) + &on_layer("7", &lines(&[(100., -10.), (100., 110.)]));
    let plain = pattern(&[], &[("A", with_centre_line + &on_layer("14", &circle(50., 50., 10.)))]);
    assert_doubts(&assert_part(read(plain), PIERCED, 1), &[]);
}

#[test]
fn a_single_piece_that_is_needed_twice_is_quoted_in_sets() {
    let sandbox = Sandbox::new();
    sandbox.write("a.dxf", one_piece(&(boundary(200., 100.) + &texts(&["Quantity: 2"]))));
    sandbox.write("rates.toml", "currency = 'EUR'\ncost.per_part = 1");
    let quote = sandbox.run("quote a.dxf --rates rates.toml --strategy box --quantities 5 --json").json();
    assert_eq!([&quote["quantities_are"], &quote["quotes"][0]["total_price"]], ["sets", "10.00"]);
}
