import { Growable, range } from '@meshpipe/core/internal';
import { ListingBuilder, defineTask, type Job, type Listing } from '@meshpipe/stream/internal';
import { faceBatch, shiftIndices } from '../faces.js';
import { faultAt } from '../io/failures.js';
import type { Input } from '../io/input.js';
import { Labeller, type Naming } from '../labels.js';
import { withoutAttribute } from '../listing-views.js';
import { Scratch } from '../scratch.js';
import { parseBlocks, scanBlock, type TextBlock } from '../text/blocks.js';
import { latin1, quote } from '../text/characters.js';
import { NumberList } from '../text/number-list.js';
import { Scanner } from '../text/scanner.js';

const positionScratch = new Scratch(new Float64Array(0));

/** Reads the facets of a block, which ends between two of them. Normals follow from the corners. */
class FacetParser {
  private readonly scanner: Scanner;
  private readonly positions = new NumberList(positionScratch);
  private readonly offsets = new Growable(new Uint32Array(1024));
  private readonly solids: Naming[] = [];
  private isInFacet = false;
  /** Whether the last statement was "endsolid"; undefined when there is none. */
  private isClosed: boolean | undefined;
  private lastLine = 0;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    this.offsets.push(0);
  }

  private readLines(): void {
    const { scanner } = this;
    for (; !scanner.isDone; scanner.nextLine()) {
      while (scanner.hasWord()) {
        this.isClosed = false;
        this.lastLine = scanner.line;
        this.statement();
      }
    }
  }

  parse() {
    this.readLines();
    const { solids, isClosed, lastLine } = this;
    return {
      positions: this.positions.view(),
      offsets: this.offsets.view(),
      solids,
      isClosed,
      lastLine,
    };
  }

  private statement(): void {
    const { scanner } = this;
    if (scanner.accept('vertex')) {
      this.expectFacet(true, 'vertex');
      this.positions.readPoint(scanner);
    } else if (scanner.accept('facet')) {
      this.expectFacet(false, 'facet');
      this.isInFacet = true;
    } else if (scanner.accept('normal')) {
      for (let i = 0; i < 3 && scanner.hasWord() && !scanner.accept('outer'); i++)
        scanner.skipWord();
    } else if (
      scanner.accept('outer') ||
      scanner.accept('loop') ||
      this.acceptEnd('endloop', 'loop')
    ) {
      this.expectFacet(true, 'loop');
    } else if (this.acceptEnd('endfacet', 'facet')) {
      this.endFacet();
    } else {
      this.rareStatement();
    }
  }

  private rareStatement(): void {
    const { scanner } = this;
    if (scanner.accept('solid')) {
      this.expectFacet(false, 'solid');
      this.solids.push({
        cell: this.offsets.length - 1,
        name: this.solidName(),
        line: scanner.line,
      });
    } else if (this.acceptEnd('endsolid', 'solid')) {
      this.expectFacet(false, 'endsolid');
      this.isClosed = true;
      this.solidName();
    } else if (scanner.accept('color') || scanner.accept('outerloop')) {
      if (!this.isInFacet) scanner.restOfLine();
    } else {
      throw scanner.fault(`${quote(scanner.peekWord())} is no STL keyword; correct that line`);
    }
  }

  /** The rest of the line, or what comes before the first facet if that is on it too. */
  private solidName(): string {
    const { scanner } = this;
    const start = scanner.at;
    const name = scanner.restOfLine();
    const next = latin1(scanner.bytes.subarray(start, scanner.at)).search(/\sfacet\s+normal\s/i);
    if (next < 0) return name;
    scanner.at = start + next;
    return name.replace(/(^|\s)facet\s+normal\s.*/is, '').trim();
  }

  /** Some writers put a blank after "end". */
  private acceptEnd(joined: string, second: string): boolean {
    const { scanner } = this;
    if (scanner.accept(joined)) return true;
    const { at } = scanner;
    if (scanner.accept('end') && scanner.hasWord() && scanner.accept(second)) return true;
    scanner.at = at;
    return false;
  }

  private endFacet(): void {
    this.expectFacet(true, 'endfacet');
    const { offsets } = this;
    const end = this.positions.length / 3;
    const corners = end - offsets.values[offsets.length - 1];
    if (corners < 3) throw this.scanner.fault(`a facet has only ${corners} vertices; correct it`);
    offsets.push(end);
    this.isInFacet = false;
  }

  private expectFacet(isInside: boolean, keyword: string): void {
    if (this.isInFacet === isInside) return;
    const fault = isInside ? 'outside a facet' : 'before the last facet has ended';
    throw this.scanner.fault(`"${keyword}" comes ${fault}; a line is missing, so export it again`);
  }
}

export const scanFacets = defineTask(import.meta.url, 'scanFacets', ({ text }: TextBlock) =>
  scanBlock(new Scanner(text), (scanner) => new FacetParser(scanner).parse()),
);

function endsFacet(text: Uint8Array, end: number): boolean {
  return /end\s*facet$/i.test(latin1(text.subarray(Math.max(0, end - 16), end)));
}

export async function readText(job: Job, { reader }: Input): Promise<Listing> {
  const builder = new ListingBuilder(job);
  const groups = new Labeller('group');
  let [isClosed, lastLine, solidCount] = [false, 1, 0];
  for await (const [block, line] of parseBlocks(job, reader, scanFacets, { mayCut: endsFacet })) {
    const { positions, offsets, solids } = block;
    const labels = groups.label(offsets.length - 1, solids, line);
    const indices = shiftIndices(range(0, offsets[offsets.length - 1]), builder.vertexCount);
    builder.addCells(faceBatch(indices, offsets, labels));
    builder.addVertices({ positions, vertexAttributes: [] });
    solidCount += solids.length;
    if (block.isClosed !== undefined)
      [isClosed, lastLine] = [block.isClosed, line + block.lastLine];
  }
  if (!isClosed) {
    const advice = 'it was cut short, so copy it again; if it is whole, add that line';
    throw faultAt(`line ${lastLine}`, `the file ends without "endsolid"; ${advice}`);
  }
  if (solidCount > 1 && groups.names.length > 0) return builder.finish({ labels: groups.names });
  return withoutAttribute(builder.finish(), 'cell', 'group');
}
