// The figures of a cross-validation.

/** @param {D3} axis */
function inPercent(axis) { return axis.tickFormat(d3.format('.0%')); }

/**
 * @param {D3} host
 * @param {AccuracyBar[]} bars
 */
function addAccuracyFigure(host, bars) {
  const chance = 1 / report.classes.length;
  const labels = distinctNames(bars.map(bar => bar.label), 24);
  const plot = addPlot(host, {
    title: 'Balanced accuracy beside chance',
    caption: 'The bar is the 95% interval. The dashed line is what guessing gives.',
    size: 'full',
    height: 56 + 26 * bars.length,
    left: 30 + LETTER_WIDTH * Math.max(...labels.map(label => label.length)),
    x: d3.scaleLinear().domain([0, 1.01]),
    y: d3.scaleLinear().domain([bars.length - 0.5, -0.5]),
    xLabel: 'Balanced accuracy',
    yLabel: '',
    xTicks: inPercent,
    yTicks: (/** @type {D3} */ axis) =>
        axis.tickValues(d3.range(bars.length)).tickFormat((/** @type {number} */ i) => labels[i]),
  });
  drawRule(plot, {x: chance});
  bars.forEach((bar, i) => {
    drawLine(plot, [[bar.low, i], [bar.high, i]], COLOURS.plain, {'stroke-width': 8});
    draw(plot.area, 'circle', {class: 'accuracy', cx: plot.x(bar.value), cy: plot.y(i), r: 6});
  });
}

/**
 * A plot of one share against another, with its diagonal.
 * @param {D3} host
 * @param {object} options
 */
function addSharePlot(host, options) {
  const [x, y] = [0, 1].map(() => d3.scaleLinear().domain([-0.01, 1.02]));
  const plot = addPlot(host, {x, y, xTicks: inPercent, yTicks: inPercent, height: 380, ...options});
  drawLine(plot, [[0, 0], [1, 1]], COLOURS.ink, {'stroke-width': 1, 'stroke-dasharray': '4 3'});
  return plot;
}

/**
 * @param {D3} host
 * @param {RocCurve[]} curves
 */
function addRocFigure(host, curves) {
  // The curve of the other of two classes is only the mirror image.
  const shown = curves.length === 2 ? report.classOrder.slice(1) : report.classOrder;
  const plot = addSharePlot(host, {
    title: 'ROC curves',
    caption:
        'Each curve is for one class against all others, from units that the model had not seen. The area under the curve (AUC) is ' +
        '1 for a perfect classifier, and 0.5 for guessing.',
    keys: shown.map(k => ({
                      label: `${report.classes[k]}, AUC ${curves[k].area.toFixed(2)}`,
                      colour: classColour(k),
                      dash: ''
                    })),
    xLabel: 'Units of other classes that pass (1 − specificity)',
    yLabel: 'Units of the class that pass (sensitivity)',
  });
  for (const k of shown)
    drawLine(plot, curves[k].points, classColour(k), {class: 'roc', 'stroke-width': 2});
}

/**
 * @param {D3} host
 * @param {CalibrationBin[]} bins
 */
function addCalibrationFigure(host, bins) {
  const plot = addSharePlot(host, {
    title: 'Do the probabilities come true?',
    caption:
        'They do where a point lies on the diagonal. Above it, the model is right more often than it says, and ' +
        'below it less often. A larger point stands for more predictions. Every class counts the same.',
    keys: [{label: 'Predictions for unseen units', colour: COLOURS.ink, symbol: d3.symbolCircle}],
    xLabel: 'Stated probability of the predicted class',
    yLabel: 'Predictions that were right',
  });
  for (const bin of bins)
    draw(
        plot.svg, 'circle',
        {class: 'bin', cx: plot.x(bin.stated), cy: plot.y(bin.observed), r: 1.5 + 9 * Math.sqrt(bin.share)});
}
