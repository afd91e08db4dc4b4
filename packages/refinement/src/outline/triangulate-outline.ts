import {
  NONE,
  blockLength,
  countVertices,
  createBlock,
  gatherOrZero,
  gatherRows,
  indicesWhere,
  joinBlocks,
  keepVertices,
  usedVertexFlags,
  validateMesh,
  type CellBlock,
  type Mesh,
} from '@meshpipe/core/internal';
import { planarCoordinates } from '../delaunay/triangulate-points.js';
import { Triangulation } from '../triangulation/triangulation.js';
import { freePlainEdges, inheritCorners, lineCells, type Constrained } from './cells.js';
import { Constrainer, type ConstrainOptions } from './constrain.js';
import { findDomain } from './domain.js';
import { withSeedLabels } from './labels.js';
import { roundingReach, triangulateMerged } from './merge-points.js';
import { outerAreas, readOutline } from './outline.js';
import { refuseFolds } from './refusals.js';
import { coveringPolygons } from './regions.js';
import { withCrossings, withPointsAsVertices } from './vertices.js';

export interface OutlineOptions {
  /** Mesh the whole convex hull but for its holes, and not only what the outline encloses. */
  readonly convexHull?: boolean;
  /** Put a vertex where segments cross. Without it, they are refused. */
  readonly splitCrossings?: boolean;
  readonly onWarning?: (message: string) => void;
}

export interface OutlineReport {
  readonly triangles: number;
  /** Points that repeat another, exactly or but for rounding. */
  readonly mergedPoints: number;
  /** Vertices that were added where segments cross. */
  readonly crossings: number;
}

interface Hull extends Constrained {
  /** The vertex that stands for each point of the input. */
  readonly vertexOf: Uint32Array;
  readonly crossedSegments: Uint32Array;
  /** For each face, from `coveringPolygons`. */
  readonly polygonOf: Int32Array;
}

/** The constrained Delaunay triangulation of the whole convex hull. */
function triangulateHull(source: Mesh, makeRoom: ConstrainOptions['makeRoom']): Hull {
  const outline = readOutline(source);
  const xy = planarCoordinates(source.positions);
  const areas = outerAreas(outline, xy);
  refuseFolds(outline, source.positions, areas);
  const reach = roundingReach(xy, outline.ends);
  const { triangles, vertexOf } = triangulateMerged(xy, reach);
  const mesh = new Triangulation(xy, triangles);
  const constrainer = new Constrainer(mesh, outline, { reach, makeRoom });
  constrainer.insertAll(vertexOf);
  const { lists, crossedSegments } = constrainer;
  const polygonOf = coveringPolygons(mesh, lists, outline, areas);
  freePlainEdges({ mesh, outline, lists }, polygonOf);
  return { mesh, outline, lists, vertexOf, crossedSegments: crossedSegments.view(), polygonOf };
}

/** The lines, if any are needed, and then the triangles. */
function cellsOfDomain(hull: Hull, source: Mesh, options: OutlineOptions): CellBlock[] {
  const { mesh, outline } = hull;
  const { polygons } = outline;
  const { convexHull = false, onWarning } = options;
  const seeds = source.metadata?.seeds ?? [];
  const hasPolygons = blockLength(polygons) > 0;
  const domain = findDomain(mesh, {
    seeds,
    polygonOf: hasPolygons ? hull.polygonOf : undefined,
    convexHull,
  });
  if (domain.isUnenclosed && outline.ends.length > 0) {
    onWarning?.('the lines enclose no area, so the convex hull is meshed, as with --convex-hull');
  }

  const faces = indicesWhere(domain.isInside);
  const indices = new Uint32Array(gatherRows(mesh.origins, 3, faces));
  const polygonOf = gatherRows(hull.polygonOf, 1, faces);
  const cellAttributes = withSeedLabels(
    gatherOrZero(polygons.cellAttributes, polygonOf),
    seeds,
    gatherRows(domain.seedOf, 1, faces),
  );
  const cornerAttributes = inheritCorners(polygons, hull.vertexOf, indices, polygonOf);
  if (!cornerAttributes) {
    onWarning?.('corner attributes are left out, since some triangles have corners that are new');
  }
  const triangleOf = new Int32Array(mesh.faceSlots).fill(NONE);
  faces.forEach((face, triangle) => (triangleOf[face] = triangle));
  return joinBlocks([
    {
      ...createBlock('triangle', indices),
      cellAttributes,
      cornerAttributes: cornerAttributes ?? [],
    },
    lineCells(hull, triangleOf, cellAttributes),
  ]);
}

function warnOfLostPoints(vertexOf: Uint32Array, isUsed: Uint8Array, options: OutlineOptions) {
  const lost = vertexOf.filter((vertex, point) => vertex === point && !isUsed[point]).length;
  if (lost === 0) return;
  const points = lost === 1 ? '1 point is' : `${lost} points are`;
  options.onWarning?.(
    options.convexHull
      ? `${points} in holes, and left out`
      : `${points} in holes or outside the outline, and left out; --convex-hull keeps the outside`,
  );
}

/** @param makeRoom Told of crossings before they take memory. */
export function meshOutline(
  input: Mesh,
  options: OutlineOptions,
  makeRoom: (crossings: number) => void = () => undefined,
): { mesh: Mesh; report: OutlineReport } {
  const source = withPointsAsVertices(input);
  const hull = triangulateHull(source, options.splitCrossings ? makeRoom : undefined);
  const { vertexOf, crossedSegments } = hull;
  const result = {
    ...withCrossings(source, hull.mesh, hull.outline.ends, crossedSegments),
    cells: cellsOfDomain(hull, source, options),
    metadata: source.metadata,
  };
  const isUsed = usedVertexFlags(result);
  warnOfLostPoints(vertexOf, isUsed, options);
  const report = {
    triangles: blockLength(result.cells[result.cells.length - 1]),
    mergedPoints: vertexOf.filter((vertex, point) => vertex !== point).length,
    crossings: crossedSegments.length,
  };
  return { mesh: keepVertices(result, isUsed).mesh, report };
}

/**
 * The constrained Delaunay triangulation of a mesh's lines, polygons and loose points, by x and y.
 * Triangles run counter-clockwise and have the attributes of their polygon, or the `label` of their
 * region's seed. A segment comes back as a line if it has a marker or lies within one label.
 */
export function triangulateOutline(mesh: Mesh, options: OutlineOptions = {}): Mesh {
  validateMesh(mesh);
  return countVertices(mesh) === 0 ? mesh : meshOutline(mesh, options).mesh;
}
