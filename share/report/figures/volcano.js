// The volcano plot.

function evidence(p) { return -Math.log10(Math.max(p, 1e-300)); }

/** One path for each colour, without dots that others would hide, which keeps many features quick. */
function drawVolcanoDots(plot, rows, comparison) {
  const colours = comparesPairs() ? [comparison.baseline, comparison.tested].map(classColour) : [COLOURS.ink];
  const dots = new Map([COLOURS.plain, ...colours].map(colour => [colour, new Set()]));
  for (const row of rows)
    dots.get(rowColour(row, comparison))
        .add(`M${Math.round(plot.x(row.change))},${Math.round(plot.y(evidence(row.p)))}h.01`);
  for (const [stroke, places] of dots)
    draw(
        plot.area, 'path', {d: [...places].join(''), stroke, 'stroke-width': 4.5, 'stroke-linecap': 'round'});
}

/** Returns a function that rings the chosen feature. */
function addVolcano(host, comparison, choose) {
  const all = rowsOf(comparison);
  const tested = all.filter(row => !Number.isNaN(row.p));
  const rows = tested.filter(row => Number.isFinite(row.change));
  const reach = (d3.max(rows, row => Math.abs(row.change)) || 1) * 1.06;
  const caption =
      [report.question.effectMeaning || `To the right: higher in ${report.classes[comparison.tested]}.`];
  if (all.length < report.testedCount)
    caption.push(`Only the top ${all.length} are shown.`);
  const lacking = tested.filter(row => !Number.isFinite(row.change) && row.oneClassLacks).length;
  if (lacking > 0)
    caption.push(`Not shown are ${lacking} that one class lacks.`);
  if (rows.length + lacking < tested.length)
    caption.push(`Not shown are ${
        tested.length - rows.length - lacking} that have no ratio, for example because a mean is below 0.`);
  const plot = addPlot(host, {
    title: 'Volcano plot',
    caption: caption.join(' '),
    hint: 'Click a dot to choose it.',
    height: 250,
    x: d3.scaleLinear().domain([report.question.signed === false ? 0 : -reach, reach]),
    y: scaleFromZero(d3.max(rows, row => evidence(row.p))),
    xLabel:
        `log₂ ${(report.question.effectName || 'fold change').replace(/^./, letter => letter.toLowerCase())}`,
    yLabel: '−log₁₀ p',
    keys: [
      ...(comparesPairs() ?
              [comparison.tested, comparison.baseline].map(
                  index => ({label: `higher in ${report.classes[index]}`, colour: classColour(index)})) :
              [{label: 'discovery', colour: COLOURS.ink}]),
      {label: 'no discovery', colour: COLOURS.plain},
    ],
  });
  drawVolcanoDots(plot, rows, comparison);
  if (comparison.discoveries > 0 && report.selectedOnRaw)
    drawRule(plot, {y: evidence(comparison.threshold)});
  plot.svg.attr('cursor', 'pointer').on('click', () => {
    const [x, y] = d3.mouse(plot.svg.node());
    const distances = rows.map(row => Math.hypot(plot.x(row.change) - x, plot.y(evidence(row.p)) - y));
    const nearest = d3.scan(distances);
    if (distances[nearest] < 12)
      choose(rows[nearest]);
  });
  const ring = draw(plot.area, 'circle', {fill: 'none', stroke: COLOURS.ink, 'stroke-width': 1.5});
  return row => {
    if (rows.includes(row))
      ring.attr('r', 6).attr('cx', plot.x(row.change)).attr('cy', plot.y(evidence(row.p)));
    else
      ring.attr('r', 0);
  };
}
