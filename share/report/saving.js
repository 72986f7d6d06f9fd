// Saves a figure as SVG or PNG.

const PNG_SCALE = 4;

function svgFile(svg) {
  const copy = svg.cloneNode(true);
  copy.querySelectorAll('.brush').forEach(brush => brush.remove());
  copy.setAttribute('width', svg.viewBox.baseVal.width);
  copy.setAttribute('height', svg.viewBox.baseVal.height);
  return new Blob([new XMLSerializer().serializeToString(copy)], {type: 'image/svg+xml'});
}

async function pngFile(svg) {
  const image = new Image();
  image.src = URL.createObjectURL(svgFile(svg));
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
      const link = document.createElement('a');
      link.href = URL.createObjectURL(await makeFile(svg));
      link.download = `${title.replace(/[^\p{L}\p{N}.]+/gu, '-')}.${format}`;
      link.click();
    });
  }
}
