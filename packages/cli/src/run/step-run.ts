import { Writable, finished } from 'node:stream';
import {
  asWelded,
  destinationOf,
  formatOfOutput,
  openMesh,
  reportOf,
  saveMesh,
  writeOutput,
  type WriteReport,
} from '@meshpipe/formats/internal';
import {
  Job,
  soleChunk,
  type Chunk,
  type Sequence,
  type StageOptions,
} from '@meshpipe/stream/internal';
import type {
  FileCommand,
  MeshCommand,
  MeshProduct,
  Options,
  ReportCommand,
  RunOptions,
} from '../command.js';
import { PIPE, usageError, type Step } from '../line/step.js';
import type { Messages } from '../terminal/messages.js';
import { formatJson, formatLine, formatTable } from '../terminal/report.js';
import { summarize } from '../terminal/summary.js';
import { MeshFlow } from './flow.js';
import * as standard from './standard-streams.js';

/** One command of a chain at work: it opens the inputs, and sends the product where it belongs. */
export class StepRun {
  /** What became of the product of a chain's last command. */
  summary: readonly string[] = [];
  private readonly step: Step;
  private readonly messages: Messages;
  private readonly options: RunOptions<Options>;
  private figures: object | undefined;
  private written: WriteReport | undefined;

  constructor(step: Step, messages: Messages, shared: Pick<StageOptions, 'engine' | 'signal'>) {
    this.step = step;
    this.messages = messages;
    this.options = {
      ...step.own,
      ...shared,
      chunkSize: step.common.chunkSize,
      onProgress: (progress) => messages.progress(step.command.name, progress),
      onWarning: (message) => messages.warn(message),
      onReport: (figures) => (this.figures = figures),
      line: { keepsVertices: step.common.weld === false, outputFormat: () => this.outputFormat() },
    };
  }

  /** The mesh that a command hands to the next. */
  async pass(upstream?: MeshFlow): Promise<MeshFlow> {
    if (this.splitter()) throw usageError('--split writes files, so no command can follow it');
    const mesh = await this.meshOf(upstream, false);
    if (this.step.common.report === undefined) return mesh;
    return mesh.pausing((store) => (this.written = reportOf(store.totals())));
  }

  /** Runs the last command of a chain, and with it all before. */
  async finish(upstream?: MeshFlow): Promise<void> {
    const { command, common } = this.step;
    if (command.product === 'file') return this.saveFile(command, this.inputsFrom(upstream));
    if (command.product === 'report' && common.output === undefined) {
      return this.report(command, this.inputsFrom(upstream), true);
    }
    const split = this.splitter();
    if (split) return this.saveParts(await split(this.options, ...this.inputsFrom(upstream)));
    return this.save(await this.meshOf(upstream, common.output !== PIPE));
  }

  /** Does `work`, and then tells the figures. A `--report` that cannot be written fails first. */
  async withFigures(work: () => Promise<void>): Promise<void> {
    const path = this.step.common.report;
    if (path === undefined) return work();
    const figures = () => formatJson({ ...this.figures, output: this.written });
    async function* parts(): AsyncGenerator<Uint8Array> {
      await work();
      yield Buffer.from(figures());
    }
    return this.write(path, parts());
  }

  /** Why its `--check` failed, if it did. */
  failedCheck(): string | undefined {
    return this.figures && this.step.command.failedCheck?.(this.figures, this.step.own);
  }

  /** The figures that have no other place to go. */
  figureLines(): readonly string[] {
    const { command, common } = this.step;
    const hasPlace = command.product === 'report' || common.report !== undefined;
    if (!this.figures || hasPlace) return [];
    const told = command.product === 'mesh' ? command.tell?.(this.figures) : undefined;
    return told ?? [formatLine(this.figures)].filter((line) => line !== '');
  }

  private outputFormat(): string {
    const { output = PIPE, to } = this.step.common;
    return formatOfOutput(output === PIPE ? undefined : output, to, this.pipeFormat()).name;
  }

  private pipeFormat(): string | undefined {
    const { command } = this.step;
    return command.product === 'mesh' ? command.pipeFormat : undefined;
  }

  private splitter(): MeshCommand['split'] {
    const { command, own } = this.step;
    return command.product === 'mesh' && own.split ? command.split?.bind(command) : undefined;
  }

  private inputsFrom(upstream?: MeshFlow): MeshFlow[] {
    const { command, common } = this.step;
    const inputs = this.openInputs(upstream);
    if (!command.welds || common.weld === false) return inputs;
    return inputs.map(
      ({ open }) => new MeshFlow(this.options, async (job) => asWelded(job, await open(job))),
    );
  }

  private openInputs(upstream?: MeshFlow): MeshFlow[] {
    const { command, inputs, common } = this.step;
    return inputs.map((name) => {
      if (name !== PIPE) return new MeshFlow(this.options, (job) => openMesh(job, name, common));
      if (upstream) return MeshFlow.ofChunks(this.options, () => upstream.chunks());
      if (command.needsNoInput?.(this.options) && standard.isInputDevice()) {
        return MeshFlow.ofChunks(this.options, () => [soleChunk()]);
      }
      if (standard.isInputTerminal()) {
        const example = `meshpipe ${command.examples[0][0]}`;
        throw usageError(`it needs an input file or a pipe, as in: ${example}`);
      }
      return new MeshFlow(this.options, (job) => this.openStandardInput(job));
    });
  }

  private async openStandardInput(job: Job): ReturnType<typeof openMesh> {
    const input = standard.standardInput();
    const source = await openMesh(job, input, this.step.common);
    if (source.chunks && standard.isInputPipe()) {
      this.messages.isYielding = true;
      finished(input, () => (this.messages.isYielding = false));
    }
    return source;
  }

  private async meshOf(upstream: MeshFlow | undefined, isOutputFree: boolean): Promise<MeshFlow> {
    const { command } = this.step;
    const inputs = this.inputsFrom(upstream);
    if (command.product === 'report' && command.mark) {
      const chunks = await command.mark(this.options, ...inputs);
      return MeshFlow.ofChunks(this.options, () => this.thenPrint(command, chunks, isOutputFree));
    }
    if (command.product === 'report') {
      const passed = Math.max(0, this.step.inputs.indexOf(PIPE));
      return inputs[passed].pausing((store, packed) => {
        const copy = new MeshFlow(this.options, () => ({ chunks: store.replay(), packed }));
        return this.report(command, inputs.with(passed, copy), isOutputFree);
      });
    }
    return this.flowOf(await (command as MeshCommand).run(this.options, ...inputs));
  }

  private flowOf(mesh: MeshProduct): MeshFlow {
    return mesh instanceof MeshFlow ? mesh : MeshFlow.ofChunks(this.options, () => mesh);
  }

  private async report(command: ReportCommand, inputs: MeshFlow[], isOutputFree: boolean) {
    this.figures = await command.run(this.options, ...inputs);
    await this.print(command, isOutputFree);
  }

  private async *thenPrint(command: ReportCommand, chunks: Sequence<Chunk>, isOutputFree: boolean) {
    yield* chunks;
    await this.print(command, isOutputFree);
  }

  private async print(command: ReportCommand, isOutputFree: boolean): Promise<void> {
    const { figures: report = {} } = this;
    const text = this.step.common.json
      ? formatJson(report)
      : formatTable(command.abridge?.(report) ?? report);
    this.messages.clearBar();
    if (isOutputFree) await this.write(PIPE, [Buffer.from(text)]);
    else this.messages.write(text);
  }

  private async save(mesh: MeshFlow): Promise<void> {
    const { output = PIPE } = this.step.common;
    const isDropped = output === PIPE && standard.isOutputTerminal();
    const target = isDropped ? new Writable({ write: (_, __, done) => done() }) : targetOf(output);
    this.written = await this.saveTo(target, mesh);
    this.summary = summarize(isDropped ? undefined : output, this.written);
  }

  private saveTo(target: string | Writable, mesh: MeshFlow): Promise<WriteReport> {
    const destination = destinationOf(target, this.step.common, this.pipeFormat());
    return Job.run(this.options, (job) => saveMesh(job, destination, () => mesh.open(job)));
  }

  private async saveParts(parts: AsyncIterable<MeshProduct>): Promise<void> {
    const { output = PIPE } = this.step.common;
    if (output === PIPE) throw usageError('--split writes files; name them with -o part.ply');
    // A bad name or flag fails before the work.
    destinationOf(output, this.step.common);
    const nameOf = (part: number): string => output.replace(/(\.\w+(\.gz)?)?$/i, `-${part}$&`);
    let count = 0;
    for await (const part of parts) await this.saveTo(nameOf(count++), this.flowOf(part));
    const names = count > 1 ? `${nameOf(0)} to ${nameOf(count - 1)}` : nameOf(0);
    this.summary = summarize(count > 0 ? names : 'no file');
  }

  private async saveFile(command: FileCommand, inputs: MeshFlow[]): Promise<void> {
    const { name, formats } = command;
    const { output = PIPE, to } = this.step.common;
    const format = to ?? /\.(\w+)$/.exec(output)?.[1].toLowerCase() ?? formats[0];
    if (output === PIPE && standard.isOutputTerminal()) {
      throw usageError(`a terminal cannot show the file; add -o out.${format}`);
    }
    if (!formats.includes(format)) {
      throw usageError(`${name} writes only .${formats.join(' and .')} files, not ${output}`);
    }
    await this.write(output, await command.run({ ...this.options, format }, ...inputs));
    this.summary = summarize(output);
  }

  private write(name: string, parts: Sequence<Uint8Array>): Promise<void> {
    return Job.run(this.options, (job) => writeOutput(job, targetOf(name), parts));
  }
}

function targetOf(name: string): string | Writable {
  return name === PIPE ? standard.standardOutput() : name;
}
