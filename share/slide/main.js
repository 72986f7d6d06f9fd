// Puts the page together.

const HINTS = {
  look: 'Drag to move, and turn the wheel to zoom. Click a core to rename or drop it.',
  draw: 'Click the corners of the region, then Finish. It gives its class to the tissue inside.',
  mark:
      'Click one spot on the stained image, then the same spot on the slide. Spread four or more over the tissue.',
};

const page = {
  mode: 'look',
  corners: [],
  ionImage: new Image(),
};

function say(text) { byId('status').textContent = text; }

function redraw() {
  page.slideView.draw();
  if (stain.image) {
    page.stainView.draw();
    byId('residual').textContent = residualText();
    byId('save-landmarks').disabled = !fitLandmarks(stain.pairs);
  }
}

function showLabels() {
  page.labelImage = paintLabels();
  byId('undecided').hidden = Boolean(state.naming);
  byId('save').disabled = !state.naming;
  byId('undo').disabled = state.drawn.length === 0;
  byId('classes').replaceChildren(...state.classes.map((name, index) => {
    const item = element('li', {}, name);
    item.style.borderColor = classColour(index);
    return item;
  }));
  redraw();
}

function setMode(mode) {
  Object.assign(page, {mode, corners: []});
  for (const id of ['draw', 'mark'])
    byId(id).ariaPressed = mode === id;
  byId('draw').textContent = mode === 'draw' ? 'Finish' : 'Draw a region';
  say(HINTS[mode]);
  redraw();
}

function clickSlide(point) {
  if (page.mode === 'draw')
    page.corners.push(point);
  else if (page.mode === 'mark')
    addLandmark('slide', point);
  else
    byId('cores').children[coreOfPixel[cellAt(point)] - 1]?.querySelector('.unit').focus();
  redraw();
}

function describePixel(point) {
  const cell = cellAt(point);
  if (page.mode !== 'look' || !measured[cell])
    return say(HINTS[page.mode]);
  const label = coreOfPixel[cell] > 0 && labelOf(coreOfPixel[cell] - 1);
  const parts = label ? [label.region, label.unit, state.classes[state.classOfPixel[cell] - 1]] : ['no core'];
  say(`x ${Math.round(point[0])}, y ${Math.round(point[1])}: ${parts.filter(Boolean).join(', ')}`);
}

function startOrFinishRegion() {
  const name = byId('class-name').value.trim();
  if (name === '')
    return say('Type the name of the class first.');
  if (page.mode === 'draw' && page.corners.length >= 3)
    state.drawn.push({name, corners: page.corners});
  applyDrawnRegions();
  setMode(page.mode === 'draw' ? 'look' : 'draw');
  showLabels();
}

async function loadStain() {
  try {
    stain.image = await createImageBitmap(byId('stain-file').files[0]);
  } catch {
    return say('The browser cannot open that image. Save it as PNG or JPEG, some 5000 pixels wide at most.');
  }
  byId('full-width').value = stain.image.width;
  byId('stain').hidden = byId('stain-tools').hidden = false;
  showWhole();
  setMode('mark');
}

function showWhole() {
  page.slideView.showWhole();
  if (stain.image)
    page.stainView.showWhole();
}

function setUpViews() {
  page.outlines = traceCores();
  page.slideView = new Viewer(byId('slide'), {
    bounds: () => SLIDE_BOX,
    paint: viewer => {
      paintSlide(viewer, page);
      viewer.markPoints(landmarksOn('slide'));
    },
    click: clickSlide,
    hover: describePixel,
  });
  page.stainView = new Viewer(byId('stain'), {
    bounds: () => stain.image ? stainBox() : SLIDE_BOX,
    paint: viewer => stain.image && paintStain(viewer),
    click: point => page.mode === 'mark' && (addLandmark('image', point), redraw()),
  });
  const menu = byId('image');
  menu.append(...slide.images.map(({title}) => element('option', {}, title)));
  menu.onchange = () => page.ionImage.src = `data:image/png;base64,${slide.images[menu.selectedIndex].png}`;
  page.ionImage.onload = redraw;
  menu.onchange();
}

function showPage() {
  setUpViews();
  setUpMap(showLabels);
  showCores(showLabels);
  byId('whole').onclick = showWhole;
  byId('save').onclick = () => say(saveLabels());
  byId('draw').onclick = startOrFinishRegion;
  byId('undo').onclick = () => {
    state.drawn.pop();
    applyDrawnRegions();
    showLabels();
  };
  byId('stain-file').onchange = loadStain;
  byId('mark').onclick = () => setMode(page.mode === 'mark' ? 'look' : 'mark');
  byId('unmark').onclick = () => {
    if (Object.keys(stain.pending).length === 0)
      stain.pairs.pop();
    stain.pending = {};
    redraw();
  };
  byId('save-landmarks').onclick = () => saveLandmarks(stain.pairs);
  byId('opacity').oninput = redraw;
  byId('full-width').onchange = showWhole;
  showLabels();
  showWhole();
  say(HINTS.look);
}

document.addEventListener('DOMContentLoaded', showPage);
