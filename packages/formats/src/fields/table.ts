// Turns named values, whose types only the whole file tells, into attributes.
import {
  MeshpipeError,
  allocate,
  createAttribute,
  specOf,
  type AttributeSpec,
  type LabelName,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import { PAGE_ROWS, type Job } from '@meshpipe/stream/internal';
import { MOST_CHARACTERS, MOST_NAMES } from '../labels.js';
import { quote } from '../text/characters.js';
import { Field } from './field.js';

export const MOST_FIELDS = 512;
export const LONGEST_FIELD_NAME = 1024;
/** A field's open page, and its copies on the way to a writer. */
const BYTES_PER_VALUE = 32;
/** Memory is set aside for this many more rows at a time. */
const RESERVED_ROWS = 4096;

export interface FieldAttribute {
  readonly spec: AttributeSpec;
  /** The values of `PAGE_ROWS` rows, or of those that are left. */
  page(index: number): TypedArray;
}

function interleave(parts: readonly TypedArray[], type: ScalarType): TypedArray {
  const values = allocate(type, parts.length * parts[0].length);
  parts.forEach((part, k) => {
    for (let row = 0; row < part.length; row++) values[row * parts.length + k] = part[row];
  });
  return values;
}

async function typeOf(name: string, parts: readonly Field[]): Promise<ScalarType> {
  if (parts[0].hasText) return 'int32';
  if (name === 'normal' || name === 'uv') return 'float64';
  const range = { least: 0, most: 0 };
  for (const part of parts) if (!(await part.isWhole(range))) return 'float64';
  if (name !== 'color' || parts.length < 3 || parts.length > 4) return 'int32';
  if (range.least < 0 || range.most <= 1 || range.most > 65535) return 'float64';
  return range.most > 255 ? 'uint16' : 'uint8';
}

export class FieldTable {
  private readonly job: Job;
  private readonly fields = new Map<string, Field>();
  private nameCount = 0;
  private characters = 0;
  private reservedValues = 0;

  constructor(job: Job) {
    this.job = job;
  }

  field(name: string): Field {
    const known = this.fields.get(name);
    if (known) return known;
    if (this.fields.size === MOST_FIELDS || name.length > LONGEST_FIELD_NAME) {
      const limit = `${MOST_FIELDS} fields, with names of up to ${LONGEST_FIELD_NAME} characters`;
      throw new MeshpipeError('input', `${quote(name)} passes the limit of ${limit}; export fewer`);
    }
    const field = new Field(this.job, structuredClone(name));
    this.fields.set(field.name, field);
    return field;
  }

  /** Sets aside the memory that pages take in a table of this length. */
  reserve(rows: number): void {
    const pageRows = Math.min(PAGE_ROWS, rows - (rows % RESERVED_ROWS));
    const added = pageRows * this.fields.size - this.reservedValues;
    if (added <= 0) return;
    this.job.reserve(added * BYTES_PER_VALUE, `a table of ${this.fields.size} fields`);
    this.reservedValues += added;
  }

  /** The number of a text in its field. Past the limit, the field with the most is dropped. */
  label(field: Field, text: string): number {
    if (text === '' || field.isDropped) return 0;
    const known = field.labelOf.get(text);
    if (known !== undefined) return known;
    // A part of a longer string would keep all of that alive.
    const label = field.labelOf.set(structuredClone(text), field.labelOf.size + 1).size;
    this.nameCount++;
    this.characters += text.length;
    while (this.nameCount > MOST_NAMES || this.characters > MOST_CHARACTERS) this.dropLargest();
    return label;
  }

  async finish(rows: number): Promise<{ attributes: FieldAttribute[]; labels: LabelName[] }> {
    for (const field of this.keptFields()) {
      await field.close(rows, (text) => this.label(field, text));
    }
    this.warnOfDropped();
    const attributes: FieldAttribute[] = [];
    for (const [name, parts] of this.groups()) {
      const type = await typeOf(name, parts);
      const blend = parts[0].hasText ? 'inherit' : undefined;
      const spec = specOf(createAttribute(name, parts.length, allocate(type, 0), blend));
      const page = (index: number): TypedArray => {
        const pages = parts.map((part) => part.page(index, type));
        return pages.length === 1 ? pages[0] : interleave(pages, type);
      };
      attributes.push({ spec, page });
    }
    const labels = this.keptFields().flatMap(({ name: attribute, labelOf }) =>
      Array.from(labelOf, ([name, value]) => ({ attribute, value, name })),
    );
    return { attributes, labels };
  }

  dispose(): void {
    for (const field of this.fields.values()) field.dispose();
  }

  private keptFields(): Field[] {
    return [...this.fields.values()].filter((field) => !field.isDropped);
  }

  private dropLargest(): void {
    const charactersOf = (field: Field): number =>
      [...field.labelOf.keys()].reduce((sum, text) => sum + text.length, 0);
    const weigh =
      this.nameCount > MOST_NAMES ? (field: Field): number => field.labelOf.size : charactersOf;
    const largest = this.keptFields().reduce((a, b) => (weigh(b) > weigh(a) ? b : a));
    this.nameCount -= largest.labelOf.size;
    this.characters -= charactersOf(largest);
    largest.labelOf.clear();
    largest.isDropped = true;
  }

  private warnOfDropped(): void {
    const dropped = [...this.fields.values()].filter((field) => field.isDropped);
    if (dropped.length === 0) return;
    const names = dropped.map(({ name }) => quote(name)).join(', ');
    const limit = `${MOST_NAMES} different texts or ${MOST_CHARACTERS} characters`;
    this.job.warn(`left out ${names}, with which the file passes ${limit}`);
  }

  /** The numeric fields `name_0`, `name_1` and so on are one attribute. */
  private groups(): Map<string, Field[]> {
    const groups = new Map<string, Field[]>();
    const grouped = new Set<Field>();
    for (const field of this.keptFields()) {
      if (grouped.has(field)) continue;
      const stem = /^(.+)_\d+$/s.exec(field.name)?.[1];
      const parts = stem === undefined ? [] : this.partsOf(stem);
      if (stem === undefined || parts.length < 2 || !parts.includes(field)) {
        groups.set(field.name, [field]);
      } else {
        groups.set(stem, parts);
        for (const part of parts) grouped.add(part);
      }
    }
    return groups;
  }

  private partsOf(stem: string): Field[] {
    const parts: Field[] = [];
    while (!this.fields.has(stem)) {
      const part = this.fields.get(`${stem}_${parts.length}`);
      if (!part || part.hasText || part.isDropped) break;
      parts.push(part);
    }
    return parts;
  }
}
