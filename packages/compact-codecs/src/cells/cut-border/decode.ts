import { NONE } from '@meshpipe/core/internal';
import { damaged, type Coder } from '../../entropy/coder.js';
import type { CellDecoder } from '../codec.js';
import { CutBorder } from './border.js';
import * as operations from './operations.js';

function edgeAt({ gate, after, before }: CutBorder, place: number): number {
  const links = place % 2 === 0 ? after : before;
  let edge = place % 2 === 0 ? after[gate] : gate;
  for (let step = place >> 1; step >= 0; step--) edge = links[edge];
  return edge;
}

function decodeOperation(
  decoder: Coder,
  border: CutBorder,
  model: operations.OperationModel,
): void {
  switch (model.operation(decoder, border, 0)) {
    case operations.NEW_VERTEX:
      return border.add(border.vertexCount++);
    case operations.FORWARD:
      return border.connectForward();
    case operations.BACKWARD:
      return border.connectBackward();
    case operations.CLOSE:
      return border.close();
    case operations.BORDER:
      return border.markBorder();
    case operations.NEAR_SPLICE:
      return border.splice(edgeAt(border, model.place(decoder, 0)));
    case operations.FAR_SPLICE:
      return border.splice(model.farEdge(decoder, border, 0));
    default:
      return border.add(model.oldVertex(decoder, border, 0));
  }
}

export const decodeCutBorder: CellDecoder = (decoder, cellCount, vertexCount) => {
  const border = new CutBorder(cellCount, vertexCount);
  const model = new operations.OperationModel();
  while (border.cornerCount < 3 * cellCount) {
    if (border.gate === NONE) {
      border.start(
        model.firstVertex(decoder, border, 0, 0),
        model.firstVertex(decoder, border, 1, 0),
        model.firstVertex(decoder, border, 2, 0),
      );
    } else {
      decodeOperation(decoder, border, model);
    }
  }
  if (border.vertexCount > vertexCount) throw damaged('the cells have too many vertices');
  return border.indices;
};
