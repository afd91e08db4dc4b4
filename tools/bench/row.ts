// What a row of the benchmark is, and the usual way to judge one.
import { isInstalled, measureInTurns, type Invocation, type Peer } from './programs.js';
import { formatUsage, type Result } from './results.js';

export interface Bench {
  /** An empty folder for the row's outputs. */
  readonly scratch: string;
  /** How often a timed job runs. */
  readonly runs: number;
}

export interface Row {
  readonly name: string;
  readonly job: string;
  run(bench: Bench): Result;
}

export const CEILING_MIB = 512;
export const CEILING = ['--memory', `${CEILING_MIB}M`];

/** Our wall time over the peer's, within the ceiling on memory. */
export function race(
  ours: Invocation,
  peer: Peer,
  words: string[],
  most: number,
  runs: number,
): Result {
  const target = `at most ${most}, within ${CEILING_MIB} MiB`;
  const peers = isInstalled(peer) ? [peer.invoke(...words)] : [];
  const [own, other] = measureInTurns([[...ours, ...CEILING], ...peers], runs);
  if (!other) return { ours: formatUsage(own), beside: `${peer.name} is not installed`, target };
  const ratio = own.seconds / other.seconds;
  const isMet = ratio <= most && own.mib <= CEILING_MIB;
  const beside = `${peer.name}: ${formatUsage(other)}`;
  return { ours: formatUsage(own), beside, ratio, target, isMet };
}
