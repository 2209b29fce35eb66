// Shows part of one of the server's A4 pictures, with zoom and pan by mouse, touch and keyboard.

const SVG = "http://www.w3.org/2000/svg";
const MOST_ZOOM = 200;
const PAN_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export const WHOLE_PAGE = [0, 0, 297, 210];
export const WITHOUT_PANEL = [5, 5, 194, 197];

export class Viewer {
  #svg = document.createElementNS(SVG, "svg");
  #pointers = new Map();
  #area = WHOLE_PAGE;
  #page = WHOLE_PAGE;
  #box = WHOLE_PAGE;
  #source = null;
  #subject = null;

  constructor(node) {
    this.node = node;
    node.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event);
    }, { passive: false });
    node.onpointerdown = (event) => {
      node.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    };
    node.onpointermove = (event) => this.#drag(event);
    node.onpointerup = node.onpointercancel = (event) => this.#pointers.delete(event.pointerId);
    node.ondblclick = (event) => this.zoom(2, event);
    node.onkeydown = (event) => this.#key(event);
  }

  // The zoom is kept for as long as the subject stays, so a denser layout appears in place.
  show(source, page, subject) {
    if (source !== this.#source || page !== this.#page) {
      // The page's policy forbids inline styles; style.css has these.
      const parsed = new DOMParser().parseFromString(source.replace(/<style>[^<]*<\/style>/, ""), "image/svg+xml");
      const picture = document.importNode(parsed.documentElement, true);
      picture.querySelector(":scope > title")?.remove();
      // A long report goes on below its first page, where a drag leads.
      const area = page === WHOLE_PAGE ? picture.getAttribute("viewBox").split(" ").map(Number) : page;
      ["x", "y", "width", "height"].forEach((name, index) => picture.setAttribute(name, area[index]));
      picture.setAttribute("viewBox", area.join(" "));
      this.#svg.replaceChildren(picture);
      this.node.replaceChildren(this.#svg);
      [this.#source, this.#page, this.#area] = [source, page, area];
    }
    if (subject !== this.#subject) this.fit();
    this.#subject = subject;
  }

  say(text) {
    this.#source = null;
    this.node.replaceChildren(text);
  }

  fit() {
    this.#look(this.#page);
  }

  zoom(factor, event) {
    const [x, y, width, height] = this.#box;
    const shrink = Math.min(Math.max(width / factor, this.#area[2] / MOST_ZOOM), this.#area[2]) / width;
    const at = (event && this.#onPicture(event)) ?? { x: x + width / 2, y: y + height / 2 };
    this.#look([at.x - (at.x - x) * shrink, at.y - (at.y - y) * shrink, width * shrink, height * shrink]);
  }

  #onPicture({ clientX, clientY }) {
    const matrix = this.#svg.isConnected && this.#svg.getScreenCTM();
    return matrix ? new DOMPoint(clientX, clientY).matrixTransform(matrix.inverse()) : null;
  }

  #look([x, y, width, height]) {
    const [left, top, wholeWidth, wholeHeight] = this.#area;
    const within = (value, least, room) => Math.min(Math.max(value, least), least + room);
    this.#box = [within(x, left, wholeWidth - width), within(y, top, wholeHeight - height), width, height];
    this.#svg.setAttribute("viewBox", this.#box.join(" "));
  }

  #pan(right, down) {
    const [x, y, width, height] = this.#box;
    this.#look([x + right, y + down, width, height]);
  }

  #drag(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before || !this.#svg.isConnected) return;
    const other = [...this.#pointers.values()].find((pointer) => pointer !== before);
    if (other) {
      const reach = (pointer) => Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY) || 1;
      this.zoom(reach(event) / reach(before), other);
    } else {
      const [from, to] = [this.#onPicture(before), this.#onPicture(event)];
      this.#pan(from.x - to.x, from.y - to.y);
    }
    this.#pointers.set(event.pointerId, event);
  }

  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (PAN_KEYS[event.key]) this.#pan(...PAN_KEYS[event.key].map((step) => (step * this.#box[2]) / 8));
    else if (event.key === "+" || event.key === "=") this.zoom(1.5);
    else if (event.key === "-") this.zoom(1 / 1.5);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }
}
