const INTERRUPTED = 0;
const DEADLINE = 1;

/** The words that the client and its worker share, because a busy worker reads no messages. */
export class Signals {
  private readonly words: BigInt64Array;

  constructor(readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(16)) {
    this.words = new BigInt64Array(buffer);
  }

  /** When the user pressed Stop, in `Date.now()` time, or 0. */
  get interruptedAt(): number {
    return Number(Atomics.load(this.words, INTERRUPTED));
  }

  set interruptedAt(time: number) {
    Atomics.store(this.words, INTERRUPTED, BigInt(time));
  }

  /** When the running command's time is up, or 0. */
  get deadline(): number {
    return Number(Atomics.load(this.words, DEADLINE));
  }

  set deadline(time: number) {
    Atomics.store(this.words, DEADLINE, BigInt(Math.ceil(time)));
  }
}
