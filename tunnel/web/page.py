"""The frame of the page, from the registry's jobs and steps."""

import os
from pathlib import Path
from typing import NamedTuple

from tunnel.api.common.steps import Step
from tunnel.api.registry import BRIEF, JOBS, STEPS, SURVEY
from tunnel.web.folder import stamp_of
from tunnel.web.studies.papers import EXPORTS
from tunnel.web.templating import render


class Menu(NamedTuple):
    name: str
    title: str
    steps: list[Step]
    more: list[Step]


def page(token: str, root: Path) -> str:
    menus = []
    for job in JOBS:
        others = (step for name, step in STEPS.items() if name not in job.steps)
        more = sorted((one for one in others if job.name in one.more_in), key=lambda one: one.title)
        menus.append(Menu(job.name, job.title, [STEPS[name] for name in job.steps], more))
    # The browser keeps a tab's work under this key, so that it never passes to another folder.
    folder = {"name": root.name, "key": stamp_of(os.fsencode(root))}
    starts = {"brief": BRIEF, "survey": SURVEY}
    return render(
        "page", token=token, folder=folder, menus=menus, steps=STEPS, exports=EXPORTS, **starts
    )
