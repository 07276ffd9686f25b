// The list of brushes: a click takes one, and a click on the one in hand names it.

import { make, refill, setText } from "./dom.js";

function brushRow() {
  const cells = ["number", "name", "count"].map((name) => make("span", { class: `dbs-${name}` }));
  return make("button", { class: "dbs-brush" }, ...cells);
}

export class BrushList {
  #rows = make("div", { class: "dbs-rows" });
  #unbrushed = make("div", { class: "dbs-muted" });
  element = make("div", { class: "dbs-brushes" }, this.#rows, this.#unbrushed);
  #active;

  constructor(send, refocus) {
    Object.assign(this, { send, refocus });
  }

  show({ rows, unbrushed }, theme) {
    const before = this.#active?.number;
    refill(this.#rows, rows, brushRow, (row, brush) => {
      const [number, name, count] = row.children;
      setText(number, String(brush.number));
      setText(name, brush.name);
      setText(count, brush.count);
      number.style.background = theme.css(brush.color);
      row.ariaPressed = brush.active;
      row.title = brush.active ? "Click to name this brush" : brush.name;
      row.onclick = () => (brush.active ? this.rename() : this.send({ brush: brush.number }));
      if (brush.active) this.#active = { ...brush, row };
    });
    setText(this.#unbrushed, unbrushed);
    if (before !== this.#active.number) this.#reveal();
  }

  rename() {
    if (this.element.querySelector("input")) return;
    const { name, row } = this.#active;
    const field = make("input", { "aria-label": "The brush's name", spellcheck: "false" });
    this.#reveal();
    field.value = name;
    field.style.top = `${row.offsetTop - this.#rows.scrollTop}px`;
    field.onkeydown = ({ key, isComposing }) => {
      if (isComposing) return;
      if (key === "Escape") field.value = name;
      if (key === "Escape" || key === "Enter") this.refocus();
    };
    field.onblur = () => {
      field.onblur = null;
      if (field.value !== name) this.send({ name: field.value });
      field.remove();
    };
    this.element.append(field);
    field.focus({ preventScroll: true });
    field.select();
  }

  // `scrollIntoView` would move the notebook too.
  #reveal() {
    const [rows, { offsetTop, offsetHeight }] = [this.#rows, this.#active.row];
    const least = offsetTop + offsetHeight - rows.clientHeight;
    rows.scrollTop = Math.min(Math.max(rows.scrollTop, least), offsetTop);
  }
}
