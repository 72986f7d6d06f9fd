// Class mean spectra: the whole range with markers and zoom, and the stretch around one feature.

/** The points of a class in a range of m/z. A long stretch keeps the extremes of each column of the plot. */
function spectrumPoints(classIndex, [low, high], columns) {
  const {mz, intensities} = meanSpectra();
  const values = intensities[classIndex];
  const first = Math.max(0, d3.bisectLeft(mz, low) - 1);
  const end = Math.min(values.length, d3.bisectRight(mz, high) + 1);
  const points = [];
  for (let start = first; start < end;) {
    const limit = mz[start] + (high - low) / columns;
    let [least, most, i] = [start, start, start + 1];
    for (; i < end && mz[i] < limit; ++i) {
      least = values[i] < values[least] ? i : least;
      most = values[i] > values[most] ? i : most;
    }
    for (const kept of new Set([Math.min(least, most), Math.max(least, most)]))
      points.push([mz[kept], values[kept]]);
    start = i;
  }
  return points;
}

/** The classes to draw, each with the scale that the test took out. A pair has its baseline first. */
function drawnClasses(comparison) {
  if (comparesPairs())
    return [{index: comparison.baseline, scale: 1}, {index: comparison.tested, scale: comparison.scale}];
  const scales = unitScales(comparison);
  const step = Math.ceil(report.classOrder.length / MOST_CLASSES_PLOTTED);
  return report.classOrder.filter((_, place) => place % step === 0)
      .map(index => ({
             index,
             scale: Math.exp(d3.mean(scales.filter((_, i) => report.units.classes[i] === index), Math.log))
           }));
}

function scaledSpectra(comparison, range, columns) {
  return drawnClasses(comparison)
      .map(({index,
             scale}) => spectrumPoints(index, range, columns).map(([mz, value]) => [mz, value / scale]));
}

function scaleNote({tested, scale}) {
  if (brief(scale, 2) === '1')
    return '';
  return comparesPairs() ?
      ` ${report.classes[tested]} is divided by ${brief(scale, 2)} to bring both classes to the same scale.` :
      ' The classes are brought to the same scale.';
}

/**
 * Fits the plot to a range of m/z and draws the classes. In the `whole` plot, a baseline points downwards.
 */
function drawSpectra(plot, comparison, range, whole, ceiling = Infinity) {
  const spectra = scaledSpectra(comparison, range, plot.width);
  const [low = 0, high = 0] = d3.extent(spectra.flat(), point => point[1]);
  const reach = Math.min(Math.max(high, -low), ceiling) || 1;
  const mirrored = whole && comparesPairs();
  plot.x.domain(range);
  plot.y.domain([mirrored ? -reach : Math.max(Math.min(0, low), -reach), reach * (whole ? 1.25 : 1.05)]);
  plot.drawAxes();
  plot.area.selectAll('*').remove();
  const look = {'stroke-width': whole ? 1 : 1.6, opacity: 0.85};
  drawnClasses(comparison).forEach(({index}, i) => {
    const sign = mirrored && i === 0 ? -1 : 1;
    drawLine(plot, spectra[i].map(([mz, value]) => [mz, sign * value]), classColour(index), look);
  });
}

function addSpectrumPlot(host, comparison, options) {
  return addPlot(host, {
    ...options,
    x: d3.scaleLinear(),
    y: d3.scalePow(),
    xLabel: 'm/z',
    yLabel: intensityLabel(),
    keys: (comparesPairs() ? [comparison.tested, comparison.baseline] :
                             drawnClasses(comparison).map(({index}) => index))
              .map(classKey),
  });
}

function drawMarkers(plot, rows, choose) {
  const [low, high] = plot.x.domain();
  const taken = new Set();
  const layer = draw(plot.area, 'g', {class: 'markers', cursor: 'pointer'});
  for (const row of rows.filter(({significant, mz}) => significant && mz >= low && mz <= high)) {
    const x = plot.x(row.mz);
    const place = `${Math.round(x / 3)} ${row.z > 0}`;
    if (taken.has(place))
      continue;
    taken.add(place);
    const d = row.z > 0 ? `M${x},${plot.box.top - 5}l4,8h-8z` : `M${x},${plot.box.top + 13}l4,-8h-8z`;
    draw(layer, 'path', {d, fill: COLOURS.ink})
        .on('click', () => choose(row))
        .append('title')
        .text(mzText(row.mz));
  }
}

/** Whether a few tall peaks, often of the matrix, would flatten the rest of a spectrum. */
function isDwarfed(classIndex, range) {
  const heights = spectrumPoints(classIndex, range, 100).map(point => point[1]).sort(d3.ascending);
  return d3.quantile(heights, 0.9) < 0.05 * heights[heights.length - 1];
}

function meanSpectraCaption(comparison) {
  const name = report.classes[comparison.tested];
  const sides = comparesPairs() ? `${name} points up and ${report.classes[comparison.baseline]} down. ` : '';
  const ways = comparesPairs() ? `: ▲ higher and ▼ lower in ${name}` :
      report.question.signed ? ': ▲ with a ratio above 1, and ▼ below' :
                               '';
  return sides + (comparison.discoveries > 0 ? `Triangles mark discoveries${ways}. ` : '');
}

function addMeanSpectra(host, comparison, choose) {
  const plot = addSpectrumPlot(host, comparison, {
    title: 'Class mean spectra',
    caption: meanSpectraCaption(comparison) + 'Large classes are averaged over a sample of their spectra.' +
        scaleNote(comparison),
    hint: 'Drag across the plot to zoom.',
    size: 'full',
    height: 290,
    yTicks: axis => {
      const format = axis.tickFormat();
      return axis.tickFormat(value => format(Math.abs(value)));
    },
  });
  const {mz} = meanSpectra();
  const whole = [mz[0], mz[mz.length - 1]];
  const reset = plot.header.insert('button', 'button').text('Whole range').on('click', () => show(whole));
  const magnify = plot.header.insert('button', 'button').text('Square-root scale').on('click', () => {
    plot.y.exponent(plot.y.exponent() === 1 ? 0.5 : 1);
    show(plot.x.domain());
  });
  plot.y.exponent(isDwarfed(comparison.tested, whole) ? 0.5 : 1);
  const {left, right, top, bottom} = plot.box;
  const brush = d3.brushX().extent([[left, top + 14], [right, bottom]]);
  const brushLayer = draw(plot.svg, 'g', {class: 'brush'}).call(brush);
  brush.on('end', () => {
    const {selection} = d3.event;
    if (!selection)
      return;
    brushLayer.call(brush.move, null);
    show(selection.map(plot.x.invert));
  });

  function show(range) {
    magnify.attr('aria-pressed', plot.y.exponent() !== 1);
    reset.property('disabled', range.every((end, i) => end === whole[i]));
    drawSpectra(plot, comparison, range, true);
    drawMarkers(plot, rowsOf(comparison), choose);
  }
  show(whole);
}

function addSpectrumStretch(host, comparison, row, windows, size) {
  const {mz} = meanSpectra();
  const known = windows.filter(([low]) => Number.isFinite(low));
  const [low, high] = d3.extent([row.mz, ...known.flat()]);
  const place = Math.min(Math.max(d3.bisectLeft(mz, row.mz), 1), mz.length - 1);
  const room =
      Math.max(2.5, 2 * d3.max(known, ([from, to]) => to - from) || 0, 20 * (mz[place] - mz[place - 1]));
  const own =
      drawnClasses(comparison)
          .map(
              (_, side) => known.flatMap(ends => scaledSpectra(comparison, ends, 1e4)[side].slice(1, -1))
                               .map(point => point[1]));
  const disagrees = comparesPairs() && row.significant && (d3.sum(own[1]) - d3.sum(own[0])) * row.z < 0;
  const plot = addSpectrumPlot(host, comparison, {
    title: `Mean spectra at m/z ${mzText(row.mz)}`,
    caption: `Grey marks this ${report.noun}.${scaleNote(comparison)}` +
        (disagrees ?
             ' These are plain means of some spectra, and point the other way. Trust the values of the units, which were tested.' :
             ''),
    size,
    height: 160,
  });
  // A tall neighbour must not flatten the molecule itself.
  const tallest = d3.max(own.flat());
  drawSpectra(plot, comparison, [low - room, high + room], false, tallest > 0 ? 3 * tallest : Infinity);
  const {top, bottom} = plot.box;
  for (const [from, to] of (known.length ? known : [[row.mz, row.mz]]).map(ends => ends.map(plot.x)))
    draw(plot.area, 'rect', {
      class: 'window',
      x: from - 1,
      width: to - from + 2,
      y: top,
      height: bottom - top,
      fill: COLOURS.faint
    }).lower();
}
