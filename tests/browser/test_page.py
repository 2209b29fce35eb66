"""The page in real Chromium, against the real binary. `.ci/browser` runs this."""

import re
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect
from support import BRACKET, PREFORM, ROOT, drawing, serve


@pytest.fixture(scope="session")
def url():
    with serve() as url:
        yield url


@pytest.fixture
def page(browser, url):
    """Fails a test in which the page throws, breaks its policy or loads from elsewhere."""
    page, faults = browser.new_page(viewport={"width": 1440, "height": 900}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.on("request", lambda request: url in request.url or faults.append(request.url))
    page.goto(url)
    expect(page.locator("[name=effort]")).to_have_value("standard")
    yield page
    page.close()
    assert faults == []


def drop(page, files):
    transfer = page.evaluate_handle(
        """files => {
            const transfer = new DataTransfer();
            for (const [name, text] of files) transfer.items.add(new File([text], name));
            return transfer;
        }""",
        [[name, content.decode()] for name, content in files.items()],
    )
    page.dispatch_event("body", "drop", {"dataTransfer": transfer})


def done(page):
    expect(page.locator("#status")).to_have_text("Done.")


def quickly(page):
    page.select_option("[name=effort]", "quick")


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("link", name=label).click()
    return Path(started.value.path()).read_bytes()


def test_the_example_by_keyboard_gives_the_dxf_of_the_command(page, tmp_path):
    efforts = []
    page.on("request", lambda request: "/nest" in request.url and efforts.append(request.url.split("effort=")[1].split("&")[0]))
    for _ in range(20):
        if page.evaluate("document.activeElement.id") != "example":
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    done(page)
    assert efforts == ["quick", "standard"]
    expect(page.locator(".card")).to_contain_text("415.0 × 320.0 mm, 2 holes")

    box = lambda: [float(value) for value in page.locator("#viewer > svg").get_attribute("viewBox").split()]
    whole = box()
    page.keyboard.press("+")
    zoomed = box()
    page.keyboard.press("ArrowRight")
    assert zoomed[2] < whole[2] and box()[0] > zoomed[0]
    page.keyboard.press("0")
    assert box() == whole

    subprocess.run([PREFORM, "nest", ROOT / "fixtures/bracket.dxf", "--out", tmp_path], check=True)
    assert download(page, "Machine DXF") == (tmp_path / "bracket.layout.dxf").read_bytes()


def test_quantity_and_layup_give_tables_and_tape(page):
    quickly(page)
    drop(page, {"a.dxf": BRACKET})
    page.fill("[name=quantity]", "1.000")
    expect(page.locator("#problem")).to_contain_text("quantity of a.dxf in digits")
    page.fill("[name=quantity]", "100")
    page.fill("[name=layup]", "[0/+-45/9o]s")
    expect(page.locator("#problem")).to_contain_text("character 10")
    expect(page.get_by_role("link", name="Machine DXF")).to_have_count(0)
    page.fill("[name=layup]", "[0/+-45/90]s")
    done(page)
    expect(page.locator(".headline")).to_have_text("3 tables for 100 parts")
    page.get_by_role("button", name="Tape", exact=True).click()
    expect(page.locator("#viewer")).to_contain_text("-45°")
    full = download(page, "Courses CSV")
    page.select_option("#table", "1")
    expect(page.locator("#result")).to_contain_text("lay once")
    assert full.splitlines()[-1].startswith(b"8,0,") and len(download(page, "Courses CSV")) < len(full)


def test_the_unit_the_part_and_the_layers_can_be_corrected(page):
    quickly(page)
    drop(page, {"two.dxf": BRACKET})
    page.get_by_label("Unit").select_option("in")
    expect(page.locator("#problem")).to_contain_text("give the drawing's unit.")
    page.get_by_role("button", name="Change “Unit”").last.click()
    expect(page.locator("[name=unit]")).to_be_focused()
    page.get_by_role("button", name="Remove two.dxf").click()

    drop(page, {"kit.svg": drawing(("big", "M10 10h400v300h-400z"), ("small", "M500 10h200v100h-200z"))})
    expect(page.locator(".headline")).to_have_text("1 table for 2 parts")
    page.locator("[name=part]").select_option("2")
    expect(page.locator(".card .size")).to_contain_text("200.0 × 100.0")
    expect(page.locator(".headline")).to_contain_text("parts on a table")
    page.locator("summary", has_text="Layers").click()
    page.get_by_label("small").uncheck()
    expect(page.locator(".card .size")).to_contain_text("400.0 × 300.0")
    page.get_by_label("big").click()
    expect(page.get_by_label("big")).to_be_checked()
    expect(page.get_by_label("small")).not_to_be_checked()


def test_a_turned_fibre_mark_can_be_followed(page):
    quickly(page)
    drop(page, {"ply.svg": drawing(("cut", "M10 10h400v300h-400z"), ("grain", "M200 250v-150"))})
    page.get_by_role("button", name="Change “Fibre angle”").first.click()
    page.keyboard.type("drawn")
    page.keyboard.press("Enter")
    expect(page.locator(".card .size")).to_contain_text("300.0 × 400.0")
    expect(page.locator(".card .doubt")).to_have_count(0)
    with page.expect_response(lambda response: "/plan" in response.url) as planned:
        page.get_by_label("Mirrored").check()
    assert planned.value.json()["items"][0]["part"]["fibre_angle_deg"] == 90


def test_other_layers_undo_the_choice_of_a_part(page):
    quickly(page)
    squares = [("xref|a", "M10 10h400v300h-400z"), ("xref|b", "M500 10h300v200h-300z"), ("c", "M10 500h200v100h-200z")]
    drop(page, {"kit.svg": drawing(*squares)})
    page.locator("[name=part]").select_option("2")
    page.locator("summary", has_text="Layers").click()
    page.get_by_label("xref|a").uncheck()
    expect(page.locator(".headline")).to_have_text("1 table for 2 parts")


def test_a_mirrored_part_fills_a_table_and_namesakes_are_told_apart(page):
    quickly(page)
    drop(page, {"a.dxf": BRACKET})
    done(page)
    page.check("[name=mirror]")
    expect(page.locator(".headline")).to_have_text(re.compile(r"1 table for 4\d parts"))
    drop(page, {"a.dxf": BRACKET})
    expect(page.locator("#result")).to_contain_text("b: a (2)")
    assert page.locator(".card .name").all_text_contents() == ["a.dxf", "a (2).dxf"]


def test_a_fault_is_marked_and_blocks_the_layout(page):
    drop(page, {"open.svg": drawing(("cut", "M10 10h400v300h-400v-280"))})
    expect(page.locator(".card .fault")).to_be_visible()
    expect(page.locator('#viewer circle[stroke="#b3261e"]').first).to_be_visible()
    expect(page.locator("#problem")).to_contain_text("Correct it, or remove it")


def test_odd_names_stay_text_on_a_tablet(page):
    page.set_viewport_size({"width": 768, "height": 1024})
    quickly(page)
    odd, long = '<img src=x onerror="alert(1)">, &amp; ü.dxf', "W" * 200 + ".dxf"
    drop(page, {odd: BRACKET, long: BRACKET})
    expect(page.locator(".headline")).to_have_text("1 table for 2 parts")
    assert page.locator(".card .name").all_text_contents() == [odd, long]
    assert page.locator("img[src=x]").count() == 0
    assert page.evaluate("[...document.querySelectorAll('html, aside, main')].every(box => box.scrollWidth <= box.clientWidth)")


def test_a_late_answer_never_replaces_a_newer_one(page):
    quickly(page)
    # This stands in for a network that delivers an answer although its request was cancelled.
    page.evaluate(
        """() => {
            const real = fetch;
            window.fetch = async (url, options) => {
                const response = await real(url, { ...options, signal: null });
                if (!url.includes("quantity=7")) return response;
                const answer = await response.json();
                await new Promise((resume) => (window.deliver = resume));
                return { ok: true, json: async () => answer };
            };
        }"""
    )
    drop(page, {"a.dxf": BRACKET})
    page.fill("[name=quantity]", "7")
    while not page.evaluate("() => 'deliver' in window"):
        page.wait_for_timeout(50)
    page.fill("[name=quantity]", "9")
    expect(page.locator(".headline")).to_have_text("1 table for 9 parts")
    page.evaluate("async () => { deliver(); await new Promise((resume) => setTimeout(resume)); }")
    assert page.locator(".headline").text_content() == "1 table for 9 parts"


def test_a_dropped_layout_is_verified(page):
    quickly(page)
    drop(page, {"a.dxf": BRACKET})
    done(page)
    layout = download(page, "Machine DXF")
    drop(page, {"renamed.dxf": layout, "tight.layout.dxf": layout.replace(b"SPACING=44", b"SPACING=60")})
    expect(page.locator("#verdict .good")).to_contain_text("renamed.dxf is legal")
    expect(page.locator("#verdict .fault")).to_contain_text("tight.layout.dxf is NOT LEGAL")
    expect(page.locator(".card")).to_have_count(1)
    page.fill("[name=spacing]", "60")
    drop(page, {"typed.dxf": layout})
    expect(page.locator("#verdict")).to_contain_text("typed.dxf is NOT LEGAL")


def test_advice_names_no_flag_and_leaves_the_users_text_alone(page):
    quickly(page)
    rings = [("--size", "M10 10h400v300h-400z"), ("`layer`", "M20 20h380v280h-380z")]
    drop(page, {"ring.svg": drawing(*rings)})
    doubt = page.locator(".card .doubt")
    expect(doubt).to_contain_text('on layers "--size" and "`layer`"')
    expect(doubt).not_to_contain_text("--ignore-layer")
    doubt.get_by_role("button", name="Change “Layers”").click()
    expect(page.locator(".card [name^=layer]").first).to_be_focused()


def test_a_layer_that_the_layup_names_is_read_as_a_zone(page):
    quickly(page)
    drop(page, {"a.svg": drawing(("CUT", "M0 0H400V300H0Z"), ("pad", "M300 100H500V200H300Z"))})
    expect(page.locator(".card .fault")).to_contain_text("cross")
    page.fill("[name=layup]", "0/45@pad")
    page.fill("[name=tape-min-course]", "60")
    done(page)
    expect(page.locator(".card .fault")).to_have_count(0)
    page.get_by_role("button", name="Tape", exact=True).click()
    expect(page.locator("#viewer")).to_contain_text("45° in pad")
    expect(page.locator("#viewer")).to_contain_text("lengthening courses to 60 mm adds")


def test_a_long_report_has_the_letters_of_the_list_and_a_second_page_within_reach(page):
    page.select_option("[name=effort]", "quick")
    drop(page, {f"p{number:02}.svg": drawing(("CUT", f"M0 0H{100 + number}V80H0Z")) for number in range(20)})
    expect(page.locator("#result")).to_contain_text("m: p10")
    done(page)
    page.get_by_role("button", name="Report").click()
    picture = page.locator("#viewer > svg")
    expect(picture).to_have_attribute("viewBox", "0 0 297 210")
    expect(picture.locator("text", has_text=re.compile(r"^\s*m\s*$"))).to_have_count(1)
    for _ in range(20):
        page.locator("#viewer").press("ArrowDown")
    expect(picture).to_have_attribute("viewBox", "0 210 297 210")
