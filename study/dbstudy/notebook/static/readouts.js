// The legend, the gallery, the tooltip and the help.

import { make } from "./dom.js";
import { pictureRow } from "./pictures.js";

const TOOLTIP_GAP = 24;

function pairs(rows) {
  return make("dl", {}, ...rows.flatMap(([name, text]) => [make("dt", {}, name), make("dd", {}, text)]));
}

export function showLegend(element, legend, theme) {
  element.replaceChildren(
    ...legend.map(([text, color]) => {
      const swatch = make("i");
      swatch.style.background = theme.css(color);
      return make("span", { title: text }, swatch, text);
    }),
  );
}

/** A click on a sample starts a brush from it, or takes the ring down to it. */
export function showGallery(element, bands, pictures, theme, send) {
  const cell = ({ point, text }, clickable) => {
    const node = text === null ? make("div") : make("div", { title: text }, text);
    if (clickable) {
      node.className = "dbs-clickable";
      node.onpointerenter = () => send({ preview: point });
      node.onpointerleave = () => send({ preview: null });
      node.onclick = () => send({ sample: point });
    }
    return node;
  };
  const row = ({ samples, clickable }) => {
    const cells = samples.map((sample) => cell(sample, clickable));
    if (samples[0].text !== null) return make("div", { class: "dbs-texts" }, ...cells);
    const canvas = pictureRow(samples.map(({ point }) => pictures.get(point)), theme);
    const strip = make("div", { class: "dbs-strip" }, canvas, ...cells);
    strip.style.setProperty("--dbs-samples", samples.length);
    return strip;
  };
  const heading = ({ title }) => title && make("div", { class: "dbs-band dbs-muted" }, title);
  element.replaceChildren(...bands.flatMap((band) => [heading(band), row(band)]));
}

export function showTooltip(element, { parts, arrays }, theme) {
  const { tooltip, fixed } = parts;
  element.hidden = !tooltip;
  if (!tooltip) return;
  const picture = tooltip.picture && { ...tooltip.picture, bytes: arrays.enlarged };
  element.replaceChildren(picture ? pictureRow([picture], theme) : "", pairs(tooltip.rows));
  // Away from the middle if there is room, so that it hides neither the painter nor the brush.
  const side = element.parentElement.clientWidth;
  const start = (at, length) => {
    const pointer = (at * side) / fixed.extent;
    const [before, after] = [pointer - TOOLTIP_GAP - length, pointer + TOOLTIP_GAP];
    const goesBefore = pointer < side / 2 ? before >= 0 : after + length > side;
    return `${Math.max(0, goesBefore ? before : after)}px`;
  };
  element.style.left = start(tooltip.at[0], element.offsetWidth);
  element.style.top = start(tooltip.at[1], element.offsetHeight);
}

export function showHelp(element, rows) {
  element.replaceChildren(pairs(rows));
}
