// Long work on the server: one job of each name, with its progress and a way to cancel it.

import { byId, on } from "./dom.js";
import { ask } from "./server.js";
import { work } from "./state.js";

const POLL = 80; // ms
const running = new Map();

function showProgress(task, ticket, { doing, progress } = {}) {
  const box = byId(`job-${task}`);
  if (!box) return;
  box.hidden = !ticket;
  const [bar, label] = box.children;
  if (progress) bar.value = progress;
  else bar.removeAttribute("value");
  const text = `${doing ?? "Working"}…`;
  if (label.textContent !== text) label.textContent = text;
}

export const isRunning = (task) => running.has(task);

export function cancel(task) {
  running.delete(task);
  showProgress(task, null);
}

export function cancelAll() {
  for (const task of [...running.keys()]) cancel(task);
}

/** Its outcome, or null if it was cancelled or overtaken. */
export async function run(task, message = {}) {
  const ticket = {};
  running.set(task, ticket);
  showProgress(task, ticket);
  let reply = await ask("run", { ...work(), task, ...message });
  const { job } = reply;
  while (running.get(task) === ticket && !reply.done && !reply.error) {
    showProgress(task, ticket, reply);
    await new Promise((resume) => setTimeout(resume, POLL));
    reply = await ask("poll", { job });
  }
  if (running.get(task) !== ticket) {
    if (job) ask("cancel", { job });
    return null;
  }
  cancel(task);
  return reply;
}

on("click", "[data-cancel]", ({ dataset }) => {
  cancel(dataset.cancel);
  document.dispatchEvent(new CustomEvent("cancelled", { detail: dataset.cancel }));
});
