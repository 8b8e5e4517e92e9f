// The summary and the step in view run again whenever the work that they rest on changes.

import { byId, complain, download, errorText, notice, on } from "./dom.js";
import { change, inTurn } from "./editor.js";
import { flush } from "./forms.js";
import { cancel, cancelAll, isRunning, run } from "./jobs.js";
import { fill } from "./morph.js";
import { ask } from "./server.js";
import { state } from "./state.js";

const SETTLE = 300; // ms after an edit
const CHANGED = "The design has changed. Wait for the study to catch up.";
const asked = new Map(); // what each task last ran on
const results = new Map(); // the designs that its buttons apply, and the files that it read
let timer;
let lastStep;

function subjectOf(task) {
  const { name, text, units, inputs } = state;
  const given = task === "summary" ? [] : [inputs.entries?.[task], inputs.tables];
  return JSON.stringify([name, text, units, ...given]);
}

const panesOf = (task) =>
  task === "summary"
    ? [byId("summary"), ...document.querySelectorAll(".of-facility")]
    : [byId(`study-${task}`)];

function markBusy(task, isBusy) {
  for (const pane of panesOf(task)) pane.setAttribute("aria-busy", isBusy);
}

/** Take an outdated result away, and say how to get a new one. */
function awaitRequest(step) {
  asked.delete(step);
  markBusy(step, false);
  byId(`study-${step}`).replaceChildren();
  byId(`waiting-${step}`).hidden = false;
}

async function update(task) {
  const subject = subjectOf(task);
  asked.set(task, subject);
  markBusy(task, true);
  if (task !== "summary") byId(`waiting-${task}`).hidden = true;
  const outcome = await run(task);
  if (!outcome || subject !== subjectOf(task)) return;
  const [pane, ...others] = panesOf(task);
  if (outcome.error) {
    pane.replaceChildren(errorText(outcome.error));
    for (const other of others) other.replaceChildren();
  }
  if (outcome.html) fill(pane, outcome.html);
  for (const [id, html] of Object.entries(outcome.panes ?? {})) fill(byId(id), html);
  results.set(task, { offers: outcome.offers, subject, versions: outcome.versions ?? {} });
  markBusy(task, false);
}

/** Run again whatever rests on a file that has changed on disk, such as a fan's curve. */
async function followFiles() {
  for (const [task, result] of results) {
    const { changed, versions } = await ask("changed", { versions: result.versions });
    if (!changed) continue;
    result.versions = versions; // a file that is now broken is still followed, until it is mended
    cancel(task);
    asked.delete(task);
    change({ look: {} });
  }
}

window.addEventListener("focus", () => inTurn(followFiles));
document.addEventListener("shown", ({ detail: { error } }) => {
  for (const [task, subject] of asked) {
    if (subject === subjectOf(task)) continue;
    cancel(task);
    asked.delete(task);
  }
  const panel = byId(`panel-${state.step}`);
  const due = ["summary", ...(panel.matches(".study") ? [state.step] : [])].filter(
    (task) => !asked.has(task),
  );
  if (due.includes(state.step) && "isSlow" in panel.dataset) awaitRequest(due.pop());
  for (const task of due) markBusy(task, true);
  clearTimeout(timer);
  if (error) return;
  // A run of edits is waited out. A new step, or a new design, starts at once.
  const wait = lastStep === state.step ? SETTLE : 0;
  lastStep = state.step;
  timer = setTimeout(() => due.filter((task) => !asked.has(task)).map(update), wait);
});
document.addEventListener("cancelled", ({ detail: task }) => {
  if (byId(`study-${task}`)) awaitRequest(task);
});

/** Leave nothing of one design's results for the next. */
export function forgetResults() {
  clearTimeout(timer);
  lastStep = null;
  cancelAll();
  asked.clear();
  results.clear();
  const others = "#summary, #list, #form, #tables, #drawing, #tiles, #bars";
  for (const pane of document.querySelectorAll(`.study .blocks, .of-facility, ${others}`)) {
    pane.replaceChildren();
  }
}

/** Start something once every change has been carried out. The next change need not wait for it. */
function whenSettled(start) {
  flush();
  inTurn(() => void start());
}

function apply({ text, notice: said }, isStillValid) {
  if (!isStillValid || state.pending.length) return complain(CHANGED);
  change({ content: { text, resizedFrom: null } });
  notice(said, { lasting: said.length > 40 });
}

on("click", "#run", () => whenSettled(() => update(state.step)));
on("click", "[data-apply]", ({ dataset }) => {
  const { offers, subject } = results.get(state.step);
  apply(offers[Number(dataset.apply)], subject === subjectOf(state.step));
});
on("click", "[data-adopt]", ({ dataset }) =>
  whenSettled(async () => {
    const subject = subjectOf("bids");
    const outcome = await run("adopt", { subject: dataset.adopt });
    if (outcome?.error) complain(outcome.error);
    else if (outcome) apply(outcome, subject === subjectOf("bids"));
  }),
);
on("click", "[data-paper]", (button) => {
  button.closest("[popover]")?.hidePopover();
  if (isRunning("paper"))
    return notice("One document is being written. Ask again once it is done.");
  whenSettled(async () => {
    const outcome = await run("paper", { subject: button.dataset.paper });
    if (outcome?.error) return complain(outcome.error);
    if (!outcome) return;
    const bytes = Uint8Array.from(atob(outcome.content), (one) => one.charCodeAt(0));
    download(outcome.file, bytes);
  });
});
