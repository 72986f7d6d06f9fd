// Draws the figures for which the page has data.

function drawClassifierFigures() {
  const {accuracies, curves, calibration, maps} =
      /** @type {ClassifierData} */ (/** @type {unknown} */ (report));
  const figuresIn = (/** @type {string} */ id) => d3.select(id).append('div').attr('class', 'figures');
  if (accuracies && curves && calibration) {
    addAccuracyFigure(figuresIn('#answer'), accuracies);
    const host = figuresIn('#curves');
    addRocFigure(host, curves);
    addCalibrationFigure(host, calibration);
  }
  if (maps) {
    const host = figuresIn('#maps');
    for (const map of maps)
      addClassMap(host, map, maps.length > 4 ? 'half' : 'full');
  }
}

drawClassifierFigures();
