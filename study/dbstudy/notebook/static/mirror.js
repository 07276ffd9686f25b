// The browser's copy of what the kernel shows. `updates.py` describes the format.

const ARRAYS = { uint8: Uint8Array, uint16: Uint16Array, uint32: Uint32Array };

/** A copy, since a buffer may start at any byte of its message. */
function typed(type, { buffer, byteOffset, byteLength }) {
  return new ARRAYS[type](buffer.slice(byteOffset, byteOffset + byteLength));
}

export class Mirror {
  parts = {};
  arrays = {};
  /** By point. Each has `side`, `channels` (1 for a mask, 3 for colours) and `bytes`. */
  pictures = new Map();

  /** Returns the names of what changed. */
  apply(update, buffers) {
    const rest = [...buffers];
    const changed = new Set(Object.keys(update.parts));
    Object.assign(this.parts, update.parts);
    for (const { name, type, length, sparse } of update.arrays) {
      const values = typed(type, rest.shift());
      if (sparse) {
        if (update.whole || this.arrays[name]?.length !== length) {
          this.arrays[name] = new ARRAYS[type](length);
        }
        const array = this.arrays[name];
        typed("uint32", rest.shift()).forEach((place, i) => (array[place] = values[i]));
      } else {
        this.arrays[name] = values;
      }
      changed.add(name);
    }
    if (update.pictures) {
      const { side, channels, afresh } = update.pictures;
      const bytes = typed("uint8", rest.shift());
      const length = side * side * channels;
      if (afresh) this.pictures.clear();
      typed("uint32", rest.shift()).forEach((point, i) => {
        const start = i * length;
        this.pictures.set(point, { side, channels, bytes: bytes.subarray(start, start + length) });
      });
      changed.add("pictures");
    }
    return changed;
  }
}
