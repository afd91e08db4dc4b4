// What the readers of image volumes have in common.
import { MeshpipeError, type Point, type ScalarType, type TypedArray } from '@meshpipe/core';
import { quote } from '../text/characters.js';
import type { Scalar } from '../vtk/scalars.js';

export interface ReadVolumeOptions {
  /** The samples along x, y and z. It makes the input a raw file, with x fastest. */
  readonly size?: Point;
  /** Of a raw file's values. Default: `uint8`. */
  readonly type?: ScalarType;
  /** Of a raw file. Default: `little`. */
  readonly byteOrder?: 'little' | 'big';
  /** Default: the file's, or 1 along each axis. */
  readonly spacing?: Point;
  /** Where the first sample is. Default: the file's, or 0. */
  readonly origin?: Point;
  /** The name of an array in a VTK file. Default: the first with one component. */
  readonly array?: string;
}

export interface Lattice {
  readonly size: Point;
  readonly origin: Point;
  readonly spacing: Point;
}

export interface Image extends Lattice {
  readonly scalar: Scalar;
  /** The values, in runs that may share their memory. */
  readonly runs: AsyncIterable<TypedArray>;
}

export const UNIT_LATTICE: Lattice = { size: [0, 0, 0], origin: [0, 0, 0], spacing: [1, 1, 1] };

export function countSamples({ size }: Pick<Lattice, 'size'>): number {
  return size[0] * size[1] * size[2];
}

/** With its origin so many cells further along each axis. */
export function shifted({ size, origin, spacing }: Lattice, [i, j, k]: Point): Lattice {
  const [x, y, z] = origin;
  return { size, spacing, origin: [x + i * spacing[0], y + j * spacing[1], z + k * spacing[2]] };
}

/** The values of cells are samples at their centres. */
export function cellCentres(points: Lattice): Lattice {
  const [x, y, z] = points.size.map((count) => Math.max(1, count - 1));
  return { ...shifted(points, [0.5, 0.5, 0.5]), size: [x, y, z] };
}

export function checkUnturned(direction: readonly number[]): void {
  if (direction.every((value, at) => value === (at % 4 === 0 ? 1 : 0))) return;
  throw new MeshpipeError(
    'input',
    'its axes are turned; save it with the identity as its direction',
  );
}

/** Chooses an array as they go by, and names the others if none will do. */
export class ArrayChoice {
  private readonly wanted: string | undefined;
  private readonly others: string[] = [];

  constructor({ array }: ReadVolumeOptions) {
    this.wanted = array;
  }

  takes(name: string, components: number): boolean {
    if (components !== 1) return false;
    if (name === (this.wanted ?? name)) return true;
    if (this.others.length < 8) this.others.push(quote(name));
    return false;
  }

  failure(): MeshpipeError {
    const named = this.wanted === undefined ? '' : ` named ${quote(this.wanted)}`;
    const others = this.others.length > 0 ? `; it has ${this.others.join(', ')}` : '';
    return new MeshpipeError('input', `it has no array of one component${named}${others}`);
  }
}
