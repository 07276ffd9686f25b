// Dots, written straight into pixels: without a GPU, a canvas call for each would be too slow.
// They blend as in the window. A pile nears its dots' mean opacity, and does not turn black.

import { channelsOf } from "./theme.js";

const PHASES = 4;
const COLORED_EMPHASIS = 30;
const [COVER, WEIGHT, OPACITY, RED, GREEN, BLUE, SUMS] = [0, 1, 2, 3, 4, 5, 6];
const STRIP = 32;

/** For each quarter-pixel placing, the pixels that a dot touches and how much it covers them. */
function discs(radius, side, stride) {
  return Array.from({ length: PHASES * PHASES }, (_, phase) => {
    const y = radius + (Math.floor(phase / PHASES) + 0.5) / PHASES - 0.5;
    const x = radius + ((phase % PHASES) + 0.5) / PHASES - 0.5;
    const [offsets, covers] = [[], []];
    for (let row = 0; row < side; row++) {
      for (let column = 0; column < side; column++) {
        const cover = Math.min(1, radius + 0.5 - Math.hypot(column - x, row - y));
        if (cover <= 0) continue;
        offsets.push(row * stride + column * SUMS);
        covers.push(cover);
      }
    }
    return { offsets: Int32Array.from(offsets), covers: Float32Array.from(covers) };
  });
}

/** Chains the dots by strip of rows: the first of each strip, and the next after each dot. */
function chains(places, shift, extent) {
  const first = new Int32Array(Math.ceil(extent / STRIP)).fill(-1);
  const next = new Int32Array(places.length / 2);
  for (let i = next.length - 1; i >= 0; i--) {
    const x = places[2 * i] + shift;
    const y = places[2 * i + 1] + shift;
    if (!(x >= 0 && x < extent && y >= 0 && y < extent)) continue;
    const strip = (y / STRIP) | 0;
    next[i] = first[strip];
    first[strip] = i;
  }
  return { first, next };
}

function addDot(sums, at, { offsets, covers }, opacity, color, ink) {
  const colored = color !== ink;
  const weight = opacity * (colored ? COLORED_EMPHASIS : 1) + 1e-4;
  const red = (color >> 16) - (ink >> 16);
  const green = ((color >> 8) & 255) - ((ink >> 8) & 255);
  const blue = (color & 255) - (ink & 255);
  for (let k = 0; k < offsets.length; k++) {
    const pixel = at + offsets[k];
    const part = covers[k] * weight;
    sums[pixel + COVER] += covers[k];
    sums[pixel + WEIGHT] += part;
    sums[pixel + OPACITY] += part * opacity;
    if (!colored) continue;
    sums[pixel + RED] += part * red;
    sums[pixel + GREEN] += part * green;
    sums[pixel + BLUE] += part * blue;
  }
}

function developRow(pixels, start, size, sums, at, strength, [red, green, blue]) {
  const half = 1 / strength - 1;
  for (let pixel = start; pixel < start + size; pixel++, at += SUMS) {
    const cover = sums[at + COVER];
    if (cover === 0) continue;
    const scale = 1 / sums[at + WEIGHT];
    const tone = Math.min(cover * strength, cover / (cover + half));
    pixels[pixel] =
      ((255 * tone * sums[at + OPACITY] * scale) << 24) |
      ((blue + 0.5 + sums[at + BLUE] * scale) << 16) |
      ((green + 0.5 + sums[at + GREEN] * scale) << 8) |
      (red + 0.5 + sums[at + RED] * scale);
  }
}

/**
 * Fill a square ImageData, a strip at a time so that the sums stay in the processor's cache.
 * `places` and `radius` are in its pixels; `ink` is the colour of a point in no brush.
 */
export function drawDots(image, { places, colors, opacity }, { radius, strength }, ink) {
  const channels = channelsOf(ink);
  const size = image.width;
  const pixels = new Int32Array(image.data.buffer).fill(0);
  // A margin of one dot all round saves clipping.
  const side = Math.ceil(2 * radius) + 1;
  const shift = side - radius;
  const stride = (size + 2 * side) * SUMS;
  const shapes = discs(radius, side, stride);
  const sums = new Float32Array((STRIP + side) * stride);
  const { first, next } = chains(places, shift, size + side);
  for (let strip = 0; strip < first.length; strip++) {
    for (let i = first[strip]; i >= 0; i = next[i]) {
      const x = ((places[2 * i] + shift) * PHASES) | 0;
      const y = ((places[2 * i + 1] + shift - strip * STRIP) * PHASES) | 0;
      const at = ((y / PHASES) | 0) * stride + ((x / PHASES) | 0) * SUMS;
      const shape = shapes[(y % PHASES) * PHASES + (x % PHASES)];
      addDot(sums, at, shape, opacity[i], colors[i], ink);
    }
    for (let row = 0; row < STRIP; row++) {
      const y = strip * STRIP + row - side;
      if (y < 0 || y >= size) continue;
      developRow(pixels, y * size, size, sums, row * stride + side * SUMS, strength, channels);
    }
    sums.copyWithin(0, STRIP * stride).fill(0, side * stride);
  }
}
