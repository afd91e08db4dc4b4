import type { Spillable } from '../memory/budget.js';

export const SLAB_BYTES = 256 * 1024;

/** Something that keeps data in the spool's slabs and can move it to disk. */
export interface Tenant {
  readonly slabCount: number;
  /** Writes out what it holds and gives back every slab. */
  spill(): void;
}

/** What the spool needs of the budget. */
export interface SpoolAllowance {
  readonly spoolLimit: number;
  attach(spool: Spillable): void;
}

/** The memory of all the stores of an engine. When it runs out, the largest goes to disk. */
export class Spool implements Spillable {
  readonly folder: string;
  /** How many bytes have gone to disk so far. */
  spilledBytes = 0;
  private readonly allowance: SpoolAllowance;
  private readonly tenants = new Set<Tenant>();
  private readonly idle: Uint8Array[] = [];
  private slabsInUse = 0;

  constructor(allowance: SpoolAllowance, folder: string) {
    this.allowance = allowance;
    this.folder = folder;
    allowance.attach(this);
  }

  admit(tenant: Tenant): void {
    this.tenants.add(tenant);
  }

  dismiss(tenant: Tenant): void {
    this.tenants.delete(tenant);
    if (this.tenants.size === 0) this.idle.length = 0;
  }

  takeSlab(): Uint8Array {
    this.slabsInUse++;
    return this.idle.pop() ?? new Uint8Array(SLAB_BYTES);
  }

  returnSlabs(slabs: readonly Uint8Array[]): void {
    this.slabsInUse -= slabs.length;
    for (const slab of slabs) this.idle.push(slab);
  }

  /** Call after adding data. */
  enforceLimit(): void {
    this.shrinkTo(this.allowance.spoolLimit);
  }

  shrinkTo(bytes: number): void {
    const allowed = Math.max(0, Math.floor(bytes / SLAB_BYTES));
    while (this.slabsInUse > allowed) {
      [...this.tenants].reduce((a, b) => (b.slabCount > a.slabCount ? b : a)).spill();
    }
    this.idle.length = Math.min(this.idle.length, allowed - this.slabsInUse);
  }
}
