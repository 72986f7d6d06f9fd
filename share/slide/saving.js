// Saves the label table and the landmarks, as the tools read them.

/** Quoted, and guarded so that no spreadsheet runs it. */
function cellText(text) {
  const guarded = /^['\s]*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[\t\n\r",;#]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function saveText(lines, ending) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([lines.join('\n'), '\n'], {type: 'text/tab-separated-values'}));
  link.download = `${slide.file.replace(/\.imzML$/i, '')}_${ending}.tsv`;
  link.click();
}

/** Returns what it has to say. */
function saveLabels() {
  const labels = slide.cores.map((_, core) => labelOf(core));
  const nameless = labels.find(({kept, unit}) => kept && unit === '');
  if (nameless)
    return `Nothing was saved: ${nameless.region} has no unit. Name it, or drop it.`;
  const names = labels.map(({region, unit}) => `${cellText(region)}\t${cellText(unit)}`);
  const classes = state.classes.length ? ['NA', ...state.classes].map(name => `\t${cellText(name)}`) : [''];
  const file = cellText(slide.file);
  const lines = [`file\tx\ty\tregion\tunit${state.classes.length ? '\tclass' : ''}`];
  coreOfPixel.forEach((number, cell) => {
    if (number === 0 || !labels[number - 1].kept)
      return;
    const [x, y] = [slide.left + cell % slide.width, slide.top + Math.floor(cell / slide.width)];
    lines.push(`${file}\t${x}\t${y}\t${names[number - 1]}${classes[state.classOfPixel[cell]]}`);
  });
  saveText(lines, 'labels');
  return `Saved the labels of ${lines.length - 1} pixels. Give the file to MultiPFA with -in_labels.`;
}

function saveLandmarks(pairs) {
  const rows = pairs.map(pair => [...pair.image, ...pair.slide].map(value => value.toFixed(2)).join('\t'));
  saveText(['image_x\timage_y\tx\ty', ...rows], 'landmarks');
}
