import type { Cells, Positions } from '@meshpipe/core/internal';
import { triangleArea, triangulateCells } from '@meshpipe/geometry/internal';

/** The area of the faces among `cells`, as they are when cut into triangles. */
export function areaOfCells(cells: Cells, cornerPositions: Positions): number {
  let area = 0;
  if (cells.type === 'triangle') {
    const { length } = cells.indices;
    for (let i = 0; i < length; i += 3) area += triangleArea(cornerPositions, i, i + 1, i + 2);
    return area;
  }
  const { corners } = triangulateCells(cells, cornerPositions);
  for (let i = 0; i < corners.length; i += 3) {
    area += triangleArea(cornerPositions, corners[i], corners[i + 1], corners[i + 2]);
  }
  return area;
}
