// Requests to the server. Paths are relative, so the page also works under a proxy's prefix.

// `problem` has the cause, the remedy and the settings of the server's error, or the like for a failure to reach it.
export class Refusal extends Error {
  constructor(problem, answer = {}) {
    super(problem.cause);
    this.problem = problem;
    this.answer = answer;
  }
}

// For whatever was thrown, which may also be a fault of the page itself.
export const problemOf = (error) => error.problem ?? { cause: error.message };

// Hands out one signal at a time: asking for the next cancels the last, so a late answer is never used.
export class Latest {
  #controller = new AbortController();

  next() {
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }
}

const MOST_TRIES = 4;

export async function post(route, settings, body, signal) {
  const query = settings
    .filter(([, value]) => value !== "")
    .map(([key, value]) => `${key}=${encodeURIComponent(value)}`);
  for (let tries = 1; ; tries++) {
    let response, answer;
    try {
      response = await fetch(`v1/${route}?${query.join("&")}`, { method: "POST", body, signal });
      answer = await response.json().catch(() => null);
    } catch {
      throw new Refusal({ cause: "the server does not answer", remedy: "Check that it is running, then change a setting to try again." });
    }
    signal.throwIfAborted();
    if (response.ok && answer) return answer;
    if (response.status !== 503 || tries === MOST_TRIES) {
      throw new Refusal(answer?.error ?? { cause: `the server answered ${response.status}`, remedy: "Try again." }, answer ?? {});
    }
    await new Promise((resume) => setTimeout(resume, 1000));
  }
}

// One part as drawn is nested. Anything else is an order.
export function search(cards, settings, signal) {
  const [first] = cards;
  if (cards.length === 1 && first.fillsTableAlone() && !first.isMirrored) {
    const own = [["name", first.name], ["quantity", first.quantity], ...first.importSettings()];
    return post("nest", [...settings, ...own], first.bytes, signal);
  }
  const cell = (text) => `"${String(text).replaceAll('"', '""')}"`;
  const [form, rows] = [new FormData(), ["drawing,quantity,mirror,part,size,units,fibre_angle,layer"]];
  const taken = new Set();
  for (const card of cards) {
    let name = card.name.replace(/["\\\r\n]/g, "_").replace(/\.csv$/i, "").trim();
    while (taken.has(name.toLowerCase())) name = name.replace(/(\.[^.]*)?$/, "_$1");
    taken.add(name.toLowerCase());
    form.append("drawing", card.bytes, name);
    const row = [name, card.quantity || 1, card.isMirrored ? "yes" : "no", card.part, card.size, card.units, card.fibreAngle];
    // In an order a bar parts the layers, so a wildcard stands in for one within a name.
    const layers = card.layers.map((layer) => layer.replaceAll("|", "*"));
    rows.push([...row, layers.join("|")].map(cell).join(","));
  }
  form.append("order", new Blob([rows.join("\n")]), "order.csv");
  const own = cards.length === 1 ? [["name", first.name], ["sets", first.fillsTableAlone() && !first.quantity ? "max" : ""]] : [];
  return post("plan", [...settings, ...own], form, signal);
}
