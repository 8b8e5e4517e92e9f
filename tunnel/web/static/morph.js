// Bring a pane into line with the server's HTML. The elements that stay are kept, and with them
// the focus, what is being typed, open folds and a click that is under way.

import { byId } from "./dom.js";

export function fill(pane, html) {
  const focused = pane.contains(document.activeElement) ? document.activeElement.id : "";
  const template = document.createElement("template");
  template.innerHTML = html;
  pane.dataset.filling = "yes";
  matchChildren(pane, template.content);
  delete pane.dataset.filling;
  if (focused && document.activeElement.id !== focused) byId(focused)?.focus();
}

const areAlike = (one, other) => one.nodeName === other.nodeName && one.id === other.id;

function matchChildren(parent, model) {
  let old = parent.firstChild;
  for (const wanted of [...model.childNodes]) {
    // An element with an id is found further on, so that one removal does not replace the rest.
    const later = wanted.id && [...parent.children].find((one) => areAlike(one, wanted));
    while (later && old && old !== later) old = removed(old);
    if (old && areAlike(old, wanted)) {
      match(old, wanted);
      old = old.nextSibling;
    } else {
      parent.insertBefore(wanted, old);
    }
  }
  while (old) old = removed(old);
}

function removed(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

function match(node, model) {
  if (node.nodeType !== Node.ELEMENT_NODE) {
    if (node.nodeValue !== model.nodeValue) node.nodeValue = model.nodeValue;
    return;
  }
  const isTheUsers = (name) => name === "data-typing" || name === "open";
  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name) && !isTheUsers(name)) node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value && !isTheUsers(name)) node.setAttribute(name, value);
  }
  if ("keeps" in node.dataset) return;
  const { value, checked } = model;
  matchChildren(node, model);
  if (!node.matches("input, select, textarea") || node.dataset.typing) return;
  if (node.value !== value) node.value = value;
  if (node.type === "checkbox") node.checked = checked;
}
