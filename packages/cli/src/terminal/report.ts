// A report is plain data with camelCase keys. These are its forms for people.
import { formatNumber, printable } from './figures.js';

type Row = readonly [label: string, value: string];

/** "mergedVertices" becomes "merged vertices". */
function labelOf(key: string): string {
  return key.replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

function isNested(value: unknown): value is object {
  if (Array.isArray(value)) return value.some(isNested);
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0;
}

function fieldsOf(record: object): [string, unknown][] {
  return Object.entries(record).filter(([, value]) => value !== undefined);
}

function inline(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return printable(value);
  if (Array.isArray(value) && value.length > 0) return value.map(inline).join('  ');
  return isNested(value) ? `(${formatLine(value)})` : 'none';
}

function rowsOf(record: object, indent: string): Row[] {
  return fieldsOf(record).flatMap(([key, value]): Row[] => {
    const label = indent + printable(labelOf(key));
    if (!isNested(value)) return [[label, inline(value)]];
    if (!Array.isArray(value)) return [[label, ''], ...rowsOf(value, `${indent}  `)];
    return value.map((item: object, index) => [index === 0 ? label : '', formatLine(item)]);
  });
}

export function formatLine(report: object): string {
  return fieldsOf(report)
    .map(([key, value]) => `${printable(labelOf(key))} ${inline(value)}`)
    .join(', ');
}

export function formatTable(report: object): string {
  const rows = rowsOf(report, '');
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, value]) => `${label.padEnd(width)}  ${value}`.trimEnd() + '\n').join('');
}

export function formatJson(report: object): string {
  return `${JSON.stringify(report, undefined, 2)}\n`;
}
