// Building and updating elements. Strings only ever become text nodes, so no name or value can be markup.

/** `el("a.tag.warn", {href, onclick}, "text", child)` */
export function el(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElement(tag), classes, attributes, children);
}

export function svg(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, attributes, children);
}

export function button(caption, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, caption);
}

export function card(title, tools, ...content) {
  const header = el("header", {}, el("h2", {}, title), ...tools);
  return el("section.card", { "aria-label": title }, header, ...content);
}

function fill(node, classes, attributes, children) {
  if (classes.length) node.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice("on".length), value);
    else setAttribute(node, name, value);
  }
  node.append(...children.filter(Boolean));
  return node;
}

/** Null and false remove it. */
export function setAttribute(node, name, value) {
  if (value === null || value === undefined || value === false) node.removeAttribute(name);
  else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
}

/** Leaves equal text alone, so that a selection in it lasts. */
export function setText(node, text) {
  const wanted = String(text ?? "");
  if (node.textContent !== wanted) node.textContent = wanted;
}

/** For a line that is there only while it has something to say. */
export function setNote(node, text) {
  setText(node, text || "");
  node.hidden = !text;
}

/**
 * Returns a function that makes `parent` show a list of items. `create(item)` gives `{node, update(item)}`.
 * An item keeps its node from one call to the next, and with it the focus and any typed text.
 */
export function keyedList(parent, keyOf, create) {
  let parts = new Map();
  return (items) => {
    const wanted = new Map(items.map((item, index) => [keyOf(item, index), item]));
    for (const [key, part] of parts) if (!wanted.has(key)) remove(part.node);
    parts = new Map([...wanted].map(([key, item]) => [key, parts.get(key) ?? create(item)]));
    let next = parent.firstChild;
    for (const [key, { node, update }] of parts) {
      update?.(wanted.get(key));
      // Moving a node blurs it, so the others move around the one that has the focus.
      if (node === next || node.contains(document.activeElement)) next = node.nextSibling;
      else parent.insertBefore(node, next);
    }
    return parts;
  };
}

/** The keyboard carries on from near a control that has gone, not from the top of the page. */
function remove(node) {
  if (node.contains(document.activeElement)) node.parentElement.closest("[tabindex]")?.focus({ preventScroll: true });
  node.remove();
}
