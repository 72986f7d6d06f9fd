// The one state of the page: the user's work, with its earlier and undone versions. All is drawn and saved
// from it.

const MOST_STEPS = 500;
/** A browser gives all local pages together some five million letters. */
const MOST_STORED_LETTERS = 400000;
const STORE_PREFIX = 'MultiPFA slide page ';

/** @type {Timeline} */
let timeline;
let storeKey = '';
let isStored = true;
/** Keys that are typed into one field, or moves of one slider, are one step while this names it. */
let openStep = '';

/** Change it only through `edit`. */
function work() { return timeline.steps[timeline.at].work; }

/** @returns {Work} */
function untouchedWork() {
  return {
    count: run.count,
    named: {},
    classes: [],
    slides: slides.map(slide => ({
                         threshold: slide.threshold,
                         way: slide.isUndecided ? '' : slide.ways[0].name,
                         pieces: {},
                         splits: [],
                         outlines: [],
                         landmarks: slide.basis.landmarks.map(pair => ({...pair, given: true})),
                         stain: null,
                       })),
    draft: null,
    halfLandmark: null,
  };
}

/**
 * @param {string} title what Undo calls it
 * @param {(next: Work) => void} change gets a copy
 * @param {string} gesture steps that follow each other under one such name become one
 */
function edit(title, change, gesture = '') {
  const before = JSON.stringify(work());
  const next = JSON.parse(before);
  change(next);
  if (JSON.stringify(next) !== before) {
    const kept = timeline.steps.slice(0, timeline.at + (gesture && gesture === openStep ? 0 : 1));
    timeline.steps = [...kept, {title, work: next}].slice(-MOST_STEPS);
    timeline.at = timeline.steps.length - 1;
    openStep = gesture;
    storeTimeline();
  }
  say('');
  show();
}

/** @param {-1|1} direction */
function travel(direction) {
  if (!timeline.steps[timeline.at + direction])
    return;
  const {title} = timeline.steps[timeline.at + Math.max(direction, 0)];
  timeline.at += direction;
  openStep = '';
  storeTimeline();
  say(`${direction < 0 ? 'Undone' : 'Redone'}: ${title}.`);
  show();
}

/** @param {string|Uint8Array} content */
function checksum(content) {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  // FNV-1a.
  return `${bytes.length}-${bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 16777619), 2166136261) >>> 0}`;
}

function isSaved() { return timeline.saved === checksum(JSON.stringify(work())); }

function markSaved() {
  timeline.saved = checksum(JSON.stringify(work()));
  openStep = '';
  storeTimeline();
}

/**
 * With as many steps around the present one as fit.
 * @param {Timeline} whole
 * @param {number} letters
 */
function timelineText({steps, at, saved}, letters) {
  for (let reach = MOST_STEPS;; reach >>= 1) {
    const first = Math.max(at - reach, 0);
    const text = JSON.stringify({steps: steps.slice(first, at + reach + 1), at: at - first, saved});
    if (text.length <= letters || reach === 0)
      return text;
  }
}

/** Other pages lose their undo steps before this one loses its work. */
function storeTimeline() {
  for (const letters of [MOST_STORED_LETTERS, 0]) {
    try {
      for (const key of letters ? [] :
                                  Object.keys(localStorage).filter(name => name.startsWith(STORE_PREFIX)))
        localStorage.setItem(key, timelineText(JSON.parse(localStorage[key]), 0));
      localStorage.setItem(storeKey, timelineText(timeline, letters));
      isStored = true;
      return;
    } catch {
      isStored = false;
    }
  }
}

/** @returns whether the browser had kept any work */
function restoreTimeline() {
  try {
    const stored = JSON.parse(localStorage.getItem(storeKey) || 'null');
    if (!stored || stored.steps[stored.at].work.slides.length !== slides.length)
      return false;
    timeline = stored;
    openStep = '';
    return true;
  } catch {
    return false;
  }
}

/** @param {Work} start what the run's own label table was made from */
function startTimeline(start) {
  const found = [slides.map(({file, basis}) => [file, basis]), run.segmentations.map(({basis}) => basis)];
  storeKey = `${STORE_PREFIX}${run.format} ${checksum(JSON.stringify([found, start]))}`;
  timeline = {steps: [{title: '', work: start}], at: 0, saved: checksum(JSON.stringify(start))};
  if (restoreTimeline() && JSON.stringify(work()) !== JSON.stringify(start))
    say('Your earlier work on this page is back. It reaches the label table only when you save.');
  // Another tab may have gone on meanwhile.
  for (const event of ['storage', 'pageshow'])
    addEventListener(event, () => (isStored && restoreTimeline(), show()));
  addEventListener('beforeunload', event => isSaved() || event.preventDefault());
}
