// Ways round a vertex, a face and a hole of any `HalfedgeMesh`. `nextAround` and `nextAlong`
// allocate nothing; the generators are built on them. Do not edit what you are going round.
import {
  NO_FACE,
  NO_HALFEDGE,
  counterClockwise,
  isBorder,
  target,
  type Halfedge,
  type HalfedgeMesh,
} from './halfedge-mesh.js';

/**
 * The halfedge after `h` round its origin, counter-clockwise, or NO_HALFEDGE in place of `first`.
 *
 * @example
 * const first = mesh.halfedgeOfVertex(vertex);
 * for (let h = first; h !== NO_HALFEDGE; h = nextAround(mesh, h, first)) visit(h);
 */
export function nextAround(mesh: HalfedgeMesh, h: Halfedge, first: Halfedge): Halfedge {
  const turned = counterClockwise(mesh, h);
  return turned === first ? NO_HALFEDGE : turned;
}

/** The halfedge after `h` along its face or hole, or NO_HALFEDGE in place of `first`. */
export function nextAlong(mesh: HalfedgeMesh, h: Halfedge, first: Halfedge): Halfedge {
  const next = mesh.next(h);
  return next === first ? NO_HALFEDGE : next;
}

/** The halfedges of the face or hole of `first`, starting with it. */
export function* halfedgesOfLoop(mesh: HalfedgeMesh, first: Halfedge): Generator<Halfedge> {
  for (let h = first; h !== NO_HALFEDGE; h = nextAlong(mesh, h, first)) yield h;
}

/** Those that start at the vertex, counter-clockwise. */
export function* halfedgesOfVertex(mesh: HalfedgeMesh, vertex: number): Generator<Halfedge> {
  const first = mesh.halfedgeOfVertex(vertex);
  for (let h = first; h !== NO_HALFEDGE; h = nextAround(mesh, h, first)) yield h;
}

export function* verticesOfVertex(mesh: HalfedgeMesh, vertex: number): Generator<number> {
  for (const h of halfedgesOfVertex(mesh, vertex)) yield target(mesh, h);
}

export function* facesOfVertex(mesh: HalfedgeMesh, vertex: number): Generator<number> {
  for (const h of halfedgesOfVertex(mesh, vertex)) if (!isBorder(mesh, h)) yield mesh.face(h);
}

export function halfedgesOfFace(mesh: HalfedgeMesh, face: number): Generator<Halfedge> {
  return halfedgesOfLoop(mesh, mesh.halfedgeOfFace(face));
}

export function* verticesOfFace(mesh: HalfedgeMesh, face: number): Generator<number> {
  for (const h of halfedgesOfFace(mesh, face)) yield mesh.origin(h);
}

/** The face across each of its edges that has one. A neighbour along two edges comes twice. */
export function* facesBesideFace(mesh: HalfedgeMesh, face: number): Generator<number> {
  for (const h of halfedgesOfFace(mesh, face)) {
    const across = mesh.face(mesh.twin(h));
    if (across !== NO_FACE) yield across;
  }
}

/** One halfedge outside each border: of the outline, and of every hole. */
export function* borderLoops(mesh: HalfedgeMesh): Generator<Halfedge> {
  const isSeen = new Uint8Array(mesh.halfedgeSlots);
  for (let face = 0; face < mesh.faceSlots; face++) {
    const first = mesh.halfedgeOfFace(face);
    for (let h = first; h !== NO_HALFEDGE; h = nextAlong(mesh, h, first)) {
      const outer = mesh.twin(h);
      if (!isBorder(mesh, outer) || isSeen[outer] !== 0) continue;
      for (const along of halfedgesOfLoop(mesh, outer)) isSeen[along] = 1;
      yield outer;
    }
  }
}
