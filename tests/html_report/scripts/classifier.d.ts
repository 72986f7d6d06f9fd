// What the classifier's page holds, and what its scripts take from the report's unchecked ones.

interface AccuracyBar {
  label: string;
  value: number;
  low: number;
  high: number;
}

interface RocCurve {
  points: number[][];
  area: number;
}

interface CalibrationBin {
  stated: number;
  observed: number;
  share: number;
}

interface ClassMap {
  name: string;
  x: string;
  y: string;
  classes: string;
  percents: string;
  units: {name: string; x: number; y: number}[];
}

interface ClassifierData {
  accuracies?: AccuracyBar[];
  curves?: RocCurve[];
  calibration?: CalibrationBin[];
  maps?: ClassMap[];
}

declare function drawLine(plot: object, points: number[][], colour: string, attributes?: object): D3;
declare function drawRule(plot: object, at: {x?: number; y?: number}): void;
