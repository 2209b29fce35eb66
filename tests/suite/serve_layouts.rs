//! The routes that take a layout DXF, and areas to keep out of on the server.

use serde_json::Value;

use crate::cad::Cad;
use crate::server::*;
use crate::support::*;

/// Its sandbox has `a.layout.dxf`, with twelve brackets.
fn start(flags: &str) -> Server {
    let (sandbox, _) = crate::exporting::twelve_brackets("--layup 0,60");
    sandbox.write("tab.dxf", dxf(&polyline(&rectangle(0., 0., 200., 90.))));
    sandbox.write("rush.csv", "drawing,quantity\ntab.dxf,6");
    sandbox.write("hub.dxf", dxf(&circle(0., 0., 500.)));
    sandbox.write("clamp.dxf", dxf(&circle(1200., 0., 100.)));
    Server::start_in(sandbox, &format!("--effort quick {flags}"))
}

/// Each field has its name, and that of a file in the server's sandbox.
fn post(server: &Server, target: &str, fields: &[(&str, &str)]) -> Reply {
    let contents: Vec<String> = fields.iter().map(|(_, file)| server.sandbox.read(file)).collect();
    let fields =
        fields.iter().zip(&contents).map(|(&(name, file), content)| Field { name, file, content: content.as_bytes() });
    server.post_form(target, fields)
}

fn of_command(server: &Server, arguments: &str) -> Value {
    server.sandbox.run(&format!("{arguments} --dry-run --json")).json()
}

#[test]
fn export_and_fill_answer_as_the_commands_do_whatever_the_servers_defaults() {
    let server = start("--layup 90 --spacing 100 --table-diameter 900 --quantity 2");
    let layout = server.sandbox.read("a.layout.dxf");
    let exported = server.post("/v1/export?name=a.layout.dxf", layout.as_bytes()).expect(200, "").json();
    assert_eq!(exported, of_command(&server, "export a.layout.dxf"));
    let filled = server.post("/v1/fill?name=a.layout.dxf", layout.as_bytes()).expect(200, "").json();
    assert_eq!(filled, of_command(&server, "fill a.layout.dxf --effort quick"));
    server.post("/v1/export?spacing=100", layout.as_bytes()).expect(422, "illegal_layout");
}

#[test]
fn a_fill_takes_a_drawing_or_an_order_beside_its_layout() {
    let server = start("");
    let layout = ("layout", "a.layout.dxf");
    let with_drawing = post(&server, "/v1/fill?quantity=4", &[("drawing", "tab.dxf"), layout]).expect(200, "").json();
    assert_eq!([&with_drawing["input"], &with_drawing["items"][1]["name"]], ["a.layout.dxf", "tab"]);
    assert_eq!(with_drawing["added"], 4);
    let fields = [layout, ("order", "rush.csv"), ("drawing", "tab.dxf")];
    let all = post(&server, "/v1/fill?format=all", &fields).expect(200, "").json();
    assert_eq!(all["added"], 6);
    let dxf = all["files"]["a.filled.layout.dxf"].as_str().unwrap();
    assert_eq!(server.post("/v1/verify", dxf.as_bytes()).json()["count"], 18);
    post(&server, "/v1/export?format=csv", &[layout]).expect(200, "a.exported.layout.tape.csv");

    // The order may not make the server open the drawing that lies in its folder.
    post(&server, "/v1/fill", &fields[..2]).expect(422, "tab.dxf");
    post(&server, "/v1/fill", &[("file", "a.layout.dxf"), ("file", "tab.dxf")]).expect(400, "field named `layout`");
    post(&server, "/v1/fill", &[layout, ("drawing", "tab.dxf"), ("drawing", "a.dxf")]).expect(400, "need one order");
    post(&server, "/v1/export", &fields).expect(400, "/v1/fill");
}

#[test]
fn verify_answers_with_the_picture_of_the_faults() {
    let server = start("");
    Cad::open(&server.sandbox, "a.layout.dxf").shift(3, [60., 45.]).save(&server.sandbox, "edited.dxf");
    let fields = [("layout", "edited.dxf")];
    post(&server, "/v1/verify?format=svg", &fields).expect(200, "image/svg+xml").expect(200, "NOT LEGAL");
    let all = post(&server, "/v1/verify?format=all", &fields).json();
    assert!(all["legal"] == false && all["files"]["edited.faults.svg"].is_string());
}

#[test]
fn a_request_adds_areas_to_the_servers_and_can_name_no_file() {
    let server = start("--keep-out clamp.dxf");
    let drawing = ("drawing", "a.dxf");
    let count = |flags: &str| of_command(&server, &format!("nest a.dxf --effort quick {flags}"))["count"].clone();
    assert_eq!(post(&server, "/v1/nest", &[drawing]).json()["count"], count("--keep-out clamp.dxf"));
    // The cache must not answer with the layout of the other table.
    let both = post(&server, "/v1/nest?format=all", &[drawing, ("keep-out", "hub.dxf")])
        .expect(200, "preform-cache: miss")
        .json();
    server.sandbox.write("both.dxf", both["files"]["a.layout.dxf"].as_str().unwrap());
    server.sandbox.run("verify both.dxf").expect(0, "2 areas");
    post(&server, "/v1/verify", &[("layout", "a.layout.dxf"), ("keep-out", "hub.dxf")]).expect(200, "keep_out");

    for attempt in ["keep-out=hub.dxf", "keep-out=none", "unset=keep-out"] {
        server.post(&format!("/v1/nest?{attempt}"), &bracket()).expect(400, "unknown setting");
    }
    post(&server, "/v1/nest", &[drawing, ("keep-out", "rush.csv")]).expect(400, "rush.csv");
}
