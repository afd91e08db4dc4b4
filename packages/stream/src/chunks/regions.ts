// A region is a few chunks' worth of space. A sample places the regions' walls, the spool sorts
// the mesh into them, and each is then cut into chunks exactly, in memory.
import { DEFAULT_CHUNK_SIZE, LEAST_CHUNK_SIZE } from './size.js';
import { estimateBytes, type MeshTotals } from '../listing/listing.js';
import { MIB } from '../memory/budget.js';
import { biasOf, flattenPoints, turnPoints } from './elements.js';
import { partitionPoints, type Partition } from './partition.js';
import { Sampler } from './sampler.js';

/** Just under three, so that a region of the expected size makes three nearly full chunks. */
const CHUNKS_PER_REGION = 2.75;
/** Heavy chunks get a region each, so that a region's task stays small. */
const REGION_BYTES = 6 * MIB;
export const MOST_REGIONS = 16_384;
const SAMPLES_PER_CHUNK = 512;

/** Heavy elements make smaller chunks: of at most this many bytes for each that `chunkSize` allows. */
const BYTES_PER_ELEMENT = 80;

function bytesPerElement(totals: MeshTotals): number {
  return estimateBytes(totals) / Math.max(1, leastElements(totals));
}

/** The most elements in a chunk of this mesh. */
export function affordableChunkSize(chunkSize: number, totals: MeshTotals): number {
  const bytes = BYTES_PER_ELEMENT * Math.max(chunkSize, DEFAULT_CHUNK_SIZE);
  return Math.min(
    chunkSize,
    Math.max(LEAST_CHUNK_SIZE, Math.floor(bytes / bytesPerElement(totals))),
  );
}

/** The elements that a region is meant to hold. */
function regionSize(chunkSize: number, totals: MeshTotals): number {
  const affordable = REGION_BYTES / bytesPerElement(totals);
  return Math.max(0.9 * chunkSize, Math.min(CHUNKS_PER_REGION * chunkSize, affordable));
}

export function createRegionSampler(chunkSize: number): Sampler {
  return new Sampler(chunkSize / SAMPLES_PER_CHUNK);
}

/** The cells, and the vertices that are certain to be in none. */
export function leastElements({ cellCount, vertexCount, cornerCount }: MeshTotals): number {
  return cellCount + Math.max(0, vertexCount - cornerCount);
}

/**
 * Regions, and the bins that their contents are spooled in. A region has one bin, unless so much
 * of the mesh lies at one place that no wall can divide it.
 */
export class Regions {
  readonly partition: Partition;
  /** What the bins are to be cut into. */
  readonly chunkSize: number;
  private readonly binCapacity: number;
  private readonly binsOfRegion: number[][];
  private readonly loadOfBin: number[] = [];

  /** @param frame As in `turnPoints` and `flattenPoints`. */
  constructor(
    sampler: Sampler,
    elements: number,
    totals: MeshTotals,
    chunkSize: number,
    frame = { turn: 0, dimensions: 3 },
  ) {
    const { turn, dimensions } = frame;
    this.chunkSize = affordableChunkSize(chunkSize, totals);
    const size = regionSize(this.chunkSize, totals);
    const wanted = elements <= this.chunkSize ? 1 : Math.ceil(elements / size);
    const parts = Math.min(wanted, MOST_REGIONS);
    const sample = turnPoints(flattenPoints(sampler.points(), dimensions), turn);
    const { axes, planes } = partitionPoints(sample, { parts, bias: biasOf(turn) });
    this.partition = { axes, planes };
    this.binCapacity = 1.5 * Math.max(size, elements / parts);
    this.binsOfRegion = Array.from({ length: parts }, () => []);
  }

  /** The bin for `elements` more elements of a region. */
  place(region: number, elements: number): number {
    const bins = this.binsOfRegion[region];
    const last = bins.at(-1);
    if (last === undefined || this.loadOfBin[last] + elements > this.binCapacity) {
      bins.push(this.loadOfBin.push(0) - 1);
    }
    const bin = bins[bins.length - 1];
    this.loadOfBin[bin] += elements;
    return bin;
  }

  /** Every bin that holds something, in the order of the stream. */
  bins(): number[] {
    return this.binsOfRegion.flat();
  }
}
