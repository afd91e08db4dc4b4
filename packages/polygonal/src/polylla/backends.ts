// The structure that the phases walk. What comes before and after them reads and writes attributes,
// and so knows halfedges as the corners of a block: those of `TriangleHalfedges`.
import {
  Embedding,
  rotationsOfHalfedges,
  takeTour,
  wordsOf,
  type Tour,
} from '@meshpipe/compact-codecs/internal/pemb';
import { gatherRows, invertOrder, scatterRows } from '@meshpipe/core/internal';
import { faceOf } from '@meshpipe/directed-edge';
import { NO_HALFEDGE, isBorder, type Halfedge, type HalfedgeMesh } from '@meshpipe/halfedge';
import { FIXED, labelEdges, type Labelled } from './edge-classes.js';
import type { Polygons } from './tracer.js';

export interface Backend {
  readonly walked: Labelled;
  /** Labels the edges of both structures. @returns The seeds as corners, ascending. */
  label(longest: Uint8Array): Int32Array;
  halfedgesAt(corners: Int32Array): Int32Array;
  /** Copies the repair's classes to the corners. @returns The polygons, with corners for sides. */
  finish(polygons: Polygons): Polygons;
}

export function plainBackend(plain: Labelled): Backend {
  return {
    walked: plain,
    label: (longest) => labelEdges(plain, longest),
    halfedgesAt: (corners) => corners,
    finish: (polygons) => polygons,
  };
}

/** A PEMB has a vertex for each fan, and a walk must know when it meets a pinched one again. */
class WithSourceVertices extends Embedding {
  override readonly vertexSlots: number;
  private readonly sources: Int32Array;

  constructor(tour: Tour, source: HalfedgeMesh) {
    super(tour.counts, wordsOf(tour));
    this.vertexSlots = source.vertexSlots;
    this.sources = tour.ofVertices.map((corner) => source.origin(corner as Halfedge));
  }

  override origin(h: Halfedge): number {
    return this.sources[super.origin(h)];
  }

  /** It searches, since no phase asks. */
  override halfedgeOfVertex(vertex: number): Halfedge {
    const fan = this.sources.indexOf(vertex);
    return fan < 0 ? NO_HALFEDGE : super.halfedgeOfVertex(fan);
  }
}

/** The half of a terminal edge that the plain structure seeds: of an inner one, the later. */
function plainSeed({ mesh, classes }: Labelled, corner: Halfedge): number {
  const twin = mesh.twin(corner);
  return classes[corner] & FIXED || isBorder(mesh, twin) ? corner : Math.max(corner, twin);
}

const asRows = ({ buffer, byteOffset, length }: Int32Array): Uint32Array =>
  new Uint32Array(buffer, byteOffset, length);

/** Triangles that overlap can form a handle, which no PEMB holds. They get the plain backend. */
export function compactBackend(plain: Labelled): Backend {
  const { mesh, positions } = plain;
  const tour = takeTour(rotationsOfHalfedges(mesh, 3 * mesh.faceSlots));
  if (tour.unfit.length > 0) return plainBackend(plain);
  const corners = asRows(tour.ofHalfedges);
  const halfedges = new Int32Array(invertOrder(corners).buffer);
  const walked = {
    mesh: new WithSourceVertices(tour, mesh),
    positions,
    classes: gatherRows(plain.classes, 1, corners),
  };
  return {
    walked,
    label(longest) {
      const turned = new Uint8Array(longest.length);
      tour.ofFaces.forEach((first, face) => {
        turned[face] = (longest[faceOf(first as Halfedge)] + 3 - (first % 3)) % 3;
      });
      const seeds = labelEdges(walked, turned);
      scatterRows(walked.classes, 1, corners, plain.classes);
      return seeds.map((h) => plainSeed(plain, corners[h] as Halfedge)).sort();
    },
    halfedgesAt: (seeds) => gatherRows(halfedges, 1, asRows(seeds)),
    finish(polygons) {
      scatterRows(walked.classes, 1, corners, plain.classes);
      return { ...polygons, sides: gatherRows(tour.ofHalfedges, 1, asRows(polygons.sides)) };
    },
  };
}
