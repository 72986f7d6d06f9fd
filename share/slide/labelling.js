// From the work to the labels. lib/slide/src/set/labelling.cpp takes the same steps for -in_edits.

/** @param {Slide} slide */
function workOn(slide) { return work().slides[slide.index]; }

/**
 * Undefined while the user has yet to choose.
 * @param {Slide} slide
 */
function wayOf(slide) { return slide.ways.find(({name}) => name === workOn(slide).way); }

/**
 * Those that the run found, then those that were split off.
 * @param {Slide} slide
 * @returns {Piece[]}
 */
function piecesOf(slide) {
  const {pieces, splits} = workOn(slide);
  const way = wayOf(slide);
  const found = way ?
      way.labels :
      slide.ways[0].labels.map((_, at) => ({region: `piece ${at + 1}`, unit: '', kept: true}));
  const parts = splits.map((_, at) => ({region: `part ${at + 1}`, unit: '', kept: !slide.hasMap}));
  return [...found, ...parts].map((given, at) => {
    const own =
        (at < found.length ? pieces[at + 1] : splits[at - found.length]) || {unit: '', class: '', kept: null};
    return {
      slide,
      number: at + 1,
      split: at - found.length,
      region: given.region,
      givenUnit: given.unit,
      unit: own.unit || given.unit,
      class: own.class,
      kept: own.kept === null ? given.kept || own.unit !== '' : own.kept,
      isSettled: own.kept !== null,
    };
  });
}

/** @param {Piece} piece */
function unitOf({slide, region, unit}) { return unit || `${slide.file}:${region}`; }

/** @param {Piece} piece */
function pieceName({slide, region}) { return slides.length > 1 ? `${slide.name}:${region}` : region; }

/**
 * Calls `take` with each cell whose centre lies inside.
 * @param {Frame} frame
 * @param {Point[]} corners
 * @param {(cell: number) => void} take
 */
function forCellsIn({left, top, width, height}, corners, take) {
  const edges =
      corners.map((corner, at) => [corner, corners[(at + 1) % corners.length]].sort((a, b) => a[1] - b[1]));
  for (let line = 0; line < height; ++line) {
    const y = line + top;
    const cuts = edges.filter(([from, to]) => from[1] <= y && y < to[1])
                     .map(([[x0, y0], [x1, y1]]) => x0 + (y - y0) / (y1 - y0) * (x1 - x0))
                     .map(x => Math.min(Math.max(Math.ceil(x) - left, 0), width))
                     .sort((a, b) => a - b);
    for (let cut = 0; cut + 1 < cuts.length; cut += 2) {
      for (let column = cuts[cut]; column < cuts[cut + 1]; ++column)
        take(line * width + column);
    }
  }
}

/**
 * Tissue that a lower threshold adds joins the piece that reaches it first.
 * @param {Slide} slide
 * @param {number} threshold
 */
function grownPieces({pieces, scores, width, threshold: found}, threshold) {
  const grown = pieces.map((number, cell) => scores[cell] > threshold ? number : 0);
  const reached = new Int32Array(grown.length);
  let count = 0;
  grown.forEach((number, cell) => number > 0 && (reached[count++] = cell));
  for (let at = 0; threshold < found && at < count; ++at) {
    const from = reached[at];
    for (const cell
             of [from % width > 0 ? from - 1 : -1, (from + 1) % width > 0 ? from + 1 : -1, from - width,
                 from + width]) {
      if (scores[cell] > threshold && scores[cell] <= found && grown[cell] === 0)
        grown[reached[count++] = cell] = grown[from];
    }
  }
  return grown;
}

/** @param {Slide} slide */
function shapeOfPieces(slide) {
  return [workOn(slide).threshold, workOn(slide).splits.map(({corners}) => corners)];
}

/**
 * For each cell the number of its piece, kept or not, or 0.
 * @param {Slide} slide
 */
function pieceOfPixel(slide) {
  const {threshold, splits} = workOn(slide);
  return remember(`pieces ${slide.index}`, shapeOfPieces(slide), () => {
    const cells = grownPieces(slide, threshold);
    const found = slide.ways[0].labels.length;
    splits.forEach(
        ({corners}, at) => forCellsIn(
            slide, corners, cell => cells[cell] = slide.scores[cell] > threshold ? found + at + 1 : 0));
    return cells;
  });
}

/**
 * For each piece by its number, its pixels and their centre. Number 0 has the tissue that is in none.
 * @param {Slide} slide
 */
function pieceSizes(slide) {
  return remember(`sizes ${slide.index}`, shapeOfPieces(slide), () => {
    const {threshold} = workOn(slide);
    const sums = [0, ...piecesOf(slide)].map(() => ({pixels: 0, x: 0, y: 0}));
    pieceOfPixel(slide).forEach((number, cell) => {
      if (slide.scores[cell] <= threshold)
        return;
      sums[number].pixels += 1;
      sums[number].x += slide.left + cell % slide.width;
      sums[number].y += slide.top + Math.floor(cell / slide.width);
    });
    return sums.map(({pixels, x, y}) => ({pixels, centre: /** @type {Point} */ ([x / pixels, y / pixels])}));
  });
}

/** @param {{corners: Point[]}} shape */
function doubledArea({corners}) {
  return Math.abs(corners.reduce((sum, [x, y], at) => {
    const [nextX, nextY] = corners[(at + 1) % corners.length];
    return sum + (x * nextY - nextX * y);
  }, 0));
}

/**
 * Drawn outlines lie over those of files, and smaller ones over larger ones.
 * @param {Slide} slide
 * @returns {NamedCells}
 */
function outlineOfPixel(slide) {
  const {outlines} = workOn(slide);
  return remember(`outlines ${slide.index}`, outlines, () => {
    const names = [...new Set(['', ...slide.classes, ...outlines.map(outline => outline.class)])];
    const cells = slide.outlines.slice();
    for (const outline of [...outlines].sort((a, b) => doubledArea(b) - doubledArea(a))) {
      const number = names.indexOf(outline.class);
      forCellsIn(slide, outline.corners, cell => cells[cell] = number);
    }
    return {names, cells};
  });
}

/**
 * @param {Work} from
 * @returns {SegmentEdit[]}
 */
function segmentEdits({named, count}) {
  return named[count] || Array.from({length: count}, (_, into) => ({name: '', into}));
}

function segmentNames() {
  return segmentEdits(work()).map(({into}, _, all) => all[into].name || String(into + 1));
}

/**
 * @param {Slide} slide
 * @returns {NamedCells}
 */
function segmentOfPixel(slide) {
  const segmentation = segmentationOf(work().count);
  return {
    names: ['', ...segmentNames()],
    cells: remember(
        `segments ${slide.index}`, work().count,
        () => expandRuns(segmentation ? segmentation.ofPixel[slide.index] : '', slide)),
  };
}

/**
 * Guarded so that no spreadsheet runs it, and quoted where a reader could split or trim it.
 * @param {string} text
 */
function cellText(text) {
  const guarded = /^[' \t\r\n]*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[\t\n\r"]|^[# ]| $/.test(guarded) ? `"${guarded.replace(/"/g, '""')}"` : guarded;
}

function labelTable() {
  const hasClasses = slides.some(
      slide => outlineOfPixel(slide).names.length > 1 || piecesOf(slide).some(piece => piece.class));
  const lines = [`file\tx\ty\tregion\tunit${hasClasses ? '\tclass' : ''}\tslide\tsegment\toutline`];
  for (const slide of slides) {
    const [pieces, outlines, segments] = [piecesOf(slide), outlineOfPixel(slide), segmentOfPixel(slide)];
    const [outlineTexts, segmentTexts] = [outlines, segments].map(({names}) => names.map(cellText));
    const pieceTexts = pieces.map(
        piece => [slides.length > 1 ? `${slide.file}:${piece.region}` : piece.region, unitOf(piece)]
                     .map(cellText)
                     .join('\t'));
    const [file, name] = [slide.file, slide.name].map(cellText);
    pieceOfPixel(slide).forEach((number, cell) => {
      if (number === 0 || !pieces[number - 1].kept)
        return;
      const outline = outlineTexts[outlines.cells[cell]];
      const className = hasClasses ? [cellText(pieces[number - 1].class) || outline || 'NA'] : [];
      lines.push([
        file, ...pointOf(slide, cell), pieceTexts[number - 1], ...className, name,
        segmentTexts[segments.cells[cell]], outline
      ].join('\t'));
    });
  }
  return `${lines.join('\n')}\n`;
}
