// An ion image over the whole window: zoom, outlines, overlays and the images most like it.

const MOST_ALIKE = 8;

/**
 * @param {Comparison} comparison
 * @param {Row} first
 */
function openViewer(comparison, first) {
  const dialog = d3.select('#viewer').attr('data-comparison', comparison.title);
  const imaged = rowsOf(comparison).filter(row => row.feature in report.images.ions);
  const outlines = dialog.select('.outlined').on('change', drawImage);
  const search = dialog.select('.mass').property('value', '').on('input', listOthers);
  let shown = [first];
  let alike = mostAlike(first, imaged, MOST_ALIKE);
  let view = d3.zoomIdentity;

  function drawImage() {
    const mosaic = addIonFigure(dialog.select('.picture').text(''), shown, {
      size: 'large',
      tallest: 540,
      outlined: outlines.property('checked'),
      hint: 'Scroll to zoom, and drag to move.',
    });
    const box = [[0, 0], [mosaic.width - 8, mosaic.height + 3]];
    const zoom =
        d3.zoom().extent(box).translateExtent(box).scaleExtent([1, Math.max(4, 40 / mosaic.tiles[0].size)]);
    zoom.on('zoom', () => {
      view = d3.event.transform;
      mosaic.layer.attr('transform', view);
      drawScaleBar(mosaic.bar, mosaic.scale * view.k);
    });
    mosaic.frame.attr('cursor', 'grab').call(zoom).call(zoom.transform, view);
    for (const [name, text, factor] of [['zoom-out', 'Zoom out', 0.5], ['zoom-in', 'Zoom in', 2]])
      mosaic.header.insert('button', 'button')
          .attr('class', name)
          .text(text)
          .on('click', () => mosaic.frame.call(zoom.scaleBy, factor));
  }

  /** @param {Row[]} rows */
  function show(rows) {
    alike = rows[0] === shown[0] ? alike : mostAlike(rows[0], imaged, MOST_ALIKE);
    shown = rows;
    drawImage();
    listOthers();
  }

  /** @type {(list: D3, row: Row, remark: string) => void} */
  const addEntry = (list, row, remark) => {
    const item = list.append('li');
    const isShown = shown.includes(row);
    item.append('button').attr('title', 'Show this one alone').text(mzText(row.mz)).on('click', () => show([
                                                                                                  row
                                                                                                ]));
    item.append('button')
        .attr('class', 'overlay')
        .property('disabled', isShown ? shown.length === 1 : shown.length === OVERLAY_COLOURS.length)
        .text(isShown ? 'Remove' : 'Overlay')
        .on('click', () => show(isShown ? shown.filter(other => other !== row) : [...shown, row]));
    item.append('div').attr('class', 'note').text([
      remark, verdictText(row, comparison)
    ].filter(Boolean).join('; '));
  };

  function listOthers() {
    const [current, found, similar] =
        ['.shown', '.found', '.alike'].map(name => dialog.select(name).text(''));
    shown.forEach(row => addEntry(current, row, nameOf(row)));
    const mass = typedMass(search.property('value'));
    if (mass)
      addEntry(found, rowsAtMass(mass, imaged).rows[0], 'the nearest');
    alike.forEach(({row, likeness}) => addEntry(similar, row, `r = ${likeness.toFixed(2)}`));
  }

  show(shown);
  dialog.select('.close').on('click', () => dialog.node().close());
  dialog.node().showModal();
}
