// What the server sends, as dashboard/server/wire.py writes it. `Packed` is for `unpack`.

type Packed = string;
type Remove = "nodes" | "links";

/** The templates of core/measures/words.py. */
type Words = Record<string, string> & {
  figures: [id: string, label: string][];
  keys: Record<string, string>;
  places: Record<string, string>;
};

interface Strategy {
  title: string;
  summary: string;
  reason?: string;
  searches?: boolean;
  aims?: boolean;
  weighs?: boolean;
  isGiven?: boolean;
  links?: { summary: string; reason: string } | null;
  light: string;
  dark: string;
  dash: string;
}
type GeneratorParameter = { label: string; default: number; least: number; most: number; whole: boolean };
type Dataset = { title: string; description: string; credit: string; use: string };
interface Catalog {
  strategies: Record<string, Strategy>;
  defaultStrategies: string[];
  measures: Record<
    string,
    { title: string; options: (keyof Settings)[]; findsWorstCases: boolean; variantOf: string; words: Words }
  >;
  datasets: Record<string, Dataset>;
  generators: Record<string, { title: string; description: string; parameters: Record<string, GeneratorParameter> }>;
  lessons: {
    name: string;
    tool: string;
    picks: [count: number, label: string] | null;
    examples: { title: string; places: number[][]; edges: number[][] }[];
  }[];
  opening: string;
  mostBytes: number;
  token: string | null;
}

type Outlines = { lengths: number[]; points: Packed };
type Basemap = { land: Outlines; borders: Outlines };
type Alternative = { action: string; choices: ReadingChoices };
type Remedy = { case: string; choices: ReadingChoices };
/** What is known of a network beside its nodes and links. A sketch and a report have little of it. */
interface NetworkFacts {
  key: string;
  title: string;
  about: string;
  notes: string[];
  alternatives: Alternative[];
  hasBasemap: boolean;
  basemap: Basemap | null;
  located: boolean;
  geographic: boolean;
  linkLength: number | null;
  usualMeasure: string;
  /** The one that it opens with. */
  study: Study;
  isTable: boolean;
  hasRepeats: boolean;
  hasSources: boolean;
  isUtility: boolean;
  columns: Record<string, string[]>;
  linkColumns: string[];
  groupColumns: string[];
  likelyCapacity: string | null;
  hasLimits: boolean;
  plainModel: ModelFacts | null;
  saved: Saved | null;
  source: Source;
}
type Listed<List> = { ends: List; edges: List; oneWay: List; labels: string[]; names: string[] };
type NetworkParts<List, Places> = Partial<NetworkFacts> & {
  ids: string[];
  labels?: string[] | null;
  edges: List;
  places: Places;
  listed?: Listed<List> | null;
};
type NetworkPayload = NetworkParts<Packed, Packed>;

type ModelOutline = { remove: string; measure: string; words: Words; findsWorstCases: boolean };
interface ModelFacts extends ModelOutline {
  whole: number;
  stranded: number;
  scale: number;
  unit: string;
  notes: string[];
  assumptions: string;
  limits: string;
  newCapacity: number | null;
  arrays: Record<string, Packed>;
  costs?: { units: Packed; scale: number; notes: string[] } | null;
}

interface CutOf<List> {
  lambda2: number;
  edgeCount: number;
  candidateCount: number;
  tied: number;
  decidedBy: "score" | "eigenvalue" | "order";
  edges: List;
  candidates: List;
  scores: List;
}
type Band = { orders: number; steps: number[]; low: number[]; mean: number[]; high: number[] };
interface RunFacts {
  stopped: string;
  progress: number;
  notes: string[];
  removals_to: Record<string, number | null>;
  /** Without costs, the same. */
  cost_to: Record<string, number | null>;
  unavailable: Record<string, string>;
  area?: number | null;
  robustness?: number | null;
  guarantee?: string;
  isSampled?: boolean;
  floors?: number[] | null;
  grain?: number;
  band?: Band | null;
}
/** Of a job that failed to start, this is all that comes. */
type JobNews = { done?: boolean; error?: string | null };
interface RunNews extends RunFacts, JobNews {
  from: number;
  revision?: number;
  order: Packed;
  largest: Packed;
  left: Packed;
  cuts: Record<string, CutOf<Packed>>;
}

interface Answer {
  record: { target: number; protected: number[]; order: number[] | null; at_least: number | null };
  limit: number;
  sentence: string;
  /** For when a run finds a cheaper attack. The second has {most}. */
  ifBeaten: { atTheBound: string; aboveIt: string };
  basis: string;
  isFinal: boolean;
}
type VerdictNews = JobNews & { answers: Answer[]; worstFound?: Packed; progress?: number };

type WorstShares = { failures?: number; spent?: number; before: number; after?: number }[];
interface DefenceNews extends JobNews {
  by: string;
  additions: number[][];
  lengths: number[];
  newCapacity?: number | null;
  attacks: (RunNews & { spent: Packed })[];
  progress: number;
  stage?: string;
  sentence?: string;
  guarantee?: string;
  finding?: string;
  hasRange?: boolean;
  figures?: string[];
  halving?: unknown;
  worst?: [number, string, string][];
  worstShares?: WorstShares;
  worstSets?: number[][] | null;
  settings?: RunSettings | null;
  record?: { budget: number; max_length: number | null } | null;
}

interface Saved {
  runs: Record<string, { settings: RunSettings; news: RunNews }>;
  verdicts: Answer[];
  worstFound: Packed;
  band: unknown;
  defence: DefenceNews | null;
}

type SinglePoint = { rank: number; item: number; lost: number; count: number; who: string };
type Singles = { total: number; matching: number; rows: SinglePoint[]; sentence: string };
type EventRow = Record<"rank" | "lost" | "there" | "beyond", number> & {
  label: string;
  name: string;
  extent: string;
  event: ChosenEvent;
};
interface RankedEvents {
  kind: string;
  total: number;
  matching: number;
  rows: EventRow[];
  sentence: string;
  two: string;
  doubt: string;
  isExact: boolean;
  assumptions: string;
  notes: string[];
}
interface GroundFacts {
  positions: Packed;
  earth: number | null;
  west: number;
  centre: number[];
  scale: number;
  edge: number;
  rounding: number;
}
type GroupFacts = { names: string[]; sizes: Packed; items: Packed };
interface TablePreview {
  rows: [line: number, cells: string[]][];
  sheets: string[];
  sheet: string | null;
  header: number | null;
  ends: number[] | null;
}

type LessonControl = { label: string; least: number; most: number; step: number; value: number };
type LessonQuestion = { prompt: string; options: string[]; answer: string; because: string };
interface LessonSeries {
  x: string;
  y: string;
  values: number[];
  marked: boolean[];
  threshold?: number | null;
  bounds?: number[];
  names?: string[];
}
interface LessonMarks {
  cut?: number[];
  candidates?: number[];
  ringed?: number[];
  next?: number;
  nodes?: number[];
  values?: number[];
  tree?: number[];
  places?: number[][];
  weighted?: [first: number, second: number, weight: number];
  heated?: number;
}
interface WorkedLesson {
  serial: number;
  marks: LessonMarks;
  control: LessonControl | null;
  switch: string;
  question: LessonQuestion | null;
  chart: LessonSeries | null;
}

/** The answer of each JSON route. */
interface Answers {
  catalog: Catalog;
  network: NetworkPayload & { study: Study };
  study: { study: Study; leftOut: string[] };
  basemap: Basemap;
  model: ModelFacts | { fault: string; isAboutCosts: boolean };
  singles: Singles;
  events: { job: string };
  "events/rows": RankedEvents;
  ground: GroundFacts;
  groups: GroupFacts;
  run: { job: string };
  verdict: { job: string };
  defend: { job: string };
  poll: Record<string, JobNews & { missing?: boolean }>;
  release: object;
  cut: { cut: CutOf<Packed> | null; nodes: Packed; fiedler: Packed };
  upload: { key: string };
  preview: { table?: TablePreview };
  [view: `view/${string}`]: object[];
}
