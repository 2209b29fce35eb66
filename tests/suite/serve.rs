use std::fs;

use serde_json::Value;

use crate::server::*;
use crate::support::*;

const PLATE: &[u8] = br#"{"outline": [[0,0],[400,0],[400,250],[0,250]], "holes": [[[50,50],[120,50],[120,120]]]}"#;

#[test]
fn nest_gives_the_files_of_the_command_and_writes_none() {
    let server = Server::start("--effort quick --clearance 33");
    let ask = |more: &str| {
        server.post(&format!("/v1/nest?name=bracket.dxf&layup=%5B0/%2B-45%5Ds&quantity=50{more}"), &bracket())
    };
    let first = ask("").expect(200, "preform-cache: miss").json();
    assert_eq!(server.sandbox.files(""), ["bracket.dxf"]);
    let command = "nest bracket.dxf --effort quick --clearance 33 --layup [0/+-45]s --quantity 50 --json";
    assert_eq!(first, server.sandbox.run(&format!("{command} --dry-run")).json());
    server.sandbox.run(command).expect(0, "");
    let all = ask("&format=all").json();
    for (format, ending) in [
        ("dxf", "layout.dxf"),
        ("svg", "layout.svg"),
        ("csv", "layout.tape.csv"),
        ("tape-svg", "layout.tape.svg"),
        ("dxf&table=2", "last.layout.dxf"),
    ] {
        let name = format!("bracket.{ending}");
        assert!(
            ask(&format!("&format={format}")).expect(200, &name).body == fs::read(server.sandbox.path(&name)).unwrap(),
            "{name}"
        );
        assert!(all["files"][&name] == server.sandbox.read(&name), "{name}");
    }
}

#[test]
fn only_the_same_search_is_answered_from_the_cache() {
    let server = Server::start("--effort quick");
    let ask = |settings: &str, cache: &str| {
        server.post(&format!("/v1/nest?{settings}"), PLATE).expect(200, &format!("preform-cache: {cache}")).json()
    };
    let full = ask("", "miss");
    assert_eq!((&full["part"]["holes"], &ask("quantity=3&layup=0", "hit")["count"]), (&1.into(), &3.into()));
    assert!(ask("spacing=100", "miss")["count"].as_u64() < full["count"].as_u64());
    assert_eq!(ask("scale=2", "miss")["part"]["width_mm"], 800);
    for _ in 0..2 {
        assert_eq!(ask("time-limit=0", "miss")["stopped_early"], true);
    }
}

#[test]
fn inspect_and_verify_answer_as_the_commands_do() {
    let server = Server::start("--effort quick --spacing 60");
    assert_eq!(
        server.post("/v1/inspect?name=bracket.dxf", &bracket()).json(),
        server.sandbox.run("inspect bracket.dxf --json").json()
    );
    server.post("/v1/inspect?format=svg&name=%3Cb%3E", &bracket()).expect(200, "&lt;b&gt;");
    let open = dxf(&lines(&[(0.0, 0.0), (90.0, 0.0), (90.0, 90.0), (0.0, 30.0)]));
    server.post("/v1/inspect?format=all", open.as_bytes()).expect(422, "open_outline").expect(422, "error.svg");

    let layout = server.post("/v1/nest?format=dxf&spacing=44", PLATE).body;
    assert_eq!(server.post("/v1/verify", &layout).expect(200, "").json()["legal"], true);
    assert_eq!(server.post("/v1/verify?spacing=80", &layout).expect(200, "").json()["legal"], false);
}

#[test]
fn inspect_shows_the_laid_part_only_for_a_layup_in_the_request() {
    let server = Server::start("--layup 0/90");
    let cover = std::fs::read(fixture("cover.svg")).unwrap();
    server.post("/v1/inspect?format=svg", &cover).expect(200, "Drawing inspection");
    server.post("/v1/inspect?format=svg&layup=0/90@logo", &cover).expect(200, "The preform from above");
    let both = server.post("/v1/inspect?format=all&layup=0/90%40logo", &cover).json();
    assert!(both["files"].as_object().unwrap().keys().eq(["part.read.svg", "part.laid.svg"]));
    server.post("/v1/inspect?layup=0@loog", &cover).expect(422, "unknown_zone");
}

#[test]
fn an_order_reads_only_the_files_that_came_with_it() {
    let (server, bracket) = (Server::start("--effort quick"), bracket());
    let order = "drawing,quantity,mirror\nplies/a.dxf,50,yes\nplate.json,7,no\n";
    let files = [("o.csv", order.as_bytes()), ("a.dxf", &bracket), ("plate.json", PLATE)];
    server.sandbox.write("o.csv", order);
    server.sandbox.write("plies/a.dxf", &bracket);
    server.sandbox.write("plate.json", PLATE);
    assert_eq!(
        server.post_files("/v1/plan", &files).json(),
        server.sandbox.run("plan o.csv --effort quick --json --dry-run").json()
    );
    server.sandbox.run("plan o.csv --effort quick").expect(0, "");
    assert!(
        server.post_files("/v1/plan?format=dxf&table=2", &files).body
            == server.sandbox.read("o.table2.layout.dxf").into_bytes()
    );
    server.post_files("/v1/plan?format=dxf", &files).expect(400, "Give `table` from 1 to 2");
    assert_eq!(server.post("/v1/plan?sets=5", PLATE).json()["layouts"][0]["count"], 5);

    for path in ["bracket.dxf".into(), server.sandbox.path("bracket.dxf").display().to_string()] {
        let order = format!("drawing,quantity\n{path},1\n");
        server.post_files("/v1/plan", &[("o.csv", order.as_bytes())]).expect(422, "the request has no such file");
        server.post("/v1/plan", order.as_bytes()).expect(422, "the request has no such file");
    }
    let form = b"--cut\r\nContent-Disposition: form-data; name=\"sets\"\r\n\r\n3\r\n--cut--\r\n";
    Reply::read(server.send("POST /v1/plan", "Content-Type: multipart/form-data; boundary=cut\r\n", form))
        .expect(400, "?sets=");
    server
        .post_files("/v1/plan", &[("o.csv", b"drawing,quantity\n50%22.dxf,1\n"), ("50%22.dxf", &bracket)])
        .expect(200, "");
    let namesakes = [("o.csv", &b"drawing,quantity\nleft/a.dxf,1\nright/a.dxf,1\n"[..]), ("a.dxf", &bracket)];
    server.post_files("/v1/plan", &namesakes).expect(422, "row 3: right/a.dxf: it is not clear");
}

#[test]
fn refusals_have_their_status_and_say_what_to_do() {
    let server = Server::start("--max-effort quick --max-time 5 --max-body 0.1 --read-timeout 1");
    for (query, words) in [
        ("colour=red", "unknown setting `colour`"),
        ("out=x", "unknown setting"),
        ("config=x", "unknown setting"),
        ("threads=99", "unknown setting"),
        ("spacing=wide", "give a number"),
        ("spacing=1&spacing=2", "twice"),
        ("effort=standard", "highest effort is quick"),
        ("time-limit=6", "5 seconds"),
        ("layup=[0/+-45]s", "%2B"),
        ("layup=%5b+-45/0%5ds", "%2B"),
        ("%6cayup=0%2f+-45", "%2B"),
        ("layer=B%FCgel", "not valid UTF-8"),
        ("unset=threads", "unknown setting"),
        ("layup=0,x", "character 3"),
        ("format=png", "one of json"),
        ("format=csv", "without a layup"),
    ] {
        let refusal = server.post(&format!("/v1/nest?{query}"), PLATE).expect(400, words);
        assert_eq!(refusal.json()["error"]["code"], "invalid_setting");
    }
    server.post("/v1/nest?table-diameter=300", PLATE).expect(422, "does_not_fit");
    server.post("/v1/nest", b"").expect(422, "empty");
    server.post("/v1/nest", &vec![b' '; 3_000_000]).expect(413, "0.1 MB");
    Reply::read(server.send("POST /v1/nest", "Content-Length: 99\r\n", b"0")).expect(408, "timeout");
    server.get("/v1/nest", "").expect(405, "allow: post");
    server.get("/bracket.dxf", "").expect(404, "not_found");
    assert_eq!(server.get("/healthz", "").body, b"ok");
}

#[test]
fn foreign_hosts_and_origins_are_refused() {
    let server = Server::start("--allow-host shop.example");
    let own = format!("Origin: http://{}\r\n", server.address);
    for headers in
        ["Host: localhost:1\r\n", "Host: [::1]\r\n", &own, "Host: shop.example\r\nOrigin: https://shop.example\r\n"]
    {
        server.get("/", headers).expect(200, "default-src 'none'");
    }
    for headers in [
        "Host: other.example\r\n",
        "Host: localhost.example\r\n",
        "Origin: null\r\n",
        "Origin: http://localhost:1\r\n",
        "Origin: https://other.example\r\n",
    ] {
        server.get("/", headers).expect(403, "--allow-host");
    }
}

#[test]
fn a_long_search_holds_up_no_quote_and_ends_with_its_client() {
    let mut server = Server::start("--threads 1 --queue 0 --max-time 100000");
    let client = server.occupy("&scale=0.3");
    server.post("/v1/nest?effort=thorough", PLATE).expect(503, "retry-after: 1");
    server.post("/v1/nest?effort=quick", PLATE).expect(200, "");
    drop(client);
    while server.next_line()["status"] != 499 {}
    while server.post("/v1/nest?effort=thorough", b"").status == 503 {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }

    // A search that had run to its end would now be in the cache, and be answered although the lane is taken again.
    let _other_client = server.occupy("&scale=0.31");
    server.post("/v1/nest?effort=thorough&scale=0.3", &bracket()).expect(503, "busy");
}

#[cfg(unix)]
#[test]
fn sigterm_lets_a_running_request_finish() {
    let mut server = Server::start("--threads 1 --queue 0");
    let client = server.occupy("&time-limit=2");
    assert!(signal("TERM", server.child.id()));
    assert!(Reply::read(client).expect(200, "").json()["count"].as_u64() > Some(30));
    assert!(server.child.wait().unwrap().success());
}

#[test]
fn the_description_lists_each_setting_and_every_key() {
    let sandbox = Sandbox::new();
    sandbox.copy("stored/rates-1.toml", "rates.toml");
    let server = Server::start_in(sandbox, "--spacing 50 --effort quick --rates rates.toml --show-cost");
    let document = server.get("/openapi.json", "").json();
    let parameters = document["paths"]["/v1/nest"]["post"]["parameters"].as_array().unwrap();
    assert!(
        parameters.iter().any(|parameter| parameter["name"] == "spacing" && parameter["schema"]["default"] == 50.0)
    );
    assert_eq!(document["servers"][0]["url"], ".");
    let layout = server.post("/v1/nest?format=dxf", PLATE).body;
    for (target, body, schema) in [
        ("/v1/nest?layup=0&quantity=99&format=all", PLATE, "Nesting"),
        ("/v1/plan?layup=0", PLATE, "Plan"),
        ("/v1/plan?layup=0&table=1", PLATE, "PlannedTable"),
        ("/v1/quote?layup=0&quantities=1,99&format=all", PLATE, "Quote"),
        ("/v1/inspect?scale=99", PLATE, "Inspection"),
        ("/v1/inspect", &std::fs::read(fixture("cover.svg")).unwrap(), "Inspection"),
        ("/v1/verify?spacing=99", &layout, "Verification"),
        ("/v1/plan", b"drawing,quantity\na,1", "Error"),
    ] {
        assert_described(&server.post(target, body).json(), &document["components"]["schemas"][schema], &document);
    }
}

/// Every key of the value is described, and every key that is required is there, at any depth.
fn assert_described(value: &Value, schema: &Value, document: &Value) {
    if let Some(reference) = schema["$ref"].as_str().or(schema["anyOf"][0]["$ref"].as_str()) {
        return assert_described(value, document.pointer(&reference[1..]).unwrap(), document);
    }
    assert!(schema.is_object(), "nothing describes {value}");
    for item in value.as_array().into_iter().flatten() {
        assert_described(item, &schema["items"], document);
    }
    let Some(object) = value.as_object() else { return };
    for (key, value) in object {
        assert_described(value, schema["properties"].get(key).unwrap_or(&schema["additionalProperties"]), document);
    }
    for key in schema["required"].as_array().into_iter().flatten() {
        assert!(object.contains_key(key.as_str().unwrap()), "{key} is missing from {value}");
    }
}

#[test]
fn a_request_can_unset_a_default() {
    let server = Server::start("--effort quick --layup 0,90 --spacing 60");
    let answer = server.post("/v1/nest?layup=none&unset=spacing&fiber_angle=90", PLATE).json();
    assert_eq!(
        (answer.get("tape"), &answer["table"]["spacing_mm"], &answer["part"]["width_mm"]),
        (None, &44.into(), &250.into())
    );
    assert_eq!(
        server.post("/v1/nest?layup=0%2C+45%2C+-45", PLATE).json()["tape"]["plies"].as_array().unwrap().len(),
        3
    );
}

#[test]
fn a_default_quantity_is_described_and_does_not_bother_a_plan() {
    let server = Server::start("--effort quick --quantity 40 --sets 2");
    let [nest, plan] = ["/v1/nest", "/v1/plan"].map(|route| server.post(route, PLATE).json());
    assert_eq!([&nest["order"]["quantity"], &plan["sets"]], [40, 2]);
    assert_eq!([&nest["notices"], &plan["notices"]], [&serde_json::json!([]); 2]);

    let description = server.get("/openapi.json", "").json();
    let parameters = description["paths"]["/v1/nest"]["post"]["parameters"].as_array().unwrap();
    let quantity = parameters.iter().find(|parameter| parameter["name"] == "quantity").unwrap();
    assert_eq!(quantity["schema"]["default"], 40);
}

#[test]
fn a_raw_order_gets_its_own_errors_and_a_download_its_own_name() {
    let server = Server::start("--effort quick");
    server.post("/v1/plan", b"drawing,quantity,qty\na.dxf,1,2").expect(422, "the column `quantity` twice");
    server
        .post("/v1/nest?format=dxf&name=%E6%94%AF%20a.dxf", PLATE)
        .expect(200, "filename=\"__a.layout.dxf\"; filename*=utf-8''%e6%94%af%20a.layout.dxf");
}
