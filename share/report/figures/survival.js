// Kaplan-Meier curves of the units above and below a molecule's median, with their numbers at risk.

/**
 * The corners of the curve, and the points at which units left without an event.
 * @param {number[]} units
 */
function kaplanMeier(units) {
  const {times, events} = report.question;
  const corners = [[0, 1]];
  const censored = [];
  let share = 1;
  for (const time of [...new Set(units.map(i => times[i]))].sort((a, b) => a - b)) {
    const ending = units.filter(i => times[i] === time);
    const lost = ending.filter(i => events[i]).length;
    corners.push([time, share]);
    share *= 1 - lost / units.filter(i => times[i] >= time).length;
    corners.push([time, share]);
    if (lost < ending.length)
      censored.push([time, share]);
  }
  return {corners, censored};
}

/**
 * Ties with the median go to the side that leaves both some units.
 * @param {number[]} values
 * @param {Row} row
 */
function halvesOf(values, row) {
  const units = [...values.keys()].filter(i => values[i] !== 0 || !row.amongDetected);
  const median = d3.median(units, (/** @type {number} */ i) => values[i]);
  const hasAbove = units.some(i => values[i] > median);
  const isHigh = (/** @type {number} */ i) => hasAbove ? values[i] > median : values[i] >= median;
  return [
    {label: 'high', dash: 'none', units: units.filter(isHigh)},
    {label: 'low', dash: '5 3', units: units.filter(i => !isHigh(i))},
  ];
}

/** @type {UnitPicture} */
function addSurvivalCurves(host, comparison, row, given, size) {
  const LINE_HEIGHT = 15;
  const {times, axis} = report.question;
  const halves = halvesOf(scaledUnitValues(comparison, given), row);
  const x = d3.scaleLinear().domain([0, d3.max(times) * 1.02]);
  const plot = addPlot(host, {
    title: `Survival by m/z ${mzText(row.mz)}`,
    caption: 'The split at the median is only for this picture: the test uses every value' +
        `${report.adjusted ? ', and the covariates' : ''}. Ticks mark units that left without an event.` +
        (row.amongDetected ? ' Only the units that have it are shown.' : '') + unitSampleNote(),
    size,
    height: 235,
    below: 44 + 3 * LINE_HEIGHT,
    x,
    y: d3.scaleLinear().domain([0, 1.02]),
    xLabel: axis,
    yLabel: 'Without the event',
    xTicks: (/** @type {D3} */ ticks) => ticks.tickValues(x.ticks(5)).tickFormat(d3.format('~g')),
    yTicks: (/** @type {D3} */ ticks) => ticks.tickFormat(d3.format('.0%')),
    keys: halves.map(({label, dash}) => ({label: `${label} half`, colour: COLOURS.ink, dash})),
  });
  const table = draw(plot.svg, 'g', {'class': 'at-risk', 'font-size': 11});
  const lineAt = (/** @type {number} */ line) => plot.y(0) + 22 + LINE_HEIGHT * (line + 1);
  draw(table, 'text', {x: 4, y: lineAt(0) - 2, 'font-weight': 'bold'}).text('At risk');
  halves.forEach(({label, dash, units}, side) => {
    const {corners, censored} = kaplanMeier(units);
    drawLine(plot, corners, COLOURS.ink, {'class': 'course', 'stroke-dasharray': dash});
    draw(plot.area, 'path', {
      d: censored.map(([time, share]) => `M${x(time)},${plot.y(share) - 3}v6`).join(''),
      stroke: COLOURS.ink
    });
    const y = lineAt(side + 0.8);
    draw(table, 'text', {x: 4, y}).text(label);
    for (const tick of x.ticks(5))
      draw(table, 'text', {'class': label, 'x': x(tick), y, 'text-anchor': 'middle'})
          .text(units.filter(i => times[i] >= tick).length);
  });
}
