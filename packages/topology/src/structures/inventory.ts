import {
  CELL_TYPES,
  SOLID_FACES,
  blockLength,
  countVertices,
  countWhere,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';

/** All cells of one type. */
export interface Stock {
  readonly type: CellType;
  cells: number;
  /** With second-order nodes, and for a polyhedron face by face. */
  nodes: number;
  /** The inner rings of polygons, or the faces of polyhedra after their first. */
  furtherLoops: number;
}

/** What can be counted with no look at how the cells meet. */
export class Inventory {
  vertices = 0;
  bytesPerCoordinate = 0;
  private readonly byType = new Map<CellType, Stock>();

  /** @param ownVertices Those of its vertices that no other part counts. */
  add(mesh: Mesh, ownVertices = countVertices(mesh)): void {
    this.vertices += ownVertices;
    if (countVertices(mesh) > 0) this.bytesPerCoordinate = mesh.positions.BYTES_PER_ELEMENT;
    for (const block of mesh.cells) {
      if (blockLength(block) === 0) continue;
      const { type, indices, loopStarts } = block;
      const stock = this.byType.get(type) ?? { type, cells: 0, nodes: 0, furtherLoops: 0 };
      stock.cells += blockLength(block);
      stock.nodes += indices.length;
      stock.furtherLoops += loopStarts ? countWhere(loopStarts) : 0;
      this.byType.set(type, stock);
    }
  }

  stocks(): Stock[] {
    return [...this.byType.values()];
  }
}

export function sumOver(stocks: readonly Stock[], valueOf: (stock: Stock) => number): number {
  return stocks.reduce((sum, stock) => sum + valueOf(stock), 0);
}

export function cornersOf({ type, cells, nodes, furtherLoops }: Stock): number {
  if (type === 'polygon') return nodes;
  // Euler's formula, for cells without handles.
  if (type === 'polyhedron') return nodes / 2 + cells - furtherLoops;
  return cells * CELL_TYPES[CELL_TYPES[type].linear].corners;
}

/** Of solids: their facets, and the corners of those, cell by cell. */
export function facetsOf({ type, cells, nodes, furtherLoops }: Stock): {
  count: number;
  corners: number;
} {
  if (type === 'polyhedron') return { count: cells + furtherLoops, corners: nodes };
  const faces = SOLID_FACES[CELL_TYPES[type].linear as keyof typeof SOLID_FACES];
  return { count: cells * faces.length, corners: cells * faces.flat().length };
}

/** Of the arrays of a `CellBlock`. */
export function blockBytes({ type, cells, nodes, furtherLoops }: Stock): number {
  const offsets = CELL_TYPES[type].corners === 0 ? cells + 1 : 0;
  return 4 * (nodes + offsets) + (furtherLoops > 0 ? nodes : 0);
}
