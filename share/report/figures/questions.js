// One molecule's units in the usual picture of a question: along a quantity, or as an interaction.

/**
 * @typedef {(host: D3, comparison: Comparison, row: Row, values: Float32Array, size: string) => void}
 * UnitPicture
 */

/** @returns {UnitPicture} */
function unitPicture() {
  const {kind, amounts} = report.question;
  if (kind === 'survival')
    return addSurvivalCurves;
  if (kind === 'interaction')
    return addInteractionPlot;
  return kind === 'trend' && amounts.length > 0 ? addQuantityPlot : addUnitValues;
}

/**
 * As the test saw them.
 * @param {Comparison} comparison
 * @param {Float32Array} values
 */
function scaledUnitValues(comparison, values) {
  return unitScales(comparison).map((scale, i) => values[i] / scale);
}

/**
 * A dot for each unit, and for paired units a line between their dots.
 * @param {Plot} plot
 * @param {Comparison} comparison
 * @param {number[]} values
 * @param {(unit: number) => number} placeOf across the plot
 */
function drawUnitDots(plot, comparison, values, placeOf) {
  const {names, classes} = report.units;
  /** @type {Map<string, number[][]>} */
  const byName = new Map();
  const lines = draw(plot.area, 'path', {fill: 'none', stroke: COLOURS.plain, 'stroke-width': 0.7});
  values.forEach((value, i) => {
    const [cx, cy] = [placeOf(i), plot.y(value)];
    byName.set(names[i], [...(byName.get(names[i]) || []), [cx, cy]]);
    draw(
        plot.area, 'circle',
        {cx, cy, r: values.length > 300 ? 2 : 3.5, fill: classColour(classes[i]), opacity: 0.8})
        .append('title')
        .text(`${names[i]}: ${brief(value)}`);
  });
  if (comparison.paired)
    lines.attr(
        'd', [...byName.values()].map(places => d3.line()(places.sort((a, b) => a[0] - b[0]))).join(''));
}

/** @type {UnitPicture} */
function addQuantityPlot(host, comparison, row, given, size) {
  const {amounts, axis} = report.question;
  const values = scaledUnitValues(comparison, given);
  const hasCurve = Number.isFinite(row.change);
  const plot = addPlot(host, {
    title: `Each unit at m/z ${mzText(row.mz)}`,
    caption: `${hasCurve ? 'The curve has the fold change of the table.' : ''}${unitSampleNote()}`,
    size,
    height: 190,
    x: scaleAround(amounts),
    y: scaleAround(values),
    xLabel: axis,
    yLabel: intensityLabel(),
    xTicks: (/** @type {D3} */ ticks) => ticks.ticks(5, '~f'),
  });
  drawUnitDots(plot, comparison, values, i => plot.x(amounts[i]));
  if (!hasCurve)
    return;
  const middle = d3.mean(amounts);
  const factorAt = (/** @type {number} */ amount) => 2 ** (row.change * (amount - middle));
  const flat = values.map((value, i) => value / factorAt(amounts[i]));
  const level = levelFinder(comparison, row, flat)(flat) || 0;
  const [low, high] = d3.extent(amounts);
  const along = Array.from({length: 41}, (_, i) => low + (high - low) * i / 40);
  drawLine(plot, along.map(amount => [amount, level * factorAt(amount)]), COLOURS.ink, {class: 'course'});
}

/** @type {UnitPicture} */
function addInteractionPlot(host, comparison, row, given, size) {
  const DASHES = ['none', '6 3', '1.5 3', '10 3 2 3'];
  const [first, second] = report.question.factors;
  const values = scaledUnitValues(comparison, given);
  const names =
      distinctNames(first.names, Math.floor((figureWidth(size) - 88) / first.names.length / LETTER_WIDTH));
  const plot = addPlot(host, {
    title: `Each unit at m/z ${mzText(row.mz)}`,
    caption:
        'Each dark line joins the means of one group. In an interaction, the lines differ in their fold change.' +
        (comparison.paired ? ' Grey lines join the values of one unit.' : '') + unitSampleNote(),
    size,
    height: 190,
    x: d3.scaleBand().domain([...names.keys()]).padding(0.25),
    y: scaleAround(values),
    xLabel: report.question.axis,
    yLabel: intensityLabel(),
    xTicks: (/** @type {D3} */ axis) => axis.tickFormat((/** @type {number} */ level) => names[level]),
    keys: second.names.map((label, i) => ({label, colour: COLOURS.ink, dash: DASHES[i % DASHES.length]})),
  });
  const width = plot.x.bandwidth() / second.names.length;
  const middleOf = (/** @type {number} */ a, /** @type {number} */ b) => plot.x(a) + width * (b + 0.5);
  const spread = (/** @type {number} */ i) => width * 0.5 * ((i * 0.618034) % 1 - 0.5);
  drawUnitDots(plot, comparison, values, i => middleOf(first.levels[i], second.levels[i]) + spread(i));
  second.names.forEach((_, b) => {
    const points = first.names.flatMap((__, a) => {
      const own = values.filter((value, i) => first.levels[i] === a && second.levels[i] === b);
      const level = levelFinder(comparison, row, own)(own);
      return level === undefined ? [] : [[middleOf(a, b), plot.y(level)]];
    });
    draw(plot.area, 'path', {
      'class': 'course',
      'd': d3.line()(points),
      'fill': 'none',
      'stroke': COLOURS.ink,
      'stroke-width': 2,
      'stroke-dasharray': DASHES[b % DASHES.length]
    });
  });
}
