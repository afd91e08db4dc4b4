import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { hash32 } from '@meshpipe/core/internal';
import type { Job, Release } from '@meshpipe/stream/internal';

/** Has the machine in it, because a process number means nothing on another one. */
function temporaryPrefix(): string {
  const machine = Buffer.from(hostname()).reduce((hash, byte) => hash32(hash + byte), 0);
  return `.meshpipe-${machine.toString(36)}-`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** For cleaning up, which must not fail the work or hide why it failed. */
function quietly(action: () => void): void {
  try {
    action();
  } catch {
    // A later run tries again.
  }
}

function removeLeftovers(folder: string, prefix: string): void {
  for (const name of fs.readdirSync(folder)) {
    const owner = name.startsWith(prefix) && /^(\d+)-\w+\.tmp$/.exec(name.slice(prefix.length));
    if (owner && !isRunning(Number(owner[1]))) quietly(() => fs.unlinkSync(join(folder, name)));
  }
}

/** Where the symbolic links of `path` lead, whether a file is there or not. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

/** A file that gets its name when it is whole, and is removed if its job ends before that. */
export class AtomicFile {
  private readonly path: string;
  private readonly temporary: string;
  private readonly descriptor: number;
  private readonly close: Release;
  private readonly discard: Release;
  private isOpen = true;

  constructor(job: Job, path: string) {
    job.signal.throwIfAborted();
    const old = fs.statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a file that its owner has made read-only.
    if (old) fs.accessSync(path, fs.constants.W_OK);
    this.path = followLinks(path);
    const [folder, prefix] = [dirname(this.path), temporaryPrefix()];
    quietly(() => removeLeftovers(folder, prefix));
    const unique = Math.random().toString(36).slice(2);
    this.temporary = join(folder, `${prefix}${process.pid}-${unique}.tmp`);
    this.descriptor = fs.openSync(this.temporary, 'wx');
    this.discard = job.defer(() => quietly(() => fs.unlinkSync(this.temporary)));
    this.close = job.defer(() => this.isOpen && quietly(() => fs.closeSync(this.descriptor)));
    if (old) quietly(() => fs.fchmodSync(this.descriptor, old.mode & 0o777));
  }

  /** Only while the job runs. */
  write(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) done += fs.writeSync(this.descriptor, bytes, done);
  }

  /** Only while the job runs. */
  commit(): void {
    this.isOpen = false;
    // A network disk may report a failed write only now.
    fs.closeSync(this.descriptor);
    fs.renameSync(this.temporary, this.path);
  }

  /** Commits, and keeps the old file aside. @returns What drops that, or else puts it back. */
  commitOnTrial(): (isKept: boolean) => void {
    const aside = this.temporary.replace(/\.tmp$/, '.old');
    const hasOld = fs.existsSync(this.path);
    const settle = (isKept: boolean): void =>
      quietly(() => {
        if (hasOld && isKept) fs.unlinkSync(aside);
        else if (hasOld) fs.renameSync(aside, this.path);
        else if (!isKept) fs.unlinkSync(this.path);
      });
    if (hasOld) fs.renameSync(this.path, aside);
    try {
      this.commit();
    } catch (error) {
      settle(false);
      throw error;
    }
    return settle;
  }

  /** Removes it unless it was committed. */
  dispose(): void {
    this.close();
    this.discard();
  }
}
