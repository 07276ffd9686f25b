// From arrays over all points to arrays over those that are drawn.

/** The points whose bits are set, in ascending order. */
export function drawnPoints(bits) {
  const points = [];
  for (let byte = 0; byte < bits.length; byte++) {
    for (let bit = 0, rest = bits[byte]; rest; bit++, rest >>= 1) {
      if (rest & 1) points.push(8 * byte + bit);
    }
  }
  return Uint32Array.from(points);
}

/** Where `point` stands among the ascending `points`. */
export function placeOf(point, points) {
  let [low, high] = [0, points.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle] < point) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** x and y on the canvas, from their 16 bits each. */
export function positionsOf(points, packed, { low, step }) {
  const positions = new Float32Array(2 * points.length);
  for (let i = 0; i < points.length; i++) {
    positions[2 * i] = low + (packed[points[i]] & 0xffff) * step;
    positions[2 * i + 1] = low + (packed[points[i]] >>> 16) * step;
  }
  return positions;
}

export function shadesOf(points, arrays, plain, theme) {
  const colors = new Int32Array(points.length);
  const opacity = new Float32Array(points.length);
  for (let i = 0; i < points.length; i++) {
    const color = arrays.colors[points[i]];
    colors[i] = color === plain ? theme.ink : theme.adapt(color);
    opacity[i] = arrays.opacity[points[i]] / 255;
  }
  return { colors, opacity };
}
