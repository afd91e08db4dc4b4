// The nodes of a scene, and the way between a node's own frame and the world.
import type { Node, Scene } from '@gltf-transform/core';
import type { Mesh } from '@meshpipe/core';
import { cofactorsOf, determinantOf, placeMesh, type Affine } from '@meshpipe/edit/internal';

export const IDENTITY: Affine = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export const isIdentity = (frame: Affine): boolean => frame.every((x, at) => x === IDENTITY[at]);

/** @param inner 4 × 4, by columns. */
function compose(outer: Affine, inner: readonly number[]): Affine {
  return outer.map((_, at) => {
    const [row, column] = [at & ~3, 4 * (at & 3)];
    return [0, 1, 2, 3].reduce((sum, k) => sum + outer[row + k] * inner[column + k], 0);
  });
}

/** Each node of a scene with its frame, depth first. */
export function framesOf(scene: Scene): Map<Node, Affine> {
  const frames = new Map<Node, Affine>();
  const pending = scene.listChildren().map((node) => ({ node, outer: IDENTITY }));
  pending.reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const frame = compose(next.outer, next.node.getMatrix());
    frames.set(next.node, frame);
    for (const node of next.node.listChildren().reverse()) pending.push({ node, outer: frame });
  }
  return frames;
}

export function toWorld(mesh: Mesh, frame: Affine): Mesh {
  if (isIdentity(frame)) return mesh;
  return placeMesh(mesh, { pivot: [0, 0, 0], affine: frame, needsFloat64: true });
}

/** Whether the frame keeps all three dimensions, so that there is a way back into it. */
export function isInvertible(frame: Affine): boolean {
  const lengths = [0, 1, 2].map((k) => Math.hypot(frame[k], frame[4 + k], frame[8 + k]));
  return Math.abs(determinantOf(frame)) > 1e-9 * lengths[0] * lengths[1] * lengths[2];
}

export function toLocal(mesh: Mesh, frame: Affine): Mesh {
  if (isIdentity(frame)) return mesh;
  const [cofactors, determinant] = [cofactorsOf(frame), determinantOf(frame)];
  const affine = frame.map((_, at) =>
    (at & 3) === 3 ? 0 : cofactors[4 * (at & 3) + (at >> 2)] / determinant,
  );
  return placeMesh(mesh, { pivot: [frame[3], frame[7], frame[11]], affine, needsFloat64: true });
}
