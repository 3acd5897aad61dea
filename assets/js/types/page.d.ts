// The types that several folders share. Every file can name them without an import.

type Network = import("../model/network.js").Network;
type Model = import("../model/model.js").Model;
type Run = import("../model/run.js").Run;
type Job = import("../lib/jobs.js").Job;
type Results = import("../model/results.js").Results;
type Study = import("./study.js").Study;
type Sketched = import("./study.js").Sketched;
type RunSettings = import("./study.js").RunSettings;
type WantedDefence = import("./study.js").WantedDefence;
type ReadingChoices = import("./study.js").ReadingChoices;
type Hazard = import("./study.js").ChosenHazard;
type ChosenEvent = import("./study.js").ChosenEvent;

type Numbers = number[] | Int32Array;
type Values = number[] | Int32Array | Float32Array | Float64Array;
type Point = { x: number; y: number };
type Cut = CutOf<Int32Array>;
/** A bundled or generated network has a key, and a person's own has a file, or the `base` key of the server's copy. */
type Source = {
  key?: string;
  file?: File;
  base?: string;
  nodes?: File | null;
  also?: File[];
  choices?: ReadingChoices;
};
/** What a link or a reload asks for. The fields are those of a study, and are not checked yet. */
type Linked = { key: string | null; file: string | null; reading: ReadingChoices; fields: object };

/** The study's choices, as they apply to what fails now. */
type Settings = Required<Omit<RunSettings, "strategy" | "start">>;
type Scenario = Pick<Settings, "remove" | "measure"> & Partial<Settings>;
type Verdict = VerdictNews & { job?: Job };
/** `study` is the one that it was asked for in. */
type Defence = DefenceNews & { study: Study; job?: Job };

/** In the file's coordinates. On a map, the radius is in kilometres. */
type Circle = [x: number, y: number, radius: number];
type Strike = NonNullable<ReturnType<typeof import("../model/event.js").strike>>;

/** What passes with the moment, so that no link or reload keeps it. */
interface Passing {
  /** These three are null until the page has opened its first network. */
  catalog: Catalog;
  network: Network;
  frame: Frame;
  theme: "light" | "dark";
  presenting: boolean;
  technical: boolean;
  scene: number;
  basemap: Basemap | null;
  /** Only a signal, that `cutAt` knows more. */
  fetchedCuts: null;
  /** Only a signal, that the network's ground or groups have arrived. */
  fetchedPlaces: null;
  lessonTool: string;
  playing: boolean;
  /** A single failure that is shown in place of the run. */
  alone: number | null;
  /** What the event on screen does. */
  strike: Strike | null;
  pickerTab: string;
}
/** What follows from the study, and so cannot be set. */
interface Derived {
  settings: Settings;
  inputs: ReturnType<typeof import("../model/study.js").inputsOf>;
  /** The names of the runs that apply to what fails now. */
  listed: string[];
  ticked: string[];
  model: Model;
  /** Those that are ticked and have begun. */
  runs: ReadonlyMap<string, Run>;
  verdict: Verdict | null;
  defence: Defence | null;
}
type Settable = Passing & { study: Study } & Study["changes"] & Study["telling"];
type Patch = Partial<Settable>;
type State = Settable & Derived;
type Changed = Set<keyof State>;

/** One step, with what a view has added for the painter. */
type Frame = ReturnType<typeof import("../model/frame.js").deriveFrame> & {
  shades?: Uint8Array;
  places?: Float32Array;
  isStruck?: boolean;
  outline?: Point[] | null;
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
