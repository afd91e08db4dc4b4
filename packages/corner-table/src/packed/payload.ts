// All that a packed file holds beside the table: positions, attributes and the order of faces.
import {
  NONE,
  createAttribute,
  gatherRows,
  indicesWhere,
  numberRange,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import {
  DOMAINS,
  attributeSection,
  type Job,
  type MeshTotals,
  type Table,
} from '@meshpipe/stream/internal';
import type { Layout } from '../surface/layouts.js';
import { nextOf } from '../surface/table.js';
import { Scatter, columnSpec } from './scatter.js';

/** The faces of a chunk in the table: the place of each, and its first corner in the chunk. */
function placeFaces(cornerSources: Int32Array, slotNumbers: Uint32Array, layout: Layout) {
  const { facesPerSlot, cornerStride } = layout;
  const places = new Uint32Array(slotNumbers.length * facesPerSlot);
  const firstCorners = new Uint32Array(places.length);
  let count = 0;
  for (let face = 0; face < places.length; face++) {
    if (cornerSources[face * cornerStride] === NONE) continue;
    places[count] = slotNumbers[(face / facesPerSlot) | 0] * facesPerSlot + (face % facesPerSlot);
    firstCorners[count++] = cornerSources[face * cornerStride];
  }
  return { places: places.subarray(0, count), firstCorners: firstCorners.subarray(0, count) };
}

/** For the three corners of each face in turn: their rows in the file, and in the chunk. */
function placeCorners(places: Uint32Array, firstCorners: Uint32Array): [Uint32Array, Uint32Array] {
  const rows = new Uint32Array(3 * places.length);
  const sources = new Uint32Array(rows.length);
  for (let face = 0; face < places.length; face++) {
    for (let i = 0, corner = firstCorners[face]; i < 3; i++, corner = nextOf(corner, 3)) {
      rows[3 * face + i] = 3 * places[face] + i;
      sources[3 * face + i] = corner;
    }
  }
  return [rows, sources];
}

export class Payload {
  /** Whether it needs to know where each face went. */
  readonly followsFaces: boolean;
  private readonly positions: Scatter;
  private readonly attributes: Record<(typeof DOMAINS)[number], Scatter>;
  private readonly order: { faceNumbers: Scatter; firstCorners: Scatter } | undefined;
  private faceCount = 0;

  constructor(
    job: Job,
    private readonly layout: Layout,
    private readonly totals: MeshTotals,
    keepsOrder: boolean,
  ) {
    const { vertex, cell, corner } = totals.attributes;
    const numbers = (): Scatter => new Scatter(job, [columnSpec('numbers', 'uint32', 1)]);
    this.followsFaces = keepsOrder || cell.length + corner.length > 0;
    this.positions = new Scatter(job, [columnSpec('positions', totals.precision, 3)]);
    this.attributes = {
      vertex: new Scatter(job, vertex),
      cell: new Scatter(job, cell),
      corner: new Scatter(job, corner),
    };
    this.order = keepsOrder ? { faceNumbers: numbers(), firstCorners: numbers() } : undefined;
  }

  /** @param owned Flags those that no earlier chunk held. */
  addVertices(mesh: Mesh, vertexNumbers: Uint32Array, owned: Uint8Array): void {
    const sources = indicesWhere(owned);
    const numbers = gatherRows(vertexNumbers, 1, sources);
    this.positions.add(numbers, [createAttribute('positions', 3, mesh.positions)], sources);
    this.attributes.vertex.add(numbers, mesh.vertexAttributes, sources);
  }

  addFaces(block: CellBlock, cornerSources: Int32Array, slotNumbers: Uint32Array): void {
    const { places, firstCorners } = placeFaces(cornerSources, slotNumbers, this.layout);
    const sources = firstCorners.map((corner) => corner / 3);
    this.attributes.cell.add(places, block.cellAttributes, sources);
    if (block.cornerAttributes.length > 0) {
      const [rows, corners] = placeCorners(places, firstCorners);
      this.attributes.corner.add(rows, block.cornerAttributes, corners);
    }
    if (!this.order) return;
    const own = block.cellNumbers ?? numberRange(this.faceCount, this.faceCount + places.length);
    this.faceCount += places.length;
    const numbers = Uint32Array.from(gatherRows(own, 1, sources));
    const starts = places.map(
      (place, i) => place * this.layout.cornerStride + ((3 - (firstCorners[i] % 3)) % 3),
    );
    this.order.faceNumbers.add(places, [createAttribute('numbers', 1, numbers)]);
    this.order.firstCorners.add(numbers, [createAttribute('numbers', 1, starts)]);
  }

  async finish(slotCount: number): Promise<Map<string, Table>> {
    const { vertexCount, cellCount, attributes } = this.totals;
    const places = slotCount * this.layout.facesPerSlot;
    const rowCounts = { vertex: vertexCount, cell: places, corner: 3 * places };
    const sections = new Map<string, Table>();
    sections.set('positions', (await this.positions.tables(vertexCount, 'vertex'))[0]);
    if (this.order) {
      sections.set('faceNumbers', (await this.order.faceNumbers.tables(places))[0]);
      sections.set('firstCorners', (await this.order.firstCorners.tables(cellCount, 'cell'))[0]);
    }
    for (const domain of DOMAINS) {
      const tables = await this.attributes[domain].tables(rowCounts[domain]);
      attributes[domain].forEach(({ name }, i) => {
        sections.set(attributeSection(domain, name), tables[i]);
      });
    }
    return sections;
  }
}
