// Each command's options reach its operation. The operations have tests of their own.
import { program } from '@meshpipe/app';
import { allCommands } from '@meshpipe/cli/internal';
import { describe, expect, test } from 'vitest';
import { SQUARE, createSandbox } from './sandbox.js';

const { run, json, read, refused, write } = createSandbox();
write('a.off', SQUARE);
write('empty.off', 'OFF\n0 0 0\n');

test('info has the promised keys, from a file and from a stream alike', async () => {
  const report = await json('meshpipe info a.off');
  expect(report).toMatchObject({
    vertices: 4,
    cells: { triangle: 2 },
    bounds: { min: [0, 0, 0], max: [1, 1, 0] },
    area: 1,
    volume: 0,
    attributes: expect.anything(),
  });
  expect(await json('meshpipe convert a.off | meshpipe info')).toEqual(report);
});

test('an STL is welded unless --no-weld', async () => {
  await run('meshpipe convert a.off -o a.stl');
  expect((await json('meshpipe info a.stl')).vertices).toBe(4);
  expect((await json('meshpipe info a.stl --no-weld')).vertices).toBe(6);
});

test('--to, --ascii and --precision choose what is written', async () => {
  const { stdout } = await run('meshpipe convert a.off --to ply --ascii --precision float32');
  expect(stdout).toMatch(/^ply\nformat ascii[^]*property float x/);
  expect((await run('meshpipe convert a.off --to ply')).stdout).toMatch(/binary[^]*double x/);
});

test('a file may be its own output', async () => {
  write('own.off', SQUARE);
  await run('meshpipe transform own.off --scale 3 -o own.off');
  expect((await json('meshpipe info own.off')).area).toBe(9);
});

test('transform takes negative numbers', async () => {
  const { bounds } = await json('meshpipe transform a.off --scale 2 --translate -1,-2,-3 + info');
  expect(bounds).toEqual({ min: [-1, -2, -3], max: [1, 0, -3] });
});

test('crop keeps what is in the box', async () => {
  const line = 'transform a.off --translate 5,0,0 + merge - a.off + crop --box -1,-1,-1,2,2,1';
  expect(await json(`meshpipe ${line} + info`)).toMatchObject({ bounds: { max: [1, 1, 0] } });
});

test('weld joins within its tolerance what merge put side by side', async () => {
  const merged = 'meshpipe transform a.off --translate 1.001,0,0 + merge - a.off';
  expect((await json(`${merged} + weld + info`)).vertices).toBe(8);
  expect((await json(`${merged} + weld --tolerance 1% + info`)).vertices).toBe(6);
});

test('generate follows its seed', async () => {
  const terrain = async (seed) =>
    (await run(`meshpipe generate terrain --cells 1k --seed ${seed}`)).stdout;
  const first = await terrain(1);
  expect(await terrain(1)).toBe(first);
  expect(await terrain(2)).not.toBe(first);
});

test('simplify hits a count', async () => {
  const { cells } = await json('meshpipe generate torus --cells 8k + simplify --cells 1e3 + info');
  expect(Math.abs(cells.triangle - 1000)).toBeLessThanOrEqual(10);
});

test('distance takes its second mesh from the pipe', async () => {
  const report = await json(
    'meshpipe transform a.off --translate 0,0,2 | meshpipe distance a.off --samples 100',
  );
  expect(report.hausdorff).toBeCloseTo(2);
  expect(report.rms).toBeCloseTo(2);
});

test('render writes a PNG of the asked size, to a file or a pipe', async () => {
  const line = 'meshpipe render a.off --wireframe --size 120x80';
  await run(`${line} -o a.png && ${line} | cmp - a.png`);
  const png = read('a.png');
  const [signature, size] = [
    png.toString('latin1', 1, 4),
    [16, 20].map((at) => png.readUInt32BE(at)),
  ];
  expect([signature, size]).toEqual(['PNG', [120, 80]]);
});

test('render writes an SVG by the name of the file or by --to, here of a dual', async () => {
  const line = 'meshpipe generate grid --cells 8 + dual + render';
  await run(`${line} -o a.svg && ${line} --to svg | cmp - a.svg`);
  expect(String(read('a.svg')).match(/M[\d. ]+z/g)).toHaveLength(9);
});

describe('an empty mesh', () => {
  const LINES = {
    convert: 'convert empty.off --to ply',
    compress: 'compress empty.off --bits 12',

    transform: 'transform empty.off --scale 2',
    crop: 'crop empty.off --box 0,0,0,1,1,1',
    merge: 'merge empty.off empty.off',
    weld: 'weld empty.off --tolerance 1%',
    repair: 'repair empty.off --max-hole all',
    'fill-holes': 'fill-holes empty.off --max-hole all',
    orient: 'orient empty.off',
    labels: 'labels empty.off -o -',
    'repair-labels': 'repair-labels empty.off',
    offset: 'offset empty.off --distance 1%',
    solidify: 'solidify empty.off',
    boolean: 'boolean union empty.off empty.off',
    simplify: 'simplify empty.off --ratio 0.5',
    remesh: 'remesh empty.off --length 1%',
    triangulate: 'triangulate empty.off',
    refine: 'refine empty.off',
    polygonize: 'polygonize empty.off',
    voronoi: 'voronoi empty.off',
    dual: 'dual empty.off',
    tetrahedralize: 'tetrahedralize empty.off',
    polyhedralize: 'polyhedralize empty.off',
    boundary: 'boundary empty.off',
    subdivide: 'subdivide empty.off',
    normals: 'normals empty.off --crease-angle 30',
    curvature: 'curvature empty.off',
    smooth: 'smooth empty.off',
    partition: 'partition empty.off --parts 2',
    topology: 'topology empty.off -o -',
    structures: 'structures empty.off -o -',
    brep: 'brep empty.off -o -',
    components: 'components empty.off',
    pack: 'pack empty.off',
    slice: 'slice empty.off --step 1%',
    info: 'info empty.off -o -',
    distance: 'distance empty.off empty.off -o -',
  };

  test.each(Object.values(LINES))('passes through "%s"', async (line) => {
    expect(await json(`meshpipe ${line} | meshpipe info`)).toMatchObject({ vertices: 0, area: 0 });
  });

  test('has no entities', async () => {
    expect(JSON.parse((await run('meshpipe entities empty.off')).stdout).counts).toEqual([0]);
  });

  test('has no vertex to query', async () => {
    await refused('meshpipe pack empty.off -q | meshpipe query --vertex 0', 'there are none');
  });

  test('is drawn', async () => {
    expect((await run('meshpipe render empty.off --size 64')).stdout.slice(1, 4)).toBe('PNG');
  });

  test('is tried on every command that takes a mesh', async () => {
    const names = (await allCommands(program)).map(({ name }) => name);
    const apart = ['render', 'entities', 'generate', 'isosurface', 'query'];
    expect([...Object.keys(LINES), ...apart].sort()).toEqual(names.sort());
  });
});
