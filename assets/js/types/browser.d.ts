// Elements, and the little of Dash and Plotly that the page uses.

type Child = Node | string | number | Nothing | Child[];
type Properties = Partial<GlobalEventHandlers> & Record<string, unknown>;
type ElementFor<Selector> = Selector extends `${infer Tag}.${string}`
  ? ElementFor<Tag>
  : Selector extends keyof HTMLElementTagNameMap
    ? HTMLElementTagNameMap[Selector]
    : HTMLElement;

/** The elements of Dash's layout that are more than an HTMLElement to the code. */
interface ElementsById {
  picker: HTMLDialogElement;
  settings: HTMLDialogElement;
  supply: HTMLDialogElement;
  export: HTMLDialogElement;
  "own-graph": HTMLDialogElement;
  find: HTMLInputElement;
  speed: HTMLSelectElement;
  shown: HTMLSelectElement;
  beside: HTMLSelectElement;
  "zoom-to-cut": HTMLButtonElement;
  "lesson-back": HTMLButtonElement;
  "replay-step": HTMLInputElement;
  "replay-apart": HTMLInputElement;
  "replay-attack": HTMLSelectElement;
}

type Axis = { title?: string } & Record<string, unknown>;
type Figure = { data: object[]; layout: { yaxis: { title: { text?: string } } } & Record<string, unknown> };
type ChartPoint = { x: number; data: { meta?: string } };
type DrawnAxis = { type: string; _offset: number; _length: number; d2p(value: number): number };
interface Plot extends HTMLElement {
  _fullLayout?: { xaxis?: DrawnAxis; yaxis?: DrawnAxis };
  on(event: string, react: (event: { points: ChartPoint[] }) => void): void;
}

interface Window {
  dash_clientside: { set_props(id: string, props: object): void };
  Plotly?: { toImage(figure: Figure, options: object): Promise<string> };
}
interface HTMLElement {
  _cyreg?: { cy: import("cytoscape").Core };
}
/** From `forward_to_page` in dashboard/widgets.py. */
interface WindowEventMap {
  step: CustomEvent<number>;
  "lesson-worked": CustomEvent<WorkedLesson>;
}

/** Lets the types follow `.filter(Boolean)`. */
interface Array<T> {
  filter(predicate: BooleanConstructor): Exclude<T, Nothing>[];
}
