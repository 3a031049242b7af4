"""The audit's web page, as a reader uses it in Chromium."""

import os
import re
import shutil
from contextlib import contextmanager

import pypdfium2
import pytest
from helpers import SMALL, edit, one_table, pdf_pages, run, write_catalog

import tablegen

PHONE = {"width": 360, "height": 740}
RESULTS = "main [data-panels]"
HOSTILE = ["=1+1", "<script>alert(1)</script>", "#panic()", "</script><img src=x>", "<#0> & <!--", '"$x$"']
# The HBS data sheet prints 2.08, 2.59 and 3.28.
PROOF = "d [mm],L [mm],Timber to timber [kN]\n6,100,2.08\n8,80,2.95\n8,100,3.18\n"
KNOWN = """[[finding]]
table = "timber"
note = "The maker knows."
cells = [{ cell = "d=8 L=80 column=timber_timber", printed = "2.95", computed = "2.59" }]
"""
# 16 columns by 70 rows: wider than a phone or a sheet of paper, and longer than a page.
WIDE = """rows = { n = "1:70" }
column = [{ over = { m = "1:16" } }]
value = "1000 * n + m + 0.25"
unit = "N"
digits = 2
"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        assert os.environ.get("TABLEGEN_REQUIRE_CHROMIUM") != "1", "Chromium is not on the PATH"
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def reading(browser):
    """Opens a page, and fails if it ever asks for another file or logs an error."""

    @contextmanager
    def opened(path, **options):
        page, faults = browser.new_page(offline=True, **options), []
        page.set_default_timeout(20_000)
        page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(path.as_uri())
        yield page
        page.close()
        assert faults == []

    return opened


def audited(catalog, *options):
    output = catalog.parent / "out"
    outcome = run("audit", catalog, "-o", output, *options)
    assert outcome.status in (0, 1), outcome.err
    (path,) = output.glob("*/*-audit.html")
    return path


def against(folder, text, *options, files=SMALL):
    (folder / "proof.csv").write_text(text, encoding="utf-8")
    return audited(write_catalog(folder / "small", files), "--against", folder / "proof.csv", *options)


@pytest.fixture(scope="module")
def proof(tmp_path_factory):
    return against(tmp_path_factory.mktemp("proof"), PROOF, files=SMALL | {"findings.toml": KNOWN})


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    rows = [[n, *(f"{1000 * n + m}.25" for m in range(1, 17))] for n in range(1, 71)]
    rows[68][16] = "96016.25"
    printed = "\n".join(",".join(map(str, row)) for row in [["n", *(f"m={m}" for m in range(1, 17))], *rows])
    return audited(one_table(tmp_path_factory.mktemp("wide") / "wide", WIDE, printed))


def words(locator):
    return " ".join(locator.inner_text().split())


def steps(page):
    """The equations of the open panel, without spaces."""
    return [re.sub(r"\s", "", text) for text in page.locator("dialog .chain").all_text_contents()]


def shown(page):
    return [" ".join(text.split()) for text in page.locator(f"{RESULTS}:visible").all_inner_texts()]


def test_the_answer_leads_to_the_unsafe_cell_and_its_derivation(reading, proof):
    with reading(proof) as page:
        answer, on_the_safe_side = page.locator(".opening tbody tr:has(a)").all()
        assert "8 × 100, Timber to timber 3.18 3.28 kN ▽" in words(on_the_safe_side)
        assert words(answer).startswith("Timber 8 × 80, Timber to timber 2.95 2.59 kN ▲ +13.")
        answer.get_by_role("link").click()
        panel = words(page.get_by_role("dialog", name="8 × 80, Timber to timber"))
        for text in ("▲ deviates, unsafe", "to 0.01 kN 2.59 kN", "Cause: ", "The maker knows.", "20.1 Nm stated"):
            assert text in panel
        page.keyboard.press("Escape")
        assert words(page.locator(":focus")) == "▲ 2.95 (2.59)"
        assert not re.search(r"timber_timber|d=8|rho_k|\.toml|screws\.csv", words(page.locator("body")) + panel)


def test_each_cell_shows_its_own_numbers_and_governing_mode(reading, proof):
    # By hand: f_h = 0.082 · 385 · d^-0.3, and mode (a) is f_h · A · d.
    expected = [
        ("6−0.3=18.443N/mm²", "18.443·50·6=5532.9N", "(f)"),
        ("8−0.3=16.918N/mm²", "16.918·28·8=3789.6N", "(d)"),
    ]
    with reading(proof) as page:
        for index, (embedment, mode_a, mode) in enumerate(expected):
            page.locator(RESULTS).nth(index).click()
            assert embedment in "\n".join(steps(page)) and mode_a in "\n".join(steps(page))
            assert words(page.locator("dialog tr:has-text('governs') th").last) == mode


def test_cells_of_one_batch_that_take_different_branches_differ_in_their_steps(reading, tmp_path):
    table = """rows = { x = [1, 2, 9] }\nvalue = "y"\nunit = "N"\ndigits = 0
[let]\nz = "x - 2"\ny = "10 - z if x < 5 else 3 * x"\n"""
    with reading(audited(one_table(tmp_path / "branches", table, "x,value\n1,11\n2,10\n9,-\n"))) as page:
        assert shown(page) == ["11", "10", "·"]
        for index, ending in enumerate(["=10−(−1)=11", "=10−0=10", "=3·9=27"]):
            page.locator(RESULTS).nth(index).click()
            assert ending in steps(page)[-1]
            assert any(step.startswith("z=") for step in steps(page)) == (index < 2)


@pytest.mark.parametrize("scripts", [True, False])
def test_the_filters_count_and_keep_their_cells(reading, proof, scripts):
    with reading(proof, java_script_enabled=scripts) as page:
        assert words(page.locator("fieldset")) == "Show Everything Unsafe 1 New 1 Unchecked 0"
        assert shown(page) == ["2.08", "▲ 2.95 (2.59)", "▽ 3.18 (3.28)"]
        assert page.get_by_role("columnheader", name="Timber to timber [kN]").is_visible()
        assert page.get_by_role("rowheader", name="80", exact=True).is_visible()
        assert page.get_by_text("Click a result").is_visible() == scripts
        for label, cell in [("Unsafe 1", "▲ 2.95 (2.59)"), ("New 1", "▽ 3.18 (3.28)")]:
            page.get_by_role("radio", name=label).check()
            assert shown(page) == [cell]
            assert words(page.locator("#filtered .card:visible h3")).startswith(cell[0])
        if scripts:  # a link to what the filter hides lifts the filter
            page.locator(".opening a").first.click()
            assert len(shown(page)) == 3


def test_what_belongs_to_no_cell_is_on_the_page(reading, tmp_path):
    text = (
        "Timber (ρk = 350 kg/m³),,,\nd [mm],L [mm],Timber to timber [kN],Steel [kN]\n6,100,2.08,7.77\n8,80,2.59,8.88\n"
    )
    with reading(against(tmp_path, text, "--complete")) as page:
        assert "Missing rows (1): 8 × 100" in words(page.locator(".opening")) and shown(page) == ["2.08", "2.59"]
        assert "350" in words(page.locator("#filtered .card:has-text('≠')"))
        page.get_by_role("radio", name="Unchecked 2").check()
        card = words(page.locator("#filtered .card:visible"))
        assert "7.77" in card and "8.88" in card and shown(page) == []


def test_a_table_is_one_tab_stop_and_arrow_keys_move_in_it(reading, wide):
    with reading(wide) as page:
        page.get_by_role("radio", name="Everything").focus()
        page.keyboard.press("Tab")  # the link of the finding
        moves = [("Tab", "1,001.25"), ("ArrowRight", "1,002.25"), ("ArrowDown", "2,002.25"), ("End", "2,016.25")]
        moves += [("PageDown", "12,016.25"), ("ArrowLeft", "12,015.25"), ("ArrowUp", "11,015.25")]
        for key, text in moves:
            page.keyboard.press(key)
            assert words(page.locator(":focus")) == text
        assert page.locator("main [tabindex]").count() == 1
        page.keyboard.press("Enter")
        assert "=1000·11+15+0.25=" in steps(page)[-1] and words(page.locator(":focus")) == "Close"
        page.keyboard.press("Escape")
        assert page.locator("dialog").is_hidden() and words(page.locator(":focus")) == "11,015.25"


def test_on_a_phone_only_the_table_scrolls_sideways_and_keeps_its_first_column(reading, wide):
    with reading(wide, viewport=PHONE, has_touch=True) as page:
        page.locator(".opening a").first.tap()
        assert page.evaluate("document.querySelector('dialog').scrollWidth") <= 360
        page.get_by_role("button", name="Close").tap()
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        name, cell = (page.locator(f"tr:has(:focus) {part}").bounding_box() for part in ("th", ":focus"))
        assert 0 <= name["x"] < name["x"] + name["width"] <= cell["x"] < cell["x"] + cell["width"] <= 360


def test_on_paper_no_number_is_clipped_and_the_header_repeats(reading, wide, tmp_path):
    with reading(wide) as page:
        page.locator(RESULTS).first.click()
        page.pdf(path=tmp_path / "page.pdf", format="A4")
    pages = pdf_pages(tmp_path / "page.pdf")
    numbers = set(" ".join(pages).split())
    assert {f"{n},{m:03}.25" for n in range(1, 71) for m in range(1, 17)} - numbers == {"69,016.25"}
    assert re.search(r"▲ ?96,016.25 \(69,016.25\)", " ".join(pages)) and "Derivation" not in numbers
    with_rows = [text for text in pages if ",001.25" in text]
    assert len(with_rows) > 1 and all("13 14 15 16" in text for text in with_rows)
    sheet = pypdfium2.PdfDocument((tmp_path / "page.pdf").read_bytes())[len(pages) - 1]
    text = sheet.get_textpage()
    assert max(text.get_charbox(index)[2] for index in range(text.count_chars())) < sheet.get_width() - 28


def test_users_text_stays_text(reading, tmp_path):
    name = " ".join(HOSTILE)
    catalog = write_catalog(tmp_path / "small", SMALL)
    edit(catalog / "catalog.toml", '"Small"', f"'{name}'")
    edit(catalog / "catalog.toml", 'value = 385, unit = "kg/m3"', f"value = 385, unit = 'kg/m3', source = '{name}'")
    edit(catalog / "tables/timber.toml", 'title = "Timber"', f"title = '{name}'")
    edit(catalog / "tables/timber.toml", '"Timber to timber"', f"'{name}'")
    with reading(audited(catalog)) as page:
        page.locator(RESULTS).first.click()
        assert page.title().startswith(name) and page.locator("script").count() == 2
        for place in ("h1", "main h3", "main thead", "#panel-title", "dialog section:last-child"):
            assert name in words(page.locator(place))


def test_the_page_has_the_language_and_the_theme(reading, tmp_path):
    logo = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="10"><rect width="30" height="10"/></svg>'
    theme = {"theme.toml": 'format = 1\nlogo = "logo.svg"\n[colours]\naccent = "#008040"\n', "logo.svg": logo}
    path = against(tmp_path, PROOF, "--lang", "de", "--theme", write_catalog(tmp_path, theme) / "theme.toml")
    with reading(path) as page:
        page.locator(RESULTS).first.click()
        assert page.locator("html").get_attribute("lang") == "de" and shown(page)[0] == "2,08"
        assert "18,443·50·6=5532,9N" in "\n".join(steps(page))
        assert page.locator("h1").evaluate("title => getComputedStyle(title).color") == "rgb(0, 128, 64)"
        assert page.locator("header img").evaluate("logo => logo.naturalWidth") == 30


def test_a_build_writes_the_same_page_as_an_audit_and_forbids_the_network(small, tmp_path):
    tablegen.build(small, output=tmp_path / "built", formats="xlsx")
    page = (tmp_path / "built/small/small-audit.html").read_bytes()
    assert page == audited(small).read_bytes() and b"content=\"default-src 'none';" in page
    assert [
        path for path in tablegen.build(small, output=tmp_path / "csv", formats="csv") if path.suffix == ".html"
    ] == []


def test_on_a_phone_the_filters_are_of_one_size_in_two_rows(reading, tmp_path):
    with reading(against(tmp_path, PROOF, "--lang", "de"), viewport=PHONE) as page:
        assert words(page.locator("fieldset")) == "Zeigen Alles Unsicher 1 Neu 2 Ungeprüft 0"
        boxes = [label.bounding_box() for label in page.locator("label").all()]
        counts = [len({round(box[name]) for box in boxes}) for name in ("width", "height", "x", "y")]
        assert counts == [1, 1, 2, 2]


def test_a_filter_closes_the_panel_of_a_cell_that_it_hides_and_an_address_opens_one(reading, proof):
    with reading(proof) as page:
        page.locator(RESULTS).first.click()
        page.get_by_role("radio", name="Unsafe 1").check()
        assert not page.locator("dialog").is_visible() and page.locator("input:focus").count() == 1
        page.evaluate("location.hash = document.querySelector('td.safe[id]').id")
        assert "3.18" in words(page.get_by_role("dialog", name="8 × 100, Timber to timber"))
