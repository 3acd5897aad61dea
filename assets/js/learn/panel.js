// The parts of a lesson's page that respond to the student: the slider, the chart and the question.
import { colours } from "../graph/colours.js";
import { byId, choice, el, fill, inside } from "../lib/dom.js";

/**
 * @param {LessonControl | null} control
 * @param {(value: number) => void} [onChange]
 */
export function showControl(control, onChange) {
  const box = byId("lesson-control");
  if (!control) return fill(box);
  const { label, least: min, most: max, step, value } = control;
  // The slider is kept while it is dragged.
  if (box.querySelector("span")?.textContent !== label) {
    fill(box, el("label", {}, el("span", {}, label), el("input", { type: "range" }), el("output")));
  }
  const [input, output] = [inside(box, "input"), inside(box, "output")];
  Object.assign(input, { min, max, step });
  input.value = output.value = `${value}`;
  input.oninput = () => {
    output.value = input.value;
    onChange?.(input.valueAsNumber);
  };
  return box;
}

/**
 * @param {string} label Empty for none.
 * @param {boolean} checked
 * @param {(checked: boolean) => void} [onChange]
 */
export function showSwitch(label, checked, onChange) {
  const box = byId("lesson-switch");
  if (box.textContent !== label) fill(box, label && choice({ type: "checkbox" }, label));
  const input = box.querySelector("input");
  if (input) Object.assign(input, { checked, onchange: () => onChange?.(input.checked) });
}

/**
 * @param {import("../widgets/chart.js").Chart} chart
 * @param {LessonSeries | null} series
 */
export function showChart(chart, series) {
  byId("lesson-chart-box").hidden = !series;
  if (!series) return;
  const {
    values,
    marked,
    threshold,
    bounds = [threshold ?? []].flat(),
    names = values.map((_, i) => `${i + 1}`),
  } = series;
  const { sideA, sideB, cut } = colours();
  const marker = {
    size: values.length > 30 ? 7 : 12,
    color: marked.map((is) => (is ? sideB : sideA)),
    symbol: marked.map((is) => (is ? "square" : "circle")),
  };
  const line = (/** @type {number} */ y) => ({
    type: "line",
    xref: "paper",
    x0: 0,
    x1: 1,
    y0: y,
    y1: y,
    line: { color: cut, width: 2 },
  });
  chart.draw(
    [
      {
        name: series.y,
        x: names,
        y: values,
        mode: "markers",
        marker,
        cliponaxis: false,
        hovertemplate: "%{y:.3f}<extra></extra>",
      },
    ],
    {
      xaxis: { title: series.x, type: "category", fixedrange: true },
      yaxis: { title: series.y, fixedrange: true },
      shapes: bounds.map(line),
      textSize: 14,
    },
  );
}

/** @param {LessonQuestion | null} question */
export function showQuestion(question) {
  const box = byId("lesson-question");
  const signature = JSON.stringify(question);
  if (box.dataset.question === signature) return;
  box.dataset.question = signature;
  if (!question) return void fill(box);
  const { prompt, options, answer, because } = question;
  const verdict = el("p", { id: "lesson-verdict" });
  const reveal = (/** @type {string} */ guess) => {
    for (const button of buttons)
      button.className = button.value === answer ? "right" : button.value === guess ? "wrong" : "";
    fill(verdict, el("strong", {}, guess === answer ? "Right. " : `The answer: ${answer}. `), because);
  };
  const buttons = options.map((value) => el("button", { value, onclick: () => reveal(value) }, value));
  fill(box, el("p", {}, el("strong", {}, "Predict. "), prompt), el("div.row", {}, buttons), verdict);
}
