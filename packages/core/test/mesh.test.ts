import { boundsOf, createAttribute, createBlock, createMesh, validateMesh } from '@meshpipe/core';
import {
  CELL_TYPES,
  MeshCutter,
  SOLID_FACES,
  blockLength,
  concatAttributes,
  concatCells,
  concatMeshes,
  diagonalOf,
  gapBetween,
  indicesWhere,
  keepVertices,
  parseLength,
  resolveLength,
  sliceCells,
  splitByType,
  unusedVertices,
  usedVertexFlags,
} from '@meshpipe/core/internal';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyMesh, contentOf, spellCells, spellVertices } from '../../../test/support/meshes.js';

const holds = (check) => fc.assert(fc.property(anyMesh, check), { numRuns: 15 });
const triangle = (fields = {}, blockFields = {}) => ({
  ...createMesh(
    [0, 0, 0, 1, 0, 0, 0, 1, 0],
    [{ ...createBlock('triangle', [0, 1, 2]), ...blockFields }],
  ),
  ...fields,
});

describe('parts of a mesh', () => {
  it('keep all that their cells carry when they are cut out and put side by side', () =>
    holds((mesh) => {
      const cutter = new MeshCutter(mesh);
      const everyOther = (parity) =>
        mesh.cells.map((block) =>
          indicesWhere(new Uint8Array(blockLength(block)).map((_, cell) => (cell + parity) % 2)),
        );
      const parts = [cutter.cut(everyOther(0)), cutter.cut(everyOther(1), unusedVertices(mesh))];
      const vertices = spellVertices(mesh);
      for (const part of parts) {
        expect(spellVertices(part.mesh)).toEqual(Array.from(part.sources, (v) => vertices[v]));
      }
      const joined = concatMeshes(parts.map((part) => part.mesh));
      validateMesh(joined);
      expect(contentOf(joined).cells).toEqual(contentOf(mesh).cells);
      expect(new Set(spellVertices(joined))).toEqual(new Set(vertices));
    }));

  it('survive a batch of mixed types', () =>
    holds((mesh) => {
      if (mesh.cells.length === 0) return;
      const mixed = concatCells(mesh.cells);
      const [middle, end] = [blockLength(mixed) >> 1, blockLength(mixed)];
      const again = concatCells([sliceCells(mixed, 0, middle), sliceCells(mixed, middle, end)]);
      const restored = { ...mesh, cells: splitByType(again) };
      validateMesh(restored);
      expect(spellCells(restored)).toEqual(spellCells(mesh));
    }));

  it('can lose their unused vertices', () =>
    holds((mesh) => {
      const kept = keepVertices(mesh, usedVertexFlags(mesh)).mesh;
      const used = new Set(mesh.cells.flatMap(({ indices }) => [...indices]));
      expect(kept.positions).toHaveLength(3 * used.size);
      expect(spellCells(kept)).toEqual(spellCells(mesh));
    }));
});

describe('attributes', () => {
  it('are labels if they are integers, colours aside', () => {
    const blendOf = (name, Type) => createAttribute(name, 1, new Type(0)).blend;
    expect(blendOf('part', Int32Array)).toBe('inherit');
    expect(blendOf('heat', Float32Array)).toBe('interpolate');
    expect(blendOf('color', Uint8Array)).toBe('interpolate');
    expect(blendOf('normal', Float32Array)).toBe('normalize');
  });

  it('join with zeros for what is missing, and colours keep their look', () => {
    const bytes = [createAttribute('color', 3, Uint8Array.of(255, 0, 51))];
    const floats = [createAttribute('color', 4, Float32Array.of(0, 1, 0, 0.5))];
    const [{ size, values }] = concatAttributes([bytes, [], floats], [1, 1, 1]);
    expect([size, ...values]).toEqual([4, 1, 0, 0.2, 1, 0, 0, 0, 0, 0, 1, 0, 0.5]);
  });
});

describe('validation', () => {
  const heat = createAttribute('heat', 1, new Float32Array(3));

  it('takes an empty mesh and degenerate cells', () => {
    expect(() => validateMesh(createMesh())).not.toThrow();
    expect(() => validateMesh(triangle({}, { indices: new Uint32Array(3) }))).not.toThrow();
  });

  it.each([
    [/positions must be/, triangle({ positions: [0, 0, 0] })],
    [/vertex 1 .* not a finite/, createMesh([0, 0, 0, 0, Infinity, 0])],
    [/uses vertex 3, and there are 3/, triangle({}, { indices: Uint32Array.of(0, 1, 3) })],
    [/has 3 corners/, triangle({}, { indices: Uint32Array.of(0, 1) })],
    [/not a known cell type/, triangle({}, { type: 'toString' })],
    [/need offsets/, triangle({}, { type: 'polygon' })],
    [
      /polygon 0 has no corners/,
      triangle({}, { type: 'polygon', offsets: Uint32Array.of(0, 0, 3) }),
    ],
    [/cell attribute "heat" must be .* 1 values/, triangle({}, { cellAttributes: [heat] })],
    [/name of its own/, triangle({ vertexAttributes: [heat, heat] })],
    [/same cell type/, triangle({ cells: [...triangle().cells, ...triangle().cells] })],
  ])('refuses with %s', (message, mesh) => expect(() => validateMesh(mesh)).toThrow(message));
});

describe('the faces of a solid', () => {
  it.each(Object.entries(SOLID_FACES))('close a %s, all facing one way', (type, faces) => {
    const sides = faces.flatMap((face) => face.map((a, i) => [a, face[(i + 1) % face.length]]));
    expect(new Set(sides.map(String)).size).toBe(sides.length);
    expect(sides.map(([a, b]) => `${b},${a}`).sort()).toEqual(sides.map(String).sort());
    expect(CELL_TYPES[type].corners - sides.length / 2 + faces.length).toBe(2);
  });
});

describe('bounds and lengths', () => {
  const box = boundsOf(Float32Array.of(3, -0, 12, 0, 4, 0));
  const nothing = boundsOf(new Float32Array(0));

  it('measure a box, and the box of nothing', () => {
    expect(box).toEqual({ min: [0, 0, 0], max: [3, 4, 12] });
    expect([diagonalOf(box), diagonalOf(nothing)]).toEqual([13, 0]);
    const far = boundsOf(Float64Array.of(6, 8, 1));
    expect([box, far, nothing].map((other) => gapBetween(box, other))).toEqual([0, 5, Infinity]);
  });

  it('take units or a share of the diagonal', () => {
    const lengths = [2, ' 1e-3', '50%'].map((text) => resolveLength(parseLength(text, '--e'), box));
    expect(lengths).toEqual([2, 0.001, 6.5]);
  });

  it.each(['', '%', '-1', '1mm', 'Infinity', NaN])('refuse %j', (text) => {
    expect(() => parseLength(text, '--error')).toThrow(/^--error must be a length/);
  });
});
