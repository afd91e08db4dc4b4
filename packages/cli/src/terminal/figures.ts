// Numbers as people read them. Intl is avoided: loading it takes as long as a small job.

const SIGNIFICANT_DIGITS = 7;

export function formatNumber(value: number): string {
  if (!Number.isSafeInteger(value)) return String(+value.toPrecision(SIGNIFICANT_DIGITS));
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

/** Three digits and a prefix, as in "13.9M". */
export function formatRounded(value: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, +value.toPrecision(3))) / 3));
  if (power === 0) return String(Math.round(value));
  return (value / 1000 ** power).toPrecision(3) + 'kMGT'[power - 1];
}

export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

/** Text from a file or a user, made unable to break a line or to steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => {
    return `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
}
