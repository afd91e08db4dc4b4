// What a labelled mesh is, from the star of each vertex. It is exact in any chunks.
import {
  Growable,
  NONE,
  createBlock,
  createMesh,
  keepVertices,
  usedVertexFlags,
  type Mesh,
} from '@meshpipe/core/internal';
import { Frame } from './cells/frame.js';
import { isLocallyDelaunay } from './cells/predicates.js';
import type { Simplices } from './cells/simplices.js';
import { FILLING, NON_MANIFOLD, SINGULAR, Star } from './cells/star.js';
import { Census } from './census.js';
import { labelsOf, simplicesOf, type Layout } from './layout.js';

export interface SurveyOptions {
  readonly layout: Layout;
  readonly testsDelaunay?: boolean;
  readonly listsBorders?: boolean;
  /** The label that stands for FILLING. */
  readonly fillingLabel?: number;
}

/** 1 for each cell and vertex that is to be counted. */
interface Counted {
  readonly cells: Uint8Array;
  readonly vertices: Uint8Array;
}

export interface Survey {
  readonly census: Census;
  /** For each vertex whose star is whole: REGULAR, SINGULAR or NON_MANIFOLD. */
  readonly marks: Uint8Array;
  /** The facets that bound a label, each once. */
  readonly borders?: Mesh;
}

function markVertices(
  simplices: Simplices,
  labels: Float64Array,
  isCounted: Uint8Array | undefined,
  census: Census,
): Uint8Array {
  const star = new Star(simplices);
  const marks = new Uint8Array(simplices.vertexCount);
  for (let vertex = 0; vertex < marks.length; vertex++) {
    marks[vertex] = star.classify(vertex, labels);
    if (isCounted?.[vertex] === 0) continue;
    if (marks[vertex] === NON_MANIFOLD) census.nonManifoldVertices++;
    if (marks[vertex] !== SINGULAR) continue;
    const { xyz } = simplices;
    census.addSingular([xyz[3 * vertex], xyz[3 * vertex + 1], xyz[3 * vertex + 2]]);
    for (let piece = 0; piece < star.pieceCount; piece++) {
      const label = star.pieceKeys[piece];
      const isFirst = star.pieceKeys.indexOf(label) === piece;
      if (isFirst && star.severity(piece) > 0) census.of(label).singularVertices++;
    }
  }
  return marks;
}

function addBorders(
  simplices: Simplices,
  labels: Float64Array,
  cell: number,
  facets: Growable<Uint32Array>,
): void {
  const { corners, size } = simplices;
  for (let k = 0; k < size; k++) {
    const neighbor = simplices.neighbor(size * cell + k);
    if (neighbor !== NONE && labels[neighbor] <= labels[cell]) continue;
    for (let step = 1; step < size; step++) facets.push(corners[size * cell + ((k + step) % size)]);
  }
}

function meshOfFacets({ xyz, size }: Simplices, facets: Uint32Array): Mesh {
  const mesh = createMesh(xyz, [createBlock(size === 3 ? 'line' : 'triangle', facets)]);
  return keepVertices(mesh, usedVertexFlags(mesh)).mesh;
}

/** @param counted Its cells are those of the layout. Default: everything. */
export function surveyLabels(mesh: Mesh, options: SurveyOptions, counted?: Counted): Survey {
  const { layout, testsDelaunay = false, listsBorders, fillingLabel } = options;
  const simplices = simplicesOf(mesh, layout);
  const labels = labelsOf(mesh, layout).map((label) => (label === fillingLabel ? FILLING : label));
  const census = new Census();
  const marks = markVertices(simplices, labels, counted?.vertices, census);
  const frame = new Frame();
  const facets = new Growable(new Uint32Array(64));
  census.isDelaunay = testsDelaunay;
  for (let cell = 0; cell < labels.length; cell++) {
    if (counted?.cells[cell] === 0) continue;
    const figures = census.of(labels[cell]);
    figures.cells++;
    figures.volume += frame.load(simplices, cell).measure;
    census.isDelaunay &&= isLocallyDelaunay(simplices, cell);
    if (listsBorders) addBorders(simplices, labels, cell, facets);
  }
  const borders = listsBorders ? meshOfFacets(simplices, facets.view()) : undefined;
  return { census, marks, borders };
}
