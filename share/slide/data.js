// What the run wrote into the page. It never changes; the user's work is in history.js.

/** @type {Run} */
const run = JSON.parse(byId('data').textContent || '');
const slides = run.slides.map(unpackSlide);
const givenClasses = [...new Set(slides.flatMap(slide => slide.classes))];

/** @param {string} text */
function bytesOf(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; ++at)
    bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/**
 * @param {string} text values and how often each repeats, in turn
 * @param {Frame} frame
 */
function expandRuns(text, {width, height}) {
  const runs = new Uint32Array(bytesOf(text).buffer);
  const cells = new Int32Array(width * height);
  for (let pair = 0, at = 0; pair < runs.length; at += runs[pair + 1], pair += 2)
    cells.fill(runs[pair], at, at + runs[pair + 1]);
  return cells;
}

/**
 * @param {string} text a level for each square of `step` pixels to a side that has a measured one
 * @param {Frame & {measured: Int32Array}} slide
 * @param {number} step
 */
function expandLevels(text, {width, measured}, step) {
  const across = Math.ceil(width / step);
  const squareOf = (/** @type {number} */ cell) =>
      Math.floor(cell / width / step) * across + Math.floor(cell % width / step);
  const isUsed = new Uint8Array(squareOf(measured.length - 1) + 1);
  measured.forEach((is, cell) => isUsed[squareOf(cell)] |= is);
  const stored = bytesOf(text);
  let next = 0;
  const squares = isUsed.map(is => is ? stored[next++] : 0);
  return measured.map((is, cell) => is ? squares[squareOf(cell)] : 0);
}

/**
 * @param {PackedSlide} packed
 * @param {number} index
 * @returns {Slide}
 */
function unpackSlide(packed, index) {
  const measured = expandRuns(packed.measured, packed);
  return {
    ...packed,
    index,
    measured,
    scores: expandLevels(packed.scores, {...packed, measured}, 1),
    pieces: expandRuns(packed.pieces, packed),
    outlines: expandRuns(packed.outlines, packed),
  };
}

/** @param {number} count */
function segmentationOf(count) { return run.segmentations.find(({markers}) => markers.length === count); }

/**
 * -1 outside the slide.
 * @param {Frame} frame
 * @param {Point} point
 */
function cellAt({left, top, width, height}, [x, y]) {
  const [column, line] = [Math.round(x) - left, Math.round(y) - top];
  return column >= 0 && line >= 0 && column < width && line < height ? line * width + column : -1;
}

/**
 * @param {Frame} frame
 * @param {number} cell
 * @returns {Point}
 */
function pointOf({left, top, width}, cell) { return [left + cell % width, top + Math.floor(cell / width)]; }

/**
 * What is slow to work out is kept under a name, until what it depends on changes.
 * @type {Map<string, {key: string, value: any}>}
 */
const remembered = new Map();

/**
 * @template Value
 * @param {string} name
 * @param {unknown} dependsOn
 * @param {() => Value} make
 * @returns {Value}
 */
function remember(name, dependsOn, make) {
  const key = JSON.stringify(dependsOn);
  let entry = remembered.get(name);
  if (!entry || entry.key !== key)
    remembered.set(name, entry = {key, value: make()});
  return entry.value;
}
