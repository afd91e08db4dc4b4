import {
  CELL_TYPES,
  MeshpipeError,
  NONE,
  cellTypesIn,
  concatCells,
  cornerOffsets,
  countVertices,
  type CellBatch,
  type Mesh,
} from '@meshpipe/core/internal';
import { sequenceOfDimension } from './cell-sequence.js';
import { localEntities } from './local-entities.js';
import { checkOrdering, topDimension, type Ordering } from './reference-cells.js';
import { intersect, transpose, type Relation } from './relation.js';
import { asPolygons, countRows, keysOf, numberRows, selectRows, type Rows } from './rows.js';

export interface IncidenceOptions {
  /** Default: `native`. */
  readonly ordering?: Ordering;
}

/** The faces of a volume as cells, whose edges then come in the order of the convention. */
export function facesAsCells(faces: Rows, ordering: Ordering): CellBatch {
  const polygons = asPolygons(faces);
  return ordering === 'ufc' ? { ...polygons, type: 'triangle', offsets: undefined } : polygons;
}

/** What two entities of one dimension must share to be incident: a vertex or, for two of those, a cell. */
export const sharedDimension = (dimension: number, top: number): number =>
  dimension === 0 ? top : 0;

/** Whether the corners are each cell's vertices, once each. A table then needs no copy of them. */
function listsItsVertices({ type }: CellBatch): boolean {
  return type !== 'mixed' && type !== 'polyhedron' && CELL_TYPES[type].linear === type;
}

/** The entity that has the vertices of each of `rows`, or NONE. */
export function findEntities(entities: Rows, rows: Rows): Int32Array {
  const { offsets = entities.offsets, indices } = concatCells([entities, rows].map(asPolygons));
  const count = countRows(entities);
  const found = new Int32Array(numberRows(keysOf({ offsets, indices })).numbers.subarray(count));
  return found.map((entity) => (entity < count ? entity : NONE));
}

/**
 * The entities of a mesh and the relations between them, each computed when it is first asked for.
 *
 * The *cells* are those of the highest dimension, in their source's order. Edges and faces are
 * numbered by first appearance in them. The mesh's lower cells are markers: see `meshFunctionOf`.
 */
export class Incidence {
  readonly mesh: Mesh;
  /** That of the cells, from 0 for a cloud to 3. */
  readonly dimension: number;
  readonly ordering: Ordering;
  /** By `4 * from + to`. An empty relation is there too, once it is computed. */
  private readonly relations = new Map<number, Relation>();

  constructor(mesh: Mesh, { ordering = 'native' }: IncidenceOptions = {}) {
    const types = cellTypesIn(mesh);
    checkOrdering(ordering, types);
    this.mesh = mesh;
    this.dimension = topDimension(types);
    this.ordering = ordering;
  }

  /** The bytes of the positions and of the relations so far. */
  get byteLength(): number {
    let bytes = this.mesh.positions.byteLength;
    for (const { offsets, indices } of this.relations.values()) {
      bytes += offsets.byteLength + indices.byteLength;
    }
    return bytes;
  }

  count(dimension: number): number {
    return dimension === 0 ? countVertices(this.mesh) : countRows(this.relation(dimension, 0));
  }

  /**
   * Downwards, a row is in the local order of its entity, and otherwise it ascends. Two entities of
   * one dimension are incident if they share a vertex, and two vertices if they share a cell.
   */
  relation(from: number, to: number): Relation {
    this.check(from);
    this.check(to);
    let relation = this.relations.get(4 * from + to);
    if (!relation) this.relations.set(4 * from + to, (relation = this.compute(from, to)));
    return relation;
  }

  /** For each cell, those that share a facet with it. Computed at each call. */
  facetNeighbors(): Relation {
    return this.neighbors(this.dimension, Math.max(0, this.dimension - 1));
  }

  /** For each vertex, those that an edge joins it to. Computed at each call. */
  edgeNeighbors(): Relation {
    return this.neighbors(0, Math.min(1, this.dimension));
  }

  /** Iterates over the entities of a dimension. */
  *entities(dimension: number): Generator<number> {
    for (let entity = 0, count = this.count(dimension); entity < count; entity++) yield entity;
  }

  /** One row of `relation(from, to)`, to iterate over. It is a view, not a copy. */
  incident(from: number, entity: number, to: number): Uint32Array {
    const { offsets, indices } = this.relation(from, to);
    if (!Number.isInteger(entity) || entity < 0 || entity + 1 >= offsets.length) {
      throw new MeshpipeError('usage', `there is no entity ${entity} of dimension ${from}`);
    }
    return indices.subarray(offsets[entity], offsets[entity + 1]);
  }

  private check(dimension: number): void {
    if (Number.isInteger(dimension) && dimension >= 0 && dimension <= this.dimension) return;
    const fault = `a mesh of dimension ${this.dimension} has no entities of dimension ${dimension}`;
    throw new MeshpipeError('usage', fault);
  }

  private compute(from: number, to: number): Relation {
    const { dimension: top, ordering } = this;
    if (from === to) return this.neighbors(from, sharedDimension(from, top));
    if (from < to) return transpose(this.relation(to, from), this.count(from));
    if (from === top) return this.build(to);
    if (to === 0) {
      this.relation(top, from);
      return this.relation(from, 0);
    }
    const cells = facesAsCells(this.relation(2, 0), ordering);
    const { starts, rows } = localEntities({ cells, dimension: 1, ordering });
    return { offsets: starts, indices: new Uint32Array(findEntities(this.relation(1, 0), rows)) };
  }

  /** Gives the relation from the cells to a dimension, and stores that from there to the vertices. */
  private build(dimension: number): Relation {
    const cells = sequenceOfDimension(this.mesh, this.dimension);
    if (dimension === 0 && this.ordering === 'native' && listsItsVertices(cells)) {
      return { offsets: cornerOffsets(cells), indices: cells.indices as Uint32Array };
    }
    const { starts, rows } = localEntities({ cells, dimension, ordering: this.ordering });
    if (dimension === 0) return { offsets: starts, indices: rows.indices as Uint32Array };
    const { numbers, firsts } = numberRows(keysOf(rows));
    this.relations.set(4 * dimension, selectRows(rows as Relation, firsts));
    return { offsets: starts, indices: numbers };
  }

  private neighbors(dimension: number, shared: number): Relation {
    if (dimension !== shared) {
      return intersect(this.relation(dimension, shared), this.relation(shared, dimension));
    }
    return { offsets: new Uint32Array(this.count(0) + 1), indices: new Uint32Array(0) };
  }
}
