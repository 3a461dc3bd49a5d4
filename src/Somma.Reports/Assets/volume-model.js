/**
 * The volume as VolumeExplorer.cs writes it. Lengths are in metres, and depth is below the ground.
 * @typedef {{east: Axis, north: Axis, depths: number[], velocity: string, sigma: string, coverage: string,
 *   ground: {east: Axis, north: Axis, elevations: string}, seaLevel: ?number, map: number[], deepest: number,
 *   shots: number[], receivers: number[], line: number[], firstDepth: number, firstVelocity: number,
 *   colours: number[], length: Unit, speed: Unit}} Volume
 */

/** @type {Volume} */
const volume = JSON.parse(document.getElementById("volume-data")?.textContent ?? "");

// As in the model, it is the logarithm of velocity that is linear between nodes.
const logVelocities = unpack(volume.velocity).map(Math.log);
const sigmas = unpack(volume.sigma).map(sigma => sigma || 0);
const rayCounts = unpack(volume.coverage).map(rays => rays || 0);
const elevations = new Float32Array(Uint8Array.from(atob(volume.ground.elevations), byte => byte.charCodeAt(0)).buffer);

/** Ground with fewer rays than this, interpolated between nodes, is unsampled. VolumeReading.cs has the same rule. */
const FRINGE = 0.25;

/** @param {number} from @param {number} to @param {number} share @returns {number} */
function lerp(from, to, share) {
  return from + (to - from) * share;
}

/** @param {(i: number, j: number) => number} node @param {number} i @param {number} j Fractional indices. @returns {number} */
function bilinear(node, i, j) {
  const west = Math.floor(i), east = Math.ceil(i), south = Math.floor(j), north = Math.ceil(j);
  return lerp(lerp(node(west, south), node(east, south), i - west), lerp(node(west, north), node(east, north), i - west), j - south);
}

/** @param {number} east @param {number} north @returns {number} The elevation of the ground. */
function groundAt(east, north) {
  const ground = volume.ground;
  return bilinear((i, j) => elevations[i * ground.north.count + j], locate(ground.east, east), locate(ground.north, north));
}

/** @param {Float64Array} field @param {number} east @param {number} north @param {number} row @returns {number} */
function inRow(field, east, north, row) {
  const node = (/** @type {number} */ i, /** @type {number} */ j) => field[(j * volume.east.count + i) * volume.depths.length + row];
  return bilinear(node, locate(volume.east, east), locate(volume.north, north));
}

/** @param {Float64Array} field @param {number} east @param {number} north @param {number} depth @returns {number} NaN outside the rows. */
function fieldAt(field, east, north, depth) {
  const depths = volume.depths;
  const below = depths.findIndex((rowDepth, row) => row > 0 && rowDepth >= depth);
  if (below < 0 || depth < 0) return NaN;
  const share = (depth - depths[below - 1]) / (depths[below] - depths[below - 1]);
  return lerp(inRow(field, east, north, below - 1), inRow(field, east, north, below), share);
}

/** @param {number} east @param {number} north @param {number} depth @returns {number} */
function velocityAt(east, north, depth) {
  return Math.exp(fieldAt(logVelocities, east, north, depth));
}

/** @param {number} east @param {number} north @param {number} depth @returns {boolean} */
function isSampled(east, north, depth) {
  return fieldAt(rayCounts, east, north, depth) > FRINGE;
}

/** @param {number} east @param {number} north @param {number} velocity @returns {number} The depth at which it is first reached, or NaN. */
function depthTo(east, north, velocity) {
  let shortfall = NaN;
  for (const [row, depth] of volume.depths.entries()) {
    const excess = inRow(logVelocities, east, north, row) - Math.log(velocity);
    if (excess >= 0) return row === 0 ? 0 : lerp(volume.depths[row - 1], depth, shortfall / (shortfall + excess));
    shortfall = -excess;
  }
  return NaN;
}

/** @param {ArrayLike<number>} values @returns {[number, number]} Their range, less the extreme 0.2 % at each end. */
function rangeOf(values) {
  const sorted = Float64Array.from(values).sort();
  const dropped = Math.floor(0.002 * sorted.length);
  return [sorted[dropped], sorted[sorted.length - 1 - dropped]];
}

const sampledVelocities = rangeOf(logVelocities.filter((_, node) => rayCounts[node] > 0).map(Math.exp));

