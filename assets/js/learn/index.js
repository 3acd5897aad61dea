// The Learn view: turning pages, and sending each edit to the server to be worked out.
import { bindKeys } from "../lib/keys.js";
import { Chart } from "../widgets/chart.js";
import { byId, el, fill, relabel, setProps } from "../lib/dom.js";
import { state, update, watch } from "../model/state.js";
import { bindSwitch } from "../widgets/switch.js";
import { mountOwnGraph } from "./own-graph.js";
import { showChart, showControl, showQuestion, showSwitch } from "./panel.js";
import { showPaper } from "./paper.js";
import { Sketch } from "./sketch.js";

const NO_PAGE = -1;
const ONE_NODE = { size: 1, edges: [], removed: [] };

export async function mountLearn() {
  const { lessons } = state.catalog;
  let [page, example, serial] = [NO_PAGE, 0, 0];
  /** @type {number | null} */
  let control = null;
  let switched = false;
  /** @type {Sketched | null} */
  let shownOwn = null;
  const isAboutTheGrid = () => !lessons[page].examples.length;
  const workOut = () => {
    const { size, edges, removed } = isAboutTheGrid() ? ONE_NODE : sketch;
    setProps("lesson-edited", {
      data: { page, size, edges, removed, picked: sketch.picked, control, switched, serial: ++serial },
    });
  };
  const adopt = () => isAboutTheGrid() || update({ ownGraph: (shownOwn = sketch.graph), usesOwnGraph: true });
  const sketch = await Sketch.mount((hasGrown) => {
    if (state.usesOwnGraph || hasGrown) adopt();
    workOut();
  });
  const chart = new Chart("lesson-chart");
  addEventListener("lesson-worked", ({ detail: worked }) => {
    if (worked.serial !== serial) return;
    showQuestion(worked.question);
    if (isAboutTheGrid()) return;
    sketch.marks = worked.marks;
    sketch.draw();
    showControl(worked.control, (value) => {
      control = value;
      workOut();
    });
    showSwitch(worked.switch, switched, (value) => {
      switched = value;
      workOut();
    });
    showChart(chart, worked.chart);
  });

  const start = () => {
    [control, switched] = [null, false];
    shownOwn = state.usesOwnGraph ? state.ownGraph : null;
    if (isAboutTheGrid()) sketch.rest();
    else sketch.start(shownOwn ?? lessons[page].examples[example]);
    workOut();
  };
  const choose = (/** @type {number | null} */ chosen) => {
    example = chosen ?? example;
    update({ usesOwnGraph: chosen === null });
    start();
  };
  const listExamples = () => {
    const button = (/** @type {string} */ title, /** @type {number | null} */ chosen) =>
      el(
        "button",
        { onclick: () => choose(chosen), "aria-pressed": chosen === (state.usesOwnGraph ? null : example) },
        title,
      );
    const buttons = lessons[page].examples.map(({ title }, i) => button(title, i));
    fill(byId("learn-examples"), buttons, state.ownGraph && button("Yours", null));
    byId("learn-examples").hidden = byId("learn-examples").children.length < 2;
  };
  const turn = (/** @type {number} */ pages) => {
    const wanted = page + pages;
    update(wanted === lessons.length ? { view: "explore" } : { lessonPage: `${Math.max(wanted, 0)}` });
  };
  // The teacher's graph has no other state to go back to than all of its nodes.
  byId("learn-reset").onclick = () =>
    state.usesOwnGraph && state.ownGraph ? update({ ownGraph: { ...state.ownGraph, removed: [] } }) : start();
  byId("lesson-back").onclick = () => turn(-1);
  byId("lesson-next").onclick = () => turn(1);
  bindKeys(() => state.view === "learn", {
    ArrowRight: () => page + 1 < lessons.length && turn(1),
    ArrowLeft: () => turn(-1),
  });
  bindSwitch("lesson-pages", "lessonPage");
  mountOwnGraph(adopt);
  watch(["view", "lessonPage"], () => {
    if (state.view !== "learn" || page === Number(state.lessonPage)) return;
    if (page !== NO_PAGE) scrollTo(0, 0); // On a phone, the buttons are below the whole page.
    [page, example] = [Number(state.lessonPage), 0];
    setProps("lesson-page", { data: page });
    byId("lesson-back").disabled = page === 0;
    relabel(byId("lesson-next"), page === lessons.length - 1 ? "Explore" : "Next");
    byId("lesson").scrollTop = 0;
    byId("learn-tools").hidden = byId("learn-edits").hidden = isAboutTheGrid();
    showControl(null);
    showSwitch("", false);
    sketch.offerPicking(lessons[page].picks);
    showChart(chart, null);
    showQuestion(null);
    update({ lessonTool: lessons[page].tool });
    start();
    showPaper(isAboutTheGrid() ? sketch.view : null);
    listExamples();
  });
  watch(["ownGraph", "usesOwnGraph"], () => {
    if (page === NO_PAGE) return;
    if (state.usesOwnGraph && state.ownGraph !== shownOwn) start();
    listExamples();
  });
  watch(["theme"], () => page !== NO_PAGE && workOut());
}
