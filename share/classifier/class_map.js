// The class of each pixel of a slide.

const OUTSIDE_UNITS = -2;

/**
 * A pixel's colour fades to white as its probability falls to that of guessing.
 * @param {number} index of the class; below 0 for none
 * @param {number} percent
 */
function pixelColour(index, percent) {
  if (index < 0)
    return index === OUTSIDE_UNITS ? COLOURS.faint : COLOURS.plain;
  const chance = 100 / report.classes.length;
  return d3.interpolateRgb('#fff', classColour(index))(0.3 + 0.7 * (percent - chance) / (100 - chance));
}

/** @param {ClassMap} map */
function paintClasses(map) {
  const [x, y] = [map.x, map.y].map(text => unpack(text, Uint32Array));
  const classes = unpack(map.classes, Int16Array);
  const percents = unpack(map.percents, Uint8Array);
  const [columns, lines] = [x, y].map(places => d3.max(places) + 1);
  // Some programs blur a small image, whatever the saved figure asks for.
  const zoom = Math.ceil(600 / Math.max(columns, lines));
  const canvas =
      Object.assign(document.createElement('canvas'), {width: columns * zoom, height: lines * zoom});
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  classes.forEach((index, i) => {
    context.fillStyle = pixelColour(index, percents[i]);
    context.fillRect(x[i] * zoom, y[i] * zoom, zoom, zoom);
  });
  return {href: canvas.toDataURL(), columns, lines};
}

/**
 * @param {D3} host
 * @param {ClassMap} map
 * @param {string} size
 */
function addClassMap(host, map, size) {
  const {href, columns, lines} = paintClasses(map);
  const step = Math.min((figureWidth(size) - 16) / columns, 0.55 * figureWidth(size) / lines);
  const figure = addFigure(host, {
    title: `Unvalidated map of ${map.name}`,
    caption: 'A paler pixel has a lower probability. The names are those of the units.',
    size,
    height: lines * step + 8,
    keys: [
      ...report.classOrder.map(classKey), {label: 'no class', colour: COLOURS.plain},
      {label: 'in no unit', colour: COLOURS.faint}
    ],
  });
  draw(figure.svg, 'image', {
    href,
    x: 8,
    y: figure.top,
    width: columns * step,
    height: lines * step,
    style: 'image-rendering: pixelated'
  });
  const room = Math.sqrt(columns * lines / map.units.length) * step;
  const names = distinctNames(
      map.units.map(unit => unit.name.replace(`${map.name}:`, '')),
      Math.max(4, Math.floor(room / LETTER_WIDTH)));
  map.units.forEach((unit, i) => {
    const place = {x: 8 + (unit.x + 0.5) * step, y: figure.top + (unit.y + 0.5) * step + 4};
    draw(figure.svg, 'text', {
      ...place,
      class: 'unit',
      'text-anchor': 'middle',
      stroke: '#fff',
      'stroke-width': 3,
      'paint-order': 'stroke'
    }).text(names[i]);
  });
}
