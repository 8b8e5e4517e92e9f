// Open a design, save it, and keep it in step with its file.

import { byId, closeNotice, complain, download, notice, on, say } from "./dom.js";
import { catchUp, change, inTurn, showStatus } from "./editor.js";
import { flush } from "./forms.js";
import { ask } from "./server.js";
import {
  advance,
  contentOf,
  isUnsaved,
  keepDraft,
  noWork,
  remember,
  snapshot,
  state,
  work,
} from "./state.js";
import { forgetResults } from "./studies.js";

const OF_THIS_NAME = "There is other unsaved work under this name. Open lists it.";
const UNKEPT = "The unsaved work on the open design could not be kept. Go on, and lose it?";

export function showPage(editing) {
  byId("start").hidden = editing;
  byId("bench").hidden = !editing;
  byId("back").hidden = editing || !state.name;
  document.body.classList.toggle("editing", editing);
  if (!editing) say(byId("title"), "tunnel");
}

async function showWork() {
  state.pending.push({});
  remember();
  await catchUp();
  showPage(true);
}

/** Put other work in this tab, once any unsaved work in it is safe as a draft. */
async function replaceWork({ name, text, inputs, stamp }, more) {
  if (!(await keepDraft()) && !confirm(UNKEPT)) return false;
  closeNotice();
  forgetResults();
  Object.assign(state, noWork(), { name, text, inputs, stamp, step: "circuit", units: "" }, more);
  return true;
}

/** Begin on what `find` gives: a design, with any draft that it is or that carries it on. */
export function begin(find, more = {}) {
  flush();
  return inTurn(async () => {
    const found = await find();
    if (found.error) return complain(found.error);
    const saved = found.isNew || found.draft ? null : contentOf(found);
    if (!(await replaceWork(found, { saved, draft: found.draft ?? null, ...more }))) return;
    const draft = found.unsaved && (await ask("restore", { draft: found.unsaved }));
    const isRestored = draft && !draft.error;
    if (isRestored) advance({ ...snapshot(draft), draft: draft.draft });
    await showWork();
    const discard = () => change({ content: snapshot(found) });
    if (isRestored) notice("Unsaved work was restored.", { label: "Discard it", action: discard });
    else if (found.doubt || found.notice) complain(found.doubt || found.notice);
    else if (found.has_drafts) complain(OF_THIS_NAME);
    await checkFile();
  });
}

export const open = (what, more) => begin(() => ask("open", what), more);

export const resume = () =>
  inTurn(async () => {
    await showWork();
    await checkFile();
  });

/** Follow a file that has changed on disk, unless that would lose unsaved work. */
async function checkFile() {
  const { name, stamp } = state;
  if (!stamp) return;
  const now = await ask("open", { file: name });
  if (now.isGone || now.stamp === stamp || state.pending.length) return;
  if (now.error) {
    Object.assign(state, { stamp: null, saved: null });
    complain(`${now.error}. The design is still here, unsaved.`);
  } else if (isUnsaved() && contentOf(now) !== contentOf(state)) {
    const action = () => open({ file: name });
    const text = `${name} has changed on disk. This tab has your unsaved work, which will be kept.`;
    return notice(text, { label: "Open the file", action });
  } else {
    advance({ ...snapshot(now), stamp: now.stamp, saved: contentOf(now) });
    complain(now.doubt || `${name} had changed on disk, and is shown as it is now.`);
  }
  await showWork();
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
  const stamp = name === state.name ? state.stamp : null;
  const reply = await ask("save", { ...work(), name, stamp, force });
  if (reply.error) return complain(reply.error);
  if (reply.conflict) {
    const why = stamp ? "has changed on disk since it was opened here" : "already exists";
    return saveAsAsked(`${name} ${why}.`, name);
  }
  Object.assign(state, { name, saved: contentOf(state), stamp: reply.stamp });
  showStatus();
  await showWork();
  notice(`Saved ${name}.`);
}

export function save() {
  flush();
  inTurn(() => write(state.name));
}

on("click", "#save", save);
on("click", "#save-as, #download", (button) => {
  byId("exports").hidePopover();
  flush();
  if (button.id === "download") inTurn(() => download(state.name, state.text));
  else inTurn(() => saveAsAsked("Save the design in this folder."));
});
on("click", "#back", resume);
window.addEventListener("focus", () => !byId("bench").hidden && inTurn(checkFile));
