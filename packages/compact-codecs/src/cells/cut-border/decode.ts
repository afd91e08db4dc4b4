import { NONE, keepSpecimen } from '@meshpipe/core/internal';
import { damaged } from '../../entropy/coder.js';
import type { CellDecoder } from '../codec.js';
import { CutBorder } from './border.js';
import { Machine, type Dialect } from './machine.js';

function run(machine: Machine, border: CutBorder, vertexCount: number): void {
  while (border.cornerCount < border.indices.length) {
    if (border.gate !== NONE) machine.step();
    else border.start(machine.firstVertex(0), machine.firstVertex(1), machine.firstVertex(2));
    if (border.vertexCount > vertexCount) throw damaged('the cells have too many vertices');
  }
}

export function cutBorderDecoder(createDialect: () => Dialect): CellDecoder {
  return (decoder, cellCount, vertexCount) => {
    const border = new CutBorder(cellCount, vertexCount);
    run(new Machine(decoder, border, createDialect()), border, vertexCount);
    keepSpecimen(() => new Machine(decoder, new CutBorder(0, 0), createDialect()), createDialect);
    return border.indices;
  };
}
