// The pixels of the imaged files, and the maps of their classes and units.

const BRIGHTEST = 254;
const NO_VALUE = 255;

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

function nameUnits(svg, {map, x: left, y: top, size: scale}) {
  const pixels = new Map(Object.values(map.unitNumbers).map(number => [number, []]));
  map.units.forEach((number, i) => pixels.has(number) && pixels.get(number).push(i));
  for (const [name, number] of Object.entries(map.unitNumbers)) {
    const own = pixels.get(number);
    // On one of its own pixels, since a patient's cores may lie far apart.
    const middle = [map.x, map.y].map(axis => d3.mean(own, i => axis[i]));
    const nearest = own[d3.scan(own.map(i => Math.hypot(map.x[i] - middle[0], map.y[i] - middle[1])))];
    const [x, y] = [left + (map.x[nearest] + 0.5) * scale, top + (map.y[nearest] + 0.5) * scale];
    const letters = Math.floor(Math.sqrt(own.length) * scale / 5);
    if (letters >= 2 && (!onPaper || letters >= name.length))
      draw(svg, 'text', {
        x,
        y: y + 3,
        'font-size': 10,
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
  const keys = report.classOrder.map(classKey);
  if (imageMaps().some(map => map.classes.includes(NO_VALUE)))
    keys.push({label: 'no class', colour: COLOURS.faint});
  const room = {size: onPaper ? 'wide' : 'half', tallest: 400};
  const ofClass = remembering(index => packedColour(index === NO_VALUE ? COLOURS.faint : classColour(index)));
  addMosaic(
      host, {...room, title: 'Map of the classes', caption: labelMapCaption(), keys},
      ({classes}, i) => ofClass(classes[i]));
  const ofUnit = remembering(
      number => packedColour(
          number === 0 ? COLOURS.faint : d3.interpolateGreys(0.35 + 0.6 * (number * 0.618034 % 1))));
  const caption = `Each unit has one shade. Check that all tissue of one patient is one unit. ${
      onPaper ? 'Names are shown where they fit.' : 'Of a long name, only the end is shown.'}`;
  const {layer, tiles} =
      addMosaic(host, {...room, title: 'Map of the units', caption}, ({units}, i) => ofUnit(units[i]));
  tiles.forEach(tile => nameUnits(layer, tile));
}
