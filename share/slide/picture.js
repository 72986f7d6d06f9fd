// Draws the slide: an ion image, the classes, and the cores with their names.

/** The colours of Okabe and Ito, which colour-blind readers can tell apart. */
const CLASS_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442'];
const SLIDE_BOX = [slide.left - 0.5, slide.top - 0.5, slide.width, slide.height];

function classColour(index) { return CLASS_COLOURS[index % CLASS_COLOURS.length]; }

/** For each core, the sides of its pixels that face something else. */
function traceCores() {
  const paths = slide.cores.map(() => new Path2D());
  const at = (column, line) =>
      column < 0 || column >= slide.width ? 0 : coreOfPixel[line * slide.width + column] || 0;
  const addSide = (numbers, x, y, across, down) => {
    for (const number of numbers[0] === numbers[1] ? [] : numbers.filter(Boolean)) {
      paths[number - 1].moveTo(x, y);
      paths[number - 1].lineTo(x + across, y + down);
    }
  };
  for (let line = 0; line <= slide.height; ++line) {
    for (let column = 0; column <= slide.width; ++column) {
      const [own, x, y] = [at(column, line), column + SLIDE_BOX[0], line + SLIDE_BOX[1]];
      addSide([own, at(column - 1, line)], x, y, 0, 1);
      addSide([own, at(column, line - 1)], x, y, 1, 0);
    }
  }
  return paths;
}

/** The classes as they will be saved, and a shade over the cores that will not. */
function paintLabels() {
  const canvas = Object.assign(document.createElement('canvas'), {width: slide.width, height: slide.height});
  const picture = new ImageData(slide.width, slide.height);
  const colours = state.classes.map(
      (_, i) => [1, 3, 5].map(at => parseInt(classColour(i).substr(at, 2), 16)).concat(140));
  const kept = slide.cores.map((_, core) => labelOf(core).kept || !state.naming);
  coreOfPixel.forEach((number, cell) => {
    if (number > 0 && !kept[number - 1])
      picture.data[4 * cell + 3] = 190;
    else if (number > 0 && state.classOfPixel[cell] > 0)
      picture.data.set(colours[state.classOfPixel[cell] - 1], 4 * cell);
  });
  canvas.getContext('2d').putImageData(picture, 0, 0);
  return canvas;
}

function writeNames(viewer) {
  slide.cores.forEach((core, number) => {
    const {region, unit, kept} = labelOf(number);
    // Names appear as zooming makes room for them.
    const letters = number === state.chosen ? 60 : Math.floor(Math.sqrt(core.pixels) * viewer.scale / 4);
    const fitted = text => text.length > letters ? `…${text.slice(1 - letters)}` : text;
    if (letters < 3 || core.pixels === 0)
      return;
    const named = kept && !unit.startsWith(`${slide.file}:`);
    viewer.write(fitted(region), [core.x, core.y], named ? -6 : 0);
    if (named)
      viewer.write(fitted(unit), [core.x, core.y], 7);
  });
}

function paintSlide(viewer, {ionImage, labelImage, outlines, corners}) {
  viewer.inWorld(context => ionImage.complete && context.drawImage(ionImage, ...SLIDE_BOX));
  paintStainOver(viewer);
  viewer.inWorld(context => {
    context.drawImage(labelImage, ...SLIDE_BOX);
    context.strokeStyle = '#fff';
    outlines.forEach((path, core) => {
      context.lineWidth = (core === state.chosen ? 3 : 1) / viewer.scale;
      context.stroke(path);
    });
    context.lineWidth = 2 / viewer.scale;
    context.beginPath();
    corners.forEach(corner => context.lineTo(...corner));
    context.stroke();
  });
  corners.forEach(corner => viewer.write('•', corner));
  writeNames(viewer);
}
