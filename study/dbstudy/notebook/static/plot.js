// The scatterplot: points on a canvas, with lines and the painter in SVG above it.

import { Flight, Glide } from "./animation.js";
import { make, refill } from "./dom.js";
import { drawDots } from "./dots.js";
import { drawnPoints, placeOf, positionsOf, shadesOf } from "./marks.js";
import { layTile, stamp } from "./pictures.js";

const TILE_OPACITY = 0.85;
const SLOW_FRAME_MS = 6;
const MOVING_RESOLUTION = 2 / 3;
const SHARPEN_AFTER_MS = 150;

function circlePath([x, y], r) {
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

/** `outlines.py` says which shapes there are. */
function painterPath({ radius, center, corner, trail }, [x, y]) {
  if (center) return circlePath(center, Math.hypot(x - center[0], y - center[1]));
  if (corner) return `M${corner}H${x}V${y}H${corner[0]}Z`;
  if (trail) return `M${trail} ${x},${y}Z`;
  return circlePath([x, y], radius);
}

export class Plot {
  #canvas = make("canvas", { role: "img", "aria-label": "The points" });
  #map = make("svg", { class: "dbs-map" });
  #lines = make("svg");
  #painter = make("path");
  #overlay = make("svg", { class: "dbs-painter" }, this.#painter);
  element = make("div", { class: "dbs-plot" }, this.#map, this.#canvas, this.#lines, this.#overlay);
  /** In CSS pixels. Not measured while drawing: a change of theme hides the page for a frame. */
  side = 0;
  #flight = new Flight();
  #glide = new Glide();
  #images = new Map();
  #places = new Float32Array();
  #points;
  #shades;
  #pointer = null;
  #scheduled = 0;
  #sharpening;
  #sharpMs = 0;
  #drawnAt = 0;

  constructor(mirror) {
    this.mirror = mirror;
  }

  /** Updates that come between two frames are never drawn: only the last one is. */
  show(changed, flightMs, theme) {
    const { parts, arrays } = this.mirror;
    const now = performance.now();
    const any = (...names) => names.some((name) => changed.has(name));
    this.theme = theme;
    if (any("drawn")) this.#points = drawnPoints(arrays.drawn);
    if (any("drawn", "positions")) {
      const positions = positionsOf(this.#points, arrays.positions, parts.fixed.packing);
      this.#flight.aim(this.#points, positions, flightMs, now);
    }
    if (any("drawn", "colors", "opacity")) {
      this.#shades = shadesOf(this.#points, arrays, parts.fixed.plain, theme);
    }
    if (any("view")) this.#glide.aim(parts.view, now);
    if (any("fixed")) {
      const { extent, map } = parts.fixed;
      this.#overlay.setAttribute("viewBox", `0 0 ${extent} ${extent}`);
      this.#map.replaceChildren(...map.map((line) => make("path", { d: `M${line}` })));
    }
    this.#map.style.display = parts.relocated ? "none" : "";
    this.element.style.setProperty("--dbs-brush", theme.css(parts.color));
    if (any("outlines")) {
      refill(this.#lines, parts.outlines, () => make("path"), (path, { role, points }) => {
        path.setAttribute("class", `dbs-${role}`);
        path.setAttribute("d", `M${points}Z`);
      });
    }
    if (any("painter")) this.point(this.#pointer);
    if (any("drawn", "positions", "colors", "opacity", "pictured", "pictures", "view", "dots")) {
      this.redraw();
    }
  }

  /** The painter follows the pointer with no word from the kernel. */
  point(position) {
    this.#pointer = position;
    const { painter } = this.mirror.parts;
    let path = "";
    if (position && painter) {
      const [x, y] = position;
      const { role, center } = painter;
      path = painterPath(painter, position);
      // A minus sign, for those who cannot tell red.
      if (role === "eraser") path += `M${x - 6} ${y}h12`;
      this.#painter.setAttribute("class", `dbs-${center && role === "painter" ? "depth" : role}`);
    }
    this.#painter.setAttribute("d", path);
  }

  redraw() {
    if (this.theme) this.#scheduled ||= requestAnimationFrame(() => this.#frame());
  }

  stop() {
    cancelAnimationFrame(this.#scheduled);
    clearTimeout(this.#sharpening);
  }

  // A picture that is slow to draw has fewer pixels while it changes, and fewest while it moves.
  #frame() {
    const now = performance.now();
    const moving = this.#flight.moving(now) || this.#glide.moving(now);
    const changing = moving || now - this.#drawnAt < SHARPEN_AFTER_MS;
    const most = !changing || this.#sharpMs < SLOW_FRAME_MS ? Infinity : moving ? MOVING_RESOLUTION : 1;
    const resolution = Math.min(most, devicePixelRatio);
    this.#scheduled = 0;
    clearTimeout(this.#sharpening);
    this.#draw(resolution);
    this.#drawnAt = performance.now();
    if (moving) this.redraw();
    else if (resolution < devicePixelRatio) {
      this.#sharpening = setTimeout(() => this.#draw(devicePixelRatio), SHARPEN_AFTER_MS);
    }
  }

  /** `resolution` is in pixels to the CSS pixel. */
  #draw(resolution) {
    const now = performance.now();
    const { parts } = this.mirror;
    const size = Math.round(this.side * resolution);
    if (!size) return;
    const [left, top, width] = this.#glide.at(now);
    for (const layer of [this.#map, this.#lines]) {
      layer.setAttribute("viewBox", `${left} ${top} ${width} ${width}`);
    }
    const positions = this.#flight.at(now);
    if (this.#places.length !== positions.length) this.#places = new Float32Array(positions.length);
    const places = this.#places;
    for (let i = 0; i < places.length; i += 2) {
      places[i] = ((positions[i] - left) * size) / width;
      places[i + 1] = ((positions[i + 1] - top) * size) / width;
    }
    const pixel = size / parts.fixed.extent;
    const { radius, strength, crowded } = parts.dots;
    if (this.#images.get(resolution)?.width !== size) this.#images.set(resolution, new ImageData(size, size));
    const image = this.#images.get(resolution);
    const stamps = this.#stamps(pixel);
    // Outside a crowd, a point is a dot only until its picture has come.
    if (!crowded) for (const { mark } of stamps) places[2 * mark] = NaN;
    drawDots(image, { places, ...this.#shades }, { radius: radius * pixel, strength }, this.theme.ink);
    for (const how of stamps) {
      if (crowded) layTile(image, how, this.theme.paper, TILE_OPACITY);
      stamp(image, how.picture, how);
    }
    if (this.#canvas.width !== size) this.#canvas.width = this.#canvas.height = size;
    this.#canvas.getContext("2d").putImageData(image, 0, 0);
    if (resolution === devicePixelRatio) this.#sharpMs = performance.now() - now;
  }

  #stamps(pixel) {
    const { parts, arrays, pictures } = this.mirror;
    const { colors, opacity } = this.#shades;
    const size = Math.max(2, Math.round(parts.fixed.snippet * pixel));
    return Array.from(arrays.pictured, (point) => {
      const mark = placeOf(point, this.#points);
      return {
        mark,
        picture: pictures.get(point),
        left: Math.round(this.#places[2 * mark] - size / 2),
        top: Math.round(this.#places[2 * mark + 1] - size / 2),
        size,
        color: colors[mark],
        opacity: parts.dots.crowded ? 1 : opacity[mark],
        rim: colors[mark] === this.theme.ink ? 0 : Math.ceil(1.5 * pixel),
      };
    }).filter(({ picture }) => picture);
  }
}
