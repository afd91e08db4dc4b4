import type { Color } from '../palette.js';

export function hexOf(color: Color): string {
  return `#${color.toString(16).padStart(6, '0')}`;
}

export function rounded(value: number, decimals = 2): string {
  return String(Math.round(value * 10 ** decimals) / 10 ** decimals);
}

/** XML has no way at all to write controls, lone surrogates and non-characters. */
const UNWRITABLE = /[\p{Control}\p{Surrogate}\p{Noncharacter_Code_Point}]/gu;

export function escapeText(text: string): string {
  return text
    .replace(UNWRITABLE, '\ufffd')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
