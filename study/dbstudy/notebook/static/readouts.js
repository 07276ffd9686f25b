// The legend, the gallery, the tooltip and the help.

import { make } from "./dom.js";
import { pictureElement } from "./pictures.js";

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
  const sample = ({ point, text }, clickable) => {
    const node = text === null ? pictureElement(pictures.get(point), theme) : make("div", { title: text }, text);
    if (clickable) {
      node.className = "dbs-clickable";
      node.onpointerenter = () => send({ preview: point });
      node.onpointerleave = () => send({ preview: null });
      node.onclick = () => send({ sample: point });
    }
    return node;
  };
  element.replaceChildren(
    ...bands.flatMap(({ title, samples, clickable }) => [
      title && make("div", { class: "dbs-band dbs-muted" }, title),
      make("div", { class: samples[0].text === null ? "dbs-strip" : "dbs-texts" }, ...samples.map((each) => sample(each, clickable))),
    ]),
  );
}

export function showTooltip(element, { parts, arrays }, theme) {
  const { tooltip, fixed } = parts;
  element.hidden = !tooltip;
  if (!tooltip) return;
  const picture = tooltip.picture && { ...tooltip.picture, bytes: arrays.enlarged };
  element.replaceChildren(picture ? pictureElement(picture, theme) : "", pairs(tooltip.rows));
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
