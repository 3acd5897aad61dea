// Light or dark: the system's choice, until the person makes their own.
import { byId } from "../lib/dom.js";
import { recall, remember } from "../lib/storage.js";
import { state, update } from "../model/state.js";

const system = matchMedia("(prefers-color-scheme: dark)");

/** @param {unknown} choice */
export function applyTheme(choice = recall("localStorage", "theme")) {
  const usual = system.matches ? "dark" : "light";
  const theme = choice === "light" || choice === "dark" ? choice : usual;
  document.documentElement.dataset.theme = theme;
  update({ theme });
}

export function mountTheme() {
  system.onchange = () => applyTheme();
  byId("theme").onclick = () => {
    applyTheme(state.theme === "dark" ? "light" : "dark");
    remember("localStorage", "theme", state.theme);
  };
}
