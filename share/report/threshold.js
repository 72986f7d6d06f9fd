// How the threshold came about: histograms of Z and p, eigenvalues, and R(t), V(t) and FDP(t).

function addHistogram(host, {low, step, counts}, highest, options) {
  const plot = addPlot(host, {
    ...options,
    size: 'third',
    height: 220,
    left: 58,
    x: d3.scaleLinear().domain([low, low + step * counts.length]),
    y: scaleFromZero(Math.max(highest, ...counts)),
    yLabel: 'Features',
  });
  counts.forEach((count, i) => {
    const [x, y] = [plot.x(low + i * step), plot.y(count)];
    const size = {width: plot.x(low + step) - plot.x(low) - 0.5, height: plot.y(0) - y};
    draw(plot.area, 'rect', {x, y, ...size, fill: COLOURS.plain});
  });
  return plot;
}

function addZHistogram(host, {zHistogram, nullMean, nullSpread}) {
  const {low, step, counts} = zHistogram;
  const area = d3.sum(counts) * step;
  const normal = (mean, spread) => d3.range(low, -low, step / 4).map(z => {
    return [z, area * Math.exp(-(((z - mean) / spread) ** 2) / 2) / (spread * Math.sqrt(2 * Math.PI))];
  });
  const curves = [{...ruleKey('standard normal'), points: normal(0, 1)}];
  const caption = ['With no difference, Z follows a bell curve.'];
  if (nullSpread > 0) {
    const fit = `mean ${fixed(nullMean, 2)} and spread ${fixed(nullSpread, 2)}`;
    caption.push(report.rescaled ? `Z was rescaled from ${fit}.` : `The fit to the centre has ${fit}.`);
    if (!report.rescaled)
      curves.push({
        label: 'fitted normal',
        colour: COLOURS.higher,
        dash: 'none',
        points: normal(nullMean, nullSpread)
      });
  }
  if (low <= -12)
    caption.push('The outer bars hold all values beyond.');
  const highest = d3.max(curves.flatMap(curve => curve.points), point => point[1]);
  const plot = addHistogram(
      host, zHistogram, highest, {title: 'Z values', caption: caption.join(' '), xLabel: 'Z', keys: curves});
  for (const {points, colour, dash} of curves)
    drawLine(plot, points, colour, {'stroke-dasharray': dash});
}

function addPHistogram(host, {pHistogram}) {
  const plot = addHistogram(host, pHistogram, 0, {
    title: 'p-values',
    caption: 'Real differences pile up near 0. Correlated features can tilt the whole histogram.',
    xLabel: 'p',
    keys: [ruleKey('expected with no difference')],
  });
  drawRule(plot, {y: d3.mean(pHistogram.counts)});
}

function addEigenvalues(host, {eigenvalues, factors, noiseEdge}) {
  if (eigenvalues.length === 0)
    return;
  const plot = addPlot(host, {
    title: `Eigenvalues: k = ${factors}`,
    caption:
        'Each large one is a pattern that many features share. The error estimate allows for the first k.',
    size: 'third',
    height: 220,
    left: 58,
    x: d3.scaleLinear().domain([0.3, eigenvalues.length + 0.7]),
    y: scaleFromZero(d3.max([...eigenvalues, noiseEdge])),
    xLabel: 'Factor',
    yLabel: 'Eigenvalue',
    xTicks: axis => axis.tickValues(axis.scale().ticks(6).filter(Number.isInteger)).tickFormat(String),
    keys: [
      {label: 'used', colour: COLOURS.lower}, {label: 'not used', colour: COLOURS.plain},
      ruleKey('noise level')
    ],
  });
  eigenvalues.forEach((value, i) => {
    const fill = i < factors ? COLOURS.lower : COLOURS.plain;
    draw(plot.area, 'circle', {cx: plot.x(i + 1), cy: plot.y(value), r: 3.5, fill});
  });
  if (noiseEdge !== null)
    drawRule(plot, {y: noiseEdge});
}

/** For an axis of logarithms. */
function powerTicks(axis) {
  return axis.tickValues(axis.scale().ticks(6).filter(Number.isInteger))
      .tickFormat(power => brief(10 ** power));
}

function addErrorCurves(host, comparison) {
  const chosen = comparison.threshold > 0 ? Math.log10(comparison.threshold) : null;
  const lowest = Math.min(-12, chosen - 2);
  const curve = comparison.curve.map(([t, ...rest]) => [Math.log10(t), ...rest]).filter(([t]) => t >= lowest);
  const start = Math.min(-3, chosen - 0.5, ...curve.filter(([, passed]) => passed > 0).map(([t]) => t));
  const addCurvePlot = options => {
    const plot = addPlot(host, {
      ...options,
      height: 230,
      x: d3.scaleLinear().domain([start, 0]),
      xLabel: 'Threshold t on the p-value',
      xTicks: powerTicks,
      keys: [...options.keys, ...(chosen === null ? [] : [ruleKey(`t = ${pText(comparison.threshold)}`)])],
    });
    if (chosen !== null)
      drawRule(plot, {x: chosen});
    return plot;
  };

  const counts = addCurvePlot({
    title: 'Features that pass, R(t), and false ones, V(t)',
    caption: 'R(t) minus V(t) estimates how many real differences pass.',
    y: d3.scaleLinear().domain([-2, Math.log10(report.featureCount) + 0.2]),
    yLabel: 'Features',
    yTicks: powerTicks,
    keys: [
      {label: 'R(t)', colour: COLOURS.lower, dash: 'none'},
      {label: 'V(t), estimated', colour: COLOURS.higher, dash: '6 3'},
    ],
  });
  drawLine(counts, curve.map(([t, passed]) => [t, Math.log10(passed)]), COLOURS.lower);
  drawLine(
      counts, curve.map(([t, , wrong]) => [t, Math.log10(wrong)]), COLOURS.higher,
      {'stroke-dasharray': '6 3'});

  const level = {label: `level: ${shareText(report.alpha)}`, colour: PALETTE[2], dash: '2 2'};
  let caption = chosen === null ? 'No threshold lets a feature pass and keeps to the level.' :
                                  'The threshold is the largest observed p-value that keeps to the level.';
  if (report.alpha === null)
    caption = 'The threshold was fixed by the user.';
  const shares = addCurvePlot({
    title: 'Estimated share of false discoveries, FDP(t)',
    caption: caption + (report.errorRateHolds ? '' : ' The estimate does not hold for this analysis.'),
    y: scaleFromZero(1),
    yLabel: 'Estimated FDP',
    yTicks: axis => axis.tickFormat(d3.format('.0%')),
    keys:
        [{label: 'FDP(t)', colour: COLOURS.higher, dash: 'none'}, ...(report.alpha === null ? [] : [level])],
  });
  drawLine(shares, curve.map(([t, passed, , share]) => [t, passed > 0 ? share : NaN]), COLOURS.higher);
  if (report.alpha !== null)
    drawLine(
        shares, [[start, report.alpha], [0, report.alpha]], level.colour, {'stroke-dasharray': level.dash});
}

function addThresholdFigures(host, comparison) {
  for (const add of [addZHistogram, addPHistogram, addEigenvalues, addErrorCurves])
    add(host, comparison);
}
