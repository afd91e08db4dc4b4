// Attribute errors (Hoppe: New quadric metric for simplifying meshes with appearance attributes).
//
// Over each original face a channel is linear. A vertex at offset d whose value is s above its
// present one misses these linear functions by  Q(d) - 2s(g·d + e) + Ws²,  summed by area W.
// Values are relative to the vertex's own, so the two sides of a seam can share one record.
import { fullColor, scalarTypeOf, type TypedArray } from '@meshpipe/core/internal';
import { firstHalfedge, next, type Halfedge } from '@meshpipe/directed-edge';
import {
  QUADRIC_SIZE,
  QUADRIC_VALUE,
  QUADRIC_WEIGHT,
  addLinear,
  addSquare,
  moveQuadric,
} from '@meshpipe/geometry/internal';
import type { Settings } from '../options.js';
import type { Surface } from '../surface.js';
import { dot, writeCross, writeNormal, writeOffset } from '../vectors.js';

/** The distance, as a share of the box's diagonal, that a change of 1 in a channel is worth. */
export const FIELD_WEIGHTS = new Map([
  ['color', 0.01],
  ['normal', 0.0005],
  ['uv', 0.02],
]);
/** g, then e. */
const LINEAR_SIZE = 4;

interface Channel {
  readonly values: TypedArray;
  readonly size: number;
  readonly component: number;
  readonly isOnCorners: boolean;
  /** Turns a value into a distance. */
  readonly scale: number;
}

function channelsOf(surface: Surface, { attributeScale, ignore }: Settings): Channel[] {
  return [surface.vertexAttributes, surface.cornerAttributes].flatMap((attributes, domain) =>
    attributes.flatMap(({ name, size, blend, values }) => {
      const weight = attributeScale * (FIELD_WEIGHTS.get(name) ?? 0);
      if (weight === 0 || blend === 'inherit' || ignore.includes(name)) return [];
      const isFloat = scalarTypeOf(values).startsWith('float');
      const full = name === 'color' || isFloat ? fullColor(scalarTypeOf(values)) : undefined;
      const scale = weight / (full ?? 2 ** (8 * values.BYTES_PER_ELEMENT - 1));
      const isOnCorners = domain === 1;
      return Array.from({ length: size }, (_, component) => {
        return { values, size, component, isOnCorners, scale };
      });
    }),
  );
}

/** How much each collapse would distort colours, normals and texture coordinates. */
export class FieldQuadrics {
  private readonly surface: Surface;
  private readonly channels: readonly Channel[];
  private readonly stride: number;
  private readonly records: Float64Array;
  /** The record of the last `merge`, about its kept vertex. */
  private readonly merged: Float64Array;
  private readonly valuesBefore: Float64Array;
  private readonly linear = new Float64Array(LINEAR_SIZE);
  private readonly offset = new Float64Array(3);

  /** Undefined when the surface has nothing to weigh. */
  static of(surface: Surface, settings: Settings): FieldQuadrics | undefined {
    const channels = channelsOf(surface, settings);
    return channels.length > 0 ? new FieldQuadrics(surface, channels) : undefined;
  }

  private constructor(surface: Surface, channels: readonly Channel[]) {
    this.surface = surface;
    this.channels = channels;
    this.stride = QUADRIC_SIZE + LINEAR_SIZE * channels.length;
    this.merged = new Float64Array(this.stride);
    this.valuesBefore = new Float64Array(channels.length);
    const { values, isNew } = surface.vertexState('fields', this.stride);
    this.records = values;
    if (isNew) this.addFaces();
  }

  /** Sums the records of an edge's ends. Returns the error if `kept` stays as it is. */
  merge(h: Halfedge, kept: number): number {
    const { merged, records, stride, channels, surface } = this;
    const keptCorner = surface.topology.origin(h) === kept ? h : next(h);
    const removedCorner = keptCorner === h ? next(h) : h;
    const removed = surface.topology.origin(removedCorner);
    for (let k = 0; k < stride; k++) merged[k] = records[stride * removed + k];
    writeOffset(surface.positions, removed, kept, this.offset);
    this.moveOrigin(this.offset);
    for (let channel = 0; channel < channels.length; channel++) {
      this.valuesBefore[channel] = this.valueAt(channel, keptCorner);
      this.raiseValue(channel, this.valuesBefore[channel] - this.valueAt(channel, removedCorner));
    }
    for (let k = 0; k < stride; k++) merged[k] += records[stride * kept + k];
    return merged[QUADRIC_VALUE];
  }

  /** Adds to `quadric` the merged error as a function of place alone, with the best values. */
  addReduced(quadric: Float64Array): void {
    const { merged } = this;
    if (merged[QUADRIC_WEIGHT] === 0) return;
    for (let k = 0; k < QUADRIC_WEIGHT; k++) quadric[k] += merged[k];
    for (let channel = 0; channel < this.channels.length; channel++) {
      addSquare(quadric, 0, this.linearOf(channel), -1 / merged[QUADRIC_WEIGHT]);
    }
  }

  /** Stores the last `merge`, for a vertex that has since moved by `offset` and got new values. */
  commit(keptCorner: Halfedge, offset: Float64Array): void {
    this.moveOrigin(offset);
    for (let channel = 0; channel < this.channels.length; channel++) {
      this.raiseValue(channel, this.valueAt(channel, keptCorner) - this.valuesBefore[channel]);
    }
    this.records.set(this.merged, this.stride * this.surface.topology.origin(keptCorner));
  }

  private valueAt(channel: number, corner: Halfedge): number {
    const { values, size, component, isOnCorners, scale } = this.channels[channel];
    const row = isOnCorners ? corner : this.surface.topology.origin(corner);
    const value = scale * values[row * size + component];
    return Number.isFinite(value) ? value : 0;
  }

  private linearOf(channel: number): Float64Array {
    const at = QUADRIC_SIZE + LINEAR_SIZE * channel;
    for (let k = 0; k < LINEAR_SIZE; k++) this.linear[k] = this.merged[at + k];
    return this.linear;
  }

  private moveOrigin(offset: Float64Array): void {
    moveQuadric(this.merged, 0, offset);
    for (let channel = 0; channel < this.channels.length; channel++) {
      this.merged[QUADRIC_SIZE + LINEAR_SIZE * channel + 3] += dot(this.linearOf(channel), offset);
    }
  }

  private raiseValue(channel: number, rise: number): void {
    const { merged } = this;
    addLinear(merged, 0, this.linearOf(channel), -2 * rise);
    merged[QUADRIC_VALUE] += merged[QUADRIC_WEIGHT] * rise * rise;
    merged[QUADRIC_SIZE + LINEAR_SIZE * channel + 3] -= merged[QUADRIC_WEIGHT] * rise;
  }

  private addFaces(): void {
    const { records, stride, channels, offset } = this;
    const { topology, positions } = this.surface;
    const { origins } = topology;
    const [normal, towardB, towardC] = [0, 1, 2].map(() => new Float64Array(3));
    const gradient = new Float64Array(LINEAR_SIZE);
    for (const face of topology.liveFaces()) {
      const h = firstHalfedge(face);
      const area = writeNormal(positions, origins[h], origins[h + 1], origins[h + 2], normal);
      if (area === 0) continue;
      // The gradients of the second and third barycentric coordinates, times twice the area.
      writeOffset(positions, origins[h + 2], origins[h], offset);
      writeCross(normal, offset, towardB);
      writeOffset(positions, origins[h], origins[h + 1], offset);
      writeCross(normal, offset, towardC);
      for (let channel = 0; channel < channels.length; channel++) {
        const riseToB = this.valueAt(channel, next(h)) - this.valueAt(channel, h);
        const riseToC = this.valueAt(channel, next(next(h))) - this.valueAt(channel, h);
        for (let axis = 0; axis < 3; axis++) {
          gradient[axis] = (riseToB * towardB[axis] + riseToC * towardC[axis]) / (2 * area);
        }
        for (let k = 0; k < 3; k++) {
          const at = stride * origins[h + k];
          addSquare(records, at, gradient, area / 3);
          const linear = at + QUADRIC_SIZE + LINEAR_SIZE * channel;
          for (let axis = 0; axis < 3; axis++)
            records[linear + axis] += (area / 3) * gradient[axis];
        }
      }
      for (let k = 0; k < 3; k++) records[stride * origins[h + k] + QUADRIC_WEIGHT] += area / 3;
    }
  }
}
