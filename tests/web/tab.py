"""A tab of the workbench, and what a user does in it. Anything else goes to Playwright's page."""

import os
from pathlib import Path

from pypdf import PdfReader

_AT_REST = """() => !document.body.hasAttribute("data-busy")
    && document.querySelector("#start:not([hidden]), #bench:not([hidden])")"""
_WORKED_OUT = """() => ![...document.querySelectorAll(
    "#bench:not(.is-stale) [aria-busy=true], .job")].some((one) => one.checkVisibility())"""
_PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
    cell.dispatchEvent(event);
}"""


class Tab:
    def __init__(self, page):
        self.page = page
        self.rest()

    def __getattr__(self, name):
        return getattr(self.page, name)

    def rest(self):
        """Wait until every change is carried out, and its draft is kept."""
        self.page.wait_for_function(_AT_REST)

    def settle(self):
        """Wait for the summary and the study in view too."""
        self.rest()
        self.page.wait_for_function(_WORKED_OUT)
        self.rest()

    def click(self, selector):
        self.page.click(selector)
        self.rest()

    def press_button(self, name):
        self.page.get_by_role("button", name=name).first.click()
        self.rest()

    def reload(self):
        self.page.reload()
        self.rest()

    def enter(self, field, value):
        self.page.fill(field, value)
        self.page.press(field, "Enter")
        self.rest()

    def choose(self, field, value):
        self.page.select_option(field, value)
        self.rest()

    def drop(self, *files):
        self.page.set_input_files("#table-file", files)
        self.rest()

    def paste(self, cell, text):
        self.page.eval_on_selector(cell, _PASTE, text)
        self.rest()

    def go(self, step, job=None):
        if job:
            self.click(f"[data-job={job}]")
        button = f"nav .steps:visible [data-step={step}]"
        if not self.page.is_visible(button):
            self.page.click("nav .more:visible")
        self.click(button)

    def settings(self, name):
        self.go("circuit")
        self.click("#show-settings")
        self.click(f"#show-{name}")

    def start(self, form, **entries):
        """Fill in one of the forms of the first page, and wait for its design."""
        self.page.click(f"#{form}-form summary")
        for name, value in entries.items():
            field = self.page.locator(f"#{form}-form [name={name}]")
            if value is True:
                field.check()
            elif field.evaluate("one => one.matches('select')"):
                field.select_option(value)
            else:
                field.fill(value)
        self.page.click(f"#{form}-form > button")
        self.page.wait_for_selector("#bench")
        self.rest()

    def switch_to(self, selector):
        self.click("#show-start")
        self.click(selector)

    def words(self, selector="main"):
        return " ".join(self.page.inner_text(selector).split())

    def result(self):
        """The words of the study in view, once it is worked out."""
        self.settle()
        return self.words(".study:visible")

    def summary(self):
        """The verdict and the chief figures, by their names."""
        self.settle()
        cells = self.page.locator("#summary > div").all_inner_texts()
        lines = (cell.split("\n") for cell in cells)
        return {name.split(",")[0]: figure for name, figure, *_ in lines}

    def text(self):
        """The design's text, as the Text tab has it."""
        return self.page.input_value("#source")

    def take(self, selector):
        with self.page.expect_download() as taken:
            self.page.click(selector)
        return taken.value.path()

    def paper(self, file):
        """The words of each page of a PDF."""
        pages = PdfReader(self.take(f"[data-paper='{file}']:visible")).pages
        return [" ".join(page.extract_text().split()) for page in pages]

    def photograph(self, name):
        """Keep a screenshot, if TUNNEL_SCREENSHOTS names a folder."""
        if folder := os.environ.get("TUNNEL_SCREENSHOTS"):
            self.settle()
            self.page.screenshot(path=Path(folder) / f"{name}.png")
