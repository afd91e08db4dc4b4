import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { createEngine } from '@meshpipe/stream/internal';
import type { Chain } from '../line/chain.js';
import { PIPE, usageError, type Step } from '../line/step.js';
import type { Messages } from '../terminal/messages.js';
import type { MeshFlow } from './flow.js';
import { StepRun } from './step-run.js';

/** The last command embeds what the first file points at, and so needs its folder and its flag. */
function withReferences(steps: readonly Step[]): Step[] {
  const file = steps.flatMap(({ inputs }) => inputs).find((name) => name !== PIPE);
  const followReferences = steps.some(({ common }) => common.followReferences);
  return steps.map((step) => {
    const assetFolder = step.common.assetFolder ?? (file && dirname(file));
    return { ...step, common: { ...step.common, assetFolder, followReferences } };
  });
}

async function runInSeries(runs: readonly StepRun[]): Promise<void> {
  let mesh: MeshFlow | undefined;
  for (const run of runs.slice(0, -1)) mesh = await run.pass(mesh);
  await runs.at(-1)?.finish(mesh);
}

/** Runs the commands on one engine, and gives the reasons of the checks that failed. */
export async function runChain(
  { steps, settings }: Chain,
  messages: Messages,
  signal: AbortSignal,
): Promise<string[]> {
  // The spool would find out only when memory runs short, deep into a long job.
  if (settings.tmpDir !== undefined && !existsSync(`${settings.tmpDir}/`)) {
    throw usageError(`--tmp-dir ${settings.tmpDir} is not a folder`);
  }
  const engine = createEngine(settings);
  const runs = withReferences(steps).map((step) => new StepRun(step, messages, { engine, signal }));
  let work = () => runInSeries(runs);
  for (const run of runs) work = run.withFigures.bind(run, work);
  await work();

  messages.clearBar();
  runs.forEach((run, index) => {
    const name = steps.length > 1 ? `${steps[index].command.name}: ` : '';
    for (const line of run.figureLines()) messages.note(name + line);
    for (const line of run.summary) messages.note(line);
  });
  await engine.close();
  return runs.flatMap((run) => run.failedCheck() ?? []);
}
