// @ts-check
/**
 * @typedef {{start: number, step: number, count: number}} Axis
 * @typedef {{name: string, factor: number}} Unit
 */

/** Undoes PackedValues.Of. @param {string} packed @returns {Float64Array} */
function unpack(packed) {
  const bytes = atob(packed);
  return new Float64Array(bytes.length / 2).map((_, node) => {
    const code = bytes.charCodeAt(2 * node) + 256 * bytes.charCodeAt(2 * node + 1);
    return code === 0 ? NaN : Math.exp(code / 1500 - 20);
  });
}

/** @param {Axis} axis @param {number} coordinate @returns {number} A fractional index within the axis. */
function locate(axis, coordinate) {
  return Math.min(Math.max((coordinate - axis.start) / axis.step, 0), axis.count - 1);
}

/** @param {number} value @param {Unit} unit @param {number} size Shown to three or four figures, which sets the decimals. @returns {string} */
function format(value, unit, size) {
  const decimals = Math.min(Math.max(2 - Math.floor(Math.log10(size * unit.factor / 2)), 0), 9);
  return (value * unit.factor).toFixed(decimals).replace("-", "−");
}

