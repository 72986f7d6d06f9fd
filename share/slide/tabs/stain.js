// A slide's stained image, and the landmarks that lay it over the slide.

/**
 * By their checksums. Null for one that the browser has not kept, or is still fetching.
 * @type {Map<string, ImageBitmap|null>}
 */
const stainImages = new Map();

/**
 * The browser keeps the images over a reload, where it may.
 * @param {(images: IDBObjectStore) => IDBRequest} ask
 * @returns {Promise<any>}
 */
async function askImageStore(ask) {
  const answer = (/** @type {IDBRequest} */ request) => new Promise(
      (done, fail) => Object.assign(request, {onsuccess: () => done(request.result), onerror: fail}));
  try {
    const opening = indexedDB.open('MultiPFA stained images');
    opening.onupgradeneeded = () => opening.result.createObjectStore('images');
    return await answer(
        ask((await answer(opening)).transaction('images', 'readwrite').objectStore('images')));
  } catch {
    return undefined;
  }
}

/** @param {Slide} slide */
function stainImage(slide) {
  const {stain} = workOn(slide);
  if (stain && !stainImages.has(stain.id)) {
    stainImages.set(stain.id, null);
    askImageStore(images => images.get(stain.id)).then(async bytes => {
      if (bytes)
        stainImages.set(stain.id, await createImageBitmap(new Blob([bytes])));
      show();
    });
  }
  return stain && stainImages.get(stain.id);
}

/**
 * In the pixels of the image that QuPath has, as the landmarks are.
 * @param {SlideWork} own
 * @returns {Box}
 */
function stainBox({stain}) {
  return stain ? [0, 0, stain.fullWidth, stain.fullWidth * stain.height / stain.width] : [0, 0, 1, 1];
}

/** @param {SlideWork} own */
function liesOutside(own) {
  const [, , width, height] = stainBox(own);
  return Boolean(own.stain) &&
      own.landmarks.some(({image: [x, y], given}) => given && (x > 1.02 * width || y > 1.02 * height));
}

/**
 * From the image to the slide. Null unless both are there, and the landmarks can be of this image.
 * @param {Slide} slide
 */
function stainFit(slide) {
  return stainImage(slide) && !liesOutside(workOn(slide)) ? fitLandmarks(workOn(slide).landmarks) : null;
}

/**
 * What was drawn on the stain follows it.
 * @param {Slide} slide
 * @param {string} title
 * @param {(own: SlideWork) => void} change
 */
function editStain(slide, title, change) {
  edit(title, next => {
    const own = next.slides[slide.index];
    change(own);
    next.halfLandmark = null;
    const fit = !liesOutside(own) && fitLandmarks(own.landmarks);
    for (const outline of own.outlines)
      outline.corners = fit && outline.onStain ? outline.onStain.map(corner => rounded(moved(corner, fit))) :
                                                 outline.corners;
  });
}

/** @param {File} file */
async function loadStain(file) {
  const slide = slides[view.slide];
  const image = await createImageBitmap(file).catch(() => null);
  if (!image)
    return say(
        `The browser cannot open ${file.name}. Export it as PNG or JPEG, some 5000 pixels wide at most.`,
        'error');
  const bytes = await file.arrayBuffer();
  const id = checksum(new Uint8Array(bytes));
  stainImages.set(id, image);
  await askImageStore(images => images.put(bytes, id));
  const {stain: earlier, landmarks} = workOn(slide);
  const replaces = earlier !== null && earlier.id !== id;
  Object.assign(view, {showsAll: slides.length === 1, slide: slide.index});
  viewers.slides.showsWhole = viewers.stain.showsWhole = true;
  editStain(slide, `choose ${file.name}`, own => {
    if (replaces) {
      own.landmarks = [];
      own.outlines.forEach(outline => outline.onStain = null);
    }
    if (replaces || !earlier)
      own.stain = {id, name: file.name, width: image.width, height: image.height, fullWidth: image.width};
  });
  if (replaces && landmarks.length > 0)
    say('The landmarks were those of the other image, and are removed. Undo brings both back.');
}

/**
 * What was clicked stays on its spot of the picture.
 * @param {number} width
 */
function setFullWidth(width) {
  if (!(width >= 1 && width <= 1e7))
    return (show(), say('Give the width as a number of pixels.', 'error'));
  viewers.stain.showsWhole = true;
  editStain(slides[view.slide], 'the width of the image', own => {
    const factor = width / stainBox(own)[2];
    const scaled = (/** @type {Point} */ point) => moved(point, [factor, 0, 0, factor, 0, 0]);
    own.landmarks.forEach(pair => pair.image = pair.given ? pair.image : scaled(pair.image));
    own.outlines.forEach(outline => outline.onStain = outline.onStain && outline.onStain.map(scaled));
    own.stain = own.stain && {...own.stain, fullWidth: width};
  });
}

/**
 * @param {Slide} slide
 * @param {'image'|'slide'} side
 * @param {Point} clicked
 */
function addHalfLandmark(slide, side, clicked) {
  const [half, point] = [work().halfLandmark, rounded(clicked)];
  if (!half || half.slide !== slide.index || half.side === side)
    return edit('half a landmark', next => next.halfLandmark = {slide: slide.index, side, point});
  const [image, onSlideItself] = side === 'image' ? [point, half.point] : [half.point, point];
  editStain(slide, 'a landmark', own => own.landmarks.push({image, slide: onSlideItself, given: false}));
}

/**
 * @param {Viewer} viewer
 * @param {Slide} slide
 * @param {'image'|'slide'} side
 * @param {Affine} toWorld
 */
function markLandmarks(viewer, slide, side, toWorld) {
  const half = work().halfLandmark;
  const points = workOn(slide).landmarks.map(pair => pair[side]);
  (half && half.slide === slide.index && half.side === side ? [...points, half.point] : points)
      .forEach((point, at) => {
        viewer.write('✚', moved(point, toWorld), 0, '#ffe600');
        viewer.write(String(at + 1), moved(point, toWorld), -13, '#ffe600');
      });
}

/** @param {Viewer} viewer */
function paintStain(viewer) {
  const slide = slides[view.slide];
  const [image, fit] = [stainImage(slide), stainFit(slide)];
  if (image)
    viewer.drawImage(image, stainBox(workOn(slide)), UNMOVED, true);
  if (fit)
    paintLabels(viewer, slide, inverseOf(fit));
  if (view.tab === 'stain')
    markLandmarks(viewer, slide, 'image', UNMOVED);
}

/**
 * @param {Viewer} viewer
 * @param {Slide} slide
 */
function paintStainOver(viewer, slide) {
  const [image, fit] = [stainImage(slide), stainFit(slide)];
  if (!image || !fit)
    return;
  const [left, top, width, height] = boundsOf([slide]);
  viewer.context.save();
  viewer.context.beginPath();
  viewer.context.rect(...viewer.placeOf([left, top]), width * viewer.scale, height * viewer.scale);
  viewer.context.clip();
  const [a, b, c, d, e, f] = fit;
  viewer.drawImage(
      image, stainBox(workOn(slide)), [a, b, c, d, ...moved([e, f], slidePlaces()[slide.index])], true);
  viewer.context.restore();
}

/**
 * The limit of a good fit is that of lib/slide/src/outlines/landmarks.cpp.
 * @param {Slide} slide
 * @param {number[]} misses
 * @returns {[string, MessageKind]}
 */
function fitVerdict(slide, misses) {
  const own = workOn(slide);
  const count = own.landmarks.length;
  if (liesOutside(own))
    return [
      'The landmarks of the run lie outside this image. If it is a smaller copy, give the full width above. ' +
          'If it is another image, remove them.',
      'error'
    ];
  if (count < 3)
    return [`${count} of at least 3 pairs are set.`, 'news'];
  if (misses.length === 0)
    return ['The landmarks lie on a line. Add one far from it.', 'error'];
  if (own.landmarks.every(pair => pair.given))
    return [
      'These landmarks came with the run, and say nothing of the image that you choose here. ' +
          'See that the borders follow its tissue.',
      'news'
    ];
  if (count === 3)
    return ['Three pairs always fit exactly. Add a fourth to check them.', 'news'];
  const residual = Math.hypot(...misses) / Math.sqrt(count);
  const isGood = residual <= Math.max(0.005 * Math.max(slide.width, slide.height), 1.5);
  const text = `${count} pairs leave a residual of ${residual.toFixed(2)} pixels.`;
  return isGood ? [text, 'success'] : [`${text} See that each marks one spot.`, 'warning'];
}

function showStainPanel() {
  const slide = slides[view.slide];
  const {stain, landmarks} = workOn(slide);
  const fit = fitLandmarks(landmarks);
  const misses = fit ? landmarks.map(pair => distance(moved(pair.image, fit), pair.slide)) : [];
  byId('stain-name').textContent = !stain ? '' :
      stainImage(slide)                   ? stain.name :
                                            `Choose ${stain.name} again to see it.`;
  byId('scaled').hidden = !stain;
  byId('placed').hidden = !stainFit(slide);
  setText(byId('full-width'), stain ? String(stain.fullWidth) : '');
  [byId('residual').textContent, byId('residual').className] = fitVerdict(slide, misses);
  byId('save-landmarks').disabled = !fit;
  setRows('landmarks', 'landmark-row', landmarks, (row, _, at) => {
    partOf(row, 'number').textContent = `Pair ${at + 1}`;
    partOf(row, 'miss').textContent = misses.length > 3 ? `off by ${misses[at].toFixed(1)} pixels` : '';
    partOf(row, 'remove').onclick = () =>
        editStain(slide, 'remove a landmark', own => own.landmarks.splice(at, 1));
  });
}

function setUpStain() {
  byId('choose-stain').onclick = () => byId('stain-file').click();
  onFile('stain-file', loadStain);
  byId('full-width').onchange = () => setFullWidth(Number(byId('full-width').value));
  byId('save-landmarks').onclick = () => {
    const slide = slides[view.slide];
    const rows = workOn(slide).landmarks.map(pair => `${[...pair.image, ...pair.slide].join('\t')}\n`);
    const name = download(
        `image_x\timage_y\tx\ty\n${rows.join('')}`,
        `${slides.length > 1 ? `${slide.name}_` : ''}landmarks.tsv`);
    say(`Saved ${name}. Give it to MultiPFALabels with -in_landmarks.`, 'success');
  };
}
