import {
  MeshpipeError,
  NONE,
  allocate,
  allocateLike,
  createAttribute,
  dimensionOf,
  faceCode,
  findAttribute,
  gatherRows,
  indicesWhere,
  joinBlocks,
  scatterRows,
  splitByType,
  withoutNumbers,
  type Attribute,
  type CellBatch,
  type CellBlock,
  type Mesh,
  type ScalarType,
  type TypedArray,
} from '@meshpipe/core/internal';
import { sequenceOfDimension } from './cell-sequence.js';
import { findEntities, type Incidence } from './incidence.js';
import { localEntities } from './local-entities.js';
import { asPolygons, selectRows } from './rows.js';

/** A value for each entity of one dimension. */
export interface MeshFunction {
  readonly dimension: number;
  readonly values: TypedArray;
}

/** Zero everywhere. */
export function createMeshFunction(
  incidence: Incidence,
  dimension: number,
  type: ScalarType = 'int32',
): MeshFunction {
  return { dimension, values: allocate(type, incidence.count(dimension)) };
}

/** The attributes and then `added`, which replace any of their names. */
export function replacing(attributes: readonly Attribute[], added: Attribute[]): Attribute[] {
  return [...attributes.filter(({ name }) => !findAttribute(added, name)), ...added];
}

/**
 * An attribute of the vertices or of the cells, or the marks that line and face cells put on the
 * edges and faces that they lie on. It is zero where nothing gives it a value.
 */
export function meshFunctionOf(
  incidence: Incidence,
  dimension: number,
  name = 'label',
): MeshFunction {
  const { mesh } = incidence;
  const count = incidence.count(dimension);
  const cells = sequenceOfDimension(mesh, dimension);
  const source = findAttribute(dimension ? cells.cellAttributes : mesh.vertexAttributes, name);
  if (!source) return createMeshFunction(incidence, dimension);
  if (source.size !== 1) {
    throw new MeshpipeError('usage', `"${name}" has ${source.size} values to a row, and not one`);
  }
  if (dimension === 0 || dimension === incidence.dimension) {
    return { dimension, values: source.values.slice() };
  }
  const marked = localEntities({ cells, dimension }).rows;
  const entities = findEntities(incidence.relation(dimension, 0), marked);
  const found = indicesWhere(Uint8Array.from(entities, (entity) => Number(entity !== NONE)));
  const values = allocateLike(source.values, count);
  const targets = new Uint32Array(gatherRows(entities, 1, found));
  scatterRows(gatherRows(source.values, 1, found), 1, targets, values);
  return { dimension, values };
}

function markerCells(incidence: Incidence, { dimension, values }: MeshFunction, name: string) {
  const marked = indicesWhere(Uint8Array.from(values, (value) => Number(value !== 0)));
  const rows = selectRows(incidence.relation(dimension, 0), marked);
  const { offsets } = rows;
  return {
    ...asPolygons(rows),
    type: 'mixed',
    typeCodes: Uint8Array.from(marked, (_, row) => faceCode(offsets[row + 1] - offsets[row])),
    cellAttributes: [createAttribute(name, 1, gatherRows(values, 1, marked))],
  } satisfies CellBatch;
}

/**
 * The inverse of `meshFunctionOf`. For edges and faces, each one whose value is not zero becomes a
 * cell, and these replace the mesh's cells of that dimension.
 */
export function withMeshFunction(incidence: Incidence, given: MeshFunction, name = 'label'): Mesh {
  const { mesh } = incidence;
  const { dimension, values } = given;
  const count = incidence.count(dimension);
  if (values.length !== count) {
    throw new MeshpipeError('usage', `the function has ${values.length} values, and not ${count}`);
  }
  const added = [createAttribute(name, 1, values)];
  if (dimension === 0)
    return { ...mesh, vertexAttributes: replacing(mesh.vertexAttributes, added) };
  const others = mesh.cells.filter(({ type }) => dimensionOf(type) !== dimension);
  const withCells = (cells: CellBatch): Mesh => ({
    ...mesh,
    cells: joinBlocks([...others, ...(splitByType(cells) as CellBlock[])]),
  });
  if (dimension < incidence.dimension) {
    return withoutNumbers(withCells(markerCells(incidence, given, name)));
  }
  const cells = sequenceOfDimension(mesh, dimension);
  return withCells({ ...cells, cellAttributes: replacing(cells.cellAttributes, added) });
}
