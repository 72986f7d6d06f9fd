// Appended to a report by the tests. It works the page's controls, and writes down what a reader would see.

/** @type {string[]} */
const pageErrors = [];
addEventListener('error', event => pageErrors.push(event.message));

/** @type {(selector: string, root?: ParentNode) => string[]} */
const textsOf = (selector, root = document) =>
    Array.from(root.querySelectorAll(selector), one => one.textContent || '');

/** @param {string} text */
function searchFor(text) {
  d3.select('#comparison .controls input').property('value', text).dispatch('input');
  return textsOf('#comparison .detail h3')[0];
}

/** @param {Element} line of a table */
function cellsOf(line) {
  return Object.fromEntries(Array.from(line.children, cell => [cell.classList[0], cell.textContent]));
}

/** The figures of the chosen molecule. A bar's height counts upwards. */
function readDetail() {
  const bars = Array.from(
      document.querySelectorAll('#comparison .level'),
      bar => [bar.textContent, -Number((bar.getAttribute('d') || '').split(/[,h]/)[1])]);
  const [peak] = Array.from(
      document.querySelectorAll('#comparison .window'), one => /** @type {SVGRectElement} */ (one));
  const line = peak && peak.parentElement && peak.parentElement.querySelector('path');
  const places = line ? (line.getAttribute('d') || '').split(/[ML]/).map(parseFloat) : [];
  return {
    bars: Object.fromEntries(bars),
    captions: textsOf('#comparison figcaption').join(' '),
    pointsInPeak: peak ?
        places.filter(x => x >= peak.x.baseVal.value && x <= peak.x.baseVal.value + peak.width.baseVal.value)
            .length :
        null,
    hasImage: document.querySelector('#comparison image') !== null,
  };
}

/**
 * @param {Comparison} comparison
 * @param {number} place in the menu
 */
function readComparison(comparison, place) {
  d3.select('#picker select').property('selectedIndex', place).dispatch('change');
  const rows = rowsOf(comparison);
  const last = rows[rows.length - 1];
  const found = searchFor(`m/z ${last.mz.toFixed(5).replace('.', ',')}`);
  const details = rows.slice(0, Math.max(1, comparison.discoveries)).map(row => {
    showDetail(d3.select('#comparison .detail'), comparison, row);
    return readDetail();
  });
  return {
    title: comparison.title,
    details,
    searched: last.mz,
    found,
    overview: textsOf('#overview figcaption')
  };
}

function readPage() {
  const comparisons = report.comparisons.map(readComparison);
  dispatchEvent(new Event('beforeprint'));
  const printed = Array.from(
      document.querySelectorAll('#printed-comparisons section'),
      section =>
          [section.getAttribute('data-comparison'),
           Array.from(section.querySelectorAll('tbody tr'), cellsOf)]);
  dispatchEvent(new Event('afterprint'));
  d3.select('#comparison .enlarge').dispatch('click');
  d3.select('#viewer .alike .overlay').dispatch('click');
  return {
    comparisons,
    printed: Object.fromEntries(printed),
    outcomes: textsOf('#outcomes li'),
    verdict: textsOf('#answer .verdict')[0],
    methods: textsOf('#methods blockquote p')[0],
    images: report.images ? Object.keys(report.images.ions).length : 0,
    viewer: {colourBars: textsOf('#viewer .colour-bar'), scaleBar: textsOf('#viewer .scale-bar')},
  };
}

addEventListener('load', () => {
  let seen = {};
  try {
    seen = readPage();
  } catch (error) {
    pageErrors.push(String(error));
  }
  // No browser escapes any letter of this.
  const line = `\nSEEN=${encodeURIComponent(JSON.stringify({...seen, errors: pageErrors}))}\n`;
  if (typeof dump === 'function')
    dump(line);
  document.documentElement.textContent = line;
});
