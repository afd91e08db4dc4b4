// The rows of the benchmark. To add one, add an entry to ROWS.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { COMPRESS_ROWS } from './compress-rows.js';
import { DELAUNAY_ROWS } from './delaunay-rows.js';
import { IMPLICIT_ROWS } from './implicit-rows.js';
import { input, type InputName } from './inputs.js';
import { INCIDENCE_ROWS } from './incidence-rows.js';
import { LABELS_ROWS } from './labels-rows.js';
import { PACKED_ROWS } from './packed-rows.js';
import { POLYLLA_ROWS } from './polylla-rows.js';
import { POLYHEDRALIZE_ROWS } from './polyhedralize-rows.js';
import {
  GMSH,
  MESHOPTIMIZER,
  VTK,
  atOnce,
  isInstalled,
  measure,
  measureInTurns,
  meshpipe,
  readOnly,
  run,
  type Invocation,
  type Peer,
} from './programs.js';
import { REFINE_ROWS } from './refine-rows.js';
import { REMESH_ROWS } from './remesh-rows.js';
import { TETRAHEDRALIZE_ROWS } from './tetrahedralize-rows.js';
import { formatUsage, type Result } from './results.js';
import { CEILING, CEILING_MIB, race, type Bench, type Row } from './row.js';
import { countNonManifoldEdges, readPly } from './triangles.js';
import { SURFACE_ROWS } from './surface-rows.js';
import { TABLE_ROWS } from './table-rows.js';
import { TOPOLOGY_ROWS } from './topology-rows.js';

const WELDED_TRIANGLES = 871_306;
/** Start-up is short and noisy, so it runs this many times as often as other rows. */
const STARTUP_REPEATS = 21;

function simplifyBig(output: string, ...words: string[]): Invocation {
  return meshpipe('simplify', input('big.ply'), '--ratio', 0.01, '-o', output, ...words);
}

function speedOfSimplify({ scratch, runs }: Bench): Result {
  const output = join(scratch, 'out.ply');
  const words = ['simplify', input('big.ply'), '0.01', output];
  return race(simplifyBig(output), MESHOPTIMIZER, words, 1, runs);
}

function speedOfConvert(source: InputName, extension: string): Row['run'] {
  return ({ scratch, runs }) => {
    const [from, to] = [input(source), join(scratch, `out.${extension}`)];
    return race(meshpipe('convert', from, '-o', to), VTK, [from, to], 0.5, runs);
  };
}

function speedOfReading(source: InputName, peer: Peer): Row['run'] {
  return ({ runs }) => race(readOnly(input(source)), peer, [input(source)], 1, runs);
}

function speedOfRewriting(source: InputName, peer: Peer): Row['run'] {
  return ({ scratch, runs }) => {
    const [from, to] = [input(source), join(scratch, source)];
    return race(meshpipe('convert', from, '-o', to), peer, [from, to], 1, runs);
  };
}

function speedOfXyz(objSource: InputName, { runs }: Bench): Result {
  const paths = [input('cloud.xyz'), input(objSource)];
  const lines = paths.map((path) => [...readOnly(path), ...CEILING]);
  const [xyz, obj] = measureInTurns(lines, runs).map((usage, index) => {
    const rate = statSync(paths[index]).size / 1e6 / usage.seconds;
    return { rate, text: `${rate.toFixed(0)} MB/s, ${formatUsage(usage)}` };
  });
  const ratio = xyz.rate / obj.rate;
  const target = 'at least as many bytes a second';
  return { ours: xyz.text, beside: `${objSource}: ${obj.text}`, ratio, target, isMet: ratio >= 1 };
}

/** Runs a simplification of the welded dragon, and judges what it wrote, whoever it is. */
function judge(simplification: Invocation, output: string) {
  const usage = measure(simplification);
  const line = meshpipe('distance', input('welded.ply'), output, '--json');
  const { rms, diagonal } = JSON.parse(run(line)) as { rms: number; diagonal: number };
  const mesh = readPly(output);
  const nonManifold = countNonManifoldEdges(mesh);
  const text =
    `RMS ${(rms / diagonal).toExponential(2)}, ${nonManifold} non-manifold, ` +
    `${mesh.indices.length / 3} triangles, ${formatUsage(usage)}`;
  return { rms, nonManifold, text };
}

function judgeOurs(scratch: string, share: number, ...words: (string | number)[]) {
  const output = join(scratch, 'ours.ply');
  const source = input('welded.ply');
  return judge(meshpipe('simplify', source, '--ratio', share, '-o', output, ...words), output);
}

function errorBesidePeer(share: number): Row['run'] {
  return ({ scratch }) => {
    const target = 'at most 1, with 0 non-manifold edges';
    const own = judgeOurs(scratch, share);
    if (!isInstalled(MESHOPTIMIZER)) {
      return { ours: own.text, beside: 'meshoptimizer is not installed', target };
    }
    const output = join(scratch, 'peer.ply');
    const words = ['simplifyWithUpdate', input('welded.ply'), String(share), output];
    const peer = judge(MESHOPTIMIZER.invoke(...words), output);
    const ratio = own.rms / peer.rms;
    const isMet = ratio <= 1 && own.nonManifold === 0;
    return { ours: own.text, beside: `meshoptimizer: ${peer.text}`, ratio, target, isMet };
  };
}

function errorOfChunks(share: number): Row['run'] {
  return ({ scratch }) => {
    const many = judgeOurs(scratch, share, '--chunk-size', Math.ceil(WELDED_TRIANGLES / 50));
    const one = judgeOurs(scratch, share, '--chunk-size', WELDED_TRIANGLES, '--memory', '2G');
    const ratio = many.rms / one.rms;
    const beside = `one chunk: ${one.text}`;
    return { ours: many.text, beside, ratio, target: 'at most 1.1', isMet: ratio <= 1.1 };
  };
}

function scaling({ scratch, runs }: Bench): Result {
  const [source, output] = [join(scratch, 'terrain.ply'), join(scratch, 'out.ply')];
  const [small, large] = [1e7, 1e8].map((cells) => {
    const made = measure(
      meshpipe('generate', 'terrain', '--cells', cells, '-o', source, ...CEILING),
    );
    const line = meshpipe('simplify', source, '--cells', cells / 100, '-o', output, ...CEILING);
    const [simplified] = measureInTurns([line], runs);
    const text = `${formatUsage(simplified)} (generate: ${formatUsage(made)})`;
    return { text, each: simplified.seconds / cells, mib: Math.max(made.mib, simplified.mib) };
  });
  const ratio = large.each / small.each;
  return {
    ours: large.text,
    beside: `10M: ${small.text}`,
    ratio,
    target: `time per triangle at most 1.5, within ${CEILING_MIB} MiB`,
    isMet: ratio <= 1.5 && large.mib <= CEILING_MIB,
  };
}

function speedUp({ scratch, runs }: Bench): Result {
  const output = join(scratch, 'out.ply');
  const lines = ['2', '1'].map((threads) => simplifyBig(output, '--threads', threads, ...CEILING));
  const twice = atOnce(lines[1], lines[1]);
  const [two, one, pair] = measureInTurns([...lines, twice], runs);
  const ratio = one.seconds / two.seconds;
  const ceiling = ((2 * one.seconds) / pair.seconds).toFixed(2);
  const beside = `1 thread: ${formatUsage(one)}; two such runs at once gain ${ceiling}`;
  const target = 'at least 1.6 times as fast';
  return { ours: formatUsage(two), beside, ratio, target, isMet: ratio >= 1.6 };
}

function startUp({ runs }: Bench): Result {
  const lines = [meshpipe('info', input('small.ply')), [process.execPath, '-e', '0']];
  const [own, bare] = measureInTurns(lines, STARTUP_REPEATS * runs);
  const ratio = own.seconds / bare.seconds;
  const beside = `bare node: ${formatUsage(bare)}`;
  return { ours: formatUsage(own), beside, ratio, target: 'at most 2.5', isMet: ratio <= 2.5 };
}

export const ROWS: readonly Row[] = [
  { name: 'simplify-big', job: 'big to 1%', run: speedOfSimplify },
  { name: 'error-10', job: 'welded to 10%', run: errorBesidePeer(0.1) },
  { name: 'error-1', job: 'welded to 1%', run: errorBesidePeer(0.01) },
  { name: 'seams-10', job: 'welded to 10% in 50 chunks', run: errorOfChunks(0.1) },
  { name: 'seams-1', job: 'welded to 1% in 50 chunks', run: errorOfChunks(0.01) },
  { name: 'convert-ply', job: 'big, PLY to OBJ', run: speedOfConvert('big.ply', 'obj') },
  { name: 'convert-obj', job: 'big, OBJ to PLY', run: speedOfConvert('big.obj', 'ply') },
  { name: 'convert-stl', job: 'big, STL to welded PLY', run: speedOfConvert('big.stl', 'ply') },
  { name: 'vtu-read', job: 'read block as VTU', run: speedOfReading('block.vtu', VTK) },
  { name: 'vtu-write', job: 'block, VTU to VTU', run: speedOfRewriting('block.vtu', VTK) },
  { name: 'msh-read', job: 'read block as Gmsh', run: speedOfReading('block.msh', GMSH) },
  { name: 'msh-write', job: 'block, Gmsh to Gmsh', run: speedOfRewriting('block.msh', GMSH) },
  { name: 'xyz-cloud', job: 'read cloud as XYZ', run: (bench) => speedOfXyz('cloud.obj', bench) },
  { name: 'xyz-big', job: 'read cloud as XYZ', run: (bench) => speedOfXyz('big.obj', bench) },
  { name: 'scale', job: '100M generated triangles to 1M', run: scaling },
  { name: 'threads', job: 'big to 1% on 2 threads', run: speedUp },
  { name: 'startup', job: 'info on 1,000 triangles', run: startUp },
  ...DELAUNAY_ROWS,
  ...REFINE_ROWS,
  ...POLYLLA_ROWS,
  ...INCIDENCE_ROWS,
  ...TETRAHEDRALIZE_ROWS,
  ...POLYHEDRALIZE_ROWS,
  ...TABLE_ROWS,
  ...PACKED_ROWS,
  ...TOPOLOGY_ROWS,
  ...IMPLICIT_ROWS,
  ...LABELS_ROWS,
  ...SURFACE_ROWS,
  ...REMESH_ROWS,
  ...COMPRESS_ROWS,
];
