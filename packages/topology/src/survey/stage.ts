import type { Duplex } from 'node:stream';
import { addFields, type Mesh } from '@meshpipe/core/internal';
import {
  Job,
  createStage,
  gatherMesh,
  peek,
  spoolChunks,
  sweepInPlace,
  sweepSummaries,
  type Chunk,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import { ClassCounter } from './class-counter.js';
import { NO_COUNTS, firstFaults, type Fault } from './findings.js';
import { withFaultNames } from './marks.js';
import { RELATIONS, type PieceSurvey } from './piece.js';
import type { Survey, TopologyReport } from './report.js';
import { sweepMarks, sweepSurvey } from './sweep.js';
import {
  finishReport,
  firstPoint,
  forEachRelation,
  listLength,
  type TopologyOptions,
} from './topology-mesh.js';

/** The bytes that the ranks take for each byte of the mesh, by measurement on tetrahedra. */
const RANK_EXPANSION = 40;

function withoutAttributes({ positions, vertexNumbers, cells }: Mesh): Mesh {
  const bare = cells.map((block) => ({ ...block, cellAttributes: [], cornerAttributes: [] }));
  return { positions, vertexNumbers, vertexAttributes: [], cells: bare };
}

async function* bareChunks(chunks: Sequence<Chunk>): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) yield { ...chunk, mesh: withoutAttributes(chunk.mesh) };
}

/** The sums behind a report. @param list How many faults of each kind to keep. */
export async function surveyChunks(job: Job, chunks: Sequence<Chunk>, list = 0): Promise<Survey> {
  const [first, all] = await peek(chunks);
  const counters = forEachRelation(() => new ClassCounter(job));
  let [counts, greatestValence] = [NO_COUNTS, 0];
  let faults: Fault[] = [];
  await sweepSummaries(job, bareChunks(all), {
    name: 'surveying',
    task: sweepSurvey,
    options: { list, origin: first ? firstPoint(first.mesh) : [0, 0, 0] },
    takesAnyOrder: true,
    onSummary(piece: PieceSurvey) {
      counts = addFields(counts, piece.counts);
      greatestValence = Math.max(greatestValence, piece.greatestValence);
      faults = firstFaults([...faults, ...piece.faults], list);
      for (const name of RELATIONS) counters[name].add(piece.tallies[name]);
    },
  });
  const classes = forEachRelation(() => ({ count: 0, flagged: 0 }));
  for (const name of RELATIONS) classes[name] = await counters[name].finish();
  return { counts, greatestValence, faults, classes };
}

/** `topology` within a job. Only `rank` gathers the mesh. */
export async function surveyTopology(
  job: Job,
  chunks: Sequence<Chunk>,
  options: TopologyOptions = {},
): Promise<TopologyReport> {
  const list = listLength(options);
  const store = options.rank ? await spoolChunks(job, bareChunks(chunks)) : undefined;
  const survey = await surveyChunks(job, store ?? chunks, list);
  const release = store && job.reserve(RANK_EXPANSION * store.pieces.byteLength, '--rank');
  const report = finishReport(survey, store && (await gatherMesh(store)));
  release?.();
  const ties = survey.counts.radialTies;
  if (report.betti === null) {
    const fault = 'the mesh cuts through itself, or its solids do not meet face to face';
    job.warn(`${fault}, so betti is unknown; --rank is exact`);
  } else if (ties > 0) {
    const fault = `faces overlap or have no area at non-manifold edges (${ties} times)`;
    job.warn(`${fault}, so betti and the oriented surfaces are in doubt; --rank is exact`);
  }
  return report;
}

/**
 * Says what a stream of any size is, as `topologyMesh` does.
 *
 * @example const { closed, genus } = await topology(readMesh('scan.ply'));
 */
export function topology(
  chunks: Sequence<Chunk>,
  options: TopologyOptions & StageOptions = {},
): Promise<TopologyReport> {
  return Job.run(options, (job) => surveyTopology(job, chunks, options));
}

export interface MarkFaultsOptions extends TopologyOptions, StageOptions {
  /** Gets the report of `topology`, which takes a pass of its own. */
  readonly onReport?: (report: TopologyReport) => void;
}

/** The stage of `markFaultsMesh`. */
export function markFaults(options: MarkFaultsOptions = {}): Duplex {
  listLength(options);
  return createStage(options, async function* (input, job) {
    const chunks = options.onReport ? await spoolChunks(job, input) : input;
    options.onReport?.(await surveyTopology(job, chunks, options));
    const sweep = { name: 'marking faults', task: sweepMarks, options: null, keepsOrder: true };
    let isFirst = true;
    for await (const chunk of sweepInPlace(job, chunks, sweep)) {
      const metadata = isFirst ? withFaultNames(chunk.mesh.metadata) : undefined;
      yield { ...chunk, mesh: { ...chunk.mesh, metadata } };
      isFirst = false;
    }
  });
}
