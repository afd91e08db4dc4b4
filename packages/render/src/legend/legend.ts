// A column at the right of the picture. Its lengths are in heights of a capital letter.
import { shareOf, type Coloring } from '../coloring.js';
import { INK, rampColor, type Color } from '../palette.js';
import { clamp } from '../style.js';
import { MOST_LABELS } from '../survey.js';
import { measureText } from './text.js';
import { ticksBetween } from './ticks.js';

export interface Legend {
  /** In pixels. */
  readonly width: number;
  readonly textSize: number;
  readonly title: string;
  /** Places along a ramp, from its foot. Empty for labels. */
  readonly ticks: readonly { readonly share: number; readonly text: string }[];
  readonly swatches: readonly { readonly color?: Color; readonly text: string }[];
}

type Box = readonly [left: number, top: number, width: number, height: number];

/** What a legend is drawn on: pixels, or the elements of an SVG. */
export interface Canvas {
  readonly width: number;
  readonly height: number;
  fill(box: Box, color: Color): void;
  /** Fills the box with the ramp, from its foot. */
  ramp(box: Box): void;
  /** @param size The height of a capital. */
  text(text: string, place: [left: number, middle: number], size: number, isBold?: boolean): void;
}

const KEY_WIDTH = 1.4;
const TEXT_INDENT = 2.3;
const ROW_HEIGHT = 2;
const TITLE_HEIGHT = 2.4;
const RAMP_HEIGHT = 24;
const PADDING = 2;
/** As a share of the picture's width. */
const WIDEST = 0.4;
const LONGEST_TEXT = 64;

function shorten(text: string, size: number, room: number): string {
  const characters = [...text];
  const start = (count: number): string =>
    count < characters.length ? `${characters.slice(0, count).join('')}...` : text;
  let count = Math.min(characters.length, LONGEST_TEXT);
  while (count > 1 && measureText(start(count), size) > room) count--;
  return start(count);
}

function swatchesOf(coloring: Coloring): Legend['swatches'] {
  if (coloring.kind !== 'labels') return [];
  return coloring.entries.length > 0 ? coloring.entries : [{ text: `over ${MOST_LABELS} labels` }];
}

/** @returns Undefined when there is nothing to explain. */
export function layOutLegend(
  coloring: Coloring,
  width: number,
  height: number,
): Legend | undefined {
  if (coloring.kind === 'own') return undefined;
  const textSize = Math.round(clamp(Math.min(width, 1.5 * height) / 85, 8, 96));
  const room = WIDEST * width - PADDING * textSize;
  const indent = TEXT_INDENT * textSize;
  const isRamp = coloring.kind === 'ramp';
  const title = shorten(isRamp ? coloring.title : coloring.name, textSize, room);
  const ticks = isRamp
    ? ticksBetween(coloring.least, coloring.greatest).map(({ value, text }) => {
        return { share: shareOf(coloring, value), text };
      })
    : [];
  const swatches = swatchesOf(coloring).map(({ color, text }) => {
    return { color, text: color === undefined ? text : shorten(text, textSize, room - indent) };
  });
  const texts = [...ticks, ...swatches].map(({ text }) => indent + measureText(text, textSize));
  const rest = swatches.length > 1 ? measureText(`+${swatches.length} more`, textSize) : 0;
  const needed = Math.max(measureText(title, textSize), rest, ...texts) + PADDING * textSize;
  return { width: Math.ceil(Math.min(WIDEST * width, needed)), textSize, title, ticks, swatches };
}

function drawRamp(
  canvas: Canvas,
  { ticks, textSize, width }: Legend,
  top: number,
  rows: number,
): void {
  const left = canvas.width - width;
  const keyWidth = Math.round(KEY_WIDTH * textSize);
  const key: Box = [left, top, keyWidth, rows + 1];
  if (ticks.length > 1) canvas.ramp(key);
  else canvas.fill(key, rampColor(0.5));
  for (const { share, text } of ticks) {
    const y = top + Math.round((1 - share) * rows);
    canvas.fill([left + keyWidth, y, 0.35 * textSize, 1], INK);
    canvas.text(text, [left + TEXT_INDENT * textSize, y + 0.5], textSize);
  }
}

function drawSwatches(canvas: Canvas, legend: Legend, top: number, rows: number): void {
  const { swatches, textSize, width } = legend;
  const left = canvas.width - width;
  const side = Math.round(KEY_WIDTH * textSize);
  const fitting = Math.max(1, Math.floor(rows / (ROW_HEIGHT * textSize)));
  const rest: Legend['swatches'][number] = { text: `+${swatches.length - fitting + 1} more` };
  const shown = swatches.length > fitting ? [...swatches.slice(0, fitting - 1), rest] : swatches;
  shown.forEach(({ color, text }, i) => {
    const y = top + i * ROW_HEIGHT * textSize;
    const indent = color === undefined ? 0 : TEXT_INDENT * textSize;
    canvas.text(text, [left + indent, y + side / 2], textSize);
    if (color !== undefined) canvas.fill([left, y, side, side], color);
  });
}

export function drawLegend(canvas: Canvas, legend: Legend): void {
  const { textSize, ticks, swatches, title, width } = legend;
  const wanted = ticks.length > 0 ? RAMP_HEIGHT : ROW_HEIGHT * swatches.length;
  const room = canvas.height - (TITLE_HEIGHT + 2 * PADDING) * textSize;
  const rows = Math.round(clamp(room, 1, wanted * textSize));
  const top = Math.round((canvas.height - rows + TITLE_HEIGHT * textSize) / 2);
  const titleMiddle = top - (TITLE_HEIGHT - 0.5) * textSize;
  canvas.text(title, [canvas.width - width, titleMiddle], textSize, true);
  if (ticks.length > 0) drawRamp(canvas, legend, top, rows);
  else drawSwatches(canvas, legend, top, rows);
}
