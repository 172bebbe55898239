"""Publishes a generated book with the npc that is named first, and reads it as a browser and a IIIF viewer do."""
import io
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from PIL import Image, ImageDraw

from browser import Browser

NPC = sys.argv.pop(1)
HOSTILE = "<img src=x onerror=hacked=1> & \"'</script>"
HOSTILE_PAGE = "2r <img src=x onerror=hacked=1>#%"
BASE = "https://example.org/ms/"
SIZE = 1301, 1027
RED_SPOT = 1100, 200
LOADED = "[...document.images].length > 0 && [...document.images].every((image) => image.complete)"


class PublishedBook(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
        (cls.folder / "book").mkdir()
        for number, name in enumerate(["1r", "1v", HOSTILE_PAGE]):
            page = Image.new("RGB", SIZE, (220, 205, 170 + number))
            pen = ImageDraw.Draw(page)
            for y in range(400, 1000, 40):
                pen.line([100, y, 1200, y], (50, 40, 30), 5)
            pen.ellipse([RED_SPOT[0] - 20, RED_SPOT[1] - 20, RED_SPOT[0] + 20, RED_SPOT[1] + 20], (255, 0, 0))
            page.save(cls.folder / "book" / f"{name}.png")
        strokes = Image.new("L", SIZE)
        ImageDraw.Draw(strokes).line([200, 400, 600, 400], 1, 3)
        ImageDraw.Draw(strokes).line([200, 100, 600, 100], 2, 9)
        strokes.save(cls.folder / "strokes.png")
        homes = {f"XDG_{kind}_HOME": str(cls.folder / kind) for kind in ("DATA", "CONFIG", "CACHE")}
        for call in (["init", "book/1r.png", "--labels", "strokes.png", "--class", "1=" + HOSTILE, "-o", "book/1r.npc"],
                     ["publish", "book", "-o", "web", "--base-url", BASE, "--shelfmark", HOSTILE,
                      "--rights", "https://creativecommons.org/licenses/by/4.0/"]):
            subprocess.run([NPC, *call], cwd=cls.folder, check=True, env={**os.environ, **homes})
        cls.address = (cls.folder / "web/index.html").as_uri()
        cls.manifest = json.loads((cls.folder / "web/manifest.json").read_text())
        cls.browser = Browser(cls.folder / "profile")
        cls.addClassCleanup(cls.browser.close)

    def tearDown(self):
        self.assertEqual(self.browser.faults, [])
        self.assertEqual([url for url in self.browser.requests if not url.startswith(("file:", "data:"))], [])

    def wait_for_address(self, part):
        self.browser.wait_for(f"location.hash.includes({json.dumps(part)}) && {LOADED}")

    def test_a_reader_changes_the_layer_zooms_and_turns_the_page(self):
        browser = self.browser
        browser.open(self.address)
        self.wait_for_address("layer=colour")
        browser.press("[")
        self.wait_for_address("layer=segmentation")
        self.assertIn("Computed image", browser.value("document.getElementById('left').innerText"))
        self.assertIn(HOSTILE, browser.value("document.getElementById('about').innerText"))
        browser.press("+")
        self.wait_for_address("zoom=100.0")
        self.assertTrue(any("segmentation/512,512,512,512/512,512/" in url for url in browser.requests))
        browser.press("PageDown")
        browser.press("PageDown")
        self.wait_for_address("page=2r")
        self.assertEqual(browser.value("document.title"), f"{HOSTILE}, {HOSTILE_PAGE}")
        self.assertEqual(browser.value("typeof hacked"), "undefined")

    def test_a_cited_place_is_in_the_middle_however_the_page_is_turned(self):
        for turn in 0, 90, 180, 270:
            for mirror in 0, 1:
                self.browser.open(f"{self.address}#x={RED_SPOT[0]}&y={RED_SPOT[1]}&zoom=100&turn={turn}&mirror={mirror}"
                                  "&layer=band-none&with=segmentation&swipe=80", 390, 800)
                self.wait_for_address("page=1r")
                x, y = self.browser.value("(({x, y, width, height}) => [x + width / 2, y + height / 2])"
                                          "(document.getElementById('map').getBoundingClientRect())")
                red, green, _ = Image.open(io.BytesIO(self.browser.screenshot())).convert("RGB").getpixel((x, y))
                self.assertTrue(red > 230 and green < 30, (turn, mirror))
                self.assertEqual(self.browser.value("document.documentElement.scrollWidth"), 390)

    def test_every_file_that_the_manifest_promises_is_there(self):
        def size_of(url):
            with Image.open(self.folder / "web" / url.removeprefix(BASE)) as image:
                return image.size

        self.assertEqual(self.manifest["rights"], "http://creativecommons.org/licenses/by/4.0/")
        self.assertEqual(len(self.manifest["items"]), 3)
        canvas = self.manifest["items"][2]
        for image in canvas["items"][0]["items"][0]["body"]["items"] + canvas["thumbnail"]:
            self.assertEqual(size_of(image["id"]), (image["width"], image["height"]))
            service = image["service"][0]
            info = json.loads((self.folder / "web" / service["id"].removeprefix(BASE) / "info.json").read_text())
            self.assertEqual(info, {"@context": "http://iiif.io/api/image/3/context.json", **service})
            sizes = [(size["width"], size["height"]) for size in service["sizes"]]
            self.assertEqual(sizes, [(326, 257), (651, 514), SIZE])
            for width, height in sizes:
                self.assertEqual(size_of(f"{service['id']}/full/{width},{height}/0/default.jpg"), (width, height))
            self.assertEqual(size_of(service["id"] + "/1024,1024,277,3/139,2/0/default.jpg"), (139, 2))

    def test_the_manifest_fits_the_schema(self):
        schema = Path(os.environ.get("NPC_TEST_DATA", "")) / "other/iiif_3_0.json"
        if not schema.exists():
            self.skipTest("NPC_TEST_DATA is not set")
        import jsonschema
        jsonschema.Draft7Validator(json.loads(schema.read_text())).validate(self.manifest)


unittest.main()
