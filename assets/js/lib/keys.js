// The page's one handler for shortcuts.

/** @type {{applies: () => unknown, actions: Record<string, () => unknown>}[]} */
const bindings = [];

/**
 * Whether the focused control has its own use for the key.
 * @param {KeyboardEvent} event
 */
function isTyping({ target, key, ctrlKey, metaKey }) {
  if (!(target instanceof Element)) return false;
  if (key === " " && target.closest("button, input, summary")) return true;
  if (target.closest("input:not([type=checkbox]), textarea, dialog")) return true;
  return Boolean(target.closest("select")) && !ctrlKey && !metaKey;
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  if (!event.key || event.altKey || isTyping(event)) return; // Autofill sends events without a key.
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const shifted = event.shiftKey ? `Shift+${key}` : key;
  const names = event.ctrlKey || event.metaKey ? [`Ctrl+${shifted}`] : [shifted, key];
  const offered = bindings.filter(({ applies }) => applies());
  const action = names.flatMap((name) => offered.map(({ actions }) => actions[name])).find(Boolean);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation(); // Dash's slider would take a step of its own.
  action();
}

/**
 * @param {() => unknown} applies Whether these keys are in force now.
 * @param {Record<string, () => unknown>} actions By names such as "a", " ", "Shift+ArrowLeft" and "Ctrl+z", which is also ⌘Z.
 */
export function bindKeys(applies, actions) {
  if (!bindings.length) addEventListener("keydown", onKey, { capture: true });
  bindings.push({ applies, actions });
}
