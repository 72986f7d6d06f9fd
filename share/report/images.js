// A feature's ion image beside the label map, with one tile for each file.

const BRIGHTEST = 254;
const NO_VALUE = 255;
const UNLABELLED = '#dfe3e8';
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
    return {name: map.name, x, y, classes, start, columns: d3.max(x) + 1, lines: d3.max(y) + 1};
  });
});

/** The arrangement of the tiles that draws them largest. */
function tileLayout(maps, width) {
  const shape = d3.max(maps, map => map.lines / map.columns);
  const layouts = d3.range(1, maps.length + 1).map(across => {
    const down = Math.ceil(maps.length / across);
    const height = Math.min((width / across - TILE_GAP) * shape, 400 / down - TILE_NAME_HEIGHT);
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

function addTiles(host, options, pictureOf) {
  const maps = imageMaps();
  const tile = tileLayout(maps, FIGURE_WIDTHS.half);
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
  });
  return figure;
}

const labelPicture = remembering(map => {
  return tilePicture(map, ({classes}, i) => classes[i] === NO_VALUE ? UNLABELLED : classColour(classes[i]));
});

function labelMapCaption() {
  const {maps, step} = report.images;
  const notes = ['x runs to the right and y downwards.'];
  if (maps.length < report.quality.fileCount)
    notes.push(`Shown are ${maps.length} of the ${report.quality.fileCount} files.`);
  if (step > 1)
    notes.push(`Both pictures show a sample of the pixels: one from each square of ${step} by ${step}.`);
  if (maps.some(map => map.narrowed))
    notes.push('Wide empty gaps are narrowed.');
  return notes.join(' ');
}

function addImages(host, row) {
  const {top, levels: packedLevels} = report.images.ions[row.feature];
  const levels = unpack(packedLevels, Uint8Array);
  const shades = [...d3.quantize(d3.interpolateViridis, BRIGHTEST + 1), UNLABELLED];
  const ion = {
    title: `Ion image of m/z ${mzText(row.mz)}`,
    caption:
        'One scale for all files. The brightest 1% of pixels share its last colour; grey ones have no value.',
  };
  const {svg} = addTiles(host, ion, map => tilePicture(map, ({start}, i) => shades[levels[start + i]]));
  draw(svg, 'text', {x: 150, y: 14, 'text-anchor': 'end'}).text(`${intensityLabel()}: 0`);
  for (let i = 0; i < 50; ++i)
    draw(svg, 'rect', {x: 156 + 3 * i, y: 4, width: 3.5, height: 12, fill: d3.interpolateViridis(i / 49)});
  draw(svg, 'text', {x: 312, y: 14}).text(brief(top));

  const keys = d3.range(report.classes.length).map(classKey);
  if (imageMaps().some(map => map.classes.includes(NO_VALUE)))
    keys.push({label: 'no class', colour: UNLABELLED});
  addTiles(host, {title: 'Label map', caption: labelMapCaption(), keys}, labelPicture);
}
