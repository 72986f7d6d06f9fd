// What there is to say of the labels as they are now.

/** As in lib/slide/src/map/fit_map.cpp and set/slide.cpp. */
const MANY_CORES_LOST = 0.3;
const MUCH_LOOSE_TISSUE = 0.1;

/** @param {Piece} piece */
function pixelsOf({slide, number}) { return pieceSizes(slide)[number].pixels; }

function keptPieces() { return slides.flatMap(piecesOf).filter(piece => piece.kept && pixelsOf(piece) > 0); }

/** @param {Slide} slide */
function onSlide(slide) { return slides.length > 1 ? ` of ${slide.name}` : ''; }

/** While there is any, no labels are saved. */
function labelFaults() {
  const pieces = keptPieces();
  const faults =
      slides.filter(slide => !wayOf(slide))
          .map(onSlide)
          .map(where => `The map${where} fits in several ways. Under Patients, choose the right one.`);
  const names = [...pieces.map(unitOf), ...work().classes, ...segmentNames()];
  const missing = names.find(name => /^(NA|N\/A|n\/a|NaN|nan|NULL|null|<NA>)$/.test(name));
  if (missing)
    faults.push(`In a table, ${missing} means that a value is missing. Choose another name.`);
  if (pieces.length === 0)
    faults.push('No tissue is kept.');
  return faults;
}

/** @param {Slide} slide */
function slideDoubts(slide) {
  const doubts = [];
  const [way, where] = [wayOf(slide), onSlide(slide)];
  const strays = piecesOf(slide).filter(piece => !piece.kept && !piece.isSettled && pixelsOf(piece) > 0);
  const strayNames = listed(strays.map(pieceName));
  if (strays.length > 0)
    doubts.push(`The map has no patient for ${strayNames}, so that tissue is left out until you name one.`);
  const better = slide.ways.find(other => way && other.strays < way.strays);
  if (better)
    doubts.push(`The map${where} would fit better ${better.phrase}.`);
  if (way && way.lost > MANY_CORES_LOST * (way.lost + way.labels.filter(label => label.kept).length))
    doubts.push(`${way.lost} cores of the map${where} are not on the slide.`);
  const sizes = pieceSizes(slide).map(({pixels}) => pixels);
  if (sizes[0] > MUCH_LOOSE_TISSUE * sizes.reduce((sum, size) => sum + size))
    doubts.push(
        `${counted(sizes[0], 'pixel')} of tissue${where} are in no piece, and are left out. ` +
        'To keep them, split them off under Patients.');
  const [now, placing] = [workOn(slide), slide.basis].map(
      ({landmarks}) => String(landmarks.map(pair => [pair.image, pair.slide])));
  if (slide.basis.outlines && placing && now !== placing)
    doubts.push(
        `The outlines from files${where} stay where the run put them. To move them, save the ` +
        'landmarks, run with those as -in_landmarks, and load your work into the new page.');
  return doubts;
}

function labelDoubts() {
  const pieces = keptPieces();
  const doubts = slides.flatMap(slideDoubts);
  const unnamed = pieces.filter(piece => !piece.unit && wayOf(piece.slide)).length;
  if (unnamed > 0 && pieces.length > 1)
    doubts.push(
        `${counted(unnamed, 'piece has', 'pieces have')} no patient or animal, so each counts as ` +
        'one of its own. If some are from the same one, name them under Patients, or the test will be wrong.');
  const classless = pieces.filter(piece => !piece.class);
  if (classless.length > 0 && classless.length < pieces.length)
    doubts.push(`Some pieces have a class, but not ${listed(classless.map(pieceName))}.`);
  return doubts;
}

function labelSummary() {
  const pieces = keptPieces();
  const patients = (/** @type {Piece[]} */ some) => new Set(some.map(unitOf)).size;
  const classes = [...new Set(pieces.map(piece => piece.class))].filter(Boolean).map(
      name => `${name} ${patients(pieces.filter(piece => piece.class === name))}`);
  const pixels = pieces.reduce((sum, piece) => sum + pixelsOf(piece), 0);
  return `The labels have ${counted(pixels, 'pixel')} in ${counted(pieces.length, 'piece')} of ` +
      `${counted(patients(pieces), 'patient')}${classes.length > 0 ? ` (${classes.join(', ')})` : ''}.`;
}

function showChecks() {
  const warnings = byId('messages').querySelectorAll('.warning').length;
  const ofRun = warnings > 0 && view.tab !== 'tissue' ?
      [`The run gave ${counted(warnings, 'warning')}. See the tab Tissue.`] :
      [];
  setChildren(byId('checks'), [
    ...labelFaults().map(text => element('p', {className: 'error'}, text)),
    ...[...labelDoubts(), ...ofRun].map(text => element('p', {className: 'warning'}, text)),
    ...slides.every(wayOf) ? [element('p', {id: 'summary'}, labelSummary())] : [],
  ]);
}
