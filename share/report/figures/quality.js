// The checks of the spectra: mass errors, total ion counts, and what was left out.

function addMassErrors(host) {
  const errors = inGroupsOf(4, unpack(report.quality.massErrors, Float32Array));
  if (errors.length === 0)
    return;
  const reach = 1.05 * d3.max(errors, ([, before, after]) => Math.max(Math.abs(before), Math.abs(after), 1));
  for (const [when, column] of [['before', 1], ['after', 2]]) {
    const usual = d3.median(errors, error => Math.abs(error[column]));
    const plot = addPlot(host, {
      title: `Mass error ${when} alignment`,
      caption:
          `Each dot tells how far a peak of one spectrum lies from its usual m/z in the study. Half are within ${
              d3.format('.2~r')(usual)} ppm.`,
      height: 200,
      x: scaleAround(errors.map(([mz]) => mz)),
      y: d3.scaleLinear().domain([-reach, reach]),
      xLabel: 'm/z',
      yLabel: 'Error (ppm)',
      keys: report.classOrder.map(classKey),
    });
    drawRule(plot, {y: 0});
    // In an order that lets no class cover the others.
    for (const i of d3.range(errors.length).sort((a, b) => a * 0.618034 % 1 - b * 0.618034 % 1))
      draw(
          plot.area, 'circle',
          {cx: plot.x(errors[i][0]), cy: plot.y(errors[i][column]), r: 1.6, fill: classColour(errors[i][3])});
  }
}

function addTicByClass(host) {
  const {classes} = report.quality;
  const axis = classAxis(report.classOrder, figureWidth('half') - 88);
  const plot = addPlot(host, {
    title: 'Total ion count by class',
    caption:
        'A box covers the middle half of the spectra, and its line the middle 90%. A large gap between the classes ' +
        'can mean that they were prepared differently.',
    height: 180 + axis.below,
    ...axis,
    y: scaleFromZero(d3.max(classes, ({box}) => box[4])),
    yLabel: 'Total ion count',
  });
  const width = plot.x.bandwidth() / 2;
  classes.forEach(({box}, index) => {
    const [low, lower, median, upper, high] = box.map(plot.y);
    const left = plot.x(index) + width / 2;
    draw(
        plot.area, 'path',
        {d: `M${left + width / 2},${low}V${high}`, stroke: classColour(index), 'stroke-width': 1.5});
    draw(plot.area, 'rect', {x: left, width, y: upper, height: lower - upper, fill: classColour(index)});
    draw(plot.area, 'path', {d: `M${left},${median}h${width}`, stroke: COLOURS.ink, 'stroke-width': 2});
  });
}

function addLeftOut(host) {
  const {classes, leftOut} = report.quality;
  const bars = [
    ...report.classOrder.map(
        index => ({...classes[index], label: report.classes[index], colour: classColour(index)})),
    ...Object.entries(leftOut).filter(([, count]) => count > 0).map(([
                                                                      label, dropped
                                                                    ]) => ({label, used: 0, dropped})),
  ];
  const labels = distinctNames(bars.map(bar => bar.label), 24);
  const plot = addPlot(host, {
    title: 'What was left out',
    caption:
        'Spectra are left out if they are empty, only noise, too short, or below -cleanup:min_tic. All classes ' +
        'should lose about the same share.',
    height: Math.max(200, 52 + 16 * bars.length),
    left: 16 + LETTER_WIDTH * d3.max(labels, label => label.length),
    size: onPaper ? 'wide' : 'half',
    x: scaleFromZero(1.45 * d3.max(bars, ({used, dropped}) => used + dropped)),
    y: d3.scaleBand().domain(d3.range(bars.length).reverse()).padding(0.3),
    xLabel: 'Spectra',
    yLabel: '',
    yTicks: axis => axis.tickFormat(i => labels[i]),
    keys: [{label: 'left out', colour: COLOURS.plain}],
  });
  const height = plot.y.bandwidth();
  bars.forEach(({used, dropped, colour}, i) => {
    for (const [from, to, fill] of [[0, used, colour], [used, used + dropped, COLOURS.plain]])
      draw(
          plot.area, 'rect', {x: plot.x(from), width: plot.x(to) - plot.x(from), y: plot.y(i), height, fill});
    draw(plot.area, 'text', {x: plot.x(used + dropped) + 5, y: plot.y(i) + height / 2 + 4})
        .text(colour ? `${dropped} of ${used + dropped} left out` : dropped);
  });
}

function addQualityFigures(host) {
  if (report.images)
    addLabelMaps(host);
  if (report.units.components)
    addComponents(host);
  if (!report.quality)
    return;
  addLeftOut(host);
  addTicByClass(host);
  addMassErrors(host);
}
