// The figures and files of a nesting or a plan, and the verdict on a layout.

import { noticeLine, sentence } from "./advice.js";
import { counted, element, figure } from "./dom.js";

const DOWNLOADS = [["dxf", "Machine DXF"], ["svg", "Report"], ["json", "JSON"], ["tape.csv", "Courses CSV"], ["tape.svg", "Tape plan"]];
const MOST_FAULTS = 50;

let links = [];

// Each distinct table, with its figures and its files by extension.
export function tablesOf(answer) {
  const { files, order } = answer;
  const lastDxf = Object.keys(files).at(-1);
  const stem = lastDxf.slice(0, lastDxf.search(answer.layouts ? /\.table\d+\.layout\.dxf$/ : /\.layout\.dxf$/));
  const table = (infix, repeat) => {
    const file = (extension) => {
      const name = `${stem}${infix}.layout.${extension}`;
      return name in files ? { name, text: files[name] } : null;
    };
    return file("json") && { repeat, file, figures: JSON.parse(file("json").text) };
  };
  if (answer.layouts) return answer.layouts.map((layout, index) => table(`.table${index + 1}`, layout.repeat));
  return [table("", Math.max(order?.full_tables ?? 1, 1)), table(".last", 1)].filter(Boolean);
}

function facts(rows) {
  return element("dl", {}, rows.filter(Boolean).flatMap(([label, value]) => [element("dt", {}, label), element("dd", {}, value)]));
}

function tapeFacts(tape) {
  return [
    ["Tape", `${figure(tape.length_m, 1)} m`],
    tape.mass_kg !== null && ["Mass", `${figure(tape.mass_kg, 2)} kg`],
    ["Overhang", `${figure(100 * tape.overhang, 1)} %`],
  ];
}

function download(file, label, isPrimary) {
  links.push(URL.createObjectURL(new Blob([file.text], { type: "application/octet-stream" })));
  return element("a", { className: isPrimary ? "file primary" : "file", href: links.at(-1), download: file.name }, label);
}

function headline(answer) {
  const tables = answer.tables ?? answer.order?.tables;
  const line = (count, words) => element("p", { className: "headline" }, element("strong", {}, figure(count)), ` ${words}`);
  if (!tables) return [line(answer.count, answer.count === 1 ? "part on a table" : "parts on a table")];
  const parts = answer.order?.quantity ?? answer.items.reduce((sum, item) => sum + item.quantity, 0);
  const tape = answer.layouts ? answer.tape : answer.tape?.order;
  const perTable = answer.order && ["A full table holds", figure(answer.order.parts_per_table)];
  return [line(tables, `${tables === 1 ? "table" : "tables"} for ${counted(parts, "part")}`), facts([perTable, ...(tape ? tapeFacts(tape) : [])])];
}

export function describeResult(answer, tables, shown) {
  links.forEach(URL.revokeObjectURL);
  links = [];
  const { figures, repeat, file } = tables[shown];
  const { tape, table, notices } = figures;
  const isOrder = answer.layouts || answer.order;
  const millimetres = (measured, required) => `${figure(measured, 1)} mm (needs ${required})`;
  const doubts = answer.notices.filter((notice) => notice.severity === "doubt");
  const notes = notices.filter((notice) => notice.severity === "note");
  const downloads = DOWNLOADS.filter(([extension]) => file(extension));
  return [
    headline(answer),
    element("p", { className: "good" }, "Legal: all distances hold."),
    doubts.slice(0, 5).map((doubt) => noticeLine(doubt)),
    isOrder && element("h3", {}, `Layout ${shown + 1} of ${tables.length}: lay ${repeat === 1 ? "once" : `${figure(repeat)} times`}`),
    element("div", { className: "files" }, downloads.map(([extension, label]) => download(file(extension), label, extension === "dxf"))),
    facts([
      isOrder ? ["Parts", figure(figures.count)] : ["Upper bound", figure(figures.upper_bound)],
      ["Utilisation", `${figure(100 * figures.utilisation, 1)} %`],
      figures.min_gap_mm !== null && ["Smallest gap", millimetres(figures.min_gap_mm, table.spacing_mm)],
      ["To the edge", millimetres(figures.min_edge_mm, table.edge_margin_mm)],
      ...(tape ? [...tapeFacts(tape), ["Tape per part", `${figure(tape.length_per_part_m, 2)} m`], ["Plies", figure(tape.plies.length)]] : []),
    ]),
    figures.items && [element("h3", {}, "Parts on it"), facts(figures.items.map((item) => [`${letter(item.item)}: ${item.name}`, figure(item.count)]))],
    notes.length > 0 && [element("h3", {}, "Notes"), notes.map((note) => noticeLine(note))],
  ].flat(2).filter(Boolean);
}

// As the report marks an item: a to z without i, l and o, then aa.
function letter(item) {
  const letters = "abcdefghjkmnpqrstuvwxyz";
  return (item < letters.length ? "" : letter(Math.floor(item / letters.length) - 1)) + letters[item % letters.length];
}

export function describeVerdict(answer) {
  const { legal, count, table, violations, notices } = answer;
  const rules = `${table.diameter_mm} mm table, spacing ${table.spacing_mm} mm, edge margin ${table.edge_margin_mm} mm`;
  const verdict = legal ? "is legal" : `is NOT LEGAL: ${counted(violations.length, "fault")}. Correct it in CAD, or nest again`;
  return [
    element("p", {}, element("strong", {}, element("bdi", {}, answer.input), ` ${verdict}.`), ` ${counted(count, "part")}; ${rules}.`),
    element("ul", {}, violations.slice(0, MOST_FAULTS).map((violation) => element("li", {}, sentence(violation.message)))),
    ...notices.map((notice) => noticeLine(notice)),
  ];
}
