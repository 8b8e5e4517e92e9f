"""What the page can ask. Each method takes a request's JSON, and gives that of its reply."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from attrs import evolve

from tunnel.api.common.steps import Table
from tunnel.api.registry import STEPS
from tunnel.core.errors import InputError, pick
from tunnel.core.notation import only_in, printed_as
from tunnel.files.designs.reader import load, shipped_designs
from tunnel.files.disk import version_of
from tunnel.web import live, tables
from tunnel.web.drafts import Draft, Drafts
from tunnel.web.editing.actions import Edit, Edited, edited
from tunnel.web.folder import Folder, Stored
from tunnel.web.jobs import Jobs
from tunnel.web.studies.tasks import Order
from tunnel.web.templating import render
from tunnel.web.wording import plain_error
from tunnel.web.work import Work

Message = Mapping[str, Any]
ACTIONS = (
    *("start", "open", "save", "draft", "restore", "discard"),
    *("view", "grid", "table", "run", "poll", "cancel", "changed"),
)
_TABLES = {step.table.name: step.table for step in STEPS.values() if step.table}


class Workbench:
    """What the page can ask. It keeps no design: each tab sends its own work with every request."""

    def __init__(self, root: Path, first: Message | None) -> None:
        self.folder, self.jobs, self._first = Folder(root), Jobs(), first
        self._drafts = Drafts(self.folder)

    def _work(self, asked: Message) -> Work:
        return Work(self.folder.root, asked["name"], asked["text"], asked.get("inputs", {}))

    def start(self, _: Message) -> Message:
        shipped = {name: load(path).title for name, path in shipped_designs().items()}
        lists = {"shipped": shipped, "files": self.folder.designs()}
        panes = {
            "start-lists": render("start", drafts=self._drafts.listed(), **lists),
            "buying-for": render("designs", **lists),
        }
        return {"panes": panes, "first": self._first}

    def open(self, asked: Message) -> Message:
        """Return a design, with the key of any unsaved work that started from this very file."""
        if "shipped" in asked:
            path = shipped_designs()[pick("shipped design", asked["shipped"], shipped_designs())]
            name, stored = path.name, Stored(path.read_text(encoding="utf-8"), {}, None)
        else:
            name, stored = asked["file"], self.folder.read(asked["file"])
        drafts = [one for one in self._drafts.listed() if one.draft.name == name]
        of_this_file = (one for one in drafts if stored.stamp and one.draft.stamp == stored.stamp)
        own = next((one.key for one in of_this_file), None)
        return {"name": name, **stored._asdict(), "unsaved": own, "has_drafts": bool(drafts)}

    def save(self, asked: Message) -> Message:
        work, force = self._work(asked), asked.get("force") is True
        stamp = self.folder.save(work.name, work.text, work.inputs, asked.get("stamp"), force=force)
        return {"stamp": stamp}

    def draft(self, asked: Message) -> Message:
        """Keep unsaved work, and only then drop the draft that it carries on."""
        work, earlier = self._work(asked), asked.get("draft")
        key = self._drafts.keep(Draft(work.path.name, work.text, asked.get("stamp"), work.inputs))
        if earlier and earlier != key:
            self._drafts.drop(earlier)
        return {"draft": key}

    def restore(self, asked: Message) -> Message:
        return {**self._drafts.read(asked["draft"]).draft._asdict(), "draft": asked["draft"]}

    def discard(self, asked: Message) -> Message:
        self._drafts.drop(asked["draft"])
        return {"draft": None}

    def view(self, asked: Message) -> Message:
        work, refusal, change = self._work(asked), None, asked.get("edit")
        work.path  # noqa: B018 - a name outside the folder is refused before anything is read
        was = tuple(map(float, asked.get("resized_from") or ())) or None
        done = Edited(work.text, resized_from=was)
        if change:
            edit = Edit(
                change["action"], tuple(change.get("route", ())), change.get("value", ""), was
            )
            try:
                with only_in(work.notation):
                    done = edited(work, edit)
                work = evolve(work, text=done.text)
            except InputError as error:
                refusal = plain_error(error, work.root)
        selected = done.selected or asked.get("selected") or ()
        step, baseline = asked.get("step") or live.CIRCUIT, asked.get("baseline") or {}
        shown = live.view(work, live.Looking(step, selected, baseline, done.resized_from))
        return {**done._asdict(), "selected": selected, **shown, "refusal": refusal}

    def grid(self, asked: Message) -> Message:
        """Return the rows with which a grid opens: those of a file, or else only headers."""
        work, table = self._work(asked), _table(asked)
        if not asked.get("file"):
            with printed_as(work.notation):
                return {"rows": tables.blank(work, table)}
        stated = (facts for facts in work.tables(table) if facts["file"] == asked["file"])
        return {"rows": tables.rows_in(work, next(stated, {"file": asked["file"]}))}

    def table(self, asked: Message) -> Message:
        work = self._work(asked)
        return {"name": tables.kept(work, work.inputs["grids"][_table(asked).name])}

    def run(self, asked: Message) -> Message:
        order = Order(self._work(asked), asked.get("subject", ""))
        return {"job": self.jobs.start(asked["task"], order, asked.get("units"))}

    def poll(self, asked: Message) -> Message:
        return self.jobs.state(asked["job"])

    def cancel(self, asked: Message) -> Message:
        self.jobs.cancel(asked["job"])
        return {}

    def changed(self, asked: Message) -> Message:
        """Say whether any file that a study read has changed since, and give their versions now."""
        now = {name: version_of(self.folder.root / name) for name in asked["versions"]}
        return {"changed": now != asked["versions"], "versions": now}


def _table(asked: Message) -> Table:
    return _TABLES[pick("table", asked["table"], _TABLES)]
