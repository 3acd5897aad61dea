// Building and finding elements. Text always goes in as text nodes, never as markup.

export const byId = (id) => document.getElementById(id);

/** `el("button.quiet", { onclick }, "Text")`. Names with a dash, and `role`, become attributes. */
export function el(selector, properties = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role") element.setAttribute(name, value);
    else element[name] = value;
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(2).filter((child) => child || child === 0));
  return element;
}

export const iconButton = (icon, label, onclick, extra = "") =>
  el(`button.icon.icon-${icon}${extra}`, { type: "button", title: label, "aria-label": label, onclick });

export const field = (label, control) => el("label.field", {}, el("span", {}, label), control);

export const choice = (properties, label, detail) =>
  el("label.choice", {}, el("input", properties), el("span", {}, label, detail && el("small", {}, detail)));

/** Gives a select these [value, text] options. It is left alone if it has them, so that an open menu stays open. */
export function setOptions(select, options, value) {
  const signature = JSON.stringify(options);
  if (select.dataset.options !== signature) {
    select.dataset.options = signature;
    fill(
      select,
      options.map(([key, text]) => el("option", { value: key }, text)),
    );
  }
  select.value = value;
  return select;
}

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

/** Resolves with the first truthy answer. Dash mounts its components in its own time. */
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

export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

export function wireDialog(id, opener, onOpen) {
  const dialog = byId(id);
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
