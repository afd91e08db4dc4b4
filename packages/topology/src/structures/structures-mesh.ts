import type { Mesh } from '@meshpipe/core/internal';
import type { Survey } from '../survey/report.js';
import { surveyMesh } from '../survey/topology-mesh.js';
import { STRUCTURES, type Structure } from './catalogue.js';
import { Inventory } from './inventory.js';
import { publishedCosts, type PublishedCost } from './published.js';
import { sizeOf, type Size, type Trait } from './size.js';

export interface StructuresOptions {
  /** Add `published`: what the papers' own models give for this mesh. */
  readonly published?: boolean;
}

export interface StructureCost {
  readonly name: string;
  /** Without positions and attributes. */
  readonly bytes: number;
  /** False if `bytes` is an estimate. */
  readonly exact: boolean;
  /** What this mesh has that the structure would cut up, part or leave out. */
  readonly changes: readonly Trait[];
}

/** docs/structures.md defines each key. */
export interface StructuresReport {
  readonly vertices: number;
  /** Those of the highest dimension. */
  readonly cells: number;
  /** The edges of no face, the fans at singular vertices, and the faces on non-manifold edges. */
  readonly wires: number;
  readonly fans: number;
  readonly wings: number;
  readonly positionBytes: number;
  /** Those that take this kind of mesh. */
  readonly structures: readonly StructureCost[];
  readonly published?: readonly PublishedCost[];
}

function costOf(structure: Structure, size: Size): StructureCost {
  const { name, changes = [], blurredBy = [], isEstimate } = structure;
  const isHere = (trait: Trait): boolean => size.has[trait];
  return {
    name,
    bytes: structure.bytes(size),
    exact: !isEstimate && !blurredBy.some(isHere),
    changes: changes.filter(isHere),
  };
}

export function reportCosts(
  survey: Survey,
  inventory: Inventory,
  { published = false }: StructuresOptions,
): StructuresReport {
  const size = sizeOf(survey, inventory);
  const { vertices, cells, wires, fans, wings } = size;
  return {
    vertices,
    cells,
    wires,
    fans,
    wings,
    positionBytes: 3 * inventory.bytesPerCoordinate * vertices,
    structures: STRUCTURES.filter((one) => one.takes(size)).map((one) => costOf(one, size)),
    ...(published && { published: publishedCosts(size) }),
  };
}

/**
 * What each of meshpipe's data structures would cost for a mesh. It builds none of them.
 *
 * @example const [{ name, bytes }] = structuresMesh(mesh).structures;
 */
export function structuresMesh(mesh: Mesh, options: StructuresOptions = {}): StructuresReport {
  const survey = surveyMesh(mesh);
  const inventory = new Inventory();
  inventory.add(mesh);
  return reportCosts(survey, inventory, options);
}
