// Elements are built from text and nodes, never from markup, so that names stay text.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const figure = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

// Half of the world types a decimal comma. Before three digits it might part thousands, so the server refuses that.
export const decimal = (text) => text.trim().replace(/,(?=\d\d?$)/, ".");
