//! `POST /v1/quote`, and what the server keeps to itself.

use crate::server::*;
use crate::support::*;

/// No other figure of an answer has the digits of these.
const RATES: &str = "currency = 'EUR'\nmarkup_percent = 27.1828\n[cost]\nper_order = 31.4159\nper_metre = 0.57721";
const SECRETS: [&str; 6] = ["1828", "4159", "57721", "markup_", "per_order", "secret"];

fn start(flags: &str) -> Server {
    let sandbox = Sandbox::with_brackets(&["bracket.dxf"]);
    sandbox.write("secret.toml", RATES);
    Server::start_in(sandbox, &format!("--effort quick --rates secret.toml {flags}"))
}

#[test]
fn a_quote_is_that_of_the_command_and_has_its_cost_only_on_demand() {
    let target = "/v1/quote?name=bracket.dxf&layup=0,90&quantities=10,100";
    let server = start("");
    let command = "quote bracket.dxf --effort quick --rates secret.toml --layup 0,90 --quantities 10,100 --json";
    let mut expected = server.sandbox.run(command).json();
    assert_eq!(start("--show-cost").post(target, &bracket()).json(), expected);

    for price in expected["quotes"].as_array_mut().unwrap() {
        assert!(price.as_object_mut().unwrap().remove("cost").is_some());
    }
    // The rates were read at the start.
    server.sandbox.write("secret.toml", "broken");
    assert_eq!(server.post(target, &bracket()).expect(200, "preform-cache: miss").json(), expected);
    assert_eq!(server.post(target, &bracket()).expect(200, "preform-cache: hit").json(), expected);
    server.post("/v1/nest?quantity=7", &bracket()).expect(200, "preform-cache: hit");
    let single = server.post("/v1/quote?name=bracket.dxf&layup=0,90&quantity=100", &bracket()).json();
    assert_eq!(single["quotes"][0], expected["quotes"][1]);
}

#[test]
fn no_request_sets_or_reads_the_rates() {
    let server = start("--layup 0");
    let mut replies = vec![server.get("/openapi.json", "").expect(200, "/v1/quote")];
    for route in ["quote", "nest", "plan", "inspect"] {
        for attempt in ["rates=other.toml", "rates=none", "unset=rates", "show-cost=true"] {
            replies.push(server.post(&format!("/v1/{route}?{attempt}"), &bracket()).expect(400, "unknown setting"));
        }
    }
    replies.push(server.post("/v1/quote?layup=none", &bracket()).expect(422, "no_layup"));
    for reply in replies {
        let text = String::from_utf8_lossy(&reply.body);
        assert!(SECRETS.iter().all(|secret| !text.contains(secret)), "{text}");
    }
    let quote = server.post("/v1/quote?format=all", &bracket()).expect(200, "").json().to_string();
    assert!(["27.1828", "31.4159", "0.57721", "secret", "\"cost\""].iter().all(|secret| !quote.contains(secret)));
    Server::start("").post("/v1/quote", &bracket()).expect(422, "no_rates");
    server.sandbox.write("secret.toml", "per_huor = 1");
    server.sandbox.run("serve --listen 127.0.0.1:0 --rates secret.toml").expect(2, "per_huor");
}

#[test]
fn a_client_is_neither_told_of_a_slip_in_the_rates_nor_blamed_for_it() {
    let quote_by = |rates: &str| {
        let sandbox = Sandbox::new();
        sandbox.write("rates.toml", rates);
        Server::start_in(sandbox, "--strategy box --rates rates.toml --show-cost").post("/v1/quote", &bracket())
    };
    let quote = quote_by("currency = 'EUR'\nmarkup_percent = 0.25").expect(200, "").json();
    assert_eq!(quote["notices"].as_array().unwrap().len(), 0);
    quote_by("seconds.per_table = 600").expect(422, "no_rates");
}

#[test]
fn the_picture_is_the_laid_part_even_where_costs_are_shown() {
    let server = start("--show-cost");
    let laid = server.post("/v1/inspect?layup=0,45&format=svg&name=a.dxf", &bracket()).expect(200, "from above").body;
    let quoted = server.post("/v1/quote?layup=0,45&format=svg&name=a.dxf", &bracket()).expect(200, "a.laid.svg");
    assert_eq!(quoted.body, laid);
    let all = server.post("/v1/quote?layup=0,45&format=all&name=a.dxf", &bracket()).json();
    assert_eq!(all["files"]["a.laid.svg"].as_str().unwrap().as_bytes(), laid);
    server.post("/v1/quote?layup=0&format=dxf", &bracket()).expect(400, "json, svg, all");
    server.post("/v1/quote?layup=0&format=svg&item=2", &bracket()).expect(400, "no item 2");
}

#[test]
fn kits_and_orders_are_quoted_in_sets() {
    let server = start("--layup 0 --quantity 5 --sets 3");
    let kit = std::fs::read(fixture("drawings/three_parts.dxf")).unwrap();
    let quote = server.post("/v1/quote?quantities=2", &kit).expect(200, "\"sets\"").json();
    assert_eq!(quote["quotes"][0]["items"][2]["quantity"], 2);

    let order = b"drawing,quantity\na.dxf,4";
    let quote = server.post_files("/v1/quote", &[("o.csv", order), ("a.dxf", &bracket())]).expect(200, "").json();
    assert_eq!([&quote["quotes"][0]["quantity"], &quote["quotes"][0]["items"][0]["quantity"]], [1, 4]);
    server.post("/v1/quote", order).expect(422, "invalid_order");
    server.post("/v1/quote?quantities=1,000", &kit).expect(400, "separators between thousands");
    server.post("/v1/quote?quantities=1&quantity=2", &kit).expect(400, "given twice");
}

#[test]
fn only_an_allowed_site_may_read_an_answer() {
    let server = start("--allow-origin HTTPS://Shop.example:443/");
    let from = |origin: &str| server.get("/healthz", &format!("Origin: {origin}\r\n"));
    from("https://shop.example").expect(200, "access-control-allow-origin: https://shop.example\r\n");
    for other in ["http://shop.example", "https://shop.example:8443", "https://other.example", "null"] {
        assert!(!from(other).expect(403, "forbidden").head.contains("access-control-allow-origin"));
    }
    let asking = "Origin: https://shop.example\r\nAccess-Control-Request-Method: POST\r\n";
    Reply::read(server.send("OPTIONS /v1/quote", asking, b"")).expect(200, "access-control-allow-methods: get,post");
    server.sandbox.run("serve --allow-origin shop.example").expect(2, "https://shop.example");
}

#[test]
fn a_compressed_drawing_is_cached_too() {
    let server = start("--layup 0");
    let packed = std::fs::read(fixture("drawings/compressed.svgz")).unwrap();
    server.post("/v1/quote", &packed).expect(200, "preform-cache: miss");
    server.post("/v1/quote?quantities=9", &packed).expect(200, "preform-cache: hit");
}
