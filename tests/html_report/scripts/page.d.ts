// What the checked scripts take from the page and from its unchecked scripts.

/** Debian has no types for D3. */
type D3 = any;
declare const d3: D3;

interface Row {
  feature: number;
  mz: number;
  z: number;
  change: number;
  significant: boolean;
  amongDetected: boolean;
}

interface Comparison {
  title: string;
  index: number;
  tested: number;
  baseline: number;
  paired: boolean;
  intervals: boolean;
  discoveries: number;
}

interface PixelMap {
  name: string;
  x: Uint32Array;
  y: Uint32Array;
  classes: Uint8Array;
  start: number;
  columns: number;
  lines: number;
  micrometres: number;
}

declare const report: {
  noun: string;
  adjusted: boolean;
  classes: string[];
  classOrder: number[];
  comparisons: Comparison[];
  /** Pairs have only the kind. */
  question: {
    kind: string; axis: string; amounts: number[]; times: number[]; events: number[];
    factors: {names: string[]; levels: number[]}[];
  };
  peaks: {mz: string; widths: string; rows: string};
  units: {count: number; names: string[]; classes: number[]; scales: string[]};
  images: {step: number; squareStep: number; squares: string; ions: Record<number, {top: number; levels: string}>};
};

interface Figure {
  svg: D3;
  header: D3;
  width: number;
  top: number;
  bottom: number;
}

type Plot = Figure&{area: D3; x: D3; y: D3};

declare const BRIGHTEST: number, NO_VALUE: number, LETTER_WIDTH: number;
declare const COLOURS: {plain: string; faint: string; ink: string};
declare let onPaper: boolean;

declare function unpack<Values>(text: string, Type: new (buffer: ArrayBuffer) => Values): Values;
declare function rowsOf(comparison: Comparison): Row[];
declare function comparesPairs(): boolean;
declare function evidenceOf(row: Row): {values: Float32Array}|null;
declare function isAskedFor(row: Row): boolean;
declare function imageMaps(): PixelMap[];

declare function brief(value: number, digits?: number): string;
declare function mzText(mz: number): string;
declare function nameOf(row: Row): string;
declare function verdictText(row: Row, comparison: Comparison): string;
declare function intensityLabel(): string;

declare function classColour(index: number): string;
declare function classKey(index: number): {label: string; colour: string};
declare function figureWidth(size: string): number;
declare function scaleAround(values: number[]): D3;
declare function draw(parent: D3, tag: string, attributes?: Record<string, string|number>): D3;
declare function addFigure(host: D3, options: object): Figure;
declare function addPlot(host: D3, options: object): Plot;
declare function drawLine(plot: Plot, points: number[][], colour: string, attributes?: object): D3;

declare function startComparison(section: D3, comparison: Comparison): void;
declare function setUpTable(section: D3, comparison: Comparison, choose: (row: Row) => void): (row: Row) => void;
declare function showDetail(host: D3, comparison: Comparison, row: Row): void;
declare function addOverview(host: D3, comparison: Comparison, reveal: (row: Row) => void): (row: Row) => void;
declare function addQualityFigures(host: D3): void;

/** Firefox writes this to its standard output. */
declare const dump: undefined|((text: string) => void);
