// The types of the slide page. Its data come from lib/report/src/slide/slide_page.cpp.

type Point = [x: number, y: number];
type Box = [left: number, top: number, width: number, height: number];
/** In the order of a canvas transform. */
type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

interface Frame { left: number; top: number; width: number; height: number }

interface Landmark {
  image: Point;
  slide: Point;
  /** By the run, and not by a click. */
  given?: boolean;
}

/** One way in which the map can lie. A slide without a map has one, with an empty name. */
interface Way {
  name: string;
  phrase: string;
  /** The swap of x and y, and the mirrors of each. */
  steps: boolean[];
  strays: number;
  lost: number;
  labels: {region: string, unit: string, kept: boolean}[];
}

interface SlideFacts extends Frame {
  file: string;
  name: string;
  threshold: number;
  classes: string[];
  hasMap: boolean;
  isUndecided: boolean;
  ways: Way[];
  basis: {tissue: string, map: string, outlines: string, landmarks: Landmark[]};
}

type Rasters = 'measured'|'scores'|'pieces'|'outlines';
type PackedSlide = SlideFacts & Record<Rasters, string>;
type Slide = SlideFacts & Record<Rasters, Int32Array> & {index: number};

interface Marker { feature: number; mz: number; log2Fold: number; auc: number }
interface Levels { step: number; levels: string[] }

interface Run {
  format: number;
  mostClasses: number;
  highestScore: number;
  slides: PackedSlide[];
  segmentations: {basis: string, markers: Marker[][], ofPixel: string[]}[];
  /** Of the segments in the run's label table. */
  count: number;
  overviews: (Levels & {title: string})[];
  ions: (Levels & {feature: number, mz: number, low: number, high: number})[];
  /** The text of -in_edits. */
  work: string;
}

/** An empty text or null leaves what the run gave. */
interface PieceEdit { unit: string; class: string; kept: boolean|null }
interface SegmentEdit { name: string; into: number }

interface SlideWork {
  threshold: number;
  way: string;
  pieces: Record<number, PieceEdit>;
  splits: (PieceEdit & {corners: Point[]})[];
  outlines: {class: string, corners: Point[], onStain: Point[]|null}[];
  landmarks: Landmark[];
  stain: {id: string, name: string, width: number, height: number, fullWidth: number}|null;
}

type Tool = 'look'|'outline'|'erase'|'split'|'classify';

interface Work {
  count: number;
  /** By the count of segments. */
  named: Record<number, SegmentEdit[]>;
  /** Those that no file gave. */
  classes: string[];
  slides: SlideWork[];
  draft: {tool: Tool, slide: number, class: string, corners: Point[], isOnStain: boolean}|null;
  halfLandmark: {slide: number, side: 'image'|'slide', point: Point}|null;
}

interface Timeline {
  steps: {title: string, work: Work}[];
  at: number;
  /** The checksum of the work when it was last saved. */
  saved: string;
}

/** A core or section with its labels after the edits. */
interface Piece {
  slide: Slide;
  number: number;
  /** Its place among the splits; negative for one that the run found. */
  split: number;
  region: string;
  givenUnit: string;
  unit: string;
  class: string;
  kept: boolean;
  /** The user said whether to keep it. */
  isSettled: boolean;
}

/** For each cell a place in `names`, of which the first is empty. */
interface NamedCells { names: string[]; cells: Int32Array }

type Tab = 'tissue'|'pieces'|'segments'|'outlines'|'stain';
type MessageKind = 'news'|'success'|'warning'|'error';

interface View {
  tab: Tab;
  slide: number;
  showsAll: boolean;
  image: string;
  overlay: string;
  tool: Tool;
  class: string;
  /** By their numbers; 0 for none. */
  piece: number;
  segment: number;
}

/** What a Viewer shows. Its points are those of the world. */
interface Scene {
  bounds(): Box;
  paint(viewer: Viewer): void;
  /** Whether a drag draws, and does not move the picture. */
  traces(): boolean;
  /** One point for a click, and several for a drag that draws. */
  touch(points: Point[]): void;
  hover(point: Point|null): void;
}
