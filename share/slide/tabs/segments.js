// The tab on the segments: their number, names and markers, and which are merged.

/**
 * @param {string} title
 * @param {(segments: SegmentEdit[]) => void} change
 */
function editSegments(title, change, gesture = '') {
  edit(title, next => change(next.named[next.count] = segmentEdits(next)), gesture);
}

/**
 * @param {number} segment
 * @param {number} into itself, to part it again
 */
function mergeSegment(segment, into) {
  editSegments(`${segment === into ? 'part' : 'merge'} segment ${segment + 1}`, segments => {
    segments.filter((one, at) => at === segment || one.into === segment).forEach(one => one.into = into);
    segments[into].name = segments[into].name || segments[segment].name;
  });
}

/** For each segment by its number, its kept pixels and the patients who have some. */
function segmentSizes() {
  const sizes = [0, ...segmentNames()].map(() => ({pixels: 0, units: new Set()}));
  for (const slide of slides) {
    const pieces = piecesOf(slide);
    const counts = remember(`segment sizes ${slide.index}`, [work().count, shapeOfPieces(slide)], () => {
      const table = [0, ...pieces].map(() => sizes.map(() => 0));
      const {cells} = segmentOfPixel(slide);
      pieceOfPixel(slide).forEach((number, cell) => ++table[number][cells[cell]]);
      return table;
    });
    for (const piece of pieces.filter(({kept}) => kept)) {
      counts[piece.number].forEach((pixels, segment) => {
        sizes[segment].pixels += pixels;
        if (pixels > 0)
          sizes[segment].units.add(unitOf(piece));
      });
    }
  }
  return sizes;
}

/**
 * @param {HTMLElement} parent
 * @param {Marker[]} markers
 */
function showMarkers(parent, markers) {
  const key = JSON.stringify([markers, view.image]);
  if (parent.dataset.markers === key)
    return;
  parent.dataset.markers = key;
  const buttons = markers.map(({feature, mz, log2Fold, auc}) => {
    const button = element(
        'button', {
          title:
              `${(2 ** log2Fold).toPrecision(2)} times as high as in the other tissue; AUC ${auc.toFixed(2)}`,
          disabled: !run.ions.some(ion => ion.feature === feature),
          onclick: () => showImage(`ion ${feature}`),
        },
        mzText(mz));
    button.setAttribute('aria-pressed', String(view.image === `ion ${feature}`));
    return button;
  });
  setChildren(
      parent,
      [new Text(markers.length > 0 ? 'Higher here: m/z ' : 'No mass is clearly higher here.'), ...buttons]);
}

function showSegmentsPanel() {
  const segmentation = segmentationOf(work().count);
  byId('no-segments').hidden = Boolean(segmentation);
  byId('with-segments').hidden = !segmentation;
  if (!segmentation)
    return;
  const counts = run.segmentations.map(({markers}) => markers.length);
  setOptions(
      byId('count'),
      counts.map(count => [count, count === run.count ? `${count}, as in the run` : String(count)]),
      work().count);
  for (const [id, step] of /** @type {[string, number][]} */ ([['fewer', -1], ['more', 1]])) {
    const count = counts[counts.indexOf(work().count) + step];
    byId(id).disabled = !count;
    byId(id).onclick = () => setSegmentCount(count);
  }
  const [edits, names, sizes] = [segmentEdits(work()), segmentNames(), segmentSizes()];
  const total = sizes.reduce((sum, {pixels}) => sum + pixels, 0) || 1;
  const patients = counted(new Set(keptPieces().map(unitOf)).size, 'patient');
  setRows('segments', 'segment-row', edits, (row, {into}, at) => {
    const [name, menu] = [partOf(row, 'name'), partOf(row, 'into')];
    row.classList.toggle('chosen', view.segment === at + 1);
    partOf(row, 'swatch').style.background = segmentColour(names[at]);
    setText(name, edits[into].name);
    name.placeholder = `${into + 1}: type a name`;
    onTyping(
        name,
        text => editSegments(
            `the name of segment ${into + 1}`, all => all[into].name = text,
            `segment ${edits.length} ${into}`));
    /** @type {[number, string][]} */
    const others =
        names.map((other, target) => [target, `${target === into ? 'Merged' : 'Merge'} into ${other}`]);
    setOptions(
        menu,
        [
          [at, into === at ? 'Merge…' : 'Part again'],
          ...others.filter(([target]) => target !== at && edits[target].into === target)
        ],
        into);
    menu.onchange = () => mergeSegment(at, Number(menu.value));
    const {pixels, units} = sizes[at + 1];
    partOf(row, 'share').textContent =
        `${Math.round(100 * pixels / total)}% of the tissue, in ${units.size} of ${patients}`;
    showMarkers(partOf(row, 'markers'), segmentation.markers[at]);
  });
  const example = names.find(name => !/^\d+$/.test(name)) || names[0];
  const quote = /^\w+$/.test(example) ? '' : '"';
  byId('where').textContent = `-labels:where ${quote}segment=${example}${quote}`;
}

/** @param {number} count */
function setSegmentCount(count) {
  const hadNames = Boolean(work().named[work().count]) && work().count;
  view.segment = 0;
  edit('the number of segments', next => next.count = count);
  if (hadNames && !work().named[count])
    say(`The segments have changed. The names that you gave to the ${
        hadNames} segments come back if you return to that number.`);
}

function setUpSegments() { byId('count').onchange = () => setSegmentCount(Number(byId('count').value)); }
