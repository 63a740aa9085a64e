/** Long work as a generator, which yields wherever its caller may serve the event loop. */
export type Work<Result = void> = Generator<void, Result, void>;

const SLICE = 1 << 14;

/** The loop lives in `visit`, since V8 optimises a plain function better than a generator. */
export function* inSlices(count: number, visit: (from: number, to: number) => void): Work {
  for (let from = 0; from < count; from += SLICE) {
    visit(from, Math.min(from + SLICE, count));
    yield;
  }
}

export function atOnce<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
