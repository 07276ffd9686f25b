// Colours for the page's theme, which is told from the colour of its text. All are 0xRRGGBB.

const LIGHTENING = 0.3;

export function channelsOf(color) {
  return [color >> 16, (color >> 8) & 255, color & 255];
}

function lightened(level) {
  return (level + (255 - level) * LIGHTENING) | 0;
}

export class Theme {
  constructor(textColor) {
    const [red, green, blue] = textColor.match(/[\d.]+/g) ?? [0, 0, 0];
    this.dark = 0.3 * red + 0.59 * green + 0.11 * blue > 128;
    this.ink = this.dark ? 0xdde1e6 : 0x20242c;
    this.paper = this.dark ? 0x14161a : 0xffffff;
  }

  /** The kernel chooses colours for white paper. Black marks what must stand out the most. */
  adapt(color) {
    if (!this.dark) return color;
    if (color === 0) return 0xffffff;
    return (lightened(color >> 16) << 16) | (lightened((color >> 8) & 255) << 8) | lightened(color & 255);
  }

  css(color) {
    return `rgb(${channelsOf(this.adapt(color))})`;
  }
}
