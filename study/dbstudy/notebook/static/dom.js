// Making elements. Text only ever goes in as text, never as markup.

const SVG_TAGS = new Set(["svg", "path"]);

export function make(tag, attributes = {}, ...children) {
  const node = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** One child for each item. Children are reused, so that a click or the focus is not lost. */
export function refill(parent, items, create, fill) {
  while (parent.children.length > items.length) parent.lastChild.remove();
  while (parent.children.length < items.length) parent.append(create());
  items.forEach((item, i) => fill(parent.children[i], item));
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}
