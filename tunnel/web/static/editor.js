// Send each change to the server, and show what comes back.

import { byId, errorText, fill, notice, on, say } from "./dom.js";
import { ask } from "./server.js";
import { isUnsaved, keepDraft, record, remember, state } from "./state.js";

let queue = Promise.resolve();
let latest = null; // the figures that a baseline would pin
let faulty = null; // the field whose edit broke the design

/** One at a time, so that each starts from the text that the last one left. */
export function inTurn(work) {
  queue = queue.then(work).catch((error) => notice(String(error), { lasting: true }));
  return queue;
}

async function exchange(edit, field) {
  const { name, text, selected, baseline, units } = state;
  const reply = await ask("view", { name, text, selected, baseline, units, edit });
  if (!reply.panes) return notice(reply.error, { lasting: true });
  Object.assign(state, { text: reply.text, selected: reply.selected });
  faulty = reply.error || reply.refusal ? (field ?? faulty) : null;
  show(reply);
  remember();
  keepDraft();
  document.dispatchEvent(new Event("shown"));
}

export const refresh = () => inTurn(() => exchange());

/** With `undoable` false, the caller records the step, as for a drag of the slider. */
export function edit(change, { field, undoable = true } = {}) {
  return inTurn(async () => {
    const before = state.text;
    await exchange(change, field);
    if (undoable && state.text !== before) record(before);
    showStatus();
  });
}

export function replaceText(text) {
  return inTurn(() => {
    if (text !== state.text) record(state.text);
    state.text = text;
    faulty = null;
    return exchange();
  });
}

export function step(from, to) {
  return inTurn(() => {
    if (!state[from].length) return;
    state[to].push(state.text);
    state.text = state[from].pop();
    return exchange();
  });
}

export function showStatus() {
  byId("file-name").textContent = state.name;
  byId("unsaved").hidden = !isUnsaved();
  byId("undo").disabled = !state.past.length;
  byId("redo").disabled = !state.future.length;
  byId("pin").setAttribute("aria-pressed", Boolean(state.baseline));
  byId("pin").textContent = state.baseline ? "Unpin baseline" : "Pin as baseline";
  byId("units").value = state.units;
  remember();
}

function show(reply) {
  for (const [id, html] of Object.entries(reply.panes)) fill(byId(id), html);
  byId("bench").classList.toggle("is-stale", Boolean(reply.error));
  say(byId("stale"), reply.error && `These results are out of date. ${reply.error}`);
  if (!reply.error) showResults(reply);
  showEntries(reply.entries);
  if (reply.notice) notice(reply.notice, { lasting: true });
  showFault(reply.refusal ?? reply.error, Boolean(reply.refusal));
  if (!byId("source").dataset.typing && byId("source").value !== state.text) {
    byId("source").value = state.text;
  }
  const [table = "", index] = state.selected;
  for (const one of document.querySelectorAll("[data-part], [data-settings]")) {
    const isPart = table === "component" && one.dataset.part === String(index);
    one.setAttribute("aria-current", isPart || one.dataset.settings === table);
  }
  showStatus();
}

/** A field that the user has changed keeps what was typed. */
function showEntries(studies) {
  for (const [study, entries] of Object.entries(studies)) {
    const form = document.querySelector(`[data-study="${study}"]`);
    for (const [name, [defaultValue, placeholder]] of Object.entries(entries)) {
      const input = form.elements[name];
      if (input) Object.assign(input, { defaultValue, placeholder });
    }
  }
}

function showResults(reply) {
  latest = reply.baseline;
  byId("title").textContent = reply.title;
  document.title = `${reply.title} · tunnel`;
  byId("description").textContent = reply.description;
  Object.assign(byId("verdict"), { textContent: reply.verdict, className: reply.standing });
  document.dispatchEvent(new CustomEvent("speed", { detail: reply.slider }));
}

function showFault(message, isRefusal) {
  const field = message && faulty && byId(faulty);
  if (field) {
    field.setAttribute("aria-invalid", "true");
    field.closest("details")?.setAttribute("open", "");
    field.after(errorText(message));
  } else if (isRefusal) {
    notice(message, { lasting: true });
  }
}

function select(route) {
  inTurn(() => {
    state.selected = route;
    return exchange();
  });
}

function commit(input) {
  delete input.dataset.typing;
  const action = input.dataset.control === "shape" ? "shape" : "set";
  edit({ action, route: JSON.parse(input.dataset.route), value: input.value }, { field: input.id });
}

/** Whatever is being typed counts, before a save or an export. */
export function flush() {
  for (const input of document.querySelectorAll("#form [data-typing]")) commit(input);
  byId("source").dispatchEvent(new Event("change"));
  return queue;
}

on("click", "[data-part]", (one) => select(["component", Number(one.dataset.part)]));
on("click", "[data-settings]", (one) => select(one.dataset.settings ? [one.dataset.settings] : []));
on("input", "#form input", (input) => {
  input.dataset.typing = "yes";
});
on("change", "#form select[data-route]", commit);
on("focusout", "#form input[data-typing]", (input) => {
  if (!byId("form").dataset.filling) commit(input);
});
on("keydown", "#form input[data-typing]", (input, event) => event.key === "Enter" && commit(input));
on("click", "#form [data-action]", ({ dataset }) => {
  edit({ action: dataset.action, route: JSON.parse(dataset.route), value: byId("kind")?.value });
});
on("click", "#undo", () => step("past", "future"));
on("click", "#redo", () => step("future", "past"));
on("click", "#pin", () => {
  state.baseline = state.baseline ? null : latest;
  refresh();
});
on("change", "#units", (choice) => {
  state.units = choice.value;
  refresh();
});
