// Telling the person that something is under way or went wrong.
import { byId, el, iconButton } from "./dom.js";

/** @param {string} text */
export function tell(text, { bad = false, seconds = 6 } = {}) {
  const box = byId("messages");
  const note =
    [...box.children].find((child) => child.textContent === text) ?? el(bad ? "div.notice.bad" : "div.notice");
  note.replaceChildren(
    text,
    iconButton("close", "Dismiss", () => note.remove(), ".quiet"),
  );
  box.append(note);
  if (box.children.length > 3) box.firstChild?.remove();
  if (!bad) setTimeout(() => note.remove(), 1000 * seconds);
  return note;
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {unknown} error Or a text. */
export const complain = (error) => tell(messageOf(error), { bad: true });

export const clearMessages = () => byId("messages").replaceChildren();

let waiting = 0;

/**
 * @template Result
 * @param {string} text
 * @param {() => Promise<Result>} work
 */
export async function whileBusy(text, work) {
  waiting++;
  byId("busy").textContent = text;
  try {
    return await work();
  } finally {
    if (--waiting === 0) byId("busy").textContent = "";
  }
}
