// The kernel says where the points and the camera are bound. Here they travel.

const CAMERA_MS = 90;

function share(now, start, duration) {
  return duration > 0 ? Math.min(Math.max((now - start) / duration, 0), 1) : 1;
}

export class Flight {
  #rows = new Uint32Array();
  #from = new Float32Array();
  #to = new Float32Array();
  #places = new Float32Array();
  #start = 0;
  #duration = 0;

  /** Turn from wherever each point is. `rows` names the points, which may be others than before. */
  aim(rows, to, duration, now) {
    const places = this.at(now);
    const from = to.slice();
    // Both lists ascend.
    for (let i = 0, old = 0; i < rows.length; i++) {
      while (this.#rows[old] < rows[i]) old++;
      if (this.#rows[old] !== rows[i]) continue;
      from[2 * i] = places[2 * old];
      from[2 * i + 1] = places[2 * old + 1];
    }
    this.#rows = rows;
    this.#from = from;
    this.#to = to;
    this.#start = now;
    this.#duration = duration;
    if (this.#places.length !== to.length) this.#places = new Float32Array(to.length);
  }

  moving(now) {
    return now < this.#start + this.#duration;
  }

  /** x and y for each point, on the canvas. */
  at(now) {
    if (!this.moving(now)) return this.#to;
    const done = share(now, this.#start, this.#duration);
    const eased = done * done * (3 - 2 * done);
    const [from, to, places] = [this.#from, this.#to, this.#places];
    for (let i = 0; i < to.length; i++) places[i] = from[i] + (to[i] - from[i]) * eased;
    return places;
  }
}

export class Glide {
  #from;
  #to;
  #start = -Infinity;

  /** `view` is the left, top and width of the part of the canvas to show. */
  aim(view, now) {
    this.#from = this.#to ? this.at(now) : view;
    this.#to = view;
    this.#start = now;
  }

  moving(now) {
    return now < this.#start + CAMERA_MS;
  }

  at(now) {
    const done = share(now, this.#start, CAMERA_MS);
    return this.#to.map((to, i) => this.#from[i] + (to - this.#from[i]) * done);
  }
}
