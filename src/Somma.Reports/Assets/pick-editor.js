// The pick editor's controls: what the mouse, the keys and the buttons do.

const element = (/** @type {string} */ id) => /** @type {HTMLInputElement & HTMLSelectElement & HTMLCanvasElement} */ (document.getElementById(id));

/** @type {{fileName: string, headings: string, display: Display, records: ShotRecord[]}} */
const { fileName, headings, display, records } = JSON.parse(element("records").textContent);
const canvas = element("record"), view = new View(canvas), edits = new Edits(records);
let shown = 0, chosen = 0;

/** @type {?{before: Reading} | {place: number, reduced: number}} The reading being dragged, or the point being held while panning. */
let held = null;

const trace = () => records[shown].traces[chosen];
const kind = () => /** @type {Kind} */ (/** @type {HTMLInputElement} */ (document.querySelector("[name=kind]:checked")).value);

/** @param {string} note Shown after the chosen trace's readings. */
function refresh(note = "") {
  const { name, place, reading } = trace(), [unit, perSecond] = timeUnit(records[shown].period * 20);
  const times = ["a", "b", "c"].filter((k) => reading[k] !== null).map((k) => `t${k.toUpperCase()} ${Number((reading[k] * perSecond).toPrecision(6))} ${unit}`);
  const state = times.length === 0 ? "no reading" : `${times.join(", ")} (${reading.automatic ? "automatic" : "corrected"})`;
  element("status").textContent = `Receiver ${name} at ${Number(place.toPrecision(6))} m: ${state}. ${note}`;
  element("time").value = String(reading[kind()] ?? "");
  element("undo").disabled = edits.done.length === 0;
  element("redo").disabled = edits.undone.length === 0;
  element("save").textContent = edits.unsaved ? "Save table (unsaved edits)" : "Save table";
  view.draw(chosen, 2 ** Number(element("gain").value));
}

/** @param {number} index */
function openRecord(index) {
  shown = Math.max(0, Math.min(records.length - 1, index));
  chosen = Math.min(chosen, records[shown].traces.length - 1);
  element("choice").selectedIndex = shown;
  view.show(records[shown], display);
  view.fit();
  refresh();
}

/** Chooses a trace, and pans to it if it is out of sight. @param {number} index */
function choose(index) {
  chosen = Math.max(0, Math.min(records[shown].traces.length - 1, index));
  const { place } = trace(), [left, right] = view.places;
  if (place < left || place > right) view.pan("places", place - (left + right) / 2);
  refresh();
}

/** Changes the chosen reading without making it an edit yet. @param {?number} time @param {Reading} from */
function preview(time, from) {
  trace().reading = withTime(from, kind(), time, usualWidth(records[shown]), trace().step);
  return kind() === "b" && from.a === null ? "A tB needs a tA first." : "";
}

/** @param {?number} time */
function setTime(time) {
  const before = trace().reading, note = preview(time, before);
  edits.add(shown, chosen, before);
  refresh(note);
}

/** A trace without the reading starts from that of the nearest trace with one. @param {number} samples */
function nudge(samples) {
  const distance = (/** @type {Trace} */ other) => Math.abs(other.place - trace().place);
  const model = [trace(), ...records[shown].traces].filter((other) => other.reading[kind()] !== null).sort((p, q) => distance(p) - distance(q))[0];
  setTime((model?.reading[kind()] ?? (view.times[0] + view.times[1]) / 2 + view.shift(trace())) + samples * trace().step);
}

/** @param {boolean} back */
function undo(back) {
  const edit = edits.step(back);
  if (edit && edit.record !== shown) openRecord(edit.record);
  if (edit) choose(edit.trace);
}

/** @param {number} factor */
function zoomOnChosen(factor) {
  const time = trace().reading.a ?? trace().reading.c;
  view.zoom("places", trace().place, factor);
  view.zoom("times", time === null ? (view.times[0] + view.times[1]) / 2 : time - view.shift(trace()), factor);
  refresh();
}

function fit() {
  view.fit();
  refresh();
}

function save() {
  const link = Object.assign(document.createElement("a"), { download: fileName, href: URL.createObjectURL(new Blob([pickTable(headings, records)], { type: "text/csv" })) });
  link.click();
  edits.saved = edits.done.at(-1);
  refresh(`Saved as ${fileName} among the browser's downloads.`);
}

/** @param {Kind} value */
function useKind(value) {
  /** @type {HTMLInputElement} */ (document.querySelector(`[name=kind][value=${value}]`)).checked = true;
  refresh();
}

function release() {
  if (held && "before" in held) edits.add(shown, chosen, held.before);
  held = null;
}

canvas.addEventListener("pointerdown", (event) => {
  const { place, reduced, inside } = view.pointed(event), distances = records[shown].traces.map((other) => Math.abs(other.place - place));
  if (!inside || held) return;
  canvas.setPointerCapture(event.pointerId);
  chosen = distances.indexOf(Math.min(...distances));
  if (event.button === 2) return setTime(null);
  held = event.shiftKey || event.button === 1 ? { place, reduced } : { before: trace().reading };
  refresh("before" in held ? preview(reduced + view.shift(trace()), held.before) : "");
});
canvas.addEventListener("pointermove", (event) => {
  if (!held) return;
  const { place, reduced } = view.pointed(event);
  if ("before" in held) return refresh(preview(reduced + view.shift(trace()), held.before));
  view.pan("places", held.place - place);
  view.pan("times", held.reduced - reduced);
  refresh();
});
for (const end of ["pointerup", "pointercancel"]) {
  canvas.addEventListener(end, () => {
    release();
    refresh(kind() === "b" && trace().reading.a === null ? "A tB needs a tA first." : "");
  });
}
canvas.addEventListener("contextmenu", (event) => event.preventDefault());
canvas.addEventListener("wheel", (event) => {
  const { place, reduced, inside } = view.pointed(event);
  if (!inside) return;
  event.preventDefault();
  view.zoom(event.shiftKey ? "places" : "times", event.shiftKey ? place : reduced, 1.2 ** Math.sign(event.deltaY || event.deltaX));
  refresh();
}, { passive: false });

document.addEventListener("keydown", (event) => {
  const control = event.ctrlKey || event.metaKey, key = (control ? "^" : "") + event.key.toLowerCase(), samples = event.shiftKey ? 10 : 1;
  const target = /** @type {Element} */ (event.target);
  if (held || event.altKey || (key !== "^s" && target.matches("input[type=number], input[type=range], select"))) return;
  /** @type {Object<string, () => void>} */
  const actions = {
    arrowleft: () => choose(chosen - 1), arrowright: () => choose(chosen + 1), arrowup: () => nudge(samples), arrowdown: () => nudge(-samples),
    p: () => openRecord(shown - 1), pageup: () => openRecord(shown - 1), n: () => openRecord(shown + 1), pagedown: () => openRecord(shown + 1),
    a: () => useKind("a"), b: () => useKind("b"), c: () => useKind("c"), delete: () => setTime(null), backspace: () => setTime(null),
    "+": () => zoomOnChosen(0.7), "=": () => zoomOnChosen(0.7), "-": () => zoomOnChosen(1 / 0.7), 0: fit,
    "^z": () => undo(!event.shiftKey), "^y": () => undo(false),
    // Leaving a field commits a time that was being typed.
    "^s": () => { canvas.focus(); save(); },
  };
  if (key in actions) {
    event.preventDefault();
    actions[key]();
  }
});

const buttons = { previous: () => openRecord(shown - 1), next: () => openRecord(shown + 1), delete: () => setTime(null), undo: () => undo(true), redo: () => undo(false), fit, save };
Object.entries(buttons).forEach(([id, action]) => element(id).addEventListener("click", action));
element("choice").append(...records.map((record) => new Option(record.name)));
element("choice").addEventListener("change", () => openRecord(element("choice").selectedIndex));
element("time").addEventListener("change", () => element("time").validity.badInput ? refresh() : setTime(element("time").value === "" ? null : element("time").valueAsNumber));
element("gain").addEventListener("input", () => refresh());
document.querySelectorAll("[name=kind]").forEach((radio) => radio.addEventListener("change", () => refresh()));
for (const setting of ["lowCut", "highCut", "agc", "reduction"]) {
  element(setting).value = String(display[setting] ?? "");
  element(setting).addEventListener("change", () => {
    display[setting] = element(setting).valueAsNumber > 0 ? element(setting).valueAsNumber : null;
    view.show(records[shown], display);
    if (setting === "reduction") view.fit();
    refresh();
  });
}
addEventListener("resize", () => refresh());
addEventListener("beforeunload", (event) => {
  if (edits.unsaved) event.preventDefault();
});
openRecord(0);
