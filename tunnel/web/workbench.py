"""What the page can ask. Each method takes a request's JSON, and gives that of its reply."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tunnel.core.errors import InputError, pick
from tunnel.core.notation import only_in
from tunnel.files.designs.reader import load, shipped_designs
from tunnel.web import live
from tunnel.web.editing import Edited, edited
from tunnel.web.folder import Draft, Folder
from tunnel.web.jobs import Jobs
from tunnel.web.studies import Order
from tunnel.web.templating import render

Message = Mapping[str, Any]
ACTIONS = ("start", "open", "view", "draft", "discard", "save", "run", "poll", "cancel")


class Workbench:
    """What the page can ask. It keeps no design: each tab sends its own text with every request."""

    def __init__(self, root: Path, first: Message | None) -> None:
        self.folder, self.jobs, self._first = Folder(root), Jobs(), first

    def start(self, _: Message) -> Message:
        shipped = {name: load(path).title for name, path in shipped_designs().items()}
        drafts = self.folder.drafts()
        listing = render("start", shipped=shipped, files=self.folder.designs(), drafts=drafts)
        return {"html": listing, "first": self._first, "drafts": [one._asdict() for one in drafts]}

    def open(self, asked: Message) -> Message:
        if "shipped" in asked:
            name = pick("shipped design", asked["shipped"], shipped_designs())
            text = shipped_designs()[name].read_text(encoding="utf-8")
            return {"name": f"{name}.toml", "text": text, "stamp": None}
        text, stamp = self.folder.read(asked["file"])
        return {"name": asked["file"], "text": text, "stamp": stamp}

    def view(self, asked: Message) -> Message:
        path, done, refusal = self.folder.path(asked["name"]), Edited(asked["text"]), None
        if asked.get("edit"):
            try:
                with only_in(live.notation_in(done.text, path)):
                    done = edited(done.text, path, asked["edit"])
            except InputError as error:
                refusal = str(error)
        selected = done.selected or asked.get("selected") or ()
        shown = live.view(done.text, path, selected, asked.get("baseline") or {})
        return {**shown, **done._asdict(), "selected": selected, "refusal": refusal}

    def draft(self, asked: Message) -> Message:
        self.folder.path(asked["name"])
        self.folder.keep_draft(
            Draft(asked["tab"], asked["name"], asked["text"], asked.get("stamp"))
        )
        return {}

    def discard(self, asked: Message) -> Message:
        self.folder.drop_draft(asked["tab"])
        return {}

    def save(self, asked: Message) -> Message:
        force = asked.get("force") is True
        return {
            "stamp": self.folder.save(asked["name"], asked["text"], asked.get("stamp"), force=force)
        }

    def run(self, asked: Message) -> Message:
        name, options = asked.get("name") or "design.toml", dict(asked.get("options") or {})
        order = Order(self.folder.root, name, asked.get("text") or "", options)
        return {"job": self.jobs.start(asked["study"], order, asked.get("units"))}

    def poll(self, asked: Message) -> Message:
        return self.jobs.state(asked["job"])

    def cancel(self, asked: Message) -> Message:
        self.jobs.cancel(asked["job"])
        return {}
