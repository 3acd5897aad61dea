// The Explore view.
import { bindSwitch } from "../widgets/switch.js";
import { mountComparison } from "./comparison.js";
import { mountCurves } from "./curves.js";
import { mountCutCharts } from "./cut-charts.js";
import { mountEvents } from "./event-bar.js";
import { mountFiedlerChart } from "./fiedler-chart.js";
import { mountPresenting } from "./presenting.js";
import { mountWhatIf } from "./what-if.js";
import { mountGoal } from "./goal.js";
import { mountNodeCard } from "./node-card.js";
import { mountPlayer } from "./player.js";
import { mountSettings } from "./settings.js";
import { mountWeakPoints } from "./weak-points.js";
import { mountSources } from "./sources.js";
import { mountStage } from "./stage.js";
import { mountVerdict } from "./verdict.js";
import { mountWhy } from "./why.js";

export async function mountExplore() {
  await mountStage();
  bindSwitch("detail-tab", "detailTab", "detail-");
  const together = mountEvents(); // Before the player, whose arrow keys the storm takes while it has the focus.
  mountPlayer();
  mountCurves();
  mountCutCharts();
  mountComparison();
  mountVerdict();
  mountGoal();
  mountWhy();
  mountWeakPoints();
  mountSources();
  mountFiedlerChart();
  mountWhatIf(together);
  mountPresenting();
  mountNodeCard();
  mountSettings();
}
