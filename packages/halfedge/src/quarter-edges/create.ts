import { MeshpipeError, flagsAt, reverseCells, type Mesh } from '@meshpipe/core/internal';
import { borderLoops } from '../circulators.js';
import { fromMesh, type FromMeshOptions } from '../convert.js';
import { NO_HALFEDGE, type Halfedge } from '../halfedge-mesh.js';
import type { PolygonMesh } from '../polygon-mesh.js';
import { facesOf, isFaceBlock } from '../surface/faces.js';
import { checkManifold } from '../surface/verdict.js';
import { Loops, rotateBack, type Quarter, type QuarterLevel } from './loops.js';
import { QuarterEdges } from './quarter-edges.js';

const LEVELS: readonly QuarterLevel[] = ['minimal', 'indexed', 'full'];

export interface QuarterEdgeOptions extends FromMeshOptions {
  /** 16, 32 or 48 bytes an edge. Default: `indexed`. */
  readonly level?: QuarterLevel;
  /** Turns faces over to agree with their neighbours, as `checkManifold` proposes. */
  readonly orient?: boolean;
}

/** As one block of polygons, so that the faces keep their numbers. */
function oriented(mesh: Mesh): Mesh {
  const { flips, twistedEdges } = checkManifold(mesh);
  if (twistedEdges.length > 0) {
    const edge = `the edge between vertices ${twistedEdges[0].join(' and ')}`;
    throw new MeshpipeError('input', `the surface is not orientable: it twists at ${edge}`);
  }
  const faces = { ...facesOf(mesh), type: 'polygon' as const, typeCodes: undefined };
  const flags = flagsAt(Uint32Array.from(flips), faces.offsets.length - 1);
  const others = mesh.cells.filter((block) => !isFaceBlock(block));
  return { ...mesh, cells: [...others, reverseCells(faces, flags)] };
}

/** Halfedges 2e and 2e + 1 are quarters 4e and 4e + 2. */
const along = (h: Halfedge): Quarter => (2 * h) as Quarter;
const fromFace = (h: Halfedge): Quarter => rotateBack(along(h));

function linkQuarters(polygons: PolygonMesh): Int32Array {
  const nexts = new Int32Array(2 * polygons.halfedgeSlots);
  for (let h = 0 as Halfedge; h < polygons.halfedgeSlots; h++) {
    nexts[along(h)] = along(polygons.twin(polygons.previous(h)));
    nexts[fromFace(h)] = fromFace(polygons.next(h));
  }
  return nexts;
}

/**
 * The faces of a mesh as quarter edges, numbered as by `fromMesh`. The holes follow the faces.
 * @throws MeshpipeError naming the first fault that the options do not mend.
 */
export function createQuarterEdges(mesh: Mesh, options: QuarterEdgeOptions = {}): QuarterEdges {
  const { level = 'indexed', orient = false } = options;
  if (!LEVELS.includes(level)) {
    throw new MeshpipeError('usage', `level must be one of ${LEVELS.join(', ')}, not "${level}"`);
  }
  const polygons = fromMesh(orient ? oriented(mesh) : mesh, options);
  const { vertexSlots, faceSlots, positions } = polygons;
  const borders = [...borderLoops(polygons)];
  const holeEnd = faceSlots + borders.length;
  const loops = new Loops(linkQuarters(polygons), vertexSlots, holeEnd, level);
  for (let vertex = 0; vertex < vertexSlots; vertex++) {
    const h = polygons.halfedgeOfVertex(vertex);
    if (h !== NO_HALFEDGE) loops.claim(along(h), vertex);
  }
  for (let face = 0; face < holeEnd; face++) {
    const h = face < faceSlots ? polygons.halfedgeOfFace(face) : borders[face - faceSlots];
    loops.claim(fromFace(h), face);
  }
  return new QuarterEdges({ loops, positions, firstHole: faceSlots, holeEnd });
}
