import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { input } from './inputs.js';
import {
  DRACO_DECODER,
  DRACO_ENCODER,
  XZ,
  isInstalled,
  meshpipe,
  run,
  type Peer,
} from './programs.js';
import type { Result } from './results.js';
import { race, type Bench, type Row } from './row.js';

const SCANS = { bunny: 'stanford-bunny.obj', horse: 'horse.ply', igea: 'igea.ply' };

const sizeOf = (path: string): number => statSync(path).size;
const inBytes = (path: string): string => `${sizeOf(path).toLocaleString('en-US')} bytes`;

/** Our bytes over the peer's. @param words The peer's, after its input and its output. */
function weigh(
  { scratch }: Bench,
  from: string,
  flags: string[],
  peer: Peer,
  words: string[],
  most: number,
): Result {
  const [own, other] = [join(scratch, 'out.mpz'), join(scratch, 'out.peer')];
  const target = `at most ${most}`;
  run(meshpipe('compress', from, ...flags, '-o', own));
  if (!isInstalled(peer))
    return { ours: inBytes(own), beside: `${peer.name} is not installed`, target };
  run(peer.invoke(from, other, ...words));
  const ratio = sizeOf(own) / sizeOf(other);
  const beside = `${peer.name}: ${inBytes(other)}`;
  return { ours: inBytes(own), beside, ratio, target, isMet: ratio <= most };
}

const besideDraco = (bench: Bench, from: string): Result =>
  weigh(bench, from, ['--bits', '14'], DRACO_ENCODER, ['10'], 1);

/** By way of STL, which leaves welded positions and triangles and nothing else. */
function sizeOfScan(bench: Bench, name: string): Result {
  const source = join(process.env.CORPUS ?? '', 'models', name);
  if (!existsSync(source))
    return { ours: '', beside: `CORPUS has no ${name}`, target: 'at most 1' };
  const [soup, welded] = [join(bench.scratch, 'soup.stl'), join(bench.scratch, 'welded.ply')];
  run(meshpipe('convert', source, '-o', soup));
  run(meshpipe('convert', soup, '-o', welded));
  return besideDraco(bench, welded);
}

function bigJobs({ scratch }: Bench) {
  const [own, other] = [join(scratch, 'big.mpz'), join(scratch, 'big.drc')];
  const from = input('big.ply');
  return {
    own,
    other,
    ours: meshpipe('compress', from, '--bits', 14, '-o', own),
    words: [from, other, '7'],
  };
}

function speedOfEncoding(bench: Bench): Result {
  const { ours, words } = bigJobs(bench);
  return race(ours, DRACO_ENCODER, words, 0.7, bench.runs);
}

function speedOfDecoding(bench: Bench): Result {
  const { own, other, ours, words } = bigJobs(bench);
  run(ours);
  if (isInstalled(DRACO_ENCODER)) run(DRACO_ENCODER.invoke(...words));
  const to = join(bench.scratch, 'out.ply');
  return race(meshpipe('convert', own, '-o', to), DRACO_DECODER, [other, to], 1.5, bench.runs);
}

export const COMPRESS_ROWS: readonly Row[] = [
  {
    name: 'mpz-dragon',
    job: 'welded at 14 bits, beside level 10',
    run: (bench) => besideDraco(bench, input('welded.ply')),
  },
  ...Object.entries(SCANS).map(([name, file]) => ({
    name: `mpz-${name}`,
    job: `${name} at 14 bits, beside level 10`,
    run: (bench: Bench) => sizeOfScan(bench, file),
  })),
  {
    name: 'mpz-lossless',
    job: 'dragon with every bit',
    run: (bench) => weigh(bench, input('dragon.ply'), [], XZ, [], 0.6),
  },
  { name: 'mpz-encode', job: 'big at 14 bits, beside level 7', run: speedOfEncoding },
  { name: 'mpz-decode', job: 'big from 14 bits to PLY', run: speedOfDecoding },
];
