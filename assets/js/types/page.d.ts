// The types that several folders share. Every file can name them without an import.

type Network = import("../model/network.js").Network;
type Model = import("../model/model.js").Model;
type Run = import("../model/run.js").Run;
type Job = import("../lib/jobs.js").Job;
type Sketched = import("../model/sketched.js").Sketched;

type Numbers = number[] | Int32Array;
type Values = number[] | Int32Array | Float32Array | Float64Array;
type Point = { x: number; y: number };
type Cut = CutOf<Int32Array>;
/** A bundled or generated network has a key, and a person's own has a file. */
type Source = { key?: string; file?: File; nodes?: File | null; also?: File[]; choices?: ReadingChoices };

interface Settings {
  target: number;
  budget: number | null;
  seed: number;
  protected: number[];
  goal: "curve" | "fewest" | "smallest";
  seconds: number | null;
  reinsert: boolean;
  remove: Remove;
  measure: string;
  sources: number[];
  source_column: string | null;
  demand: string | null;
  capacity: string | null;
  output_limit: string | null;
  node_capacity: string | null;
  cost: string | null;
  weight: string | null;
}
type RunSettings = Partial<Settings> & { strategy: string; start?: number[] };
type Verdict = VerdictNews & { asked: string; network: Network; job?: Job };
type Defence = DefenceNews & { job?: Job };

/** In the file's coordinates. On a map, the radius is in kilometres. */
type Circle = [x: number, y: number, radius: number];
/** As in dashboard/events.py. A hazard is one of its four, and says which events are ranked. */
type SentTable = { name: string; data: string };
type Hazard = { radius?: number; column?: string; groups?: SentTable; valves?: SentTable };
interface ChosenEvent {
  circle?: Circle;
  name?: string;
  column?: string;
  of?: Remove;
  items?: number[];
  valves?: [link: string, node: string][];
}
type Strike = NonNullable<ReturnType<typeof import("../model/event.js").strike>>;

interface State {
  /** These four are null until the page has opened its first network. */
  catalog: Catalog;
  network: Network;
  model: Model;
  frame: Frame;

  theme: "light" | "dark";
  view: string;
  presenting: boolean;
  technical: boolean;
  scene: number;
  /** Whether detached pieces are pulled away. Null leaves it to `isApart`. */
  apart: boolean | null;
  basemap: Basemap | null;
  settings: Settings;
  listed: string[];
  ticked: string[];
  runs: Map<string, Run>;
  /** Only a signal, that `cutAt` knows more. */
  fetchedCuts: null;
  shown: string;
  beside: string | null;
  /** The items removed by hand, and the strategy that carries on from them, if any. */
  yours: { removed: number[]; then: string | null };
  verdict: Verdict | null;
  /** The attack that was picked from the verdict, which is shown as the run "verdict". */
  played: number[];
  defence: Defence | null;
  defenceKind: string;
  defenceScene: string;
  lessonPage: string;
  lessonTool: string;
  ownGraph: Sketched | null;
  usesOwnGraph: boolean;
  /** May lie beyond the steps that have arrived. `position` gives the step on screen. */
  step: number;
  playing: boolean;
  selected: number | null;
  /** A single failure that is shown in place of the run. */
  alone: number | null;
  hazard: Hazard | null;
  /** It stays chosen, for the story and the report, when the graph goes back to the run. */
  event: ChosenEvent | null;
  showsEvent: boolean;
  /** What the event on screen does. */
  strike: Strike | null;
  colourBy: string | null;
  /** Only a signal, that the network's ground or groups have arrived. */
  fetchedPlaces: null;
  xScale: string;
  yScale: string;
  detailTab: string;
  weakView: string;
  pickerTab: string;
}
type Changed = Set<keyof State>;

/** One step, with what a view has added for the painter. */
type Frame = ReturnType<typeof import("../model/frame.js").deriveFrame> & {
  shades?: Uint8Array;
  places?: Float32Array;
  isStruck?: boolean;
  outline?: Point[];
  fiedler?: Float32Array;
  next?: number;
  selected?: number | null;
  partners?: number[];
  pointed?: number[];
  guarded?: number[];
  named?: number[];
  addedLinks?: number[];
  tree?: number[];
  weighted?: [first: number, second: number, weight: number];
  /** For an audience. */
  bold?: boolean;
};
type Viewport = { zoom: number; pan: Point; width: number; height: number; ratio: number };
/** A frame, projected on the screen. */
interface Projection {
  network: Network;
  frame: Frame;
  shades: Uint8Array;
  xy: Float32Array;
  inView: Uint8Array;
  visible: Int32Array;
  radius: number;
  width: number;
  height: number;
  zoom: number;
  pan: Point;
  ratio: number;
  textSize: number;
  backdrop: import("../graph/backdrop.js").Backdrop;
}
type Pen = CanvasRenderingContext2D;
type Nothing = false | 0 | "" | null | undefined;
