import { diagonalOf, type Bounds } from './bounds.js';
import { MeshpipeError } from './errors.js';

/** Model units, or a share of the bounding box's diagonal such as `'0.1%'`. */
export type Length = number | `${number}%`;

/** Checks a length that a user typed or passed. `name` is the option's, for the message. */
export function parseLength(value: string | number, name: string): Length {
  const text = String(value).trim();
  const isShare = text.endsWith('%');
  const digits = isShare ? text.slice(0, -1) : text;
  const amount = digits.trim() === '' ? NaN : Number(digits);
  if (!Number.isFinite(amount) || amount < 0) {
    throw new MeshpipeError(
      'usage',
      `${name} must be a length such as 0.05 or 0.1%, not "${text}"`,
    );
  }
  return isShare ? `${amount}%` : amount;
}

/** In model units. */
export function resolveLength(length: Length, bounds: Bounds): number {
  return typeof length === 'number' ? length : (parseFloat(length) / 100) * diagonalOf(bounds);
}
