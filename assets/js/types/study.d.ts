// Generated from dashboard/study by `python run.py generate`. Do not edit.

export type Generated = Study | RunSettings;

export interface Study {
  network: NetworkChoice;
  question: Question;
  runs: Runs;
  changes: Changes;
  telling: Telling;
}
/**
 * `key` is what the server calls the network. An upload also has its file's name, and how that was read.
 *
 * A person's own network has a `fingerprint`, since another of the same name may number its nodes otherwise.
 */
export interface NetworkChoice {
  key: string;
  fingerprint: string;
  file: string | null;
  reading: ReadingChoices;
}
/**
 * How to read a file. See `load` for the meaning of each.
 */
export interface ReadingChoices {
  format?: string | null;
  encoding?: string | null;
  separator?: string | null;
  sheet?: string | null;
  header?: number | null;
  columns?: [string, string] | null;
  repeats?: string | null;
  keep_off?: boolean;
  /**
   * @maxItems 64
   */
  off?: string[];
  directed?: boolean | null;
  join?: string | null;
  threshold?: string | null;
  walk?: number | null;
}
/**
 * What fails and what counts. Choices that do not apply now are kept for when they do again.
 *
 * So `protected` may hold both nodes and links, and `costs` has a column for each of the two.
 */
export interface Question {
  remove: "nodes" | "links";
  measure: string;
  /**
   * @maxItems 5000000
   */
  sources: number[];
  source_column: string | null;
  demand: string | null;
  capacity: string | null;
  output_limit: string | null;
  node_capacity: string | null;
  weight: string | null;
  /**
   * @maxItems 5000000
   */
  protected: number[];
  costs: {
    [k: string]: string;
  };
}
/**
 * A run's name is that of a strategy or of one of the `own` runs. Those that are `ticked` are on screen.
 *
 * `budgets` go by their unit, such as "nodes" or "links:price", so that none is ever taken in another.
 */
export interface Runs {
  seed: number;
  goal: "curve" | "fewest" | "smallest";
  seconds: number | null;
  reinsert: boolean;
  /**
   * @maxItems 64
   */
  listed: string[];
  /**
   * @maxItems 64
   */
  ticked: string[];
  /**
   * @maxItems 32
   */
  own: OwnRun[];
  target: number | null;
  budgets: {
    [k: string]: number;
  };
}
/**
 * Removals in a given order, and the strategy that carries on from them, if any.
 */
export interface OwnRun {
  name: string;
  remove: "nodes" | "links";
  /**
   * @maxItems 5000000
   */
  order: number[];
  then: string | null;
}
/**
 * What is done to the network. `hazard` says which events are ranked, and `event` is the one that was chosen.
 */
export interface Changes {
  wantedDefence: WantedDefence | null;
  hazard: ChosenHazard | null;
  event: ChosenEvent | null;
}
/**
 * `by` is "links" to add some, and "nodes" to protect whatever fails.
 */
export interface WantedDefence {
  by: "links" | "nodes";
  budget: number;
  max_length: number | null;
  new_capacity: number | null;
}
/**
 * One of these.
 */
export interface ChosenHazard {
  radius?: number | null;
  column?: string | null;
  groups?: SentTable | null;
  valves?: SentTable | null;
}
export interface SentTable {
  name: string;
  data: string;
}
/**
 * A circle, a column's group by name, or a name with its items, which are numbered as when links fail.
 */
export interface ChosenEvent {
  circle?: [number, number, number] | null;
  name?: string;
  column?: string | null;
  of?: "nodes" | "links";
  items?: number[];
  valves?: [string, string][] | null;
}
/**
 * What is on screen. `step` may lie beyond the steps that have arrived, and `apart` is null until it is chosen.
 */
export interface Telling {
  view: "explore" | "learn" | "defend";
  shown: string;
  beside: string | null;
  step: number;
  selected: number | null;
  apart: boolean | null;
  xScale: "linear" | "log";
  yScale: "percent" | "count";
  detailTab: "why" | "cuts" | "fiedler" | "weak" | "whatif";
  weakView: "singles" | "agreed" | "areas" | "groups" | "valves";
  showsEvent: boolean;
  colourBy: string | null;
  defenceKind: "links" | "nodes";
  defenceScene: "plan" | "before" | "after";
  lessonPage: string;
  ownGraph: Sketched | null;
  usesOwnGraph: boolean;
}
/**
 * A small graph for the lessons.
 */
export interface Sketched {
  /**
   * @maxItems 64
   */
  places: number[][];
  /**
   * @maxItems 400
   */
  edges: number[][];
  names: string[];
  /**
   * @maxItems 5000000
   */
  removed: number[];
}
/**
 * Like core Settings, with the model's numbers for ids. The browser works them out from its study.
 */
export interface RunSettings {
  seed?: number;
  goal?: "curve" | "fewest" | "smallest";
  seconds?: number | null;
  reinsert?: boolean;
  remove?: "nodes" | "links";
  measure?: string;
  /**
   * @maxItems 5000000
   */
  sources?: number[];
  source_column?: string | null;
  demand?: string | null;
  capacity?: string | null;
  output_limit?: string | null;
  node_capacity?: string | null;
  weight?: string | null;
  /**
   * @maxItems 5000000
   */
  protected?: number[];
  strategy: string;
  /**
   * @maxItems 5000000
   */
  start?: number[];
  target?: number | null;
  budget?: number | null;
  cost?: string | null;
}
