/**
 * @typedef {{left: number, right: number, bottom: number, top: number}} Box
 * @typedef {{figure: string, frame: Box, view: Box, length: Unit, speed: Unit, x: Axis, elevation: Axis,
 *   ground: [number, number][], seaLevel: ?number, velocity: string, sigma: ?string, coverage: string}} Section
 */

/** @type {Section} */
const section = JSON.parse(document.getElementById("section-data")?.textContent ?? "");

const velocity = unpack(section.velocity);
const sigma = section.sigma === null ? null : unpack(section.sigma);
const coverage = unpack(section.coverage);

/** Bilinear, over those of the four nodes that have a value. @param {Float64Array} grid @param {number} i @param {number} k @returns {number} */
function interpolate(grid, i, k) {
  let sum = 0, weights = 0;
  for (const column of [Math.floor(i), Math.ceil(i)]) {
    for (const row of [Math.floor(k), Math.ceil(k)]) {
      const value = grid[column * section.elevation.count + row];
      const weight = (1 - Math.abs(i - column)) * (1 - Math.abs(k - row));
      if (!Number.isNaN(value)) {
        sum += weight * value;
        weights += weight;
      }
    }
  }
  return sum / weights;
}

/** @param {number} x @returns {number} */
function groundAt(x) {
  const after = Math.max(1, section.ground.findIndex(point => point[0] >= x));
  const [[x0, z0], [x1, z1]] = section.ground.slice(after - 1, after + 1);
  return z0 + (z1 - z0) * (x - x0) / (x1 - x0);
}

/** @param {number} x @param {number} elevation @returns {string} */
function describe(x, elevation) {
  const { view, length, speed } = section;
  /** @type {(value: number, size?: number) => string} */
  const metres = (value, size = view.top - view.bottom) => `${format(value, length, size)} ${length.name}`;
  const place = `Distance ${metres(x, view.right - view.left)}, elevation ${metres(elevation)}`;
  const depth = groundAt(x) - elevation;
  const i = locate(section.x, x), k = locate(section.elevation, elevation);
  const value = interpolate(velocity, i, k);
  if (depth < 0 || Number.isNaN(value)) {
    return `${place}: ${depth < 0 && elevation <= (section.seaLevel ?? -Infinity) ? "water" : "above the ground"}`;
  }
  const error = sigma === null ? NaN : interpolate(sigma, i, k);
  const spread = Number.isNaN(error) ? "" : ` ± ${format(error, speed, value)}`;
  const caveat = Number.isNaN(interpolate(coverage, i, k)) ? " (no rays here)" : "";
  return `${place}, depth ${metres(depth)}: velocity ${format(value, speed, value)}${spread} ${speed.name}${caveat}`;
}

const image = /** @type {HTMLImageElement} */ (document.querySelector(`#${section.figure} img`));
const hint = "Point at the section, or tap it, to read the velocity.";
const readout = Object.assign(document.createElement("output"), { id: "readout", className: "readout", textContent: hint });
image.parentElement?.after(readout);

/** @param {PointerEvent} event */
function follow(event) {
  const { frame, view } = section, box = image.getBoundingClientRect();
  const across = ((event.clientX - box.left) / box.width - frame.left) / (frame.right - frame.left);
  const up = ((event.clientY - box.top) / box.height - frame.bottom) / (frame.top - frame.bottom);
  const inside = across >= 0 && across <= 1 && up >= 0 && up <= 1;
  readout.textContent = inside ? describe(view.left + across * (view.right - view.left), view.bottom + up * (view.top - view.bottom)) : hint;
  readout.classList.toggle("live", inside);
  image.style.cursor = inside ? "crosshair" : "";
}

image.addEventListener("pointermove", follow);
image.addEventListener("pointerdown", follow);
