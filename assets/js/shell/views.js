// Switching between the views. Learn and Defend are fetched and mounted when they are first opened.
import { call } from "../lib/api.js";
import { setProps } from "../lib/dom.js";
import { complain } from "../lib/messages.js";
import { catchingUp, state, watch } from "../model/state.js";
import { bindSwitch } from "../widgets/switch.js";

/** @type {Map<string, () => Promise<() => Promise<void>>>} */
const unopened = new Map([
  ["learn", async () => (await import("../learn/index.js")).mountLearn],
  ["defend", async () => (await import("../defend/index.js")).mountDefend],
]);

/** @param {string} name */
async function open(name) {
  const fetchMount = unopened.get(name);
  if (!fetchMount) return;
  unopened.delete(name);
  try {
    const [mount, children] = await Promise.all([fetchMount(), call(`view/${name}`)]);
    setProps(name, { children });
    await catchingUp(mount);
  } catch (error) {
    unopened.set(name, fetchMount);
    complain(error);
  }
}

export function mountViews() {
  bindSwitch("views", "view", "");
  watch(["view"], () => {
    document.body.dataset.view = state.view;
    open(state.view);
  });
}
