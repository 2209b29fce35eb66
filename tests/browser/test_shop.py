"""The manual's shop page, on a site of its own, against the real binary. `.ci/browser` runs this."""

import json
import subprocess
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from playwright.sync_api import expect
from support import BRACKET, PREFORM, ROOT, drawing, serve

RATES = ROOT / "examples/rates.toml"
SHOP_PAGE = (ROOT / "docs/shop.html").read_text(encoding="utf-8")
DEFAULT_SERVER = "http://127.0.0.1:8640"


class Site(BaseHTTPRequestHandler):
    """Gives the page as it is, but for the server's address, which the test puts after the question mark."""

    def do_GET(self):
        assert SHOP_PAGE.count(DEFAULT_SERVER) == 1
        _, server = self.path.split("?")
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(SHOP_PAGE.replace(DEFAULT_SERVER, server).encode())


@pytest.fixture(scope="module")
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def server(site):
    with serve("--rates", RATES, "--allow-origin", site) as url:
        yield url.rstrip("/")


@pytest.fixture
def page(browser, site, server):
    """Fails a test in which the page throws."""
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.goto(f"{site}/?{server}")
    yield page
    page.close()
    assert faults == []


def choose(page, name, content):
    page.get_by_label("Or a drawing").set_input_files({"name": name, "mimeType": "image/vnd.dxf", "buffer": content})


def ask(page):
    page.get_by_role("button", name="Show prices").click()


def rows(page):
    expect(page.locator("#offer")).to_be_visible()
    return [row.locator("td").all_inner_texts() for row in page.locator("#prices tr").all()]


def prices_of_the_command(content, layup, quantities):
    command = [PREFORM, "quote", "-", "--rates", RATES, "--effort", "quick", "--layup", layup, "--quantities", quantities, "--json"]
    return json.loads(subprocess.run(command, input=content, capture_output=True, check=True).stdout)["quotes"]


def figures(price):
    return [str(price["quantity"]), f"{price['unit_price']} EUR", f"{price['total_price']} EUR"]


def test_a_plate_has_the_prices_of_the_command_and_a_picture(page):
    choose(page, "abandoned.dxf", BRACKET)
    page.get_by_label("Width").fill("300.2")
    ask(page)
    plate = json.dumps({"outline": [[0, 0], [400, 0], [400, 300.2], [0, 300.2]]}).encode()
    expected = prices_of_the_command(plate, "[0/±45/90]s", "10,50,250")
    assert [row[:3] for row in rows(page)] == [figures(price) for price in expected]
    expect(page.locator("#parts")).to_have_text("plate: 400 × 300 mm")
    assert page.locator("#picture").evaluate("async image => { await image.decode(); return image.naturalWidth }") > 0


def test_a_drawing_is_priced_and_the_room_that_is_left_is_pointed_out(page):
    full = prices_of_the_command(BRACKET, "0", "1")[0]["same_tables_hold"]
    choose(page, "bracket.dxf", BRACKET)
    page.get_by_label("Laminate").select_option(label="Cross-ply, 4 plies")
    page.get_by_label("Quantities").fill(f"{full - 3}, {full}")
    ask(page)
    fewer, filled = prices_of_the_command(BRACKET, "[0/90]s", f"{full - 3},{full}")
    assert rows(page) == [[*figures(fewer), f"Up to {full} fit in the same run."], [*figures(filled), ""]]


def test_a_doubt_stands_with_the_price_and_a_name_stays_text(page):
    choose(page, "<b>cover.svg", drawing(("cut", "M0 0H400V300H0Z"), ("cut", "M50 50H120V120H50V55")))
    ask(page)
    assert len(rows(page)) == 3
    expect(page.locator("#doubts p")).to_contain_text("Please check: ")
    expect(page.locator("#doubts p")).to_contain_text("Correct the drawing, or ask us.")
    expect(page.locator("#parts")).to_have_text("<b>cover: 400 × 300 mm")


def test_a_drawing_of_several_parts_is_priced_in_sets(page):
    choose(page, "pair.svg", drawing(("cut", "M0 0H400V300H0Z"), ("cut", "M500 0H800V200Z")))
    ask(page)
    assert [row[3] for row in rows(page)] == ["", "", ""]
    expect(page.locator("#counted")).to_have_text("Sets")


def test_a_refusal_says_what_to_do_and_leaves_no_price(page):
    ask(page)
    assert len(rows(page)) == 3
    page.get_by_label("Quantities").fill("1,000")
    expect(page.locator("#offer")).to_be_hidden()
    ask(page)
    expect(page.get_by_role("alert")).to_contain_text("without separators between thousands")
    expect(page.locator("#offer")).to_be_hidden()


def test_an_answer_that_is_on_its_way_is_dropped_when_the_part_changes(page):
    # The request is never passed on.
    page.route("**/v1/quote*", lambda route: None)
    with page.expect_request("**/v1/quote*"):
        ask(page)
    with page.expect_event("requestfailed"):
        page.get_by_label("Width").fill("300")
    expect(page.locator("#offer")).to_be_hidden()
    expect(page.locator("#problem")).to_be_empty()


def test_a_site_that_the_server_does_not_allow_gets_no_price(page, site):
    with serve("--rates", RATES) as url:
        page.goto(f"{site}/?{url.rstrip('/')}")
        ask(page)
        expect(page.get_by_role("alert")).to_contain_text("cannot work out prices just now")
