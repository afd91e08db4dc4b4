// The programs that the benchmark runs, and how a run is measured.
import { execFileSync, spawnSync } from 'node:child_process';
import { MESHPIPE, fromRoot } from '../paths.js';

/** An executable and its arguments. */
export type Invocation = readonly string[];

export interface Usage {
  readonly seconds: number;
  /** Peak resident memory. */
  readonly mib: number;
}

export interface Peer {
  readonly name: string;
  /** Succeeds where the peer is installed. */
  readonly probe: Invocation;
  readonly invoke: (...words: string[]) => Invocation;
}

/** Debian installs VTK and Open3D for the system's Python only. */
const SYSTEM_PYTHON = '/usr/bin/python3';

export const VTK: Peer = {
  name: 'VTK',
  probe: [SYSTEM_PYTHON, '-c', 'import vtkmodules.vtkIOPLY'],
  invoke: (...words) => [SYSTEM_PYTHON, fromRoot('tools/bench/peers/vtk_convert.py'), ...words],
};

export const VTK_SLICER: Peer = {
  ...VTK,
  invoke: (...words) => [SYSTEM_PYTHON, fromRoot('tools/bench/peers/vtk_slice.py'), ...words],
};

export const OPEN3D_SMOOTHER: Peer = {
  name: 'Open3D',
  probe: [SYSTEM_PYTHON, '-c', 'import open3d'],
  invoke: (...words) => [SYSTEM_PYTHON, fromRoot('tools/bench/peers/open3d_smooth.py'), ...words],
};

export const GMSH: Peer = {
  name: 'gmsh',
  probe: ['gmsh', '--version'],
  invoke: (input, output?: string) => {
    const work = output ? ['-save', '-bin', '-format', 'msh41', '-o', output] : ['-parse_and_exit'];
    return ['gmsh', input, ...work];
  },
};

export const ADMESH: Peer = {
  name: 'admesh',
  probe: ['admesh', '--version'],
  invoke: (...words) => ['admesh', ...words],
};

/** Its words are the input, the output and the level. It rounds positions to 14 bits. */
export const DRACO_ENCODER: Peer = {
  name: 'draco_encoder',
  probe: ['draco_encoder', '-h'],
  invoke: (from, to, level) => ['draco_encoder', '-i', from, '-o', to, '-qp', '14', '-cl', level],
};

export const DRACO_DECODER: Peer = {
  name: 'draco_decoder',
  probe: ['draco_decoder', '-h'],
  invoke: (from, to) => ['draco_decoder', '-i', from, '-o', to],
};

export const XZ: Peer = {
  name: 'xz -9',
  probe: ['xz', '--version'],
  invoke: (from, to) => ['bash', '-c', 'xz -9 < "$1" > "$2"', 'bash', from, to],
};

export const MESHOPTIMIZER: Peer = {
  name: 'meshoptimizer',
  probe: [process.execPath, '-e', 'import("meshoptimizer")'],
  invoke: (...words) => [
    process.execPath,
    fromRoot('tools/dist/bench/peers/meshoptimizer.js'),
    ...words,
  ],
};

export const DELAUNATOR: Peer = {
  name: 'delaunator',
  probe: [process.execPath, '-e', 'import("delaunator")'],
  invoke: (...words) => [
    process.execPath,
    fromRoot('tools/dist/bench/peers/delaunator.js'),
    ...words,
  ],
};

export function isInstalled({ probe: [executable, ...words] }: Peer): boolean {
  return spawnSync(executable, words, { cwd: fromRoot(''), stdio: 'ignore' }).status === 0;
}

/** Quiet, and on 2 threads unless the words say otherwise. */
export function meshpipe(...words: (string | number)[]): Invocation {
  const threads = words.includes('--threads') ? [] : ['--threads', '2'];
  return [process.execPath, MESHPIPE, ...words.map(String), ...threads, '--quiet'];
}

export function readOnly(path: string): Invocation {
  return [process.execPath, fromRoot('tools/dist/bench/read.js'), path];
}

/** One invocation that runs two side by side. */
export function atOnce(first: Invocation, second: Invocation): Invocation {
  const script = `"\${@:1:${first.length}}" & "\${@:${first.length + 1}}" && wait $!`;
  return ['bash', '-c', script, 'bash', ...first, ...second];
}

const forShell = (words: Invocation): string =>
  words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');

/** The peak that is measured of a shell is that of its largest child. */
export function piped(...sides: Invocation[]): Invocation {
  return ['bash', '-o', 'pipefail', '-c', sides.map(forShell).join(' | ')];
}

/** Runs to the end, and gives the standard output. */
export function run([executable, ...words]: Invocation): string {
  return execFileSync(executable, words, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

export function measure(invocation: Invocation): Usage {
  return JSON.parse(run(['python3', fromRoot('tools/bench/measure.py'), ...invocation])) as Usage;
}

/**
 * The median time and the highest peak of each invocation. They take turns, so that a change in
 * the machine's load falls on all alike.
 */
export function measureInTurns(invocations: readonly Invocation[], runs: number): Usage[] {
  const rounds = Array.from({ length: runs }, () => invocations.map(measure));
  return invocations.map((_, index) => {
    const usages = rounds.map((round) => round[index]).sort((a, b) => a.seconds - b.seconds);
    return { seconds: usages[runs >> 1].seconds, mib: Math.max(...usages.map(({ mib }) => mib)) };
  });
}
