import shutil
from collections import Counter
from xml.etree import ElementTree

import networkx as nx
import pytest
from scipy.stats import chisquare

import distlattice as dl
from distlattice import birkhoff, export
from tests.helpers.oracles import HOLED

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
L = dl.TilingLattice(dl.rectangle(4, 4))


@pytest.fixture(scope="module")
def browser():
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def explore(browser, tmp_path):
    """Opens a lattice's page offline, and at the end demands that nothing went wrong or was fetched."""
    context, problems = browser.new_context(offline=True), []
    page = context.new_page()
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on(
        "request", lambda request: request.url.startswith(("file:", "blob:")) or problems.append(request.url)
    )

    def open_page(lattice, address="", **options):
        export.write(lattice, tmp_path / "page.html", **options)
        page.goto((tmp_path / "page.html").as_uri() + address)
        return page

    yield open_page
    context.close()
    assert problems == []


def element(page, lattice=L):
    word = page.input_value("#word")
    assert page.evaluate("location.hash.slice(1)") in (word, "")
    return lattice.from_word(word)


def having(page, view, name):
    return page.eval_on_selector_all(
        f"#{view} .picture .node", f"all => all.flatMap((c, i) => c.matches('.{name}') ? [i] : [])"
    )


def test_successor_steps_through_all_36_and_every_view_follows(explore):
    page, keys = explore(L), list(L.join_irreducibles())
    for i, t in enumerate(L):
        assert element(page) == t
        assert having(page, "hasse", "current") == [i]
        assert {keys[k] for k in having(page, "order", "filled")} == birkhoff.to_ideal(L, t)
        assert (page.locator(".arrows .up").count(), page.locator(".arrows .down").count()) == (
            len(L.upper_covers(t)),
            len(L.lower_covers(t)),
        )
        if t != L.top:
            page.click("#successor")
    assert page.is_disabled("#successor")


@pytest.mark.parametrize("lattice", [L, dl.TilingLattice(HOLED, dl.TilingLattice(HOLED).sites[::-1])])
def test_clicking_flips_to_the_top_and_undoing_them(explore, lattice):
    page, path = explore(lattice), [lattice.bottom]
    while covers := lattice.upper_covers(path[-1]):
        site = max(covers)
        page.click(f".flip.up[data-site='{lattice.sites.index(site)}']")
        path.append(covers[site])
        assert element(page, lattice) == path[-1]
    for t in path[-2::-1]:
        page.click("#undo")
        assert element(page, lattice) == t


def test_clicks_in_the_diagrams_keys_and_links(explore):
    page, key = explore(L, "#000010000"), next(iter(L.join_irreducibles()))
    assert element(page) == L.from_word("000010000")
    page.locator("#order .picture .node").nth(0).click()
    assert element(page) == L.join_irreducibles()[key]
    page.click("#top")
    page.locator("#order .picture .node").nth(0).click()
    assert element(page) == L.meet_irreducibles()[key]
    page.locator("#hasse .picture .node").nth(17).click()
    page.reload()
    assert element(page) == L.at(17)
    for press, expected in (
        ("n", L.at(18)),
        ("u", L.at(17)),
        ("t", L.top),
        ("ArrowDown", L.at(-2)),
        ("b", L.bottom),
    ):
        page.keyboard.press(press)
        assert element(page) == expected
    page.fill("#word", "999")
    page.keyboard.press("Enter")
    assert ("not a word" in page.inner_text("#status"), element(page)) == (True, L.bottom)


def test_saving(explore):
    page = explore(L, "#000010000")
    with page.expect_download() as download:
        page.click("#tiling .save")
    layers = ElementTree.parse(download.value.path()).findall(".//{*}path[@class='tiles']")
    centres = set()
    for shape in (shape for layer in layers for shape in layer.get("d").split("M")[1:]):
        xs, ys = zip(*(map(float, point.split(",")) for point in shape.rstrip("Z").split()))
        centres.add((sum(ys) / 2 - 1, sum(xs) / 2 - 1))
    assert centres == {(a[0] + b[0], a[1] + b[1]) for a, b in L.from_word("000010000").tiles}


def test_a_large_region_on_a_phone(explore):
    large = dl.TilingLattice(dl.aztec_diamond(20))
    page = explore(large)
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.click("#tabs [value=hasse]")
    assert "left out" in page.inner_text("#hasse") and not page.is_visible("#tiling")
    page.click("#tabs [value=tiling]")
    assert page.locator("#tiling .picture").bounding_box()["width"] > 320
    page.locator(".arrows .up").nth(3).click()
    page.click("#successor")
    assert element(page, large) == large.successor(list(large.upper_covers(large.bottom).values())[3])


def test_ideals_with_names_that_look_like_code(explore):
    name = "</script><script>console.log('$title')</script><!--"
    page = explore(dl.IdealLattice(nx.DiGraph([(name, "b")])), title=name)
    assert page.title() == page.inner_text("h1") == page.text_content("#order .picture .node title") == name
    page.locator("#order .picture .node").nth(1).click()
    assert page.input_value("#word") == "11"


@pytest.mark.parametrize("graph", [dl.benzenoid("4343"), nx.hypercube_graph(3)])
def test_matchings_flip_and_save(explore, graph):
    M = dl.MatchingLattice(graph)
    page, x, seen = explore(M), M.bottom, set()
    assert page.inner_text("#tiling h2") == "Matching" and f"{M.count()} matchings" in page.inner_text(
        "header"
    )
    while covers := M.upper_covers(x):
        site, x = covers.popitem()
        page.click(f".flip.up[data-site='{M.sites.index(site)}']")
        strokes = page.eval_on_selector_all(".tiles", "all => all.map(p => p.getAttribute('d')).join('')")
        assert element(page, M) == x and strokes.count("M") == len(graph) // 2 and strokes not in seen
        seen.add(strokes)
    with page.expect_download() as download:
        page.click("#tiling .save")
    assert download.value.suggested_filename == "matching.svg"


@pytest.mark.parametrize("lattice", [L, dl.TilingLattice(HOLED), L.interval(L.at(3), L.top)])
def test_random_words_are_uniform(explore, lattice):
    page = explore(lattice)
    page.evaluate("""() => {
        let state = 1;
        crypto.getRandomValues = (seed) => seed.map(() => (state = (state * 48271) % 2147483647));
    }""")
    draw = "() => { for (const s = lattice.sampling();;) { const n = s.next(); if (n.done) return n.value } }"
    counts = Counter(map(tuple, page.evaluate(f"Array.from({{ length: 5000 }}, {draw})")))
    assert set(counts) == set(map(lattice.word, lattice))
    assert chisquare(list(counts.values())).pvalue > 0.001
    page.click("#random")
    page.wait_for_function("!sampling")
    assert element(page, lattice) != lattice.bottom


def test_a_draw_that_does_not_end_can_be_stopped(explore):
    ring = dl.TilingLattice(dl.rectangle(40, 40) - [(r, c) for r in range(3, 37) for c in range(3, 37)])
    page = explore(ring)
    page.click("#random")
    assert (page.inner_text("#random"), page.inner_text("#status")) == ("Stop", "Drawing at random…")
    page.click("#random")
    assert (page.inner_text("#random"), element(page, ring)) == ("Random", ring.bottom)


def test_a_stopped_draw_goes_on_so_that_stopping_causes_no_bias(explore):
    ring = dl.TilingLattice(dl.rectangle(40, 40) - [(r, c) for r in range(3, 37) for c in range(3, 37)])
    page = explore(ring)
    page.evaluate(
        """() => {
        const begin = lattice.sampling.bind(lattice);
        window.begun = 0;
        lattice.sampling = () => (window.begun++, begin());
        }"""
    )
    for _ in range(3):
        page.click("#random")
    assert (page.inner_text("#random"), page.evaluate("begun")) == ("Stop", 1)


@pytest.mark.parametrize("region", [dl.rectangle(4, 5) - [(1, 1), (1, 2)], dl.hexagon(2, 3, 2)])
def test_heights_follow_the_tiling(explore, region):
    lattice = dl.TilingLattice(region, dl.TilingLattice(region).sites[::-1])
    page = explore(lattice)
    page.keyboard.press("h")
    for key in "tbnn":
        page.keyboard.press(key)
        shown = page.locator(".numbers text").all_text_contents()
        assert shown == list(map(str, element(page, lattice).heights.values()))


def test_around_an_unbalanced_hole_there_are_letters_and_a_loop(explore):
    lattice = dl.TilingLattice(HOLED)
    page = explore(lattice)
    page.click("#heights")
    page.click("#top")
    assert page.inner_text("#heights") == "Letters" and page.is_visible("#letters")
    assert page.locator(".numbers text").all_text_contents() == list(map(str, lattice.word(lattice.top)))
    assert page.locator(".loop").first.get_attribute("d").count("M") == 8


def test_zoom_pan_and_the_saved_order(explore):
    page = explore(L, "#000010000")
    view = page.locator("#order .picture")

    def shown():
        return [float(value) for value in view.get_attribute("viewBox").split()]

    whole, node = shown(), page.locator("#order .picture .node").nth(3)
    page.click("#order [aria-label='Zoom in']")
    assert (zoomed := shown())[2] == pytest.approx(whole[2] / 1.6)
    node.hover()
    before = node.bounding_box()
    page.mouse.down()
    page.mouse.move(before["x"] + before["width"] / 2 + 20, before["y"] + before["height"] / 2, steps=4)
    page.mouse.up()
    assert node.bounding_box()["x"] == pytest.approx(before["x"] + 20, abs=1.5)
    assert shown()[2:] == zoomed[2:] and page.input_value("#word") == "000010000"
    with page.expect_download() as download:
        page.click("#order .save")
    saved = ElementTree.parse(download.value.path()).getroot()
    assert list(map(float, saved.get("viewBox").split())) == whole
    nodes = [circle for circle in saved.findall(".//{*}circle") if circle.get("class")]
    assert sorted(Counter(circle.get("fill") for circle in nodes).values()) == [1, 9]
    page.click("#order >> text=Fit")
    assert shown() == whole


@pytest.mark.parametrize("lattice", [L, dl.TilingLattice(HOLED), dl.MatchingLattice(nx.grid_2d_graph(3, 4))])
def test_each_colour_is_in_its_panels_legend(explore, lattice):
    page = explore(lattice)
    for key in "n", "n", "ArrowRight":
        page.keyboard.press(key)
    paints = "all => all.flatMap(e => [e.getAttribute('fill'), e.getAttribute('stroke')])"
    for panel in "#tiling", "#order", "#hasse":
        used = page.eval_on_selector_all(f"{panel} .picture :is(.tiles:not([d='']), .flip, .node)", paints)
        assert used and {*used} <= {None, *page.eval_on_selector_all(f"{panel} .legend svg *", paints)}


def test_an_order_shows_its_names(explore):
    page = explore(dl.IdealLattice(nx.DiGraph([("shop", "cook"), ("shop", "bake")])))
    assert page.locator("#order .picture text").all_text_contents() == ["shop", "cook", "bake"]
    assert "{shop, bake}" in page.locator("#hasse .picture text").all_text_contents()
    assert not page.is_visible("#unnamed")
    assert explore(dl.IdealLattice(nx.path_graph(400, nx.DiGraph))).is_visible("#unnamed")


@pytest.mark.parametrize(
    ("lattice", "entries"),
    [
        (dl.alternating_sign_matrices(4), lambda x: x.matrix.ravel().tolist()),
        (dl.gelfand_tsetlin_patterns([10**30 + 3, 10**30, 10**30 - 1]), lambda x: list(x.values())),
    ],
)
def test_entries_follow_the_word_and_a_site_may_flip_both_ways(explore, lattice, entries):
    page = explore(lattice)
    for x in list(lattice)[::4]:
        page.fill("#word", "".join(map(str, lattice.word(x))))
        page.press("#word", "Enter")
        shown = page.locator(".entries text").all_text_contents()
        assert [int(text.replace("−", "-")) for text in shown] == entries(x)
        assert page.locator(".arrows .up").count() == len(lattice.upper_covers(x))
        assert page.locator(".arrows .down").count() == len(lattice.lower_covers(x))


def test_a_sublattice_shows_its_own_tilings_and_heights(explore):
    S = L.where(having=[((0, 0), (0, 1))], lacking=[((1, 2), (2, 2))])
    page = explore(S)
    page.click("#heights")
    for t in S:
        shown = page.eval_on_selector_all("#tiling .numbers text", "all => all.map((t) => +t.textContent)")
        assert element(page, S) == t and shown == list(t.heights.values())
        assert page.locator("#tiling .arrows .up").count() == len(S.upper_covers(t))
        page.keyboard.press("n")
