// Small helpers for the page's elements.

export const byId = (id) => document.getElementById(id);

/** Handle an event on every element that matches, now or later. */
export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(target, event);
  });
}

export function say(element, text) {
  element.textContent = text ?? "";
  element.hidden = !text;
}

export function errorText(text) {
  const line = document.createElement("p");
  line.className = "error";
  line.setAttribute("role", "alert");
  line.textContent = text;
  return line;
}

let noticeTimer;

export function closeNotice() {
  byId("notice").hidden = true;
  byId("notice-action").onclick = null;
}

/** A passing message. One with an action, or a lasting one, stays until it is closed. */
export function notice(text, { label, action, lasting } = {}) {
  const box = byId("notice");
  box.hidden = false;
  box.firstElementChild.textContent = text;
  say(byId("notice-action"), label);
  byId("notice-action").onclick = () => {
    closeNotice();
    action();
  };
  clearTimeout(noticeTimer);
  if (!label && !lasting) noticeTimer = setTimeout(closeNotice, 5000);
}

export const complain = (text) => notice(text, { lasting: true });

on("click", "#notice-close", closeNotice);

export function download(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
