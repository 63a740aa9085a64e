import { enlarged } from './shared.js';

/**
 * One thread's hold on the shared vertex locks. A lock is an int32: 0, or its holder. It is only ever tried, never
 * waited for, so there is no deadlock and a descheduled thread stalls nobody.
 */
export class VertexLocks {
  /** How many locks are held. */
  count = 0;
  /** When false every claim succeeds, which is sound only while no other thread works. */
  enabled = true;
  private held = new Int32Array(1024);

  /** @param holder A positive number that no other thread uses. */
  constructor(
    public words: Int32Array,
    private readonly holder: number,
  ) {}

  claim(vertex: number): boolean {
    // Only this thread writes its own number, so a plain read settles the common case.
    return !this.enabled || this.words[vertex] === this.holder || this.acquire(vertex);
  }

  releaseAll(): void {
    for (let i = 0; i < this.count; i++) Atomics.store(this.words, this.held[i], 0);
    this.count = 0;
  }

  private acquire(vertex: number): boolean {
    if (Atomics.compareExchange(this.words, vertex, 0, this.holder) !== 0) return false;
    if (this.count === this.held.length) this.held = enlarged(this.held, 0);
    this.held[this.count++] = vertex;
    return true;
  }
}
