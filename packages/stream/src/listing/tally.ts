import {
  CELL_TYPES,
  CELL_TYPE_NAMES,
  EMPTY_BOUNDS,
  blockLength,
  boundsOf,
  countVertices,
  precisionOf,
  specOf,
  uniteBounds,
  uniteSpecs,
  type Attribute,
  type AttributeDomain,
  type AttributeSpec,
  type CellType,
  type Cells,
  type Mesh,
  type Precision,
  type Vertices,
} from '@meshpipe/core/internal';
import type { MeshTotals } from './listing.js';

/** Adds up the totals of a mesh that comes in parts. */
export class Tally {
  vertexCount = 0;
  cellCount = 0;
  private cornerCount = 0;
  private readonly countOfCode = new Float64Array(256);
  private bounds = EMPTY_BOUNDS;
  private precision: Precision | undefined;
  private readonly attributes: Record<AttributeDomain, AttributeSpec[]> = {
    vertex: [],
    cell: [],
    corner: [],
  };

  /** @param repeated How many of them were counted before. */
  addVertices(vertices: Vertices, repeated = 0): void {
    const count = countVertices(vertices);
    // An empty part decides the precision only until a filled one comes.
    if (this.vertexCount === 0 || (count > 0 && this.precision === 'float32')) {
      this.precision = precisionOf(vertices);
    }
    this.vertexCount += count - repeated;
    this.bounds = uniteBounds(this.bounds, boundsOf(vertices.positions));
    this.addAttributes('vertex', vertices.vertexAttributes);
  }

  addCells(cells: Cells): void {
    const { type, typeCodes = [] } = cells;
    if (blockLength(cells) === 0) return;
    this.cellCount += blockLength(cells);
    this.cornerCount += cells.indices.length;
    if (type !== 'mixed') this.countOfCode[CELL_TYPES[type].code] += blockLength(cells);
    for (let cell = 0; cell < typeCodes.length; cell++) this.countOfCode[typeCodes[cell]]++;
    this.addAttributes('cell', cells.cellAttributes);
    this.addAttributes('corner', cells.cornerAttributes);
  }

  addMesh(mesh: Mesh, repeatedVertices = 0): void {
    this.addVertices(mesh, repeatedVertices);
    for (const block of mesh.cells) this.addCells(block);
  }

  totals(): MeshTotals {
    const cellCounts: Partial<Record<CellType, number>> = {};
    for (const type of CELL_TYPE_NAMES) {
      const count = this.countOfCode[CELL_TYPES[type].code];
      if (count > 0) cellCounts[type] = count;
    }
    const { vertexCount, cellCount, cornerCount, bounds, precision = 'float64' } = this;
    const attributes = { ...this.attributes };
    return { vertexCount, cellCount, cornerCount, cellCounts, bounds, precision, attributes };
  }

  private addAttributes(domain: AttributeDomain, attributes: readonly Attribute[]): void {
    this.attributes[domain] = uniteSpecs(this.attributes[domain], attributes.map(specOf));
  }
}
