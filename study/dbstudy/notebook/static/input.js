// From the browser's events to the inputs of `interaction/inputs.py`, and keeping them from the page.

const MODIFIERS = new Set(["Shift", "Control", "Meta"]);
const LEFT_TO_THE_BROWSER = /^(Tab|Alt|F([3-9]|1\d))$/;
const TAKEN_WITH_CTRL = /^[szy]$/;
const PIXELS_PER_STEP = 50;

/** Digits and non-Latin letters count by their place on the keyboard. */
function keyName({ key, code }) {
  const [, digit, letter] = code.match(/^(?:Digit(\d)|Key([A-Z]))$/) ?? [];
  if (digit && !"+-=?".includes(key)) return digit;
  if (letter && key.length === 1 && key > "~") return letter.toLowerCase();
  return key.length === 1 ? key.toLowerCase() : key;
}

function modifiers(event) {
  return { shift: event.shiftKey, ctrl: event.ctrlKey || event.metaKey };
}

/**
 * `extent()` is the surface's side in the kernel's pixels, and `send` takes an input.
 * `point` is told the pointer's place at once, or null when it has left.
 */
export function listenToPointer(root, surface, extent, send, point) {
  const located = (event) => {
    const box = surface.getBoundingClientRect();
    const scale = (extent() ?? 0) / box.width;
    const position = [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
    return { position: position.map((value) => Math.round(value * 100) / 100), ...modifiers(event) };
  };
  const pass = (kind, event, more) => {
    if (!event.isPrimary) return;
    const input = { kind, ...located(event), ...more };
    point(input.position);
    send(input);
  };
  surface.onpointermove = (event) =>
    pass("move", event, { held: Boolean(event.buttons & 1), dragging: event.buttons > 0 });
  surface.onpointerdown = (event) => {
    event.preventDefault();
    root.focus({ preventScroll: true });
    surface.setPointerCapture(event.pointerId);
    pass("press", event, { primary: event.button === 0 });
  };
  surface.onpointerup = (event) => pass("release", event, { primary: event.button === 0 });
  surface.onpointercancel = () => send({ kind: "blur" });
  surface.onpointerleave = () => {
    point(null);
    send({ kind: "leave" });
  };
  surface.oncontextmenu = (event) => {
    event.preventDefault();
    event.stopPropagation();
  };
  const turn = (event) => {
    if (!root.matches(":focus-within")) return;
    event.preventDefault();
    event.stopPropagation();
    // Shift turns the wheel sideways. A notch is one step, however far it would scroll.
    const delta = event.deltaY || (event.shiftKey ? event.deltaX : 0);
    const steps = event.deltaMode ? -delta : -delta / PIXELS_PER_STEP;
    send({ kind: "wheel", ...located(event), amount: Math.min(Math.max(steps, -1), 1) });
  };
  surface.addEventListener("wheel", turn, { passive: false });
}

/** `escape` says whether it has used up that key. */
export function listenToKeys(root, send, escape) {
  root.onkeydown = root.onkeyup = (event) => {
    event.stopPropagation();
    const key = keyName(event);
    const down = event.type === "keydown";
    const forControl =
      event.target.matches("input, select") ||
      (event.target.matches("button") && (key === " " || key === "Enter"));
    const forBrowser =
      LEFT_TO_THE_BROWSER.test(key) ||
      event.altKey ||
      (modifiers(event).ctrl && !TAKEN_WITH_CTRL.test(key));
    if (forControl || (down && forBrowser && !MODIFIERS.has(key))) return;
    event.preventDefault();
    if (down && key === "Escape" && escape()) return;
    send({ kind: down ? "key_down" : "key_up", key, ...modifiers(event) });
  };
  root.onkeypress = (event) => event.stopPropagation();
  // The keys go on working after a click on a button, and the notebook does not see the click.
  root.onmousedown = (event) => {
    event.stopPropagation();
    if (event.target.closest("input, select")) return;
    event.preventDefault();
    root.focus({ preventScroll: true });
  };
  root.addEventListener("focusout", (event) => {
    if (!root.contains(event.relatedTarget)) send({ kind: "blur" });
  });
}
