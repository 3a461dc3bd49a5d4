/** @param {string} name @returns {HTMLInputElement} */
function control(name) {
  return /** @type {HTMLInputElement} */ (document.getElementById(`volume-${name}`));
}

const mode = control("mode"), slider = control("slider"), readout = control("readout");
const endFields = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(".explorer .end")]);
const mapPlot = new Plot("volume-map"), sectionPlot = new Plot("volume-section");
const [west, east, south, north] = volume.map;
const longerSide = Math.max(east - west, north - south);
const HINT = "Drag across the map to draw a section. Point at either to read the velocity.";

/** In CSS pixels: the greatest height of the map, the least and greatest of the section, and the shortest drag that draws a line. */
const TALLEST_MAP = 460, LOWEST_SECTION = 170, TALLEST_SECTION = 300, SHORTEST_DRAG = 6;
const SLIDER_STEPS = 200, GROUND_STEPS = 300;

const highest = elevations.reduce((a, b) => Math.max(a, b)), lowest = elevations.reduce((a, b) => Math.min(a, b));
const usualGround = elevations.reduce((a, b) => a + b) / elevations.length;

/**
 * What the slider does in each mode: its range, its first value, its unit, and the depth at which it cuts each column.
 * @type {Record<string, {range: number[], level: number, unit: Unit, depthAt: (east: number, north: number, level: number) => number}>}
 */
const cuts = {
  depth: { range: [0, volume.deepest], level: volume.firstDepth, unit: volume.length, depthAt: (_x, _y, depth) => depth },
  elevation: {
    range: [lowest - volume.deepest, highest],
    level: usualGround - volume.firstDepth,
    unit: volume.length,
    depthAt: (x, y, elevation) => groundAt(x, y) - elevation,
  },
  velocity: { range: sampledVelocities, level: volume.firstVelocity, unit: volume.speed, depthAt: depthTo },
};

/** The section's line: the easting and northing of its start, and of its end. */
let line = volume.line;

/** Where a drag on the map began. @type {?{x: number, y: number}} */
let dragStart = null;

/** @param {number} x @param {number} y @returns {number} The depth of the map's cut there. */
function cutDepth(x, y) {
  const cut = cuts[mode.value];
  return cut.depthAt(x, y, cut.level);
}

function lineLength() {
  return Math.hypot(line[2] - line[0], line[3] - line[1]);
}

/** @param {number} distance @returns {[number, number]} The place that far along the line. */
function alongLine(distance) {
  return [lerp(line[0], line[2], distance / lineLength()), lerp(line[1], line[3], distance / lineLength())];
}

/** @param {number} x @param {number} y @param {number} depth @param {number} value @returns {Cell} */
function cellOf(x, y, depth, value = velocityAt(x, y, depth)) {
  const underSea = groundAt(x, y) - depth <= (volume.seaLevel ?? -Infinity);
  return { value, sampled: isSampled(x, y, depth), blank: depth < 0 ? (underSea ? WATER : AIR) : PLAIN };
}

function drawMap() {
  const perMetre = Math.min(mapPlot.room / (east - west), TALLEST_MAP / (north - south));
  mapPlot.begin({ left: west, right: east, bottom: south, top: north }, perMetre * (east - west), perMetre * (north - south));
  if (mode.value === "velocity") {
    mapPlot.fill((x, y) => {
      const depth = cutDepth(x, y);
      return cellOf(x, y, depth, depth);
    }, { label: "Depth", unit: volume.length, reversed: true });
  } else {
    const range = control("common").checked ? sampledVelocities : undefined;
    mapPlot.fill((x, y) => cellOf(x, y, cutDepth(x, y)), { label: "Velocity", unit: volume.speed, range });
  }
  if (control("sensors").checked) {
    drawSensors(volume.receivers, INK);
    drawSensors(volume.shots, "#e83a2a");
  }
  mapPlot.axes("East", "North");
  const ends = [mapPlot.pixel(line[0], line[1]), mapPlot.pixel(line[2], line[3])];
  mapPlot.line(ends, "#fff", 3.5);
  mapPlot.line(ends, INK, 1.5);
  for (const [n, name] of ["A", "A′"].entries()) {
    mapPlot.dot(ends[n], "#fff", 10);
    mapPlot.write(name, ...ends[n], "center");
  }
}

/** Dots that are the smaller the more there are. @param {number[]} places Eastings and northings in turn. @param {string} colour */
function drawSensors(places, colour) {
  const radius = Math.min(Math.max(30 / Math.sqrt(places.length), 0.7), 3);
  for (let n = 0; n < places.length; n += 2) mapPlot.dot(mapPlot.pixel(places[n], places[n + 1]), colour, radius);
}

function drawSection() {
  const length = lineLength();
  const distances = Array.from({ length: GROUND_STEPS + 1 }, (_, n) => n * length / GROUND_STEPS);
  const ground = distances.map(distance => groundAt(...alongLine(distance)));
  const top = Math.max(...ground, volume.seaLevel ?? -Infinity), bottom = Math.min(...ground) - volume.deepest;

  // The section is true to shape unless that would make it a thin strip.
  const perMetre = Math.min(sectionPlot.room / length, TALLEST_SECTION / (top - bottom));
  const exaggeration = Math.max(1, Math.round(LOWEST_SECTION / (perMetre * (top - bottom))));
  sectionPlot.begin({ left: 0, right: length, bottom, top }, perMetre * length, exaggeration * perMetre * (top - bottom));
  sectionPlot.fill((distance, elevation) => {
    const [x, y] = alongLine(distance);
    return cellOf(x, y, groundAt(x, y) - elevation);
  }, { label: "Velocity", unit: volume.speed, range: control("common").checked ? sampledVelocities : undefined });
  sectionPlot.line(distances.map((distance, n) => sectionPlot.pixel(distance, ground[n])));

  // The dashed line is where the map cuts the section. A NaN ends a dash.
  const cut = distances.map((distance, n) => ground[n] - cutDepth(...alongLine(distance)));
  for (let n = 0; n + 2 <= GROUND_STEPS; n += 4) {
    if ([n, n + 2].every(m => cut[m] >= bottom && cut[m] <= ground[m])) {
      sectionPlot.line([n, n + 2].map(m => sectionPlot.pixel(distances[m], cut[m])), "#fff", 1.5);
    }
  }
  sectionPlot.axes("Distance", "Elevation");
  sectionPlot.write("A", 0, -12, "center");
  sectionPlot.write("A′", sectionPlot.width, -12, "center");
  sectionPlot.write(exaggeration > 1 ? `Vertical exaggeration ${exaggeration}×` : "", sectionPlot.width / 2, -12, "center");
}

function draw() {
  const { range, level, unit } = cuts[mode.value];
  control("level").textContent = `${format(level, unit, range[1] - range[0])} ${unit.name}`;
  drawMap();
  drawSection();
}

function chooseMode() {
  const cut = cuts[mode.value];
  const step = roundStep(cut.range[1] - cut.range[0] || 1, SLIDER_STEPS);
  Object.assign(slider, { min: Math.ceil(cut.range[0] / step) * step, max: cut.range[1], step, value: cut.level });
  cut.level = slider.valueAsNumber;
  draw();
}

/** @param {number[]} ends */
function setLine(ends) {
  const step = roundStep(longerSide, 2000);
  line = ends;
  for (const [n, field] of endFields.entries()) field.value = String(Number((Math.round(ends[n] / step) * step).toFixed(6)));
}

/** @param {?number[]} place East, north and depth; null for nowhere. */
function read(place) {
  readout.classList.toggle("live", place !== null);
  readout.textContent = place === null ? HINT : describe(place[0], place[1], place[2]);
}

/** @param {number} x @param {number} y @param {number} depth @returns {string} */
function describe(x, y, depth) {
  const { length, speed } = volume;
  const metres = (/** @type {number} */ value, size = volume.deepest) => `${format(value, length, size)} ${length.name}`;
  const place = `East ${metres(x, longerSide)}, north ${metres(y, longerSide)}`;
  const velocity = velocityAt(x, y, depth);
  if (Number.isNaN(velocity)) return `${place}: ${depth < 0 ? "above the ground" : "deeper than rays reach"}`;
  const reading = `${format(velocity, speed, velocity)} ± ${format(fieldAt(sigmas, x, y, depth), speed, velocity)} ${speed.name}`;
  const caveat = isSampled(x, y, depth) ? "" : " (no rays here)";
  return `${place}, elevation ${metres(groundAt(x, y) - depth)}, depth ${metres(depth)}: velocity ${reading}${caveat}`;
}

mapPlot.canvas.addEventListener("pointerdown", event => {
  const point = mapPlot.pointed(event);
  dragStart = point.inside ? point : null;
  mapPlot.canvas.setPointerCapture(event.pointerId);
  read(point.inside ? [point.x, point.y, cutDepth(point.x, point.y)] : null);
});
mapPlot.canvas.addEventListener("pointermove", event => {
  const { x, y, inside } = mapPlot.pointed(event);
  read(inside ? [x, y, cutDepth(x, y)] : null);
  if (dragStart !== null && Math.hypot(x - dragStart.x, y - dragStart.y) * mapPlot.width / (east - west) >= SHORTEST_DRAG) {
    setLine([dragStart.x, dragStart.y, x, y]);
    draw();
  }
});
mapPlot.canvas.addEventListener("lostpointercapture", () => dragStart = null);
for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) {
  sectionPlot.canvas.addEventListener(type, event => {
    const { x: distance, y: elevation, inside } = sectionPlot.pointed(event);
    const [x, y] = alongLine(distance);
    read(inside ? [x, y, groundAt(x, y) - elevation] : null);
  });
}
for (const field of endFields) {
  field.addEventListener("change", () => {
    const limits = [[west, east], [south, north]];
    const ends = endFields.map((typed, n) => Math.min(Math.max(typed.valueAsNumber, limits[n % 2][0]), limits[n % 2][1]));
    setLine(Math.hypot(ends[2] - ends[0], ends[3] - ends[1]) > 0 ? ends : line);
    draw();
  });
}
slider.addEventListener("input", () => {
  cuts[mode.value].level = slider.valueAsNumber;
  draw();
});
mode.addEventListener("change", chooseMode);
control("common").addEventListener("change", draw);
control("sensors").addEventListener("change", draw);
addEventListener("resize", draw);

setLine(line);
read(null);
chooseMode();
