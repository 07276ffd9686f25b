// The entry point: one link to the kernel for each widget, and a view for each cell that shows it.

import { BrushList } from "./brushes.js";
import { make, setText } from "./dom.js";
import { listenToKeys, listenToPointer } from "./input.js";
import { Link } from "./link.js";
import { Mirror } from "./mirror.js";
import { Plot } from "./plot.js";
import { showGallery, showHelp, showLegend, showTooltip } from "./readouts.js";
import { Theme } from "./theme.js";
import { Toolbar } from "./toolbar.js";

const THEME_CHECK_MS = 400;
const NOTICES = {
  live: "",
  busy: "The kernel is busy, or out of reach. Brushing goes on when it answers.",
  gone: "The kernel was restarted, or this widget was closed. Run its cell again.",
};

class View {
  #tooltip = make("div", { class: "dbs-tooltip", hidden: "" });
  #help = make("div", { class: "dbs-help", hidden: "" });
  #notice = make("div", { class: "dbs-notice", role: "alert" });
  #running = make("div", { class: "dbs-running dbs-muted", hidden: "" }, "The kernel is busy with a cell.");
  #legend = make("div", { class: "dbs-legend" });
  #gallery = make("div", { class: "dbs-gallery" });
  #status = make("div", { class: "dbs-status" }, make("span"), make("span"));
  #problem = make("div", { class: "dbs-problem", role: "alert" });
  /** What Python raised, in a callback say. It stays until the next press. */
  failure = make("div", { class: "dbs-problem", role: "alert" });
  #pressed = false;
  #theme;
  #looks;

  constructor(link, mirror) {
    Object.assign(this, { link, mirror });
    const send = (input) => this.#send(input);
    const refocus = () => this.element.focus({ preventScroll: true });
    this.plot = new Plot(mirror);
    this.brushes = new BrushList(send, refocus);
    this.toolbar = new Toolbar((command) => send({ command }), refocus);
    const stage = make("div", { class: "dbs-stage" }, this.plot.element, this.#tooltip, this.#help, this.#running, this.#notice);
    const side = make("div", {}, this.brushes.element, this.#legend, this.#gallery);
    this.element = make(
      "div",
      // JupyterLab sees keys and right clicks before any widget does, unless it is told not to.
      { class: "dbs", tabindex: 0, "data-lm-suppress-shortcuts": true },
      this.toolbar.element,
      make("div", { class: "dbs-body" }, stage, make("div", { class: "dbs-side" }, side)),
      this.#status,
      this.#problem,
      this.failure,
    );
    this.plot.element.setAttribute("data-jp-suppress-context-menu", "");
    listenToPointer(this.element, this.plot.element, () => mirror.parts.fixed?.extent, send, (position) => {
      this.#tooltip.hidden = true;
      this.plot.point(position);
    });
    listenToKeys(this.element, send, () => this.#escape());
    this.#help.onclick = () => (this.#help.hidden = true);
    this.#resizes.observe(this.plot.element);
  }

  /** Show everything anew if the size, the screen or the theme is another. */
  #refresh = () => {
    const { parts, arrays } = this.mirror;
    const { color } = getComputedStyle(this.element);
    const side = this.plot.element.clientWidth;
    const looks = `${side} ${devicePixelRatio} ${color}`;
    if (!this.element.isConnected || looks === this.#looks) return;
    this.#looks = looks;
    this.plot.side = side;
    this.#theme = new Theme(color);
    this.element.classList.toggle("dbs-dark", this.#theme.dark);
    if (parts.fixed) this.show(new Set([...Object.keys(parts), ...Object.keys(arrays)]), 0);
    this.showState();
  };

  #resizes = new ResizeObserver(this.#refresh);
  // No event tells of a new theme in every kind of notebook.
  #polling = setInterval(this.#refresh, THEME_CHECK_MS);

  show(changed, flightMs) {
    const { parts, pictures } = this.mirror;
    const theme = this.#theme;
    if (!theme) return;
    if (changed.has("fixed")) this.element.style.setProperty("--dbs-size", `${parts.fixed.size}px`);
    this.plot.show(changed, flightMs, theme);
    if (changed.has("chosen")) this.toolbar.showMenus(parts.menus, parts.chosen);
    if (changed.has("buttons")) this.toolbar.showButtons(parts.buttons);
    if (changed.has("brushes")) this.brushes.show(parts.brushes, theme);
    if (changed.has("legend")) showLegend(this.#legend, parts.legend, theme);
    if (changed.has("gallery")) showGallery(this.#gallery, parts.gallery, pictures, theme, (input) => this.#send(input));
    if (changed.has("tooltip")) showTooltip(this.#tooltip, this.mirror, theme);
    if (changed.has("help")) showHelp(this.#help, parts.help);
    setText(this.#status.firstChild, parts.hint);
    setText(this.#status.lastChild, parts.status);
    setText(this.#problem, parts.problem);
  }

  showState() {
    const { state, runsCell } = this.link;
    this.#running.hidden = !runsCell || state !== "live";
    this.element.dataset.state = state;
    setText(this.#notice, NOTICES[state]);
    if (state === "busy") this.link.send({ kind: "blur" });
  }

  remove() {
    this.plot.stop();
    this.#resizes.disconnect();
    clearInterval(this.#polling);
  }

  // Nothing is taken while the kernel is silent: it would act on a picture that was never seen.
  #send(input) {
    if (input.kind === "press" || input.kind === "release") this.#pressed = input.kind === "press";
    if (input.kind === "press") setText(this.failure, "");
    const command = input.kind === "key_down" ? this.mirror.parts.browserKeys?.[input.key] : input.command;
    if (command === "HELP") this.#help.hidden = !this.#help.hidden;
    else if (this.link.state !== "live") return;
    else if (command === "RENAME") this.brushes.rename();
    else this.link.send(input);
  }

  #escape() {
    if (this.#pressed) return false;
    if (this.#help.hidden) {
      this.element.blur();
      this.element.parentElement.closest("[tabindex]")?.focus({ preventScroll: true });
    }
    this.#help.hidden = true;
    return true;
  }
}

export default () => {
  const mirror = new Mirror();
  const views = new Set();
  let link;
  return {
    initialize({ model }) {
      link = new Link(model, {
        onUpdate(update, buffers) {
          const changed = mirror.apply(update, buffers);
          for (const view of views) view.show(changed, update.flightMs);
        },
        onState: () => views.forEach((view) => view.showState()),
        onFailure: (text) => views.forEach((view) => setText(view.failure, text)),
      });
      return () => link.end();
    },
    render({ el }) {
      const view = new View(link, mirror);
      views.add(view);
      el.append(view.element);
      return () => {
        views.delete(view);
        view.remove();
      };
    },
  };
};
