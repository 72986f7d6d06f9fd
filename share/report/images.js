// Ion images and the maps of classes and units, with one tile for each file.

const BRIGHTEST = 254;
const NO_VALUE = 255;
const TILE_NAME_HEIGHT = 18;
const TILE_GAP = 22;

/** Each file's pixels, and where its values start in an ion image. */
const imageMaps = remembering(() => {
  let end = 0;
  return report.images.maps.map(map => {
    const [x, y] = [map.x, map.y].map(text => unpack(text, Uint32Array));
    const start = end;
    end += x.length;
    const classes = unpack(map.classes, Uint8Array);
    return {
      ...map,
      x,
      y,
      classes,
      units: unpack(map.units, Uint32Array),
      start,
      columns: d3.max(x) + 1,
      lines: d3.max(y) + 1
    };
  });
});

/** The arrangement of the tiles that draws them largest. */
function tileLayout(maps, width, tallest) {
  const shape = d3.max(maps, map => map.lines / map.columns);
  const layouts = d3.range(1, maps.length + 1).map(across => {
    const down = Math.ceil(maps.length / across);
    const height = Math.min((width / across - TILE_GAP) * shape, tallest / down - TILE_NAME_HEIGHT);
    return {across, down, width: width / across, height: Math.max(height, 12), merit: height};
  });
  return layouts[d3.scan(layouts, (a, b) => b.merit - a.merit)];
}

/** Pixels are painted as squares of several dots, which keeps them sharp in any viewer. */
function tilePicture(map, colourOf) {
  const longest = Math.max(map.columns, map.lines);
  const scale = longest > 2000 ? 2000 / longest : Math.ceil(600 / longest);
  const canvas = document.createElement('canvas');
  [canvas.width, canvas.height] = [Math.ceil(map.columns * scale), Math.ceil(map.lines * scale)];
  const context = canvas.getContext('2d', {willReadFrequently: true});
  map.x.forEach((x, i) => {
    context.fillStyle = colourOf(map, i);
    context.fillRect(x * scale, map.y[i] * scale, Math.ceil(scale), Math.ceil(scale));
  });
  return canvas.toDataURL();
}

/** `annotate` gets a map, and what takes its pixels to places in the figure. */
function addTiles(host, options, pictureOf, annotate = () => {}) {
  const maps = imageMaps();
  const tile = tileLayout(maps, FIGURE_WIDTHS[options.size || 'half'], options.size ? 172 : 420);
  const pitch = tile.height + TILE_NAME_HEIGHT;
  const above = options.keys ? 4 : 24;
  const figure = addFigure(host, {...options, height: above + tile.down * pitch + 8});
  maps.forEach((map, i) => {
    const x = (i % tile.across) * tile.width + 4;
    const y = figure.top + above + Math.floor(i / tile.across) * pitch + TILE_NAME_HEIGHT;
    draw(figure.svg, 'text', {x, y: y - 4, 'font-size': 10})
        .text(shortened(map.name, Math.floor(tile.width / 5.6)));
    const box = {x, y, width: tile.width - TILE_GAP, height: tile.height, preserveAspectRatio: 'xMinYMin'};
    draw(figure.svg, 'image', {...box, 'xlink:href': pictureOf(map)});
    const scale = Math.min(box.width / map.columns, box.height / map.lines);
    annotate(
        figure.svg, map, (column, line) => [x + (column + 0.5) * scale, y + (line + 0.5) * scale], scale);
  });
  return figure;
}

function labelMapCaption() {
  const {maps, step} = report.images;
  const notes = ['x runs to the right and y downwards.'];
  if (maps.length < report.quality.fileCount)
    notes.push(`Shown are ${maps.length} of the ${report.quality.fileCount} files.`);
  if (step > 1)
    notes.push(
        `Maps and ion images show a sample of the pixels: one from each square of ${step} by ${step}.`);
  if (maps.some(map => map.narrowed))
    notes.push('Wide empty gaps are narrowed.');
  return notes.join(' ');
}

/** One hue that no class has. */
function intensityColour(share) { return d3.interpolateLab('#f7f4fb', '#2a0a52')(share); }

function addIonImage(host, row) {
  const {top, levels: packedLevels} = report.images.ions[row.feature];
  const levels = unpack(packedLevels, Uint8Array);
  const shades = [...d3.quantize(intensityColour, BRIGHTEST + 1), COLOURS.plain];
  const options = {
    title: `Ion image of m/z ${mzText(row.mz)}`,
    caption: 'The scale ends below the highest 1%. Grey pixels have no value.',
    size: 'third'
  };
  const {svg} = addTiles(host, options, map => tilePicture(map, ({start}, i) => shades[levels[start + i]]));
  draw(svg, 'text', {x: 4, y: 14}).text('0');
  for (let i = 0; i < 50; ++i)
    draw(svg, 'rect', {x: 16 + 3 * i, y: 4, width: 3.5, height: 12, fill: intensityColour(i / 49)});
  draw(svg, 'text', {x: 172, y: 14}).text(brief(top));
}

function nameUnits(svg, map, placeOf, scale) {
  const pixels = d3.nest().key(i => map.units[i]).map(d3.range(map.units.length));
  for (const [name, number] of Object.entries(map.unitNumbers)) {
    const own = pixels.get(number);
    // On one of its own pixels, since a patient's cores may lie far apart.
    const middle = [map.x, map.y].map(axis => d3.mean(own, i => axis[i]));
    const nearest = own[d3.scan(own.map(i => Math.hypot(map.x[i] - middle[0], map.y[i] - middle[1])))];
    const [x, y] = placeOf(map.x[nearest], map.y[nearest]);
    const letters = Math.floor(Math.sqrt(own.length) * scale / 4.5);
    if (letters >= 2)
      draw(svg, 'text', {
        x,
        y: y + 3,
        'font-size': 9,
        'text-anchor': 'middle',
        stroke: '#fff',
        'stroke-width': 2.5,
        'paint-order': 'stroke'
      })
          .text(name.length > letters ? name.slice(-letters).replace(/^.*[_ :](?=.)/, '') : name)
          .append('title')
          .text(name);
  }
}

function addLabelMaps(host) {
  const keys = d3.range(report.classes.length).map(classKey);
  if (imageMaps().some(map => map.classes.includes(NO_VALUE)))
    keys.push({label: 'no class', colour: COLOURS.faint});
  addTiles(
      host, {title: 'Map of the classes', caption: labelMapCaption(), keys},
      map => tilePicture(
          map, ({classes}, i) => classes[i] === NO_VALUE ? COLOURS.faint : classColour(classes[i])));
  const grey = number =>
      number === 0 ? COLOURS.faint : d3.interpolateGreys(0.35 + 0.6 * (number * 0.618034 % 1));
  addTiles(
      host, {
        title: 'Map of the units',
        caption: 'One patient should be one unit, in one shade. Long names are cut to their end.'
      },
      map => tilePicture(map, ({units}, i) => grey(units[i])), nameUnits);
}
