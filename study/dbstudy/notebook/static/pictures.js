// Snippets and glyphs. A picture is a mask to paint through, or has its own colours.

import { make } from "./dom.js";
import { channelsOf } from "./theme.js";

/** Bilinear. Pictures come no larger than they are, and the last enlargement is kept. */
function resized(picture, size) {
  const { side, channels, bytes } = picture;
  if (side === size) return bytes;
  if (picture.resized?.length === size * size * channels) return picture.resized;
  const result = (picture.resized = new Uint8Array(size * size * channels));
  const source = (i) => Math.min(Math.max(((i + 0.5) * side) / size - 0.5, 0), side - 1);
  for (let row = 0, at = 0; row < size; row++) {
    const y = source(row);
    const above = (y | 0) * side;
    const below = Math.ceil(y) * side;
    for (let column = 0; column < size; column++) {
      const x = source(column);
      const left = x | 0;
      const right = Math.ceil(x);
      for (let c = 0; c < channels; c++) {
        let upper = bytes[(above + left) * channels + c];
        let lower = bytes[(below + left) * channels + c];
        upper += (bytes[(above + right) * channels + c] - upper) * (x - left);
        lower += (bytes[(below + right) * channels + c] - lower) * (x - left);
        result[at++] = upper + (lower - upper) * (y - (y | 0)) + 0.5;
      }
    }
  }
  return result;
}

function paintOver(data, at, red, green, blue, alpha) {
  const total = alpha + (data[at + 3] / 255) * (1 - alpha);
  const part = alpha / total;
  data[at] += (red - data[at]) * part;
  data[at + 1] += (green - data[at + 1]) * part;
  data[at + 2] += (blue - data[at + 2]) * part;
  data[at + 3] = 255 * total + 0.5;
}

/** `color` paints a mask. A coloured picture gets a frame of it, `rim` pixels wide. */
export function stamp(image, picture, { left, top, size, color, opacity, rim }) {
  const bytes = resized(picture, size);
  // Unclamped writes are much quicker, and a blend cannot overflow.
  const data = new Uint8Array(image.data.buffer);
  const [red, green, blue] = channelsOf(color);
  const width = image.width;
  const [firstColumn, endColumn] = [Math.max(0, -left), Math.min(size, width - left)];
  for (let row = Math.max(0, -top); row < Math.min(size, image.height - top); row++) {
    for (let column = firstColumn; column < endColumn; column++) {
      const at = 4 * ((top + row) * width + left + column);
      const from = row * size + column;
      if (picture.channels === 1) {
        if (bytes[from] > 3) paintOver(data, at, red, green, blue, (opacity * bytes[from]) / 255);
      } else if (Math.min(row, column, size - 1 - row, size - 1 - column) < rim) {
        paintOver(data, at, red, green, blue, opacity);
      } else {
        paintOver(data, at, bytes[3 * from], bytes[3 * from + 1], bytes[3 * from + 2], opacity);
      }
    }
  }
}

/** Paper for a picture to lie on, where there are dots. */
export function layTile(image, { left, top, size }, paper, opacity) {
  const data = new Uint8Array(image.data.buffer);
  const [red, green, blue] = channelsOf(paper);
  const width = image.width;
  for (let y = Math.max(0, top); y < Math.min(width, top + size); y++) {
    for (let x = Math.max(0, left); x < Math.min(width, left + size); x++) {
      paintOver(data, 4 * (y * width + x), red, green, blue, opacity);
    }
  }
}

/** Pictures side by side on one canvas: a canvas for each would slow every frame of the page. */
export function pictureRow(pictures, theme) {
  const size = pictures[0]?.side ?? 1;
  const image = new ImageData(size * pictures.length, size);
  pictures.forEach((picture, i) => {
    if (picture) stamp(image, picture, { left: i * size, top: 0, size, color: theme.ink, opacity: 1, rim: 0 });
  });
  const canvas = make("canvas", { width: image.width, height: size });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}
