// One drawing: what was read from it, and the user's corrections.

import { advice, noticeLine } from "./advice.js";
import { Latest, post, problemOf } from "./api.js";
import { counted, element, figure} from "./dom.js";

const UNITS = ["mm", "cm", "m", "in", "ft", "pt", "px"];

export class Card {
  quantity = "";
  units = "";
  size = "";
  fibreAngle = "";
  part = "";
  layers = [];
  isMirrored = false;
  isReading = true;
  inspection = null;
  problem = null;
  picture = null;
  #latest = new Latest();
  #known = { layers: [], sizes: [] };
  #areLayersOpen = false;

  // `owner` has changed(), show(card), remove(card) and layupWithZones().
  constructor(name, bytes, owner) {
    Object.assign(this, { name, bytes, owner, node: element("li", { className: "card" }) });
  }

  // Without a quantity, that is. A kit is made once.
  fillsTableAlone() {
    return this.part !== "all";
  }

  // Why there can be no layout, if that is so.
  obstacle() {
    if (this.problem) return { cause: `there is no layout while ${this.name} cannot be read`, remedy: "Correct it, or remove it." };
    return /^(0*[1-9]\d*)?$/.test(this.quantity) ? null : { cause: `give the quantity of ${this.name} in digits, 1 or more` };
  }

  #readingSettings() {
    const layers = this.layers.map((layer) => ["layer", layer]);
    return [["units", this.units], ["size", this.size], ["fibre-angle", this.fibreAngle], ...layers];
  }

  importSettings() {
    return [...this.#readingSettings(), ["part", this.part]];
  }

  async read() {
    const signal = this.#latest.next();
    this.isReading = true;
    if (!this.node.hasChildNodes()) this.render();
    this.owner.changed();
    let answer;
    try {
      answer = await this.#inspect(signal);
      this.#accept(answer);
    } catch (error) {
      if (signal.aborted) return;
      [this.inspection, this.problem, answer] = [null, problemOf(error), error.answer];
    }
    this.picture = Object.values(answer?.files ?? {})[0] ?? null;
    this.isReading = false;
    this.render();
    if (this.problem || this.#doubts().length) this.owner.show(this);
    this.owner.changed();
  }

  // A layer that the layup names is a zone, and no hole.
  async #inspect(signal) {
    const settings = [["name", this.name], ["format", "all"], ...this.#readingSettings()];
    try {
      return await post("inspect", [...settings, ["layup", this.owner.layupWithZones()]], this.bytes, signal);
    } catch (error) {
      // A fault of the layup is for the search to report. Another drawing may have the zone that this one lacks.
      if (!error.problem?.settings?.includes("layup")) throw error;
      return post("inspect", [...settings, ["layup", "none"]], this.bytes, signal);
    }
  }

  #accept(inspection) {
    [this.inspection, this.problem] = [inspection, null];
    this.#known = { layers: inspection.layers.filter((layer) => layer.name), sizes: inspection.sizes };
    const count = inspection.parts.length;
    if (count === 1) this.part = "";
    else if (!(Number(this.part) >= 1 && Number(this.part) <= count)) this.part = "all";
  }

  #doubts() {
    return this.inspection?.notices.filter((notice) => notice.severity === "doubt") ?? [];
  }

  render() {
    const focused = this.node.contains(document.activeElement) ? document.activeElement.name : null;
    const notes = this.inspection?.notices.filter((notice) => notice.severity === "note") ?? [];
    const remove = { className: "remove", name: "remove", ariaLabel: `Remove ${this.name}`, onclick: () => this.owner.remove(this) };
    const line = (notice) => noticeLine(notice, this.node);
    const children = [
      element("div", { className: "card-head" },
        element("button", { className: "name", name: "show", title: "Show what was read", onclick: () => this.owner.show(this) }, this.name),
        element("button", remove, "×")),
      this.problem && element("p", { className: "fault", role: "alert" }, advice(this.problem, this.node)),
      this.#facts(),
      this.#doubts().slice(0, 5).map(line),
      element("div", { className: "fields" }, this.#fields()),
      this.#checkbox("mirror", "Mirrored", this.isMirrored, (isOn) => this.#set("isMirrored", isOn)),
      this.#layerChoice(),
      notes.length > 0 && element("details", {}, element("summary", {}, counted(notes.length, "note")), notes.map(line)),
    ];
    this.node.replaceChildren(...children.flat().filter(Boolean));
    [...this.node.querySelectorAll("[name]")].find((control) => control.name === focused)?.focus();
  }

  #facts() {
    if (!this.inspection) return this.isReading && element("p", { className: "muted" }, "Reading…");
    const { parts, source } = this.inspection;
    const size = this.part === "all" ? counted(parts.length, "part") : describe(parts[(this.part || 1) - 1]);
    const unit = `Unit: ${source.unit}, ${this.units ? "as you chose" : source.unit_source}`;
    return [element("p", { className: "size" }, size), element("p", { className: "note" }, unit)];
  }

  #set(key, value) {
    this[key] = value;
    this.render();
    this.owner.changed();
  }

  #reread(key, value) {
    this[key] = value;
    // Parts are numbered by size, so a number may now mean another one.
    if (key === "size" || key === "layers") this.part = "";
    this.read();
  }

  #fields() {
    const quantity = element("input", { name: "quantity", inputMode: "numeric", value: this.quantity });
    quantity.oninput = () => {
      this.quantity = quantity.value.trim();
      this.owner.changed();
    };
    const parts = this.inspection?.parts ?? [];
    const partNames = parts.map((part) => [part.number, `${part.number}: ${part.name ?? describe(part)}`]);
    const asIs = (names) => names.map((name) => [name, name]);
    return [
      element("label", {}, this.part === "all" ? "Sets" : "Quantity", quantity),
      select("Unit", [["", "as in file"], ...asIs(UNITS)], this.units, (unit) => this.#reread("units", unit)),
      parts.length > 1 && select("Part", [["all", "all, as a kit"], ...partNames], this.part, (part) => this.#set("part", part)),
      this.#known.sizes.length > 1 && select("Size", [["", "sample size"], ...asIs(this.#known.sizes)], this.size, (size) => this.#reread("size", size)),
      this.#fibreField(),
    ];
  }

  // Most drawings have their fibre along x, so the field shows only once something asks for it.
  #fibreField() {
    const advised = [this.problem, ...(this.inspection?.notices ?? [])];
    if (!this.fibreAngle && !advised.some((said) => said?.settings?.includes("fibre-angle"))) return null;
    const angle = element("input", { name: "fibre-angle", value: this.fibreAngle, placeholder: "30, or drawn" });
    angle.onchange = () => this.#reread("fibreAngle", angle.value.trim().replace(",", "."));
    return element("label", {}, "Fibre angle", angle);
  }

  #checkbox(name, label, checked, onChange) {
    const box = element("input", { type: "checkbox", name, checked, onchange: () => onChange(box.checked) });
    return element("label", { className: "check" }, box, element("span", {}, label));
  }

  #layerChoice() {
    const { layers } = this.#known;
    // A refused drawing has no list of layers.
    if (layers.length === 0 && (this.problem || this.layers.length > 0)) {
      const typed = element("input", { name: "layer", value: this.layers[0] ?? "", placeholder: "all, or the name of one" });
      typed.onchange = () => this.#reread("layers", [typed.value.trim()].filter(Boolean));
      return element("label", {}, "Layers", typed);
    }
    if (layers.length === 0) return null;
    const isUsed = (layer) => (this.layers.length ? this.layers.includes(layer.name) : layer.outlines + layer.holes > 0);
    const boxes = layers.map((layer) => {
      const gave = [layer.outlines && counted(layer.outlines, "outline"), layer.holes && counted(layer.holes, "hole")].filter(Boolean);
      const label = [element("bdi", {}, layer.name), element("span", { className: "muted" }, ` ${gave.join(", ") || "left out"}`)];
      return this.#checkbox(`layer ${layer.name}`, label, isUsed(layer), (isOn) => {
        const chosen = layers.filter((other) => (other === layer ? isOn : isUsed(other)));
        // No choice at all would mean every layer, so the last one stays ticked.
        if (chosen.length === 0) this.render();
        else this.#reread("layers", chosen.map((other) => other.name));
      });
    });
    const summary = element("summary", {}, `Layers: ${layers.filter(isUsed).length} of ${layers.length} read`);
    const details = element("details", { open: this.#areLayersOpen }, summary, boxes);
    details.ontoggle = () => (this.#areLayersOpen = details.open);
    return details;
  }
}

function describe(part) {
  return `${figure(part.width_mm, 1)} × ${figure(part.height_mm, 1)} mm, ${counted(part.holes, "hole")}`;
}

function select(label, choices, chosen, onChange) {
  const options = choices.map(([value, text]) => element("option", { value, selected: String(value) === chosen }, text));
  const list = element("select", { name: label.toLowerCase(), onchange: () => onChange(list.value) }, options);
  return element("label", {}, label, list);
}
