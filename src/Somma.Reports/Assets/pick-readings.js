// The pick editor's data: the rules that readings obey, their history, and the table that they make.

/** @typedef {"a" | "b" | "c"} Kind */
/** @typedef {{a: ?number, b: ?number, c: ?number, error: ?number, automatic: boolean}} Reading Times in seconds after the shot. */
/**
 * @typedef {object} Trace
 * @property {string} name
 * @property {number} place Metres from the shot along the spread, signed.
 * @property {number} offset
 * @property {?number} arrival Where the trace is scaled if it has no t_A.
 * @property {number} start The time of the first packed sample.
 * @property {number} interval Between packed samples.
 * @property {number} step Between recorded samples.
 * @property {string} samples Base64 of 16-bit signed square roots.
 * @property {Reading} reading
 * @property {?number} computed
 * @property {string} cells The fixed cells of its row.
 */
/** @typedef {{name: string, period: number, spacing: number, placeName: string, traces: Trace[]}} ShotRecord */
/** @typedef {{lowCut: ?number, highCut: ?number, agc: ?number, reduction: ?number, latest: ?number}} Display */
/** @typedef {{record: number, trace: number, before: Reading, after: Reading}} Edit */

/**
 * A reading with one time set or removed. t_B follows t_A and stays after it, and t_C cannot come before t_A.
 * @param {Reading} reading
 * @param {Kind} kind
 * @param {?number} time
 * @param {?number} width The t_B − t_A of a new t_A; null where the table has no t_B.
 * @param {number} step The sample interval.
 * @returns {Reading}
 */
function withTime(reading, kind, time, width, step) {
  const digits = Math.min(15, Math.max(0, Math.ceil(Math.log10(20 / step))));
  const round = (/** @type {number} */ value) => Number(Math.max(0, value).toFixed(digits));
  let { a, b, c, error } = reading;
  if (kind === "a" && time === null) {
    a = b = error = null;
  } else if (kind === "a") {
    const kept = a === null ? width : b === null ? null : b - a;
    a = round(time);
    b = kept === null ? null : round(a + Math.max(kept, step));
    c = c !== null && c > a ? c : null;
  } else if (kind === "b") {
    b = time === null || a === null ? null : round(Math.max(time, a + step));
  } else {
    c = time === null ? null : round(time);
    if (c !== null && a !== null && c <= a) a = b = error = null;
  }
  return a === reading.a && b === reading.b && c === reading.c ? reading : { a, b, c, error, automatic: false };
}

/** @param {ShotRecord} record @returns {?number} The median t_B − t_A. */
function usualWidth(record) {
  const picked = record.traces.map((trace) => trace.reading).filter((reading) => reading.a !== null);
  const widths = picked.filter((reading) => reading.b !== null).map((reading) => reading.b - reading.a).sort((x, y) => x - y);
  return picked.length === 0 ? record.period / 8 : widths[widths.length >> 1] ?? null;
}

/** The edits made and undone, and which of them the last saved table holds. */
class Edits {
  /** @type {Edit[]} */ done = [];
  /** @type {Edit[]} */ undone = [];
  /** @type {Edit | undefined} */ saved;

  /** @param {ShotRecord[]} records */
  constructor(records) {
    this.records = records;
  }

  get unsaved() {
    return this.done.at(-1) !== this.saved;
  }

  /** Records that a trace's reading has changed. @param {number} record @param {number} trace @param {Reading} before */
  add(record, trace, before) {
    const after = this.records[record].traces[trace].reading;
    if (after !== before) {
      this.done.push({ record, trace, before, after });
      this.undone = [];
    }
  }

  /** Undoes or redoes one edit. @param {boolean} back @returns {Edit | undefined} */
  step(back) {
    const edit = (back ? this.done : this.undone).pop();
    if (edit) {
      (back ? this.undone : this.done).push(edit);
      this.records[edit.record].traces[edit.trace].reading = back ? edit.before : edit.after;
    }
    return edit;
  }
}

/** @param {string} headings @param {ShotRecord[]} records @returns {string} The pick table as CSV. */
function pickTable(headings, records) {
  const picked = records.flatMap((record) => record.traces).filter(({ reading }) => reading.a !== null || reading.c !== null);
  const errors = picked.some(({ reading }) => reading.error !== null);
  const rows = picked.map(({ cells, reading: r }) => [cells, r.a, r.b, r.c, ...(errors ? [r.error] : []), r.automatic ? 1 : 0].join(","));
  return [`${headings},t_a_s,t_b_s,t_c_s,${errors ? "error_s," : ""}automatic`, ...rows, ""].join("\n");
}
