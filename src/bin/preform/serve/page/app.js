// The page's state: the drawings, the settings, and the newest result.

import { advice } from "./advice.js";
import { Latest, post, problemOf, search } from "./api.js";
import { Card } from "./card.js";
import { byId, decimal, element} from "./dom.js";
import { describeResult, describeVerdict, tablesOf } from "./result.js";
import { Viewer, WHOLE_PAGE, WITHOUT_PANEL } from "./viewer.js";

const TYPING_PAUSE_MS = 200;
const MOST_BYTES = 256e6;

const viewer = new Viewer(byId("viewer"));
const form = byId("settings");
const searching = new Latest();
const state = { cards: [], card: null, view: "layout", answer: null, tables: [], table: 0, defaultQuantity: null, layupRead: "" };

const owner = {
  changed,
  layupWithZones: () => (form.elements.layup.value.includes("@") ? form.elements.layup.value.trim() : ""),
  show(card) {
    Object.assign(state, { card, view: "drawing" });
    draw();
  },
  remove(card) {
    state.cards = state.cards.filter((other) => other !== card);
    if (state.card === card) state.view = "layout";
    card.node.remove();
    byId("add").focus();
    changed();
  },
};

function setStatus(text, isBusy = false) {
  Object.assign(byId("status"), { textContent: text, className: isBusy ? "busy" : "" });
}

// The order that the page sends has its header in row 1, and then a row for each card.
const cardOfRow = (row) => state.cards[row - 2]?.node;

// `problem` is null when there is none.
function setProblem(problem) {
  const lines = problem?.rows?.map((row) => advice(row, cardOfRow(row.row))) ?? (problem ? [advice(problem)] : []);
  byId("problem").replaceChildren(...lines.map((line) => element("p", {}, line)));
  byId("problem").hidden = !problem;
  for (const field of form.querySelectorAll("input")) {
    field.ariaInvalid = problem?.code === "invalid_setting" && problem.settings.includes(field.name);
  }
}

function setAnswer(answer) {
  const tables = answer ? tablesOf(answer) : [];
  Object.assign(state, { answer, tables, table: state.table < tables.length ? state.table : 0 });
  const options = tables.map(({ repeat, figures }, index) => new Option(`Layout ${index + 1}: ${repeat} × ${figures.count} parts`, index));
  byId("table").replaceChildren(...options);
  Object.assign(byId("table"), { hidden: tables.length < 2, value: state.table });
  byId("work").classList.remove("stale");
  byId("result").inert = false;
  showResult();
}

function showResult() {
  const focused = byId("result").contains(document.activeElement) && document.activeElement.textContent;
  byId("result").replaceChildren(...(state.answer ? describeResult(state.answer, state.tables, state.table) : []));
  [...byId("result").querySelectorAll("a")].find((link) => link.textContent === focused)?.focus();
  draw();
}

function draw() {
  const { cards, view, tables } = state;
  if (!cards.includes(state.card)) state.card = cards[0] ?? null;
  byId("welcome").hidden = byId("no-drawings").hidden = cards.length > 0;
  byId("work").hidden = cards.length === 0;
  byId("viewer").className = view;
  for (const button of byId("views").children) button.ariaPressed = button.dataset.view === view;
  for (const card of cards) {
    card.node.classList.toggle("shown", view === "drawing" && card === state.card);
    card.node.querySelector("[name=quantity]").placeholder = quantityIfEmpty(card);
  }
  const table = tables[state.table];
  const picture = view === "drawing" ? state.card?.picture : table?.file(view === "tape" ? "tape.svg" : "svg")?.text;
  if (picture) viewer.show(picture, view === "report" ? WHOLE_PAGE : WITHOUT_PANEL, view === "drawing" ? state.card : view);
  else viewer.say(table && view === "tape" ? "Give a layup to see the tape." : "");
}

// Files of an earlier answer must not be taken for the new one, so they are out of reach until it comes.
function changed() {
  const signal = searching.next();
  byId("work").classList.add("stale");
  byId("result").inert = true;
  setProblem(null);
  draw();
  if (state.cards.some((card) => card.isReading)) return setStatus("Reading…", true);
  const obstacle = state.cards.map((card) => card.obstacle()).find(Boolean);
  if (obstacle || state.cards.length === 0) {
    setStatus("");
    setProblem(obstacle ?? null);
    return setAnswer(null);
  }
  setStatus("Nesting…", true);
  setTimeout(() => signal.aborted || nest(signal), TYPING_PAUSE_MS);
}

async function nest(signal) {
  const { effort, layup, ...numbers } = Object.fromEntries(new FormData(form));
  const settings = [["format", "all"], ["layup", layup.trim()], ...Object.entries(numbers).map(([key, value]) => [key, decimal(value)])];
  let hasLayout = false;
  try {
    for (const step of new Set(["quick", effort || "quick"])) {
      if (hasLayout) setStatus("Looking for a denser layout…", true);
      setAnswer(await search(state.cards, [...settings, ["effort", step]], signal));
      hasLayout = true;
    }
    setStatus("Done.");
  } catch (error) {
    if (signal.aborted) return;
    setStatus(hasLayout ? "This is the quick layout." : "");
    setProblem(problemOf(error));
    if (!hasLayout) setAnswer(null);
  }
}

function tell(className, ...content) {
  const box = element("div", { className });
  const close = () => {
    box.remove();
    byId("verdict").hidden = !byId("verdict").hasChildNodes();
  };
  const fill = (newClass, children) => {
    box.className = newClass;
    box.replaceChildren(element("button", { onclick: close }, "Close"), ...children);
  };
  fill(className, content);
  byId("verdict").prepend(box);
  byId("verdict").hidden = false;
  return fill;
}

async function verify(name, bytes) {
  // What is not typed comes from the layout's own record.
  const typed = ["table-diameter", "spacing", "edge-margin"].map((key) => [key, decimal(form.elements[key].value)]);
  const fill = tell("doubt", `Checking ${name}…`);
  try {
    const answer = await post("verify", [["name", name], ...typed], bytes, new AbortController().signal);
    fill(answer.legal ? "good" : "fault", describeVerdict(answer));
  } catch (error) {
    fill("fault", [element("p", {}, element("bdi", {}, name), ": ", advice(problemOf(error)))]);
  }
}

function unusedName(name) {
  let unused = name;
  for (let number = 2; state.cards.some((card) => card.name === unused); number++) {
    unused = name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
  }
  return unused;
}

async function add(files, areLayouts = false) {
  for (const file of files) {
    // A copy, since the browser refuses to send a file that was saved again.
    const content = file.size > MOST_BYTES ? null : await file.arrayBuffer().catch(() => null);
    if (!content) {
      tell("fault", element("p", {}, `${file.name} cannot be opened, or is too large. Drop DXF or SVG files, and no folder.`));
      continue;
    }
    if (/\.(csv|xlsx?|ods)$/i.test(file.name)) {
      tell("fault", element("p", {}, `${file.name} is a spreadsheet. Drop its drawings, and type the quantities here.`));
      continue;
    }
    const bytes = new Blob([content]);
    if (areLayouts || /\.layout( ?\(\d+\))?\.dxf$/i.test(file.name) || (await bytes.text()).includes("PREFORM-LAYOUT ")) {
      verify(file.name, bytes);
      continue;
    }
    const card = new Card(unusedName(file.name), bytes, owner);
    state.cards.push(card);
    state.view = "layout";
    byId("cards").append(card.node);
    card.read();
  }
}

function quantityIfEmpty(card) {
  if (state.cards.length > 1 || !card.fillsTableAlone()) return "1";
  // A mirrored part is sent as an order, which the server's quantity does not apply to.
  return (card.isMirrored ? null : state.defaultQuantity) ?? "a full table";
}

async function showDefaults() {
  const description = await (await fetch("openapi.json")).json();
  for (const { name, schema } of description.paths["/v1/nest"].post.parameters) {
    const field = form.elements[name];
    if (name === "quantity") state.defaultQuantity = schema.default;
    if (name === "effort") field.append(...schema.enum.map((effort) => new Option(effort)));
    if (field && schema.default !== undefined) field[field.options ? "value" : "placeholder"] = schema.default;
  }
}

for (const [id, areLayouts] of [["files", false], ["layout-file", true]]) {
  byId(id).onchange = async ({ target }) => {
    await add([...target.files], areLayouts);
    target.value = "";
  };
}
byId("add").onclick = byId("choose").onclick = () => byId("files").click();
byId("verify").onclick = () => byId("layout-file").click();
byId("example").onclick = async () => {
  await add([new File([await (await fetch("page/bracket.dxf")).blob()], "bracket.dxf")]);
  byId("viewer").focus();
};
byId("views").onclick = ({ target }) => {
  state.view = target.dataset.view ?? state.view;
  draw();
};
byId("table").onchange = ({ target }) => {
  state.table = Number(target.value);
  showResult();
};
byId("zoom-in").onclick = () => viewer.zoom(1.5);
byId("zoom-out").onclick = () => viewer.zoom(1 / 1.5);
byId("zoom-fit").onclick = () => viewer.fit();
form.oninput = changed;
form.elements.layup.onchange = () => {
  if (state.layupRead !== owner.layupWithZones()) state.cards.forEach((card) => card.read());
  state.layupRead = owner.layupWithZones();
};
form.onsubmit = (event) => event.preventDefault();
document.ondragover = (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
};
document.ondragleave = () => document.body.classList.remove("dragging");
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  add([...event.dataTransfer.files]);
};
showDefaults();
