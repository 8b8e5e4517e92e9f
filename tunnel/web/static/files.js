// Start a design, open one, save it, and take its documents away.

import { byId, download, fill, notice, on, say } from "./dom.js";
import { flush, inTurn, refresh, showStatus } from "./editor.js";
import { run } from "./jobs.js";
import { ask, upload } from "./server.js";
import { keepDraft, state } from "./state.js";
import { optionsOf, showTab } from "./studies.js";

let drafts = [];

function showPage(editing) {
  byId("start").hidden = editing;
  byId("bench").hidden = !editing;
  document.body.classList.toggle("editing", editing);
}

export async function resume() {
  showPage(true);
  await refresh();
  showTab(state.panel);
}

/** It gives the design that the command named, if any. */
export async function listFiles() {
  const reply = await ask("start");
  if (reply.error) return notice(reply.error, { lasting: true });
  drafts = reply.drafts;
  fill(byId("start-lists"), reply.html);
  return reply.first;
}

export function showStart() {
  byId("back").hidden = !state.name;
  showPage(false);
}

/** Any unsaved work that it replaces stays as a draft, under the tab's old name. */
async function begin({ name, text, stamp, error }, more = {}) {
  if (error) return notice(error, { lasting: true });
  await flush();
  if (state.name) await keepDraft();
  const fresh = {
    selected: [],
    baseline: null,
    panel: "results",
    past: [],
    future: [],
    drafts: [],
  };
  Object.assign(state, fresh, { name, text, stamp, saved: text, tab: crypto.randomUUID() }, more);
  for (const id of ["tiles", "parts", "drawing", "results", "form"]) byId(id).replaceChildren();
  await resume();
}

async function restore({ tab, ...draft }, opened) {
  await begin(draft, { saved: null, drafts: [tab] });
  const discard = async () => {
    state.saved = state.text;
    await (opened ? begin(opened) : keepDraft().then(listFiles).then(showStart));
  };
  notice("Unsaved work was restored.", { label: "Discard it", action: discard });
}

export async function open(what) {
  const opened = await ask("open", what);
  const draft = drafts.find((one) => one.name === opened.name);
  await (draft ? restore(draft, opened) : begin(opened));
}

function askName(text, mayReplace) {
  const dialog = byId("ask");
  byId("ask-text").textContent = text;
  byId("ask-name").value = state.name.replace(/\.toml$/i, "-2.toml");
  byId("ask-force").hidden = !mayReplace;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
}

async function saveAsAsked(text, name) {
  await askName(text, Boolean(name));
  const typed = byId("ask-name").value.trim();
  if (byId("ask").returnValue === "force") await write(name, true);
  if (byId("ask").returnValue === "name") await write(typed.replace(/(\.toml)?$/i, ".toml"));
}

async function write(name, force = false) {
  const { text } = state;
  const stamp = name === state.name ? state.stamp : null;
  const reply = await ask("save", { name, text, stamp, force });
  if (reply.error) return notice(reply.error, { lasting: true });
  if (reply.conflict) {
    const why = stamp ? "has changed on disk since it was opened here" : "already exists";
    return saveAsAsked(`${name} ${why}.`, name);
  }
  Object.assign(state, { name, saved: text, stamp: reply.stamp });
  await keepDraft();
  showStatus();
  notice(`Saved ${name}.`);
}

export async function save() {
  await flush();
  await inTurn(() => write(state.name));
}

async function takeAway(file) {
  byId("exports").hidePopover();
  await flush();
  if (file === "design.toml") return download(state.name, state.text);
  const outcome = await run("export", { ...optionsOf("audit"), file });
  if (!outcome) return;
  if (outcome.error) return notice(outcome.error, { lasting: true });
  download(
    outcome.file,
    Uint8Array.from(atob(outcome.content), (one) => one.charCodeAt(0)),
  );
}

on("click", "#save", save);
on("click", "#save-as", async () => {
  byId("exports").hidePopover();
  await flush();
  await inTurn(() => saveAsAsked("Save the design in this folder."));
});
on("click", "[data-export]", (button) => takeAway(button.dataset.export));
on("click", "#show-start", () => flush().then(keepDraft).then(listFiles).then(showStart));
on("click", "#back", resume);
on("click", "[data-file]", (button) => open({ file: button.dataset.file }));
on("click", "[data-shipped]", (button) => open({ shipped: button.dataset.shipped }));
on("click", "[data-draft]", (button) =>
  restore(drafts.find((one) => one.tab === button.dataset.draft)),
);
on("change", "#design-file", async (input) => {
  if (input.files.length) await begin(await upload(input.files[0]));
  input.value = "";
});
on("submit", "#new-form", async (form, event) => {
  event.preventDefault();
  say(byId("new-error"), "");
  const outcome = await run("new", Object.fromEntries(new FormData(form)));
  if (outcome?.error) say(byId("new-error"), outcome.error);
  else if (outcome) {
    await begin({ name: "new-tunnel.toml", stamp: null, text: outcome.text }, { saved: null });
    notice(outcome.notice, { lasting: true });
  }
});
