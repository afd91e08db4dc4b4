// What stands round the paths: the frame, a group for each layer, and the legend.
import type { Camera } from '../camera.js';
import { drawLegend, type Canvas } from '../legend/legend.js';
import { INK, PAPER, RAMP_STOPS } from '../palette.js';
import { SAMPLES } from '../raster/patch.js';
import type { Survey } from '../survey.js';
import { escapeText, hexOf, rounded } from './markup.js';
import type { Sheet } from './sheet.js';

/** The height of a capital in a usual sans-serif font, as a share of the font's size. */
const CAP_SHARE = 0.75;
/** Faces without a wireframe are stroked this wide in their own colour, which closes the seams. */
const SEAM_WIDTH = 0.6;

export interface Layer {
  readonly dimension: number;
  readonly opening: string;
}

export const LAYER_END = '</g>\n';

/** Where a place in the picture is in the model, so that map coordinates can be read back. */
function placement({ centre, axes, scale, shift }: Camera): string {
  const [right, down] = axes.map((axis) => axis.map((part) => part / scale));
  const origin = centre.map((middle, k) => middle - shift[0] * right[k] - shift[1] * down[k]);
  return `data-origin="${origin.join(' ')}" data-right="${right.join(' ')}" data-down="${down.join(' ')}"`;
}

export function openDocument({ width, height, camera }: Sheet): string {
  const frame = `width="${width}" height="${height}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" ${frame} viewBox="0 0 ${width} ${height}" ${placement(camera)}>
<rect ${frame} fill="${hexOf(PAPER)}"/>
`;
}

/** Those that the mesh has, from the bottom up. */
export function layersOf({ style }: Sheet, survey: Survey): Layer[] {
  const widthOf = ({ radius }: { radius: number }): number => (2 * radius) / SAMPLES;
  const layers = [
    { id: 'faces', dimension: 2, width: style.wirePen ? widthOf(style.wirePen) : SEAM_WIDTH },
    { id: 'lines', dimension: 1, width: widthOf(style.linePen) },
    { id: 'points', dimension: 0, width: widthOf(style.pointDot) },
  ] as const;
  return layers
    .filter(({ id }) => survey[id] > 0)
    .map(({ id, dimension, width }) => ({
      dimension,
      opening: `<g id="${id}" fill="none" stroke-width="${rounded(width)}" stroke-linecap="round" stroke-linejoin="round">\n`,
    }));
}

function markupCanvas({ width, height }: Sheet, elements: string[]): Canvas {
  const rectangle = (box: readonly number[], fill: string): void => {
    const [x, y, across, down] = box.map((value) => rounded(value));
    elements.push(`<rect x="${x}" y="${y}" width="${across}" height="${down}" fill="${fill}"/>`);
  };
  return {
    width,
    height,
    fill: (box, color) => rectangle(box, hexOf(color)),
    ramp(box) {
      const stops = RAMP_STOPS.map((color, i) => {
        return `<stop offset="${rounded(i / (RAMP_STOPS.length - 1), 4)}" stop-color="${hexOf(color)}"/>`;
      });
      elements.push(`<linearGradient id="ramp" y1="1" x2="0">${stops.join('')}</linearGradient>`);
      rectangle(box, 'url(#ramp)');
    },
    text(text, [left, middle], size, isBold) {
      const place = `x="${rounded(left)}" y="${rounded(middle + size / 2)}"`;
      const font = `font-size="${rounded(size / CAP_SHARE)}"${isBold ? ' font-weight="bold"' : ''}`;
      elements.push(`<text ${place} ${font}>${escapeText(text)}</text>`);
    },
  };
}

export function closeDocument(sheet: Sheet): string {
  if (!sheet.legend) return '</svg>\n';
  const elements = [
    `<g id="legend" font-family="Helvetica, Arial, sans-serif" fill="${hexOf(INK)}">`,
  ];
  drawLegend(markupCanvas(sheet, elements), sheet.legend);
  return `${elements.join('\n')}\n${LAYER_END}</svg>\n`;
}
