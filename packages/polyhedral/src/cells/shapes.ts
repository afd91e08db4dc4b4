import {
  blockLength,
  cornerOffsets,
  createAttribute,
  type Attribute,
  type CellBlock,
} from '@meshpipe/core/internal';
import { CellKernel } from '@meshpipe/geometry/internal';

/** 1 or 0 for each polyhedron. */
export interface Shapes {
  readonly convex: Uint8Array;
  /** Some ball inside it sees all its faces, as a virtual element needs. */
  readonly starShaped: Uint8Array;
}

export function findShapes(positions: Float64Array, block: CellBlock): Shapes {
  const offsets = cornerOffsets(block);
  const convex = new Uint8Array(blockLength(block));
  const starShaped = new Uint8Array(convex.length);
  const kernel = new CellKernel();
  for (let cell = 0; cell < convex.length; cell++) {
    kernel.setPolyhedron(
      positions,
      block.indices,
      block.loopStarts,
      offsets[cell],
      offsets[cell + 1],
    );
    convex[cell] = +kernel.isConvex();
    starShaped[cell] = convex[cell] || +kernel.isStarShaped();
  }
  return { convex, starShaped };
}

/** The marks take the place of attributes with their names. */
export function withShapes(block: CellBlock, { convex, starShaped }: Shapes): CellBlock {
  const marks: Attribute[] = [
    createAttribute('convex', 1, convex, 'inherit'),
    createAttribute('starShaped', 1, starShaped, 'inherit'),
  ];
  const others = block.cellAttributes.filter(({ name }) =>
    marks.every((mark) => mark.name !== name),
  );
  return { ...block, cellAttributes: [...others, ...marks] };
}
