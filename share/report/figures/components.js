// The principal components of the units, by class and by batch.

const MOST_NAMED_UNITS = 8;

function classSymbol(index) { return d3.symbols[index % d3.symbols.length]; }

/** `mark` draws a unit, around 0, 0. */
function addComponentPlot(host, options, mark) {
  const {names, components} = report.units;
  const [xs, ys] = [components.x, components.y].map(text => Array.from(unpack(text, Float32Array)));
  const plot = addPlot(host, {
    ...options,
    hint: 'Point at a mark for its name.',
    height: 280,
    x: scaleAround(xs),
    y: scaleAround(ys),
    xLabel: `Component 1 (${shareText(components.shares[0])} of the variance)`,
    yLabel: `Component 2 (${shareText(components.shares[1])})`,
  });
  const placed = i => `translate(${plot.x(xs[i])},${plot.y(ys[i])})`;
  names.forEach((name, i) => mark(plot.area, i).attr('transform', placed(i)).append('title').text(name));
  for (const i of components.outlying.slice(0, MOST_NAMED_UNITS)) {
    const leftwards = plot.x(xs[i]) > plot.width / 2;
    draw(plot.area, 'text', {
      class: 'outlying',
      transform: placed(i),
      x: leftwards ? -8 : 8,
      y: 4,
      'text-anchor': leftwards ? 'end' : 'start'
    }).text(shortened(names[i], 30));
  }
}

function addComponents(host) {
  const {names, classes, components: {outlying}, batchings} = report.units;
  const named = outlying.slice(0, MOST_NAMED_UNITS).map(i => names[i]).join(', ') +
      (outlying.length > MOST_NAMED_UNITS ? ' and more' : '');
  const caption = outlying.length ?
      `Far from their class: ${
          named}. Look at their spectra. Leave a unit out only if its measurement failed, and never because of its result.` :
      'Units with similar spectra lie close together. None lies far from its class.';
  const keys = report.classOrder.map(index => ({...classKey(index), symbol: classSymbol(index)}));
  addComponentPlot(
      host, {title: 'The units by class', caption: caption + unitSampleNote(), keys}, (area, i) => {
        const d = d3.symbol().type(classSymbol(classes[i])).size(names.length > 300 ? 16 : 44)();
        return draw(area, 'path', {d, fill: classColour(classes[i]), opacity: 0.8});
      });
  for (const {title, ofUnit} of batchings) {
    const levels = [...new Set(ofUnit)].sort();
    const letter = level => String.fromCharCode(65 + levels.indexOf(level));
    const options = {
      title: `The units by ${title}`,
      caption:
          'Each letter is a batch, and each colour a class. If the same letters lie together, there is a batch ' +
          'effect, which -labels:covariates can take out.',
      keys: levels.map(level => ({label: `${letter(level)}: ${level}`, colour: 'none'})),
    };
    addComponentPlot(host, options, (area, i) => {
      const mark =
          draw(area, 'g', {fill: classColour(classes[i]), 'font-weight': 'bold', 'text-anchor': 'middle'});
      draw(mark, 'text', {y: 4}).text(letter(ofUnit[i]));
      return mark;
    });
  }
}
