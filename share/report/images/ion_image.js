// The image of one molecule, or of up to three in their own colours.

/** Added together, no two of them give the third. */
const OVERLAY_COLOURS = [[255, 0, 150], [0, 220, 0], [60, 130, 255]];

/** @type {Uint32Array | undefined} */
let unpackedSquares;

/** For each pixel of all maps, the square whose mean a coarse image holds. */
function pixelSquares() {
  unpackedSquares = unpackedSquares || unpack(report.images.squares, Uint32Array);
  return unpackedSquares;
}

/**
 * A level from 0 to BRIGHTEST for each pixel, and the intensity that the brightest stands for.
 * @param {Row} row
 */
function ionOf(row) {
  const {top, levels} = report.images.ions[row.feature];
  const stored = unpack(levels, Uint8Array);
  const isCoarse = stored.length < pixelSquares().length;
  return {
    top,
    isCoarse,
    levels: isCoarse ? new Uint8Array(pixelSquares().map(square => stored[square])) : stored
  };
}

/**
 * @param {Uint8Array[]} images
 * @returns {Painter}
 */
function ionPainter(images) {
  const grey = packedColour(COLOURS.plain);
  if (images.length === 1) {
    const shades = [...d3.quantize(d3.interpolateViridis, BRIGHTEST + 1).map(packedColour), grey];
    return (map, i) => shades[images[0][map.start + i]];
  }
  return (map, i) => images[0][map.start + i] === NO_VALUE ?
      grey :
      packedColour([0, 1, 2].map(
          channel => images.reduce(
              (sum, levels, k) => sum + OVERLAY_COLOURS[k][channel] * levels[map.start + i] / BRIGHTEST, 0)));
}

/**
 * @param {D3} group
 * @param {(share: number) => string} colourAt
 * @param {string} label what its right end stands for
 */
function drawColourBar(group, colourAt, label) {
  draw(group, 'text').text('0');
  for (let i = 0; i < 32; ++i)
    draw(group, 'rect', {x: 10 + 2.5 * i, y: -10, width: 3, height: 11, fill: colourAt(i / 31)});
  draw(group, 'text', {x: 95}).text(label);
}

/**
 * @param {D3} host
 * @param {Row[]} rows
 * @param {{size: string, tallest: number, outlined: boolean, hint?: string}} options
 */
function addIonFigure(host, rows, options) {
  const ions = rows.map(ionOf);
  const side = report.images.squareStep * report.images.step;
  const mosaic = addMosaic(
      host, {
        ...options,
        title: `Ion image of m/z ${rows.map(row => mzText(row.mz)).join(', ')}`,
        caption:
            'All files share one colour scale, on which the highest 1% of the values are brightest. Grey pixels have no value.' +
            (ions.some(ion => ion.isCoarse) ?
                 ` Shown are means of ${side} by ${
                     side} pixels. To see every pixel, run again with this mass in -report:mz.` :
                 ''),
        keys: options.outlined ? report.classOrder.map(index => ({...classKey(index), dash: 'none'})) : [],
      },
      ionPainter(ions.map(ion => ion.levels)));
  if (options.outlined)
    drawOutlines(mosaic);
  ions.forEach(({top}, k) => {
    const group = draw(
        mosaic.svg, 'g',
        {class: 'colour-bar', transform: `translate(${4 + 260 * k},${mosaic.foot})`, 'font-size': 11});
    if (ions.length === 1)
      drawColourBar(group, d3.interpolateViridis, `${brief(top, 2)} ${intensityLabel().toLowerCase()}`);
    else
      drawColourBar(
          group, d3.interpolateRgb('#000', d3.rgb(...OVERLAY_COLOURS[k])),
          `${brief(top, 2)} at m/z ${mzText(rows[k].mz)}`);
  });
  return mosaic;
}

/**
 * The image beside the table, which opens the viewer.
 * @param {D3} host
 * @param {Comparison} comparison
 * @param {Row} row
 */
function addIonImage(host, comparison, row) {
  const tallest = imageMaps().length > 2 ? 330 : 205;
  // A slide that would leave half of a wide figure empty is larger beside the other two figures.
  const isUpright = report.classes.length <= 4 &&
      layOutMosaic(figureWidth('wide'), tallest).right < figureWidth('third') - 8;
  const room = isUpright ? {size: 'third', tallest: 380} : {size: 'wide', tallest};
  // Outlines would cover smaller pixels.
  const outlined = layOutMosaic(figureWidth(room.size), room.tallest).tiles[0].size >= 2;
  const {svg, header} = addIonFigure(host, [row], {...room, outlined});
  svg.node().parentNode.classList.toggle('upright', isUpright);
  const open = () => openViewer(comparison, row);
  svg.attr('cursor', 'zoom-in').on('click', open);
  header.insert('button', 'button').attr('class', 'enlarge').text('Enlarge').on('click', open);
}
