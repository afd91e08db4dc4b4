// From a packed table back to indexed triangles.
import {
  Growable,
  NONE,
  withCapacity,
  type Attribute,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { looseMeshOf, readAttributes } from '@meshpipe/stream/internal';
import { brokenTable, targetOf } from '../surface/links.js';
import { SortedTable } from '../surface/sorted.js';
import { firstCornersIn } from './face-numbers.js';
import type { StoredTable } from './stored-table.js';

/** Twice the entries of a page of a listing. They take 2 MiB. */
const REMEMBERED_ENTRIES = 2 ** 18;
/** The faces in a part of a selection. */
const PART_FACES = 16_384;

/** Finds vertices in bulk. It remembers each walk, so a vertex of valence d costs d and not d². */
class VertexFinder {
  private readonly slots: SortedTable;
  /** Direct-mapped pairs of an entry plus one, and its vertex. */
  private readonly known = new Int32Array(2 * REMEMBERED_ENTRIES);
  private path = new Int32Array(64);

  constructor({ links, table, layout }: StoredTable) {
    this.slots = new SortedTable(links, table, layout.slotSize);
  }

  vertexAt(entry: number): number {
    const { slots, known } = this;
    let length = 0;
    let vertex = slots.homeAt(entry);
    for (let at = entry, mark = entry; vertex === NONE;) {
      const place = 2 * (at & (REMEMBERED_ENTRIES - 1));
      if (known[place] === at + 1) {
        vertex = known[place + 1];
        break;
      }
      if (length === this.path.length) this.path = withCapacity(this.path, length + 1);
      this.path[length++] = at;
      at = targetOf(slots.link(at));
      // Brent's mark finds a damaged cycle that has no home.
      if (at === mark) throw brokenTable(entry);
      if ((length & (length - 1)) === 0) mark = at;
      vertex = slots.homeAt(at);
    }
    for (let i = 0; i < length; i++) {
      const place = 2 * (this.path[i] & (REMEMBERED_ENTRIES - 1));
      known[place] = this.path[i] + 1;
      known[place + 1] = vertex;
    }
    return vertex;
  }
}

export class Unpacker {
  private readonly stored: StoredTable;
  private readonly finder: VertexFinder;

  constructor(stored: StoredTable) {
    this.stored = stored;
    this.finder = new VertexFinder(stored);
  }

  /** The triangles that start at these corners, over the file's vertices. */
  triangles(firstCorners: Uint32Array): CellBlock {
    const { table, attributes } = this.stored;
    const gathering = (domain: 'cell' | 'corner', rowsOf: () => Uint32Array): Attribute[] => {
      const rows = attributes[domain].length > 0 ? rowsOf() : firstCorners;
      return readAttributes(attributes[domain], (section) => section.gather(rows));
    };
    return {
      type: 'triangle',
      indices: this.indicesOf(firstCorners),
      cellAttributes: gathering('cell', () => firstCorners.map((corner) => table.face(corner))),
      cornerAttributes: gathering('corner', () => this.cornerRowsOf(firstCorners)),
    };
  }

  /** The faces of the blocks whose heights pass, in parts that each have their own vertices. */
  *blocksWhere(test: (low: number, high: number) => boolean): Generator<Mesh> {
    const { heights } = this.stored;
    const corners = new Growable(new Uint32Array(PART_FACES));
    for (let block = 0; block < heights.rows; block++) {
      const [low, high] = [heights.get(2 * block), heights.get(2 * block + 1)];
      if (low <= high && test(low, high)) corners.append(firstCornersIn(this.stored, block));
      if (corners.length < (block + 1 < heights.rows ? PART_FACES : 1)) continue;
      yield looseMeshOf(this.stored, [this.triangles(corners.view())]);
      corners.length = 0;
    }
  }

  private indicesOf(firstCorners: Uint32Array): Uint32Array {
    const { table, layout } = this.stored;
    const indices = new Uint32Array(3 * firstCorners.length);
    for (let face = 0, at = 0; face < firstCorners.length; face++) {
      for (let i = 0, corner = firstCorners[face]; i < 3; i++, corner = table.next(corner)) {
        indices[at++] = this.finder.vertexAt(layout.entryOf(corner));
      }
    }
    return indices;
  }

  private cornerRowsOf(firstCorners: Uint32Array): Uint32Array {
    const { table } = this.stored;
    const rows = new Uint32Array(3 * firstCorners.length);
    for (let i = 0; i < firstCorners.length; i++) {
      const face = table.face(firstCorners[i]);
      const turn = firstCorners[i] - table.firstCorner(face);
      for (let k = 0; k < 3; k++) rows[3 * i + k] = 3 * face + ((turn + k) % 3);
    }
    return rows;
  }
}
