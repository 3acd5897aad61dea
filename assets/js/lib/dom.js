// Building and finding elements. Text always goes in as text nodes, never as markup.

/**
 * An element of the layout. One that Dash may not have mounted yet is waited for with `until`.
 * @template {string} Id
 * @param {Id} id
 */
export const byId = (id) =>
  /** @type {Id extends keyof ElementsById ? ElementsById[Id] : HTMLElement} */ (document.getElementById(id));

/**
 * The first of these inside an element that is known to have one.
 * @template {string} Selector
 * @param {ParentNode} parent
 * @param {Selector} selector
 */
export const inside = (parent, selector) => /** @type {ElementFor<Selector>} */ (parent.querySelector(selector));

/**
 * Changes the text of an element from Dash, which must keep the text node that React gave it.
 * @param {Node | null} element
 * @param {string} text
 */
export function relabel(element, text) {
  if (element?.firstChild) element.firstChild.nodeValue = text;
}

/** @param {HTMLCanvasElement} canvas */
export const penOf = (canvas) => /** @type {Pen} */ (canvas.getContext("2d"));

/**
 * `el("button.quiet", { onclick }, "Text")`. Names with a dash, and `role`, become attributes.
 * @template {string} Selector
 * @param {Selector} selector
 * @param {Properties} properties
 * @param {Child[]} children
 */
export function el(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role") element.setAttribute(name, `${value}`);
    else Reflect.set(element, name, value);
  }
  return /** @type {ElementFor<Selector>} */ (fill(element, ...children));
}

/** @type {(child: Child) => (Node | string)[]} */
function nodesOf(child) {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  if (typeof child === "number") return [`${child}`];
  return child ? [child] : [];
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...nodesOf(children));
  return element;
}

/**
 * @param {string} icon
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {string} extra
 */
export const iconButton = (icon, label, onclick, extra = "") =>
  el(`button.icon.icon-${icon}${extra}`, { type: "button", title: label, "aria-label": label, onclick });

/**
 * @param {string} label
 * @param {Child} control
 */
export const field = (label, control) => el("label.field", {}, el("span", {}, label), control);

/**
 * @param {Properties} properties
 * @param {string} label
 * @param {string} detail
 */
export const choice = (properties, label, detail = "") =>
  el("label.choice", {}, el("input", properties), el("span", {}, label, detail && el("small", {}, detail)));

/**
 * Gives a select these [value, text] options. It is left alone if it has them, so that an open menu stays open.
 * @param {HTMLSelectElement} select
 * @param {(string | number)[][]} options
 * @param {string | number} value
 */
export function setOptions(select, options, value) {
  const signature = JSON.stringify(options);
  if (select.dataset.options !== signature) {
    select.dataset.options = signature;
    fill(
      select,
      options.map(([key, text]) => el("option", { value: key }, text)),
    );
  }
  select.value = `${value}`;
  return select;
}

/**
 * @param {string} className
 * @param {string[]} headings
 * @param {Child} rows
 */
export function table(className, headings, rows) {
  const head = el(
    "thead",
    {},
    el(
      "tr",
      {},
      headings.map((text) => el(text ? "th" : "td", {}, text)),
    ),
  );
  return el(`table.${className}`, {}, head, el("tbody", {}, rows));
}

/**
 * Resolves with the first truthy answer. Dash mounts its components in its own time.
 * @template Found
 * @param {() => Found | Nothing} probe
 * @returns {Promise<Found>}
 */
export function until(probe) {
  return new Promise((resolve) => {
    const check = () => {
      const found = probe();
      if (found) resolve(found);
      else setTimeout(check, 20);
    };
    check();
  });
}

/**
 * @param {string} id
 * @param {object} props
 */
export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

/**
 * @param {string} id
 * @param {string} opener
 * @param {() => unknown} onOpen
 */
export function wireDialog(id, opener, onOpen) {
  const dialog = /** @type {HTMLDialogElement} */ (byId(id));
  byId(`${id}-close`).onclick = () => dialog.close();
  dialog.onmousedown = ({ target, clientX: x, clientY: y }) => {
    const box = dialog.getBoundingClientRect();
    if (target === dialog && (x < box.left || x > box.right || y < box.top || y > box.bottom)) dialog.close();
  };
  byId(opener).onclick = () => {
    onOpen();
    dialog.showModal();
  };
  return dialog;
}
