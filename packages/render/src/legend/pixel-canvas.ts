import { rampColor } from '../palette.js';
import type { Pixels } from '../picture/picture.js';
import type { Canvas } from './legend.js';
import { drawText, tint } from './text.js';

const BOLD_WEIGHT = 1.35;

export function pixelCanvas(pixels: Pixels): Canvas {
  const fill: Canvas['fill'] = ([left, top, width, height], color) => {
    for (let y = top; y < top + height; y++) {
      for (let x = left; x < left + width; x++) tint(pixels, x, y, color);
    }
  };
  return {
    width: pixels.width,
    height: pixels.height,
    fill,
    ramp([left, top, width, height]) {
      for (let row = 0; row < height; row++) {
        fill([left, top + row, width, 1], rampColor(1 - row / (height - 1)));
      }
    },
    text: (text, place, size, isBold) =>
      drawText(pixels, text, place, size, isBold ? BOLD_WEIGHT : 1),
  };
}
