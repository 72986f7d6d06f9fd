// The evidence for one molecule: its stretch of spectrum, its value in each unit and its ion image.

/** A scale with one band for each class, and ticks that fit. */
function classAxis(classes, width) {
  const letters = Math.max(3, Math.floor(width / classes.length / LETTER_WIDTH));
  return {
    x: d3.scaleBand().domain(classes).padding(0.3),
    xLabel: '',
    xTicks: axis => axis.tickFormat(index => shortened(report.classes[index], letters)),
  };
}

function unitSampleNote() {
  const {names, count} = report.units;
  return names.length < count ? ` Shown is a sample of ${names.length} of the ${count} units.` : '';
}

function addUnitValues(host, comparison, row, values) {
  const pair = [comparison.baseline, comparison.tested];
  // Left in, a larger scale could make the dots contradict the test. It says nothing of the other classes.
  const rescaled = Math.abs(Math.log2(comparison.scale)) > 0.05;
  const classes =
      report.classes.length <= 6 && !comparison.paired && !rescaled ? d3.range(report.classes.length) : pair;
  const valueOf = i =>
      values[i] / (rescaled && report.units.classes[i] === comparison.tested ? comparison.scale : 1);
  const scaleNote = rescaled ?
      ` ${report.classes[comparison.tested]} is divided by its scale, ${brief(comparison.scale)}.` :
      '';
  const units =
      report.units.names.map((name, i) => ({name, group: report.units.classes[i], value: valueOf(i)}))
          .filter(unit => classes.includes(unit.group));
  const plot = addPlot(host, {
    title: `Each unit at m/z ${mzText(row.mz)}`,
    caption: `Bars are class means.${scaleNote}${
        comparison.paired ? ' Lines join the values of one unit.' : ''}${unitSampleNote()}`,
    hint: 'Point at a dot for its name.',
    size: 'third',
    height: 200,
    below: 24,
    ...classAxis(classes, 280),
    y: scaleAround(units.map(unit => unit.value)),
    yLabel: intensityLabel(),
  });
  const band = plot.x.bandwidth();
  const byName = new Map();
  for (const unit of units) {
    if (!byName.has(unit.name))
      byName.set(unit.name, {offset: (byName.size * 0.618034 + 0.5) % 1, places: []});
    const {offset, places} = byName.get(unit.name);
    unit.place = [plot.x(unit.group) + band * (0.2 + 0.6 * offset), plot.y(unit.value)];
    places.push(unit.place);
  }
  if (comparison.paired) {
    const d = [...byName.values()].map(({places}) => d3.line()(places)).join('');
    draw(plot.area, 'path', {d, fill: 'none', stroke: COLOURS.plain, 'stroke-width': 0.7});
  }
  for (const {name, group, value, place: [cx, cy]} of units) {
    draw(
        plot.area, 'circle',
        {cx, cy, r: units.length > 300 ? 2 : 3.5, fill: classColour(group), opacity: 0.8})
        .append('title')
        .text(`${name}: ${brief(value)}`);
  }
  for (const group of classes) {
    const mean = d3.mean(units.filter(unit => unit.group === group), unit => unit.value);
    draw(
        plot.area, 'path',
        {d: `M${plot.x(group)},${plot.y(mean)}h${band}`, stroke: COLOURS.ink, 'stroke-width': 2});
  }
}

function showDetail(host, comparison, row) {
  host.selectAll('*').remove();
  host.append('h3').text(`m/z ${mzText(row.mz)}: ${verdictText(row, comparison)}`);
  const figures = host.append('div').attr('class', 'figures');
  const addNote = text => host.append('p').attr('class', 'note').text(text);
  const held = evidenceOf(row);
  if (report.spectra)
    addSpectrumStretch(figures, comparison, row, held ? held.windows : []);
  if (held)
    addUnitValues(figures, comparison, row, held.values);
  else
    addNote(`The report holds unit values only for the top ${
        report.units.features.length}; -out_matrix writes them all.`);
  if (report.imageProblem)
    addNote(`There are no ion images, because a spectrum could not be read: ${report.imageProblem}`);
  else if (report.images && row.feature in report.images.ions)
    addIonImage(figures, row);
  else if (report.images)
    addNote(`The report holds ion images only for the top ${Object.keys(report.images.ions).length}.`);
  const test = `Z ${fixed(row.z, 2)}, p ${pText(row.p)}` +
      (report.errorRateHolds ? `, estimated share of false discoveries down to here ${shareText(row.fdp)}` :
                               '');
  addNote(`${[...(Number.isNaN(row.z) ? [] : [test]), ...remarksOn(row, comparison)].join('; ')}`);
}
