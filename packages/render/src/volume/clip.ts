// A cutaway keeps whole cells, so that the picture shows their faces and not a slice through them.
import {
  MeshCutter,
  MeshpipeError,
  blockLength,
  cornerOffsets,
  countVertices,
  isEmptyBounds,
  range,
  unusedVertices,
  type Bounds,
  type CellBlock,
  type Mesh,
  type Point,
  type Submesh,
} from '@meshpipe/core/internal';
import { aimCamera } from '../camera.js';
import type { Settings } from '../options.js';

/** What has `normal · point` below `offset` is behind the plane. */
export interface Plane {
  readonly normal: Point;
  readonly offset: number;
}

/** A cell this near to the plane, for the depth of the mesh, is left out: a grid gets a flat cut. */
const ON_PLANE = 1e-6;

/** The axis that points most nearly at the viewer, of those along which the mesh has depth. */
function facingAxis(bounds: Bounds, isVolume: boolean, settings: Settings): Point {
  const towards = aimCamera(bounds, isVolume, settings).axes[2];
  const scores = towards.map((part, i) => (bounds.max[i] > bounds.min[i] ? Math.abs(part) : -1));
  const axis = scores.indexOf(Math.max(...scores));
  const along = (i: number): number => (i === axis ? Math.sign(towards[i]) || 1 : 0);
  return [along(0), along(1), along(2)];
}

/** @throws MeshpipeError when the plane misses the box. */
export function placePlane(
  bounds: Bounds,
  isVolume: boolean,
  settings: Settings,
): Plane | undefined {
  const { clip } = settings;
  if (!clip || isEmptyBounds(bounds)) return undefined;
  const normal = clip.normal ?? facingAxis(bounds, isVolume, settings);
  // The plane's place grows with x, y or z, whichever side of it is cut away.
  const sign = normal.every((part) => part <= 0) ? -1 : 1;
  const { min, max } = bounds;
  const [least, greatest] = [Math.min, Math.max].map((pick) =>
    normal.reduce((sum, part, i) => sum + pick(sign * part * min[i], sign * part * max[i]), 0),
  );
  const place = typeof clip.at === 'number' ? clip.at : least + clip.at.share * (greatest - least);
  if (place <= least || place >= greatest) {
    throw new MeshpipeError(
      'usage',
      `the clipping plane misses the mesh, which runs from ${least} to ${greatest} that way`,
    );
  }
  return { normal, offset: sign * place - ON_PLANE * (greatest - least) };
}

function heightsOver(mesh: Mesh, { normal: [x, y, z], offset }: Plane): Float64Array {
  const { positions } = mesh;
  const heights = new Float64Array(countVertices(mesh));
  for (let vertex = 0, at = 0; vertex < heights.length; vertex++, at += 3) {
    heights[vertex] = x * positions[at] + y * positions[at + 1] + z * positions[at + 2] - offset;
  }
  return heights;
}

function cellsBehind(block: CellBlock, heights: Float64Array): Uint32Array {
  const offsets = cornerOffsets(block);
  return range(0, blockLength(block)).filter((cell) => {
    let sum = 0;
    for (let at = offsets[cell]; at < offsets[cell + 1]; at++) sum += heights[block.indices[at]];
    return sum < 0;
  });
}

/** The cells whose corners are behind the plane on average. */
export function cutAway(mesh: Mesh, plane: Plane): Submesh {
  const heights = heightsOver(mesh, plane);
  const chosen = mesh.cells.map((block) => cellsBehind(block, heights));
  const points = unusedVertices(mesh).filter((vertex) => heights[vertex] < 0);
  return new MeshCutter(mesh).cut(chosen, points);
}
