// Puts the page together. `show` draws all of it from the work and the view.

/**
 * What the user is looking at. None of it reaches the labels.
 * @type {View}
 */
const view = {
  tab: 'pieces',
  slide: 0,
  showsAll: true,
  image: '',
  overlay: 'colours',
  tool: 'look',
  class: '',
  piece: 0,
  segment: 0,
};

/** @type {{slides: Viewer, stain: Viewer}} */
let viewers;

/** @type {Record<Tab, () => void>} */
const PANELS = {
  tissue: showTissuePanel,
  pieces: showPiecesPanel,
  segments: showSegmentsPanel,
  outlines: showOutlinesPanel,
  stain: showStainPanel,
};

/**
 * It stands until the user does something else.
 * @param {string} text
 * @param {MessageKind} kind
 */
function say(text, kind = 'news') { Object.assign(byId('status'), {textContent: text, className: kind}); }

function showHeader() {
  for (const [id, step] of /** @type {[string, number][]} */ ([['undo', 0], ['redo', 1]])) {
    byId(id).disabled = !timeline.steps[timeline.at + 2 * step - 1];
    byId(id).title =
        byId(id).disabled ? '' : `${byId(id).textContent}: ${timeline.steps[timeline.at + step].title}`;
  }
  byId('kept').textContent = isSaved() ? '' :
      isStored                         ? 'Kept in this browser, not yet saved' :
                                         'Not saved, and this browser keeps nothing';
  byId('shown-slide').hidden = slides.length === 1;
  setOptions(
      byId('shown-slide'),
      [
        [-1, `All ${slides.length} slides`],
        ...slides.map(({index, name}) => /** @type {[number, string]} */ ([index, name]))
      ],
      view.showsAll ? -1 : view.slide);
  document.querySelectorAll('.of-slide')
      .forEach(part => part.textContent = slides.length > 1 ? `: ${slides[view.slide].name}` : '');
}

/** The stained image stands beside the slide or under it, whichever leaves it larger. */
function arrangeViews() {
  const slide = slides[view.slide];
  const {clientWidth, clientHeight} = byId('views');
  byId('stain').hidden = !['stain', 'outlines'].includes(view.tab) || !stainImage(slide);
  byId('views').classList.toggle('stacked', slide.width / slide.height > clientWidth / clientHeight);
}

function show() {
  if (!allClasses().includes(view.class))
    view.class = allClasses()[0] || '';
  if (!view.class && ['outline', 'classify'].includes(view.tool))
    view.tool = 'look';
  for (const tab of Object.keys(PANELS)) {
    byId(`panel-${tab}`).hidden = tab !== view.tab;
    byId(`tab-${tab}`).setAttribute('aria-selected', String(tab === view.tab));
  }
  arrangeViews();
  showHeader();
  showImageMenu();
  showClasses();
  showTools();
  PANELS[view.tab]();
  showChecks();
  showLegend();
  viewers.slides.draw();
  viewers.stain.draw();
  keepView();
}

/** The history of the browser holds it over a reload and Back. */
function keepView() {
  const {tab, slide, showsAll, image, overlay} = view;
  remember(
      'view', [tab, slide, showsAll, image, overlay],
      () => history.replaceState({storeKey, view: {tab, slide, showsAll, image, overlay}}, ''));
}

function firstView() {
  const undecided = slides.find(slide => !wayOf(slide));
  if (history.state && history.state.storeKey === storeKey)
    Object.assign(view, history.state.view);
  else if (undecided)
    view.slide = undecided.index;
  else if (byId('messages').querySelector('.warning'))
    view.tab = 'tissue';
}

function showWhole() {
  viewers.slides.showsWhole = viewers.stain.showsWhole = true;
  show();
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  // A choice from a list of suggestions comes as a key without a name.
  const key = String(event.key).toLowerCase();
  const target = /** @type {HTMLElement} */ (event.target);
  if ((event.ctrlKey || event.metaKey) && ['z', 'y'].includes(key) &&
      !['mz', 'class-name'].includes(target.id))
    travel(key === 'z' && !event.shiftKey ? -1 : 1);
  else if ((event.ctrlKey || event.metaKey) && key === 's')
    saveWork();
  else if (key === 'escape')
    cancelDrawing();
  else if (key === 'enter' && work().draft && target === document.body)
    finishDrawing();
  else
    return;
  event.preventDefault();
}

function setUpViews() {
  viewers = {
    slides: new Viewer('slide', {
      bounds: () => boundsOf(shownSlides()),
      paint: paintSlides,
      traces: isDrawing,
      touch: touchSlides,
      hover: describePixel
    }),
    stain: new Viewer('stain', {
      bounds: () => stainBox(workOn(slides[view.slide])),
      paint: paintStain,
      traces: isDrawing,
      touch: touchStain,
      hover: () => {}
    }),
  };
  for (const tab of /** @type {Tab[]} */ (Object.keys(PANELS))) {
    byId(`tab-${tab}`).onclick = () => {
      Object.assign(view, {tab, tool: 'look', overlay: 'colours'});
      byId('panels').scrollTop = 0;
      say('');
      show();
    };
  }
  byId('shown-slide').onchange = () => {
    const index = Number(byId('shown-slide').value);
    Object.assign(view, {showsAll: index < 0, slide: index < 0 ? view.slide : index, piece: 0});
    showWhole();
  };
  byId('whole').onclick = showWhole;
  byId('zoom-in').onclick = () => viewers.slides.zoom(1.5);
  byId('zoom-out').onclick = () => viewers.slides.zoom(1 / 1.5);
}

function startPage() {
  let start = untouchedWork();
  try {
    start = run.work ? readWork(run.work).loaded : start;
  } catch (error) {
    say(`This page does not show the edits of its run: ${/** @type {Error} */ (error).message}`, 'error');
  }
  startTimeline(start);
  firstView();
  [setUpViews, setUpImages, setUpTools, setUpPieces, setUpSegments, setUpClasses, setUpStain].forEach(
      setUp => setUp());
  // The browser would put its own idea of the fields back after a reload.
  document.querySelectorAll('input, select, button')
      .forEach(field => field.setAttribute('autocomplete', 'off'));
  byId('undo').onclick = () => travel(-1);
  byId('redo').onclick = () => travel(1);
  byId('save').onclick = saveLabels;
  byId('save-work').onclick = saveWork;
  byId('load').onclick = () => byId('work-file').click();
  onFile('work-file', loadWork);
  byId('start-over').onclick = () => edit('discard all edits', next => Object.assign(next, untouchedWork()));
  document.body.classList.remove('loading');
  addEventListener('resize', arrangeViews);
  addEventListener('keydown', pressKey);
  addEventListener('change', () => openStep = '');
  show();
}

document.addEventListener('DOMContentLoaded', startPage);
