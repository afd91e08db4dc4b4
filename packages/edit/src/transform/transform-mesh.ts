import {
  MeshpipeError,
  allocateLike,
  boundsOf,
  findNonFinite,
  type Attribute,
  type Bounds,
  type Mesh,
  type Metadata,
  type Point,
  type TypedArray,
  reverseCells,
} from '@meshpipe/core/internal';
import {
  affineOf,
  checkTransform,
  cofactorsOf,
  determinantOf,
  fitsFloat32,
  movePoints,
  pivotOf,
  type Affine,
  type TransformOptions,
} from './affine.js';

/** All that a transform needs to know of the whole mesh. */
export interface Placement {
  readonly pivot: Point;
  readonly affine: Affine;
  readonly needsFloat64: boolean;
}

export function placementOf(options: TransformOptions, bounds: Bounds): Placement {
  const affine = affineOf(options);
  return { pivot: pivotOf(options, bounds), affine, needsFloat64: !fitsFloat32(affine, bounds) };
}

/** A change of length this small is rounding, and mending it would spoil an exact turn. */
const LENGTH_NOISE = 1e-15;

/** Each normal keeps its length, so those that are stored as integers keep their range. */
function turnNormals(values: TypedArray, turn: Affine): TypedArray {
  const [xx, xy, xz, , yx, yy, yz, , zx, zy, zz] = turn;
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  const limit = 2 ** (8 * values.BYTES_PER_ELEMENT - 1) - 1;
  const store = (value: number): number =>
    isFloat ? value + 0 : Math.max(-limit, Math.min(limit, Math.round(value)));
  const turned = allocateLike(values, values.length);
  for (let at = 0; at < values.length; at += 3) {
    const x = values[at];
    const y = values[at + 1];
    const z = values[at + 2];
    const u = xx * x + xy * y + xz * z;
    const v = yx * x + yy * y + yz * z;
    const w = zx * x + zy * y + zz * z;
    const ratio = Math.sqrt((x * x + y * y + z * z) / (u * u + v * v + w * w));
    const factor = Number.isFinite(ratio) && Math.abs(ratio - 1) > LENGTH_NOISE ? ratio : 1;
    turned[at] = store(factor * u);
    turned[at + 1] = store(factor * v);
    turned[at + 2] = store(factor * w);
  }
  return turned;
}

/** A function that turns the normals among some attributes. */
function normalTurner(affine: Affine): (all: readonly Attribute[]) => readonly Attribute[] {
  const cofactors = cofactorsOf(affine);
  const size = Math.max(...cofactors.map(Math.abs)) || 1;
  const sign = determinantOf(affine) < 0 ? -1 : 1;
  const turn = cofactors.map((value) => (sign * value) / size);
  if (turn.every((value, at) => value === Number(at % 5 === 0))) return (all) => all;
  return (all) =>
    all.map((one) =>
      one.size === 3 && (one.blend === 'normalize' || one.name === 'normal')
        ? { ...one, values: turnNormals(one.values, turn) }
        : one,
    );
}

/** Seeds that all lie in the plane z = 0 limit areas, and others volumes. */
function moveSeeds(metadata: Metadata | undefined, placement: Placement): Metadata | undefined {
  if (!metadata?.seeds) return metadata;
  const { pivot, affine } = placement;
  const cofactors = cofactorsOf(affine);
  const growth = metadata.seeds.every(({ position }) => position[2] === 0)
    ? Math.hypot(cofactors[2], cofactors[6], cofactors[10])
    : Math.abs(determinantOf(affine));
  const seeds = metadata.seeds.map((seed) => {
    const point = Float64Array.from(seed.position);
    movePoints(point, pivot, affine, point);
    const moved = { ...seed, position: [point[0], point[1], point[2]] as const };
    return seed.maxSize === undefined ? moved : { ...moved, maxSize: growth * seed.maxSize };
  });
  return { ...metadata, seeds };
}

export function placeMesh(mesh: Mesh, placement: Placement): Mesh {
  const { pivot, affine, needsFloat64 } = placement;
  const { length } = mesh.positions;
  const positions = needsFloat64 ? new Float64Array(length) : allocateLike(mesh.positions, length);
  movePoints(mesh.positions, pivot, affine, positions);
  if (findNonFinite(positions) >= 0) {
    throw new MeshpipeError('input', 'the transform makes a coordinate too large to store');
  }
  const turn = normalTurner(affine);
  const oriented =
    determinantOf(affine) < 0 ? mesh.cells.map((block) => reverseCells(block)) : mesh.cells;
  const cells = oriented.map((block) => ({
    ...block,
    cellAttributes: turn(block.cellAttributes),
    cornerAttributes: turn(block.cornerAttributes),
  }));
  const metadata = moveSeeds(mesh.metadata, placement);
  return { ...mesh, positions, vertexAttributes: turn(mesh.vertexAttributes), cells, metadata };
}

/**
 * Moves a mesh with its normals and seeds. After a mirroring, faces and solids still face out.
 * Float32 positions become Float64 if the mesh moves far for its size.
 * @example transformMesh(mesh, { center: true, scale: 0.001, rotate: [-90, 0, 0] })
 */
export function transformMesh(mesh: Mesh, options: TransformOptions): Mesh {
  checkTransform(options);
  return placeMesh(mesh, placementOf(options, boundsOf(mesh.positions)));
}
