// How the threshold came about: the Z of all tests, and the estimated share of false discoveries.

function addZHistogram(host, {zHistogram: {low, step, counts}}) {
  const hasSign = report.question.signed !== false;
  const area = d3.sum(counts) * step * (hasSign ? 1 : 2);
  const normal =
      d3.range(low, -low, step / 4).map(z => [z, area * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI)]);
  const plot = addPlot(host, {
    title: 'The strength of evidence, Z',
    caption:
        `If nothing differed, the bars would follow ${hasSign ? '' : 'the right half of '}the bell curve.${
            low <= -12 ? ' The outer bars hold all values beyond.' : ''}`,
    height: 200,
    x: d3.scaleLinear().domain([hasSign ? low : 0, -low]),
    y: scaleFromZero(Math.max(d3.max(normal, point => point[1]), ...counts)),
    xLabel: 'Z',
    yLabel: 'Count',
  });
  counts.forEach((count, i) => {
    const [x, y] = [plot.x(low + i * step), plot.y(count)];
    const size = {width: plot.x(low + step) - plot.x(low) - 0.5, height: plot.y(0) - y};
    draw(plot.area, 'rect', {x, y, ...size, fill: COLOURS.plain});
  });
  drawLine(plot, normal, COLOURS.ink);
}

function addErrorCurve(host, {curve, threshold, factors}) {
  const chosen = threshold > 0 ? Math.log10(threshold) : null;
  const points = inGroupsOf(2, unpack(curve, Float32Array));
  const plot = addPlot(host, {
    title: 'Estimated share of false discoveries',
    caption: `The estimate allows for ${factors} common factor${
                 factors === 1 ? '' : 's'} that many features share. ` +
        (chosen === null ? 'No threshold keeps the share of false discoveries low enough.' :
                           `The list ends at p = ${pText(threshold)}.`) +
        (report.errorRateHolds ? '' : ' The estimate does not hold for this analysis.'),
    height: 200,
    x: d3.scaleLinear().domain([Math.min(-3, chosen - 2), 0]),
    y: scaleFromZero(1),
    xLabel: 'Threshold on the p-value',
    yLabel: 'Share that is false',
    xTicks: axis => axis.tickValues(axis.scale().ticks(6).filter(Number.isInteger))
                        .tickFormat(power => brief(10 ** power)),
    yTicks: axis => axis.tickFormat(d3.format('.0%')),
  });
  drawLine(plot, points, COLOURS.ink);
  if (chosen !== null)
    drawRule(plot, {x: chosen});
  if (report.alpha !== null)
    drawRule(plot, {y: report.alpha});
}
