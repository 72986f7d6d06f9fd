// What a click or a drag on a picture does, by the tool in hand.

const HOW_TO_DRAW = 'Click the corners or drag along the edge, then Finish. Hold Shift to move the picture.';
const HINTS = {
  tissue: 'Drag to move the picture, and turn the wheel to zoom.',
  pieces: 'Click a piece to find its row. Drag to move the picture, and turn the wheel to zoom.',
  segments: 'Click a segment to name it, or one of its masses to see that image.',
  outlines: 'Add or choose a class, then draw. An outline inside another takes the pixel.',
  stain:
      'Click a spot on the stain, then the same spot on the slide. Spread four or more such pairs over the tissue.',
  outline: HOW_TO_DRAW,
  erase: `The area inside loses its class. ${HOW_TO_DRAW}`,
  split: `The tissue inside becomes a piece of its own. ${HOW_TO_DRAW}`,
  classify: 'Click a piece to give its patient the chosen class, and again to take that away.',
};
/** @type {Tool[]} */
const TOOLS = ['outline', 'erase', 'split', 'classify'];

/** What is being drawn keeps its tool, also after a reload or an undo. */
function toolInHand() { return (work().draft || view).tool; }

function isDrawing() { return ['outline', 'erase', 'split'].includes(toolInHand()); }

/**
 * @param {Slide} slide
 * @param {Point[]} points of the slide
 * @param {number} scale how many pixels of the screen one of the slide takes
 * @param {boolean} isOnStain
 */
function addCorners(slide, points, scale, isOnStain) {
  const {draft} = work();
  const ends = draft ? [draft.corners[0], draft.corners[draft.corners.length - 1]] : [];
  if (draft && points.length === 1 && ends.some(end => scale * distance(end, points[0]) <= 1.5 * CLICK_SLACK))
    return draft.corners.length >= 3 ? finishDrawing() : undefined;
  edit(points.length === 1 ? 'a corner' : 'a stroke', next => {
    next.draft = next.draft || {
      tool: view.tool,
      slide: slide.index,
      class: view.tool === 'outline' ? view.class : '',
      corners: [],
      isOnStain
    };
    next.draft.corners.push(...points.map(rounded));
  });
}

function finishDrawing() {
  const {draft} = work();
  if (!draft)
    return;
  const slide = slides[draft.slide];
  let tissue = 0;
  forCellsIn(slide, draft.corners, cell => tissue += Number(slide.scores[cell] > workOn(slide).threshold));
  if (tissue === 0)
    return say(
        draft.corners.length < 3 ? 'A shape needs three corners or more.' :
                                   'No tissue lies inside. Go on drawing, or cancel.',
        'error');
  const {corners, tool} = draft;
  const fit = draft.isOnStain && stainFit(slide);
  if (tool === 'split')
    Object.assign(view, {tool: 'look', tab: 'pieces', slide: slide.index, piece: piecesOf(slide).length + 1});
  edit(tool === 'split' ? 'split off a piece' : 'finish an outline', next => {
    const own = next.slides[slide.index];
    if (tool === 'split')
      own.splits.push({corners, unit: '', class: '', kept: null});
    else
      own.outlines.push({
        class: draft.class,
        corners,
        onStain: fit ? corners.map(corner => rounded(moved(corner, inverseOf(fit)))) : null
      });
    next.draft = null;
  });
  if (tool === 'split')
    revealChosen('pieces', 'unit');
}

function cancelDrawing() {
  view.tool = 'look';
  edit('cancel the drawing', next => next.draft = next.halfLandmark = null);
}

/**
 * @param {string} id of the rows
 * @param {string} field
 */
function revealChosen(id, field) {
  const row = byId(id).querySelector('.chosen');
  // In a narrow window, that would scroll the slide away.
  if (row && byId('panels').getBoundingClientRect().left > 0)
    setTimeout(() => partOf(row, field).focus());
}

/**
 * The nearest that is in a piece, since thin tissue is hard to hit; else -1.
 * @param {Slide} slide
 * @param {Point} point
 */
function clickedCell(slide, point) {
  const [pieces, reach] = [pieceOfPixel(slide), 2 * CLICK_SLACK / viewers.slides.scale + 1];
  const near = [cellAt(slide, point)];
  const diamond = [[reach, 0], [0, reach], [-reach, 0], [0, -reach]];
  forCellsIn(slide, diamond.map(([x, y]) => [point[0] + x, point[1] + y]), cell => near.push(cell));
  const away = (/** @type {number} */ cell) => distance(pointOf(slide, cell), point);
  return [...near.filter(cell => pieces[cell] > 0).sort((a, b) => away(a) - away(b)), -1][0];
}

/**
 * @param {Slide} slide
 * @param {Point} point
 */
function clickTissue(slide, point) {
  const cell = clickedCell(slide, point);
  const piece = piecesOf(slide)[pieceOfPixel(slide)[cell] - 1];
  Object.assign(view, {
    slide: slide.index,
    piece: piece ? piece.number : 0,
    segment: piece ? segmentOfPixel(slide).cells[cell] : 0
  });
  if (piece && view.tool === 'classify')
    return classifyPatient(piece);
  say('');
  show();
  if (view.tab === 'pieces' || view.tab === 'segments')
    revealChosen(view.tab, view.tab === 'pieces' ? 'unit' : 'name');
}

/** @param {Point[]} points of the world of all slides */
function touchSlides(points) {
  const {draft} = work();
  const slide = draft ? slides[draft.slide] : slideNear(points[0]);
  const own = points.map(point => moved(point, inverseOf(slidePlaces()[slide.index])));
  if (isDrawing())
    addCorners(slide, own, viewers.slides.scale, view.image === 'stain');
  else if (view.tab === 'stain' && slide.index === view.slide && stainImage(slide))
    addHalfLandmark(slide, 'slide', own[0]);
  else
    clickTissue(slide, own[0]);
}

/** @param {Point[]} points of the stained image */
function touchStain(points) {
  const {draft} = work();
  const slide = slides[view.slide];
  const fit = stainFit(slide);
  if (!isDrawing())
    return view.tab === 'stain' ? addHalfLandmark(slide, 'image', points[0]) : undefined;
  if (!fit || (draft && draft.slide !== slide.index))
    return say(
        fit ? 'What you are drawing is on another slide.' :
              'To draw on the stained image, place it by landmarks under Stain.',
        'error');
  addCorners(
      slide, points.map(point => moved(point, fit)), viewers.stain.scale / Math.hypot(fit[0], fit[1]), true);
}

/** @param {Point|null} point of the world of all slides */
function describePixel(point) {
  const slide = slideNear(point || [0, 0]);
  const cell = point ? cellAt(slide, moved(point, inverseOf(slidePlaces()[slide.index]))) : -1;
  const piece = piecesOf(slide)[pieceOfPixel(slide)[cell] - 1];
  const [segment, outline] =
      [segmentOfPixel(slide), outlineOfPixel(slide)].map(({names, cells}) => names[cells[cell]]);
  const labels = piece && piece.kept ?
      [piece.unit, piece.class, segment && `segment ${segment}`, outline && `outline ${outline}`] :
      ['left out'];
  const [x, y] = pointOf(slide, cell);
  const parts = [
    `x ${x}, y ${y}`, piece && pieceName(piece), ...labels,
    view.tab === 'tissue' && `score ${slide.scores[cell]}`
  ];
  byId('readout').textContent = slide.measured[cell] ? parts.filter(Boolean).join(' · ') : '';
}

function showTools() {
  const tool = toolInHand();
  for (const name of TOOLS) {
    byId(`tool-${name}`).setAttribute('aria-pressed', String(name === tool));
    byId(`tool-${name}`).disabled =
        Boolean(work().draft) || (!view.class && ['outline', 'classify'].includes(name));
  }
  byId('tool-classify').hidden = view.tab !== 'pieces' || !view.class;
  byId('tool-outline').hidden = byId('tool-erase').hidden = view.tab !== 'outlines';
  byId('finish').hidden = !work().draft;
  byId('cancel').hidden = tool === 'look';
  byId('cancel').textContent = work().draft ? 'Cancel' : 'Done';
  const lacksStain = view.tab === 'stain' && !stainImage(slides[view.slide]);
  const isOfOneSlide = shownSlides().length > 1 && (lacksStain || view.tab === 'tissue');
  byId('hint').textContent = (isOfOneSlide ? 'Click a slide to choose it. ' : '') +
      HINTS[tool !== 'look' ? tool :
                lacksStain  ? 'tissue' :
                              view.tab];
}

function setUpTools() {
  for (const name of TOOLS) {
    byId(`tool-${name}`).onclick = () => {
      view.tool = name;
      say('');
      show();
    };
  }
  byId('finish').onclick = finishDrawing;
  byId('cancel').onclick = cancelDrawing;
}
