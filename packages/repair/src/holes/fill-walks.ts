import { countVertices, renameVertices, type CellBlock, type Mesh } from '@meshpipe/core/internal';
import { cutMarksOf } from './cut-marks.js';
import { Faces } from './faces.js';
import { fairPatch } from './fair.js';
import type { HoleReport, HoleSettings } from './options.js';
import { PatchSet } from './patch-set.js';
import { Patch } from './patch.js';
import { CopyJoiner, countBordersAt, simpleLoops } from './pinches.js';
import { refinePatch } from './refine.js';
import { Rim, isOuterRim } from './rim.js';
import { triangulateRim } from './triangulate.js';
import { findWalks } from './walks.js';

export interface Filled {
  /** The input's vertices and cells keep their indices. A joined vertex is left unused. */
  readonly mesh: Mesh;
  readonly patches: CellBlock;
  readonly counts: Omit<HoleReport, 'holesFilled' | 'borderEdgesLeft'>;
}

/** The smoothest of three patches that has no more folds than the plainest. */
function makePatch(rim: Rim, refine: boolean): Patch {
  const triangles = triangulateRim(rim);
  const patch = new Patch(rim, triangles);
  if (!refine) return patch;
  const plainFolds = patch.countFolds();
  refinePatch(patch);
  const unfaired = patch.points.slice();
  fairPatch(patch);
  if (patch.countFolds() <= plainFolds) return patch;
  patch.points = unfaired;
  return patch.countFolds() <= plainFolds ? patch : new Patch(rim, triangles);
}

/** The same holes once the copies of vertices on each are one: fewer edges, and more pinches. */
function joinCopies(mesh: Mesh, faces: Faces, walks: readonly Uint32Array[]) {
  const joiner = new CopyJoiner(mesh, faces);
  for (const walk of walks) if (walk.length > 3) joiner.joinAlong(walk);
  const { joined, leaders } = joiner;
  if (joined === 0) return { mesh, faces, walks, joined };
  const renamed = { ...mesh, cells: mesh.cells.map((block) => renameVertices(block, leaders)) };
  const done = new Uint8Array(faces.origins.length).fill(1);
  for (const walk of walks) for (const corner of walk) done[corner] = 0;
  const after = new Faces(renamed);
  const { closed } = findWalks(after, { done, mostEdges: Infinity });
  return { mesh: renamed, faces: after, walks: closed, joined };
}

/** Closes some walks. The mesh must hold every face at their vertices. */
export function fillWalks(
  input: Mesh,
  inputFaces: Faces,
  holes: readonly Uint32Array[],
  { refine }: Pick<HoleSettings, 'refine'>,
): Filled {
  const { mesh, faces, walks, joined } = joinCopies(input, inputFaces, holes);
  const cutMarks = cutMarksOf(mesh);
  const isPinch = countBordersAt(faces).map((borders, at) => +(borders > 1 || cutMarks[at] > 0));
  const set = new PatchSet(faces);
  for (const loop of walks.flatMap((walk) => simpleLoops(faces, walk))) {
    // The back of a sheet continues no surface, so it gets as few faces as will do.
    const isOuter = isOuterRim(faces, loop);
    set.add(makePatch(new Rim(faces, loop, isPinch, isOuter), refine && !isOuter));
  }
  const grown = { ...mesh, ...set.verticesAfter(mesh) };
  const patches = set.block();
  const counts = {
    facesAdded: patches.indices.length / 3,
    verticesAdded: countVertices(grown) - countVertices(mesh),
    verticesJoined: joined,
  };
  return { mesh: grown, patches, counts };
}
