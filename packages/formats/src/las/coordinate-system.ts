import type { Metadata } from '@meshpipe/core';
import { textOf, viewOf, type Records } from './header.js';

/** Keys of GeoTIFF. */
const MODEL = 1024;
const CITATIONS = [3073, 1026, 2049];
const GEOGRAPHIC = 2048;
const PROJECTED = 3072;
const LINEAR_UNITS = 3076;
const VERTICAL = 4096;

const PROJECTED_MODEL = 1;
const USER_DEFINED = 32767;
const TEXT_RECORD = 34737;
const UNITS: Record<number, string | undefined> = { 9001: 'm', 9002: 'ft', 9003: 'US survey ft' };

function readKeys({ geoKeys, geoText }: Records) {
  const numbers = new Map<number, number>();
  const texts = new Map<number, string>();
  const view = viewOf(geoKeys ?? new Uint8Array(0));
  for (let at = 8; at + 8 <= view.byteLength; at += 8) {
    const [key, place, count, value] = [0, 2, 4, 6].map((k) => view.getUint16(at + k, true));
    if (place === 0) numbers.set(key, value);
    if (place === TEXT_RECORD && geoText && CITATIONS.includes(key)) {
      texts.set(key, textOf(geoText.subarray(value, value + count)).replace(/\|$/, ''));
    }
  }
  return { numbers, texts };
}

/** The WKT, or else the EPSG codes of the GeoTIFF keys. */
export function coordinateSystemOf(
  records: Records,
  prefersWkt: boolean,
  warn: (message: string) => void,
): Metadata {
  const { numbers, texts } = readKeys(records);
  const codeOf = (key: number): number => (numbers.get(key) ?? 0) % USER_DEFINED;
  const isProjected = numbers.has(PROJECTED) || numbers.get(MODEL) === PROJECTED_MODEL;
  const code = codeOf(isProjected ? PROJECTED : GEOGRAPHIC);
  const vertical = codeOf(VERTICAL) ? `+${codeOf(VERTICAL)}` : '';
  const epsg = code ? `EPSG:${code}${vertical}` : '';
  const wkt = records.wkt ? textOf(records.wkt) : '';
  let coordinateSystem = prefersWkt ? wkt || epsg : epsg || wkt;
  if (!coordinateSystem && (numbers.get(PROJECTED) || numbers.get(GEOGRAPHIC))) {
    coordinateSystem = CITATIONS.map((key) => texts.get(key)).find(Boolean) ?? '';
    warn('the coordinate system has no EPSG code and no WKT, so at most its name is kept');
  }
  const units = UNITS[codeOf(LINEAR_UNITS)];
  return { ...(coordinateSystem && { coordinateSystem }), ...(units && { units }) };
}
