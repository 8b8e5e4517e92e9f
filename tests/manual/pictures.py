"""Make the manual's pictures again from its own examples: python -m tests.manual.pictures

It needs poppler's pdftoppm. The picture of the workbench is a screenshot, and is taken by hand.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from tests.helpers import DATA, ROOT

DOCS = ROOT / "docs"
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FIGURES = "-o figures.pdf --figures figures"
# For each: the page whose examples come first, any further command, and the file or a PDF's page.
PICTURES = {
    "small": ("tutorial", f"report small.toml {FIGURES}", "figures/drawing.png"),
    "better": ("tutorial", "", "better.pdf:1"),
    "loop": ("guides/design", f"report my-tunnel.toml {FIGURES}", "figures/drawing.png"),
    "pressure": ("guides/design", "", "figures/pressure.png"),
    "audit": (
        "guides/upgrade",
        "audit ours.toml docs/data/audit-readings.csv --plot a.png",
        "a.png",
    ),
    "upgrade": (
        "guides/upgrade",
        "upgrade calibrated.toml --target=48m/s --motor=11kW --rpm=1000rpm --plot u.png",
        "u.png",
    ),
    "fan": ("guides/purchase", "", "fan.png"),
    "purchase": ("guides/purchase", "", "purchase.pdf:1"),
    "flow": ("studies/flow-quality", "", "flow.png"),
    "noise": ("studies/noise", "", "noise.png"),
    "workshop": ("studies/workshop", "", "pack/drawings.pdf:23"),
    "enp": ("index", f"report enp-1986 {FIGURES}", "figures/drawing.png"),
    "summary": ("index", "report research-tunnel -o report.pdf", "report.pdf:1"),
}


def tunnel(words, folder):
    command = [sys.executable, "-m", "tunnel", *words]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def follow(page, folder):
    shutil.copytree(DATA, folder / "docs/data")
    for language, body in BLOCK.findall((DOCS / f"{page}.md").read_text(encoding="utf-8")):
        if language == "toml":
            (folder / body.split()[1]).write_text(body, encoding="utf-8")
        for line in body.replace("\\\n", " ").splitlines() * (language == "sh"):
            if line.startswith("tunnel "):
                tunnel(shlex.split(line)[1:], folder)


def picture(source, folder):
    name, _, page = source.partition(":")
    if page:
        render = ["pdftoppm", "-png", "-r", "110", "-f", page, "-singlefile", name, "page"]
        subprocess.run(render, cwd=folder, check=True)
    image = Image.open(folder / ("page.png" if page else name)).convert("RGB")
    if page and image.height > image.width:  # a report's page, without its footer and its blank end
        body = image.crop((0, 0, image.width, int(0.95 * image.height)))
        return image.crop((0, 0, image.width, ImageOps.invert(body).getbbox()[3] + 30))
    return image


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name, (page, command, source) in PICTURES.items():
            folder = Path(scratch) / page
            if not folder.exists():
                follow(page, folder)
            if command:
                tunnel(shlex.split(command), folder)
            few_colours = picture(source, folder).quantize(128, dither=Image.Dither.NONE)
            few_colours.save(DOCS / f"images/{name}.png", optimize=True)
