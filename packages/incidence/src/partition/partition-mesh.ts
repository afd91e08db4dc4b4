import {
  Growable,
  cellTypesIn,
  concatVertices,
  cornerOffsets,
  countVertices,
  gatherRows,
  groupIndices,
  joinBlocks,
  numberRange,
  splitByType,
  type CellBatch,
  type CellBlock,
  type CellType,
  type Mesh,
  type Positions,
  type Vertices,
} from '@meshpipe/core/internal';
import { midpointsOf } from '../midpoints.js';
import { soundMesh } from '../solids/sound-mesh.js';
import { cellSequence, placesOfDimension } from '../tables/cell-sequence.js';
import { linkRows } from '../tables/links.js';
import { localEntities, type EntityQuery } from '../tables/local-entities.js';
import { topDimension } from '../tables/reference-cells.js';
import { transpose, type Relation } from '../tables/relation.js';
import { keysOf, longestRow, numberRows, selectRows, spreadOverRows } from '../tables/rows.js';
import { FacetMaps, Unknowns, createReport, type FacetLinks } from './annotate.js';
import { Bisection, POINT_WIDTH, centersOf, type PointList } from './bisection.js';
import { markedDimensions, moveToHosts, partsForLinking } from './hosts.js';
import {
  checkEnoughCells,
  checkPartitionOptions,
  needsEdgeNodes,
  type PartitionOptions,
  type PartitionReport,
} from './options.js';
import { withEdgeNodes } from './quadratic.js';

function createPointList(): PointList {
  let points = new Growable(new Float64Array(0));
  return {
    append: (added) => points.append(added),
    pages: () => [points.view()],
    dispose: () => void (points = new Growable(new Float64Array(0))),
  };
}

function linkSlots(query: EntityQuery, partOf: Uint32Array, partCount: number): FacetLinks {
  const { starts, rows } = localEntities(query);
  const parts = spreadOverRows(partOf, starts);
  const { own, other } = linkRows(keysOf(rows), parts);
  const counts = new Uint32Array(partCount + 1);
  const numbers = new Uint32Array(own.length);
  for (let slot = 0; slot < own.length; slot++) {
    numbers[slot] = own[slot] === slot ? counts[parts[slot]]++ : numbers[own[slot]];
  }
  const otherParts = gatherRows(parts, 1, other);
  return { starts, numbers, otherParts, otherNumbers: gatherRows(numbers, 1, other) };
}

function assignParts(positions: Positions, cells: CellBatch, types: CellType[], parts: number) {
  const top = topDimension(types);
  const places = placesOfDimension(cells, top);
  checkEnoughCells(places.length, parts);
  const centers = centersOf(cells, gatherRows(positions, 3, cells.indices as Uint32Array), 0);
  const list = createPointList();
  list.append(gatherRows(centers, POINT_WIDTH, places));
  const bisection = new Bisection(places.length, parts);
  Array.from(bisection.divide(list, createPointList));
  const partOf = bisection.locate(centers);
  for (const dimension of markedDimensions(types)) {
    const links = linkSlots(
      { cells, dimension },
      partsForLinking(cells, partOf, top, parts),
      parts,
    );
    moveToHosts(partOf, placesOfDimension(cells, dimension), links, parts);
  }
  return { partOf, cellCount: places.length };
}

function makeQuadratic(mesh: Mesh, linear: CellBatch): [Vertices, CellBatch] {
  const edges = localEntities({ cells: linear, dimension: 1 });
  const { numbers, firsts } = numberRows(keysOf(edges.rows));
  const ends = selectRows(edges.rows as Relation, firsts).indices;
  const first = countVertices(mesh);
  const vertexNumbers = numberRange(first, first + firsts.length);
  const vertices = concatVertices([mesh, { ...midpointsOf(mesh, ends), vertexNumbers }]);
  const middles = numbers.map((edge) => first + edge);
  return [vertices, withEdgeNodes(linear, edges, middles)];
}

function holdersOf(cells: CellBatch, partOf: Uint32Array, parts: number, vertexCount: number) {
  const { starts, members } = groupIndices(spreadOverRows(partOf, cornerOffsets(cells)), parts);
  const indices = gatherRows(cells.indices as Uint32Array, 1, members);
  return transpose({ offsets: starts, indices }, vertexCount);
}

export interface Partitioned {
  readonly mesh: Mesh;
  readonly report: PartitionReport;
}

/**
 * Divides the cells into equal, compact parts, and numbers the unknowns of all parts without gaps.
 * The mesh stays one, in its order, and gets the attributes that docs/incidence.md lists.
 * Inverted solids are turned.
 * @throws MeshpipeError if three solids share a face.
 */
export function partitionMesh(input: Mesh, options: PartitionOptions): Partitioned {
  checkPartitionOptions(options);
  const { parts, order } = options;
  const { mesh, turnedCells } = soundMesh(input);
  const types = cellTypesIn(mesh);
  const top = topDimension(types);
  const given = cellSequence(mesh);
  const [vertices, cells] = needsEdgeNodes(types, order)
    ? makeQuadratic(mesh, given)
    : [mesh, given];
  const { partOf, cellCount } = assignParts(mesh.positions, given, types, parts);

  const holders = holdersOf(cells, partOf, parts, countVertices(vertices));
  const unknowns = new Unknowns([holders], parts);
  const links = linkSlots({ cells, from: top, dimension: Math.max(0, top - 1) }, partOf, parts);
  const facets = new FacetMaps(parts, longestRow(links.starts), links.numbers.length);
  const blocks = joinBlocks(splitByType(facets.annotate(cells, partOf, links)) as CellBlock[]);
  return {
    mesh: { ...mesh, ...unknowns.annotate(vertices, holders), cells: blocks },
    report: { ...createReport(cellCount, parts, unknowns, facets), turnedCells },
  };
}
