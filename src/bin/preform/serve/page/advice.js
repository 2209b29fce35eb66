// Errors and notices as the page words them: the cause, the remedy, and a button for each setting that would do it.

import { element } from "./dom.js";

// The settings that the page has a field for: its label, and the selector that finds it.
const FIELDS = {
  units: ["Unit", ".card [name=unit]"],
  layer: ["Layers", ".card [name^=layer]"],
  "ignore-layer": ["Layers", ".card [name^=layer]"],
  part: ["Part", ".card [name=part]"],
  size: ["Size", ".card [name=size]"],
  "fibre-angle": ["Fibre angle", ".card [name=fibre-angle]"],
  quantity: ["Quantity", ".card [name=quantity]"],
  "table-diameter": ["Diameter", "[name=table-diameter]"],
  spacing: ["Spacing", "[name=spacing]"],
  "edge-margin": ["Margin", "[name=edge-margin]"],
  layup: ["Layup", "[name=layup]"],
  "tape-width": ["Width", "[name=tape-width]"],
  "tape-step": ["Step", "[name=tape-step]"],
  "tape-weight": ["Weight", "[name=tape-weight]"],
  "zone-coverage": ["Coverage", "[name=zone-coverage]"],
  "tape-min-course": ["Min. course", "[name=tape-min-course]"],
  "tape-min-gap": ["Min. gap", "[name=tape-min-gap]"],
};

// A cause may begin with a file's name, which keeps its letter case.
export function sentence(cause) {
  const [firstWord] = cause.split(" ");
  const isPlainWord = [...firstWord].every((character) => character >= "a" && character <= "z");
  const text = isPlainWord ? cause.charAt(0).toUpperCase() + cause.slice(1) : cause;
  return text.endsWith(".") ? text : `${text}.`;
}

function goToField(selector, card) {
  const field = card?.querySelector(selector) ?? document.querySelector(selector);
  field?.closest("details")?.setAttribute("open", "");
  field?.focus();
}

// `card` is the node of the drawing that it is about, if that is known.
export function advice({ cause, remedy = "", settings = [] }, card = null) {
  const fields = new Map(settings.filter((key) => key in FIELDS).map((key) => FIELDS[key]));
  const buttons = [...fields].map(([label, selector]) =>
    element("button", { type: "button", className: "remedy", onclick: () => goToField(selector, card) }, `Change “${label}”`));
  return [`${sentence(cause)} ${remedy}`.trim(), ...buttons];
}

export const noticeLine = (notice, card = null) => element("p", { className: notice.severity }, advice(notice, card));
