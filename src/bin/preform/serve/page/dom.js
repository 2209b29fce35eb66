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

const FIELDS = {
  units: "Unit", layer: "Layers", "ignore-layer": "Layers", part: "Part", size: "Size", spacing: "Spacing",
  "edge-margin": "Margin", "table-diameter": "Diameter", layup: "Layup", "tape-width": "Width",
  "tape-step": "Step", "tape-weight": "Weight", quantity: "Quantity",
};

// The server's advice names flags; here they are fields.
export function inPageWords(message) {
  const text = message.replace(/(?:--|`)([a-z-]+)`?/g, (whole, name) => (FIELDS[name] ? `“${FIELDS[name]}”` : whole));
  // A file's name keeps its letter case.
  return /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
}

export const noticeLine = (notice) => element("p", { className: notice.severity }, inPageWords(notice.message));

// Half of the world types a decimal comma. Before three digits it might part thousands, so the server refuses that.
export const decimal = (text) => text.trim().replace(/,(?=\d\d?$)/, ".");
