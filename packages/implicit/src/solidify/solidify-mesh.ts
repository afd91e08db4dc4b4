import { createMesh, validateMesh, type Mesh } from '@meshpipe/core/internal';
import { joinPatches, type Patch } from '../contour/patch.js';
import { keptMetadata, surfaceOf } from '../solids/surface.js';
import { contourGathered } from './gathered.js';
import { gathersSoup, planSolidify, type SolidifyOptions, type SolidifyPlan } from './plan.js';
import type { Lists } from './storage.js';
import { contourSolidBlock, surveySoup } from './streamed.js';

function createLists<T>(): Lists<T> {
  let lists: T[][] = [];
  return {
    add: (list, value) => void (lists[list] ??= []).push(value),
    read: (list) => lists[list],
    dispose: () => void (lists = []),
  };
}

function* patchesOf(plan: SolidifyPlan, surface: Mesh): Generator<Patch> {
  const storage = { createLists, reserve: () => undefined };
  if (gathersSoup(plan)) {
    for (const patch of contourGathered(plan, [surface], storage)) if (patch) yield patch;
    return;
  }
  for (const block of surveySoup(plan, [surface], storage)) {
    const patch = block && contourSolidBlock(block);
    if (patch) yield patch;
  }
}

/**
 * The closed, manifold surface of the solid that a soup of faces suggests. They may have holes,
 * overlaps, copies and any orientation.
 */
export function solidifyMesh(mesh: Mesh, options: SolidifyOptions = {}): Mesh {
  const planner = planSolidify(options);
  validateMesh(mesh);
  const { surface, outline } = surfaceOf(mesh);
  const plan = planner(outline);
  if (!plan) return createMesh();
  const metadata = keptMetadata(mesh.metadata);
  return { ...joinPatches(patchesOf(plan, surface)), ...(metadata && { metadata }) };
}
