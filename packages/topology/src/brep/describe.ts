// The model as a report. Entities count from 1 there, which makes 0 of NONE.
import type { Metadata } from '@meshpipe/core/internal';
import type { Model } from './model/builder.js';
import { faceOfUse, useOfTip } from './model/curves.js';
import { faceOfSide } from './model/faces.js';
import { loopsOf } from './model/loops.js';
import { checkShells } from './model/shell-checks.js';
import { isBounded } from './model/shells.js';
import type { BrepEdge, BrepFace, BrepLoop, BrepRegion, BrepReport, BrepShell } from './report.js';

/** What went into the survey. */
export interface Source {
  readonly triangles: number;
  readonly droppedCells: number;
  readonly metadata?: Metadata;
}

const idOf = (index: number): number => index + 1;

/** Gives a value of an attribute of faces, with its name if it has one. */
function namer(metadata: Metadata | undefined, attribute: string | undefined) {
  const labels = metadata?.labels?.filter((one) => one.attribute === attribute) ?? [];
  const ofFaces = labels.filter(({ dimension = 2 }) => dimension === 2);
  const names = new Map(ofFaces.map(({ value, name }) => [value, name]));
  return (label: number): { label?: number; name?: string } => {
    if (attribute === undefined) return {};
    return names.has(label) ? { label, name: names.get(label) } : { label };
  };
}

function describeEdges({ curves }: Model): BrepEdge[] {
  const { edges, vertexOfTip } = curves;
  return edges.map(({ firstUse, uses, segments, length }, edge) => ({
    id: idOf(edge),
    vertices: [idOf(vertexOfTip[2 * firstUse]), idOf(vertexOfTip[2 * firstUse + 1])],
    faces: Array.from({ length: uses }, (_, k) => idOf(faceOfUse(curves, firstUse + k))),
    segments,
    length,
  }));
}

function describeLoops({ curves, isTurned }: Model): BrepLoop[] {
  const useAt = (tip: number): number => (tip & 1 ? -1 : 1) * idOf(curves.edgeOfUse[useOfTip(tip)]);
  return loopsOf(curves, isTurned).map(({ face, walks: tips }, loop) => {
    const walks = tips.map((walk) => walk.map(useAt));
    const edges = [...new Set(walks.flat().map(Math.abs))].sort((a, b) => a - b);
    return { id: idOf(loop), face: idOf(face), edges, walks };
  });
}

/** The ids of the regions behind and in front of a face. */
export function regionsBeside(model: Model, face: number): [number, number] {
  const front = 2 * face + model.isTurned[face];
  const regionAt = (side: number): number => idOf(model.regionOfShell[model.shellOfSide[side]]);
  return [regionAt(front ^ 1), regionAt(front)];
}

function describeFaces(model: Model, loops: BrepLoop[], metadata?: Metadata): BrepFace[] {
  const named = namer(metadata, model.settings.label);
  const faces = model.faces.map(({ label, triangles, area, isTwisted, bounds }, face) => ({
    id: idOf(face),
    ...named(label),
    loops: [] as number[],
    regions: regionsBeside(model, face),
    triangles,
    area,
    orientable: !isTwisted,
    bounds,
  }));
  for (const { id, face } of loops) faces[face - 1].loops.push(id);
  return faces;
}

function describeShells(model: Model): BrepShell[] {
  const checks = checkShells(model.faces, model.curves, model, model.patches);
  function useOf(side: number): number {
    const face = faceOfSide(side);
    const looksOut = (side & 1) !== model.isTurned[face];
    return looksOut ? idOf(face) : -idOf(face);
  }
  return model.shells.map((one, shell) => ({
    id: idOf(shell),
    faces: Array.from(one.sides, useOf),
    bounded: isBounded(one),
    volume: one.volume,
    parent: idOf(model.parents[shell]),
    region: idOf(model.regionOfShell[shell]),
    ...checks[shell],
  }));
}

function describeRegions(model: Model, metadata?: Metadata): BrepRegion[] {
  const { knowsMaterials, materials } = model.settings;
  const named = namer(metadata, knowsMaterials ? materials[0] : undefined);
  return model.regions.map((shells, region) => ({
    id: idOf(region),
    ...named(model.shells[shells[0]].material),
    shells: shells.map(idOf),
    depth: model.depths[shells[0]],
    volume: shells.reduce((sum, shell) => sum + model.shells[shell].volume, 0),
  }));
}

export function describeModel(model: Model, source: Source): BrepReport {
  const vertices = model.curves.vertices.map(({ position }, i) => ({ id: idOf(i), position }));
  const edges = describeEdges(model);
  const loops = describeLoops(model);
  const faces = describeFaces(model, loops, source.metadata);
  const shells = describeShells(model);
  const regions = describeRegions(model, source.metadata);
  const triangles = faces.reduce((sum, face) => sum + face.triangles, 0);
  return {
    counts: {
      vertices: vertices.length,
      edges: edges.length,
      loops: loops.length,
      faces: faces.length,
      shells: shells.length,
      regions: regions.length,
    },
    regionsFrom: model.settings.knowsMaterials ? 'labels' : 'geometry',
    triangles,
    droppedTriangles: source.triangles - triangles,
    droppedCells: source.droppedCells,
    overlaps: model.overlaps,
    mixedShells: model.shells.filter(({ isMixed }) => isMixed).length,
    ...{ vertices, edges, loops, faces, shells, regions },
  };
}
