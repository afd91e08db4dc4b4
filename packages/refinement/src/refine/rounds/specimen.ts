import { createAttribute, createBlock, createMesh, type CellBlock } from '@meshpipe/core';
import { Judge } from '../judge.js';
import { runPass, type Order } from '../passes.js';
import { Patch } from '../patch/patch.js';
import { prepareDraft } from '../prepare.js';
import type { Settings } from '../settings.js';

/** One of each object that a pass makes, with and without attributes: see `keepSpecimen`. */
export function createSpecimen(settings: Settings, order: Order): unknown {
  const plain = createMesh([0, 0, 0, 9, 0, 0, 0, 1, 0], [createBlock('triangle', [0, 1, 2])]);
  const traced = { ...plain, vertexAttributes: [createAttribute('', 1, new Float64Array(3))] };
  const idle = { ...order, isStart: true, quota: { ...order.quota, triangles: 0 } };
  return [plain, traced].map((mesh) => {
    const draft = prepareDraft(mesh);
    const triangles: CellBlock = draft.cells[0];
    const patch = new Patch(draft, triangles, { ...settings, size: undefined, maxArea: 0.5 });
    return runPass(patch, new Judge(patch), idle);
  });
}
