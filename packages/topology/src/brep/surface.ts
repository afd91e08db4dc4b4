// From the user's mesh to the bare triangles that the survey works on.
import {
  blockLength,
  countCells,
  createBlock,
  dimensionOf,
  findAttribute,
  findBlock,
  numberRange,
  scratchAttribute,
  scratchName,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { triangulateMesh } from '@meshpipe/geometry/internal';
import type { BrepSettings } from './options.js';

/** A triangle's traits are its label, and the materials behind and in front of it. */
export const TRAIT = { label: 0, back: 1, front: 2, width: 3 } as const;
/** The material beyond the skin. */
export const OUTSIDE = -Infinity;
const TRAITS = 'traits';

/** The mesh with its faces as one block of triangles, and no other cells. Vertices stay. */
export function triangulated(mesh: Mesh): Mesh {
  const triangles = findBlock(triangulateMesh(mesh), 'triangle');
  const isEmpty = !triangles || blockLength(triangles) === 0;
  return { ...mesh, cells: isEmpty ? [] : [{ ...triangles, cellNumbers: undefined }] };
}

export function countOtherCells(mesh: Mesh): number {
  return countCells({ ...mesh, cells: mesh.cells.filter(({ type }) => dimensionOf(type) !== 2) });
}

export function trianglesOf(mesh: Mesh): CellBlock {
  return mesh.cells[0] ?? createBlock('triangle', []);
}

/** Empty if neither labels nor materials count. */
export function traitsOf(triangles: CellBlock): Float64Array {
  const traits = findAttribute(triangles.cellAttributes, scratchName(TRAITS));
  return (traits?.values as Float64Array | undefined) ?? new Float64Array(0);
}

function readTraits(triangles: CellBlock, settings: BrepSettings): Float64Array {
  const traits = new Float64Array(TRAIT.width * blockLength(triangles));
  const names = [settings.label, ...(settings.knowsMaterials ? settings.materials : [])];
  names.forEach((name, trait) => {
    const attribute = name && findAttribute(triangles.cellAttributes, name);
    if (!attribute) return;
    const { values, size } = attribute;
    for (let at = trait, from = 0; at < traits.length; at += TRAIT.width, from += size) {
      traits[at] = values[from] || 0;
    }
  });
  for (let at = 0; at < traits.length && settings.knowsMaterials; at += TRAIT.width) {
    if (traits[at + TRAIT.front] === traits[at + TRAIT.back]) traits[at + TRAIT.front] = OUTSIDE;
  }
  return traits;
}

/** A triangulated mesh with only what the survey needs, and its triangles numbered from `first`. */
export function surveyedPart(mesh: Mesh, first: number, settings: BrepSettings): Mesh {
  const hasTraits = settings.label !== undefined || settings.knowsMaterials;
  const cells = mesh.cells.map((triangles) => ({
    ...createBlock('triangle', triangles.indices),
    cellNumbers: numberRange(first, first + blockLength(triangles)),
    cellAttributes: hasTraits
      ? [scratchAttribute(TRAITS, TRAIT.width, readTraits(triangles, settings))]
      : [],
  }));
  return { ...mesh, vertexAttributes: [], cells };
}
