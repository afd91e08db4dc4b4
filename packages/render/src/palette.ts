import { hashInteger } from '@meshpipe/core/internal';

/** 0xRRGGBB, in sRGB. */
export type Color = number;

export const PAPER: Color = 0xffffff;
export const INK: Color = 0x24303f;
/** What far points pale to. */
export const MIST: Color = 0xc9def0;
export const CLAY: Color = 0x74a3cc;
/** For wires and points that lie on faces. */
export const ACCENT: Color = 0xd9480f;
/** For a label that means "none", and for a value that is not a number. */
export const NEUTRAL: Color = 0xb9bcc2;

/** Ever lighter, so that it reads in grey and with any colour vision. */
export const RAMP_STOPS = [0x3d1f70, 0x3b4a9c, 0x2a78a8, 0x1f9e9a, 0x4fbf74, 0xa9d64f, 0xfbe84a];

// prettier-ignore
const LABEL_COLORS = [
  0x4c86c6, 0xf2943a, 0x57ad5c, 0xdf5553, 0x9a72c9, 0xecd04b, 0x4fc3cf, 0xea8cc0,
  0x9c6b4e, 0xb2d162, 0x2f4f8f, 0xa32c5c, 0x1f7a6d, 0xf7c6a0, 0xb7c9f2, 0x6b6f2a,
];

export const redOf = (color: Color): number => color >>> 16;
export const greenOf = (color: Color): number => (color >>> 8) & 255;
export const blueOf = (color: Color): number => color & 255;

/** Rounds channels from 0 up, and caps them at 255. */
export function packColor(red: number, green: number, blue: number): Color {
  return (toByte(red) << 16) | (toByte(green) << 8) | toByte(blue);
}

function toByte(channel: number): number {
  return channel >= 255 ? 255 : (channel + 0.5) | 0;
}

export function mixColors(from: Color, to: Color, share: number): Color {
  return packColor(
    redOf(from) + share * (redOf(to) - redOf(from)),
    greenOf(from) + share * (greenOf(to) - greenOf(from)),
    blueOf(from) + share * (blueOf(to) - blueOf(from)),
  );
}

function colorAlong(stops: readonly Color[], share: number): Color {
  const place = Math.max(0, Math.min(1, share)) * (stops.length - 1);
  const stop = Math.min(Math.floor(place), stops.length - 2);
  return mixColors(stops[stop], stops[stop + 1], place - stop);
}

/** @param share From 0 to 1, or NaN. */
export function rampColor(share: number): Color {
  return Number.isNaN(share) ? NEUTRAL : colorAlong(RAMP_STOPS, share);
}

/** The first labels get colours that are easy to tell apart; later ones, blends of two of those. */
export function labelColor(rank: number): Color {
  if (Number.isInteger(rank) && rank >= 0 && rank < LABEL_COLORS.length) return LABEL_COLORS[rank];
  const bits = hashInteger(rank);
  const blend = mixColors(LABEL_COLORS[bits & 15], LABEL_COLORS[(bits >>> 4) & 15], 0.3);
  return mixColors(blend, bits >>> 8, 0.25);
}

/** From deep water to sand and brick: far enough apart to part cells, and calm side by side. */
const TINT_STOPS = [0x3f6fa8, 0x5fa3cf, 0x62b8ae, 0xa9d3b5, 0xf2e2b3, 0xf0b56b, 0xe07f5f];

/** One of very many shades, by 32 random bits. */
export function tintColor(bits: number): Color {
  const shade = colorAlong(TINT_STOPS, (bits & 0xffff) / 0xffff);
  return mixColors(shade, PAPER, (0.25 * (bits >>> 16)) / 0xffff);
}
