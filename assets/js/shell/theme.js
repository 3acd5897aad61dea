// Light or dark: the system's choice, until the person makes their own.
import { byId } from "../lib/dom.js";
import { recall, remember } from "../lib/storage.js";
import { state, update } from "../model/state.js";

const system = matchMedia("(prefers-color-scheme: dark)");

export function applyTheme(theme = recall("localStorage", "theme")) {
  if (theme !== "light" && theme !== "dark") return applyTheme(system.matches ? "dark" : "light");
  document.documentElement.dataset.theme = theme;
  return update({ theme });
}

export function mountTheme() {
  system.onchange = () => applyTheme();
  byId("theme").onclick = () => {
    applyTheme(state.theme === "dark" ? "light" : "dark");
    remember("localStorage", "theme", state.theme);
  };
}
