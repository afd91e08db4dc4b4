// The labelled mesh: triangles by face, a line for each segment of an edge, and corner points.
import {
  Growable,
  NONE,
  countWhere,
  createAttribute,
  createBlock,
  findAttribute,
  indicesWhere,
  joinBlocks,
  reverseCells,
  selectCells,
  withoutNumbers,
  type Attribute,
  type CellBlock,
  type LabelName,
  type Mesh,
  type Metadata,
} from '@meshpipe/core/internal';
import { regionsBeside } from './describe.js';
import type { Model } from './model/builder.js';
import type { FacedPiece } from './model/containment.js';
import { leavingSide } from './model/curves.js';
import { faceOfSide } from './model/faces.js';
import { LABEL } from './options.js';
import type { BrepReport } from './report.js';
import { trianglesOf } from './surface.js';
import { FLANK } from './survey/flanks.js';
import { next } from './survey/triangles.js';

/** A line or a point, placed by the stream-wide name of a side. */
export const MARK = { side: 0, id: 1, isPoint: 2, isReversed: 3, width: 4 } as const;

/** The attributes by which a Gmsh file would group or divide the faces. */
const GROUPING = /^(label\d*|entity)$/;
const BACK_REGION = 'backRegion';
const FRONT_REGION = 'frontRegion';

/** The sides of an edge's first use stand for its segments. */
function lineMarks({ strands, curves, faceOf }: Model, page: number, flanks: Float64Array) {
  const marks = new Growable(new Float64Array(64));
  strands.ofPage(page, flanks).forEach((strand, flank) => {
    const at = flank * FLANK.width;
    const use = curves.useOfStrand[strand];
    const edge = curves.edgeOfUse[use];
    if (!flanks[at + FLANK.leaves] || use !== curves.edges[edge].firstUse) return;
    const isReversed = leavingSide(flanks, at, faceOf) ^ curves.sideOfUse[use];
    marks.append([flanks[at + FLANK.side], edge + 1, 0, isReversed]);
  });
  return marks.view();
}

/** Rows of `MARK`, in pages. */
export function* marksOf(model: Model): Generator<Float64Array> {
  const { vertices } = model.curves;
  yield Float64Array.from(vertices.flatMap(({ side, leaves }, i) => [side, i + 1, 1, +!leaves]));
  let page = 0;
  for (const flanks of model.flanks) yield lineMarks(model, page++, flanks);
}

/** @param first The stream-wide number of the first triangle. */
function markedCells({ indices }: CellBlock, first: number, marks: Float64Array): CellBlock[] {
  const [points, lines] = [0, 1].map(() => ({ corners: [] as number[], ids: [] as number[] }));
  for (let at = 0; at < marks.length; at += MARK.width) {
    const side = marks[at + MARK.side] - 3 * first;
    const ends = [indices[side], indices[next(side)]];
    if (marks[at + MARK.isReversed]) ends.reverse();
    const { corners, ids } = marks[at + MARK.isPoint] ? points : lines;
    corners.push(...(marks[at + MARK.isPoint] ? [ends[0]] : ends));
    ids.push(marks[at + MARK.id]);
  }
  const labelled = (block: CellBlock, ids: number[]): CellBlock => ({
    ...block,
    cellAttributes: [createAttribute(LABEL, 1, Int32Array.from(ids))],
  });
  return [
    labelled(createBlock('vertex', points.corners), points.ids),
    labelled(createBlock('line', lines.corners), lines.ids),
  ];
}

/** A triangle that is turned has its materials the other way round. */
function swapMaterials(all: readonly Attribute[], names: readonly string[], turned: Uint8Array) {
  const [back, front] = names.map((name) => findAttribute(all, name));
  if (!back || !front || back.size !== 1 || front.size !== 1) return all;
  return all.map((one) => {
    if (one !== back && one !== front) return one;
    const other = (one === back ? front : back).values;
    return { ...one, values: one.values.map((value, i) => (turned[i] ? other[i] : value)) };
  });
}

export class Labeller {
  private readonly model: Model;
  private readonly regions: readonly (readonly [number, number])[];

  constructor(model: Model) {
    this.model = model;
    this.regions = model.faces.map((_, face) => regionsBeside(model, face));
  }

  /** The piece keeps its vertices. @param first The stream-wide number of its first triangle. */
  label({ mesh, faceOfTriangle }: FacedPiece, first: number, marks: Float64Array): Mesh {
    const all = trianglesOf(mesh);
    const isKept = new Uint8Array(faceOfTriangle.map((face) => (face === NONE ? 0 : 1)));
    const isWhole = countWhere(isKept) === isKept.length;
    const kept = isWhole ? all : selectCells(all, indicesWhere(isKept));
    const faces = isWhole ? faceOfTriangle : faceOfTriangle.filter((face) => face !== NONE);
    const blocks = [...markedCells(all, first, marks), this.labelTriangles(kept, faces)];
    return withoutNumbers({ ...mesh, cells: joinBlocks(blocks) });
  }

  private labelTriangles(triangles: CellBlock, faceOfTriangle: Int32Array): CellBlock {
    const { faces, isTurned, settings } = this.model;
    const turned = new Uint8Array(faceOfTriangle.length);
    const [ids, backs, fronts] = [0, 1, 2].map(() => new Int32Array(turned.length));
    for (let triangle = 0; triangle < turned.length; triangle++) {
      const face = faceOfSide(faceOfTriangle[triangle]);
      if (!faces[face].isTwisted)
        turned[triangle] = (faceOfTriangle[triangle] & 1) ^ isTurned[face];
      ids[triangle] = face + 1;
      backs[triangle] = this.regions[face][0];
      fronts[triangle] = this.regions[face][1];
    }
    const added = [
      createAttribute(LABEL, 1, ids),
      createAttribute(BACK_REGION, 1, backs),
      createAttribute(FRONT_REGION, 1, fronts),
    ];
    const known = swapMaterials(triangles.cellAttributes, settings.materials, turned);
    const cellAttributes = [...added, ...setLabelsAside(known)];
    return reverseCells({ ...triangles, cellAttributes }, turned);
  }
}

/** `label` becomes `sourceLabel`, `label2` becomes `sourceLabel2`, and so on. */
function asideName(name: string): string {
  return GROUPING.test(name) ? `source${name[0].toUpperCase()}${name.slice(1)}` : name;
}

/** What an earlier run added gives way, and what that set aside stays. */
function setLabelsAside(known: readonly Attribute[]): Attribute[] {
  const isRepeat = findAttribute(known, BACK_REGION) !== undefined;
  const added = isRepeat ? [BACK_REGION, FRONT_REGION, LABEL] : [FRONT_REGION];
  const kept = known.filter(({ name }) => !added.includes(name));
  const taken = kept.filter(({ name }) => GROUPING.test(name)).map(({ name }) => asideName(name));
  return kept
    .filter(({ name }) => !taken.includes(name))
    .map((one) => ({ ...one, name: asideName(one.name) }));
}

/** Names each entity's group. The names of the faces' old labels follow them. */
export function labelledMetadata(metadata: Metadata | undefined, report: BrepReport): Metadata {
  const ofFaces = (metadata?.labels ?? []).filter(({ dimension = 2 }) => dimension === 2);
  const kept = ofFaces
    .filter(({ attribute, value, name }) => attribute !== LABEL || name !== `face ${value}`)
    .map((one) => ({ ...one, attribute: asideName(one.attribute) }));
  const kinds = [report.vertices, report.edges, report.faces];
  const named = ['vertex', 'edge', 'face'].flatMap((kind, dimension) =>
    kinds[dimension].map(({ id }): LabelName => {
      return { attribute: LABEL, value: id, name: `${kind} ${id}`, dimension };
    }),
  );
  return { ...metadata, labels: [...named, ...kept] };
}
