// The small graph that the student edits.
import { shadesByValue } from "../graph/colours.js";
import { drawLegend } from "../graph/legend.js";
import { GraphView } from "../graph/view.js";
import { byId, el, fill, inside, relabel, setOptions } from "../lib/dom.js";
import { tell } from "../lib/messages.js";
import { deriveFrame } from "../model/frame.js";
import { Network } from "../model/network.js";
import { MOST_LINKS, MOST_NODES } from "../model/sketched.js";
import { state, watch } from "../model/state.js";
import { bindSwitch } from "../widgets/switch.js";

const UNIT = 260; // An example's places are about one apart.
/** @type {Record<string, string>} */
const HINTS = {
  node: "Click a node to remove it, or a cross to restore it.",
  link: "Click two nodes to add or remove their link.",
  add: "Click an empty spot to add a node, and two nodes to link them.",
};

const PICKING_HINTS = ["", "Click a node.", "Click both ends of a link."];

/** @param {LessonMarks} marks */
function sideKeys({ places, values, weighted, heated, cut = [] }) {
  if (heated !== undefined)
    return [
      ["negative", "Warmer than the mean"],
      ["positive", "Cooler"],
      ["ringed", "Where the heat fell"],
    ];
  if (weighted) return ["positive", "negative", "cut"];
  if (places) return ["positive", "negative"];
  if (values) return ["above", "below", "cut"];
  return cut.length ? ["sideA", "sideB", "cut"] : [["kept", "Largest component"]];
}

export class Sketch {
  /** @param {(hasGrown: boolean) => void} onEdit */
  static async mount(onEdit) {
    /** @type {Sketch | null} */
    let sketch = null;
    const view = await GraphView.mount("learn-graph", {
      onPick: (node, place) => sketch?.pick(node, place),
      onHover: (node) => sketch?.point(node === null ? [] : [node, node]),
      scale: 1.5,
      topMargin: 10,
    });
    sketch = new Sketch(view, onEdit);
    return sketch;
  }

  /**
   * @param {GraphView} view
   * @param {(hasGrown: boolean) => void} onEdit
   */
  constructor(view, onEdit) {
    this.view = view;
    this.onEdit = onEdit;
    this.size = 0;
    this.places = new Float32Array(0);
    /** @type {number[][]} */
    this.edges = [];
    /** @type {string[]} */
    this.names = [];
    /** @type {number[]} */
    this.removed = [];
    /** @type {number[]} */
    this.pointed = [];
    /** @type {number[]} A node, or a link's ends, that a page is about. */
    this.picked = [];
    this.toPick = 0;
    /** @type {LessonMarks} */
    this.marks = {};
    /** @type {Network | null} */
    this.network = null;
    /** @type {number | null} */
    this.firstEnd = null;
    this.hint = el("p.hint");
    this.ends = ["Node", "Other node"].map((label) => el("select", { "aria-label": label }));
    this.mountEditor();
    this.tieMatrices();
  }

  /** @param {Pick<Sketched, "places" | "edges"> & Partial<Sketched>} options */
  start({ places, edges, names = [], removed = [] }) {
    this.places = Float32Array.from(places.flat(), (value) => UNIT * value);
    Object.assign(this, { size: places.length, edges, names, removed, pointed: [], picked: [], marks: {} });
    this.view.scale = this.size > 24 ? 1 : 1.5;
    this.build();
  }

  /** @param {[count: number, label: string] | null} picks */
  offerPicking(picks) {
    const button = inside(byId("learn-tool"), "button");
    button.hidden = !picks;
    relabel(button, picks?.[1] ?? "Pick");
    this.toPick = picks?.[0] ?? 0;
  }

  /** @param {number[]} nodes */
  choose(nodes) {
    if (nodes.length > 1 && !this.network?.neighbours(nodes[0]).includes(nodes[1])) tell("No link joins those two.");
    else this.picked = nodes;
    this.firstEnd = null;
    this.draw();
    this.onEdit(false);
  }

  /** Leaves the view to a page that draws something else. */
  rest() {
    this.network = null;
  }

  get graph() {
    const { edges, names, removed } = this;
    const places = Array.from({ length: this.size }, (_, node) =>
      [0, 1].map((axis) => this.places[2 * node + axis] / UNIT),
    );
    return { places, edges, names, removed };
  }

  build() {
    const ids = Array.from({ length: this.size }, (_, node) => `${node + 1}`);
    // The text goes by numbers, so a name only follows its number.
    const labels = ids.map((id, node) => (this.names[node] ? `${id} (${this.names[node]})` : id));
    this.network = new Network({ ids, labels, edges: Int32Array.from(this.edges.flat()), places: this.places });
    this.ends.forEach((end, i) =>
      setOptions(end, [...labels.entries()], Math.min(Number(end.value || i), this.size - 1)),
    );
    // Nodes that a page has moved stay where they are until its answer comes.
    const { places, nodes } = this.marks;
    Object.assign(this, { firstEnd: null, marks: places ? { places, nodes } : {} });
    this.draw();
  }

  edited(hasGrown = false) {
    this.build();
    this.onEdit(hasGrown);
  }

  /** @param {Point & {wasClicked?: boolean}} place Without one, it goes where there is most room. */
  addNode(place = this.freeSpot()) {
    if (this.size === MOST_NODES) return void tell(`A lesson takes up to ${MOST_NODES} nodes.`);
    const { cy } = this.view;
    const before = { zoom: cy.zoom(), pan: { ...cy.pan() } };
    this.places = Float32Array.from([...this.places, place.x, place.y]);
    this.size++;
    this.edited(true);
    if (place.wasClicked) cy.viewport(before); // Fitting the graph again would move it under the pointer.
  }

  freeSpot() {
    const points = this.graph.places;
    const spots = points.flatMap(([x, y]) => [
      [x + 1, y],
      [x - 1, y],
      [x, y + 1],
      [x, y - 1],
    ]);
    const merit = (/** @type {number[]} */ [x, y]) => {
      const distances = points.map(([a, b]) => Math.hypot(x - a, y - b));
      return 2 * Math.min(...distances) - Math.max(...distances) / 4;
    };
    const [x, y] = spots.reduce((best, spot) => (merit(spot) > merit(best) ? spot : best));
    return { x: UNIT * x, y: UNIT * y };
  }

  /** @param {number} node */
  toggleNode(node) {
    const others = this.removed.filter((other) => other !== node);
    if (others.length === this.removed.length && others.length + 1 === this.size) return;
    this.removed = others.length < this.removed.length ? others : [...others, node];
    this.edited();
  }

  /** @param {number[]} ends */
  toggleLink([first, second]) {
    if (first === second) return;
    const others = this.edges.filter((edge) => !(edge.includes(first) && edge.includes(second)));
    if (others.length === MOST_LINKS) return void tell(`A lesson takes up to ${MOST_LINKS} links.`);
    this.edges = others.length < this.edges.length ? others : [...others, [first, second]];
    this.removed = this.removed.filter((node) => node !== first && node !== second);
    this.edited();
  }

  /**
   * @param {number | null} node
   * @param {Point} place
   */
  pick(node, place) {
    if (!this.network) return;
    if (node === null && state.lessonTool === "add" && this.firstEnd === null)
      this.addNode({ ...place, wasClicked: true });
    else if (node !== null && state.lessonTool === "node") this.toggleNode(node);
    else if (node !== null && state.lessonTool === "pick" && this.toPick === 1) this.choose([node]);
    else if (node !== null && this.firstEnd !== null && node !== this.firstEnd) {
      if (state.lessonTool === "pick") this.choose([this.firstEnd, node]);
      else this.toggleLink([this.firstEnd, node]);
    } else {
      this.firstEnd = node === this.firstEnd ? null : node;
      this.draw();
    }
  }

  draw() {
    if (!this.network) return;
    const { cut = [], candidates, ringed, next, nodes = [], values, tree, weighted, heated } = this.marks;
    const marked = {
      edges: Int32Array.from(cut),
      candidates: Int32Array.from(candidates ?? ringed ?? [heated ?? []].flat()),
    };
    const frame = deriveFrame(this.network, Int32Array.from(this.removed), marked);
    const shades = values && shadesByValue(frame.kinds, nodes, values);
    this.view.show(this.network, {
      ...frame,
      shades,
      places: this.movedPlaces(),
      tree,
      weighted,
      next,
      selected: this.firstEnd,
      pointed: this.pointed,
    });
    drawLegend(byId("learn-legend"), [
      ...sideKeys(this.marks),
      weighted && "weighted",
      candidates && "candidate",
      candidates && "next",
      tree && "tree",
      ringed && "ringed",
      "detached",
      "removed",
    ]);
    const hint =
      this.firstEnd === null ? (HINTS[state.lessonTool] ?? PICKING_HINTS[this.toPick]) : "Now click the other end.";
    fill(this.hint, hint);
  }

  /** The places that a page asks for, fitted into the room that the graph has. */
  movedPlaces() {
    const { places: points, nodes = [] } = this.marks;
    if (!points) return undefined;
    const moved = this.places.slice();
    const range = (/** @type {Values} */ values) => [Math.min(...values), Math.max(...values)];
    const boxes = [0, 1].map((axis) => range(this.places.filter((_, i) => i % 2 === axis)));
    const wanted = [0, 1].map((axis) => range(points.map((point) => point[axis])));
    const room = boxes.map(([low, high]) => Math.max(high - low, 1.5 * UNIT));
    const scale = Math.min(...wanted.map(([low, high], axis) => room[axis] / (high - low)));
    const middle = (/** @type {number[]} */ [low, high]) => (low + high) / 2;
    nodes.forEach((node, i) => {
      for (const axis of [0, 1])
        moved[2 * node + axis] =
          middle(boxes[axis]) + (axis ? -scale : scale) * (points[i][axis] - middle(wanted[axis]));
    });
    return moved;
  }

  /** @param {number[]} pointed A row and column, which light up in the matrices and the picture, or nothing. */
  point(pointed) {
    const [row, column] = pointed;
    if (!this.network || `${pointed}` === `${this.pointed}`) return;
    this.pointed = pointed;
    for (const cell of byId("lesson-live").querySelectorAll("[data-row]")) {
      const [inRow, inColumn] = [
        cell.getAttribute("data-row") === `${row}`,
        cell.getAttribute("data-column") === `${column}`,
      ];
      cell.toggleAttribute("data-pointed", row === column ? inRow || inColumn : inRow && inColumn);
    }
    this.draw();
  }

  tieMatrices() {
    const live = byId("lesson-live");
    /** @param {EventTarget | null} cell */
    const entry = (cell) => {
      const { row, column = row } = cell instanceof HTMLElement ? cell.dataset : {};
      return row ? [Number(row), Number(column)] : [];
    };
    live.onpointerover = ({ target }) => this.point(entry(target));
    live.onpointerleave = this.view.pane.onpointerleave = () => this.point([]);
    live.onclick = ({ target }) => this.toggleLink(entry(target));
  }

  /** The same edits for those who use a keyboard. */
  mountEditor() {
    const chosen = () => this.ends.map((end) => Number(end.value));
    const nodeButton = el(
      "button",
      { id: "toggle-node", onclick: () => this.toggleNode(chosen()[0]) },
      "Remove or restore",
    );
    const linkButton = el("button", { id: "toggle-link", onclick: () => this.toggleLink(chosen()) }, "Add or remove");
    const addButton = el("button", { id: "add-node", onclick: () => this.addNode() }, "Add one");
    const pickButton = el("button", { id: "pick", onclick: () => this.choose(chosen().slice(0, this.toPick)) }, "Pick");
    fill(byId("learn-editor"), this.hint, this.ends, pickButton, nodeButton, linkButton, addButton);
    bindSwitch("learn-tool", "lessonTool");
    watch(["lessonTool", "theme", "view"], () => {
      nodeButton.hidden = state.lessonTool !== "node";
      linkButton.hidden = state.lessonTool !== "link";
      pickButton.hidden = state.lessonTool !== "pick";
      this.ends[1].hidden = linkButton.hidden && (pickButton.hidden || this.toPick < 2);
      addButton.hidden = state.lessonTool !== "add";
      this.ends[0].hidden = !addButton.hidden;
      this.firstEnd = null;
      this.draw();
    });
  }
}
