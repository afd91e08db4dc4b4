import { NONE } from '@meshpipe/core/internal';
import { damaged } from '../../entropy/coder.js';
import type { CellDecoder } from '../codec.js';
import { CutBorder } from './border.js';
import { Machine, type Dialect } from './machine.js';

export function cutBorderDecoder(createDialect: () => Dialect): CellDecoder {
  return (decoder, cellCount, vertexCount) => {
    const border = new CutBorder(cellCount, vertexCount);
    const machine = new Machine(decoder, border, createDialect());
    while (border.cornerCount < 3 * cellCount) {
      if (border.gate !== NONE) machine.step();
      else border.start(machine.firstVertex(0), machine.firstVertex(1), machine.firstVertex(2));
      if (border.vertexCount > vertexCount) throw damaged('the cells have too many vertices');
    }
    return border.indices;
  };
}
