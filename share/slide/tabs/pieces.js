// The tabs on the tissue and its pieces: the threshold, how the map lies, and whose each piece is.

/**
 * For each slide and orientation, the way that was last left, so that flipping back leads to it.
 * @type {Map<string, Way>}
 */
const leftWays = new Map();

/** @param {Piece} piece */
function isChosen({slide, number}) { return slide.index === view.slide && number === view.piece; }

/**
 * @param {Work} next
 * @param {Piece} piece
 * @param {Partial<PieceEdit>} change
 */
function changePiece(next, piece, change) {
  const {pieces, splits} = next.slides[piece.slide.index];
  const own =
      Object.assign(splits[piece.split] || pieces[piece.number] || {unit: '', class: '', kept: null}, change);
  if (piece.split < 0)
    pieces[piece.number] = own;
}

/**
 * @param {Piece} piece
 * @param {string} what
 * @param {Partial<PieceEdit>} change
 */
function editPiece(piece, what, change, gesture = '') {
  edit(`${what} of ${pieceName(piece)}`, next => changePiece(next, piece, change), gesture);
}

/** @param {Piece} clicked */
function classifyPatient(clicked) {
  const pieces = slides.flatMap(piecesOf).filter(piece => unitOf(piece) === unitOf(clicked));
  const change = {class: clicked.class === view.class ? '' : view.class};
  edit(
      `the class of ${clicked.unit || pieceName(clicked)}`,
      next => pieces.forEach(piece => changePiece(next, piece, change)));
  if (pieces.length > 1)
    say(`That holds for all ${pieces.length} pieces of ${
        clicked.unit}. To give one piece another class, use its row in the table.`);
}

function unnamedSections() {
  return slides.filter(slide => !slide.hasMap).flatMap(piecesOf).filter(piece => !piece.unit);
}

function nameAfterSlides() {
  const pieces = unnamedSections();
  edit(
      'name pieces after their slides',
      next => pieces.forEach(piece => changePiece(next, piece, {unit: piece.slide.name})));
}

/** @param {Way} way */
function wayText({phrase, labels, strays}) {
  const first = labels.find(({kept}) => kept);
  const parts = [
    phrase[0].toUpperCase() + phrase.slice(1), first && `first core ${first.region}, ${first.unit}`,
    strays && `${strays} off the map`
  ];
  return parts.filter(Boolean).join('; ');
}

/** @param {string} name */
function layMap(name) {
  const slide = slides[view.slide];
  const left = wayOf(slide);
  if (left)
    leftWays.set(`${slide.index} ${left.steps}`, left);
  edit('how the map lies', next => next.slides[slide.index].way = name);
  if (piecesOf(slide).some(piece => piece.unit !== piece.givenUnit))
    say('The names that you typed stay with their pieces. Empty a field to get the name of the map.');
}

/** @param {(steps: boolean[]) => boolean[]} move gets the swap and the two mirrors */
function moveMap(move) {
  const slide = slides[view.slide];
  const from = wayOf(slide) || slide.ways[0];
  const wanted = String(move(from.steps));
  // Where an outer row is lost, an orientation has several ways. That with the same patients is the flipped
  // one.
  const places = new Set(from.labels.map(({region}) => region));
  const shared = (/** @type {Way} */ way) => way.labels.filter(({region}) => places.has(region)).length;
  const [likest] =
      slide.ways.filter(({steps}) => String(steps) === wanted).sort((a, b) => shared(b) - shared(a));
  const earlier = leftWays.get(`${slide.index} ${wanted}`);
  layMap((earlier || likest).name);
}

function showMap() {
  const slide = slides[view.slide];
  const way = wayOf(slide);
  byId('map').hidden = !slide.hasMap;
  /** @type {[string, string][]} */
  const options = slide.ways.map(one => [one.name, wayText(one)]);
  setOptions(byId('way'), way ? options : [['', 'Choose…'], ...options], workOn(slide).way);
  byId('way-fit').textContent =
      way ? `Cores lost: ${way.lost}. Cores without a place on the map: ${way.strays}.` : '';
}

/**
 * @param {HTMLElement} row
 * @param {Piece} piece
 */
function fillPieceRow(row, piece) {
  const [kept, unit, className, remove] = ['kept', 'unit', 'class', 'remove'].map(part => partOf(row, part));
  row.className = `${isChosen(piece) ? 'chosen' : ''} ${piece.kept ? '' : 'dropped'}`;
  row.title = `${pieceName(piece)}, ${counted(pixelsOf(piece), 'pixel')}`;
  partOf(row, 'region').textContent = shortened(pieceName(piece), 15);
  kept.checked = piece.kept;
  kept.onchange = () => editPiece(piece, kept.checked ? 'the keeping' : 'the dropping', {kept: kept.checked});
  setText(unit, piece.unit);
  unit.placeholder = piece.givenUnit || 'not named';
  onTyping(
      unit,
      text => editPiece(piece, 'the patient', {unit: text}, `unit ${piece.slide.index} ${piece.number}`));
  unit.onfocus = () => {
    Object.assign(view, {slide: piece.slide.index, piece: piece.number});
    byId('pieces').querySelectorAll('tr').forEach(other => other.classList.toggle('chosen', other === row));
    viewers.slides.draw();
  };
  setOptions(className, classOptions('none'), piece.class);
  className.onchange = () => editPiece(piece, 'the class', {class: className.value});
  remove.hidden = piece.split < 0;
  remove.onclick = () => edit(
      `join ${pieceName(piece)} again`, next => next.slides[piece.slide.index].splits.splice(piece.split, 1));
}

function showPiecesPanel() {
  showMap();
  byId('by-slide').hidden = slides.length === 1 || unnamedSections().length === 0;
  byId('piece-table').classList.toggle('classless', allClasses().length === 0);
  setRows('pieces', 'piece-row', shownSlides().flatMap(piecesOf), fillPieceRow);
  if (!typedField)
    setOptions(
        byId('units'),
        [...new Set(slides.flatMap(piecesOf).map(({unit}) => unit))].filter(Boolean).map(unit => [unit, '']),
        '');
}

function showTissuePanel() {
  const slide = slides[view.slide];
  const {threshold} = workOn(slide);
  const tissue = pieceSizes(slide).reduce((sum, {pixels}) => sum + pixels, 0);
  const measured = slide.measured.reduce((sum, is) => sum + is, 0);
  byId('threshold').value = String(threshold);
  byId('tissue-count').textContent =
      `Above ${threshold}, ${tissue.toLocaleString('en')} of ${counted(measured, 'pixel')} are tissue.`;
  byId('reset-threshold').disabled = byId('find-anew').hidden = threshold === slide.threshold;
  byId('as-option').textContent = threshold > 0 ? `-tissue:threshold ${threshold}` : '-tissue:all_pixels';
}

function setUpPieces() {
  const setThreshold = (/** @type {number} */ threshold, gesture = '') =>
      edit('the threshold', next => next.slides[view.slide].threshold = threshold, gesture);
  byId('threshold').max = String(run.highestScore - 1);
  byId('threshold').oninput = () => setThreshold(Number(byId('threshold').value), `threshold ${view.slide}`);
  byId('reset-threshold').onclick = () => setThreshold(slides[view.slide].threshold);
  byId('by-slide').onclick = nameAfterSlides;
  byId('way').onchange = () => layMap(byId('way').value);
  byId('flip-x').onclick = () => moveMap(([swap, x, y]) => [swap, !x, y]);
  byId('flip-y').onclick = () => moveMap(([swap, x, y]) => [swap, x, !y]);
  byId('turn').onclick = () => moveMap(([swap, x, y]) => [!swap, !y, x]);
}
