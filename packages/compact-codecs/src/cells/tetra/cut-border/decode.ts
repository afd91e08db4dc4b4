import { keepSpecimen } from '@meshpipe/core/internal';
import type { CellDecoder } from '../../codec.js';
import { turnOver } from '../halffaces.js';
import { Machine } from './machine.js';

export const decodeTetraCutBorder: CellDecoder = (decoder, cellCount, vertexCount) => {
  const machine = new Machine(cellCount, vertexCount);
  const { border, vertices } = machine;
  while (border.cellCount < cellCount) {
    machine.start(decoder, 0, 0, 0, 0);
    while (border.advance(vertices.count)) machine.step(decoder, 0, 0);
  }
  keepSpecimen(() => new Machine(0, 0), Machine);
  return turnOver(border.indices, machine.flips);
};
