// The first page: three ways in, and the designs that can be opened.

import { byId, closeNotice, complain, notice, on, say } from "./dom.js";
import { inTurn } from "./editor.js";
import { begin, open, showPage } from "./files.js";
import { flush } from "./forms.js";
import { run } from "./jobs.js";
import { fill } from "./morph.js";
import { ask, upload } from "./server.js";
import { dropDraft, keepDraft, state } from "./state.js";

const STARTS = {
  new: { name: "new-tunnel.toml", job: "new" },
  survey: { name: "our-tunnel.toml", job: "old" },
};

/** It gives the design that the command named, if any. */
export async function listFiles() {
  const { panes, first, error } = await ask("start");
  if (error) return complain(error);
  for (const [id, html] of Object.entries(panes)) fill(byId(id), html);
  document.querySelector(`[data-draft="${state.draft}"] [data-discard]`)?.remove();
  return first;
}

const draftOf = (button) => button.closest("[data-draft]").dataset.draft;

async function discard(draft) {
  const kept = await ask("restore", { draft });
  await dropDraft(draft);
  await listFiles();
  if (kept.error) return;
  const action = () => ask("draft", kept).then(listFiles);
  notice(`The unsaved work on ${kept.name} is discarded.`, { label: "Bring it back", action });
}

on("click", "#show-start", () => {
  flush();
  inTurn(async () => {
    closeNotice();
    await keepDraft();
    await listFiles();
    showPage(false);
    byId("back").focus();
  });
});
on("click", "[data-file]", ({ dataset }) => open({ file: dataset.file }));
on("click", "[data-shipped]", ({ dataset }) => open({ shipped: dataset.shipped }));
on("click", "[data-restore]", (button) => begin(() => ask("restore", { draft: draftOf(button) })));
on("click", "[data-discard]", (button) => inTurn(() => discard(draftOf(button))));
on("change", "#design-file", (input) => {
  const [file] = input.files;
  input.value = "";
  if (file && !/\.toml$/i.test(file.name)) complain(`${file.name} is not a design file.`);
  else if (file) begin(() => upload(file));
});
on("submit", "#buying-form", (_, event) => {
  event.preventDefault();
  open(JSON.parse(byId("buying-for").value), { job: "buying", step: "specification" });
});
on("submit", "[data-starts]", async (form, event) => {
  event.preventDefault();
  const task = form.dataset.starts;
  const { name, job } = STARTS[task];
  const inputs = { entries: { [task]: Object.fromEntries(new FormData(form)) } };
  say(byId(`${task}-error`), "");
  const outcome = await run(task, { name, text: "", inputs, units: "" });
  if (outcome?.error) say(byId(`${task}-error`), outcome.error);
  else if (outcome)
    begin(() => ({ ...outcome, name, inputs: {}, stamp: null, isNew: true }), { job });
});
