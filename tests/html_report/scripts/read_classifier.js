// Appended to a classifier's page by the tests. It writes down what a reader would see.

/** @param {string} selector */
function allShown(selector) { return Array.from(document.querySelectorAll(selector)); }

addEventListener('load', () => {
  const texts = (/** @type {string} */ selector) => allShown(selector).map(one => one.textContent);
  const seen = {
    headline: texts('h1')[0],
    verdict: texts('.verdict')[0],
    sections: texts('h2'),
    figures: texts('figure h4'),
    legend: texts('#curves svg > text'),
    curves: allShown('.roc').length,
    confusion: texts('#confusion td'),
    wrong: texts('#wrong td:first-child'),
    panel: texts('#panel td:first-child'),
    units: texts('#units td:first-child'),
    unitsOnMap: allShown('#maps .unit').length,
    hasImage: allShown('#maps image[href^="data:image/png"]').length > 0,
    isTooWide: document.documentElement.scrollWidth > innerWidth,
  };
  const line = `\nSEEN=${encodeURIComponent(JSON.stringify(seen))}\n`;
  if (typeof dump === 'function')
    dump(line);
  document.documentElement.textContent = line;
});
