import { MeshpipeError } from '@meshpipe/core';

export type Box = readonly [
  xmin: number,
  ymin: number,
  zmin: number,
  xmax: number,
  ymax: number,
  zmax: number,
];

/** The first axis along which a box has no extent, or -1. */
export const flatAxisOf = (box: Box): number =>
  [0, 1, 2].findIndex((axis) => box[axis] >= box[3 + axis]);

/** @throws MeshpipeError if a box is given and has no volume, or no finite sides. */
export function checkBox(box: Box | undefined): void {
  if (!box) return;
  const isFinite = [0, 1, 2].every((axis) => Number.isFinite(box[3 + axis] - box[axis]));
  if (box.length === 6 && isFinite && flatAxisOf(box) < 0) return;
  throw new MeshpipeError(
    'usage',
    `--box must be finite, with xmin,ymin,zmin below xmax,ymax,zmax, not ${box.join()}`,
  );
}
