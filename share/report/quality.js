// Quality control: principal components of the units, total ion counts and mass shifts.

function classSymbol(index) { return d3.symbols[index % d3.symbols.length]; }

function addComponents(host) {
  const {names, classes, components} = report.units;
  const [xs, ys] = [components.x, components.y].map(text => Array.from(unpack(text, Float32Array)));
  const used =
      components.featureCount < report.featureCount ? `an even sample of ${components.featureCount}` : 'all';
  const plot = addPlot(host, {
    title: 'Principal components of the units',
    caption:
        `From ${
            used} features, each scaled to the same spread. Look for stray units, and for clusters that ` +
        `are not classes.${unitSampleNote()}`,
    hint: 'Point at a mark for its name.',
    height: 280,
    x: scaleAround(xs),
    y: scaleAround(ys),
    xLabel: `Component 1 (${shareText(components.shares[0])} of the variance)`,
    yLabel: `Component 2 (${shareText(components.shares[1])})`,
    keys: report.classes.map((_, index) => ({...classKey(index), symbol: classSymbol(index)})),
  });
  names.forEach((name, i) => {
    const d = d3.symbol().type(classSymbol(classes[i])).size(names.length > 300 ? 16 : 44)();
    const transform = `translate(${plot.x(xs[i])},${plot.y(ys[i])})`;
    draw(plot.area, 'path', {d, transform, fill: classColour(classes[i]), opacity: 0.8})
        .append('title')
        .text(name);
  });
}

function drawTicBox(plot, entry, left, width) {
  const [low, lower, median, upper, high] = entry.box.map(plot.y);
  const colour = classColour(entry.class);
  const group = draw(plot.area, 'g');
  draw(group, 'path', {d: `M${left + width / 2},${low}V${high}`, stroke: colour, 'stroke-width': 1.5});
  draw(group, 'rect', {x: left, width, y: upper, height: lower - upper, fill: colour});
  draw(group, 'path', {d: `M${left},${median}h${width}`, stroke: COLOURS.ink, 'stroke-width': 2});
  group.append('title').text(`${entry.file} ${report.classes[entry.class]}: ${entry.count} spectra`.trim());
}

function ticAxis(entries) {
  return {y: scaleFromZero(d3.max(entries, entry => entry.box[4])), yLabel: 'Total ion count'};
}

function addTicByClass(host) {
  const entries = report.quality.ticByClass;
  const plot = addPlot(host, {
    title: 'Total ion count by class',
    caption:
        'Before normalisation. Boxes hold the middle half of the spectra, and lines 90%. A large gap between ' +
        'classes can point to a difference in preparation.',
    height: 300,
    ...classAxis(entries.map(entry => entry.class), 470),
    ...ticAxis(entries),
  });
  const band = plot.x.bandwidth();
  for (const entry of entries)
    drawTicBox(plot, entry, plot.x(entry.class) + band / 4, band / 2);
}

function fileSampleNote() {
  const {filesDrawn, fileCount} = report.quality;
  return filesDrawn < fileCount ? ` Shown are ${filesDrawn} of the ${fileCount} files.` : '';
}

function addTicByFile(host) {
  const entries = report.quality.ticByFile;
  const files = d3.nest().key(entry => entry.file).entries(entries);
  const named = files.length <= 60;
  const label = i => shortened(files[i].key.replace(/\.(imzML|mzML)$/i, ''), 20);
  const longest = named ? d3.max(files, (_, i) => label(i).length) : 0;
  const slanted = longest * LETTER_WIDTH * files.length > 1000;
  const room = slanted ? 4.6 * longest : 0;
  const plot = addPlot(host, {
    title: 'Total ion count by file',
    caption: `Look for files that stand apart from the rest.${fileSampleNote()}`,
    hint: 'Point at a box for its name.',
    size: 'full',
    height: 230 + room,
    below: 42 + room,
    x: d3.scaleBand().domain(d3.range(files.length)).padding(0.3),
    xLabel: 'File',
    xTicks: axis => named ? axis.tickFormat(label) : axis.tickValues([]),
    ...ticAxis(entries),
    keys: d3.range(report.classes.length).map(classKey),
  });
  if (slanted)
    plot.xAxis.selectAll('text').attr('text-anchor', 'end').attr('transform', 'translate(-8,2) rotate(-45)');
  files.forEach(({values}, i) => {
    const width = Math.min(40, plot.x.bandwidth() / values.length);
    const left = plot.x(i) + (plot.x.bandwidth() - width * values.length) / 2;
    values.forEach((entry, k) => drawTicBox(plot, entry, left + k * width, width * 0.9));
  });
}

function addMassShifts(host) {
  const files = report.quality.shifts.map(file => {
    const values = unpack(file.curve, Float32Array);
    return {...file, points: d3.range(0, values.length, 2).map(i => [values[i], values[i + 1]])};
  });
  const points = files.flatMap(file => file.points);
  const classes = [...new Set(files.map(file => file.class))].sort(d3.ascending);
  const plot = addPlot(host, {
    title: 'Mass shift of each file',
    caption: `Measured minus expected m/z. The features were corrected for it.${fileSampleNote()}`,
    hint: 'Point at a line for its name.',
    size: 'full',
    height: 220,
    x: scaleAround(points.map(point => point[0])),
    y: scaleAround([-0.02, 0.02, ...points.map(point => point[1])]),
    xLabel: 'm/z',
    yLabel: 'Shift (Da)',
    keys: classes.map(
        index => index < 0 ? {label: 'file with several classes', colour: COLOURS.plain} : classKey(index)),
  });
  drawRule(plot, {y: 0});
  for (const file of files)
    drawLine(plot, file.points, classColour(file.class)).append('title').text(file.file);
}

function addQualityFigures(host) {
  if (report.units.components)
    addComponents(host);
  if (!report.quality)
    return;
  addTicByClass(host);
  if (report.quality.fileCount > 1)
    addTicByFile(host);
  if (report.quality.shifts.length)
    addMassShifts(host);
}
