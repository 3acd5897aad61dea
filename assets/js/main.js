// Starts the page once Dash has laid it out.
import { mountDefend } from "./defend/index.js";
import { mountLearn } from "./learn/index.js";
import { mountExplore } from "./explore/index.js";
import { call } from "./lib/api.js";
import { byId, fill, until } from "./lib/dom.js";
import { complain } from "./lib/messages.js";
import { bindSwitch, state, watch } from "./model/state.js";
import { returnToPlace } from "./shell/address.js";
import { mountExport } from "./shell/export.js";
import { mountPicker } from "./shell/picker.js";
import { applyTheme, mountTheme } from "./shell/theme.js";
import { mountUpload } from "./shell/upload.js";

applyTheme();
await until(() => byId("messages") && window.dash_clientside?.set_props);
addEventListener("error", ({ error }) => error && complain(error));
addEventListener("unhandledrejection", ({ reason }) => complain(reason));
try {
  state.catalog = await call("catalog");
  mountTheme();
  mountPicker();
  mountUpload();
  mountExport();
  await Promise.all([mountExplore(), mountLearn(), mountDefend()]);
  bindSwitch("views", "view", "");
  watch(["view"], () => (document.body.dataset.view = state.view));
  await returnToPlace();
} catch (error) {
  fill(byId("busy"));
  complain(error);
}
