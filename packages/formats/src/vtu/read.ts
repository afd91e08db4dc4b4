import type { Job, Listing } from '@meshpipe/stream/internal';
import { CUT_SHORT } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { quote } from '../text/characters.js';
import { Assembler } from '../vtk/assembler.js';
import { Cursor } from '../vtk/cursor.js';
import { NOTES_NAME } from '../vtk/notes.js';
import { scalarNamed, type Scalar } from '../vtk/scalars.js';
import { StoredArray } from '../vtk/stored-array.js';
import { textRuns } from '../vtk/text-runs.js';
import { Base64Source } from './base64.js';
import { readBinary, wrongCount, type BinaryLayout } from './binary.js';
import { PiecePlan, countIn, type Slot } from './piece-plan.js';
import { XmlScanner, type Tag } from './xml.js';

const MOST_APPENDED = 100_000;

export const lowerCase = ({ attributes }: Tag, key: string): string | undefined =>
  attributes.get(key)?.trim().toLowerCase();

export function layoutOf(cursor: Cursor, root: Tag): BinaryLayout {
  const order = lowerCase(root, 'byte_order') ?? 'littleendian';
  const header = lowerCase(root, 'header_type') ?? 'uint32';
  const headerScalar = /^uint(32|64)$/.test(header) && scalarNamed(header);
  if (!headerScalar || !/^(little|big)endian$/.test(order)) {
    const fault = headerScalar ? `byte_order ${quote(order)}` : `header_type ${quote(header)}`;
    throw cursor.fault(`the ${fault} is not known; export the file again`);
  }
  const compressor = root.attributes.get('compressor');
  return { isLittle: order === 'littleendian', headerScalar, compressor };
}

/** Moves to the mark before the appended arrays, and gives their encoding. */
export async function startAppended(cursor: Cursor, tag: Tag): Promise<'raw' | 'base64'> {
  const encoding = lowerCase(tag, 'encoding');
  await cursor.skipBlanks();
  if ((encoding !== 'raw' && encoding !== 'base64') || (await cursor.peek(1)) !== '_') {
    throw cursor.fault('AppendedData must be raw or base64, and start with _; export it again');
  }
  return encoding;
}

/** Reads a file from start to end, once, so that a pipe does as well as a file. */
class VtuReader {
  private readonly cursor: Cursor;
  private readonly xml: XmlScanner;
  private readonly layout: BinaryLayout;
  private readonly assembler: Assembler;
  /** The pieces that wait for appended arrays, or for a piece before them that does. */
  private readonly pieces: PiecePlan[] = [];
  private readonly appended: { slot: Slot; offset: number }[] = [];
  private notes: Slot | undefined;

  constructor(cursor: Cursor, xml: XmlScanner, layout: BinaryLayout) {
    this.cursor = cursor;
    this.xml = xml;
    this.layout = layout;
    this.assembler = new Assembler(cursor.job);
  }

  async read(root: Tag): Promise<Listing> {
    const { cursor, xml } = this;
    let hasGrid = false;
    for await (const tag of xml.children(root)) {
      if (tag.name === 'appendeddata') {
        await this.readAppended(tag);
        break;
      }
      const isGrid = tag.name === 'unstructuredgrid' || tag.name === 'polydata';
      await (isGrid ? this.readGrid(tag) : xml.skip(tag));
      hasGrid ||= isGrid;
    }
    if (!hasGrid || this.pieces.length > 0) {
      throw cursor.fault(
        `${hasGrid ? 'AppendedData' : 'the grid'} is missing; export the file again`,
      );
    }
    this.assembler.notes = this.notes?.values;
    return this.assembler.finish();
  }

  private async readGrid(grid: Tag): Promise<void> {
    for await (const tag of this.xml.children(grid)) {
      if (tag.name === 'piece') await this.readPiece(tag, grid.name === 'polydata');
      else await this.readSection(tag, (array, scalar) => this.announceField(array, scalar));
    }
  }

  private async readPiece(piece: Tag, isPolyData: boolean): Promise<void> {
    const plan = new PiecePlan(this.cursor, piece, isPolyData);
    for await (const section of this.xml.children(piece)) {
      await this.readSection(section, (array, scalar) => plan.announce(section, array, scalar));
    }
    plan.checkWhole();
    this.pieces.push(plan);
    await this.addReadPieces();
  }

  private announceField({ attributes }: Tag, scalar: Scalar): Slot | undefined {
    if (attributes.get('name') !== NOTES_NAME || scalar.name !== 'UInt8') return undefined;
    return (this.notes = { spec: { title: `the array ${quote(NOTES_NAME)}`, scalar, size: 1 } });
  }

  private async readSection(
    section: Tag,
    announce: (array: Tag, scalar: Scalar) => Slot | undefined,
  ): Promise<void> {
    for await (const tag of this.xml.children(section)) {
      const isArray = tag.name === 'dataarray' || tag.name === 'array';
      const type = lowerCase(tag, 'type') ?? '';
      const scalar = scalarNamed(type);
      if (isArray && !scalar && type !== 'string') {
        throw this.cursor.fault(`${quote(type)} is not a type of number, such as Float32`);
      }
      const slot = isArray && scalar ? announce(tag, scalar) : undefined;
      if (slot) {
        await this.readArray(tag, slot);
      } else {
        const name = tag.attributes.get('name') ?? tag.name;
        this.assembler.omit(type === 'string' ? 'string array' : 'field array', name);
        await this.xml.skip(tag);
      }
    }
  }

  private async readArray(tag: Tag, slot: Slot): Promise<void> {
    const { cursor, xml } = this;
    const { spec } = slot;
    const format = lowerCase(tag, 'format') ?? 'ascii';
    if (format === 'appended') {
      if (this.appended.push({ slot, offset: countIn(cursor, tag, 'offset') }) > MOST_APPENDED) {
        throw cursor.fault(`it has over ${MOST_APPENDED} appended arrays; save it in fewer pieces`);
      }
      return xml.skip(tag);
    }
    if (format !== 'ascii' && format !== 'binary') {
      throw cursor.fault(
        `the format ${quote(format)} is not ascii, binary or appended; correct it`,
      );
    }
    const values = (slot.values = new StoredArray(cursor.job, spec));
    // Comments and VTK's InformationKey elements may come before or after the values.
    for (let isOpen = !tag.isEmpty; isOpen;) {
      const hasText = await xml.hasText();
      if (hasText && format === 'ascii') {
        await values.appendAll(textRuns(cursor, spec));
      } else if (hasText && values.length === 0) {
        await this.readBase64(values);
      } else {
        const child = await xml.nextChild();
        if (child) await xml.skip(child);
        else isOpen = false;
      }
    }
    if ((spec.count ?? values.length) !== values.length) {
      throw cursor.fault(wrongCount(spec, values.length));
    }
  }

  private async readBase64(values: StoredArray): Promise<void> {
    const source = new Base64Source(this.cursor);
    await values.appendAll(readBinary(this.cursor, source, values.spec, this.layout));
    await source.finish();
  }

  private async readAppended(tag: Tag): Promise<void> {
    const { cursor, appended, layout } = this;
    if (appended.length === 0) return;
    const encoding = await startAppended(cursor, tag);
    const start = cursor.position + 1;
    for (const { slot, offset } of appended.sort((a, b) => a.offset - b.offset)) {
      const gap = start + offset - cursor.position;
      if (gap < 0 || !(await cursor.skip(gap))) {
        const cause = gap < 0 ? 'inside another array; copy the file again, as binary' : CUT_SHORT;
        throw cursor.fault(
          `${slot.spec.title} starts ${gap < 0 ? '' : 'past the end, so '}${cause}`,
        );
      }
      const source = encoding === 'raw' ? cursor : new Base64Source(cursor);
      const values = new StoredArray(cursor.job, slot.spec);
      slot.values = await values.appendAll(readBinary(cursor, source, slot.spec, layout));
      await this.addReadPieces();
    }
    if (!(await cursor.skipPast('</'))) throw cursor.fault(`the XML ends early, so ${CUT_SHORT}`);
  }

  private async addReadPieces(): Promise<void> {
    while (this.pieces.at(0)?.isRead) {
      const [plan] = this.pieces.splice(0, 1);
      await this.assembler.add(plan.toPiece());
    }
  }
}

export async function read(job: Job, input: Input): Promise<{ listing: Listing }> {
  const cursor = new Cursor(job, input);
  const xml = new XmlScanner(cursor);
  const root = await xml.nextChild();
  if (root?.name !== 'vtkfile') throw cursor.fault('it is no VTKFile; check the format');
  const type = root.attributes.get('type') ?? 'UnstructuredGrid';
  if (!/^(UnstructuredGrid|PolyData)$/i.test(type)) {
    const advice = /^(P[A-Z]|Collection|vtk)/.test(type)
      ? 'read the files that it lists, and merge them'
      : `save it as an unstructured grid${type === 'ImageData' ? ', or use isosurface' : ''}`;
    throw cursor.fault(`its type is ${quote(type)}, not UnstructuredGrid or PolyData; ${advice}`);
  }
  return { listing: await new VtuReader(cursor, xml, layoutOf(cursor, root)).read(root) };
}
