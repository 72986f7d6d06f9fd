// One molecule's value in each unit, as the test saw it.

const MOST_CLASSES_PLOTTED = 24;

/**
 * What the test divided each unit of its two classes by, with the baseline at 1 on average.
 * @param {Comparison} comparison
 * @returns {Map<number, number>}
 */
function scalesIn(comparison) {
  const {classes, scales} = report.units;
  const members =
      classes.flatMap((group, i) => [comparison.tested, comparison.baseline].includes(group) ? [i] : []);
  const given = Array.from(unpack(scales[comparison.index], Float32Array));
  const centre =
      Math.exp(d3.mean(given.filter((_, k) => classes[members[k]] === comparison.baseline), Math.log));
  return new Map(given.map((scale, k) => [members[k], scale / centre]));
}

/**
 * For every unit. Beside a pair, the other classes take their scale from their own comparison with the
 * study's baseline.
 * @param {Comparison} comparison
 * @returns {number[]}
 */
function unitScales(comparison) {
  const {classes} = report.units;
  const scales = classes.map(() => 1);
  if (!comparesPairs()) {
    const given = Array.from(unpack(report.units.scales[0], Float32Array));
    const centre = Math.exp(d3.mean(given, Math.log));
    return given.length ? given.map(scale => scale / centre) : scales;
  }
  for (const other of report.comparisons.filter(({baseline}) => baseline === report.comparisons[0].baseline))
    scalesIn(other).forEach((scale, i) => {
      scales[i] = classes[i] === other.tested ? scale : scales[i];
    });
  const anchor = Math.exp(d3.mean(scales.filter((_, i) => classes[i] === comparison.baseline), Math.log));
  scalesIn(comparison).forEach((scale, i) => {
    scales[i] = scale * anchor;
  });
  return scales;
}

/**
 * Gives the level of a class that the test compares: for `moderated`, the mean on its nearly logarithmic
 * scale.
 * @param {Comparison} comparison
 * @param {Row} row
 * @param {number[]} ofPair the values of both classes
 * @returns {(values: number[]) => number | undefined}
 */
function levelFinder(comparison, row, ofPair) {
  if (!comparison.intervals)
    return values => d3.mean(values);
  const offset = d3.mean(ofPair.filter(Boolean), Math.abs) / 4 || 1;
  return values => {
    const used = values.filter(value => value !== 0 || !row.amongDetected);
    return used.length ? offset * Math.sinh(d3.mean(used.map(value => Math.asinh(value / offset)))) :
                         undefined;
  };
}

function unitSampleNote() {
  const {names, count} = report.units;
  return names.length < count ? ` Shown is a sample of ${names.length} of the ${count} units.` : '';
}

/**
 * @param {Comparison} comparison
 * @param {Row} row
 * @param {number[]} values those that are drawn
 * @param {number} gap the bar of the tested class less that of the baseline
 */
function unitCaption(comparison, row, values, gap) {
  const reason = report.adjusted ? 'covariates' :
      comparison.paired          ? 'pairs' :
                                   'all units and for differences in scale';
  return [
    report.question.kind === 'any' && row.significant ?
        'The test does not tell which of the classes differ. ' :
        '',
    comparison.intervals ? 'Bars are class means, taken on a nearly logarithmic scale as in the test' :
                           'Bars are class means',
    row.amongDetected ? ', over the units that have it.' : '.',
    report.units.scales[comparison.index] ? ' The units are brought to the same scale.' : '',
    comparison.paired ? ' Lines join the values of one unit.' : '',
    values.some(value => value < 0) ? ` Values below 0 are noise left after the ${
                                          report.noun === 'molecule' ?
                                              'background and the tails of neighbours were' :
                                              'baseline was'} taken off.` :
                                      '',
    row.significant && gap * row.z < 0 ? ` The test points the other way, since it allows for ${reason}.` :
                                         '',
    unitSampleNote(),
  ].join('');
}

/**
 * @param {D3} host
 * @param {Comparison} comparison
 * @param {Row} row
 * @param {Float32Array} values
 * @param {string} size
 */
function addUnitValues(host, comparison, row, values, size) {
  const pair = comparesPairs() ? [comparison.baseline, comparison.tested] : report.classOrder;
  const classes = report.classOrder.filter(
      index => report.classes.length <= MOST_CLASSES_PLOTTED || pair.includes(index));
  const scales = unitScales(comparison);
  const all = report.units.names.map(
      (name, i) => ({name, group: report.units.classes[i], value: values[i] / scales[i]}));
  const unitsOf = (/** @type {number[]} */ groups) =>
      groups.flatMap(group => all.filter(unit => unit.group === group));
  const valuesOf = (/** @type {number[]} */ groups) => unitsOf(groups).map(unit => unit.value);
  const levelOf = levelFinder(comparison, row, valuesOf(pair));
  const [baseline = NaN, tested = NaN] = pair.map(group => levelOf(valuesOf([group])));
  const axis = classAxis(classes, figureWidth(size) - 88);
  const plot = addPlot(host, {
    title: `Each unit at m/z ${mzText(row.mz)}`,
    caption: unitCaption(comparison, row, valuesOf(classes), comparesPairs() ? tested - baseline : 0),
    size,
    height: 150 + axis.below,
    ...axis,
    y: scaleAround(valuesOf(classes)),
    yLabel: intensityLabel(),
  });
  const band = plot.x.bandwidth();
  const lines = draw(plot.area, 'path', {fill: 'none', stroke: COLOURS.plain, 'stroke-width': 0.7});
  /** @type {Map<string, {offset: number, places: number[][]}>} */
  const byName = new Map();
  const units = unitsOf(classes);
  for (const {name, group, value} of units) {
    const own = byName.get(name) || {offset: (byName.size * 0.618034 + 0.5) % 1, places: []};
    const [cx, cy] = [plot.x(group) + band * (0.2 + 0.6 * own.offset), plot.y(value)];
    byName.set(name, {...own, places: [...own.places, [cx, cy]]});
    draw(
        plot.area, 'circle',
        {cx, cy, r: units.length > 300 ? 2 : 3.5, fill: classColour(group), opacity: 0.8})
        .append('title')
        .text(`${name}: ${brief(value)}`);
  }
  if (comparison.paired)
    lines.attr('d', [...byName.values()].map(({places}) => d3.line()(places)).join(''));
  if (report.question.kind === 'trend')
    draw(plot.area, 'path', {
      class: 'course',
      d: d3.line()(classes.map(group => [plot.x(group) + band / 2, plot.y(levelOf(valuesOf([group])))])
                       .filter(([, y]) => Number.isFinite(y))),
      fill: 'none',
      stroke: COLOURS.ink
    });
  for (const group of classes) {
    const level = levelOf(valuesOf([group]));
    if (level !== undefined)
      draw(plot.area, 'path', {
        class: 'level',
        d: `M${plot.x(group)},${plot.y(level)}h${band}`,
        stroke: COLOURS.ink,
        'stroke-width': 2
      })
          .append('title')
          .text(report.classes[group]);
  }
}
