import { CELL_TYPES, dimensionOf } from '@meshpipe/core/internal';
import { genusOf, type Survey } from '../survey/report.js';
import { blockBytes, cornersOf, facetsOf, sumOver, type Inventory } from './inventory.js';

/** What a mesh may have that some structure does not hold as it is. */
export type Trait =
  | 'polygons'
  | 'innerRings'
  | 'secondOrder'
  | 'nonManifold'
  | 'clashingEdges'
  | 'repeatedFaces'
  | 'collapsedFaces'
  | 'handles'
  | 'wires'
  | 'otherSolids'
  | 'looseFaces'
  | 'nonManifoldFaces';

/** The numbers that the cost of a structure depends on. A cell is one of the highest dimension. */
export interface Size {
  readonly dimension: number;
  /** The unused ones too. */
  readonly vertices: number;
  readonly cells: number;
  readonly corners: number;
  /** Of all cells, as a `Mesh` holds them. */
  readonly blockBytes: number;
  readonly tetrahedra: number;
  readonly quads: number;
  /** The faces of solids or the edges of faces; their corners; and how often a cell has one. */
  readonly facets: { readonly count: number; readonly corners: number; readonly uses: number };

  // Of the surface, or of the skin of the solids.
  /** Without the wires. */
  readonly edges: number;
  /** The sides of faces that have no twin: on borders, and on clashing and non-manifold edges. */
  readonly openSides: number;
  readonly boundaryLoops: number;
  /** The parts that hang together by edges. */
  readonly patches: number;
  /** l, c and a of the triangle-segment structure. */
  readonly wires: number;
  readonly fans: number;
  readonly wings: number;

  // Once the faces are triangulated.
  readonly triangles: number;
  readonly triangleEdges: number;
  /** Without the collapsed and the repeated ones. */
  readonly distinctTriangles: number;

  readonly has: Readonly<Record<Trait, boolean>>;
}

function traitsOf(survey: Survey, inventory: Inventory): Size['has'] {
  const { counts } = survey;
  const types = inventory.stocks().map(({ type }) => type);
  return {
    polygons: types.some((type) => dimensionOf(type) === 2 && type !== 'triangle'),
    innerRings: counts.innerRings > 0,
    secondOrder: types.some((type) => CELL_TYPES[type].linear !== type),
    nonManifold: counts.singularFans > 0,
    clashingEdges: counts.clashingEdge > 0,
    repeatedFaces: counts.repeatedFace > 0,
    collapsedFaces: counts.collapsedFace > 0,
    handles: (genusOf(survey).genus ?? 0) > 0,
    wires: counts.wire > 0,
    otherSolids: types.some((type) => dimensionOf(type) === 3 && type !== 'tetra'),
    looseFaces: counts.solids > 0 && counts.surfaceFaces > counts.boundaryFaces,
    nonManifoldFaces: counts.nonManifoldFace > 0,
  };
}

function facetsOfSolids({ counts }: Survey, inventory: Inventory): Size['facets'] {
  const { surfaceEdges, boundaryEdge, nonManifoldEdge, wings } = counts;
  const solids = inventory.stocks().filter(({ type }) => dimensionOf(type) === 3);
  // An inner facet is in two solids, so one of the skin must be counted once more.
  const onSkin = 2 * (surfaceEdges - nonManifoldEdge) - boundaryEdge + wings;
  return {
    count: counts.faces,
    corners: Math.ceil((sumOver(solids, (stock) => facetsOf(stock).corners) + onSkin) / 2),
    uses: sumOver(solids, (stock) => facetsOf(stock).count),
  };
}

export function sizeOf(survey: Survey, inventory: Inventory): Size {
  const { counts, classes } = survey;
  const { surfaceEdges: edges, innerRings } = counts;
  const stocks = inventory.stocks();
  const dimension = Math.max(0, ...stocks.map(({ type }) => dimensionOf(type)));
  const highest = stocks.filter(({ type }) => dimensionOf(type) === dimension);
  const cells = sumOver(highest, (stock) => stock.cells);
  const corners = sumOver(highest, cornersOf);
  const isSurface = dimension === 2;
  const triangles = isSurface ? corners - 2 * cells + 2 * innerRings : 0;
  const diagonals = isSurface ? triangles - cells + innerRings : 0;
  const edgesAsFacets = { count: edges, corners: 2 * edges, uses: corners };
  return {
    dimension,
    vertices: inventory.vertices,
    cells,
    corners,
    blockBytes: sumOver(stocks, blockBytes),
    quads: stocks.find(({ type }) => type === 'quad')?.cells ?? 0,
    tetrahedra: stocks.find(({ type }) => type === 'tetra')?.cells ?? 0,
    facets: dimension === 3 ? facetsOfSolids(survey, inventory) : edgesAsFacets,
    edges,
    openSides: counts.boundaryEdge + 2 * counts.clashingEdge + counts.wings,
    boundaryLoops: classes.loops.count,
    patches: classes.patches.count,
    wires: counts.wire,
    fans: counts.singularFans,
    wings: counts.wings,
    triangles,
    triangleEdges: edges + diagonals,
    distinctTriangles: Math.max(0, triangles - counts.collapsedFace - counts.repeatedFace),
    has: traitsOf(survey, inventory),
  };
}
