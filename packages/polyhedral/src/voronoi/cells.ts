// The traced cells as a mesh, with their attributes.
import {
  Growable,
  createAttribute,
  createBlock,
  findBlock,
  gatherAttributes,
  gatherRows,
  joinBlocks,
  keepVertices,
  usedVertexFlags,
  withAttributes,
  type CellBlock,
  type Mesh,
  type Submesh,
} from '@meshpipe/core/internal';
import { buildTetraVot } from '@meshpipe/corner-table/internal';
import { mergeBySorting } from '@meshpipe/geometry/internal';
import { asFloat64 } from '../delaunay/tetrahedra-of-points.js';
import type { Primal } from './circumcenters.js';
import { flagFarSites, type Domain } from './domain.js';
import { nodesOf, type Nodes } from './nodes.js';
import { CellTracer } from './tracer.js';

/** Uniform points give 81. */
const CORNERS_PER_CELL = 84;

export interface Diagram {
  readonly source: Mesh;
  readonly domain: Domain;
  readonly primal: Primal;
  readonly nodes: Nodes;
}

/** @param source Delaunay tetrahedra. */
export function diagramOf(source: Mesh, domain: Domain): Diagram {
  const xyz = asFloat64(source.positions);
  const sites = findBlock(source, 'tetra')?.indices ?? new Uint32Array(0);
  const { opposites } = buildTetraVot(source, sites);
  const primal = { xyz, sites, opposites, isFar: flagFarSites(xyz, domain) };
  return { source, domain, primal, nodes: nodesOf(primal, domain) };
}

/** Polyhedra over the nodes, and after those the cuts: each cell's own corners on the walls. */
class CellList {
  readonly xyz: Growable<Float64Array>;
  readonly sites = new Growable(new Uint32Array(64));
  readonly volumes = new Growable(new Float64Array(64));
  private readonly indices: Growable<Uint32Array>;
  private readonly loopStarts: Growable<Uint8Array>;
  private readonly offsets = new Growable(new Uint32Array(64));
  private readonly firstCut: number;

  constructor(nodes: Nodes, expectedCells: number) {
    this.xyz = new Growable(new Float64Array(2 * nodes.xyz.length));
    this.xyz.append(nodes.xyz);
    this.firstCut = nodes.nodeOf.length;
    this.indices = new Growable(new Uint32Array(CORNERS_PER_CELL * expectedCells));
    this.loopStarts = new Growable(new Uint8Array(CORNERS_PER_CELL * expectedCells));
    this.offsets.push(0);
  }

  add(site: number, { cell, nodeAt, nodeCount }: CellTracer): void {
    const { corners, cornerCount, offsets, count } = cell.faces;
    const cutShift = this.xyz.length / 3 - nodeCount;
    for (let at = 3 * nodeCount; at < 3 * cell.vertexCount; at++) this.xyz.push(cell.points[at]);
    const start = this.indices.length;
    const indices = this.indices.reserve(cornerCount);
    for (let corner = 0; corner < cornerCount; corner++) {
      const vertex = corners[corner];
      indices[start + corner] = vertex < nodeCount ? nodeAt[vertex] : vertex + cutShift;
    }
    const loopStarts = this.loopStarts.reserve(cornerCount);
    for (let face = 1; face < count; face++) loopStarts[start + offsets[face]] = 1;
    this.indices.length = this.loopStarts.length = start + cornerCount;
    this.offsets.push(start + cornerCount);
    this.sites.push(site);
    this.volumes.push(cell.volume());
  }

  /** Cuts at one place become one vertex. */
  toBlock(): CellBlock {
    const { firstCut } = this;
    const indices = this.indices.view();
    const cutOf = mergeBySorting(this.xyz.view().subarray(3 * firstCut), 3);
    for (let at = 0; at < indices.length; at++) {
      if (indices[at] >= firstCut) indices[at] = firstCut + cutOf[indices[at] - firstCut];
    }
    const block = createBlock('polyhedron', indices, this.offsets.view());
    return { ...block, loopStarts: this.loopStarts.view() };
  }
}

/**
 * The cells of some sites, as far as they are in the box.
 * @returns `sources` are nodes; those beyond the last tetrahedron are cuts.
 */
export function traceCells(diagram: Diagram, chosen: Uint32Array): Submesh {
  const { source, domain, primal, nodes } = diagram;
  const tracer = new CellTracer(primal, nodes, domain);
  const list = new CellList(nodes, chosen.length);
  for (let i = 0; i < chosen.length; i++) {
    tracer.trace(chosen[i]);
    if (!tracer.cell.isEmpty) list.add(chosen[i], tracer);
  }
  const sites = list.sites.view();
  const own = [
    createAttribute('site', 3, gatherRows(primal.xyz, 3, sites)),
    createAttribute('volume', 1, list.volumes.view()),
  ];
  const inherited = gatherAttributes(source.vertexAttributes, sites);
  const block = { ...list.toBlock(), cellAttributes: withAttributes(own, inherited, 'site_') };
  const mesh = { positions: list.xyz.view(), vertexAttributes: [], cells: joinBlocks([block]) };
  return keepVertices(mesh, usedVertexFlags(mesh));
}
