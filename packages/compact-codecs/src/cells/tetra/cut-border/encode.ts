import { NONE, keepSpecimen } from '@meshpipe/core/internal';
import type { Coder } from '../../../entropy/coder.js';
import { Arrangement } from '../arrangement.js';
import { BASE } from '../halffaces.js';
import { HALFFACE } from './border.js';
import { Machine } from './machine.js';

/** A `CellEncoder`. */
export function encodeTetraCutBorder(
  encoder: Coder,
  indices: Uint32Array,
  vertexCount: number,
  onOperation?: (operation: number) => void,
): Uint32Array {
  const cells = new Arrangement(indices, vertexCount);
  const machine = new Machine(indices.length / 4, vertexCount);
  const { border, vertices } = machine;
  for (let base = BASE; base < indices.length; base += 4) {
    if (cells.has(base)) continue;
    cells.start(base);
    const [a, b, c, apex] = [0, 1, 2, 3].map((k) => cells.numberAt(4 * border.cellCount + k));
    machine.start(encoder, a, b, c, apex);
    while (border.advance(vertices.count)) {
      const isCell = cells.cross(border.faces[border.gate + HALFFACE]);
      const x = isCell ? cells.numberAt(4 * border.cellCount + 3) : NONE;
      const operation = machine.step(encoder, x, cells.flips[cells.count - 1]);
      onOperation?.(operation);
    }
  }
  keepSpecimen(() => [new Machine(0, 0), new Arrangement(new Uint32Array(0), 0)], Arrangement);
  return cells.finish();
}
