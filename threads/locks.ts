import { enlarged } from './shared.js';

/**
 * In a reproducible run a part may claim only the vertices that lay in its box when the round began, and keeps them
 * to the round's end. So whether a claim succeeds does not depend on timing. Tokens are negative and fall from round
 * to round, which makes those of past rounds count as free.
 */
export interface Fence {
  box: Float64Array;
  token: number;
  /** The highest token of this round. */
  firstToken: number;
}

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
  private holder: number;
  private fence: Fence | undefined = undefined;

  /**
   * @param thread A positive number that no other thread uses.
   * @param isInside Whether a vertex lies in a box.
   */
  constructor(
    public words: Int32Array,
    private readonly thread: number,
    private readonly isInside: (vertex: number, box: Float64Array) => boolean,
  ) {
    this.holder = thread;
  }

  /** Limits all claims to one part's vertices, or lifts that limit. */
  confine(fence: Fence | undefined): void {
    this.fence = fence;
    this.holder = fence?.token ?? this.thread;
  }

  /** The token of the fenced part that is running, or 0. */
  get token(): number {
    return this.fence ? this.holder : 0;
  }

  claim(vertex: number): boolean {
    // Only this thread writes its own number, so a plain read settles the common case.
    return !this.enabled || this.words[vertex] === this.holder || this.acquire(vertex);
  }

  /** Locks a vertex that no other thread knows of yet. */
  adopt(vertex: number): void {
    if (this.fence) this.words[vertex] = this.holder;
    else this.claim(vertex);
  }

  releaseAll(): void {
    for (let i = 0; i < this.count; i++) Atomics.store(this.words, this.held[i], 0);
    this.count = 0;
  }

  private acquire(vertex: number): boolean {
    if (this.fence) {
      // A vertex that its owner is moving may seem to be inside, but then its word has changed.
      const word = Atomics.load(this.words, vertex);
      if (word <= this.fence.firstToken || !this.isInside(vertex, this.fence.box)) return false;
      return Atomics.compareExchange(this.words, vertex, word, this.holder) === word;
    }
    if (Atomics.compareExchange(this.words, vertex, 0, this.holder) !== 0) return false;
    if (this.count === this.held.length) this.held = enlarged(this.held, 0);
    this.held[this.count++] = vertex;
    return true;
  }
}
