// The volcano plot, and the strongest features in each direction.

const TOP_COUNT = 10;

function verdictColour(row) {
  if (!row.significant)
    return COLOURS.plain;
  return row.z > 0 ? COLOURS.higher : COLOURS.lower;
}

function evidence(p) { return -Math.log10(Math.max(p, 1e-300)); }

/** One path for each colour, without dots that others would hide, which keeps many features quick. */
function drawVolcanoDots(plot, rows) {
  const dots = new Map([COLOURS.plain, COLOURS.lower, COLOURS.higher].map(colour => [colour, new Set()]));
  for (const row of rows)
    dots.get(verdictColour(row))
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
  const caption = [`To the right: higher in ${report.classes[comparison.tested]}.`];
  if (all.length < report.featureCount)
    caption.push(`Only the top ${all.length} features are shown.`);
  if (rows.length < tested.length)
    caption.push(
        `${tested.length - rows.length} have no fold change, as one class lacks them, and are left out.`);
  const plot = addPlot(host, {
    title: 'Volcano plot',
    caption: caption.join(' '),
    hint: 'Click a dot to choose it.',
    size: 'third',
    height: 270,
    left: 50,
    x: d3.scaleLinear().domain([-reach, reach]),
    y: scaleFromZero(d3.max(rows, row => evidence(row.p))),
    xLabel: 'log₂ fold change',
    yLabel: '−log₁₀ p',
    keys: [
      {label: 'higher', colour: COLOURS.higher},
      {label: 'lower', colour: COLOURS.lower},
      {label: 'no discovery', colour: COLOURS.plain},
    ],
  });
  drawVolcanoDots(plot, rows);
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

function addTopFeatures(host, comparison, sign, choose) {
  const all = rowsOf(comparison);
  const rows = all.filter(row => row.z * sign > 0).sort((a, b) => sign * (b.z - a.z)).slice(0, TOP_COUNT);
  const direction = sign > 0 ? 'higher' : 'lower';
  const plot = addPlot(host, {
    title: `Strongest: ${direction} in ${shortened(report.classes[comparison.tested], 24)}`,
    caption: rows.length ? 'Z measures the evidence, not the size of the difference.' :
                           `No feature in the table is ${direction}.`,
    size: 'third',
    height: 270,
    left: 88,
    x: scaleFromZero(d3.max(all, row => Math.abs(row.z))),
    y: d3.scaleBand().domain(d3.range(TOP_COUNT).reverse()).padding(0.25),
    xLabel: 'Size of Z',
    yLabel: 'm/z',
    yTicks: axis => axis.tickValues(d3.range(rows.length)).tickFormat(i => mzText(rows[i].mz)),
    keys: [{label: 'discovery', colour: COLOURS[direction]}, {label: 'no discovery', colour: COLOURS.plain}],
  });
  rows.forEach((row, i) => {
    const size = {width: plot.x(Math.abs(row.z)) - plot.x(0), height: plot.y.bandwidth()};
    draw(
        plot.area, 'rect', {x: plot.x(0), y: plot.y(i), ...size, fill: verdictColour(row), cursor: 'pointer'})
        .on('click', () => choose(row));
  });
}
