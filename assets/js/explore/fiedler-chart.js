// The Fiedler vector of the step on screen, sorted.
import { colours } from "../graph/colours.js";
import { Chart } from "../widgets/chart.js";
import { state, watch } from "../model/state.js";

const MOST_POINTS = 600;

export function mountFiedlerChart() {
  const chart = new Chart("fiedler-chart");
  /** @type {Frame | null} */
  let drawnFrame = null;
  watch(["frame"], () => {
    if (state.detailTab !== "fiedler" || drawnFrame === state.frame) return;
    drawnFrame = state.frame;
    const sorted = state.frame.fiedler?.toSorted() ?? [];
    const points = Math.min(sorted.length, MOST_POINTS);
    const ranks = Array.from({ length: points }, (_, i) => Math.round((i * (sorted.length - 1)) / (points - 1)));
    /**
     * @param {boolean} isPositive
     * @param {string} color
     * @param {string} symbol
     */
    const side = (isPositive, color, symbol) => {
      const own = ranks.filter((rank) => sorted[rank] > 0 === isPositive);
      const marker = { color, symbol, size: points > 100 ? 4 : 7 };
      const name = isPositive ? "Positive" : "Negative";
      return {
        name,
        x: own.map((rank) => rank + 1),
        y: own.map((rank) => sorted[rank]),
        mode: "markers",
        marker,
        hoverinfo: "y",
      };
    };
    const { sideA, sideB, cut } = colours();
    chart.draw([side(false, sideB, "square"), side(true, sideA, "circle")], {
      xaxis: { title: "Nodes of the largest component, by value" },
      yaxis: { title: "Fiedler value", zeroline: true, zerolinecolor: cut },
    });
  });
}
