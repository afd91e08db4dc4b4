// Which cells of a mesh have the labels, and in which attribute.
import {
  MeshpipeError,
  createBlock,
  dimensionOf,
  findAttribute,
  findBlock,
  type AttributeSpec,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@meshpipe/core/internal';
import { Simplices } from './cells/simplices.js';

/** Readers give materials and regions these names. */
const USUAL_NAMES = ['label', 'material'];

export interface Layout {
  readonly type: 'triangle' | 'tetra';
  readonly attribute: string;
}

function chooseType(types: readonly CellType[]): Layout['type'] {
  const dimension = Math.max(2, ...types.map(dimensionOf));
  const type = dimension === 2 ? 'triangle' : 'tetra';
  const other = types.find((one) => dimensionOf(one) === dimension && one !== type);
  if (!other && (types.length === 0 || types.includes(type))) return type;
  const fault = `it has cells of type ${other ?? types[0]}`;
  throw new MeshpipeError('input', `the mesh must be of triangles or of tetrahedra, and ${fault}`);
}

function chooseAttribute(specs: readonly AttributeSpec[], wanted?: string): string {
  const scalars = specs.filter(({ size }) => size === 1);
  const labels = scalars.filter(({ blend }) => blend === 'inherit');
  const usual = USUAL_NAMES.map((name) => findAttribute(scalars, name)).find(Boolean);
  const only = labels.length === 1 ? labels[0] : undefined;
  const found = wanted === undefined ? (usual ?? only) : findAttribute(scalars, wanted);
  if (found) return found.name;
  const names = scalars.map(({ name }) => name).join(', ');
  if (!names) throw new MeshpipeError('input', 'the cells of this mesh have no labels');
  const fault =
    wanted === undefined
      ? 'it is not clear which attribute has the labels'
      : `the cells have no labels called ${wanted}`;
  throw new MeshpipeError('input', `${fault}; choose among ${names} with --attribute`);
}

/** A mesh without cells needs no labels. */
export function chooseLayout(
  types: readonly CellType[],
  cellAttributes: readonly AttributeSpec[],
  wanted?: string,
): Layout {
  const type = chooseType(types);
  if (types.length === 0) return { type, attribute: wanted ?? USUAL_NAMES[0] };
  return { type, attribute: chooseAttribute(cellAttributes, wanted) };
}

export function blockOf(mesh: Mesh, { type }: Layout): CellBlock {
  return findBlock(mesh, type) ?? createBlock(type, []);
}

export function cornersPerCell({ type }: Layout): number {
  return type === 'triangle' ? 3 : 4;
}

export function simplicesOf(mesh: Mesh, layout: Layout): Simplices {
  return new Simplices(mesh.positions, blockOf(mesh, layout).indices, cornersPerCell(layout));
}

/** A copy. Where the cells lack the attribute, it reads as zero. */
export function labelsOf(mesh: Mesh, layout: Layout): Float64Array {
  const { cellAttributes, indices } = blockOf(mesh, layout);
  const labels = new Float64Array(indices.length / cornersPerCell(layout));
  labels.set(findAttribute(cellAttributes, layout.attribute)?.values ?? []);
  const odd = labels.find((label) => !Number.isFinite(label));
  if (odd === undefined) return labels;
  throw new MeshpipeError('input', `a cell's ${layout.attribute} is ${odd}, which is no label`);
}
