// Saves a figure as SVG or PNG.

const PNG_SCALE = 4;
const TITLE_HEIGHT = 22;

/** The title goes into the file, which has no page around it. */
function svgFile(svg, title) {
  const copy = svg.cloneNode(true);
  copy.querySelectorAll('.brush').forEach(brush => brush.remove());
  const width = Math.max(svg.viewBox.baseVal.width, 10 + title.length * LETTER_WIDTH);
  const height = svg.viewBox.baseVal.height + TITLE_HEIGHT;
  const file = d3.select(copy).attr('width', width).attr('height', height);
  file.attr('viewBox', `0 ${- TITLE_HEIGHT} ${width} ${height}`);
  draw(file, 'rect', {y: -TITLE_HEIGHT, width, height, fill: '#fff'}).lower();
  draw(file, 'text', {x: 6, y: -7, 'font-weight': 'bold'}).text(title);
  return new Blob([new XMLSerializer().serializeToString(copy)], {type: 'image/svg+xml'});
}

async function pngFile(svg, title) {
  const image = new Image();
  image.src = URL.createObjectURL(svgFile(svg, title));
  await image.decode();
  const canvas = document.createElement('canvas');
  canvas.width = image.width * PNG_SCALE;
  canvas.height = image.height * PNG_SCALE;
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return new Promise(resolve => canvas.toBlob(resolve, 'image/png'));
}

function addSaveButtons(header, svg, title) {
  for (const [format, makeFile] of [['svg', svgFile], ['png', pngFile]]) {
    const button = header.append('button').attr('title', 'Save this figure').text(format.toUpperCase());
    button.on('click', async () => {
      const about = svg.closest('[data-comparison]');
      const name = about ? `${title}, ${about.dataset.comparison}` : title;
      const link = document.createElement('a');
      link.href = URL.createObjectURL(await makeFile(svg, name));
      link.download =
          `${name.replace('m/z', 'mz').replace(/[^\p{L}\p{N}.]+/gu, '-').replace(/-$/, '')}.${format}`;
      link.click();
    });
  }
}
