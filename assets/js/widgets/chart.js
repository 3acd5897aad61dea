// A dcc.Graph in the page's style, with a marker that moves without redrawing it.
import { colours } from "../graph/colours.js";
import { byId, el, setProps, until } from "../lib/dom.js";

const MOST_POINTS = 1500;

/**
 * The steps worth plotting: all of a short run, or else an even spread on both scales and each visible drop.
 * @param {Values} values
 */
export function plottedSteps(values) {
  if (values.length <= MOST_POINTS) return [...values.keys()];
  const steps = [0];
  const [stride, visibleDrop] = [values.length / 400, values[0] / 400];
  for (let step = 1; step < values.length; step++) {
    const last = steps[steps.length - 1];
    const drops = values[last] - values[Math.min(step + 1, values.length - 1)] > visibleDrop;
    if (drops || step - last >= Math.min(stride, last / 40) || step === values.length - 1) steps.push(step);
  }
  return steps;
}

const CONFIG = { displayModeBar: false, showTips: false };

export class Chart {
  /**
   * @param {string} id Of a chart from dashboard/widgets.py.
   * @param {(point: ChartPoint) => void} [onClick]
   */
  constructor(id, onClick) {
    this.id = id;
    this.onClick = onClick;
    /** @type {Point | null} */
    this.point = null;
    /** @type {Plot | null} */
    this.plot = null;
    /** @type {Figure | null} */
    this.figure = null;
    this.isMounted = false;
    this.marker = el("div.marker", { hidden: true });
    byId(`${id}-box`).append(this.marker);
    new ResizeObserver(() => this.render()).observe(byId(`${id}-box`));
  }

  /** Draws the latest figure, while the chart is on screen. */
  render() {
    const { clientWidth: width, clientHeight: height } = byId(`${this.id}-slot`);
    if (!this.figure || !width || !height) return;
    const figure = { data: this.figure.data, layout: { ...structuredClone(this.figure.layout), width, height } };
    if (this.plot) setProps(this.id, { figure });
    else if (!this.isMounted) this.mount(figure);
  }

  /** @param {Figure} figure */
  async mount(figure) {
    this.isMounted = true;
    const [slot, props] = [byId(`${this.id}-slot`), { figure, config: CONFIG }];
    const graph = { namespace: "dash_core_components", type: "Graph", props: { id: this.id, ...props } };
    if (slot.classList.contains("unfilled")) setProps(slot.id, { children: graph, className: "" });
    else setProps(this.id, props);
    const plot = await until(() => {
      const found = /** @type {Plot | null} */ (slot.querySelector(".js-plotly-plot"));
      return found?._fullLayout && found;
    });
    this.plot = plot;
    plot.on("plotly_afterplot", () => this.mark(this.point));
    plot.on("plotly_click", ({ points }) => this.onClick?.(points[0]));
    this.render();
    this.mark(this.point);
  }

  /**
   * @param {object[]} data
   * @param {{xaxis: Axis, yaxis: Axis, textSize?: number} & Record<string, unknown>} options
   */
  draw(data, { xaxis, yaxis, textSize = 12, ...rest }) {
    const { soft, line, card, ink, font } = colours();
    const axis = (/** @type {Axis} */ { title, ...settings }) => ({
      gridcolor: line,
      zeroline: false,
      automargin: true,
      title: { text: title, standoff: 4, font: { size: textSize } },
      ...settings,
    });
    const layout = {
      margin: { l: 10, r: 10, t: 10, b: 10 },
      font: { family: font, size: textSize, color: soft },
      paper_bgcolor: card,
      plot_bgcolor: card,
      showlegend: false,
      hovermode: "closest",
      hoverlabel: { bgcolor: card, font: { color: ink, family: font, size: 12 } },
      xaxis: axis(xaxis),
      yaxis: axis(yaxis),
      ...rest,
    };
    this.figure = { data, layout };
    this.render();
  }

  /** @param {Point | null} point */
  mark(point) {
    this.point = point;
    const { xaxis, yaxis } = this.plot?._fullLayout ?? {};
    this.marker.hidden = true;
    if (!point || !xaxis?.d2p || !yaxis) return;
    const left = xaxis.type === "log" && point.x === 0 ? 0 : xaxis.d2p(point.x);
    if (!Number.isFinite(left) || left < -1 || left > xaxis._length + 1) return;
    this.marker.hidden = false;
    Object.assign(this.marker.style, {
      left: `${xaxis._offset + left}px`,
      top: `${yaxis._offset}px`,
      height: `${yaxis._length}px`,
    });
    this.marker.style.setProperty("--dot", `${Math.max(0, Math.min(yaxis._length, yaxis.d2p(point.y)))}px`);
  }
}

/**
 * @param {string} scale
 * @param {number} most
 * @param {string} title
 * @param {number} least The first amount above 0.
 */
export function removalsAxis(scale, most, title = "Nodes removed", least = 1) {
  const end = Math.max(most, least);
  if (scale === "linear")
    return { title, type: "linear", range: [0, end * 1.02], dtick: least === 1 && end < 8 ? 1 : undefined };
  const ticks = Array.from({ length: 12 }, (_, i) => Math.floor(Math.log10(least)) + i).flatMap((power) =>
    (end > 20000 * least ? [1] : [1, 3]).map((lead) => Number(`${lead}e${power}`)),
  );
  return {
    title,
    type: "log",
    range: [Math.log10(least) - 0.06, Math.log10(Math.max(end, 2 * least)) + 0.03],
    tickvals: ticks,
    tickformat: end > 9999 ? "~s" : ",",
  };
}

/**
 * @param {string} scale
 * @param {number} size
 */
export function sizeAxis(scale, size = 100) {
  if (scale === "percent") return { range: [0, 103], ticksuffix: "%", dtick: 25, fixedrange: true };
  return { range: [0, size * 1.03], tickformat: ",", fixedrange: true };
}
