// All imaged files side by side at one magnification, as one picture.

/**
 * @typedef {{map: PixelMap, x: number, y: number, size: number}} Tile `size` is the width of one pixel.
 * @typedef {(map: PixelMap, pixel: number) => number} Painter gives a colour from `packedColour`.
 */

const TILE_GAP = 8;
const TILE_NAME_HEIGHT = 13;
const MOST_NAMED_TILES = 40;
const WIDEST_CANVAS = 4096;

/**
 * As a canvas stores it.
 * @param {string | number[]} colour by name, or as red, green and blue
 */
function packedColour(colour) {
  const {r, g, b} = typeof colour === 'string' ? d3.rgb(colour) : {r: colour[0], g: colour[1], b: colour[2]};
  return (255 << 24 | Math.min(b, 255) << 16 | Math.min(g, 255) << 8 | Math.min(r, 255)) >>> 0;
}

function knowsPixelSize() { return imageMaps().every(map => map.micrometres > 0); }

/**
 * The width of a drawn pixel, in micrometres or else in measured pixels.
 * @param {PixelMap} map
 */
function pixelLength(map) { return report.images.step * (knowsPixelSize() ? map.micrometres : 1); }

/**
 * Rows of tiles, as large as fit. Files with several classes keep their order, and the others go by class.
 * `scale` turns a length on the slide into one in the figure.
 * @param {number} width
 * @param {number} tallest
 */
function layOutMosaic(width, tallest) {
  const rank = (/** @type {PixelMap} */ map) => {
    const first = Number(map.classes.find(index => index !== NO_VALUE));
    const isMixed = map.classes.some(index => index !== NO_VALUE && index !== first);
    return isMixed ? -1 : report.classOrder.indexOf(first);
  };
  const maps = [...imageMaps()].sort((a, b) => rank(a) - rank(b));
  const lengths = maps.map(pixelLength);
  const [above, gap] = maps.length <= MOST_NAMED_TILES ? [TILE_NAME_HEIGHT, TILE_GAP] : [0, 2];
  const arrange = (/** @type {number} */ scale) => {
    let [x, y, height, right] = [0, above, 0, 0];
    const tiles = maps.map((map, i) => {
      const size = scale * lengths[i];
      if (x > 0 && x + size * map.columns > width)
        [x, y] = [0, height + gap / 2 + above];
      const tile = {map, x, y, size};
      [height, right] = [Math.max(height, y + size * map.lines), Math.max(right, x + size * map.columns)];
      x += size * map.columns + gap;
      return tile;
    });
    return {tiles, scale, height, right, named: above > 0};
  };
  let [low, high] = [0, Math.min(...maps.map((map, i) => width / map.columns / lengths[i]))];
  for (let round = 0; round < 24; ++round) {
    const middle = (low + high) / 2;
    [low, high] = arrange(middle).height <= tallest ? [middle, high] : [low, middle];
  }
  return arrange(low || high);
}

/**
 * A pixel is a square of whole dots, which keeps it sharp in any viewer.
 * @param {ReturnType<typeof layOutMosaic>} layout
 * @param {Painter} paint
 */
function mosaicPicture({tiles, right, height}, paint) {
  const least = Math.min(...tiles.map(tile => tile.size));
  const dots = Math.min(Math.ceil(1.5 * least) / least, WIDEST_CANVAS / right);
  const picture = new ImageData(Math.ceil(right * dots) + 2, Math.ceil(height * dots) + 2);
  const colours = new Uint32Array(picture.data.buffer);
  for (const {map, x, y, size} of tiles) {
    const [left, top, step] = [Math.round(x * dots), Math.round(y * dots), size * dots];
    const side = Math.ceil(step - 1e-6);
    map.x.forEach((column, i) => {
      const corner = (top + Math.round(map.y[i] * step)) * picture.width + left + Math.round(column * step);
      const colour = paint(map, i);
      for (let line = 0; line < side; ++line)
        colours.fill(colour, corner + line * picture.width, corner + line * picture.width + side);
    });
  }
  const canvas =
      Object.assign(document.createElement('canvas'), {width: picture.width, height: picture.height});
  /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d', {
    willReadFrequently: true
  })).putImageData(picture, 0, 0);
  return {'xlink:href': canvas.toDataURL(), width: picture.width / dots, height: picture.height / dots};
}

/**
 * A round length of up to 90 units of the figure, which ends at 0, 0.
 * @param {D3} group
 * @param {number} scale
 */
function drawScaleBar(group, scale) {
  const power = 10 ** Math.floor(Math.log10(90 / scale));
  const length = Math.max(1, power * ([5, 2].find(digit => digit * power * scale <= 90) || 1));
  const text = !knowsPixelSize() ? `${length} pixel${length === 1 ? '' : 's'}` :
      length >= 1000 ? `${length / 1000} mm` :
                       `${length} µm`;
  group.selectAll('*').remove();
  draw(group, 'rect', {x: -length * scale, y: -7, width: length * scale, height: 4});
  draw(group, 'text', {x: -length * scale - 5, 'text-anchor': 'end', 'font-size': 11}).text(text);
}

/**
 * A figure with the picture in `layer`. Its `foot` is the line for colour bars.
 * @param {D3} host
 * @param {{size: string, tallest: number} & Record<string, unknown>} options as for `addFigure`
 * @param {Painter} paint
 */
function addMosaic(host, options, paint) {
  const layout = layOutMosaic(figureWidth(options.size) - 8, options.tallest);
  const secondLine = options.size === 'third' ? 16 : 0;
  const figure = addFigure(host, {...options, height: layout.height + 28 + secondLine});
  const frame =
      draw(figure.svg, 'svg', {x: 4, y: figure.top, width: figure.width - 8, height: layout.height + 3});
  draw(frame, 'rect', {width: '100%', height: '100%', fill: '#fff'});
  const layer = draw(frame, 'g');
  draw(layer, 'image', {...mosaicPicture(layout, paint), 'image-rendering': 'pixelated'});
  const letters =
      Math.floor(Math.min(...layout.tiles.map(({map, size}) => size * map.columns + TILE_GAP)) / 6);
  const names =
      distinctNames(layout.tiles.map(({map}) => map.name.replace(/\.imzml/i, '')), Math.max(letters, 4));
  layout.tiles.forEach(
      ({x, y}, i) => layout.named && draw(layer, 'text', {x, y: y - 3, 'font-size': 10}).text(names[i]));
  const foot = figure.bottom - 7 - secondLine;
  const bar = draw(
      figure.svg, 'g',
      {class: 'scale-bar', transform: `translate(${figure.width - 6},${foot + secondLine})`});
  drawScaleBar(bar, layout.scale);
  return {...figure, ...layout, frame, layer, foot, bar};
}
