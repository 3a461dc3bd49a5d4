/**
 * @typedef {{left: number, right: number, bottom: number, top: number}} Box
 * @typedef {{value: number, sampled: boolean, blank?: number}} Cell A cell whose value is NaN has the colour `blank`.
 * @typedef {{range?: [number, number], label: string, unit: Unit, reversed?: boolean}} Legend Without a range, that of the sampled cells.
 */

const INK = "#1a1a1a", PLAIN = 0xf4f2ee, WATER = 0xd6e9f5, AIR = 0xffffff;

/** The room round a frame, and the side of a cell, in CSS pixels. */
const MARGINS = { left: 78, right: 92, top: 24, bottom: 44 }, CELL = 2;

/** The share of white over unsampled ground; the least range of a colour scale, as a share of its top; and the range above which it is logarithmic. */
const VEIL = 0.74, LEAST_RANGE = 0.12, LOGARITHMIC_RATIO = 5;

/** @param {number} span @param {number} parts @returns {number} The least of 1, 2 or 5 times a power of ten that cuts a span into no more parts. */
function roundStep(span, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return power * ([1, 2, 5].find(mantissa => mantissa * power >= span / parts) ?? 10);
}

/** @param {number} from @param {number} to @param {number} parts @param {Unit} unit @returns {[number, string][]} Round values and their labels. */
function ticksBetween(from, to, parts, unit) {
  const step = roundStep(to - from, Math.max(parts, 2));
  const decimals = Math.max(0, -Math.floor(Math.log10(step * unit.factor) + 1e-9));
  const first = Math.ceil(from / step);
  const values = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, n) => (first + n) * step);
  return values.map(value => [value, (value * unit.factor).toFixed(decimals).replace("-", "−")]);
}

/** @param {number} from @param {number} to @param {Unit} unit @returns {[number, string][]} 1, 2 and 5 in each decade, and their labels. */
function decadeTicks(from, to, unit) {
  const first = Math.floor(Math.log10(from));
  const decades = Array.from({ length: Math.floor(Math.log10(to)) - first + 1 }, (_, n) => 10 ** (first + n));
  const values = decades.flatMap(decade => [decade, 2 * decade, 5 * decade]).filter(value => value >= from && value <= to);
  return values.map(value => [value, String(Number((value * unit.factor).toPrecision(1)))]);
}

/** A canvas that shows a quantity in colour over a rectangle, with axes and a colour bar. */
class Plot {
  /** @param {string} id */
  constructor(id) {
    this.canvas = /** @type {HTMLCanvasElement} */ (document.getElementById(id));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.view = { left: 0, right: 1, bottom: 0, top: 1 };
    this.width = 1;
    this.height = 1;
  }

  /** The greatest width of a frame. */
  get room() {
    return Math.max((this.canvas.parentElement?.clientWidth ?? 0) - MARGINS.left - MARGINS.right, 100);
  }

  /** Clears the canvas, and puts the origin at the frame's top left. @param {Box} view @param {number} width @param {number} height */
  begin(view, width, height) {
    this.view = view;
    this.width = Math.max(Math.round(width), CELL);
    this.height = Math.max(Math.round(height), CELL);
    const outerWidth = this.width + MARGINS.left + MARGINS.right, outerHeight = this.barHeight + MARGINS.top + MARGINS.bottom;
    this.canvas.style.width = `${outerWidth}px`;
    this.canvas.width = outerWidth * devicePixelRatio;
    this.canvas.height = outerHeight * devicePixelRatio;
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.translate(MARGINS.left, MARGINS.top);
    this.pen.font = "13px system-ui, sans-serif";
    this.pen.textBaseline = "middle";
  }

  get barHeight() {
    return Math.max(this.height, 110);
  }

  /** @param {number} x @param {number} y @returns {[number, number]} */
  pixel(x, y) {
    const { left, right, bottom, top } = this.view;
    return [this.width * (x - left) / (right - left), this.height * (top - y) / (top - bottom)];
  }

  /** @param {PointerEvent} event @returns {{x: number, y: number, inside: boolean}} The nearest point of the view. */
  pointed(event) {
    const box = this.canvas.getBoundingClientRect();
    const across = (event.clientX - box.left - MARGINS.left) / this.width, down = (event.clientY - box.top - MARGINS.top) / this.height;
    const held = (/** @type {number} */ share) => Math.min(Math.max(share, 0), 1);
    const { left, right, bottom, top } = this.view;
    return { x: lerp(left, right, held(across)), y: lerp(top, bottom, held(down)), inside: held(across) === across && held(down) === down };
  }

  /** @param {(x: number, y: number) => Cell} cellAt @param {Legend} legend */
  fill(cellAt, legend) {
    const { left, right, bottom, top } = this.view;
    const columns = Math.ceil(this.width / CELL), rows = Math.ceil(this.height / CELL);
    const cells = Array.from({ length: columns * rows }, (_, n) =>
      cellAt(lerp(left, right, (n % columns + 0.5) / columns), lerp(top, bottom, (Math.floor(n / columns) + 0.5) / rows)));
    const scale = new Scale(legend, cells);
    const image = new ImageData(columns, rows);
    for (const [n, { value, sampled, blank }] of cells.entries()) {
      const colour = Number.isNaN(value) ? blank ?? PLAIN : scale.colourAt(scale.fraction(value));
      const white = sampled || Number.isNaN(value) ? 0 : VEIL;
      image.data.set([lerp(colour >> 16, 255, white), lerp((colour >> 8) & 255, 255, white), lerp(colour & 255, 255, white), 255], 4 * n);
    }
    const sheet = new OffscreenCanvas(columns, rows);
    sheet.getContext("2d")?.putImageData(image, 0, 0);
    this.pen.drawImage(sheet, 0, 0, this.width, this.height);
    this.colourBar(scale, legend);
  }

  /** @param {Scale} scale @param {Legend} legend */
  colourBar(scale, { label, unit }) {
    const left = this.width + 14, height = this.barHeight;
    for (let y = 0; y < height; y++) {
      this.pen.fillStyle = `#${scale.colourAt(1 - y / height).toString(16).padStart(6, "0")}`;
      this.pen.fillRect(left, y, 14, 1.5);
    }
    const logarithmic = scale.stretch === Math.log;
    const ticks = logarithmic ? decadeTicks(scale.least, scale.greatest, unit) : ticksBetween(scale.least, scale.greatest, Math.min(height / 28, 8), unit);
    for (const [value, text] of ticks) {
      this.write(text, left + 19, height * (1 - scale.fraction(value)), "left");
    }
    this.write(`${label} (${unit.name})`, left + 68, height / 2, "center", true);
  }

  /** @param {string} across @param {string} up */
  axes(across, up) {
    const { left, right, bottom, top } = this.view, unit = volume.length;
    this.line([[0, 0], [this.width, 0], [this.width, this.height], [0, this.height], [0, 0]]);
    for (const [value, text] of ticksBetween(left, right, this.width / 75, unit)) {
      const [x] = this.pixel(value, top);
      this.line([[x, this.height], [x, this.height + 4]]);
      this.write(text, x, this.height + 14, "center");
    }
    for (const [value, text] of ticksBetween(bottom, top, this.height / 45, unit)) {
      const [, y] = this.pixel(left, value);
      this.line([[-4, y], [0, y]]);
      this.write(text, -7, y, "right");
    }
    this.write(`${across} (${unit.name})`, this.width / 2, this.height + 34, "center");
    this.write(`${up} (${unit.name})`, 9 - MARGINS.left, this.barHeight / 2, "center", true);
  }

  /** @param {[number, number][]} pixels @param {string} colour @param {number} width */
  line(pixels, colour = INK, width = 1) {
    this.pen.strokeStyle = colour;
    this.pen.lineWidth = width;
    this.pen.beginPath();
    for (const [x, y] of pixels) this.pen.lineTo(x, y);
    this.pen.stroke();
  }

  /** @param {[number, number]} pixel @param {string} colour @param {number} radius */
  dot([x, y], colour, radius) {
    this.pen.fillStyle = colour;
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    this.pen.fill();
  }

  /** @param {string} text @param {number} x @param {number} y @param {CanvasTextAlign} align @param {boolean} upright */
  write(text, x, y, align, upright = false) {
    this.pen.save();
    this.pen.translate(x, y);
    this.pen.rotate(upright ? -Math.PI / 2 : 0);
    this.pen.fillStyle = INK;
    this.pen.textAlign = align;
    this.pen.fillText(text, 0, 0);
    this.pen.restore();
  }
}

/** Turns values into colours. */
class Scale {
  /** @param {Legend} legend @param {Cell[]} cells */
  constructor({ range, reversed }, cells) {
    const known = cells.filter(cell => !Number.isNaN(cell.value));
    const counted = known.some(cell => cell.sampled) ? known.filter(cell => cell.sampled) : known;
    const [least, greatest] = range ?? rangeOf(counted.map(cell => cell.value));
    const widening = Math.max(0, LEAST_RANGE * greatest - (greatest - least)) / 2;
    this.least = least - widening || 0;
    this.greatest = greatest + widening || 1;
    this.reversed = reversed;
    this.stretch = !reversed && this.greatest > LOGARITHMIC_RATIO * this.least && this.least > 0 ? Math.log : Number;
  }

  /** @param {number} value @returns {number} From 0 at the least to 1 at the greatest. */
  fraction(value) {
    return (this.stretch(value) - this.stretch(this.least)) / (this.stretch(this.greatest) - this.stretch(this.least));
  }

  /** @param {number} fraction @returns {number} */
  colourAt(fraction) {
    const held = Math.min(Math.max(this.reversed ? 1 - fraction : fraction, 0), 1);
    return volume.colours[Math.round(held * (volume.colours.length - 1))];
  }
}

