// Reads the slide page as a user can: by its tables, the pointer and the colours on the screen.

/**
 * The name in the legend whose hue the screen has there. The image under the colours is grey.
 * @param {Uint8ClampedArray} rgb
 * @param {{name: string, rgb: number[]}[]} legend
 */
function nameOfHue(rgb, legend) {
  const hue = (/** @type {ArrayLike<number>} */ colour, /** @type {number} */ opacity) =>
      /** @type {Point} */ ([opacity * (colour[0] - colour[1]), opacity * (colour[1] - colour[2])]);
  const match = legend.find(entry => distance(hue(entry.rgb, 165 / 255), hue(rgb, 1)) < 5);
  return match ? match.name : '';
}

function readSlides() {
  const all = (/** @type {string} */ selector) => [...document.querySelectorAll(selector)];
  const [tab] = all('nav [aria-selected=true]');
  byId('tab-pieces').click();
  const rows = new Map(all('#pieces tr').map(row => [partOf(row, 'region').textContent, {
                                               kept: partOf(row, 'kept').checked,
                                               unit: partOf(row, 'unit').value,
                                               class: partOf(row, 'class').value,
                                             }]));
  byId('tab-segments').click();
  const legend = all('#legend li').map(item => ({
                                         name: (item.textContent || '').trim(),
                                         rgb: (partOf(item, 'swatch').style.backgroundColor.match(/\d+/g) ||
                                               []).map(Number),
                                       }));
  const {canvas} = viewers.slides;
  const copy = Object.assign(document.createElement('canvas'), {width: canvas.width, height: canvas.height});
  const context = /** @type {CanvasRenderingContext2D} */ (copy.getContext('2d'));
  context.drawImage(canvas, 0, 0);
  const {data} = context.getImageData(0, 0, canvas.width, canvas.height);
  const {left, top} = canvas.getBoundingClientRect();
  /** @type {Record<string, object>} */
  const pixels = {};
  for (const slide of slides) {
    slide.measured.forEach((_, cell) => {
      const [x, y] =
          viewers.slides.placeOf(moved(pointOf(slide, cell), slidePlaces()[slide.index])).map(Math.round);
      canvas.dispatchEvent(new PointerEvent('pointermove', {clientX: left + x, clientY: top + y}));
      const [place, piece, ...parts] = (byId('readout').textContent || '').split(' · ');
      const after = (/** @type {string} */ word) =>
          (parts.find(part => part.startsWith(word)) || '').slice(word.length);
      const row = rows.get(piece);
      const colour = nameOfHue(data.subarray(4 * (y * canvas.width + x)), legend);
      if (row && row.kept)
        pixels[`${slide.name} ${place}`] =
            {...row, segment: after('segment '), outline: after('outline '), colour};
    });
  }
  const checks = byId('checks').textContent;
  byId(tab.id).click();
  return {pixels, rows: [...rows], checks};
}
