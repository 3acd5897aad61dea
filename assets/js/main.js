// Starts the page once Dash has laid it out.
import { mountExplore } from "./explore/index.js";
import { call } from "./lib/api.js";
import { byId, fill, until } from "./lib/dom.js";
import { complain } from "./lib/messages.js";
import { openByKey } from "./model/runs.js";
import { state } from "./model/state.js";
import { mountPicker } from "./shell/picker.js";
import { applyTheme, mountTheme } from "./shell/theme.js";

applyTheme();
await until(() => byId("messages") && window.dash_clientside?.set_props);
addEventListener("error", ({ error }) => error && complain(error));
addEventListener("unhandledrejection", ({ reason }) => complain(reason));
try {
  state.catalog = await call("catalog");
  mountTheme();
  mountPicker();
  await mountExplore();
  await openByKey(state.catalog.opening);
} catch (error) {
  fill(byId("busy"));
  complain(error);
}
