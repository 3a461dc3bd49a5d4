// The pick editor's picture: traces filtered and scaled, and drawn with their readings.

const COLOURS = { a: "#d55e00", b: "#0072b2", c: "#cc79a7", computed: "#009e73", ink: "#1a1a1a", chosen: "#fdf0d0" };
const MARGIN = { left: 64, right: 12, top: 8, bottom: 42 };

/** @param {Trace} trace @returns {Float64Array} */
function unpacked(trace) {
  const bytes = new DataView(Uint8Array.from(atob(trace.samples), (letter) => letter.charCodeAt(0)).buffer);
  return Float64Array.from({ length: bytes.byteLength / 2 }, (_, i) => bytes.getInt16(2 * i, true)).map((root) => root * Math.abs(root));
}

/**
 * A two-pole Butterworth filter, run forward and backward in place so that it delays nothing.
 * @param {Float64Array} samples
 * @param {number} corner In cycles per sample.
 * @param {boolean} highPass
 */
function filter(samples, corner, highPass) {
  if (!(corner > 0 && corner < 0.5)) return;
  const k = Math.tan(Math.PI * corner), norm = 1 + Math.SQRT2 * k + k * k;
  for (let pass = 0; pass < 2; pass++, samples.reverse()) {
    let x1 = samples[0], x2 = x1, y1 = highPass ? 0 : x1, y2 = y1;
    samples.forEach((x, i) => {
      const input = highPass ? x - 2 * x1 + x2 : k * k * (x + 2 * x1 + x2);
      samples[i] = (input - 2 * (k * k - 1) * y1 - (1 - Math.SQRT2 * k + k * k) * y2) / norm;
      [x2, x1, y2, y1] = [x1, x, y1, samples[i]];
    });
  }
}

/** @param {Trace} trace @param {number} period @param {Display} display @returns {Float64Array} Swings in trace spacings. */
function swings(trace, period, display) {
  const samples = unpacked(trace);
  filter(samples, (display.lowCut ?? 0) * trace.interval, true);
  filter(samples, (display.highCut ?? 0) * trace.interval, false);
  const index = (/** @type {number} */ time) => Math.max(0, Math.min(samples.length - 1, Math.round((time - trace.start) / trace.interval)));
  const onset = trace.reading.a ?? trace.arrival, quiet = samples.subarray(0, index(onset ?? Infinity) + 1);
  const level = quiet.reduce((sum, value) => sum + value, 0) / quiet.length, centred = samples.map((value) => value - level);
  if (display.agc) {
    const half = Math.ceil(display.agc / trace.interval / 2), energy = [0];
    centred.forEach((value, i) => energy.push(energy[i] + value * value));
    return centred.map((value, i) => {
      const from = Math.max(0, i - half), to = Math.min(centred.length, i + half + 1);
      return 0.45 * value / Math.sqrt(1 + (energy[to] - energy[from]) / (to - from));
    });
  }
  const peak = (onset === null ? centred : centred.subarray(index(onset), index(onset + period) + 1)).reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  return centred.map((value) => value / peak);
}

/** @param {number} seconds @returns {[string, number]} The unit that suits such a time, and how many of it make a second. */
function timeUnit(seconds) {
  return seconds >= 2 ? ["s", 1] : seconds >= 1e-3 ? ["ms", 1e3] : seconds >= 1e-6 ? ["µs", 1e6] : ["ns", 1e9];
}

/** @param {number} from @param {number} to @returns {number[]} About eight round values. */
function ticks(from, to) {
  const rough = (to - from) / 6, power = 10 ** Math.floor(Math.log10(rough)), step = power * [5, 2, 1].find((n) => n <= rough / power + 1e-9);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** One record on the canvas, with offset to the right and reduced time upward. */
class View {
  /** @type {ShotRecord} */ record;
  /** @type {Display} */ display;
  /** @type {Float64Array[]} */ swings = [];
  /** @type {[number, number]} */ places = [0, 1];
  /** @type {[number, number]} */ times = [0, 1];

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
  }

  get width() { return this.canvas.clientWidth - MARGIN.left - MARGIN.right; }
  get height() { return this.canvas.clientHeight - MARGIN.top - MARGIN.bottom; }

  /** @param {ShotRecord} record @param {Display} display */
  show(record, display) {
    [this.record, this.display] = [record, display];
    this.swings = record.traces.map((trace) => swings(trace, record.period, display));
  }

  /** Frames every trace and t_A, and the t_C too unless they are few. */
  fit() {
    const { traces, spacing, period } = this.record;
    const bounds = 5 * traces.filter((t) => t.reading.c !== null).length > traces.filter((t) => t.reading.a !== null).length;
    const read = traces.flatMap((t) => [t.reading.a, bounds ? t.reading.c : null].filter((time) => time !== null).map((time) => time - this.shift(t)));
    const times = read.length > 0 ? read : traces.map((t, i) => t.start + this.swings[i].length * t.interval - this.shift(t));
    const from = Math.min(0, ...times), to = Math.max(...times), spare = Math.max(2 * period, (to - from) / 5);
    this.places = [traces[0].place - 1.2 * spacing, traces.at(-1).place + 1.2 * spacing];
    this.times = [from - spare / 8, Math.max(from + period, this.display.latest ?? to + spare)];
  }

  /** What the reduction takes off a trace's times. @param {Trace} trace */
  shift(trace) { return this.display.reduction ? trace.offset / this.display.reduction : 0; }

  /** @param {number} place */
  x(place) { return MARGIN.left + this.width * (place - this.places[0]) / (this.places[1] - this.places[0]); }

  /** @param {number} reduced */
  y(reduced) { return MARGIN.top + this.height * (this.times[1] - reduced) / (this.times[1] - this.times[0]); }

  /** @param {MouseEvent} event @returns {{place: number, reduced: number, inside: boolean}} */
  pointed(event) {
    const box = this.canvas.getBoundingClientRect();
    const across = (event.clientX - box.left - MARGIN.left) / this.width, down = (event.clientY - box.top - MARGIN.top) / this.height;
    return {
      place: this.places[0] + across * (this.places[1] - this.places[0]),
      reduced: this.times[1] - down * (this.times[1] - this.times[0]),
      inside: across >= 0 && across <= 1 && down >= 0 && down <= 1,
    };
  }

  /** @param {"places" | "times"} axis @param {number} about @param {number} factor Below one zooms in. */
  zoom(axis, about, factor) {
    const [from, to] = this[axis], unit = axis === "places" ? this.record.spacing : this.record.period, span = (to - from) * factor;
    if (factor < 1 ? span > (axis === "places" ? 2 : 0.1) * unit : span < 1e5 * unit) this[axis] = [about + (from - about) * factor, about + (to - about) * factor];
  }

  /** @param {"places" | "times"} axis @param {number} by */
  pan(axis, by) { this[axis] = [this[axis][0] + by, this[axis][1] + by]; }

  /** @param {number} chosen The index of the chosen trace. @param {number} gain */
  draw(chosen, gain) {
    const { canvas, record } = this, pen = canvas.getContext("2d"), room = this.x(record.spacing) - this.x(0);
    [canvas.width, canvas.height] = [canvas.clientWidth * devicePixelRatio, canvas.clientHeight * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.drawAxes(pen);
    pen.beginPath();
    pen.rect(MARGIN.left, MARGIN.top, this.width, this.height);
    pen.clip();
    pen.fillStyle = COLOURS.chosen;
    pen.fillRect(this.x(record.traces[chosen].place) - room / 2, 0, room, canvas.clientHeight);
    record.traces.forEach((trace, i) => this.drawTrace(pen, trace, this.swings[i], gain, room));
    pen.beginPath();
    record.traces.filter((trace) => trace.computed !== null).forEach((trace) => pen.lineTo(this.x(trace.place), this.y(trace.computed - this.shift(trace))));
    [pen.strokeStyle, pen.lineWidth] = [COLOURS.computed, 1.8];
    pen.stroke();
    record.traces.forEach((trace) => this.drawReading(pen, trace, Math.max(2, Math.min(4.5, room / 2.5))));
  }

  /** @param {CanvasRenderingContext2D} pen @param {Trace} trace @param {Float64Array} samples @param {number} gain @param {number} room */
  drawTrace(pen, trace, samples, gain, room) {
    const x = this.x(trace.place), start = trace.start - this.shift(trace), line = new Path2D(), peaks = new Path2D();
    const first = Math.max(0, Math.floor((this.times[0] - start) / trace.interval)), last = Math.min(samples.length - 1, Math.ceil((this.times[1] - start) / trace.interval));
    if (x < -room || x > this.canvas.clientWidth + room || last < first) return;
    peaks.moveTo(x, this.y(start + first * trace.interval));
    for (let i = first; i <= last; i++) {
      const swing = room * 0.8 * Math.max(-1, Math.min(1, gain * samples[i])), y = this.y(start + i * trace.interval);
      line.lineTo(x + swing, y);
      peaks.lineTo(x + Math.max(0, swing), y);
    }
    peaks.lineTo(x, this.y(start + last * trace.interval));
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = ["#80808066", COLOURS.ink, 0.7];
    pen.fill(peaks);
    pen.stroke(line);
  }

  /** @param {CanvasRenderingContext2D} pen @param {Trace} trace @param {number} size */
  drawReading(pen, trace, size) {
    for (const kind of /** @type {Kind[]} */ (["c", "b", "a"]).filter((kind) => trace.reading[kind] !== null)) {
      const x = this.x(trace.place), y = this.y(trace.reading[kind] - this.shift(trace));
      pen.beginPath();
      if (kind === "a") pen.arc(x, y, size, 0, 2 * Math.PI);
      else for (const [dx, dy] of kind === "b" ? [[-1.5, 0], [1.5, 0]] : [[-1.2, -2], [1.2, -2], [0, 0]]) pen.lineTo(x + dx * size, y + dy * size);
      pen.closePath();
      [pen.fillStyle, pen.strokeStyle, pen.lineWidth] = [trace.reading.automatic ? "#ffffff80" : COLOURS[kind], COLOURS[kind], 1.8];
      pen.fill();
      pen.stroke();
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  drawAxes(pen) {
    const [unit, perSecond] = timeUnit(this.times[1] - this.times[0]), bottom = MARGIN.top + this.height;
    [pen.font, pen.fillStyle, pen.textBaseline, pen.textAlign] = ["13px system-ui, sans-serif", COLOURS.ink, "middle", "right"];
    pen.strokeRect(MARGIN.left, MARGIN.top, this.width, this.height);
    for (const time of ticks(this.times[0] * perSecond, this.times[1] * perSecond)) {
      pen.fillRect(MARGIN.left - 4, this.y(time / perSecond), 4, 1);
      pen.fillText(String(time), MARGIN.left - 7, this.y(time / perSecond));
    }
    pen.textAlign = "center";
    for (const place of ticks(...this.places)) {
      pen.fillRect(this.x(place), bottom, 1, 4);
      pen.fillText(String(place), this.x(place), bottom + 14);
    }
    pen.fillText(`${this.record.placeName} (m)`, MARGIN.left + this.width / 2, bottom + 32);
    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.fillText(`${this.display.reduction ? "Reduced time" : "Time"} (${unit})`, -MARGIN.top - this.height / 2, 10);
    pen.restore();
  }
}
