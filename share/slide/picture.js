// Draws the slides side by side, each with the labels that the open tab is about.

/** First those of Okabe and Ito, which colour-blind readers can tell apart. */
const COLOURS = [
  '#e69f00', '#0072b2', '#009e73', '#cc79a7', '#f0e442', '#56b4e9', '#d55e00',
  '#7b3fe4', '#a6d854', '#8c510a', '#ff2fa0', '#00e5d0', '#b2182b', '#c5b0ff',
  '#556b00', '#ffc9a3', '#1b2fd1', '#9ff5c0', '#7a005f', '#9aa5b1'
];
const [TISSUE_COLOUR, LOOSE_COLOUR, DROPPED_COLOUR] = ['#00c060', '#ff7a00', '#000000'];

/** @param {number} index */
function colourOf(index) { return COLOURS[index % COLOURS.length]; }

/** @param {string} name */
function classColour(name) { return name ? colourOf(allClasses().indexOf(name)) : ''; }

/** @param {string} name */
function segmentColour(name) {
  const edits = segmentEdits(work());
  return name ? colourOf(edits[segmentNames().indexOf(name)].into) : '';
}

/**
 * @param {Frame} frame
 * @returns {Box}
 */
function boxOf({left, top, width, height}) { return [left - 0.5, top - 0.5, width, height]; }

/**
 * For each slide, the transform into the world of all. They stand in a grid of about the shape of a screen.
 */
function slidePlaces() {
  return remember('places', 0, () => {
    const [wide, high] =
        [Math.max(...slides.map(({width}) => width)), Math.max(...slides.map(({height}) => height))];
    const gap = 0.1 * Math.max(wide, high);
    const size = (/** @type {number} */ columns) =>
        Math.max(columns * (wide + gap) / 1.4, Math.ceil(slides.length / columns) * (high + gap));
    const columns = slides.map(({index}) => index + 1).sort((a, b) => size(a) - size(b))[0];
    return slides.map(({index, left, top, width}) => /** @type {Affine} */ ([
                        1, 0, 0, 1, index % columns * (wide + gap) + (wide - width) / 2 - left,
                        Math.floor(index / columns) * (high + gap) - top
                      ]));
  });
}

/** @param {Slide[]} some */
function boundsOf(some) {
  return boxAround(some.flatMap(slide => {
    const [left, top, width, height] = boxOf(slide);
    return [
      moved([left, top], slidePlaces()[slide.index]),
      moved([left + width, top + height], slidePlaces()[slide.index])
    ];
  }));
}

function shownSlides() { return view.showsAll ? slides : [slides[view.slide]]; }

/** @param {Point} point of the world */
function slideNear([x, y]) {
  const away = (/** @type {Slide} */ slide) => {
    const [left, top, width, height] = boundsOf([slide]);
    return Math.max(left - x, x - left - width, top - y, y - top - height);
  };
  return shownSlides().reduce((best, slide) => away(slide) < away(best) ? slide : best);
}

/**
 * What the open tab colours: for each cell a place in `colours`, in which an empty one means none.
 * @param {Slide} slide
 * @returns {{cells: Int32Array, colours: string[], key: unknown}}
 */
function layerOf(slide) {
  if (view.tab === 'segments') {
    const {cells, names} = segmentOfPixel(slide);
    return {cells, colours: names.map(segmentColour), key: work().count};
  }
  if (view.tab === 'outlines') {
    const {cells, names} = outlineOfPixel(slide);
    return {cells, colours: names.map(classColour), key: workOn(slide).outlines};
  }
  const pieces = remember('all pieces', work(), () => slides.flatMap(piecesOf));
  const units = [...new Set(pieces.map(({unit}) => unit))].filter(Boolean);
  const byClass = pieces.some(piece => piece.class);
  const colourOfPiece = (/** @type {Piece} */ piece) =>
      byClass ? classColour(piece.class) : piece.unit && colourOf(units.indexOf(piece.unit));
  const colours = piecesOf(slide).map(
      piece => view.tab === 'tissue' ? TISSUE_COLOUR :
          view.tab === 'pieces'      ? colourOfPiece(piece) :
                                       '');
  return {cells: pieceOfPixel(slide), colours: ['', ...colours], key: 0};
}

/**
 * The colours of the labels as they will be saved, and a shade over the pieces that will not be.
 * @param {Slide} slide
 */
function labelCanvas(slide) {
  const {cells, colours, key} = layerOf(slide);
  const kept = [false, ...piecesOf(slide).map(piece => piece.kept)];
  return remember(
      `labels ${slide.index}`,
      [view.tab, view.overlay, view.image === 'stain', key, colours, kept, shapeOfPieces(slide)], () => {
        const alpha = view.overlay !== 'colours'              ? 0 :
            view.tab === 'segments' && view.image !== 'stain' ? 165 :
                                                                100;
        const packed = (/** @type {string} */ colour, /** @type {number} */ opacity) => colour ?
            packedColour([...[1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16)), opacity]) :
            0;
        const shades = colours.map(colour => packed(colour, alpha));
        const [dropped, loose] =
            [packed(DROPPED_COLOUR, 190), packed(view.tab === 'tissue' ? LOOSE_COLOUR : '', 190)];
        const [pieces, {threshold}] = [pieceOfPixel(slide), workOn(slide)];
        return canvasOf(slide, cell => {
          if (pieces[cell] === 0)
            return slide.scores[cell] > threshold ? loose : 0;
          return kept[pieces[cell]] ? shades[cells[cell]] : dropped;
        });
      });
}

/**
 * Around the pieces, and where they are not coloured also around what the tab is about.
 * @param {Slide} slide
 */
function borderPath(slide) {
  const pieces = pieceOfPixel(slide);
  const {cells, colours, key} = layerOf(slide);
  const kinds = view.overlay === 'borders' && ['segments', 'outlines'].includes(view.tab) ?
      colours.map(colour => colours.indexOf(colour)) :
      null;
  return remember(
      `borders ${slide.index}`, [shapeOfPieces(slide), kinds && [view.tab, key, kinds]],
      () => bordersOf(slide, cell => pieces[cell] && 256 * pieces[cell] + (kinds ? kinds[cells[cell]] : 0)));
}

/**
 * @param {Viewer} viewer
 * @param {Slide} slide
 * @param {Affine} toWorld
 */
function writeNames(viewer, slide, toWorld) {
  const scale = viewer.scale * Math.hypot(toWorld[0], toWorld[1]);
  for (const piece of piecesOf(slide)) {
    const {pixels, centre} = pieceSizes(slide)[piece.number];
    // Names appear as zooming makes room for them.
    const letters = isChosen(piece) ? 60 : Math.floor(Math.sqrt(pixels) * scale / 4.5);
    const lines = [piece.region, piece.kept ? piece.unit : 'left out', piece.class].filter(Boolean);
    const shown =
        letters < 3 || pixels === 0 ? [] : lines.slice(letters < 6 ? Math.min(1, lines.length - 1) : 0);
    shown.forEach(
        (text, line) => viewer.write(
            shortened(text, letters), moved(centre, toWorld), 13 * (line - (shown.length - 1) / 2)));
  }
}

/**
 * @param {Viewer} viewer
 * @param {Slide} slide
 * @param {Affine} toWorld
 */
function paintLabels(viewer, slide, toWorld) {
  if (view.overlay !== 'none') {
    viewer.drawImage(labelCanvas(slide), boxOf(slide), toWorld, false);
    const pixelSize = viewer.scale * Math.hypot(toWorld[0], toWorld[1]);
    if (view.tab !== 'segments' || view.overlay === 'borders')
      viewer.stroke(
          borderPath(slide), toWorld, '#fff',
          Math.min(0.5 * pixelSize, view.overlay === 'borders' ? 1.6 : 1));
    for (const outline of view.tab === 'outlines' ? workOn(slide).outlines : [])
      viewer.stroke(
          pathThrough([...outline.corners, outline.corners[0]]), toWorld,
          classColour(outline.class) || '#fff', 2);
  }
  if (view.overlay !== 'none' && view.tab === 'pieces') {
    const pieces = pieceOfPixel(slide);
    for (const {number} of piecesOf(slide).filter(isChosen))
      viewer.stroke(
          remember(
              'chosen', [slide.index, number, shapeOfPieces(slide)],
              () => bordersOf(slide, cell => Number(pieces[cell] === number))),
          toWorld, '#ffe600', 3);
    writeNames(viewer, slide, toWorld);
  }
  const {draft} = work();
  if (draft && draft.slide === slide.index) {
    viewer.stroke(pathThrough(draft.corners), toWorld, '#ffe600', 2);
    [draft.corners[0], draft.corners[draft.corners.length - 1]].forEach(
        corner => viewer.write('●', moved(corner, toWorld), 0, '#ffe600'));
  }
}

/** @param {Viewer} viewer */
function paintSlides(viewer) {
  for (const slide of shownSlides()) {
    const toWorld = slidePlaces()[slide.index];
    viewer.drawImage(ionCanvas(slide), boxOf(slide), toWorld, false);
    if (view.image === 'stain')
      paintStainOver(viewer, slide);
    paintLabels(viewer, slide, toWorld);
    if (view.tab === 'stain')
      markLandmarks(viewer, slide, 'slide', toWorld);
    if (slides.length > 1)
      viewer.write(
          slide.name, moved([slide.left + slide.width / 2, slide.top - 0.5], toWorld), -9,
          slide.index === view.slide ? '#ffe600' : '#fff');
  }
}

function showLegend() {
  const hasPieceClasses = slides.flatMap(piecesOf).some(piece => piece.class);
  const classes = allClasses().map(name => [name, classColour(name)]);
  const entries = {
    tissue: [['tissue', TISSUE_COLOUR], ['tissue in no piece, left out', LOOSE_COLOUR]],
    pieces: hasPieceClasses ? classes : [],
    segments: [...new Set(segmentNames())].map(name => [name, segmentColour(name)]),
    outlines: classes,
    stain: [],
  }[view.tab];
  setChildren(byId('legend'), [
    ...imageLegend(),
    ...(view.overlay === 'colours' ? entries : []).map(([name, colour]) => {
      const swatch = element('i', {className: 'swatch'});
      swatch.style.background = colour;
      return element('li', {}, swatch, ` ${name}`);
    }),
  ]);
}
