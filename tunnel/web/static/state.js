// This tab's design and its history. It outlasts a reload, and its draft outlasts the server.

import { notice } from "./dom.js";
import { ask } from "./server.js";

const KEY = "tunnel";
const MOST_UNDONE = 200;
const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "null");

export const state = {
  name: null,
  text: "",
  saved: null, // the text as it is on disk
  stamp: null, // of the file that it was read from
  selected: [],
  baseline: null,
  units: "", // the design's own
  panel: "results",
  past: [],
  future: [],
  drafts: [], // that this work carries on
  ...kept,
  // A duplicated tab has the same storage, so each load takes a name of its own.
  tab: crypto.randomUUID(),
};
if (kept?.name) state.drafts = [...kept.drafts, kept.tab];

export const isUnsaved = () => state.text !== state.saved;

export function remember() {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
  } catch {
    sessionStorage.setItem(KEY, JSON.stringify({ ...state, past: [], future: [] }));
  }
}

export function record(text) {
  state.past = [...state.past.slice(-MOST_UNDONE), text];
  state.future = [];
}

let writing = Promise.resolve();
let drafted;

/** Keep the text in the folder while it is unsaved, and tidy the drafts that it replaces. */
export function keepDraft() {
  writing = writing.then(async () => {
    const { tab, name, text, stamp } = state;
    const now = JSON.stringify([tab, name, text, isUnsaved()]);
    if (now === drafted) return;
    const { error } = await ask(isUnsaved() ? "draft" : "discard", { tab, name, text, stamp });
    if (error) return notice(`Unsaved work is kept only in this tab. ${error}`, { lasting: true });
    drafted = now;
    for (const old of state.drafts.splice(0)) await ask("discard", { tab: old });
  });
  return writing;
}
