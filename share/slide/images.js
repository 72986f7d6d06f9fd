// The ion images under the labels, and the choice among them.

/** Five stops of the viridis scale, which is in the public domain. */
const ION_SHADES = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const GREY_SHADES = [[20, 20, 20], [235, 235, 235]];

/** @param {number} mz */
function mzText(mz) { return mz.toFixed(mz < 3000 ? 2 : 1); }

function shownIon() { return run.ions.find(({feature}) => `ion ${feature}` === view.image); }

/** The stain is shown over the first image, which is there for slides that have none. */
function shownLevels() {
  return shownIon() || run.overviews.find(({title}) => title === view.image) || run.overviews[0];
}

function shownShades() {
  return view.overlay === 'colours' || view.image === 'stain' ? GREY_SHADES : ION_SHADES;
}

/**
 * @param {Frame} frame
 * @param {(cell: number) => number} colourOf as packedColour gives it
 */
function canvasOf({width, height}, colourOf) {
  const picture = new ImageData(width, height);
  const pixels = new Uint32Array(picture.data.buffer);
  for (let cell = 0; cell < pixels.length; ++cell)
    pixels[cell] = colourOf(cell);
  const canvas = Object.assign(document.createElement('canvas'), {width, height});
  /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d')).putImageData(picture, 0, 0);
  return canvas;
}

/** @param {number[]} channels red, green, blue and alpha */
function packedColour(channels) { return new Uint32Array(Uint8Array.from(channels).buffer)[0]; }

/** @param {Slide} slide */
function ionCanvas(slide) {
  const stops = shownShades();
  return remember(`image ${slide.index}`, [view.image, stops], () => {
    const image = shownLevels();
    const levels = image ? expandLevels(image.levels[slide.index], slide, image.step) : slide.scores;
    const shades = Array.from({length: 256}, (_, level) => {
      const at = level / 256 * (stops.length - 1);
      const [low, high] = stops.slice(Math.floor(at));
      return packedColour([...low.map((part, channel) => part + at % 1 * (high[channel] - part)), 255]);
    });
    return canvasOf(slide, cell => slide.measured[cell] ? shades[levels[cell]] : 0);
  });
}

/** @param {string} image */
function showImage(image) {
  view.image = image;
  if (view.overlay === 'colours' && shownIon())
    view.overlay = 'borders';
  say('');
  show();
}

/** @param {number} mz */
function showNearestIon(mz) {
  if (!(mz > 0))
    return say('Type a number, such as 885.55.', 'error');
  if (run.ions.length === 0)
    return say('This page has no images of single masses, since its run made no segments.', 'error');
  const nearest = run.ions.reduce((best, ion) => Math.abs(ion.mz - mz) < Math.abs(best.mz - mz) ? ion : best);
  showImage(`ion ${nearest.feature}`);
  if ((mz < nearest.low || mz > nearest.high) && mzText(mz) !== mzText(nearest.mz))
    say(`This page has no image at m/z ${mz}. The nearest, which is shown, is at ${mzText(nearest.mz)}.`,
        'warning');
}

function showImageMenu() {
  const hasStain = slides.some(stainFit);
  if (view.image === 'stain' ? !hasStain :
                               !shownIon() && !run.overviews.some(({title}) => title === view.image))
    view.image = (run.overviews[0] || {title: ''}).title;
  /** @type {[string, string][]} */
  const options = run.overviews.map(({title}) => [title, title]);
  if (hasStain)
    options.push(['stain', 'Stained image']);
  run.ions.forEach(({feature, mz}) => options.push([`ion ${feature}`, `m/z ${mzText(mz)}`]));
  setOptions(byId('image'), options, view.image);
  byId('overlay').value = view.overlay;
}

function imageLegend() {
  const ion = shownIon();
  if (!ion)
    return [];
  const scale = element('i', {className: 'swatch scale'});
  scale.style.background = `linear-gradient(to right, ${shownShades().map(shade => `rgb(${shade})`)})`;
  const coarse = ion.step > 1 ? `, in squares of ${ion.step} × ${ion.step} pixels` : '';
  return [element('li', {}, `m/z ${mzText(ion.mz)}${coarse}: none `, scale, ' most')];
}

function setUpImages() {
  byId('image').onchange = () => showImage(byId('image').value);
  byId('mz').onchange = () =>
      byId('mz').value.trim() && showNearestIon(Number(byId('mz').value.replace(',', '.')));
  byId('overlay').onchange = () => {
    view.overlay = byId('overlay').value;
    show();
  };
}
