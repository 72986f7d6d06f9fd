// The strongest discoveries by the units.

const MOST_HEAT_ROWS = 40;
/** In standard deviations. */
const HEAT_REACH = 2.5;

/**
 * Those that were tested, class by class, or along the quantity or the time.
 * @param {Comparison} comparison
 */
function unitsInOrder(comparison) {
  const {classes} = report.units;
  const {amounts = [], times = []} = report.question;
  const rank = (/** @type {number} */ i) => amounts.length ? 0 : report.classOrder.indexOf(classes[i]);
  const along = (/** @type {number} */ i) => amounts[i] ?? times[i] ?? 0;
  return [...classes.keys()]
      .filter(i => !comparesPairs() || [comparison.tested, comparison.baseline].includes(classes[i]))
      .sort((a, b) => rank(a) - rank(b) || along(a) - along(b));
}

/**
 * On the log-like scale of the test, in standard deviations from the mean.
 * @param {number[]} values
 */
function standardScores(values) {
  const offset = d3.mean(values.filter(Boolean), Math.abs) / 4 || 1;
  const logs = values.map(value => Math.asinh(value / offset));
  const [mean, deviation] = [d3.mean(logs), d3.deviation(logs) || 1];
  return logs.map(log => (log - mean) / deviation);
}

/** @param {number} score */
function heatColour(score) {
  return d3.interpolatePuOr(0.5 + Math.max(-1, Math.min(1, score / HEAT_REACH)) / 2);
}

/**
 * @param {D3} parent
 * @param {string[][]} colours line by line
 * @param {{x: number, y: number, width: number, height: number}} box
 */
function drawCells(parent, colours, box) {
  // Whole dots for each cell keep it sharp in any viewer.
  const [across, down] = [Math.ceil(box.width / colours[0].length), Math.ceil(box.height / colours.length)];
  const canvas = Object.assign(
      document.createElement('canvas'), {width: across * colours[0].length, height: down * colours.length});
  const context =
      /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', {willReadFrequently: true}));
  colours.forEach((line, y) => line.forEach((colour, x) => {
    context.fillStyle = colour;
    context.fillRect(x * across, y * down, across, down);
  }));
  draw(parent, 'image', {
    ...box,
    'xlink:href': canvas.toDataURL(),
    'preserveAspectRatio': 'none',
    'image-rendering': 'pixelated'
  });
}

/**
 * @param {D3} host
 * @param {Comparison} comparison
 * @param {(row: Row) => void} choose
 */
function addHeatMap(host, comparison, choose) {
  const [LEFT, LINE, STRIP] = [78, 12, 10];
  const units = unitsInOrder(comparison);
  const lines = rowsOf(comparison).filter(row => row.significant).slice(0, MOST_HEAT_ROWS).flatMap(row => {
    const held = evidenceOf(row);
    const values = held && scaledUnitValues(comparison, held.values);
    return values ? [{row, scores: standardScores(units.map(i => values[i]))}] : [];
  });
  if (lines.length === 0)
    return;
  lines.sort((a, b) => d3.ascending(verdictText(a.row, comparison), verdictText(b.row, comparison)));
  const classes = units.map(i => report.units.classes[i]);
  const {amounts = [], times = [], axis} = report.question;
  const figure = addFigure(host, {
    title: 'Discoveries by units',
    caption: `${
                 lines.length < comparison.discoveries ? `The strongest ${lines.length} discoveries` :
                                                         'Each discovery'}, ` +
        `with a column for each unit${amounts.length + times.length > 0 ? `, by rising ${axis}` : ''}. ` +
        'Orange is above the mean of its row, and purple is below. These molecules were picked because they differ, so ' +
        `the pattern is no further evidence.${unitSampleNote()}`,
    hint: 'Click a row to choose it.',
    size: 'full',
    height: STRIP + 12 + LINE * lines.length,
    keys: report.classOrder.filter(index => classes.includes(index))
              .slice(0, MOST_CLASSES_PLOTTED)
              .map(classKey),
  });
  const box = {x: LEFT, width: Math.min(figure.width - LEFT - 8, 40 * units.length)};
  const top = figure.top + STRIP + 6;
  drawCells(figure.svg, [classes.map(classColour)], {...box, y: figure.top + 2, height: STRIP});
  drawCells(
      figure.svg, lines.map(({scores}) => scores.map(heatColour)),
      {...box, y: top, height: LINE * lines.length});
  lines.forEach(({row}, i) => {
    const line =
        draw(figure.svg, 'g', {class: 'heat-line', cursor: 'pointer'}).on('click', () => choose(row));
    draw(line, 'text', {'x': LEFT - 6, 'y': top + LINE * (i + 1) - 2, 'text-anchor': 'end', 'font-size': 11})
        .text(mzText(row.mz));
    draw(line, 'rect', {...box, 'y': top + LINE * i, 'height': LINE, 'fill-opacity': 0})
        .append('title')
        .text(verdictText(row, comparison));
  });
}
