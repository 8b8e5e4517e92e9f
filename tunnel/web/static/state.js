// This tab's work and its history. It outlasts a reload, and its draft outlasts the server.

import { complain } from "./dom.js";
import { ask } from "./server.js";

const KEY = `tunnel ${document.body.dataset.folder}`;
const MOST_UNDONE = 200;

/** All that belongs to one design. Nothing of it passes to the next that is opened. */
export const noWork = () => ({
  name: null,
  text: "",
  inputs: {}, // the entries, tables and grids of its studies
  resizedFrom: null, // the test section's size, until the rest has followed it
  saved: null, // its content as it was opened or saved
  stamp: null, // of the file that it was read from
  draft: null, // the key under which the server keeps it while it is unsaved
  selected: ["component", 0],
  baseline: null,
  past: [],
  future: [],
  pending: [], // changes that are yet to be carried out
  lastGroup: null, // of the last change. Those of one group are undone together
});

export const state = {
  ...noWork(),
  units: "", // the design's own
  job: "new",
  step: "circuit",
  ...JSON.parse(sessionStorage.getItem(KEY) ?? "null"),
};

export const contentOf = ({ text, inputs }) => JSON.stringify([text, inputs]);
export const isUnsaved = () => contentOf(state) !== state.saved;
export const snapshot = ({ text, inputs, resizedFrom = null } = state) => ({
  text,
  inputs,
  resizedFrom,
});

/** What the server needs to know of the work. */
export const work = ({ name, text, inputs, units } = state) => ({ name, text, inputs, units });

/** If the browser's storage is full, the oldest steps of the history give way. */
export function remember() {
  for (const steps of [MOST_UNDONE, 20, 0]) {
    const last = (list) => list.slice(Math.max(list.length - steps, 0));
    const kept = { ...state, past: last(state.past), future: last(state.future) };
    try {
      return sessionStorage.setItem(KEY, JSON.stringify(kept));
    } catch {
      sessionStorage.removeItem(KEY);
    }
  }
}

/** Take new content as a step that can be undone. */
export function advance(next, group = null) {
  const before = snapshot();
  Object.assign(state, next);
  if (contentOf(state) === contentOf(before)) return;
  if (group === null || group !== state.lastGroup) {
    state.past = [...state.past.slice(-MOST_UNDONE), before];
  }
  Object.assign(state, { future: [], lastGroup: group });
}

export function travel(from, to) {
  if (!state[from].length) return;
  state[to].push(snapshot());
  Object.assign(state, state[from].pop(), { lastGroup: null });
}

/** A copy with a value set at a route. An empty value goes, and so does what it leaves empty. */
export function withValue(holder, [step, ...rest], value) {
  const inner = rest.length ? withValue(holder?.[step], rest, value) : value;
  const isEmpty = !inner || (typeof inner === "object" && !Object.keys(inner).length);
  if (typeof step === "number") {
    const gap = rest.length ? [] : "";
    const length = Math.max(holder?.length ?? 0, step + 1);
    const list = Array.from({ length }, (_, at) => (at === step ? inner : holder?.[at]) || gap);
    while (list.length && !list.at(-1).length) list.pop();
    return list;
  }
  const copy = { ...holder, [step]: inner };
  if (isEmpty) delete copy[step];
  return copy;
}

const otherTabs = new BroadcastChannel(KEY);
let drafted = null;

/** Keep the work in the folder while it is unsaved. It gives false if that fails. */
export async function keepDraft() {
  const { name, stamp, draft } = state;
  const now = isUnsaved() ? JSON.stringify([name, stamp, contentOf(state)]) : null;
  if (!name || (now ? now === drafted && draft : !draft)) return true;
  const reply = await ask(now ? "draft" : "discard", { ...work(), stamp, draft });
  if (reply.error) {
    complain(`Unsaved work is kept only in this tab. ${reply.error}`);
    return false;
  }
  drafted = now;
  state.draft = reply.draft;
  remember();
  if (draft && draft !== reply.draft) otherTabs.postMessage(draft);
  return true;
}

export async function dropDraft(draft) {
  await ask("discard", { draft });
  otherTabs.postMessage(draft);
}

/** Two tabs may hold the same draft. If the other drops it, this one must write it again. */
export function whenDraftIsDropped(rewrite) {
  otherTabs.onmessage = ({ data }) => {
    if (data !== state.draft) return;
    drafted = null;
    rewrite();
  };
}
