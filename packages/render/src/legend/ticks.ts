export interface Tick {
  readonly value: number;
  readonly text: string;
}

const INTERVALS = 6;
/** A round value nearer to an end than this share of the range would crowd it. */
const CLEARANCE = 0.09;

/** With enough digits to tell apart values that differ by a thousandth of `range`. */
function spell(value: number, range: number): string {
  if (value === 0) return '0';
  const digits = range > 0 ? 3 + Math.ceil(Math.log10(Math.abs(value) / range)) : 6;
  const rounded = Number(value.toPrecision(Math.max(3, Math.min(15, digits))));
  const isPlain = Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e8;
  return isPlain ? String(rounded) : rounded.toExponential().replace('+', '');
}

/** Both ends, and round values between them. */
export function ticksBetween(least: number, greatest: number): Tick[] {
  const range = greatest - least;
  const power = 10 ** Math.floor(Math.log10(range / INTERVALS));
  const step = power * ([1, 2, 5].find((factor) => factor * power * INTERVALS >= range) ?? 10);
  const round = Array.from(
    { length: INTERVALS + 1 },
    (_, i) => (Math.ceil(least / step) + i) * step,
  );
  const inner = round.filter(
    (value) => Math.min(value - least, greatest - value) > CLEARANCE * range,
  );
  return [...new Set([least, ...inner, greatest])].map((value) => ({
    value,
    text: spell(value, range),
  }));
}
