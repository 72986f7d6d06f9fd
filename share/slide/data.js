// Unpacks what the program wrote into the page, and keeps the user's corrections.

const slide = JSON.parse(document.getElementById('data').textContent);
const byId = id => document.getElementById(id);

function expandRuns(text, Type) {
  const runs = new Uint32Array(Uint8Array.from(atob(text), letter => letter.charCodeAt(0)).buffer);
  const cells = new Type(slide.width * slide.height);
  for (let run = 0, at = 0; run < runs.length; at += runs[run + 1], run += 2)
    cells.fill(runs[run], at, at + runs[run + 1]);
  return cells;
}

const measured = expandRuns(slide.measured, Uint8Array);
const coreOfPixel = expandRuns(slide.coreOfPixel, Uint32Array);
const givenClassOfPixel = expandRuns(slide.classOfPixel, Uint8Array);

const state = {
  /** Null while the user has yet to choose. */
  naming: slide.undecided ? null : slide.namings[0],
  /** By core, what was typed over its `region`, `unit` and `kept`. */
  edits: slide.cores.map(() => ({})),
  /** Each has a `name` and `corners`, in imzML coordinates. */
  drawn: [],
  classes: slide.classes,
  classOfPixel: givenClassOfPixel,
  chosen: -1,
};

function labelOf(core) {
  const [region, unit] = state.naming ? state.naming.labels[core] : ['', ''];
  const label = {region, unit, ...state.edits[core]};
  return {kept: label.unit !== '', ...label, region: label.region || `core ${core + 1}`};
}

/** -1 outside the slide. */
function cellAt([x, y]) {
  const [column, line] = [Math.round(x) - slide.left, Math.round(y) - slide.top];
  return column >= 0 && line >= 0 && column < slide.width && line < slide.height ?
      line * slide.width + column :
      -1;
}

function fillPolygon(cells, corners, value) {
  for (let line = 0; line < slide.height; ++line) {
    const y = line + slide.top;
    const edges = corners.flatMap(([x0, y0], i) => {
      const [x1, y1] = corners[(i + 1) % corners.length];
      return (y0 <= y) === (y1 <= y) ? [] : [x0 + (y - y0) / (y1 - y0) * (x1 - x0)];
    });
    const cuts =
        edges.map(x => Math.min(Math.max(Math.ceil(x) - slide.left, 0), slide.width)).sort((a, b) => a - b);
    for (let cut = 0; cut + 1 < cuts.length; cut += 2)
      cells.fill(value, line * slide.width + cuts[cut], line * slide.width + cuts[cut + 1]);
  }
}

/** A later region lies over the earlier ones. */
function applyDrawnRegions() {
  state.classes = [...new Set([...slide.classes, ...state.drawn.map(region => region.name)])];
  state.classOfPixel = givenClassOfPixel.slice();
  for (const {name, corners} of state.drawn)
    fillPolygon(state.classOfPixel, corners, state.classes.indexOf(name) + 1);
}
