//! A guess from geometry never silently overrules what the file says.

use std::f64::consts::PI;

use preform_nest::NoticeKind::{ReadAnyway, UncertainFigure};

use crate::support::*;

fn cut(entities: &str) -> String {
    on_layer("CUT", entities)
}

/// A box of 90 x 36 mm with three fields.
fn label(layer: &str, x: f64, y: f64) -> String {
    let rules = polyline(&rectangle(x, y, 90., 36.)[..4])
        + &lines(&[(x, y + 12.), (x + 90., y + 12.)])
        + &lines(&[(x, y + 24.), (x + 90., y + 24.)]);
    let texts: String = [2., 14., 26.].map(|up| text(layer, (x + 3., y + up), 6., "PLY 012")).concat();
    on_layer(layer, &rules) + &texts
}

#[test]
fn a_rectangular_ply_with_a_label_in_its_corner_is_no_frame() {
    for (width, height) in [(600., 350.), (420., 297.)] {
        let ply = polyline(&rectangle(0., 0., width, height)) + &circle(300., 190., 60.);
        let size = [width, height, width * height - 3600. * PI];
        for inset in [0., 12.] {
            let drawing = assert_part(read(dxf(&(cut(&ply) + &label("LABEL", inset, inset)))), size, 1);
            assert_doubts(&drawing, &[]);
            assert_part(read(dxf(&(ply.clone() + &label("LABEL", inset, inset)))), size, 1);
        }
        assert_doubts(&assert_part(read(dxf(&(cut(&ply) + &label("TEXT", 0., 0.)))), size, 1), &[ReadAnyway]);
    }
}

#[test]
fn a_frame_goes_silently_only_where_the_file_does_not_call_it_material() {
    let frame = polyline(&rectangle(-50., -80., 420., 297.));
    let part = polyline(&PLATE) + &circle(50., 50., 10.);
    let title = |layer: &str| label(layer, 280., -80.);
    let cases = [
        (frame.clone() + &title("0") + &part, None),
        (frame.clone() + &title("TITLE") + &cut(&part), None),
        (on_layer("BORDER", &frame) + &title("BORDER") + &part, None),
        (frame.clone() + &title("TITLE") + &part, Some(UncertainFigure)),
        (cut(&frame) + &title("CUT") + &cut(&part), Some(UncertainFigure)),
    ];
    for (entities, doubt) in cases {
        assert_doubts(&assert_part(read(dxf(&entities)), PIERCED, 1), doubt.as_slice());
    }
    // A hole on the rectangle's own layer says that it may be a plate, whatever else lies in it.
    let plate = frame.clone() + &title("0") + &circle(300., 100., 5.) + &on_layer("2", &polyline(&PLATE));
    assert_doubts(&read(dxf(&plate)).unwrap(), &[UncertainFigure]);
    // On one layer, a plain figure in it may as well be the hole of a plate.
    assert_doubts(&assert_part(plate_with(&(frame + &title("0"))), WHOLE, 0), &[UncertainFigure]);
}

#[test]
fn a_part_that_reaches_the_frame_does_not_go_with_it() {
    let frame = polyline(&rectangle(-50., -80., 420., 297.)) + &label("0", 280., -80.);
    let drawing = plate_with(&(frame + &circle(50., 50., 10.) + &circle(330., 100., 40.))).unwrap();
    assert_eq!(drawing.parts().len(), 2);
}

#[test]
fn an_opening_with_drilled_corners_is_one_hole() {
    let corners = rectangle(60., 30., 80., 40.);
    let drilled = on_layer("DRILL", &corners[..4].iter().map(|&(x, y)| circle(x, y, 3.)).collect::<String>());
    let window = cut(&(polyline(&PLATE) + &polyline(&corners[..4]))) + &drilled;
    let drawing = assert_part(read(dxf(&window)), [200., 100., 20_000. - 3200. - 27. * PI], 1);
    assert_doubts(&drawing, &[ReadAnyway]);

    let reliefs = on_layer("DRILL", &(circle(130., 50., 3.) + &circle(70., 50., 3.)));
    let bore = polyline(&PLATE) + &circle(100., 50., 30.);
    let drawing = assert_part(read(dxf(&(cut(&bore) + &reliefs))), [200., 100., 20_000. - 909.2 * PI], 1);
    assert_doubts(&drawing, &[ReadAnyway]);
    assert_doubts(&read(dxf(&(bore + &reliefs))).unwrap(), &[UncertainFigure]);
}

#[test]
fn a_hole_is_not_shrunk_to_its_pilot() {
    let plate = cut(&(polyline(&PLATE) + &circle(50., 50., 10.)));
    let drawing = assert_part(read(dxf(&(plate.clone() + &on_layer("PILOT", &circle(50., 50., 4.))))), PIERCED, 1);
    assert_doubts(&drawing, &[ReadAnyway]);
    let on_layer_0 = plate_with(&(circle(50., 50., 10.) + &on_layer("Pilot_holes", &circle(50., 50., 4.))));
    assert_doubts(&assert_part(on_layer_0, PIERCED, 1), &[ReadAnyway]);
    for layer in ["CSK", "CSK_HOLES", "5"] {
        let sunk = plate.clone() + &on_layer(layer, &circle(50., 50., 15.));
        assert_doubts(&assert_part(read(dxf(&sunk)), PIERCED, 1), &[]);
    }
}

#[test]
fn the_outlines_layer_is_material_once_annotation_has_its_own() {
    let sunk: String = [50., 100., 150.].map(|x| circle(x, 50., 3.) + &circle(x, 50., 6.)).concat();
    let size = [200., 100., 20_000. - 27. * PI];
    assert_doubts(&assert_part(plate_with(&sunk), size, 3), &[]);
    let drawing = assert_part(plate_with(&(sunk + &text("NOTES", (0., -20.), 5., "A"))), size, 3);
    assert_doubts(&drawing, &[UncertainFigure]);
    assert_warns(&drawing, "although it lies on the outline's layer (and likewise 2 more)");
}

#[test]
fn a_slot_on_a_cutting_layer_stays_although_its_name_fills_it() {
    let plate = cut(&(polyline(&PLATE) + &polyline(&rectangle(20., 20., 70., 20.)[..4])));
    let labelled = dxf(&(plate + &text("TEXT", (24., 26.), 9., "DISPLAY")));
    let size = [200., 100., 18_600.];
    assert_doubts(&assert_part(read(&labelled), size, 1), &[ReadAnyway]);
    let without_text = read_with(&labelled, |options| options.ignored_layers = vec!["TEXT".into()]);
    assert_doubts(&assert_part(without_text, size, 1), &[]);
}

#[test]
fn a_coloured_page_may_be_a_plate() {
    let page = r#"<rect width="500" height="500" fill="grey"/>"#;
    let circle = |radius: u32| format!(r#"<circle cx="250" cy="250" r="{radius}" fill="none" stroke="red"/>"#);
    assert_doubts(&assert_part(read(svg(&(page.to_owned() + &circle(200)))), [400., 400., 40_000. * PI], 0), &[]);
    assert_doubts(&read(svg(&(page.to_owned() + &circle(20)))).unwrap(), &[UncertainFigure]);
    let named = svg(&format!(r#"<g id="outline">{page}</g>{}"#, circle(20)));
    assert_doubts(&assert_part(read(named), [500., 500., 250_000. - 400. * PI], 1), &[ReadAnyway]);
}

#[test]
fn a_layer_named_center_is_read_if_it_holds_a_part() {
    let top = on_layer("TOP", &(polyline(&PLATE) + &circle(50., 50., 10.)));
    let plate = polyline(&rectangle(250., 0., 150., 100.));
    let with_centre = |entities: String| read(dxf(&(top.clone() + &on_layer("Centre", &entities)))).unwrap();
    for (entities, doubt) in [(plate.clone() + &circle(300., 50., 5.), None), (plate, Some(ReadAnyway))] {
        let drawing = with_centre(entities);
        assert_eq!(drawing.parts()[1].width_mm(), 150.);
        assert_doubts(&drawing, doubt.as_slice());
    }
    let hatch = " 0 HATCH 8 Centre 91 1 92 2 72 0 73 1 93 3 10 100 20 20 10 150 20 20 10 100 20 60 97 0 75 0 ";
    let hatched = polyline(&[(100., 20.), (150., 20.), (100., 60.)]) + hatch;
    assert_doubts(&assert_part(Ok(with_centre(hatched)), PIERCED, 1), &[]);
    let axis = lines(&[(-10., 50.), (210., 50.)]);
    let marks = axis.clone() + &circle(80., 50., 30.) + &circle(50., 50., 1.) + &circle(50., 50., 20.);
    assert_doubts(&assert_part(Ok(with_centre(marks)), PIERCED, 1), &[]);
    assert_doubts(&assert_part(Ok(with_centre(axis + &circle(150., 50., 10.))), PIERCED, 1), &[UncertainFigure]);
}

#[test]
fn a_figure_on_a_layer_named_hatch_is_an_opening_unless_it_is_hatched() {
    let opening = polyline(&rectangle(20., 20., 70., 20.));
    for layer in ["HATCH", "FRONT_HATCH"] {
        assert_doubts(&assert_part(plate_with(&on_layer(layer, &opening)), [200., 100., 18_600.], 1), &[ReadAnyway]);
    }
    let hatching: String =
        (2..8).map(|step| 10. * f64::from(step)).map(|x| lines(&[(x, 20.), (x + 20., 40.)])).collect();
    assert_doubts(&assert_part(plate_with(&on_layer("HATCH", &(opening + &hatching))), WHOLE, 0), &[]);
}

#[test]
fn a_frame_without_a_title_block_is_known_by_the_layers() {
    let sheet = polyline(&rectangle(-50., -80., 420., 297.));
    let ply = cut(&polyline(&PLATE));
    assert_doubts(&assert_part(read(dxf(&(on_layer("BORDER", &sheet) + &ply))), WHOLE, 0), &[]);
    assert_doubts(&read(dxf(&(sheet.clone() + &ply))).unwrap(), &[ReadAnyway]);
    let drilled_frame = on_layer("FRAME", &polyline(&PLATE)) + &circle(50., 50., 8.) + &circle(150., 50., 6.);
    assert_doubts(&assert_part(read(dxf(&drilled_frame)), PIERCED, 2), &[]);
    // A title block on the part's layer goes with the frame, but not silently.
    assert_doubts(&assert_part(read(dxf(&(sheet + &label("CUT", 280., -80.) + &ply))), WHOLE, 0), &[UncertainFigure]);
}

#[test]
fn an_opening_on_a_layer_of_its_own_does_not_vanish_silently() {
    let corners = rectangle(60., 30., 80., 40.);
    let drilled: String = corners[..4].iter().chain(&[(100., 50.)]).map(|&(x, y)| circle(x, y, 3.)).collect();
    let window = on_layer("Layer2", &polyline(&corners[..4]));
    assert_doubts(&plate_with(&(window + &on_layer("DRILL", &drilled))).unwrap(), &[UncertainFigure]);

    let bore =
        dxf(&(polyline(&PLATE) + &on_layer("H7", &circle(50., 50., 10.)) + &on_layer("5", &circle(50., 50., 4.))));
    assert_part(read_with(bore, |options| options.layers = vec!["0".into(), "H7".into(), "5".into()]), PIERCED, 1);
    assert_part(plate_with(&(circle(50., 50., 10.) + &on_layer("PILOT", &circle(50., 50., 1.)))), PIERCED, 1);
}
