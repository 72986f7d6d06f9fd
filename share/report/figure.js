// What all figures share: colours, frame, legend, axes and simple marks.
// Looks are set as attributes, so that a saved figure needs no style sheet.

/**
 * Each of these stands for one class and nothing else. Colour-blind readers can tell them apart (Okabe and
 * Ito).
 */
const PALETTE = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442'];
const COLOURS = {
  plain: '#a9b1bc',
  faint: '#e6e9ed',
  ink: '#1c2430'
};
const FIGURE_WIDTHS = {
  third: 366,
  half: 620,
  wide: 740,
  full: 1280,
  large: 1060
};
/** On a sheet, these keep the text at 7 pt or more. */
const PAPER_WIDTHS = {
  third: 366,
  half: 366,
  wide: 740,
  full: 740
};
const LETTER_WIDTH = 7;

/** Whether figures are being drawn for the printer. */
let onPaper = false;

function figureWidth(size) { return (onPaper ? PAPER_WIDTHS : FIGURE_WIDTHS)[size]; }

function classColour(index) {
  if (index < 0)
    return COLOURS.plain;
  const count = report.classes.length;
  const place = report.classOrder.indexOf(index);
  return count <= PALETTE.length ? PALETTE[place] : d3.interpolateCividis(place / (count - 1));
}

/** A class's colour stands for that class alone, so the discoveries of other questions have none. */
function rowColour(row, comparison) {
  return row.significant && !comparesPairs() ? COLOURS.ink : classColour(higherClass(row, comparison));
}

function classKey(index) { return {label: report.classes[index], colour: classColour(index)}; }

/** Appends an SVG element with attributes. */
function draw(parent, tag, attributes = {}) {
  const node = parent.append(tag);
  for (const [name, value] of Object.entries(attributes))
    node.attr(name, value);
  return node;
}

/** Returns the height taken. A key has a label and a colour, and may have a `dash` or a `symbol`. */
function drawLegend(svg, keys, width) {
  let x = 8;
  let y = 14;
  const labels = distinctNames(keys.map(key => key.label), Math.floor((width - 30) / LETTER_WIDTH));
  for (const [i, {colour, dash, symbol}] of keys.entries()) {
    const text = labels[i];
    const length = 34 + text.length * LETTER_WIDTH;
    if (x > 8 && x + length > width + 14)
      [x, y] = [8, y + 17];
    const mark = draw(svg, 'path', {transform: `translate(${x + 8},${y - 4})`, fill: colour});
    if (dash === undefined)
      mark.attr('d', d3.symbol().type(symbol || d3.symbolSquare).size(70)());
    else
      mark.attr('d', 'M-8,0h16')
          .attr('stroke', colour)
          .attr('stroke-width', 2)
          .attr('stroke-dasharray', dash);
    draw(svg, 'text', {x: x + 20, y}).text(text);
    x += length;
  }
  return keys.length ? y + 6 : 0;
}

/** An empty figure. `top` is where its legend ends, and `height` counts from there. */
function addFigure(host, {title, caption, hint, size = 'half', height = 250, keys = []}) {
  const figure = host.append('figure').attr('class', size);
  const header = figure.append('header');
  header.append('h4').text(title);
  const width = figureWidth(size);
  const svg = draw(figure, 'svg', {
    'role': 'img',
    'aria-label': title,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
    'fill': COLOURS.ink,
  });
  const background = draw(svg, 'rect', {width, fill: '#fff'});
  const top = drawLegend(svg, keys, width);
  background.attr('height', top + height);
  svg.attr('viewBox', `0 0 ${width} ${top + height}`);
  addSaveButtons(header, svg.node(), title);
  const words = figure.append('figcaption').text(caption || '');
  if (hint)
    words.append('span').attr('class', 'screen-only').text(` ${hint}`);
  return {svg, header, width, top, bottom: top + height};
}

/** One notation for a whole axis. */
function tickFormatOf(scale) {
  const size = d3.max(scale.domain(), Math.abs);
  const format = d3.format(size < 0.005 || size >= 1e5 ? '.4~e' : '.5~r');
  return value => value === 0 ? '0' : format(value).replace('e+', 'e');
}

let clipCount = 0;

/**
 * A figure with labelled axes. Marks go into `area`; `drawAxes` can be called again after a scale changed.
 */
function addPlot(host, options) {
  const {x, y, xLabel, yLabel, xTicks, yTicks, left = 72, below = 42} = options;
  const figure = addFigure(host, options);
  const {svg} = figure;
  const box = {left, right: figure.width - 16, top: figure.top + 10, bottom: figure.bottom - below};
  x.range([box.left, box.right]);
  y.range([box.bottom, box.top]);
  const xAxis = draw(svg, 'g', {transform: `translate(0,${box.bottom})`});
  const yAxis = draw(svg, 'g', {transform: `translate(${box.left},0)`});
  const label = (text, transform) => draw(svg, 'text', {transform, 'text-anchor': 'middle'}).text(text);
  label(xLabel, `translate(${(box.left + box.right) / 2},${figure.bottom - 7})`);
  label(yLabel, `translate(13,${(box.top + box.bottom) / 2}) rotate(-90)`);
  const clip = `clip${++clipCount}`;
  const size = {width: box.right - box.left, height: box.bottom - box.top + 12};
  draw(draw(svg, 'clipPath', {id: clip}), 'rect', {x: box.left, y: box.top - 6, ...size});
  const area = draw(svg, 'g', {'clip-path': `url(#${clip})`});

  const drawAxes = () => {
    const across = d3.axisBottom(x).ticks(figure.width / 80, '~f').tickSizeOuter(0);
    const up = d3.axisLeft(y).ticks(5).tickSizeOuter(0).tickFormat(tickFormatOf(y));
    xAxis.call(xTicks ? xTicks(across) : across);
    if (options.slanted)
      xAxis.selectAll('text').attr('transform', 'rotate(-38)').attr('text-anchor', 'end');
    yAxis.call(yTicks ? yTicks(up) : up);
    for (const axis of [xAxis, yAxis])
      axis.attr('font-size', 11).attr('font-family', null).attr('color', COLOURS.ink);
  };
  drawAxes();
  return {...figure, box, area, x, y, xAxis, drawAxes};
}

/** A linear scale around the finite values, with some room on both sides. */
function scaleAround(values) {
  const [low = 0, high = 1] = d3.extent(values.filter(Number.isFinite));
  const room = (high - low) * 0.06 || Math.abs(high) * 0.1 || 1;
  return d3.scaleLinear().domain([low - room, high + room]);
}

function scaleFromZero(highest) { return d3.scaleLinear().domain([0, highest > 0 ? highest * 1.04 : 1]); }

function drawLine(plot, points, colour, attributes = {}) {
  const d =
      d3.line().defined(point => point.every(Number.isFinite)).x(p => plot.x(p[0])).y(p => plot.y(p[1]));
  return draw(
      plot.area, 'path', {d: d(points), fill: 'none', stroke: colour, 'stroke-width': 1.6, ...attributes});
}

/** A dashed line across the plot, at an `x` or a `y`. */
function drawRule(plot, {x, y}) {
  const ends = x === undefined ? plot.x.domain().map(end => [end, y]) : plot.y.domain().map(end => [x, end]);
  drawLine(plot, ends, COLOURS.ink, {'stroke-width': 1, 'stroke-dasharray': '4 3'});
}
