// The attribute kinds and the fields of a legacy file.
import { quote } from '../text/characters.js';
import type { Assembler } from './assembler.js';
import { MOST_ATTRIBUTES, type DataArray, type Role } from './attributes.js';
import type { LegacyScanner } from './legacy-scanner.js';
import { NOTES_NAME } from './notes.js';
import { MOST_COMPONENTS, StoredArray, type ArraySpec } from './stored-array.js';

/** POINT_DATA or CELL_DATA. */
export interface DataSection {
  readonly keyword: string;
  readonly rows: number;
  readonly arrays: DataArray[];
}

export interface Heading {
  readonly name: string;
  readonly typeName: string;
  readonly size: number;
  readonly role?: Role;
}

/** The kinds whose heading is a name and a type. */
const FIXED_SIZES = new Map([
  ['VECTORS', 3],
  ['NORMALS', 3],
  ['TENSORS', 9],
  ['TENSORS6', 6],
  ['GLOBAL_IDS', 1],
  ['PEDIGREE_IDS', 1],
  ['EDGE_FLAGS', 1],
]);
const OTHER_KINDS = ['SCALARS', 'COLOR_SCALARS', 'TEXTURE_COORDINATES', 'LOOKUP_TABLE'];
const STRING_TYPES = ['string', 'utf8_string', 'variant'];

export function isAttributeKind(keyword: string): boolean {
  return FIXED_SIZES.has(keyword) || OTHER_KINDS.includes(keyword);
}

/** Colours are bytes in a binary file, and run from 0 to 1 in text. */
const colorType = ({ isBinary }: LegacyScanner): string => (isBinary ? 'unsigned_char' : 'float');

export async function readHeading(scanner: LegacyScanner, kind: string): Promise<Heading> {
  const name = await scanner.name();
  if (kind === 'COLOR_SCALARS') {
    return { name, size: await scanner.count(), typeName: colorType(scanner), role: 'color' };
  }
  if (kind === 'TEXTURE_COORDINATES') {
    return { name, size: await scanner.count(), typeName: await scanner.typeName(), role: 'uv' };
  }
  const typeName = await scanner.typeName();
  const fixedSize = FIXED_SIZES.get(kind);
  const role = kind === 'NORMALS' ? 'normal' : undefined;
  if (fixedSize) return { name, typeName, size: fixedSize, role };
  const size = (await scanner.hasCount()) ? await scanner.count() : 1;
  if (await scanner.accept('LOOKUP_TABLE')) await scanner.name();
  return { name, typeName, size };
}

export function specOf(scanner: LegacyScanner, { name, typeName, size }: Heading): ArraySpec {
  const title = `the array ${quote(name)}`;
  if (size < 1 || size > MOST_COMPONENTS) {
    throw scanner.fault(`${title} has ${size} components; 1 to ${MOST_COMPONENTS} are allowed`);
  }
  return { title, scalar: scanner.scalarOf(typeName), size };
}

/** The headings and row counts in a FIELD. Pass each one's values before asking for the next. */
export async function* fieldHeadings(scanner: LegacyScanner): AsyncGenerator<[Heading, number]> {
  await scanner.name();
  for (let left = await scanner.count(); left > 0; left--) {
    if (await scanner.accept('NULL_ARRAY')) continue;
    const name = await scanner.name();
    const [size, rows] = [await scanner.count(), await scanner.count()];
    yield [{ name, size, typeName: await scanner.typeName() }, rows];
  }
}

export class DataReader {
  /** Undefined while fields belong to the whole data set. */
  section: DataSection | undefined;
  private readonly scanner: LegacyScanner;
  private readonly assembler: Assembler;

  constructor(scanner: LegacyScanner, assembler: Assembler) {
    this.scanner = scanner;
    this.assembler = assembler;
  }

  async readAttribute(kind: string): Promise<void> {
    const { scanner, section } = this;
    if (!section) throw scanner.fault(`${kind} must come after POINT_DATA or CELL_DATA; add one`);
    if (kind !== 'LOOKUP_TABLE')
      return this.readArray(await readHeading(scanner, kind), section.rows);
    const heading = { name: await scanner.name(), typeName: colorType(scanner), size: 4 };
    await scanner.skip(specOf(scanner, heading), heading.size * (await scanner.count()));
    this.assembler.omit('lookup table', heading.name);
  }

  async readField(): Promise<void> {
    for await (const [heading, rows] of fieldHeadings(this.scanner)) {
      await this.readArray(heading, rows);
    }
  }

  private async readArray(heading: Heading, rows: number): Promise<void> {
    const { scanner, section, assembler } = this;
    const { name, typeName, size, role } = heading;
    if (STRING_TYPES.includes(typeName)) {
      assembler.omit('string array', name);
      const areCounted = scanner.isBinary && typeName !== 'variant';
      return scanner.skipStrings(rows * size, Math.min(size, MOST_COMPONENTS), areCounted);
    }
    const spec = specOf(scanner, heading);
    if (section?.rows === rows) {
      if (section.arrays.length === MOST_ATTRIBUTES) {
        throw scanner.fault(`${section.keyword} has over ${MOST_ATTRIBUTES} arrays; export fewer`);
      }
      section.arrays.push({ name, role, values: await scanner.read(spec, rows * size) });
    } else if (!section && name === NOTES_NAME && spec.scalar.type === 'uint8') {
      const notes = new StoredArray(scanner.cursor.job, spec);
      assembler.notes = await notes.appendAll(scanner.runs(spec, rows * size));
    } else {
      assembler.omit('field array', name);
      await scanner.skip(spec, rows * size);
    }
  }
}
