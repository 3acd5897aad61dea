// Starts the page once Dash has laid it out.
import { mountExplore } from "./explore/index.js";
import { call } from "./lib/api.js";
import { byId, fill, until } from "./lib/dom.js";
import { complain } from "./lib/messages.js";
import { update } from "./model/state.js";
import { mountStory } from "./story/index.js";
import { returnToStudy } from "./sync/address.js";
import "./sync/defence.js";
import { mountChoices } from "./shell/choices.js";
import { mountExport } from "./shell/export.js";
import { mountPicker } from "./shell/picker.js";
import { applyTheme, mountTheme } from "./shell/theme.js";
import { mountUpload } from "./shell/upload.js";
import { mountViews } from "./shell/views.js";

applyTheme();
const catalog = call("catalog");
catalog.catch(() => {}); // Reported below, once there is a page to say it on.
await until(() => byId("messages") && window.dash_clientside?.set_props);
addEventListener("error", ({ error }) => error && complain(error));
addEventListener("unhandledrejection", ({ reason }) => complain(reason));
// In a notebook's frame, Cytoscape swallows the click that would bring the keyboard here.
addEventListener("pointerdown", () => window.focus(), true);
try {
  update({ catalog: await catalog });
  mountTheme();
  mountChoices();
  mountPicker();
  mountUpload();
  mountExport();
  await mountExplore();
  mountStory();
  mountViews();
  await returnToStudy();
} catch (error) {
  fill(byId("busy"));
  complain(error);
}
