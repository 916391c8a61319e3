"""Make docs/explorer.png. It needs the `test` extra, and Chromium on the PATH."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import distlattice as dl

with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
    file = Path(folder, "page.html")
    dl.export.write(dl.TilingLattice(dl.rectangle(4, 4)), file, title="The tilings of 4x4")
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1280, "height": 780})
    page.goto(file.as_uri() + "#011010011")
    page.screenshot(path=Path(__file__).parent.parent / "docs" / "explorer.png")
