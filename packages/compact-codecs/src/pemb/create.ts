import { MeshpipeError, NONE, cellTypesIn, dimensionOf, type Mesh } from '@meshpipe/core/internal';
import { faceOfEachCorner, manifoldOf, type Manifold } from '@meshpipe/halfedge/internal';
import { wordsOf } from './arrays.js';
import { cutHandles } from './cut-handles.js';
import { Embedding, type Pemb } from './pemb.js';
import { rotationsOfCorners } from './rotations.js';
import { takeTour, type Tour } from './tour.js';

export interface PembOptions {
  /**
   * What to do where faces do not form an oriented manifold. `split` parts them there, by copying
   * vertices. Default: `refuse`.
   */
  readonly nonManifold?: 'refuse' | 'split';
  /** `cut` opens a component with handles into a disc, by copying vertices. Default: `refuse`. */
  readonly handles?: 'refuse' | 'cut';
}

/** A PEMB numbers everything anew. Drop the maps once you have used them: they are far larger. */
export interface CreatedPemb {
  readonly pemb: Pemb;
  /** The vertex of the mesh that each vertex is. Unused ones are left out. */
  readonly vertexSources: Uint32Array;
  /** The face of the mesh that each face is, counting triangles, then polygons, then quads. */
  readonly faceSources: Uint32Array;
  /** The corner, counted likewise, at which each halfedge starts, or -1 outside a border. */
  readonly cornerSources: Int32Array;
}

export interface MeshTour extends Omit<CreatedPemb, 'pemb'> {
  readonly tour: Tour;
  readonly manifold: Manifold;
  /** The twins of its corners once the handles are cut. */
  readonly cutTwins: Int32Array;
}

function planarTour({ corners, sources }: Manifold, handles: PembOptions['handles']) {
  const rotations = rotationsOfCorners(corners);
  const tour = takeTour(rotations);
  if (tour.unfit.length === 0) return { rotations, tour, cutTwins: corners.twins };
  if (handles !== 'cut') {
    const vertex = sources[corners.vertices[tour.unfit[0]]];
    const fault = `the component of vertex ${vertex} has a handle, so it is not planar`;
    throw new MeshpipeError('input', `${fault}; handles: 'cut' opens it`);
  }
  const cut = cutHandles(corners, tour.unfit, sources.length);
  const opened = rotationsOfCorners(cut);
  return { rotations: opened, tour: takeTour(opened), cutTwins: cut.twins };
}

export function tourMesh(mesh: Mesh, { nonManifold, handles = 'refuse' }: PembOptions): MeshTour {
  if (handles !== 'refuse' && handles !== 'cut') {
    throw new MeshpipeError('usage', `handles must be refuse or cut, not "${handles}"`);
  }
  const other = cellTypesIn(mesh).find((type) => dimensionOf(type) !== 2);
  if (other) {
    throw new MeshpipeError('input', `a PEMB holds only faces, and the mesh has ${other} cells`);
  }
  const manifold = manifoldOf(mesh, { nonManifold });
  const { corners, sources, faces } = manifold;
  const { rotations, tour, cutTwins } = planarTour(manifold, handles);
  const { turns, firstOuter } = rotations;
  const faceOf = faceOfEachCorner(faces);
  const vertexOf = (h: number): number => sources[corners.vertices[h < firstOuter ? h : turns[h]]];
  return {
    tour,
    manifold,
    cutTwins,
    vertexSources: new Uint32Array(tour.ofVertices).map(vertexOf),
    faceSources: new Uint32Array(tour.ofFaces).map((corner) => faceOf[corner]),
    cornerSources: tour.ofHalfedges.map((h) => (h < firstOuter ? h : NONE)),
  };
}

/**
 * The faces of a mesh as a succinct planar embedding. It may have any polygons, holes and
 * components, and closed ones too.
 *
 * @example const { pemb, vertexSources } = createPemb(mesh);
 */
export function createPemb(mesh: Mesh, options: PembOptions = {}): CreatedPemb {
  const { tour, vertexSources, faceSources, cornerSources } = tourMesh(mesh, options);
  return {
    pemb: new Embedding(tour.counts, wordsOf(tour)),
    vertexSources,
    faceSources,
    cornerSources,
  };
}
