// The file of the work. lib/slide/src/set/read_edits.cpp reads it too.

const WORK_FORMAT = 'MultiPFA slide edits';

/**
 * A pixel in the middle of a piece, by which it is known again if another run numbers it differently.
 * @param {Slide} slide
 * @param {number} number
 */
function anchorOf(slide, number) {
  const cells = remember(`anchors ${slide.index}`, 0, () => {
    const all = [0, ...slide.ways[0].labels].map(() => /** @type {number[]} */ ([]));
    slide.pieces.forEach((own, cell) => own > 0 && all[own].push(cell));
    return all.map(own => own[own.length >> 1] || 0);
  });
  return pointOf(slide, cells[number]);
}

/** @param {Frame} frame */
function frameNumbers({left, top, width, height}) { return [left, top, width, height]; }

function workText() {
  const {count, named, classes} = work();
  const saved = {
    format: WORK_FORMAT,
    format_version: run.format,
    classes,
    segments: {count, basis: (segmentationOf(count) || {basis: ''}).basis, named},
    slides: slides.map(slide => {
      const pieces = Object.entries(workOn(slide).pieces)
                         .map(([number, own]) => [number, {...own, at: anchorOf(slide, Number(number))}]);
      return {
        file: slide.file,
        frame: frameNumbers(slide),
        basis: slide.basis,
        ...workOn(slide),
        pieces: Object.fromEntries(pieces)
      };
    }),
  };
  return `${JSON.stringify(saved)}\n`;
}

/**
 * @template Value
 * @param {Value} value
 * @param {boolean} isSound
 */
function sound(value, isSound) {
  if (!isSound)
    throw new TypeError('damaged');
  return value;
}

/**
 * Each gives a checked copy of a part of the file, or throws.
 * @type {Record<string, (saved: any, most?: any) => any>}
 */
const readPart = {
  text: saved => sound(saved, typeof saved === 'string'),
  whole: (saved, most) => sound(saved, Number.isInteger(saved) && saved >= 0 && saved <= most),
  point: saved => sound(
      saved,
      saved.length === 2 &&
          saved.every((/** @type {number} */ at) => Number.isFinite(at) && Math.abs(at) < 1e10)),
  corners: saved => sound(saved.map(readPart.point), saved.length >= 3),
  label: saved => ({
    unit: readPart.text(saved.unit),
    class: readPart.text(saved.class),
    kept: sound(saved.kept, [true, false, null].includes(saved.kept)),
  }),
  split: saved => ({corners: readPart.corners(saved.corners), ...readPart.label(saved)}),
  outline: saved => ({
    class: readPart.text(saved.class),
    corners: readPart.corners(saved.corners),
    onStain: saved.onStain ? readPart.corners(saved.onStain) : null,
  }),
  landmark: saved =>
      ({image: readPart.point(saved.image), slide: readPart.point(saved.slide), given: Boolean(saved.given)}),
  stain: ({id, name, width, height, fullWidth}) => sound(
      {id: readPart.text(id), name: readPart.text(name), width, height, fullWidth},
      [width, height, fullWidth].every(size => Number.isFinite(size) && size > 0)),
  segments: (/** @type {SegmentEdit[]} */ saved, count) =>
      sound(saved, saved.length === count)
          .map(({name, into}) => ({
                 name: readPart.text(name),
                 into: sound(readPart.whole(into, count - 1), saved[into].into === into),
               })),
};

/**
 * @param {any} saved
 * @param {Slide} slide
 * @param {SlideWork} own is changed
 * @returns what does not fit this run
 */
function takeSlideWork(saved, slide, own) {
  const misfits = [];
  const isSameTissue = readPart.text(saved.basis.tissue) === slide.basis.tissue;
  if (isSameTissue)
    own.threshold = readPart.whole(saved.threshold, run.highestScore);
  else
    misfits.push(
        `The tissue of ${slide.name} is not the same, so its threshold is reset and ` +
        'its pieces are matched by place.');
  for (const [key, piece] of Object.entries(saved.pieces)) {
    const number = isSameTissue ? readPart.whole(Number(key), slide.ways[0].labels.length) :
                                  slide.pieces[cellAt(slide, readPart.point(piece.at))];
    if (number > 0)
      own.pieces[number] = readPart.label(piece);
  }
  if (isSameTissue && slide.ways.some(({name}) => name === saved.way))
    own.way = saved.way;
  if (saved.basis.map !== slide.basis.map || (saved.way && own.way !== saved.way))
    misfits.push(`The map of ${slide.name} is not the same, or lies differently.`);
  if (saved.basis.outlines && saved.basis.outlines !== slide.basis.outlines)
    misfits.push(`The outlines from files on ${slide.name} are not the same.`);
  own.splits = saved.splits.map(readPart.split);
  own.outlines = saved.outlines.map(readPart.outline);
  own.stain = saved.stain ? readPart.stain(saved.stain) : null;
  if (saved.landmarks.length > 0 || own.stain)
    own.landmarks = saved.landmarks.map(readPart.landmark);
  return misfits;
}

/**
 * @param {any} saved
 * @returns {{loaded: Work, misfits: string[]}}
 */
function workOf(saved) {
  const loaded = untouchedWork();
  const misfits = [];
  let matched = 0;
  for (const own of saved.slides) {
    const slide =
        slides.find(one => one.file === own.file && String(frameNumbers(one)) === String(own.frame));
    misfits.push(
        ...slide ? takeSlideWork(own, slide, loaded.slides[slide.index]) :
                   [`${own.file} is another slide than those of this page.`]);
    matched += Number(Boolean(slide));
  }
  const files = listed(saved.slides.map((/** @type {Slide} */ own) => own.file));
  if (matched === 0)
    throw new RangeError(`it is the work on other slides: ${files}.`);
  const {count, basis, named} = saved.segments;
  if ((segmentationOf(count) || {}).basis === basis) {
    loaded.count = count;
    for (const key of Object.keys(named).map(Number))
      loaded.named[key] = readPart.segments(named[key], key);
  } else if (count > 0) {
    misfits.push('The segments are not the same, so their number and names were not taken.');
  }
  const used = loaded.slides.flatMap(own => [...Object.values(own.pieces), ...own.splits, ...own.outlines])
                   .map(part => part.class);
  loaded.classes = [...new Set([...saved.classes.map(readPart.text), ...used])].filter(
      name => name && !givenClasses.includes(name));
  return {loaded: sound(loaded, loaded.classes.length <= run.mostClasses), misfits};
}

/**
 * Throws a RangeError that says why, where it takes nothing.
 * @param {string} text
 */
function readWork(text) {
  if (!text.includes(`"${WORK_FORMAT}"`))
    throw new RangeError('it is not a file that Save work wrote.');
  try {
    const saved = JSON.parse(text);
    if (readPart.whole(saved.format_version, Infinity) !== run.format)
      throw new RangeError('it was saved by the page of a later release.');
    return workOf(saved);
  } catch (error) {
    throw error instanceof RangeError ? error : new RangeError('it is damaged or cut short.');
  }
}

/** @param {File} file */
async function loadWork(file) {
  try {
    const {loaded, misfits} = readWork(await file.text());
    edit(`load ${file.name}`, next => Object.assign(next, loaded));
    if (misfits.length > 0)
      return say(`Only part of ${file.name} fits this run. ${misfits.join(' ')}`, 'warning');
    markSaved();
    say(`Loaded ${file.name}.`, 'success');
    show();
  } catch (error) {
    say(`${file.name} was not loaded: ${/** @type {Error} */ (error).message}`, 'error');
  }
}

/**
 * @param {string[]} obstacles
 * @param {() => string} write returns the name of the file
 * @param {string} advice
 */
function saveUnless(obstacles, write, advice) {
  const [obstacle] = work().draft ? ['Finish or cancel what you are drawing first.'] : obstacles;
  if (obstacle)
    return say(`Nothing was saved. ${obstacle}`, 'error');
  say(`Saved ${write()}. ${advice}`, 'success');
  markSaved();
  show();
}

function saveWork() {
  saveUnless(
      [], () => download(workText(), 'edits.json'),
      'Load it here later, or give it to MultiPFALabels with -in_edits.');
}

function saveLabels() {
  saveUnless(
      labelFaults(), () => download(labelTable(), 'labels.tsv'), 'Give it to MultiPFA with -in_labels.');
}
