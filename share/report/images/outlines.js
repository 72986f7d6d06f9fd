// The borders of the classes on a picture of the slides.

/** On smaller pixels, an edge would cover the image. */
const SMALLEST_EDGED_PIXEL = 6;

/** @type {Map<PixelMap, Map<number, string>>} */
const knownOutlines = new Map();

/**
 * For each class, a path in pixels. It runs just inside the class, so that both sides of a border show.
 * @param {PixelMap} map
 */
function outlinesOf(map) {
  const known = knownOutlines.get(map);
  if (known)
    return known;
  const keyOf = (/** @type {number} */ x, /** @type {number} */ y) => y * (map.columns + 1) + x;
  const classAt = new Map(Array.from(map.classes, (index, i) => [keyOf(map.x[i], map.y[i]), index]));
  /** @type {Map<number, string>} */
  const paths = new Map();
  map.classes.forEach((index, i) => {
    const [x, y] = [map.x[i], map.y[i]];
    const edge = (/** @type {number} */ key, /** @type {string} */ stroke) =>
        classAt.get(key) === index ? '' : stroke;
    if (index !== NO_VALUE)
      paths.set(
          index,
          (paths.get(index) || '') + edge(keyOf(x, y - 1), `M${x},${y}.1h1`) +
              edge(keyOf(x, y + 1), `M${x},${y}.9h1`) + edge(keyOf(x - 1, y), `M${x}.1,${y}v1`) +
              edge(keyOf(x + 1, y), `M${x}.9,${y}v1`));
  });
  knownOutlines.set(map, paths);
  return paths;
}

/** @param {{layer: D3, tiles: Tile[]}} mosaic */
function drawOutlines({layer, tiles}) {
  for (const {map, x, y, size} of tiles) {
    const style = {transform: `translate(${x},${y}) scale(${size})`, fill: 'none'};
    const width = Math.min(2, size / 2);
    /** @type {(group: D3, d: string, stroke: string, thickness: number) => void} */
    const trace = (group, d, stroke, thickness) =>
        draw(group, 'path', {d, stroke, 'stroke-width': thickness, 'vector-effect': 'non-scaling-stroke'});
    // Blue and green are lost among the image's own colours without a white edge.
    if (size >= SMALLEST_EDGED_PIXEL)
      trace(draw(layer, 'g', style), [...outlinesOf(map).values()].join(''), '#fff', width + 1.2);
    const group = draw(layer, 'g', {class: 'outlines', ...style});
    outlinesOf(map).forEach((d, index) => trace(group, d, classColour(index), width));
  }
}
