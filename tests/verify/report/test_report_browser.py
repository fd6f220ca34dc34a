"""The page in headless Chromium. Every test also requires a quiet console and no request."""

import os
import shutil
from dataclasses import fields, replace

import numpy as np
import pytest

import verify
from model.tiles.assembly import Assembly
from model.tiles.canvases import Box, Torus
from model.tiles.system import Double, Glue, Tile, TileSystem
from proofs.verdict import Check, Example, Status
from sim.runs.experiment import Run
from verify.draw.colours import MISMATCH, channels
from verify.report import report_html
from verify.results import Result, TileSetAudit

if not os.environ.get("CI"):
    pytest.importorskip("playwright")
from playwright.sync_api import expect, sync_playwright

FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
HOSTILE = "</script><img src=x onerror=alert(1)>"
SIDE, TYPES, ODD = 512, 3000, (300, 200)
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}
TOO_WIDE = """[...document.querySelectorAll("html, div")]
    .filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.outerHTML.slice(0, 80))"""


def large_result():
    """Rows arrive one a second. The type at (x, y) is x + y, but for one that mismatches to the west."""
    glue = Glue("a", 1)
    tiles = [Tile(f"t{n}", str(n % 2), glue, glue, glue, glue) for n in range(TYPES - 1)]
    system = TileSystem("large" * 20, (*tiles, Tile(HOSTILE, "<b>", glue, glue, glue, Glue(HOSTILE, 2))))
    rows, columns = np.indices((SIDE, SIDE), dtype=np.int32)
    large = Assembly(system, rows + columns, times=rows.astype(float))
    large.grid[ODD[::-1]] = TYPES - 1
    small = Assembly(system, np.array([[5, -1]], dtype=np.int32), (-7, 3))
    run = Run(**dict.fromkeys((f.name for f in fields(Run)), 0) | {"name": system.name, "scheme": "as-is"})
    witness = Example(HOSTILE, (large,), ("a caption",), ODD)
    audit = TileSetAudit(system, (Check("a-check", Status.PROVED, "all", "x" * 200, witness=witness),), large)
    others = [TileSetAudit(TileSystem(name, tuple(tiles[:2]))) for name in "abc"]
    runs = ((run, large), (run, small))
    return Result("audit", "verify " + "x" * 300, tilesets=(audit, *others), runs=(run,), assemblies=runs)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(report_html(large_result()), encoding="utf-8")
    return path


@pytest.fixture
def visit(browser, report):
    contexts, events, visited = [], [], []

    def opened(path=report, **options):
        visited.append(path.as_uri())
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(str(error)))
        page.on("request", lambda request: events.append(request.url))
        page.goto(path.as_uri())
        page.locator("#simulated-assemblies > summary").click()
        if options.get("java_script_enabled", True):
            page.evaluate("new Promise(requestAnimationFrame)")  # the viewer takes its size
        return page

    yield opened
    for context in contexts:
        context.close()
    assert [event for event in events if not event.startswith("data:")] == visited


def spot(page, x, y):
    """Where the middle of a site is on the screen while the whole assembly is in view."""
    canvas = page.locator("canvas")
    canvas.scroll_into_view_if_needed()
    box = canvas.bounding_box()
    scale = min(box["width"], box["height"]) / SIDE
    across, up = (x + 0.5 - SIDE / 2) * scale, (y + 0.5 - SIDE / 2) * scale
    return box["x"] + box["width"] / 2 + across, box["y"] + box["height"] / 2 - up


def site(page):
    title = page.locator(".inspector h3").inner_text()
    return tuple(map(int, title[title.index("(") + 1 : title.index(")")].split(",")))


def site_under(page, x, y):
    page.mouse.move(x, y)
    return site(page)


def marked_pixels(page):
    return page.locator("canvas").evaluate(
        """async (canvas, [red, green, blue]) => {
            await new Promise(requestAnimationFrame);
            const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
            copy.drawImage(canvas, 0, 0);
            const data = copy.getImageData(0, 0, canvas.width, canvas.height).data;
            let count = 0;
            for (let at = 0; at < data.length; at += 4)
                count += data[at] === red && data[at + 1] === green && data[at + 2] === blue;
            return count;
        }""",
        list(channels(MISMATCH)),
    )


def test_the_page_of_a_large_assembly_and_tile_set_is_small(report):
    assert report.stat().st_size < 400_000


def test_pointing_shows_the_tile_with_north_up(visit):
    page = visit()
    x, y = site_under(page, *spot(page, 40, 450))
    assert (x, y) == pytest.approx((40, 450), abs=1)
    expected = [f"t{x + y}", str((x + y) % 2), "interior", *["a strength 1"] * 4]
    expect(page.locator(".inspector dd")).to_have_text(expected)


def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(visit):
    page = visit()
    x, y = spot(page, 200, 300)
    before = site_under(page, x, y)
    page.mouse.wheel(0, -1000)
    marked_pixels(page)  # waits for a frame
    assert site_under(page, x + 1, y) == pytest.approx(before, abs=1)
    near = site_under(page, x + 100, y)
    assert 3 < near[0] - before[0] < 15
    page.mouse.down()
    page.mouse.move(x, y + 60)
    page.mouse.up()
    assert site_under(page, x + 1, y + 60) == pytest.approx(near, abs=1)
    page.get_by_role("button", name="Fit").click()
    assert site_under(page, *spot(page, 20, 30)) == pytest.approx((20, 30), abs=1)


def test_the_keyboard_finds_a_mismatch_walks_and_pans(visit):
    page = visit()
    canvas = page.locator("canvas")
    canvas.press("n")
    assert site(page) == ODD
    expect(page.locator(".inspector dd").first).to_have_text(HOSTILE)
    expect(page.locator(".inspector dd").last).to_have_text(f"{HOSTILE} strength 2 mismatch")
    for key in ("0", *"+" * 8, "ArrowLeft", "ArrowUp", "ArrowUp"):
        canvas.press(key)
    assert site(page) == (ODD[0] - 1, ODD[1] + 2) and marked_pixels(page) > 100
    for _ in range(4):
        canvas.press("Shift+ArrowRight")
    assert marked_pixels(page) == 0


def test_error_marks_switch_off_and_on(visit):
    page = visit()
    page.get_by_role("button", name="Next mismatch").click()
    page.get_by_label("Error marks").uncheck()
    assert marked_pixels(page) == 0
    page.locator("canvas").press("e")
    assert marked_pixels(page) > 0


def test_the_slider_replays_growth(visit):
    page = visit()
    progress, slider = page.locator("[name=progress]"), page.get_by_label("Growth")
    expect(progress).to_have_text("At 511 s: 262,144 tiles, 1 mismatch")
    slider.fill("0")
    expect(progress).to_have_text("At 0 s: 512 tiles, 0 mismatches")
    page.mouse.move(*spot(page, 256, 256))
    expect(page.locator(".inspector")).to_contain_text("is empty")
    slider.fill("125")
    expect(progress).to_have_text("At 255 s: 131,072 tiles, 1 mismatch")
    slider.fill("247")
    page.get_by_role("button", name="Play").click()
    expect(progress).to_contain_text("262,144 tiles")


def test_another_run_can_be_chosen(visit):
    page = visit()
    page.get_by_label("Run", exact=True).select_option(index=1)
    expect(page.locator("[name=progress]")).to_contain_text("1 tile, 0 mismatches")
    for _ in range(2):
        page.locator("canvas").press("ArrowLeft")
    assert site(page) == (-7, 3)


def test_a_tap_shows_a_tile_and_a_pinch_zooms(visit):
    page = visit(**PHONE)
    x, y = spot(page, 256, 256)
    page.touchscreen.tap(x + 80, y)
    far = site(page)[0] - 256
    session = page.context.new_cdp_session(page)
    for kind, apart in (("touchStart", 20), ("touchMove", 50), ("touchMove", 80), ("touchEnd", 0)):
        fingers = [{"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1) if apart]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.touchscreen.tap(x + 80, y)
    assert site(page)[0] - 256 == pytest.approx(far / 4, abs=3)


def test_thousands_of_types_are_paged_and_searched(visit):
    page = visit()
    for summary in ("#tile-sets > summary", "#tile-sets details > summary"):
        page.locator(summary).first.click()
    panel = page.locator("[data-system='0']")
    panel.locator("summary").click()
    expect(panel.locator("output")).to_have_text("1 to 20 of 3,000")
    panel.get_by_role("button", name="Next").click()
    expect(panel.locator("td").first).to_have_text("t20")
    panel.get_by_role("searchbox").fill("ONERROR <b>")
    expect(panel.locator("td:first-child")).to_have_text([HOSTILE])
    panel.get_by_role("searchbox").fill("absent")
    expect(panel.locator("output")).to_have_text("No tile type matches")


def test_a_verdict_links_to_its_folded_witness(visit):
    page = visit()
    for summary in ("#verdicts > summary", "#verdicts details > summary"):
        page.locator(summary).first.click()
    page.get_by_role("link", name="see the witness").click()
    expect(page.locator("article svg")).to_be_in_viewport()


def test_nothing_scrolls_sideways_on_a_phone(visit):
    page = visit(**PHONE)
    page.evaluate("document.querySelectorAll('details').forEach((part) => { part.open = true })")
    expect(page.locator("[data-system='0'] td").first).to_be_visible()
    page.get_by_role("button", name="Next mismatch").click()
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["viewport"]["width"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "made",
    [
        lambda: verify.audit("triangle"),
        lambda: verify.audit("w", require_forced=1),
        lambda: verify.compare("triangle", gse="4.9:5.5:0.6", size=24, runs=3),
        lambda: verify.rate("triangle", gse="4.9:5.4:0.5", precision=0.4),
    ],
    ids=["audit", "refuted", "compare", "rate"],
)
def test_the_first_screen_holds_answer_rule_picture_and_plot_and_no_part_scrolls_sideways(browser, tmp_path, made):
    result = made()
    address = verify.write_report(result, tmp_path / "page.html").as_uri()
    for width, height in ((390, 740), (1280, 720)):
        with browser.new_context(offline=True, viewport={"width": width, "height": height}) as context:
            page = context.new_page()
            page.goto(address)
            expect(page.locator(".lead p").first).to_have_text(result.answer.lead[0].text)
            for part in (".lead", ".subject code", ".picture img", *["#answer .plot img"] * (not result.checks)):
                expect(page.locator(part).first).to_be_in_viewport(ratio=0.99)
            page.evaluate("document.querySelectorAll('details').forEach((part) => { part.open = true })")
            assert page.evaluate(TOO_WIDE) == []


def test_without_scripts_the_assembly_is_a_still_picture(visit):
    page = visit(java_script_enabled=False)
    expect(page.locator("noscript img")).to_be_visible()
    expect(page.locator("canvas")).to_be_hidden()


def test_a_joint_is_named_and_a_mismatch_is_followed_across_the_seam(visit, tmp_path):
    a, b = Glue("a", 1), Glue("b", 1)
    types = (Tile("post", "p", east=a), Tile("left", "l", west=a), Tile("right", "r", east=b))
    system = TileSystem("ring", types, doubles=(Double(1, 2),))
    ring = Assembly(system, np.array([[0, 1, 2], [-1, -1, -1]], dtype=np.int32), canvas=Torus(Box(0, 0, 3, 2)))
    result = large_result()
    (path := tmp_path / "ring.html").write_text(
        report_html(replace(result, tilesets=(), assemblies=((result.runs[0], ring),))), encoding="utf-8"
    )
    page = visit(path)
    page.get_by_role("button", name="Next mismatch").click()
    assert site(page) == (0, 0)
    expect(page.locator(".inspector dd").last).to_contain_text("mismatch")
    page.locator("canvas").press("ArrowRight")
    expect(page.locator(".inspector dd").nth(4)).to_have_text("joined to right")
