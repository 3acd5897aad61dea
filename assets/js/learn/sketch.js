// The small graph that the student edits.
import { shadesByValue } from "../graph/colours.js";
import { drawLegend } from "../graph/legend.js";
import { GraphView } from "../graph/view.js";
import { byId, el, fill, setOptions } from "../lib/dom.js";
import { deriveFrame } from "../model/frame.js";
import { Network } from "../model/network.js";
import { bindSwitch, state, watch } from "../model/state.js";

export class Sketch {
  static async mount(onEdit) {
    const sketch = new Sketch();
    sketch.onEdit = onEdit;
    const handlers = { onPick: (node) => sketch.pick(node), onHover: (node) => sketch.point([node, node]) };
    sketch.view = await GraphView.mount("learn-graph", { ...handlers, scale: 1.5, topMargin: 10 });
    sketch.mountEditor();
    sketch.tieMatrices();
    return sketch;
  }

  start({ places, edges }) {
    this.places = Float32Array.from(places.flat(), (value) => 260 * value);
    this.size = places.length;
    Object.assign(this, { edges, removed: [], firstEnd: null, pointed: [], marks: {} });
    const names = places.map((_, node) => [node, node + 1]);
    this.ends.forEach((end, i) => setOptions(end, names, i));
    this.edited();
  }

  edited() {
    const ids = Array.from({ length: this.size }, (_, node) => `${node + 1}`);
    this.network = new Network({ ids, edges: Int32Array.from(this.edges.flat()), places: this.places });
    Object.assign(this, { firstEnd: null, marks: {} });
    this.draw();
    this.onEdit();
  }

  toggleNode(node) {
    const others = this.removed.filter((other) => other !== node);
    if (others.length === this.removed.length && others.length + 1 === this.size) return;
    this.removed = others.length < this.removed.length ? others : [...others, node];
    this.edited();
  }

  toggleLink(first, second) {
    if (first === second) return;
    const others = this.edges.filter((edge) => !(edge.includes(first) && edge.includes(second)));
    this.edges = others.length < this.edges.length ? others : [...others, [first, second]];
    this.removed = this.removed.filter((node) => node !== first && node !== second);
    this.edited();
  }

  pick(node) {
    if (node !== null && state.lessonTool === "node") this.toggleNode(node);
    else if (node !== null && this.firstEnd !== null && node !== this.firstEnd) this.toggleLink(this.firstEnd, node);
    else {
      this.firstEnd = node === this.firstEnd ? null : node;
      this.draw();
    }
  }

  draw() {
    const { cut = [], candidates, ringed, next, nodes, values } = this.marks;
    const frame = deriveFrame(this.network, this.removed, { edges: cut, candidates: candidates ?? ringed });
    const shades = values && shadesByValue(frame.kinds, nodes, values);
    this.view.show(this.network, { ...frame, shades, next, selected: this.firstEnd, pointed: this.pointed });
    const sides = values ? ["above", "below", "cut"] : cut.length ? ["sideA", "sideB", "cut"] : ["largest"];
    drawLegend(byId("learn-legend"), [
      ...sides,
      candidates && "candidate",
      candidates && "next",
      ringed && "ringed",
      "detached",
      "removed",
    ]);
    const linking =
      this.firstEnd === null ? "Click two nodes to add or remove their link." : "Now click the other end.";
    fill(this.hint, state.lessonTool === "node" ? "Click a node to remove it, or a cross to restore it." : linking);
  }

  /** Lights up a row and column of the matrices, and their nodes in the picture. */
  point([row, column]) {
    const pointed = row === null ? [] : [row, column];
    if (!this.network || `${pointed}` === `${this.pointed}`) return;
    this.pointed = pointed;
    for (const cell of byId("lesson-live").querySelectorAll("[data-row]")) {
      const [inRow, inColumn] = [cell.dataset.row === `${row}`, cell.dataset.column === `${column}`];
      cell.toggleAttribute("data-pointed", row === column ? inRow || inColumn : inRow && inColumn);
    }
    this.draw();
  }

  tieMatrices() {
    const live = byId("lesson-live");
    const entry = ({ dataset: { row, column = row } }) => (row ? [Number(row), Number(column)] : [null, null]);
    live.onpointerover = ({ target }) => this.point(entry(target));
    live.onpointerleave = this.view.pane.onpointerleave = () => this.point([null, null]);
    live.onclick = ({ target }) => this.toggleLink(...entry(target));
  }

  /** The same edits for those who use a keyboard. */
  mountEditor() {
    this.hint = el("p.hint");
    this.ends = ["Node", "Other node"].map((label) => el("select", { "aria-label": label }));
    const chosen = () => this.ends.map((end) => Number(end.value));
    const nodeButton = el(
      "button",
      { id: "toggle-node", onclick: () => this.toggleNode(chosen()[0]) },
      "Remove or restore",
    );
    const linkButton = el(
      "button",
      { id: "toggle-link", onclick: () => this.toggleLink(...chosen()) },
      "Add or remove",
    );
    fill(byId("learn-editor"), this.hint, this.ends, nodeButton, linkButton);
    bindSwitch("learn-tool", "lessonTool");
    watch(["lessonTool", "theme", "view"], () => {
      nodeButton.hidden = state.lessonTool === "link";
      linkButton.hidden = this.ends[1].hidden = !nodeButton.hidden;
      this.firstEnd = null;
      if (this.network) this.draw();
    });
  }
}
