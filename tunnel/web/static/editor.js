// Carry out each change in turn, and show what the server makes of it.

import { byId, closeNotice, complain, errorText, notice, on } from "./dom.js";
import { fill } from "./morph.js";
import { ask } from "./server.js";
import {
  advance,
  isUnsaved,
  keepDraft,
  remember,
  state,
  travel,
  whenDraftIsDropped,
  withValue,
  work,
} from "./state.js";

const RESIZED = "The test section has a new size, and the other parts have not followed it.";
const OUT_OF_DATE = "The results are out of date:";
let queue = Promise.resolve();
let waiting = 0;
let latest = null; // the figures that a baseline would pin
let faulty = null; // the field whose edit broke the design

/** One at a time, so that each starts from the work that the last one left. */
export function inTurn(task) {
  const count = (more) => {
    waiting += more;
    document.body.toggleAttribute("data-busy", waiting > 0);
  };
  count(1);
  queue = queue
    .then(task)
    .catch((error) => complain(String(error)))
    .finally(() => count(-1));
  return queue;
}

/**
 * Make a change: an `edit` of the design, `inputs` as pairs of a route and a value, new `content`,
 * a `travel` through the history, or a new view to `look` at. It is remembered first, so that a
 * reload in mid-change loses nothing.
 */
export function change(wanted) {
  const { pending } = state;
  if (!wanted.look) closeNotice(); // it was about the work as it stood
  if (wanted.group && pending.length > 1 && pending.at(-1).group === wanted.group) pending.pop();
  pending.push(wanted);
  remember();
  return inTurn(catchUp);
}

export async function catchUp() {
  while (state.pending.length) {
    const [next] = state.pending;
    if (!next.edit) finish(next, locally);
    const { selected, baseline, step, resizedFrom } = state;
    const looking = { selected, baseline, step, resized_from: resizedFrom };
    const editing = next.edit && { edit: next.edit, inputs: withValues(next.inputs) };
    const reply = await ask("view", { ...work(), ...looking, ...editing });
    if (reply.isGone) return complain(reply.error);
    if (next.edit) finish(next, () => take(reply, next));
    if (!reply.panes) complain(reply.error);
    else show(reply, next);
  }
  showStatus();
  await keepDraft();
}

function finish(next, carryOut) {
  state.pending.shift();
  carryOut(next);
  remember();
}

function locally({ inputs, content, travel: ends, look }) {
  if (inputs) advance({ inputs: withValues(inputs) });
  if (content) advance(content);
  if (ends) travel(...ends);
  Object.assign(state, look);
}

const withValues = (pairs = []) =>
  pairs.reduce((inputs, [route, value]) => withValue(inputs, route, value), state.inputs);

function take({ panes, text, selected, resized_from, refusal }, { inputs, group }) {
  if (!panes || refusal) return;
  advance({ text, selected, resizedFrom: resized_from, inputs: withValues(inputs) }, group);
}

export function showStatus() {
  byId("file-name").textContent = state.name;
  byId("unsaved").hidden = !isUnsaved();
  byId("undo").disabled = !state.past.length;
  byId("redo").disabled = !state.future.length;
  byId("pin").setAttribute("aria-pressed", Boolean(state.baseline));
  byId("pin").textContent = state.baseline ? "Unpin baseline" : "Pin as baseline";
  byId("units").value = state.units;
}

function show(reply, { field, focuses }) {
  if (reply.notice) notice(reply.notice, { lasting: true });
  if (!reply.error) faulty = null;
  else if (!reply.refusal) faulty ??= field;
  if (state.pending.length) {
    if (reply.refusal) complain(reply.refusal);
    return; // a later change will show all this
  }
  state.selected = reply.selected;
  const formBefore = byId("form").firstElementChild;
  for (const fault of document.querySelectorAll(".fault")) fault.remove();
  for (const [id, html] of Object.entries(reply.panes)) fill(byId(id), html);
  if (byId("form").firstElementChild !== formBefore) byId("form").scrollTop = 0;
  byId("title").textContent = reply.title;
  document.title = `${reply.title} · tunnel`;
  latest = reply.baseline ?? latest;
  showTrouble(reply);
  if (reply.refusal && !showFault(field, reply.refusal)) complain(reply.refusal);
  else if (reply.error && !reply.offers.length) showFault(faulty, reply.error);
  document.dispatchEvent(new CustomEvent("shown", { detail: reply }));
  if (focuses) focusForm();
}

function showTrouble({ error, offers }) {
  const said = [offers.includes("scale") && RESIZED, error && `${OUT_OF_DATE} ${error}`];
  byId("stale").textContent = said.filter(Boolean).join(" ") || "The loop does not close.";
  byId("trouble").hidden = !error && !offers.length;
  byId("trouble").classList.toggle("is-an-error", Boolean(error));
  for (const button of document.querySelectorAll("[data-way-on]")) {
    button.hidden = !offers.includes(button.dataset.wayOn);
  }
  byId("bench").classList.toggle("is-stale", Boolean(error));
  for (const id of ["summary", "panel-circuit"]) byId(id).inert = Boolean(error);
}

function showFault(id, message) {
  const field = id && byId(id);
  if (!field?.matches("input, select")) return false;
  const line = errorText(message);
  line.classList.add("fault");
  field.setAttribute("aria-invalid", "true");
  field.closest("details")?.setAttribute("open", "");
  field.after(line);
  return true;
}

export const focusForm = () => byId("form").querySelector("input, select, button")?.focus();

whenDraftIsDropped(() => inTurn(keepDraft));
on("click", "#undo", () => change({ travel: ["past", "future"] }));
on("click", "#redo", () => change({ travel: ["future", "past"] }));
on("click", "#pin", () => change({ look: { baseline: state.baseline ? null : latest } }));
on("change", "#units", (choice) => change({ look: { units: choice.value } }));
on("click", "[data-way-on]", ({ dataset }) => change({ edit: { action: dataset.wayOn } }));
