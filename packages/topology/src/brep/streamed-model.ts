import { Shelf, sweepSummaries, type Job } from '@meshpipe/stream/internal';
import { ModelBuilder, completeModel, type Model } from './model/builder.js';
import { Forecast, type Account } from './model/costs.js';
import { resolveBrepSettings, type BrepOptions, type BrepSettings } from './options.js';
import type { SpooledSurface } from './spooled-surface.js';
import { surveySettings, type Summary } from './survey/piece.js';
import { sweepSurvey } from './tasks.js';

const MODEL = 'the list of faces and edges, which a larger --crease-angle shortens,';
/** A survey with no more fits a thread's fixed share of memory. */
const USUAL_FLANKS = 2 ** 16;

/** Reserves what it is told of, until `close`. */
function openAccount(job: Job): { account: Account; close: () => void } {
  let total = 0;
  let release = (): void => undefined;
  function account(bytes: number): void {
    release();
    total += bytes;
    release = job.reserve(total, MODEL);
  }
  return { account, close: () => release() };
}

/**
 * Once a piece is very rough, or the model outgrows the memory, the rest is only counted. The
 * model is then refused with the memory that would do, or the survey starts again.
 */
async function surveyAll(job: Job, surface: SpooledSurface, settings: BrepSettings) {
  const options = surveySettings(settings, surface.totals.bounds);
  const sweep = (mostFlanks: number, onSummary: (summary: Summary) => void): Promise<void> =>
    sweepSummaries(job, surface.surveyedChunks(settings), {
      name: 'finding faces',
      task: sweepSurvey,
      options: { ...options, mostFlanks },
      takesAnyOrder: true,
      onSummary,
    });

  const forecast = new Forecast();
  const room = job.engine.budget.available;
  const [flanks, { account, close }] = [new Shelf<Float64Array>(job), openAccount(job)];
  let builder: ModelBuilder | undefined = new ModelBuilder(settings, flanks, account);
  await sweep(USUAL_FLANKS, ({ size, survey }) => {
    forecast.add(size);
    if (builder && survey && forecast.bytes <= room) surface.addMembers(builder.add(survey));
    else builder = undefined;
  });
  if (builder) return builder;

  close();
  flanks.dispose();
  surface.forgetMembers();
  job.reserve(forecast.bytes, MODEL)();
  const second = new ModelBuilder(settings, new Shelf(job), openAccount(job).account);
  await sweep(Infinity, ({ survey }) => survey && surface.addMembers(second.add(survey)));
  return second;
}

export async function buildModel(
  job: Job,
  surface: SpooledSurface,
  options: BrepOptions,
): Promise<Model> {
  const names = surface.totals.attributes.cell.map(({ name }) => name);
  const settings = resolveBrepSettings(options, names, surface.isSkin);
  const skeleton = (await surveyAll(job, surface, settings)).skeleton();
  if (skeleton.containment.needsRays) {
    for await (const chunk of surface.facedChunks('nesting shells', skeleton.faceOf)) {
      skeleton.containment.cross(chunk);
    }
  }
  return completeModel(skeleton);
}
