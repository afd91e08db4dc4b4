// Parses a block of lines with no knowledge of those before it.
import type { CellBatch } from '@meshpipe/core/internal';
import { defineTask } from '@meshpipe/stream/internal';
import { faceBatch } from '../faces.js';
import { Scratch } from '../scratch.js';
import type { Naming } from '../labels.js';
import { scanBlock, type TextBlock } from '../text/blocks.js';
import * as characters from '../text/characters.js';
import { NumberList } from '../text/number-list.js';
import { Scanner } from '../text/scanner.js';
import { IndexList, indexScratch, type BlockIndices } from './index-list.js';
import { NAMING_STATEMENTS } from './statements.js';

// Local constants are folded into compiled code; imported ones are loaded on each use.
const { CR, LF, LOWER_CASE, SLASH, SPACE, ZERO, quote } = characters;

const LETTER_F = 102;
const LETTER_V = 118;
const MOST_SKIPPED = 8;

/** A longer face takes the general path. */
const PLAIN_CORNERS = 16;

const numberScratch = Array.from({ length: 5 }, () => new Scratch(new Float64Array(0)));
const cornerScratch = Array.from({ length: 3 }, indexScratch);
const offsetScratch = new Scratch(new Uint32Array(1));

export interface ObjBlock {
  readonly positions: Float64Array;
  /** As `writtenColors` takes them; empty if no vertex has one. */
  readonly colors: Float64Array;
  readonly hasAlpha: boolean;
  /** The rows of each of `CORNER_TABLES`. */
  readonly tables: readonly Float64Array[];
  /** Into the vertices, from 0; then into each table, from 1, with 0 for none. */
  readonly indices: readonly BlockIndices[];
  readonly cellCount: number;
  /** The cells, less their indices. */
  readonly shapes: Pick<CellBatch, 'type' | 'offsets' | 'typeCodes'>;
  /** For each of `NAMING_STATEMENTS`. */
  readonly namings: readonly (readonly Naming[])[];
  readonly libraries: readonly string[];
  /** Some of what was left out. */
  readonly skipped: readonly { readonly what: string; readonly line: number }[];
}

class BlockParser {
  private readonly scanner: Scanner;
  private readonly isUnterminated: boolean;
  private readonly positions = new NumberList(numberScratch[0]);
  private readonly colors = new NumberList(numberScratch[1]);
  private readonly uvs = new NumberList(numberScratch[2]);
  private readonly normals = new NumberList(numberScratch[3]);
  private readonly spare = new NumberList(numberScratch[4]);
  private readonly vertexIndices = new IndexList(cornerScratch[0]);
  private readonly uvIndices = new IndexList(cornerScratch[1]);
  private readonly normalIndices = new IndexList(cornerScratch[2]);
  private offsets = offsetScratch.atLeast(1);
  private cellCount = 0;
  private hasAlpha = false;
  private readonly namings = NAMING_STATEMENTS.map((): Naming[] => []);
  private readonly libraries: string[] = [];
  private readonly skipped: { what: string; line: number }[] = [];

  constructor(scanner: Scanner, isUnterminated: boolean) {
    this.scanner = scanner;
    this.isUnterminated = isUnterminated;
  }

  private readLines(): void {
    const { scanner } = this;
    const { bytes } = scanner;
    for (; !scanner.isDone; scanner.nextLine()) {
      if (!scanner.hasWord()) continue;
      const letter = bytes[scanner.at + 1] <= SPACE ? bytes[scanner.at] | LOWER_CASE : 0;
      if (letter === LETTER_V) this.vertex();
      else if (letter !== LETTER_F) this.otherStatement();
      else if (!this.plainFace()) this.face();
    }
  }

  parse(): ObjBlock {
    this.readLines();
    const { vertexIndices, colors, positions } = this;
    if (colors.length > 0) colors.padTo(4 * vertexIndices.rows);
    const lists = [vertexIndices, this.uvIndices, this.normalIndices];
    const indices = lists.map((list, i) => list.finish(vertexIndices.length, i === 0 ? 1 : 0));
    const { cellCount, hasAlpha, namings, libraries, skipped } = this;
    const { type, offsets, typeCodes } = faceBatch(
      indices[0].values,
      this.offsets.subarray(0, cellCount + 1),
    );
    return {
      positions: positions.view(),
      colors: colors.view(),
      tables: [this.uvs.view(), this.normals.view()],
      shapes: { type, offsets, typeCodes },
      ...{ indices, cellCount, hasAlpha, namings, libraries, skipped },
    };
  }

  private vertex(): void {
    const { scanner, colors } = this;
    scanner.at++;
    this.positions.readPoint(scanner);
    const vertex = this.vertexIndices.rows++;
    if (!scanner.hasWord()) return;
    const extra = this.readSpare(4);
    // One more number is the weight of a control point, which polygons do not use.
    if (extra === 1) return;
    if (extra === 2)
      throw scanner.fault('a vertex has 5 numbers, not 3, 4, 6 or 7; correct that line');
    colors.padTo(4 * vertex);
    const values = colors.reserve(4);
    for (let k = 0; k < 4; k++) values[colors.length++] = k < extra ? this.spare.values[k] : NaN;
    this.hasAlpha ||= extra === 4;
  }

  /** Reads the rest of the line, which may have `most` numbers. */
  private readSpare(most: number): number {
    this.spare.length = 0;
    const count = this.spare.read(this.scanner, most);
    if (this.scanner.hasWord())
      throw this.scanner.fault('the line has too many values; correct it');
    return count;
  }

  private corner(): void {
    const { scanner } = this;
    const { bytes } = scanner;
    const corner = this.vertexIndices.length;
    this.vertexIndices.readIndex(scanner, corner);
    if (bytes[scanner.at] !== SLASH) return;
    if (bytes[++scanner.at] !== SLASH && bytes[scanner.at] > SPACE)
      this.uvIndices.readIndex(scanner, corner);
    if (bytes[scanner.at] !== SLASH) return;
    if (bytes[++scanner.at] > SPACE) this.normalIndices.readIndex(scanner, corner);
  }

  private endCell(): void {
    if (++this.cellCount === this.offsets.length) {
      this.offsets = offsetScratch.atLeast(this.cellCount + 1);
    }
    this.offsets[this.cellCount] = this.vertexIndices.length;
  }

  /** Reads a face of bare positive indices in one tight loop, or reads nothing and says so. */
  private plainFace(): boolean {
    const { scanner, vertexIndices } = this;
    const { bytes } = scanner;
    const values = vertexIndices.reserve(PLAIN_CORNERS);
    const first = vertexIndices.length;
    let corner = first;
    let largest = 0;
    let at = scanner.at + 1;
    let byte = bytes[at];
    while (byte === SPACE && corner < first + PLAIN_CORNERS) {
      const start = ++at;
      let index = 0;
      for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[(at = (at + 1) | 0)]) {
        index = (Math.imul(index, 10) + byte - ZERO) | 0;
      }
      if (at === start) continue;
      if (index === 0 || at - start > 9) return false;
      if (index > largest) largest = index;
      values[corner++] = index;
    }
    if ((byte !== LF && byte !== CR) || corner - first < 3) return false;
    scanner.at = at;
    vertexIndices.length = corner;
    vertexIndices.witness(largest, scanner.line);
    this.endCell();
    return true;
  }

  private face(): void {
    const { scanner } = this;
    scanner.at++;
    let corners = 0;
    for (; scanner.hasWord(); corners++) this.corner();
    if (corners < 3 && (corners === 0 || this.isCutHere())) {
      throw scanner.fault(
        `a face has ${corners} corners; the file may be cut short, so copy it again`,
      );
    }
    this.endCell();
  }

  private isCutHere(): boolean {
    return this.isUnterminated && this.scanner.at === this.scanner.bytes.length - 1;
  }

  private polyline(): void {
    const { scanner, vertexIndices } = this;
    let corners = 0;
    for (; scanner.hasWord(); corners++) {
      if (corners > 1) {
        const next = vertexIndices.length;
        for (const list of [vertexIndices, this.uvIndices, this.normalIndices])
          list.repeat(next - 1, next);
      }
      this.corner();
      if (corners > 0) this.endCell();
    }
    if (corners < 2) throw scanner.fault(`a line needs 2 vertices and has ${corners}; correct it`);
  }

  private tableRow(table: NumberList, indices: IndexList, size: number, least: number): void {
    const count = table.read(this.scanner, size);
    if (count < least)
      throw this.scanner.fault(`the line needs ${least} numbers and has ${count}; correct it`);
    table.padTo(size * ++indices.rows);
    if (this.readSpare(3 - size) > 0 && this.spare.values[0] !== 0)
      this.skip('the third value of vt');
  }

  private otherStatement(): void {
    const { scanner } = this;
    if (scanner.accept('vt')) return this.tableRow(this.uvs, this.uvIndices, 2, 1);
    if (scanner.accept('vn')) return this.tableRow(this.normals, this.normalIndices, 3, 3);
    if (scanner.accept('l')) return this.polyline();
    if (scanner.accept('p')) {
      for (; scanner.hasWord(); this.endCell()) this.corner();
      return;
    }
    if (scanner.accept('mtllib')) return void this.libraries.push(scanner.restOfLine());
    const statement = NAMING_STATEMENTS.findIndex(({ keyword }) => scanner.accept(keyword));
    if (statement >= 0) return this.naming(statement);
    const word = scanner.peekWord();
    if (!/^[a-z][a-z_]*\d?:?$/i.test(word) || /^[vf]\d/i.test(word)) {
      throw scanner.fault(
        `${quote(word)} is no OBJ statement; correct that line or check the format`,
      );
    }
    this.skip(`the statement ${quote(word)}`);
    scanner.restOfLine();
  }

  private naming(statement: number): void {
    const { keyword, none } = NAMING_STATEMENTS[statement];
    const { line } = this.scanner;
    // Names such as "Material #25" are common, so only "# " starts a comment here.
    const name = this.scanner
      .restOfLine()
      .replace(/(^|\s)#(\s.*)?$/s, '')
      .trim();
    const isNone = name === none || (keyword === 's' && /^(0|off)$/i.test(name));
    this.namings[statement].push({ cell: this.cellCount, name: isNone ? '' : name, line });
  }

  private skip(what: string): void {
    const { skipped } = this;
    if (skipped.length === MOST_SKIPPED || skipped.some((known) => known.what === what)) return;
    skipped.push({ what, line: this.scanner.line });
  }
}

export const parseObjBlock = defineTask(
  import.meta.url,
  'parseObjBlock',
  ({ text, isUnterminated = false }: TextBlock) =>
    scanBlock(new Scanner(text, true), (scanner) =>
      new BlockParser(scanner, isUnterminated).parse(),
    ),
  (_, bytes) => 16 * bytes,
);
