// A canvas that pans and zooms over a world with coordinates of its own.

/** In pixels of the screen: a hand shakes less in a click. */
const CLICK_SLACK = 4;

class Viewer {
  /**
   * @param {string} id
   * @param {Scene} scene
   */
  constructor(id, scene) {
    this.canvas = /** @type {HTMLCanvasElement} */ (document.getElementById(id));
    this.context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d'));
    this.scene = scene;
    this.scale = 1;
    /** @type {Point} */
    this.origin = [0, 0];
    /** Until the user moves it, it follows the size of the window and of the world. */
    this.showsWhole = true;
    /** @type {{start: Point, origin: Point, hasMoved: boolean, trace: Point[]|null}|null} */
    this.grip = null;
    this.canvas.onpointerdown = event => this.press(event);
    this.canvas.onpointermove = event => this.move(event);
    this.canvas.onpointerup = event => this.release(event);
    this.canvas.onpointercancel = () => this.grip = null;
    this.canvas.onpointerleave = () => scene.hover(null);
    this.canvas.oncontextmenu = event => !scene.traces() && !event.buttons;
    this.canvas.addEventListener('wheel', event => {
      event.preventDefault();
      const turn = Math.max(-1, Math.min(1, event.deltaY / (event.deltaMode ? 3 : 100)));
      this.zoom(0.8 ** turn, this.placeOfEvent(event));
    }, {passive: false});
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  placeOfEvent({clientX, clientY}) {
    const {left, top} = this.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /**
   * @param {Point} place on the canvas
   * @returns {Point}
   */
  pointAt([x, y]) { return [(x - this.origin[0]) / this.scale, (y - this.origin[1]) / this.scale]; }

  /**
   * @param {Point} point of the world
   * @returns {Point}
   */
  placeOf([x, y]) { return [x * this.scale + this.origin[0], y * this.scale + this.origin[1]]; }

  /** @param {PointerEvent} event */
  press(event) {
    const start = this.placeOfEvent(event);
    const traces = this.scene.traces() && event.button === 0 && !event.shiftKey;
    this.grip = {start, origin: this.origin, hasMoved: false, trace: traces ? [this.pointAt(start)] : null};
    this.canvas.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  move(event) {
    const {grip} = this;
    const place = this.placeOfEvent(event);
    this.scene.hover(this.pointAt(place));
    const from = grip && grip.trace ? this.placeOf(grip.trace[grip.trace.length - 1]) : grip && grip.start;
    if (!grip || !from || (distance(from, place) <= CLICK_SLACK && (grip.trace || !grip.hasMoved)))
      return;
    grip.hasMoved = true;
    this.showsWhole = this.showsWhole && Boolean(grip.trace);
    if (grip.trace)
      grip.trace.push(this.pointAt(place));
    else
      this.origin = [grip.origin[0] + place[0] - from[0], grip.origin[1] + place[1] - from[1]];
    this.draw();
  }

  /** @param {PointerEvent} event */
  release(event) {
    const {grip} = this;
    this.grip = null;
    if (grip && (!grip.hasMoved || grip.trace) && event.button === 0)
      this.scene.touch(grip.trace || [this.pointAt(grip.start)]);
  }

  /**
   * @param {number} factor
   * @param {Point} place stays where it is
   */
  zoom(factor, place = [this.canvas.clientWidth / 2, this.canvas.clientHeight / 2]) {
    const [x, y] = this.pointAt(place);
    this.scale = Math.max(1e-4, Math.min(200, this.scale * factor));
    this.origin = [place[0] - x * this.scale, place[1] - y * this.scale];
    this.showsWhole = false;
    this.draw();
  }

  /** @param {Box} box */
  frame([left, top, width, height]) {
    const {clientWidth, clientHeight} = this.canvas;
    // Room for a slide's name, and to draw around its edge.
    this.scale = Math.max(1e-4, Math.min((clientWidth - 24) / width, (clientHeight - 44) / height));
    this.origin = [
      clientWidth / 2 - (left + width / 2) * this.scale, clientHeight / 2 - (top + height / 2) * this.scale
    ];
  }

  draw() {
    const {canvas, context} = this;
    if (canvas.clientWidth === 0)
      return;
    if (this.showsWhole)
      this.frame(this.scene.bounds());
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(
        context, {font: '11px sans-serif', textAlign: 'center', textBaseline: 'middle', lineJoin: 'round'});
    this.scene.paint(this);
    if (this.grip && this.grip.trace)
      this.stroke(pathThrough(this.grip.trace), UNMOVED, '#fff', 2);
  }

  /**
   * @param {Affine} toWorld
   * @returns {DOMMatrix}
   */
  matrixOf(toWorld) {
    return new DOMMatrix([this.scale, 0, 0, this.scale, ...this.origin]).multiply(new DOMMatrix(toWorld));
  }

  /**
   * @param {CanvasImageSource} image
   * @param {Box} box
   * @param {Affine} toWorld
   * @param {boolean} isSmooth
   */
  drawImage(image, box, toWorld, isSmooth) {
    const {a, b, c, d, e, f} = this.matrixOf(toWorld);
    this.context.save();
    this.context.transform(a, b, c, d, e, f);
    this.context.imageSmoothingEnabled = isSmooth || Math.hypot(a, b) < 1;
    this.context.drawImage(image, ...box);
    this.context.restore();
  }

  /**
   * On a dark line, so that it shows on any image.
   * @param {Path2D} path
   * @param {Affine} toWorld
   * @param {string} colour
   * @param {number} width
   */
  stroke(path, toWorld, colour, width) {
    const placed = new Path2D();
    placed.addPath(path, this.matrixOf(toWorld));
    Object.assign(this.context, {strokeStyle: '#000c', lineWidth: width + Math.min(width, 1.5)})
        .stroke(placed);
    Object.assign(this.context, {strokeStyle: colour, lineWidth: width}).stroke(placed);
  }

  /**
   * @param {string} text
   * @param {Point} point
   */
  write(text, point, down = 0, colour = '#fff') {
    const [x, y] = this.placeOf(point);
    Object.assign(this.context, {lineWidth: 3, strokeStyle: '#000', fillStyle: colour});
    this.context.strokeText(text, x, y + down);
    this.context.fillText(text, x, y + down);
  }
}
